/** Whether the 3D view shows the edited spine: at once if it has points to drag, or else when it is edited. */

import { computed } from "@preact/signals";

import { isSpine } from "../curve/coordinates.js";
import { kindOf } from "../curve/kinds.js";
import { curvePath, subject } from "../curve/selection.js";
import { embedded } from "../document/address.js";
import { lapsing } from "../document/lapsing.js";
import { mode } from "../document/queries.js";
import { read } from "../document/store.js";

const choice = lapsing(subject, /** @type {boolean | null} */ (null));

/**
 * In an intersection, the surface's own handles would be lost among its points.
 * @param {import("../document/json.js").Path} path
 */
const shownAtOnce = (path) => kindOf(read(path)) !== "formula" && mode.value !== "intersect";

export const spineShown = computed(() => {
  const path = curvePath.value;
  if (!path || !isSpine(path) || embedded.value) return false;
  return choice.value ?? shownAtOnce(path);
});

/** @param {boolean} shown */
export function showSpine(shown) {
  choice.value = shown;
}
