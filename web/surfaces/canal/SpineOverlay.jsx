/** The edited spine, laid over the 3D view with its points. */

import { answer, editedSurface } from "../../compute/answers.js";
import { placed, poseOf } from "../../compute/pose.js";
import { arrowOf } from "../../controls/keys.js";
import { formatNumber } from "../../controls/numbers.js";
import { distance } from "../../controls/pointer.js";
import { Dot, DragHandle } from "../../curve/DragHandle.jsx";
import { controlPolygons, editByKey, handlesOf, tableAt } from "../../curve/handles.js";
import { select, selected } from "../../curve/selection.js";
import { insertPoint } from "../../curve/table.js";
import { edit } from "../../document/store.js";
import { RADIUS, ScreenFrame } from "../../view/screenFrame.js";
import { LEAST_FORESHORTENING, OFF_SCREEN } from "../../view/viewport.js";
import { nearestOnScreen, samples } from "./arcLength.js";
import { shownSpine } from "./spine.js";

/** @import { Pair } from "../../compute/replies.js" */
/** @import { Handle } from "../../curve/handles.js" */
/** @import { EditedCurve } from "../../curve/coordinates.js" */
/** @import { Viewport } from "../../view/viewport.js" */

const ARROW_PIXELS = 50;
/** The radius's knob keeps this far from the point, however thin the tube. */
const KNOB_PIXELS = 26;
/** An axis that is foreshortened to less than this points at the viewer, and has no direction on screen. */
const SHORTEST_AXIS = 0.15;
const DOUBLE_CLICK_PIXELS = 16;

/** @param {number[]} point Of the edited spine. */
const inModel = (point) => placed(poseOf(editedSurface.peek()), point);

export const handlePoints = () => (shownSpine.value ? handlesOf(shownSpine.value) : []).map(({ at }) => inModel(at));

/**
 * Add a point to the shown table, if a pixel is on its spine.
 * @param {Viewport} viewport
 * @param {Pair} pixel
 */
export function addPointAt(viewport, pixel) {
  const spine = shownSpine.peek();
  const table = spine && tableAt(spine.path);
  const found = table && nearestOnScreen(pixel, (point) => viewport.pixelAt(inModel(point)), handlesOf(spine));
  if (!found || found.pixelsAway > DOUBLE_CLICK_PIXELS) return;
  edit(spine.path, insertPoint(table, found.index, found.point));
  select(found.index);
}

/**
 * The unit direction on screen that keeps farthest from some others.
 * @param {Pair[]} others Of unit length.
 */
function clearestOf(others) {
  const choices = [-1, 1, -3, 3, 0, 4, 2, -2].map((eighths) => (eighths * Math.PI) / 4);
  const angle = choices.find((a) => others.every(([x, y]) => x * Math.cos(a) + y * Math.sin(a) < 0.75)) ?? 0;
  return /** @type {Pair} */ ([Math.cos(angle), Math.sin(angle)]);
}

/**
 * The selected point's sphere with a knob for its radius, and an arrow for each axis.
 * @param {{spine: EditedCurve, handle: Handle, frame: ScreenFrame}} props
 */
