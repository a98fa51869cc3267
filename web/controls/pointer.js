/** From the pointer's pixels to points of a flat drawing. */

import { roundDragged } from "./numbers.js";

/** @import { Pair } from "../compute/replies.js" */
/** @import { Paper } from "./paper.jsx" */

const AXIS_SNAP_PIXELS = 6;

/**
 * @param {MouseEvent} event On the drawing or a part of it.
 * @returns {Pair}
 */
export function pixelOf(event) {
  const drawing = /** @type {Element} */ (event.currentTarget).closest("svg");
  const { left, top } = /** @type {Element} */ (drawing).getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/**
 * The point at a pixel, in round numbers, and exactly on the axis when near it.
 * @param {Paper} paper
 * @param {Pair} pixel
 * @returns {Pair}
 */
export function pointAt(paper, [x, y]) {
  const [r, z] = paper.at(x, y);
  const onAxis = Math.abs(r) * paper.scale < AXIS_SNAP_PIXELS;
  return [onAxis ? 0 : roundDragged(r, paper.scale), roundDragged(z, paper.scale)];
}

/** @type {(a: number[], b: number[]) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * Where a segment comes nearest to a point, from 0 at its start to 1 at its end.
 * @param {number[]} point
 * @param {number[]} from
 * @param {number[]} to
 */
export function fractionAlong(point, from, to) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const fraction = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy) || 0;
  return Math.min(1, Math.max(0, fraction));
}

/** @type {(point: number[], from: number[], to: number[]) => number} */
export function distanceToSegment(point, from, to) {
  const fraction = fractionAlong(point, from, to);
  return distance(point, [from[0] + fraction * (to[0] - from[0]), from[1] + fraction * (to[1] - from[1])]);
}

/**
 * The few pixels of a freehand stroke that keep its shape (Ramer, Douglas and Peucker).
 * @param {Pair[]} stroke
 * @param {number} slack In pixels.
 * @returns {Pair[]}
 */
export function simplified(stroke, slack) {
  const [first, last] = [stroke[0], stroke[stroke.length - 1]];
  const deviations = stroke.map((pixel) => distanceToSegment(pixel, first, last));
  const worst = deviations.reduce((best, deviation, i) => (deviation > deviations[best] ? i : best), 0);
  if (deviations[worst] <= slack) return [first, last];
  return [...simplified(stroke.slice(0, worst + 1), slack).slice(0, -1), ...simplified(stroke.slice(worst), slack)];
}
