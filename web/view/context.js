/** The browser may take the 3D view's WebGL context away: after a fault of the graphics driver, or for another tab. */

import { signal } from "@preact/signals";

export const viewLost = signal(false);

/** Counts the canvases given up on. */
export const canvasesReplaced = signal(0);

/** For a context that the browser does not give back. */
export function replaceCanvas() {
  canvasesReplaced.value += 1;
}

/**
 * Three.js asks for the context back and uploads everything again, so this only reports the loss and the recovery.
 * @param {HTMLCanvasElement} canvas
 * @returns {() => void} Stops watching.
 */
export function watchContext(canvas) {
  const over = new AbortController();
  canvas.addEventListener("webglcontextlost", () => (viewLost.value = true), { signal: over.signal });
  canvas.addEventListener("webglcontextrestored", () => (viewLost.value = false), { signal: over.signal });
  return () => {
    over.abort();
    viewLost.value = false;
  };
}
