/** How arcs and singular points are told apart, in both views. */

import { magnification } from "../app/look.js";
import { themed } from "../app/palette.js";

/** @type {Record<string, string>} */
const ARC_COLOURS = { ellipse: "#2c69eb", hyperbola: "#e16e11", parabola: "#9b5ab6", line: "#4b5968" };

/** @param {string} kind */
export function arcColour(kind) {
  return themed(ARC_COLOURS[kind] ?? ARC_COLOURS.line);
}

/** @type {(x: number, y: number, r: number) => string} SVG path data. */
export const circleAt = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;

/**
 * SVG path data for a singular point's mark: a diamond for a crossing, a ringed dot for an isolated point.
 * @param {string} kind
 * @param {number} x
 * @param {number} y
 */
export function pointMark(kind, x, y) {
  const r = 7 * magnification.value;
  if (kind === "crossing") return `M${x} ${y - r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`;
  return circleAt(x, y, r - 0.5) + circleAt(x, y, r / 6);
}
