import { useState } from "preact/hooks";

import { picture, shownSection } from "../compute/answers.js";
import { IconButton } from "../controls/Icon.jsx";
import { Legend, tally } from "../controls/Legend.jsx";
import { mode } from "../document/queries.js";
import { activeSection } from "../document/store.js";
import { arcColour } from "./marks.js";
import { SectionDrawing } from "./SectionDrawing.jsx";

/** The section's drawing with its heading and legend. */
export function SectionPane() {
  const [zoomed, setZoomed] = useState(false);
  const [highlighted, highlight] = useState("");
  const section = shownSection.value;
  const surface = section && picture.value?.surfaces[section.surface];
  const planeless = picture.value && mode.value === "section" && activeSection.value === undefined;
  const kinds = tally(section ? [{ kinds: section.arcKinds, names: section.arcKindNames }] : [], arcColour);
  return (
    <div class="stack section-pane">
      <div class="row">
        <h2>{mode.value === "slices" ? "Slice" : "Section"} in true shape</h2>
        <IconButton icon="fit" label="Zoom to the curves" pressed={zoomed} onClick={() => setZoomed(!zoomed)} />
      </div>
      {section && surface ? (
        <SectionDrawing section={section} surface={surface} zoomed={zoomed} highlighted={highlighted} />
      ) : (
        <div class="section-drawing hint">
          {planeless && "This scene has no cutting plane."}
        </div>
      )}
      <Legend label="Kinds of arc" entries={kinds} onHighlight={highlight} />
    </div>
  );
}
