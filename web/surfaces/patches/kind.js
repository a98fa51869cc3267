import { measures } from "../bounds.js";
import { PatchesEditor } from "./PatchesEditor.jsx";

/** A bicubic Bézier patch. */
function firstPatches() {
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

/** @type {import("../kinds.js").SurfaceKind} */
export const patches = {
  type: "patches",
  label: "Patches",
  name: "Surface of patches",
  plural: "surfaces of patches",
  starter: firstPatches,
  Editor: PatchesEditor,
  controlled: /^surfaces\.[^.]+\.patches($|\[)/,
};
