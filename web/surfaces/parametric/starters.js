/** First parametric surfaces and graphs, about as large as the edited surface. */

import { measures } from "../bounds.js";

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
