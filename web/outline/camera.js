/** Keeps the camera and the scene's viewpoint the same, in both directions. */

import * as THREE from "three";

import { answer, resultsOf } from "../compute/answers.js";
import { sameJson } from "../document/json.js";
import { viewDependent, viewpointIn } from "../document/queries.js";
import { dragging } from "../document/store.js";
import { cameraPose, frozen, presentViewpoint, roundPose, setViewpoint, viewpoint, viewResultOf } from "./viewpoint.js";

/** @import { Reply } from "../compute/replies.js" */
/** @import { SceneDocument } from "../document/store.js" */
/** @import { Viewport } from "../view/viewport.js" */

/** In world units. The scene holds the viewpoint rounded, so a difference this small must not move the camera. */
const ROUNDING = 2e-3;
/** Looking straight down the z axis leaves the camera's roll undefined, so it is tilted by this angle. */
const TILT = 1e-5;

/**
 * The unit direction from the model to the viewer of a reply.
 * @param {Reply} reply
 * @param {Viewport} viewport
 */
export function towardsViewer(reply, viewport) {
  const view = viewResultOf(reply);
  if (!view) return null;
  const from = view.eye ? viewport.toWorld(view.eye) : new THREE.Vector3(...(view.direction ?? [])).negate();
  const up = new THREE.Vector3(...(resultsOf(reply, "drawing").at(0)?.up ?? [0, 1, 0]));
  return from.normalize().addScaledVector(up, -TILT * Math.sign(from.z) || TILT).normalize();
}

export class CameraSync {
  #orbiting = false;

  /** @param {Viewport} viewport */
  constructor(viewport) {
    this.viewport = viewport;
    viewport.controls.addEventListener("start", () => this.#hold(true));
    viewport.controls.addEventListener("end", () => this.#hold(false));
    viewport.controls.addEventListener("change", () => (this.#orbiting ? this.lead() : this.publish()));
  }

  get live() {
    return viewDependent.peek() && !frozen.peek();
  }

  /** @param {boolean} orbiting */
  #hold(orbiting) {
    this.#orbiting = orbiting;
    if (this.live) dragging.value = orbiting;
  }

  publish() {
    const { viewport } = this;
    const [eye, target] = [viewport.camera.position, viewport.controls.target];
    const direction = target.clone().sub(eye).normalize().toArray();
    const pose = { direction, eye: viewport.toModel(eye), target: viewport.toModel(target) };
    cameraPose.value = roundPose(pose, viewport.size);
  }

  /**
   * Write the camera's viewpoint into the scene. Zooming a parallel view changes nothing, and writes nothing.
   * @param {() => void} [move] Moves the camera first.
   */
  lead(move) {
    const before = presentViewpoint();
    move?.();
    this.publish();
    if (this.live && answer.peek() && !sameJson(before, presentViewpoint())) setViewpoint(presentViewpoint());
  }

  /**
   * Put the camera where a reply looks from, unless it has moved on since.
   * @param {Reply & {document: SceneDocument}} reply
   * @param {() => THREE.Vector3[]} outline Points to keep in view.
   */
  follow(reply, outline) {
    const { viewport } = this;
    const view = viewDependent.peek() ? viewResultOf(reply) : null;
    viewport.setParallel(view !== null && !view.eye);
    if (!this.live || !view?.eye) viewport.restoreLens();
    if (!view || !this.live || !sameJson(viewpointIn(reply.document.value), viewpoint.peek())) return;
    if (view.eye) {
      const [eye, drawing] = [viewport.toWorld(view.eye), resultsOf(reply, "drawing").at(0)];
      const target = viewport.toWorld(drawing && sameJson(drawing.eye, view.eye) ? drawing.target : reply.centre);
      if (eye.distanceTo(viewport.camera.position) > ROUNDING) viewport.standAt(eye, target, outline());
    } else {
      const from = /** @type {THREE.Vector3} */ (towardsViewer(reply, viewport));
      const now = viewport.camera.position.clone().sub(viewport.controls.target).normalize();
      if (from.distanceTo(now) > ROUNDING) viewport.turnTo(from);
    }
  }

  release() {
    cameraPose.value = null;
  }
}
