/** Between a surface's own coordinates, in which its profile or spine is written, and the model's. */

import { dot, moved } from "./extent.js";

/** @import { Triple } from "./replies.js" */

/** @typedef {{origin: Triple, frame: [Triple, Triple, Triple]}} Pose Where some coordinates' origin and axes are. */

/** @type {Pose} */
export const IDENTITY_POSE = {
  origin: [0, 0, 0],
  frame: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};

/** @type {(surface: import("./replies.js").Surface | null) => Pose} */
export const poseOf = (surface) => (surface ? { origin: surface.ownOrigin, frame: surface.frame } : IDENTITY_POSE);

/**
 * A point in the model's coordinates.
 * @param {Pose} pose
 * @param {readonly number[]} own Anything after x, y and z is ignored.
 */
export function placed({ origin, frame }, own) {
  return frame.reduce((point, axis, i) => moved(point, axis, own[i]), origin);
}

/**
 * A direction of the model in own coordinates.
 * @param {Pose} pose
 * @param {readonly number[]} direction
 */
export function ownDirection({ frame }, direction) {
  return frame.map((axis) => dot(axis, direction));
}
