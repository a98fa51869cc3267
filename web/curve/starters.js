/** First profiles and spines, made to fill about the room that the present surface does. */

import { answer, editedSurface } from "../compute/answers.js";
import { boxOf, reach } from "../compute/extent.js";
import { UNMOVED } from "../compute/pose.js";
import { tidy, tidyAll } from "../controls/numbers.js";

/** @import { Kind } from "./kinds.js" */

/** The middle of the edited surface's bounding box, and the box's longest side. */
export function room() {
  const surface = editedSurface.peek();
  const spans = UNMOVED.frame.map((axis) => (surface ? reach(surface, [0, 0, 0], axis) : [-2, 2]));
  const side = Math.max(...spans.map(([least, greatest]) => greatest - least)) || (answer.peek()?.size ?? 4);
  return { middle: spans.map(([least, greatest]) => tidy((least + greatest) / 2, side / 50)), side };
}

/**
 * A vase.
 * @param {Kind} kind
 */
export function firstProfile(kind) {
  const surface = editedSurface.peek();
  const { side } = room();
  const own = surface?.type === "revolution" ? boxOf(surface.shape.profile) : null;
  const box = own ?? { left: 0, right: 0.4 * side, bottom: -side / 2, top: side / 2 };
  const width = Math.max(-box.left, box.right);
  const height = box.top - box.bottom || width;
  /** @type {(share: number) => number} */
  const r = (share) => tidy(share * width, width / 50);
  /** @type {(share: number) => number} */
  const z = (share) => tidy(box.bottom + share * height, height / 50);
  if (kind === "formula")
    return { r: `${r(0.7)} + ${r(0.3)} sin(2pi t)`, z: `${z(0)} + ${tidy(height, height / 50)} t`, t: [0, 1] };
  const points = [0.5, 1.3, 0.7, 0.2, 0.6].map((share, i) => [r(share), z(i / 4)]);
  if (kind === "points") return { points, smooth: true };
  return { arcs: [{ points: points.slice(0, 3) }, { points: points.slice(2) }] };
}

/**
 * A tube that winds upwards and widens.
 * @param {Kind} kind
 */
export function firstSpine(kind) {
  const [surface, { side }] = [editedSurface.peek(), room()];
  // A canal keeps its placement, so its new spine goes where the old one is in its own coordinates.
  const middle = surface?.type === "canal" ? tidyAll(surface.middle, side / 50) : room().middle;
  /** @type {(share: number) => number} */
  const length = (share) => tidy(share * side, side / 200);
  /** @type {(rows: number[][]) => number[][]} */
  const placed = (rows) => rows.map((row) => row.map((share, i) => tidy((middle[i] ?? 0) + share * side, side / 200)));
  if (kind === "formula") {
    const terms = [`${length(0.25)} cos(2pi t)`, `${length(0.25)} sin(2pi t)`, `${length(0.9)} (t - 1/2)`];
    const [x, y, z] = terms.map((term, i) => (middle[i] ? `${middle[i]} + ${term}` : term));
    return { x, y, z, r: `${length(0.06)} + ${length(0.06)} t`, t: [0, 1] };
  }
  if (kind === "points") {
    const rows = [
      [0.15, -0.15, -0.45, 0.06],
      [0.12, 0.12, -0.24, 0.08],
      [-0.04, 0.1, 0, 0.11],
      [-0.1, -0.1, 0.22, 0.09],
      [0.06, -0.2, 0.45, 0.12],
    ];
    return { points: placed(rows), smooth: true };
  }
  const controls = [
    [0.15, -0.15, -0.45, 0.06],
    [0.2, 0.4, -0.15, 0.14],
    [-0.3, -0.3, 0.1, 0.06],
    [0.06, -0.1, 0.45, 0.12],
  ];
  return { arcs: [{ points: placed(controls) }] };
}
