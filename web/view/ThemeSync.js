import { effect } from "@preact/signals";
import { useEffect } from "preact/hooks";

import { dark } from "../app/look.js";
import { Lines } from "./lines.js";

/** On a dark ground the lines are light, and the surfaces are dimmed to set them off. */
const DIMMED = 0.6;

/**
 * An overlay that draws nothing, and keeps the viewport in the page's theme and weight of line.
 * @param {{model: import("./model.js").Model}} props
 */
export function ThemeSync({ model }) {
  useEffect(
    () =>
      effect(() => {
        model.surfaces.shared.exposure.value = dark.value ? DIMMED : 1;
        model.viewport.scene.traverse((part) => part instanceof Lines && part.restyle());
        model.gizmo.restyle();
        model.viewport.invalidate();
      }),
    [model],
  );
  return null;
}
