/** The 3D view, and what the pointer does in it. */

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { picture, shownSection } from "../compute/answers.js";
import { IconButton } from "../controls/Icon.jsx";
import { useSize } from "../controls/size.js";
import { embedded } from "../document/address.js";
import { sameJson } from "../document/json.js";
import { mode } from "../document/queries.js";
import { LineDrawing } from "../drawing/LineDrawing.jsx";
import { shownDrawing } from "../drawing/options.js";
import { SectionDrawing } from "../section/SectionDrawing.jsx";
import { editedKind, KINDS } from "../surfaces/kinds.js";
import { canvasesReplaced, viewLost, watchContext } from "./context.js";
import { Model } from "./model.js";
import { PatchName } from "./names.jsx";
import { Overlay } from "./Overlay.jsx";
import { drag, slidingMove } from "./planeDrag.js";

/** @import { ComponentChildren, FunctionComponent } from "preact" */
/** @import { Pair } from "../compute/replies.js" */

/**
 * What is at a pixel: a patch, and the point of the plane if no surface hides it.
 * @param {Model} model
 * @param {Pair} pixel
 */
function probe({ viewport, surfaces, planeHandle }, pixel) {
  const patch = surfaces.pick(viewport, ...pixel);
  return { patch, anchor: planeHandle.visible && !patch?.inFront ? viewport.hit(planeHandle.glass, pixel) : null };
}

function WithoutWebGL() {
  const section = shownSection.value;
  const surface = section && picture.value?.surfaces[section.surface];
  if (embedded.value && section && surface) return <SectionDrawing section={section} surface={surface} />;
  if (embedded.value && shownDrawing.value) return <LineDrawing drawing={shownDrawing.value} />;
  return <p class="no-webgl">The 3D view needs WebGL, which this browser doesn't offer. Everything else works.</p>;
}

/** @typedef {{overlays: FunctionComponent<{model: Model}>[], children: ComponentChildren}} Props */

/** @param {Props} props */
export function View(props) {
  return <OneCanvas key={canvasesReplaced.value} {...props} />;
}

/** @param {Props} props */
function OneCanvas({ overlays, children }) {
  const { ref, width, height } = useSize();
  const canvas = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const [model, setModel] = useState(/** @type {Model | null | undefined} */ (undefined));
  const pointer = useSignal(/** @type {Pair} */ ([0, 0]));

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("webgl2", { antialias: true, stencil: true });
    if (!canvas.current || !context || context.isContextLost()) return setModel(null);
    const made = new Model(canvas.current, context);
    const stopWatching = watchContext(canvas.current);
    setModel(made);
    return () => {
      stopWatching();
      made.release();
    };
  }, []);
  useLayoutEffect(() => model?.resize(width, height), [model, width, height]);

  /**
   * @param {PointerEvent | null} event Null when the pointer is on nothing.
   * @returns The point of the plane that can be grabbed there.
   */
  function hover(event) {
    if (!model) return null;
    if (event) pointer.value = [event.offsetX, event.offsetY];
    const { patch = null, anchor = null } = event && mode.value === "section" ? probe(model, pointer.value) : {};
    if (!sameJson(model.hovered.value, patch)) model.hovered.value = patch;
    model.overPlane.value = anchor !== null;
    canvas.current?.classList.toggle("over-plane", anchor !== null);
    return anchor;
  }

  /** @param {PointerEvent} event */
  function grabPlane(event) {
    if (!model || event.target !== canvas.current || event.button !== 0 || !event.isPrimary) return;
    const anchor = hover(event);
    // A finger has no hover to show what it will grab, so it always turns the view, and moves the plane by its handles.
    if (!anchor || event.pointerType === "touch") return;
    event.stopPropagation(); // Or the camera would orbit too.
    drag(model, event, anchor, slidingMove(model));
  }

  return (
    <div ref={ref} class="view" onPointerDownCapture={grabPlane}>
      <canvas
        ref={canvas}
        class={viewLost.value ? "lost" : undefined}
        role="img"
        aria-label="3D view"
        hidden={model === null}
        onPointerMove={(event) => hover(event.buttons ? null : event)}
        onPointerLeave={(event) => event.pointerType !== "touch" && hover(null)}
        onDblClick={({ offsetX: x, offsetY: y }) => model && editedKind.value?.onDoubleClick?.(model.viewport, [x, y])}
        onWheel={() => hover(null)}
      />
      {model === null && <WithoutWebGL />}
      {model && !viewLost.value && (
        <>
          <Overlay model={model} />
          {KINDS.flatMap((kind) => kind.overlays ?? []).map((Part, i) => <Part key={i} model={model} />)}
          {picture.value && overlays.map((Part, i) => <Part key={i} model={model} />)}
          <PatchName model={model} pointer={pointer} />
          <IconButton icon="reset" label="Reset view" onClick={() => model.resetView()} />
        </>
      )}
      {children}
    </div>
  );
}
