/** First parametric surfaces, graphs and patches, made to fill about the room that the present surface does. */

import { tidy } from "../controls/numbers.js";
import { room } from "../curve/starters.js";

/** Lengths as shares of the room's side, and coordinates as such shares from its middle. */
function measures() {
  const { middle, side } = room();
  return {
    /** @type {(share: number) => number} */
    length: (share) => tidy(share * side, side / 100),
    /** @type {(share: number, axis: number) => number} */
    at: (share, axis) => tidy(middle[axis] + share * side, side / 100),
    /** @type {(term: string, axis: number) => string} */
    centred: (term, axis) => (middle[axis] ? `${middle[axis]} + ${term}` : term),
  };
}

/** One turn of a helicoid. */
export function firstParametric() {
  const { length, centred } = measures();
  const [x, y, z] = ["u cos(v)", "u sin(v)", `${length(0.15)} v`].map(centred);
  return { type: "parametric", x, y, z, u: [length(0.1), length(0.4)], v: ["-pi", "pi"] };
}

/** Waves. */
export function firstGraph() {
  const { length, at, centred } = measures();
  const [x, y] = [0, 1].map((axis) => [at(-0.5, axis), at(0.5, axis)]);
  return { type: "parametric", x, y, z: centred(`${length(0.15)} sin(x/${length(0.15)}) cos(y/${length(0.2)})`, 2) };
}

/** A bicubic Bézier patch. */
export function firstPatches() {
  const { at } = measures();
  const heights = [
    [-0.2, 0.1, 0, -0.1],
    [0, 0.6, 0.3, 0.1],
    [-0.1, 0.2, -0.3, 0],
    [-0.2, 0, 0.1, 0.2],
  ];
  const points = heights.map((row, i) => row.map((z, j) => [i / 3 - 0.5, j / 3 - 0.5, z].map(at)));
  return { type: "patches", patches: [{ points }] };
}
