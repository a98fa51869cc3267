/** Sliding and tilting the plane by dragging. Either way, one point of its handle moves along the normal. */

import { batch } from "@preact/signals";
import * as THREE from "three";

import { answer, shownSection } from "../compute/answers.js";
import { dot, moved } from "../compute/extent.js";
import { beginDrag, dragging, playing } from "../document/store.js";
import { slidePlaneTo, tiltTo, travel } from "../plane/moves.js";
import { END_ON, LEAST_FORESHORTENING } from "./viewport.js";

/** @import { Pair, Triple } from "../compute/replies.js" */
/** @import { Model } from "./model.js" */

/** @typedef {(distance: number) => void} PlaneMove Takes the world distance dragged along the normal. */

/** A smaller component of the normal snaps to zero, so that cuts perpendicular to an axis are easy to find. */
const SNAP = 0.012;
/** The step, in world units, of the finite difference that projects the normal. */
const PROBE = 1e-3;
/** A click that moves no further leaves the plane alone: a drag would round one that was placed exactly. */
const CLICK_PIXELS = 2;

/** @param {Model} model */
function currentPlane(model) {
  return answer.peek() && (model.heldPlane.peek() ?? shownSection.peek()?.plane);
}

/**
 * @param {Model} model
 * @returns {PlaneMove | null}
 */
export function slidingMove(model) {
  const plane = currentPlane(model);
  if (!plane) return null;
  const { min, max } = travel(plane);
  const size = model.viewport.size;
  return (distance) => {
    const shift = THREE.MathUtils.clamp(
      distance * size,
      Math.min(0, min - plane.offset),
      Math.max(0, max - plane.offset),
    );
    const [origin, point] = [moved(plane.origin, plane.normal, shift), moved(plane.point, plane.normal, shift)];
    batch(() => {
      model.heldPlane.value = { ...plane, origin, point, offset: plane.offset + shift };
      slidePlaneTo(plane, plane.offset + shift);
    });
  };
}

/**
 * @param {Model} model
 * @param {THREE.Vector3} anchor A point of the handle's edge.
 * @returns {PlaneMove | null}
 */
export function tiltingMove(model, anchor) {
  const plane = currentPlane(model);
  if (!plane) return null;
  const pivot = model.planeHandle.middle;
  const arm = anchor.clone().sub(model.planeHandle.position);
  const hinge = arm
    .clone()
    .cross(new THREE.Vector3(...plane.normal))
    .normalize();
  return (distance) => {
    /** @type {(direction: Triple) => Triple} */
    const rotated = (direction) =>
      new THREE.Vector3(...direction).applyAxisAngle(hinge, distance / arm.length()).toArray();
    const normal = rotated(plane.normal);
    batch(() => {
      const [u, v, offset] = [rotated(plane.u), rotated(plane.v), dot(normal, pivot)];
      model.heldPlane.value = { ...plane, normal, u, v, offset, origin: pivot, point: pivot };
      tiltTo(/** @type {Triple} */ (normal.map((value) => (Math.abs(value) < SNAP ? 0 : value))), pivot);
    });
  };
}

/**
 * How the plane's normal looks on screen at a point, in pixels for each world unit.
 * @param {Model} model
 * @param {THREE.Vector3} point
 * @returns {Pair} Upwards if the normal points at the viewer.
 */
export function normalOnScreen(model, point) {
  const { viewport } = model;
  const normal = (model.heldPlane.peek() ?? shownSection.peek()?.plane)?.normal ?? [0, 0, 1];
  const [from, to] = [point, point.clone().addScaledVector(new THREE.Vector3(...normal), PROBE)].map((at) =>
    viewport.toPixel(at),
  );
  const seen = new THREE.Vector2(to[0] - from[0], to[1] - from[1]).divideScalar(PROBE);
  const full = viewport.pixelsPerUnit(point);
  if (seen.length() < END_ON * full) seen.set(0, -1);
  return seen.clampLength(LEAST_FORESHORTENING * full, Infinity).toArray();
}

/**
 * Follow a pointer until it is released.
 * @param {Model} model
 * @param {PointerEvent} down
 * @param {THREE.Vector3} anchor
 * @param {PlaneMove | null} move
 */
export function drag(model, down, anchor, move) {
  if (!move || down.button !== 0 || (dragging.peek() && !playing.peek())) return;
  const [x, y] = normalOnScreen(model, anchor);
  const target = /** @type {HTMLElement} */ (down.target);
  let begun = false;

  /** @param {PointerEvent} event */
  function follow({ clientX, clientY, pointerId }) {
    const [dx, dy] = [clientX - down.clientX, clientY - down.clientY];
    begun ||= Math.hypot(dx, dy) > CLICK_PIXELS;
    if (begun && pointerId === down.pointerId) move?.((dx * x + dy * y) / (x * x + y * y));
  }

  target.setPointerCapture(down.pointerId);
  addEventListener("pointermove", follow, { signal: beginDrag() });
}
