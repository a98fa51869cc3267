/** The result in words and numbers. */

import { editedSurface, picture, shownSection, units } from "../compute/answers.js";
import { counted, formatNumber } from "../controls/numbers.js";
import { topologyInWords } from "./words.js";

/** @type {(value: number, digits: number, power?: string) => string} */
const measure = (value, digits, power = "") => formatNumber(value, digits) + (units.value && ` ${units.value}${power}`);

export function Facts() {
  const [reply, section] = [picture.value, shownSection.value];
  if (!reply) return <div class="facts" />;
  const surface = section ? reply.surfaces[section.surface] : editedSurface.value;
  const arcs = section?.arcKinds.length;
  const warnings = new Set([...(surface?.warnings ?? []), ...(section?.warnings ?? [])]);
  const rows = [
    section && ["Length", measure(section.length, 6)],
    section && ["Enclosed area", section.area > 0 ? measure(section.area, 6, "²") : "none"],
    surface && ["Quadric patches", surface.count.toLocaleString("en")],
    surface && ["Measured error", measure(surface.maxError, 2)],
  ].filter((row) => Array.isArray(row));
  return (
    <div class="facts">
      {section && (
        <p class="summary" role="status" aria-label="Summary">
          <strong>{topologyInWords(section)}</strong>
          {arcs ? <span class="unseen">, </span> : ""}
          {arcs ? `${counted(arcs, "conic arc")}, within ${measure(reply.tolerance, 3)}` : ""}
        </p>
      )}
      <table aria-label="Facts">
        <tbody>
          {rows.map(([name, value]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{value}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {[...warnings].map((warning) => (
        <p key={warning} class="warning">
          {warning}
        </p>
      ))}
    </div>
  );
}
