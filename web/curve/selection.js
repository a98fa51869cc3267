/** Which point of the edited curve is selected. Its panel and the 3D view both show it. */

import { computed } from "@preact/signals";

import { isRecord } from "../document/json.js";
import { scopedSignal } from "../document/scopedSignal.js";
import { activePath, activeType, read, sceneId } from "../document/store.js";
import { formOf } from "./forms.js";

/** Changes when another curve is edited, or the same one in another form. Curves are a surface's only objects. */
export const curveId = computed(() => {
  const surface = read(activePath.value);
  const curves = isRecord(surface) ? Object.values(surface).filter(isRecord) : [];
  return JSON.stringify([sceneId.value, activePath.value, activeType.value, curves.map(formOf)]);
});

/** The selected handle's index, or -1. */
export const selected = scopedSignal(curveId, -1);

/** @param {number} index */
export function select(index) {
  selected.value = index;
}
