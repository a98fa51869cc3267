import { effect } from "@preact/signals";

import { busy } from "../compute/answers.js";
import { dragging } from "../document/store.js";

/**
 * A dragged value is shown ahead of Python's answer. This clears it once the answer has caught up.
 * @param {{value: unknown}} held A signal, which is null while nothing is held.
 * @returns {() => void} Stops doing so.
 */
export function releaseWhenAnswered(held) {
  return effect(() => {
    if (held.value !== null && !dragging.value && !busy.value) held.value = null;
  });
}
