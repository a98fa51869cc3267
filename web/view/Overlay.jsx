/** What is laid over the canvas: the plane's handles, the singular points, and the axes' directions. */

import { useRef } from "preact/hooks";
import * as THREE from "three";

import { answer, picture } from "../compute/answers.js";
import { Icon } from "../controls/Icon.jsx";
import { arrowOf } from "../controls/keys.js";
import { mode } from "../document/queries.js";
import { dragging } from "../document/store.js";
import { sectionsOf } from "./model.js";
import { drag, normalOnScreen, slidingMove, tiltingMove } from "./planeDrag.js";
import { SingularPoints } from "./SingularPoints.jsx";
import { END_ON } from "./viewport.js";

/** @import { PlaneMove } from "./planeDrag.js" */
/** @import { Model } from "./model.js" */

/** How far an arrow key moves a handle, in world units. */
const KEY_STEP = 0.01;

/** @type {[string, number, number][]} */
const EDGES = [
  ["top", 0, 1],
  ["right", 1, 0],
  ["bottom", 0, -1],
  ["left", -1, 0],
];

/** @typedef {{anchor: THREE.Vector3, label: string, kind: "slide" | "tilt", move: () => PlaneMove | null}} Knob */

/** @param {Knob & {model: Model}} props */
function Handle({ model, anchor, label, kind, move }) {
  const [x, y] = model.viewport.toPixel(anchor);
  const [dx, dy] = normalOnScreen(model, anchor);

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    const arrow = arrowOf(event);
    if (!arrow) return;
    event.preventDefault();
    move()?.(KEY_STEP * (arrow[0] + arrow[1]));
  }

  return (
    <button
      type="button"
      class={`view-handle ${kind}`}
      aria-label={label}
      title={label}
      style={{ transform: `translate(${x}px, ${y}px) rotate(${Math.atan2(dy, dx)}rad)` }}
      onPointerDown={(event) => drag(model, event, anchor, move())}
      onKeyDown={onKeyDown}
    >
      <Icon name={kind} />
    </button>
  );
}

/** @param {{model: Model, corners: THREE.Vector3[]}} props */
function Handles({ model, corners }) {
  // The handle takes the corner that is farthest from the surface on screen, and keeps it during a drag.
  const chosen = useRef(0);
  if (!dragging.value) {
    const [middleX, middleY] = model.viewport.toPixel(model.planeHandle.position);
    const pixels = corners.map((corner) => model.viewport.toPixel(corner));
    const merits = pixels.map(([x, y]) => Math.abs(x - middleX) + 0.3 * (x - middleX) + 0.3 * (middleY - y));
    chosen.current = merits.indexOf(Math.max(...merits));
  }
  const corner = corners.at(chosen.current) ?? corners[0];
  return (
    <>
      <Handle model={model} anchor={corner} kind="slide" label="Move the plane" move={() => slidingMove(model)} />
      {EDGES.map(([name, x, y]) => {
        const anchor = model.planeHandle.pointAt(x, y);
        const label = `Tilt the plane by its ${name} edge`;
        return (
          <Handle
            key={name}
            model={model}
            anchor={anchor}
            kind="tilt"
            label={label}
            move={() => tiltingMove(model, anchor)}
          />
        );
      })}
    </>
  );
}

/** @param {{toView: THREE.Quaternion}} props */
function Compass({ toView }) {
  return (
    <svg class="compass" viewBox="-36 -36 72 72" aria-hidden="true">
      {["x", "y", "z"].map((name, i) => {
        const { x, y } = new THREE.Vector3().setComponent(i, 1).applyQuaternion(toView);
        const label = 20 + 8 / Math.max(0.3, Math.hypot(x, y));
        // Seen end on, its name would sit on the others' lines.
        const [across, down] = Math.hypot(x, y) < END_ON ? [-9, 9] : [label * x, -label * y];
        return (
          <g key={name}>
            <path d={`M0 0L${20 * x} ${-20 * y}`} />
            <text x={across} y={down}>
              {name}
            </text>
          </g>
        );
      })}
    </svg>
  );
}

/** @param {{model: Model}} props */
export function Overlay({ model }) {
  const reply = picture.peek();
  if (model.frames.value === 0 || !reply) return null;
  // A slice's singular points are transitions, which have marks of their own.
  const [cutting, { planeHandle }] = [mode.peek() === "section", model];
  return (
    <>
      <svg class="marks" aria-hidden="true">
        <SingularPoints model={model} sets={cutting ? sectionsOf(reply) : []} />
      </svg>
      <Compass toView={model.viewport.camera.quaternion.clone().invert()} />
      {cutting && planeHandle.visible && answer.value && <Handles model={model} corners={planeHandle.corners()} />}
    </>
  );
}
