/** Shows the step in the 3D view, and hides the finished curves that later steps compute. */

import { useLayoutEffect, useMemo } from "preact/hooks";

import { rem } from "../app/look.js";
import { aside } from "./Asides.jsx";
import { explanation } from "./lesson.js";
import { pathData, rowsOf } from "./paths.js";
import { StepGeometry } from "./stepGeometry.js";

/** @import { Model } from "../view/model.js" */
/** @import { Triple } from "../compute/replies.js" */
/** @import { Step } from "./replies.js" */

/** No kind of patch has this name, so highlighting it greys them all. */
const NO_KIND = "none";

/**
 * The model controls these parts' visibility too, so they are hidden only while a frame is drawn.
 * @param {Model} model
 * @param {Step["hides"]} hides
 */
function hide({ viewport, curves, intersections, outlines, planeHandle, layers, highlighted }, hides) {
  const parts = { curves: [curves, intersections, outlines], plane: [planeHandle], layers: [layers], tints: [] };
  const hidden = hides.flatMap((name) => /** @type {import("three").Object3D[]} */ (parts[name]));
  let shown = hidden;
  viewport.scene.onBeforeRender = () => {
    shown = hidden.filter((part) => part.visible);
    for (const part of shown) part.visible = false;
  };
  viewport.scene.onAfterRender = () => {
    for (const part of shown) part.visible = true;
  };
  highlighted.value = hides.includes("tints") ? NO_KIND : "";
  viewport.invalidate();
}

/** @param {{model: Model, step: Step, centre: Triple}} props */
function Shown({ model, step, centre }) {
  const { viewport } = model;
  const geometry = useMemo(() => new StepGeometry(), [model]);
  useLayoutEffect(() => {
    // Beside the section's curves it is placed as they are, and lifted off the surface.
    model.curves.parent?.add(geometry);
    return () => {
      geometry.release();
      hide(model, []);
    };
  }, [model]);
  useLayoutEffect(() => {
    geometry.show(step.space);
    hide(model, step.hides);
  }, [model, step]);

  if (model.frames.value === 0) return null;
  geometry.setDashScale(viewport.pixelsPerUnit(viewport.controls.target) / viewport.size);
  /** @type {(point: Float32Array) => number[]} */
  const toPixel = ([x, y, z]) => viewport.pixelAt([x + centre[0], y + centre[1], z + centre[2]]);
  const dots = step.space.filter(({ kind }) => kind === "dots");
  return (
    <svg class={`marks step-marks ${step.hides.map((part) => `no-${part}`).join(" ")}`} aria-hidden="true">
      {dots.map((layer, i) => (
        <path
          key={i}
          class={`pen dots ${layer.role}`}
          d={pathData(layer, rowsOf(layer.points, 3).map(toPixel), 0.38 * rem())}
        />
      ))}
    </svg>
  );
}

/** @param {{model: Model}} props */
export function StepOverlay({ model }) {
  // While the step cannot keep up with a drag, the usual picture comes back.
  const reply = aside.value === "how" && !explanation.held.value ? explanation.shown.value : null;
  return reply?.step ? <Shown model={model} step={reply.step} centre={reply.centre} /> : null;
}
