/** Contours, isophotes and drawings, said in words. */

import { counted } from "../controls/numbers.js";

/** @import { Contour, Drawing, IsophoteSet } from "../compute/replies.js" */

/** @param {[number, string, string?][]} counts */
function listed(counts) {
  const present = counts.filter(([count]) => count > 0);
  return present.map((count) => counted(...count)).join(", ");
}

/** @param {Drawing} drawing */
export function linesInWords({ curves }) {
  const lines = curves.filter(({ kind }) => kind !== "hatch");
  const seen = lines.filter(({ visible }) => visible).length;
  const words = listed([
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
  const words = listed([
    [seen, "visible curve"],
    seen ? [curves.length - seen, "hidden", "hidden"] : [curves.length, "hidden curve"],
    [contours.flatMap(({ cusps }) => cusps).length, "cusp"],
    [contours.reduce((sum, { regions }) => sum + regions, 0), "band seen edge-on", "bands seen edge-on"],
  ]);
  return words || "No contour from here";
}

/** @param {IsophoteSet[]} sets */
export function isophotesInWords(sets) {
  const curves = sets.flatMap((set) => set.curves);
  const words = listed([
    [curves.filter(({ closed }) => !closed).length, "branch", "branches"],
    [curves.filter(({ closed }) => closed).length, "loop"],
    [sets.reduce((sum, { regions }) => sum + regions, 0), "evenly lit band"],
    [sets.flatMap(({ points }) => points).filter(({ kind }) => kind === "isolated").length, "isolated point"],
  ]);
  return words || "No isophote at these angles";
}
