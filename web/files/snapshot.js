/** The 3D view as a PNG. */

import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";

/** @import { Viewport } from "../view/viewport.js" */

/** The longer side of the picture, in pixels, unless the view itself has more. */
const PIXELS = 2000;

/** Null without WebGL, and until there is something to see. */
export const shownViewport = signal(/** @type {Viewport | null} */ (null));

/**
 * An overlay that draws nothing, and registers its viewport for snapshots.
 * @param {{model: import("../view/model.js").Model}} props
 */
export function SnapshotSource({ model }) {
  useEffect(() => {
    shownViewport.value = model.viewport;
    return () => void (shownViewport.value = null);
  }, [model]);
  return null;
}

/**
 * Singular points, cusps and transitions are not in the canvas, but laid over it.
 * @type {(pen: CanvasRenderingContext2D, view: HTMLElement | null, scale: number) => void}
 */
function paintMarks(pen, view, scale) {
  for (const mark of view?.querySelectorAll(".marks path") ?? []) {
    const { fill, stroke, strokeWidth, opacity } = getComputedStyle(mark);
    const path = new Path2D(mark.getAttribute("d") ?? "");
    const { a, b, c, d, e, f } = /** @type {SVGPathElement} */ (mark).getCTM() ?? new DOMMatrix();
    pen.setTransform(new DOMMatrix().scale(scale).multiply({ a, b, c, d, e, f }));
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: parseFloat(strokeWidth) });
    Object.assign(pen, { globalAlpha: Number(opacity), lineCap: "round", lineJoin: "round" });
    if (fill !== "none") pen.fill(path);
    if (stroke !== "none") pen.stroke(path);
  }
}

/**
 * On white, without the handles.
 * @param {Viewport} viewport
 * @returns {Promise<Blob | null>}
 */
export function snapshot(viewport) {
  const { renderer, width, height } = viewport;
  const scale = Math.max(renderer.getPixelRatio(), PIXELS / Math.max(width, height));
  renderer.setDrawingBufferSize(width, height, scale);
  // WebGL keeps a frame only until the browser has shown it, so it is drawn and copied in one go.
  renderer.render(viewport.scene, viewport.camera);
  const source = renderer.domElement;
  const canvas = Object.assign(document.createElement("canvas"), { width: source.width, height: source.height });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(source, 0, 0);
  viewport.resize(width, height);
  paintMarks(pen, source.parentElement, scale);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}
