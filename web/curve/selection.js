/** Which point of the edited curve is selected. Its panel and the 3D view both show it. */

import { computed } from "@preact/signals";

import { lapsing } from "../document/lapsing.js";
import { activeSurface, opening, read } from "../document/store.js";
import { kindOf } from "./kinds.js";

/** The path of the edited surface's profile or spine; null if it has neither. */
export const curvePath = computed(() => {
  const name = activeSurface.value;
  if (name === undefined) return null;
  const type = read(["surfaces", name, "type"]);
  if (type !== "revolution" && type !== "canal") return null;
  return ["surfaces", name, type === "canal" ? "spine" : "profile"];
});

/** Changes when another curve is edited, or the same one in another way. */
export const subject = computed(() =>
  JSON.stringify([opening.value, curvePath.value, curvePath.value && kindOf(read(curvePath.value))]),
);

/** The selected handle's index, or -1. */
export const selected = lapsing(subject, -1);

/** @param {number} index */
export function select(index) {
  selected.value = index;
}
