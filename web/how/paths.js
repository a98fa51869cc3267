/** SVG path data for layers. Roles differ in their dots' shapes here, and in their dashes in plot.css. */

/** @import { Layer, Role } from "./replies.js" */

/** @type {(r: number) => string} */
const disc = (r) => `m${-r} 0a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;

/** @type {Record<Role, (r: number) => string>} Relative to the current point. */
const DOTS = {
  given: (r) => disc(0.75 * r),
  faint: (r) => disc(0.45 * r),
  guide: disc,
  first: disc,
  second: (r) => `m${-0.85 * r} ${-0.85 * r}h${1.7 * r}v${1.7 * r}h${-1.7 * r}z`,
  third: (r) => `m0 ${-1.25 * r}l${1.15 * r} ${2 * r}h${-2.3 * r}z`,
  result: (r) => `m0 ${-1.3 * r}l${1.3 * r} ${1.3 * r}l${-1.3 * r} ${1.3 * r}l${-1.3 * r} ${-1.3 * r}z`,
};

/**
 * @param {Pick<Layer, "role" | "kind">} layer
 * @param {number[][]} pixels A pixel that is NaN breaks the line.
 * @param {number} radius Of a dot.
 */
export function pathData({ role, kind }, pixels, radius) {
  const dot = kind === "dots" ? DOTS[role](radius) : "";
  let [data, down] = ["", false];
  for (const [x, y] of pixels) {
    if (!Number.isNaN(x + y)) data += `${down ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}${dot}`;
    down = !dot && !Number.isNaN(x + y);
  }
  return data;
}

/**
 * @param {Float32Array} values
 * @param {number} width
 */
export function rowsOf(values, width) {
  return Array.from({ length: values.length / width }, (_, i) => values.subarray(width * i, width * (i + 1)));
}
