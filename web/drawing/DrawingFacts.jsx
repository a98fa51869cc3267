/** The contours or the isophotes in words and numbers. */

import { picture, resultsOf } from "../compute/answers.js";
import { FactsPanel, measure } from "../controls/FactsPanel.jsx";
import { counted, sumOf } from "../controls/numbers.js";
import { shownIsophotes } from "../isophote/light.js";
import { shownDrawing } from "./options.js";
import { contourInWords, isophotesInWords, linesInWords } from "./words.js";

export function DrawingFacts() {
  const [reply, drawing] = [picture.value, shownDrawing.value];
  if (!reply || !drawing) return <div class="facts" />;
  const [contours, isophotes] = [resultsOf(reply, "contour"), shownIsophotes.value];
  const sets = isophotes.flatMap((result) => result.sets);
  let [headline, curves] = [linesInWords(drawing), /** @type {{arcs: number}[]} */ (drawing.curves)];
  /** @type {[string, string][]} */
  let rows = [];
  if (isophotes.length) {
    [headline, curves] = [isophotesInWords(sets), sets.flatMap((set) => set.curves)];
    rows = [["Length of the isophotes", measure(sumOf(sets, ({ length }) => length), 6)]];
  } else if (contours.length) {
    [headline, curves] = [contourInWords(contours), contours.flatMap((contour) => contour.curves)];
    rows = [
      ["Length of the contour", measure(sumOf(contours, ({ length }) => length), 6)],
      ["Visible part", measure(sumOf(contours, ({ visibleLength }) => visibleLength), 6)],
    ];
  }
  const arcs = sumOf(curves, (curve) => curve.arcs);
  const sources = [...Object.values(reply.surfaces), ...contours, ...isophotes, drawing];
  return (
    <FactsPanel
      headline={headline}
      detail={arcs ? `${counted(arcs, "arc")}, within ${measure(reply.tolerance, 3)}` : ""}
      rows={rows}
      warnings={sources.flatMap(({ warnings }) => warnings)}
    />
  );
}
