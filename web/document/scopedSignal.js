/** State of the interface that is not in the scene, and is reset when its subject changes. */

import { computed, signal } from "@preact/signals";

/**
 * Like a signal, whose value goes back to `fresh` when its scope changes.
 * @template T
 * @param {import("@preact/signals").ReadonlySignal<unknown>} scope Such as `sceneId`.
 * @param {T} fresh
 * @returns {{value: T}}
 */
export function scopedSignal(scope, fresh) {
  const last = signal({ scope: scope.peek(), value: fresh });
  const present = computed(() => (last.value.scope === scope.value ? last.value.value : fresh));
  return {
    get value() {
      return present.value;
    },
    set value(value) {
      last.value = { scope: scope.peek(), value };
    },
  };
}
