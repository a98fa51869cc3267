/** Writing a moved plane into the scene. */

import { batch, signal } from "@preact/signals";

import { answer } from "../compute/answers.js";
import { moved } from "../compute/extent.js";
import { DIRECTION_PRECISION, roundAll } from "../controls/numbers.js";
import { queries } from "../document/queries.js";
import { activeSection, activeSurface, edit } from "../document/store.js";

/** @import { Plane, Triple } from "../compute/replies.js" */

/** Whether the half of the surface on the viewer's side of the plane is taken away. */
export const cutAway = signal(false);

export function addPlane() {
  const { centre, size } = answer.value ?? { centre: [0, 0, 0], size: 1 };
  const plane = { normal: [1, 0, 0.3], point: roundAll(centre, size / 100) };
  edit(["queries", queries.value.length], { type: "section", surface: activeSurface.value, plane });
}

export function ensurePlane() {
  if (activeSection.value === undefined) addPlane();
}

/** @param {string} key */
export function planePath(key) {
  return ["queries", activeSection.value ?? 0, "plane", key];
}

/**
 * The offsets that a plane can be moved through: a little more than those that meet the surface.
 * @param {Plane} plane
 */
export function travel({ range: [least, greatest] }) {
  const spare = 0.03 * (greatest - least || (answer.value?.size ?? 1));
  return { min: least - spare, max: greatest + spare };
}

/**
 * @param {Triple} point
 * @param {number} span The point is rounded to a thousandth of this length.
 */
function placeAt(point, span) {
  edit(planePath("point"), roundAll(point, span / 1000));
}

/**
 * Move a plane along its normal, which stays as it is written.
 * @param {Plane} plane
 * @param {number} offset
 */
export function slidePlaneTo(plane, offset) {
  const { min, max } = travel(plane);
  placeAt(moved(plane.point, plane.normal, offset - plane.offset), max - min);
}

/**
 * @param {Triple} normal Of unit length.
 * @param {Triple} pivot A point that the plane keeps.
 */
export function tiltTo(normal, pivot) {
  batch(() => {
    edit(planePath("normal"), roundAll(normal, DIRECTION_PRECISION));
    placeAt(pivot, answer.value?.size ?? 1);
  });
}
