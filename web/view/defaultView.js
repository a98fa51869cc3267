/** The sides from which a scene is first seen. Each is a unit direction from the model to the camera. */

import * as THREE from "three";

import { mode } from "../document/queries.js";
import { viewOffset } from "./rings.js";

/** @import { Reply, Section } from "../compute/replies.js" */

/** A unit normal with a smaller horizontal part is vertical, and has no azimuth. */
const VERTICAL = 0.01;

/** @type {(azimuth: number, elevation: number) => THREE.Vector3} */
const directionAt = (azimuth, elevation) =>
  new THREE.Vector3(Math.cos(azimuth), Math.sin(azimuth), Math.tan(elevation)).normalize();

/**
 * A direction from which a contour that was frozen from another shows as a curve in space.
 * @param {THREE.Vector3} from
 */
export function asideFrom(from) {
  const azimuth = Math.atan2(from.y, from.x) + 0.95;
  const elevation = THREE.MathUtils.clamp(Math.asin(from.z) + 0.1, 0.3, 0.6);
  return directionAt(azimuth, elevation);
}

/**
 * A direction from which the plane is seen neither edge on nor face on, and from a little above.
 * @param {Section | null} section
 * @param {Reply} reply
 */
export function goodViewpoint(section, reply) {
  const [x, y, z] = section?.plane.normal ?? [1, 0, 0];
  const sign = z < -0.5 ? -1 : 1;
  const shape = section ? reply.surfaces[section.surface].shape : undefined;
  const facing = Math.hypot(x, y) > VERTICAL ? Math.atan2(sign * y, sign * x) : 0;
  const azimuth = facing - viewOffset(shape) - 0.35 * Math.abs(z);
  // A mesh is often a height field, which shows its slices best from higher up.
  const mesh = shape && "positions" in shape;
  // From low down, the intersection of two tubes would seem to cross itself.
  const elevation = mode.peek() === "intersect" ? 0.52 : 0.28 + (mesh ? 0.32 : 0.14) * Math.abs(z);
  return directionAt(azimuth, elevation);
}
