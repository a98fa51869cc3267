/** Whether the 3D view shows the edited spine: at once if it has points to drag, or else when it is edited. */

import { computed, signal } from "@preact/signals";

import { isSpine } from "../curve/coordinates.js";
import { kindOf } from "../curve/kinds.js";
import { curvePath, subject } from "../curve/selection.js";
import { embedded } from "../document/address.js";
import { read } from "../document/store.js";

const choice = signal({ subject: "", shown: false });

export const spineShown = computed(() => {
  const path = curvePath.value;
  if (!path || !isSpine(path) || embedded.value) return false;
  return choice.value.subject === subject.value ? choice.value.shown : kindOf(read(path)) !== "formula";
});

/** @param {boolean} shown */
export function showSpine(shown) {
  choice.value = { subject: subject.peek(), shown };
}
