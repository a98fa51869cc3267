/** A curve is a profile or a spine. They are written alike, and differ only in their coordinates. */

import { tidy } from "../controls/numbers.js";

/** @import { Path } from "../document/json.js" */

/** @param {Path} path A curve's. */
export function isSpine(path) {
  return path.at(-1) === "spine";
}

/** @param {Path} path A curve's. */
export function coordinatesOf(path) {
  return isSpine(path) ? ["x", "y", "z", "r"] : ["r", "z"];
}

/**
 * @param {unknown} value
 * @param {Path} path A curve's.
 * @returns {value is number[]} Whether it is a point of that curve in plain numbers.
 */
export function isPlain(value, path) {
  return Array.isArray(value) && value.length === coordinatesOf(path).length && value.every(Number.isFinite);
}

/**
 * A point of the line through two others, in round numbers. Beyond them a spine's radius stays as it is, since a
 * shrinking one would pass zero.
 * @param {number[]} from
 * @param {number[]} to
 * @param {number} share Negative to go beyond `from`.
 */
export function towards(from, to, share) {
  const precision = Math.hypot(...from.map((value, i) => value - to[i])) / 100;
  return from.map((value, i) => (i === 3 && share < 0 ? value : tidy(value + share * (to[i] - value), precision)));
}
