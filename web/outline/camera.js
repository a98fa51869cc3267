/** Keeps the camera and the scene's viewpoint the same, in both directions. */

import * as THREE from "three";

import { answer, resultsOf } from "../compute/answers.js";
import { alike } from "../document/json.js";
import { sighted, viewpointIn } from "../document/queries.js";
import { dragging } from "../document/store.js";
import { cameraPose, frozen, presentViewpoint, setViewpoint, sightOf, tidyPose, viewpoint } from "./viewpoint.js";

/** @import { Reply } from "../compute/replies.js" */
/** @import { SceneDocument } from "../document/store.js" */
/** @import { Stage } from "../view/stage.js" */

/** In the world. The scene holds the camera's place in round numbers, which must not move the camera. */
const ROUNDING = 2e-3;

/**
 * The unit direction from the model to the viewer of a reply.
 * @param {Reply} reply
 * @param {Stage} stage
 */
export function towardsViewer(reply, stage) {
  const sight = sightOf(reply);
  if (!sight) return null;
  const from = sight.eye ? stage.toWorld(sight.eye) : new THREE.Vector3(...(sight.direction ?? [])).negate();
  // Straight down the axis, the camera takes its roll from the side that it leans to.
  const up = new THREE.Vector3(...(resultsOf(reply, "drawing").at(0)?.up ?? [0, 1, 0]));
  return from.normalize().addScaledVector(up, -1e-5 * Math.sign(from.z) || 1e-5).normalize();
}

export class CameraSync {
  #inHand = false;

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    stage.controls.addEventListener("start", () => this.#hold(true));
    stage.controls.addEventListener("end", () => this.#hold(false));
    stage.controls.addEventListener("change", () => (this.#inHand ? this.lead() : this.publish()));
  }

  get live() {
    return sighted.peek() && !frozen.peek();
  }

  /** @param {boolean} inHand */
  #hold(inHand) {
    this.#inHand = inHand;
    if (this.live) dragging.value = inHand;
  }

  publish() {
    const { stage } = this;
    const [eye, target] = [stage.camera.position, stage.controls.target];
    const direction = target.clone().sub(eye).normalize().toArray();
    cameraPose.value = tidyPose({ direction, eye: stage.toModel(eye), target: stage.toModel(target) }, stage.size);
  }

  /**
   * Write the camera's viewpoint into the scene. Zooming a parallel view changes nothing, and writes nothing.
   * @param {() => void} [move] Moves the camera first.
   */
  lead(move) {
    const before = presentViewpoint();
    move?.();
    this.publish();
    if (this.live && answer.peek() && !alike(before, presentViewpoint())) setViewpoint(presentViewpoint());
  }

  /**
   * Put the camera where a reply looks from, unless it has moved on since.
   * @param {Reply & {document: SceneDocument}} reply
   * @param {() => THREE.Vector3[]} outline Points to keep in view.
   */
  follow(reply, outline) {
    const { stage } = this;
    const sight = sighted.peek() ? sightOf(reply) : null;
    stage.setParallel(sight !== null && !sight.eye);
    if (!this.live || !sight?.eye) stage.restoreLens();
    if (!sight || !this.live || !alike(viewpointIn(reply.document.value), viewpoint.peek())) return;
    if (sight.eye) {
      const [eye, drawing] = [stage.toWorld(sight.eye), resultsOf(reply, "drawing").at(0)];
      const target = stage.toWorld(drawing && alike(drawing.eye, sight.eye) ? drawing.target : reply.centre);
      if (eye.distanceTo(stage.camera.position) > ROUNDING) stage.standAt(eye, target, outline());
    } else {
      const from = /** @type {THREE.Vector3} */ (towardsViewer(reply, stage));
      const now = stage.camera.position.clone().sub(stage.controls.target).normalize();
      if (from.distanceTo(now) > ROUNDING) stage.turnTo(from);
    }
  }

  release() {
    cameraPose.value = null;
  }
}
