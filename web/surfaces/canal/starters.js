import { roundAll } from "../../controls/numbers.js";
import { editedBounds, measures } from "../bounds.js";
import { editedCanal } from "./fitted.js";

/**
 * A tube that winds upwards and widens, about as large as the edited surface.
 * @param {import("../../curve/forms.js").CurveForm} form
 */
export function firstSpine(form) {
  const [canal, { middle, side }] = [editedCanal.peek(), editedBounds()];
  // A canal keeps its placement, so its new spine goes where the old one is in its own coordinates.
  const { length, at, centred } = measures(200, canal ? roundAll(canal.middle, side / 50) : middle);
  if (form === "formula") {
    const terms = [`${length(0.25)} cos(2pi t)`, `${length(0.25)} sin(2pi t)`, `${length(0.9)} (t - 1/2)`];
    const [x, y, z] = terms.map(centred);
    return { x, y, z, r: `${length(0.06)} + ${length(0.06)} t`, t: [0, 1] };
  }
  if (form === "points") {
    const rows = [
      [0.15, -0.15, -0.45, 0.06],
      [0.12, 0.12, -0.24, 0.08],
      [-0.04, 0.1, 0, 0.11],
      [-0.1, -0.1, 0.22, 0.09],
      [0.06, -0.2, 0.45, 0.12],
    ];
    return { points: rows.map((row) => row.map(at)), smooth: true };
  }
  const controls = [
    [0.15, -0.15, -0.45, 0.06],
    [0.2, 0.4, -0.15, 0.14],
    [-0.3, -0.3, 0.1, 0.06],
    [0.06, -0.1, 0.45, 0.12],
  ];
  return { arcs: [{ points: controls.map((row) => row.map(at)) }] };
}
