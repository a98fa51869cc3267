/** How arcs and singular points are told apart, in both views. */

/** @type {Record<string, string>} */
const ARC_COLOURS = { ellipse: "#2f7ad6", hyperbola: "#e06f12", parabola: "#9a4fc4", line: "#4b5868" };

/** @param {string} kind */
export function arcColour(kind) {
  return ARC_COLOURS[kind] ?? ARC_COLOURS.line;
}

/**
 * SVG path data for a singular point's mark: a diamond for a crossing, a ringed dot for an isolated point.
 * @param {string} kind
 * @param {number} x
 * @param {number} y
 */
export function pointMark(kind, x, y) {
  /** @type {(r: number) => string} */
  const circle = (r) => `M${x - r} ${y}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;
  return kind === "crossing" ? `M${x} ${y - 7}l7 7l-7 7l-7-7z` : circle(6.5) + circle(1.2);
}
