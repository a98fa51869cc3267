/** Contours, isophotes and drawings, said in words. */

import { countsInWords, sumOf } from "../controls/numbers.js";

/** @import { Contour, Drawing, IsophoteSet } from "../compute/replies.js" */

/** @param {Drawing} drawing */
export function linesInWords({ curves }) {
  const lines = curves.filter(({ kind }) => kind !== "hatch");
  const seen = lines.filter(({ visible }) => visible).length;
  const words = countsInWords([
    [seen, "visible line"],
    [lines.length - seen, "hidden line"],
  ]);
  return words || "Nothing is in view";
}

/**
 * Such as "3 visible curves, 2 hidden, 4 cusps".
 * @param {Contour[]} contours
 */
export function contourInWords(contours) {
  const curves = contours.flatMap((contour) => contour.curves);
  const seen = curves.filter(({ visible }) => visible).length;
  const words = countsInWords([
    [seen, "visible curve"],
    seen ? [curves.length - seen, "hidden", "hidden"] : [curves.length, "hidden curve"],
    [contours.flatMap(({ cusps }) => cusps).length, "cusp"],
    [sumOf(contours, ({ regions }) => regions), "band seen edge-on", "bands seen edge-on"],
  ]);
  return words || "No contour from here";
}

/** @param {IsophoteSet[]} sets */
export function isophotesInWords(sets) {
  const curves = sets.flatMap((set) => set.curves);
  const words = countsInWords([
    [curves.filter(({ closed }) => !closed).length, "branch", "branches"],
    [curves.filter(({ closed }) => closed).length, "loop"],
    [sumOf(sets, ({ regions }) => regions), "evenly lit band"],
    [sets.flatMap(({ points }) => points).filter(({ kind }) => kind === "isolated").length, "isolated point"],
  ]);
  return words || "No isophote at these angles";
}