function Gizmo({ spine: { path, coordinates }, handle, frame }) {
  const [x, y] = frame.pixel;
  const radius = Math.max(0, handle.at[RADIUS]) * frame.scale;
  /** @type {Pair[]} */
  const ways = frame.axes.map(([dx, dy]) => {
    const length = Math.hypot(dx, dy);
    return length < SHORTEST_AXIS ? [-Math.SQRT1_2, Math.SQRT1_2] : [dx / length, dy / length];
  });
  const arrows = [...ways, clearestOf(ways)].map((way, i) => {
    const name = coordinates[i];
    const [length, rate] =
      i === RADIUS
        ? [Math.max(KNOB_PIXELS, radius), 1]
        : [ARROW_PIXELS, Math.max(LEAST_FORESHORTENING, Math.hypot(...frame.axes[i]))];
    /** @type {Pair} */
    const tip = [x + length * way[0], y + length * way[1]];

    /** @param {KeyboardEvent} event */
    function nudge(event) {
      const arrow = arrowOf(event);
      if (!arrow) return;
      event.preventDefault();
      edit(path, handle.moved(frame.stepped(i, (arrow[0] + arrow[1]) * (event.shiftKey ? 10 : 1))));
    }

    return (
      <g key={name} class={i === RADIUS ? "radius" : "axis"}>
        <path class="halo" d={`M${x} ${y}L${tip}`} />
        <path class="stem" d={`M${x} ${y}L${tip}`} />
        <DragHandle
          pixel={tip}
          label={i === RADIUS ? "Change the radius" : `Move along ${name}`}
          description={`${handle.label}: ${name} ${formatNumber(handle.at[i])}`}
          hitRadius={13}
          onDrag={(by) => edit(path, handle.moved(frame.pulled(i, [rate * way[0], rate * way[1]], by)))}
          onKeyDown={nudge}
        >
          {i === RADIUS ? (
            <path class="dot" d="M-6.5 0L0-6.5 6.5 0 0 6.5z" />
          ) : (
            <path class="dot" d="M-5-5L7 0-5 5z" transform={`matrix(${way} ${-way[1]} ${way[0]} 0 0)`} />
          )}
        </DragHandle>
        <text x={tip[0] + 17 * way[0]} y={tip[1] + 17 * way[1]} aria-hidden="true">
          {name}
        </text>
      </g>
    );
  });
  return (
    <g class="gizmo">
      <circle class="halo" cx={x} cy={y} r={radius} />
      <circle class="stem" cx={x} cy={y} r={radius} />
      {arrows}
    </g>
  );
}

/** @param {{spine: EditedCurve, handle: Handle, frame: ScreenFrame, hitRadius: number}} props */
function Point({ spine: { path, coordinates }, handle, frame, hitRadius }) {
  const place = coordinates.map((name, i) => `${name} ${formatNumber(handle.at[i])}`);

  /** @param {KeyboardEvent} event */
  function nudge(event) {
    const to = frame.keyed(event);
    if (!to) return;
    event.preventDefault();
    edit(path, handle.moved(to));
  }

  return (
    <DragHandle
      pixel={frame.pixel}
      label={handle.label}
      description={`${handle.role} at ${place.join(", ")}`}
      hitRadius={hitRadius}
      selected={handle.index === selected.value}
      onSelect={() => select(handle.index)}
      onDrag={(by) => edit(path, handle.moved(frame.dragged(by)))}
      onKeyDown={nudge}
    >
      <Dot role={handle.role} radius={Math.min(5.2, 2 + hitRadius / 4)} />
    </DragHandle>
  );
}

/** @param {{model: import("../../view/model.js").Model}} props */
export function SpineOverlay({ model: { viewport, frames } }) {
  const spine = shownSpine.value;
  if (!spine || !answer.value || frames.value === 0) return null;
  const handles = handlesOf(spine);
  const screenFrames = handles.map(({ at }) => new ScreenFrame(viewport, at, poseOf(editedSurface.peek())));

  /** @param {number[][]} points */
  function lineThrough(points) {
    const pixels = points.map((point) => viewport.pixelAt(inModel(point)));
    // A point behind the camera has no pixel.
    const seen = pixels.map(([x]) => x > OFF_SCREEN);
    return pixels.map(([x, y], i) => `${seen[i] && seen[i - 1] ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
  }

  /** @param {number} i */
  function hitRadiusOf(i) {
    const neighbours = [screenFrames[i - 1], screenFrames[i + 1]].filter(Boolean);
    return Math.max(4, Math.min(13, ...neighbours.map(({ pixel }) => 0.6 * distance(pixel, screenFrames[i].pixel))));
  }

  /** @type {(event: KeyboardEvent) => void} */
  const onKeyDown = (event) => (event.key === "Escape" ? select(-1) : editByKey(spine.path, event));
  const line = lineThrough(samples.value);
  const chosen = handles.findIndex(({ index }) => index === selected.value);
  return (
    <svg class="spine-overlay" role="group" aria-label="Spine" onKeyDown={onKeyDown}>
      <path class="halo" d={line} />
      <path class="centre-line" d={line} />
      <path class="control-polygon" d={controlPolygons(spine).map(lineThrough).join("")} />
      {handles.map((handle, i) => (
        <g key={handle.index}>
          {i === chosen && <Gizmo spine={spine} handle={handle} frame={screenFrames[i]} />}
          <Point spine={spine} handle={handle} frame={screenFrames[i]} hitRadius={hitRadiusOf(i)} />
        </g>
      ))}
    </svg>
  );
}
