import { computed } from "@preact/signals";

import { editedSurface } from "../../compute/answers.js";

/** The edited surface's shape, if Python's last good answer has it as a surface of revolution. */
export const editedLathe = computed(() => {
  const shape = editedSurface.value?.shape;
  return shape && "meridian" in shape ? shape : undefined;
});
