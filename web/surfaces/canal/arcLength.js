/** Places along the spine as Python sampled it, so that a new point leaves the tube's shape nearly as it is. */

import { computed } from "@preact/signals";

import { roundTo } from "../../controls/numbers.js";
import { distanceToSegment, fractionAlong } from "../../controls/pointer.js";
import { towards } from "../../curve/coordinates.js";
import { editedCanal } from "./fitted.js";

/** @import { Pair } from "../../compute/replies.js" */
/** @import { Handle } from "../../curve/handles.js" */

/** The edited spine's samples: x, y, z and r, in its own coordinates. */
export const samples = computed(() => {
  if (!editedCanal.value) return [];
  const { middle, shape } = editedCanal.value;
  return Array.from({ length: shape.spine.length / 4 }, (_, row) =>
    [0, 1, 2, 3].map((i) => shape.spine[4 * row + i] + (middle[i] ?? 0)),
  );
});

/** @type {(a: number[], b: number[]) => number} */
const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** How far along the spine each sample is. */
const lengths = computed(() => {
  let length = 0;
  return samples.value.map((sample, i, all) => (length += gap(sample, all[Math.max(0, i - 1)])));
});

/**
 * How far along the spine a point of it is.
 * @param {Handle} handle
 */
function lengthTo({ at, index }) {
  const gaps = samples.value.map((sample) => gap(sample, at));
  return index === 0 ? 0 : lengths.value[gaps.reduce((best, next, i) => (next < gaps[best] ? i : best), 0)];
}

/**
 * The spine's point and radius, in round numbers.
 * @param {number} length
 */
function pointAtLength(length) {
  const [all, whole] = [lengths.value, lengths.value[lengths.value.length - 1]];
  const next = Math.max(1, all.findIndex((other) => other >= Math.min(length, whole)));
  const fraction = (length - all[next - 1]) / (all[next] - all[next - 1]) || 0;
  const point = samples.value[next - 1].map((value, i) => value + fraction * (samples.value[next][i] - value));
  return point.map((value) => roundTo(value, Math.min(whole / 500, point[3] / 20 || Infinity)));
}

/** @type {(from: Handle, to: Handle) => number[]} */
export function halfwayAlong(from, to) {
  if (samples.value.length < 2) return towards(from.at, to.at, 0.5);
  // A closed spine's last span ends at its first point.
  const [start, end] = [lengthTo(from), to.index === 0 ? lengths.value[lengths.value.length - 1] : lengthTo(to)];
  return end > start ? pointAtLength((start + end) / 2) : towards(from.at, to.at, 0.5);
}

/**
 * The spine's point that looks nearest to a pixel, and the index that it would have in the table.
 * @param {Pair} pixel
 * @param {(point: number[]) => Pair} toPixel
 * @param {Handle[]} handles
 */
export function nearestOnScreen(pixel, toPixel, handles) {
  const pixels = samples.value.map(toPixel);
  let [length, pixelsAway] = [0, Infinity];
  for (let i = 1; i < pixels.length; i++) {
    const [from, to] = [pixels[i - 1], pixels[i]];
    const [fraction, away] = [fractionAlong(pixel, from, to), distanceToSegment(pixel, from, to)];
    if (!(away < pixelsAway)) continue;
    [length, pixelsAway] = [(1 - fraction) * lengths.value[i - 1] + fraction * lengths.value[i], away];
  }
  const before = handles.findLast((handle) => lengthTo(handle) <= length);
  // Beyond an open end, the nearest point is the end itself, which the table has already.
  const inside = length > 0 && length < lengths.value[pixels.length - 1];
  return before && inside ? { point: pointAtLength(length), index: before.index + 1, pixelsAway } : null;
}
