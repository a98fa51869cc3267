/** The edited surface's size and place, which a new surface takes. */

import { answer, editedSurface } from "../compute/answers.js";
import { reach } from "../compute/extent.js";
import { UNMOVED } from "../compute/pose.js";
import { tidy } from "../controls/numbers.js";

/** The middle of the edited surface's bounding box, and the box's longest side. */
export function room() {
  const surface = editedSurface.peek();
  const spans = UNMOVED.frame.map((axis) => (surface ? reach(surface, [0, 0, 0], axis) : [-2, 2]));
  const side = Math.max(...spans.map(([least, greatest]) => greatest - least)) || (answer.peek()?.size ?? 4);
  return { middle: spans.map(([least, greatest]) => tidy((least + greatest) / 2, side / 50)), side };
}

/**
 * Round lengths as fractions of the box's side, and coordinates as such fractions from its middle.
 * @param {number} [divisions] Of the side, to which they are rounded.
 */
export function measures(divisions = 100, middle = room().middle) {
  const { side } = room();
  return {
    length: (/** @type {number} */ share) => tidy(share * side, side / divisions),
    /** @type {(share: number, axis: number) => number} */
    at: (share, axis) => tidy((middle[axis] ?? 0) + share * side, side / divisions),
    /** @type {(term: string, axis: number) => string} */
    centred: (term, axis) => (middle[axis] ? `${middle[axis]} + ${term}` : term),
  };
}
