/** A curve that defines a surface, such as a profile or a spine. The kind of surface describes it for this folder. */

import { roundTo } from "../controls/numbers.js";

/** @import { Handle } from "./handles.js" */

/**
 * @typedef {object} EditedCurve
 * @property {import("../document/json.js").Path} path
 * @property {string} name Capitalised.
 * @property {string[]} coordinates
 * @property {string} clickTarget What to double-click for a new point.
 * @property {number} [unfoldedPoints] The longest table that is shown unfolded.
 * @property {(form: import("./forms.js").CurveForm) => unknown} starter
 * @property {() => import("../compute/replies.js").PointTable | null} approximation From Python's last good answer.
 * @property {(before: number[], end: number[]) => number[]} nextArcEnd From the last two control points.
 * @property {(from: Handle, to: Handle) => number[]} halfway The point between two neighbours.
 */

/** @type {(value: unknown, curve: EditedCurve) => value is number[]} Whether it is a point in plain numbers. */
export function isPlain(value, { coordinates }) {
  return Array.isArray(value) && value.length === coordinates.length && value.every(Number.isFinite);
}

/**
 * A point of the line through two others, in round numbers. Beyond them a spine's radius stays as it is, since a
 * shrinking one would pass zero.
 * @param {number[]} from
 * @param {number[]} to
 * @param {number} fraction Negative to go beyond `from`.
 */
export function towards(from, to, fraction) {
  const precision = Math.hypot(...from.map((value, i) => value - to[i])) / 100;
  const point = from.map((value, i) => roundTo(value + fraction * (to[i] - value), precision));
  return fraction < 0 ? [...point.slice(0, 3), ...from.slice(3)] : point;
}
