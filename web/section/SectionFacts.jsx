/** The section in words and numbers. */

import { editedSurface, picture, shownSection } from "../compute/answers.js";
import { FactsPanel, measure } from "../controls/FactsPanel.jsx";
import { counted } from "../controls/numbers.js";
import { kindOf } from "../surfaces/kinds.js";
import { topologyInWords } from "./words.js";

export function SectionFacts() {
  const [reply, section] = [picture.value, shownSection.value];
  if (!reply) return <div class="facts" />;
  const surface = section ? reply.surfaces[section.surface] : editedSurface.value;
  const fitted = kindOf(surface?.type)?.chain ? surface : null;
  const arcs = section?.arcKinds.length;
  const rows = [
    section && ["Length", measure(section.length, 6)],
    section && ["Enclosed area", section.area > 0 ? measure(section.area, 6, "²") : "none"],
    fitted && ["Quadric patches", fitted.count.toLocaleString("en")],
    fitted && ["Measured error", measure(fitted.maxError, 2)],
  ].filter((row) => Array.isArray(row));
  return (
    <FactsPanel
      headline={section ? topologyInWords(section) : ""}
      detail={arcs ? `${counted(arcs, "conic arc")}, within ${measure(reply.tolerance, 3)}` : ""}
      rows={rows}
      warnings={[...(surface?.warnings ?? []), ...(section?.warnings ?? [])]}
    />
  );
}
