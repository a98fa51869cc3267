/** The viewpoint of the contours and the drawing, and writing a new one into the scene. */

import { computed, effect, signal, untracked } from "@preact/signals";

import { answer, busy, resultsOf } from "../compute/answers.js";
import { moved } from "../compute/extent.js";
import { DIRECTION_PRECISION, roundAll } from "../controls/numbers.js";
import { getIn, sameJson, setIn } from "../document/json.js";
import * as asked from "../document/queries.js";
import { dragging, edit, scene, sceneDocument, surfaceNames } from "../document/store.js";

/** @import { Reply, Triple } from "../compute/replies.js" */
/** @import { Viewpoint } from "../document/queries.js" */

/** @typedef {{direction: number[], eye: number[], target: number[]}} CameraPose In model coordinates. */

/** How many sizes away an eye is put when only a direction is known. */
const EYE_DISTANCE = 2.5;

/** Where the 3D view's camera is; null without WebGL. */
export const cameraPose = signal(/** @type {CameraPose | null} */ (null));

export const viewpoint = computed(() => asked.viewpointIn(scene.value));
export const perspective = computed(() => viewpoint.value !== null && "eye" in viewpoint.value);
export const frozen = computed(() => getIn(asked.firstOf(scene.value, "contour"), ["frozen"]) === true);

/** Whether the drawing has the contours' viewpoint, and so moves with it. */
export const drawingFollows = computed(
  () => viewpoint.value !== null && sameJson(viewpoint.value, asked.viewpointOf(asked.drawingIn(scene.value))),
);

/**
 * The result whose direction or eye the camera stands for.
 * @param {Reply | null} reply
 */
export function viewResultOf(reply) {
  return resultsOf(reply, "contour").at(0) ?? resultsOf(reply, "drawing").at(0) ?? null;
}

/**
 * @param {CameraPose} pose
 * @param {number} size The scene's.
 * @returns {CameraPose} In round numbers.
 */
export function roundPose({ direction, eye, target }, size) {
  const [from, to] = [eye, target].map((point) => roundAll(point, size / 1000));
  return { direction: roundAll(direction, DIRECTION_PRECISION), eye: from, target: to };
}

/** @returns {CameraPose} That of Python's last answer. */
function answeredPose() {
  const { centre, size } = answer.value ?? { centre: /** @type {Triple} */ ([0, 0, 0]), size: 1 };
  const view = viewResultOf(answer.value);
  const along = view?.eye ? moved(centre, view.eye, -1) : (view?.direction ?? asked.USUAL_DIRECTION);
  const length = Math.hypot(...along);
  const direction = /** @type {Triple} */ (length ? along.map((value) => value / length) : asked.USUAL_DIRECTION);
  const eye = view?.eye ?? moved(centre, direction, -EYE_DISTANCE * size);
  return roundPose({ direction, eye, target: centre }, size);
}

/**
 * The viewpoint as it is seen now, in either kind of projection.
 * @param {boolean} withEye
 * @returns {Viewpoint}
 */
export function presentViewpoint(withEye = perspective.value) {
  const { direction, eye, target } = (!frozen.value && cameraPose.value) || answeredPose();
  return withEye ? { eye, target } : { direction };
}

/**
 * The scene's queries, with a drawing and contours added if it has none.
 * @param {Viewpoint} from For the contours, unless the scene has a viewpoint.
 */
export function withOutline(from) {
  const { target: _target, ...where } = asked.firstOf(scene.value, "drawing") ? (viewpoint.value ?? from) : from;
  const contours = asked.firstOf(scene.value, "contour")
    ? []
    : surfaceNames.value.map((surface) => ({ type: "contour", surface, ...where }));
  const list = [...asked.queries.value, ...contours];
  if (asked.firstOf(scene.value, "drawing")) return list;
  return [...list, asked.drawingIn(setIn(scene.value, ["queries"], list))];
}

/**
 * Move every contour and drawing that has the scene's viewpoint to another. They then share their work in Python.
 * @param {Viewpoint} next
 */
export function setViewpoint(next) {
  const list = withOutline(next);
  const old = asked.viewpointIn({ queries: list });
  const move = (/** @type {unknown} */ query) => {
    if (asked.modeOf(query) !== "outline" || !sameJson(asked.viewpointOf(query), old)) return query;
    if (asked.typeOf(query) === "contour") return setIn(setIn(query, ["eye"], next.eye), ["direction"], next.direction);
    const target = next.eye === undefined ? undefined : getIn(query, ["projection", "target"]);
    return setIn(query, ["projection"], asked.projectionFrom(target ? { target, ...next } : next));
  };
  edit(["queries"], list.map(move));
}

/**
 * Keep the contours where they are, or let them follow the camera again.
 * @param {boolean} on
 */
export function freeze(on) {
  const mark = (/** @type {unknown} */ query) =>
    asked.typeOf(query) === "contour" ? setIn(query, ["frozen"], on || undefined) : query;
  edit(["queries"], withOutline(presentViewpoint()).map(mark));
  if (!on && cameraPose.value) setViewpoint(presentViewpoint());
}

/** Once Python has answered this scene, the viewpoint takes the direction of its drawing. */
const awaited = signal(/** @type {unknown} */ (null));

export function lookAsTheDrawingDoes() {
  awaited.value = sceneDocument.value;
}

effect(() => {
  if (!awaited.value || busy.value || dragging.value) return;
  untracked(() => {
    const direction = answer.value?.document === awaited.value && resultsOf(answer.value, "drawing").at(0)?.direction;
    awaited.value = null;
    if (direction && !frozen.value) setViewpoint({ direction: roundAll(direction, DIRECTION_PRECISION) });
  });
});
