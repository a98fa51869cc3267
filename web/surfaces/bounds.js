/** The edited surface's size and place, which a new surface takes. */

import { answer, editedSurface } from "../compute/answers.js";
import { extentAlong } from "../compute/extent.js";
import { IDENTITY_POSE } from "../compute/pose.js";
import { roundTo } from "../controls/numbers.js";

/** The middle of the edited surface's bounding box, and the box's longest side. */
export function editedBounds() {
  const surface = editedSurface.peek();
  const spans = IDENTITY_POSE.frame.map((axis) => (surface ? extentAlong(surface, [0, 0, 0], axis) : [-2, 2]));
  const side = Math.max(...spans.map(([least, greatest]) => greatest - least)) || (answer.peek()?.size ?? 4);
  return { middle: spans.map(([least, greatest]) => roundTo((least + greatest) / 2, side / 50)), side };
}

/**
 * Round lengths as fractions of the box's side, and coordinates as such fractions from its middle.
 * @param {number} [divisions] Of the side, to which they are rounded.
 */
export function measures(divisions = 100, middle = editedBounds().middle) {
  const { side } = editedBounds();
  return {
    length: (/** @type {number} */ fraction) => roundTo(fraction * side, side / divisions),
    /** @type {(fraction: number, axis: number) => number} */
    at: (fraction, axis) => roundTo((middle[axis] ?? 0) + fraction * side, side / divisions),
    /** @type {(term: string, axis: number) => string} */
    centred: (term, axis) => (middle[axis] ? `${middle[axis]} + ${term}` : term),
  };
}
