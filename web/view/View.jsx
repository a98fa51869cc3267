/** The 3D view, and what the pointer does in it. */

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import { picture, shownSection } from "../compute/answers.js";
import { IconButton } from "../controls/Icon.jsx";
import { Legend, tally } from "../controls/Legend.jsx";
import { Tooltip, useSize } from "../controls/paper.jsx";
import { embedded } from "../document/address.js";
import { SectionDrawing } from "../section/SectionDrawing.jsx";
import { drag, releaseWhenAnswered, slidingPull } from "./grips.js";
import { Model } from "./model.js";
import { Overlay } from "./Overlay.jsx";
import { patchColour } from "./tints.js";

/** @import { Signal } from "@preact/signals" */
/** @import { Pair } from "../compute/replies.js" */

/**
 * What is at a pixel: a patch, and the point of the sheet if no surface hides it.
 * @param {Model} model
 * @param {Pair} pixel
 */
function probe({ stage, surfaces, sheet }, pixel) {
  const patch = surfaces.pick(stage, ...pixel);
  return { patch, grip: sheet.visible && !patch?.inFront ? stage.hit(sheet.glass, pixel) : null };
}

/** @param {{model: Model, pointer: Signal<Pair>}} props */
function PatchName({ model, pointer }) {
  const hit = model.hovered.value;
  if (!hit) return null;
  const [x, y] = pointer.value;
  return (
    <Tooltip x={x} y={y} width={model.stage.width} name={hit.kind} detail={`patch ${hit.patch + 1} of ${hit.count}`} />
  );
}

/** @param {{model: Model}} props */
function PatchLegend({ model }) {
  const surfaces = Object.values(picture.value?.surfaces ?? {});
  const entries = useMemo(
    () =>
      tally(
        surfaces.map(({ shape }) => ({ kinds: shape.kinds, names: shape.kindNames })),
        patchColour,
      ),
    [surfaces.map(({ key }) => key).join()],
  );
  return <Legend label="Kinds of patch" entries={entries} onSingleOut={(kind) => (model.singledOut.value = kind)} />;
}

function WithoutWebGL() {
  const section = shownSection.value;
  const surface = section && picture.value?.surfaces[section.surface];
  if (embedded.value && section && surface) return <SectionDrawing section={section} surface={surface} />;
  return <p class="no-webgl">The 3D view needs WebGL, which this browser doesn't offer. Everything else works.</p>;
}

/** @param {{children: import("preact").ComponentChildren}} props */
export function View({ children }) {
  const { ref, width, height } = useSize();
  const canvas = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const [model, setModel] = useState(/** @type {Model | null | undefined} */ (undefined));
  const pointer = useSignal(/** @type {Pair} */ ([0, 0]));

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("webgl2", { antialias: true, stencil: true });
    if (!canvas.current || !context) return setModel(null);
    const made = new Model(canvas.current, context);
    const stopReleasing = releaseWhenAnswered(made);
    setModel(made);
    return () => {
      stopReleasing();
      made.release();
    };
  }, []);
  useLayoutEffect(() => model?.resize(width, height), [model, width, height]);

  /**
   * @param {PointerEvent | null} event Null when the pointer is on nothing.
   * @returns The point of the sheet that can be grabbed there.
   */
  function hover(event) {
    if (!model) return null;
    if (event) pointer.value = [event.offsetX, event.offsetY];
    const { patch = null, grip = null } = event ? probe(model, pointer.value) : {};
    const old = model.hovered.value;
    if (old?.patch !== patch?.patch || old?.surface !== patch?.surface) model.hovered.value = patch;
    model.overSheet.value = grip !== null;
    canvas.current?.classList.toggle("over-sheet", grip !== null);
    return grip;
  }

  /** @param {PointerEvent} event */
  function grabSheet(event) {
    if (!model || event.target !== canvas.current || event.button !== 0 || !event.isPrimary) return;
    const grip = hover(event);
    // A finger has no hover to show what it will grab, so it always turns the view, and moves the plane by its handles.
    if (!grip || event.pointerType === "touch") return;
    event.stopPropagation(); // Or the camera would orbit too.
    drag(model, event, grip, slidingPull(model));
  }

  return (
    <div ref={ref} class="view" onPointerDownCapture={grabSheet}>
      <canvas
        ref={canvas}
        role="img"
        aria-label="3D view"
        hidden={model === null}
        onPointerMove={(event) => hover(event.buttons ? null : event)}
        onPointerLeave={(event) => event.pointerType !== "touch" && hover(null)}
        onWheel={() => hover(null)}
      />
      {model === null && <WithoutWebGL />}
      {model && (
        <>
          <Overlay model={model} />
          <PatchLegend model={model} />
          <PatchName model={model} pointer={pointer} />
          <IconButton icon="reset" label="Reset view" onClick={() => model.resetView()} />
        </>
      )}
      {children}
    </div>
  );
}
