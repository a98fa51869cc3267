/** The spine as a curve to edit, and whether the 3D view shows it. */

import { computed } from "@preact/signals";

import { towards } from "../../curve/coordinates.js";
import { formOf } from "../../curve/forms.js";
import { curveId } from "../../curve/selection.js";
import { embedded } from "../../document/address.js";
import { mode } from "../../document/queries.js";
import { scopedSignal } from "../../document/scopedSignal.js";
import { activePath, activeType, read } from "../../document/store.js";
import { halfwayAlong } from "./arcLength.js";
import { editedCanal } from "./fitted.js";
import { firstSpine } from "./starters.js";

/** @type {(surface: import("../../document/json.js").Path) => import("../../curve/coordinates.js").EditedCurve} */
export const spineAt = (surface) => ({
  path: [...surface, "spine"],
  name: "Spine",
  coordinates: ["x", "y", "z", "r"],
  clickTarget: "spine",
  unfoldedPoints: 7,
  starter: firstSpine,
  approximation: () => editedCanal.value?.shape.handles ?? null,
  // A new arc runs straight on, since a bend might fold the tube.
  nextArcEnd: (before, end) => towards(end, before, -1),
  halfway: halfwayAlong,
});

const choice = scopedSignal(curveId, /** @type {boolean | null} */ (null));

/** The edited spine, if it is shown: by default when it has points to drag, and no placement handles to obscure. */
export const shownSpine = computed(() => {
  if (activeType.value !== "canal" || embedded.value) return null;
  const spine = spineAt(activePath.value);
  return (choice.value ?? (formOf(read(spine.path)) !== "formula" && mode.value !== "intersect")) ? spine : null;
});

/** @param {boolean} shown */
export function showSpine(shown) {
  choice.value = shown;
}
