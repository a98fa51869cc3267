/** Bounding boxes and extents, for framing the views. */

/** @import { Pair, Surface, Triple } from "./replies.js" */

/** @typedef {{left: number, right: number, bottom: number, top: number}} Box */

/** @type {(a: readonly number[], b: readonly number[]) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(point: Triple, direction: Triple, distance: number) => Triple} */
export function moved(point, direction, distance) {
  return [point[0] + distance * direction[0], point[1] + distance * direction[1], point[2] + distance * direction[2]];
}

/**
 * @param {ArrayLike<number>} pairs Rows of x, y.
 * @returns {Box | null} Null if there are none.
 */
export function boxOf(pairs) {
  if (pairs.length === 0) return null;
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (let i = 0; i < pairs.length; i += 2) {
    box.left = Math.min(box.left, pairs[i]);
    box.right = Math.max(box.right, pairs[i]);
    box.bottom = Math.min(box.bottom, pairs[i + 1]);
    box.top = Math.max(box.top, pairs[i + 1]);
  }
  return box;
}

/**
 * The interval that a surface covers along a unit direction, measured from a point.
 * @param {Surface} surface
 * @param {Triple} from
 * @param {Triple} direction
 * @returns {Pair}
 */
export function extentAlong({ origin, frame, shape }, from, direction) {
  const [x, y, z] = frame.map((axis) => dot(axis, direction));
  let [least, greatest] = [Infinity, -Infinity];
  /** @type {(middle: number, half: number) => void} */
  const cover = (middle, half) => {
    least = Math.min(least, middle - half);
    greatest = Math.max(greatest, middle + half);
  };
  if ("rings" in shape) {
    const { rings } = shape;
    /** @type {(i: number) => number} */
    const along = (i) => rings[i] * x + rings[i + 1] * y + rings[i + 2] * z;
    for (let i = 0; i < rings.length; i += 12) cover(along(i), rings[i + 9] * Math.hypot(along(i + 3), along(i + 6)));
  } else if ("positions" in shape) {
    const { positions: at } = shape;
    for (let i = 0; i < at.length; i += 3) cover(at[i] * x + at[i + 1] * y + at[i + 2] * z, 0);
  } else {
    const [{ meridian }, across] = [shape, Math.hypot(x, y)];
    for (let i = 0; i < meridian.length; i += 5) cover(meridian[i + 1] * z, Math.abs(meridian[i]) * across);
  }
  const start = dot(moved(origin, from, -1), direction);
  return [start + least, start + greatest];
}

/**
 * The box around a surface's projection onto a plane. It holds every section parallel to that plane.
 * @param {Surface} surface
 * @param {{origin: Triple, u: Triple, v: Triple}} plane
 * @returns {Box}
 */
export function shadowBox(surface, { origin, u, v }) {
  const [left, right] = extentAlong(surface, origin, u);
  const [bottom, top] = extentAlong(surface, origin, v);
  return { left, right, bottom, top };
}
