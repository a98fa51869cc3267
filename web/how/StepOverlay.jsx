/** Shows the step in the 3D view, and hides the finished curves that it has yet to arrive at. */

import { useLayoutEffect, useMemo } from "preact/hooks";

import { rem } from "../app/look.js";
import { aside } from "./Asides.jsx";
import { explanation } from "./lesson.js";
import { pathData, rowsOf } from "./paths.js";
import { Scenery } from "./scenery.js";

/** @import { Model } from "../view/model.js" */
/** @import { Triple } from "../compute/replies.js" */
/** @import { Step } from "./replies.js" */

/** No kind of patch has this name, so singling it out greys them all. */
const NO_KIND = "none";

/**
 * The model shows and hides these parts for reasons of its own, so they are hidden only while a frame is drawn.
 * @param {Model} model
 * @param {Step["hides"]} hides
 */
function hide({ stage, curves, seams, sights, sheet, layers, singledOut }, hides) {
  const parts = { curves: [curves, seams, sights], plane: [sheet], layers: [layers], tints: [] };
  const hidden = hides.flatMap((name) => /** @type {import("three").Object3D[]} */ (parts[name]));
  let shown = hidden;
  stage.scene.onBeforeRender = () => {
    shown = hidden.filter((part) => part.visible);
    for (const part of shown) part.visible = false;
  };
  stage.scene.onAfterRender = () => {
    for (const part of shown) part.visible = true;
  };
  singledOut.value = hides.includes("tints") ? NO_KIND : "";
  stage.invalidate();
}

/** @param {{model: Model, step: Step, centre: Triple}} props */
function Shown({ model, step, centre }) {
  const { stage } = model;
  const scenery = useMemo(() => new Scenery(), [model]);
  useLayoutEffect(() => {
    // Beside the section's curves it is placed as they are, and lifted off the surface.
    model.curves.parent?.add(scenery);
    return () => {
      scenery.release();
      hide(model, []);
    };
  }, [model]);
  useLayoutEffect(() => {
    scenery.show(step.space);
    hide(model, step.hides);
  }, [model, step]);

  if (model.frames.value === 0) return null;
  scenery.setDashScale(stage.pixelsPerUnit(stage.controls.target) / stage.size);
  /** @type {(point: Float32Array) => number[]} */
  const toPixel = ([x, y, z]) => stage.pixelAt([x + centre[0], y + centre[1], z + centre[2]]);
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
