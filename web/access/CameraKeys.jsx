/** Turning, zooming and panning the 3D view by keyboard. */

import { useEffect, useId } from "preact/hooks";

import { arrowOf } from "../controls/keys.js";

const TURN = Math.PI / 24;
const PAN_PIXELS = 24;
const ZOOM = 0.87;

/** @type {Record<string, number>} */
const ZOOMS = { "+": ZOOM, "=": ZOOM, "-": 1 / ZOOM };

/**
 * @param {import("../view/viewport.js").Viewport["controls"]} controls
 * @param {KeyboardEvent} event
 */
function steer(controls, event) {
  const [[x, y], zoom] = [arrowOf(event) ?? [0, 0], ZOOMS[event.key]];
  if (!(x || y || zoom) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  // As for a drag, so that contours follow.
  controls.dispatchEvent({ type: "start" });
  if (zoom) controls.dollyIn(zoom);
  else if (event.shiftKey) controls.pan(x * PAN_PIXELS, -y * PAN_PIXELS);
  else if (x) controls.rotateLeft(x * TURN);
  else controls.rotateUp(-y * TURN);
  controls.dispatchEvent({ type: "end" });
}

/**
 * An overlay that lets the canvas take the focus, and names its keys while it has it.
 * @param {{model: import("../view/model.js").Model}} props
 */
export function CameraKeys({ model }) {
  const id = useId();
  useEffect(() => {
    const { controls, renderer } = model.viewport;
    const canvas = renderer.domElement;
    const onKeyDown = (/** @type {KeyboardEvent} */ event) => steer(controls, event);
    canvas.tabIndex = 0;
    canvas.setAttribute("aria-describedby", id);
    canvas.addEventListener("keydown", onKeyDown);
    return () => canvas.removeEventListener("keydown", onKeyDown);
  }, [model, id]);
  return (
    <p id={id} class="camera-keys">
      Arrow keys turn, and with Shift pan. + and − zoom.
    </p>
  );
}
