/** First surfaces of revolution, about as large as the edited surface. */

import { boxOf } from "../../compute/extent.js";
import { roundTo } from "../../controls/numbers.js";
import { editedBounds, measures } from "../bounds.js";
import { editedLathe } from "./fitted.js";

/** For a scene that has no surface. */
export const VASE = { type: "revolution", profile: { r: "2 + sin(t)", z: "t", t: [0, 8] } };

/**
 * A vase.
 * @param {import("../../curve/forms.js").CurveForm} form
 */
export function firstProfile(form) {
  const shape = editedLathe.peek();
  const { side } = editedBounds();
  const own = shape && boxOf(shape.profile);
  const box = own ?? { left: 0, right: 0.4 * side, bottom: -side / 2, top: side / 2 };
  const width = Math.max(-box.left, box.right);
  const height = box.top - box.bottom || width;
  /** @type {(fraction: number) => number} */
  const r = (fraction) => roundTo(fraction * width, width / 50);
  /** @type {(fraction: number) => number} */
  const z = (fraction) => roundTo(box.bottom + fraction * height, height / 50);
  if (form === "formula")
    return { r: `${r(0.7)} + ${r(0.3)} sin(2pi t)`, z: `${z(0)} + ${roundTo(height, height / 50)} t`, t: [0, 1] };
  const points = [0.5, 1.3, 0.7, 0.2, 0.6].map((fraction, i) => [r(fraction), z(i / 4)]);
  if (form === "points") return { points, smooth: true };
  return { arcs: [{ points: points.slice(0, 3) }, { points: points.slice(2) }] };
}

export function firstRevolution() {
  const { middle } = editedBounds();
  return { type: "revolution", profile: firstProfile("points"), ...(middle.some(Boolean) && { origin: middle }) };
}

/** A straight pipe through the middle of the edited surface. */
export function pipe() {
  const [r, z] = [0.1, 0.62].map(measures().length);
  const profile = { r: String(r), z: "t", t: [-z, z] };
  return { type: "revolution", profile, origin: editedBounds().middle, axis: [1, 3, 0.5] };
}
