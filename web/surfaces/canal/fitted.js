/** Canal surfaces in Python's replies. */

import { computed } from "@preact/signals";

import { editedSurface } from "../../compute/answers.js";

/** @import { Pair, Surface, Tube } from "../../compute/replies.js" */

/** @typedef {Omit<Surface, "shape"> & {shape: Tube, spheres: number, overlaps: number, folds: Pair[]}} Canal */

/** @type {(surface: Surface | null) => surface is Canal} */
export function isCanal(surface) {
  return surface?.type === "canal";
}

/** The edited surface, if Python's last good answer has it as a canal surface. */
export const editedCanal = computed(() => (isCanal(editedSurface.value) ? editedSurface.value : null));
