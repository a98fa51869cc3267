/** Writing a moved or turned surface into the scene. */

import { batch, computed, signal } from "@preact/signals";
import * as THREE from "three";

import { editedSurface } from "../compute/answers.js";
import { moved } from "../compute/extent.js";
import { placed, poseOf } from "../compute/pose.js";
import { AXIS_PRECISION, roundAll, roundTo } from "../controls/numbers.js";
import { embedded } from "../document/address.js";
import { asList } from "../document/json.js";
import { mode } from "../document/queries.js";
import { scopedSignal } from "../document/scopedSignal.js";
import { activeSurface, edit, read, sceneId, surfaceNames } from "../document/store.js";
import { editedKind, kindOf } from "../surfaces/kinds.js";

/** @import { Surface, Triple } from "../compute/replies.js" */

/** @typedef {"translate" | "rotate" | "off"} HandleMode */

/** An axis that changes by less has only rounding error, and keeps its written value. */
const SAME_AXIS = 1e-9;

const choice = scopedSignal(sceneId, /** @type {HandleMode | null} */ (null));

/** What the handles do. Until that is chosen, a surface that is alone has none: there is nothing to move it against. */
export const handleMode = computed(() => choice.value ?? (surfaceNames.value.length > 1 ? "translate" : "off"));

/** @param {HandleMode} next */
export function chooseHandleMode(next) {
  choice.value = next;
}

/** A surface where it has been dragged, ahead of Python's answer. */
export const heldSurface = signal(/** @type {{name: string, surface: Surface} | null} */ (null));

/** The surface that has the handles. */
export const movable = computed(() => {
  if (mode.value !== "intersect" || handleMode.value === "off" || embedded.value) return null;
  if (!editedKind.value?.placement) return null;
  const held = heldSurface.value;
  return held && held.name === activeSurface.value ? held.surface : editedSurface.value;
});

/**
 * The point that a surface turns about.
 * @param {Surface} surface
 */
export const pivotOf = (surface) => placed(poseOf(surface), surface.middle);

/**
 * Makes a function that moves the edited surface from its present place. An unchanged coordinate keeps its formula.
 * @param {Surface} surface
 * @param {number} precision Of the coordinates that are written.
 * @returns {(shift: THREE.Vector3, turn: THREE.Quaternion) => void}
 */
export function placing(surface, precision) {
  const name = activeSurface.peek() ?? "";
  const written = Object.fromEntries(["origin", "axis", "across"].map((key) => [key, read(["surfaces", name, key])]));
  const [before, pivot] = [poseOf(surface), new THREE.Vector3(...pivotOf(surface))];

  return (shift, turn) => {
    /** @type {(direction: Triple) => Triple} */
    const rotated = (direction) => new THREE.Vector3(...direction).applyQuaternion(turn).toArray();
    /** @type {(point: Triple) => Triple} */
    const carried = (point) =>
      new THREE.Vector3(...point).sub(pivot).applyQuaternion(turn).add(pivot).add(shift).toArray();
    const exact = carried(before.origin);
    const still = exact.map((value, i) => Math.abs(value - before.origin[i]) < precision / 100);
    const origin = /** @type {Triple} */ (exact.map((value, i) => (still[i] ? value : roundTo(value, precision))));
    const frame = /** @type {Surface["frame"]} */ (before.frame.map(rotated));
    const [across, , axis] = frame.map((direction) => roundAll(direction, AXIS_PRECISION));
    /** @type {(i: number) => boolean} */
    const unrotated = (i) => frame[i].every((value, j) => Math.abs(value - before.frame[i][j]) < SAME_AXIS);
    const coordinates = origin.map((value, i) => (still[i] ? (asList(written.origin)[i] ?? 0) : value));
    batch(() => {
      edit(["surfaces", name, "origin"], still.every(Boolean) ? written.origin : coordinates);
      edit(["surfaces", name, "axis"], unrotated(2) ? written.axis : axis);
      if (kindOf(surface.type)?.placement?.includes("across")) {
        edit(["surfaces", name, "across"], unrotated(0) && unrotated(2) ? written.across : across);
      }
      const shown = moved(carried(surface.origin), moved(origin, exact, -1), 1);
      heldSurface.value = { name, surface: { ...surface, origin: shown, ownOrigin: origin, frame } };
    });
  };
}
