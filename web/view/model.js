/** Shows Python's answer on the stage, and says where the marks and handles over it belong. */

import { effect, signal, untracked } from "@preact/signals";
import * as THREE from "three";

import { picture, resultsOf, shownSection, shownStacks } from "../compute/answers.js";
import { releaseWhenAnswered } from "../controls/held.js";
import { mode, sighted } from "../document/queries.js";
import { dragging } from "../document/store.js";
import { Mover } from "../intersect/mover.js";
import { shownMeetings, translucent } from "../intersect/pair.js";
import { heldSurface } from "../intersect/placing.js";
import { Seams } from "../intersect/seams.js";
import { light } from "../isophote/light.js";
import { CameraSync, towardsViewer } from "../outline/camera.js";
import { Sights } from "../outline/sights.js";
import { frozen } from "../outline/viewpoint.js";
import { cutAway } from "../plane/moves.js";
import { Layers } from "../slices/layers.js";
import { editedKind } from "../surfaces/kinds.js";
import { Lines, segmentsOf } from "./lines.js";
import { Sheet } from "./sheet.js";
import { Stage } from "./stage.js";
import { Surfaces } from "./surfaces.js";
import { asideFrom, goodViewpoint } from "./vantage.js";

/** @import { Plane, Reply } from "../compute/replies.js" */
/** @import { PatchHit } from "./surfaces.js" */

/** Curves lie on the surface, so they are drawn this share of the way nearer to the eye. */
const LIFT = 0.004;

/** @param {Reply} reply */
export function sectionsOf(reply) {
  if (mode.value === "section") return resultsOf(reply, "section");
  return shownSection.value ? [shownSection.value] : [];
}

export class Model {
  surfaces = new Surfaces();
  sheet = new Sheet();
  curves = new Lines({ colour: "#b3123c", width: 3.6, hiddenOpacity: 0.3, order: 2 });
  layers = new Layers();
  seams = new Seams();
  /**
   * Counts the frames drawn. Whatever follows the camera has to read it: a component that reads any signal is not
   * rendered again with its parent, unless its props change.
   */
  frames = signal(0);
  /** The plane as the hand holds it, ahead of Python's answer. */
  heldPlane = signal(/** @type {Plane | null} */ (null));
  overSheet = signal(false);
  hovered = signal(/** @type {PatchHit | null} */ (null));
  singledOut = signal("");
  /** Holds what Python gives relative to the reply's centre. */
  #placed = new THREE.Group();
  #lifted = new THREE.Group();
  #opening = 0;
  #cutAway = false;
  /** Until the viewer moves the camera, it keeps the model in view as the canvas changes shape. */
  #cameraMoved = false;
  /** @type {Reply | null} */
  #drawn = null;
  #drawnMode = "";
  /** The side from which the scene was first seen. */
  #home = new THREE.Vector3(1, 0, 0);

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} context
   */
  constructor(canvas, context) {
    this.stage = new Stage(canvas, context, () => this.#followCamera());
    this.sync = new CameraSync(this.stage);
    this.sights = new Sights(this.singledOut, () => this.stage.invalidate());
    this.mover = new Mover(this.stage, this.surfaces);
    this.#lifted.add(this.#placed.add(this.curves, this.layers, this.seams, this.sights));
    this.stage.scene.add(this.surfaces, this.sheet, this.#lifted, this.mover);
    this.stage.controls.addEventListener("start", () => (this.#cameraMoved = true));
    this.stopEffects = [
      effect(() => this.#update()),
      releaseWhenAnswered(this.heldPlane),
      effect(() => {
        // The light is a new list after every edit, so reading it in any other mode would draw the old picture again.
        this.surfaces.setLook(mode.value, mode.value === "isophotes" ? light.value : [0, 0, 1]);
        this.stage.invalidate();
      }),
      effect(() => {
        this.surfaces.emphasise(this.hovered.value, this.singledOut.value);
        this.#cutAway = cutAway.value && mode.value === "section";
        this.sheet.setLook(this.overSheet.value || this.heldPlane.value !== null, this.#cutAway);
        this.stage.invalidate();
      }),
    ];
  }

  #update() {
    const reply = picture.value;
    this.sheet.visible = false;
    if (!reply) return;
    const opened = reply.document.opening !== this.#opening;
    this.#opening = reply.document.opening;
    // The scale is kept through small edits, so that a surface that grows is seen to grow.
    const change = Math.abs(Math.log(reply.size / this.stage.size)) + this.stage.toWorld(reply.centre).length();
    const slack = this.mover.controls.dragging ? Infinity : dragging.value ? 1 : 0.25;
    if (opened || change > slack) this.#rescale(reply);
    this.#place(reply);
    untracked(() => {
      this.sync.follow(reply, () => this.surfaces.outlinePoints());
      if (opened) this.#reframe(true);
      this.sync.publish();
    });
  }

  /** @param {Reply} reply */
  #rescale({ centre, size }) {
    Object.assign(this.stage, { centre, size: size || 1 });
  }

  /** @param {Reply} reply */
  #place(reply) {
    const section = shownSection.value;
    const held = heldSurface.value;
    const ahead = held && Object.hasOwn(reply.surfaces, held.name) && { [held.name]: held.surface };
    this.surfaces.show({ ...reply.surfaces, ...ahead }, this.stage, translucent.value);
    this.mover.place();
    this.seams.show(shownMeetings.value);
    this.layers.show(shownStacks.value);
    if (reply !== this.#drawn || mode.value !== this.#drawnMode) {
      this.curves.setSegments(segmentsOf(sectionsOf(reply)));
      this.hovered.value = null;
    }
    [this.#drawn, this.#drawnMode] = [reply, mode.value];
    this.#placed.position.copy(this.stage.toWorld(reply.centre));
    this.#placed.scale.setScalar(1 / this.stage.size);
    this.sheet.visible = section !== null;
    if (section) this.sheet.place(this.heldPlane.value ?? section.plane, reply.surfaces[section.surface], this.stage);
    this.stage.invalidate();
  }

  #followCamera() {
    const { camera, controls, parallel, size } = this.stage;
    const eye = camera.position;
    // Scaling about the eye, or sliding along parallel rays, changes depths and leaves the picture as it is.
    this.#lifted.scale.setScalar(parallel ? 1 : 1 - LIFT);
    this.#lifted.position.copy(parallel ? eye.clone().sub(controls.target) : eye).multiplyScalar(LIFT);
    this.#lifted.updateMatrixWorld();
    for (const lines of [this.sights.contours.unseen, this.seams]) {
      lines.setDashScale(this.stage.pixelsPerUnit(controls.target) / size);
    }
    const cut = shownSection.peek()?.plane;
    const plane = cut
      ? new THREE.Plane().setFromNormalAndCoplanarPoint(
          new THREE.Vector3(...cut.normal),
          this.stage.toWorld(cut.origin),
        )
      : null;
    if (plane && plane.distanceToPoint(eye) < 0) plane.negate();
    this.surfaces.setPlane(plane, this.#cutAway);
    this.frames.value += 1;
  }

  /** Go back to the first view. Contours that follow the camera go with it. */
  resetView() {
    const home = this.sync.live ? this.#home : null;
    this.sync.lead(() => this.#reframe(false, home));
  }

  /**
   * Fit the model into the view, from the side that suits the scene.
   * @param {boolean} opened
   * @param {THREE.Vector3 | null} [from] Overrides that side.
   */
  #reframe(opened, from) {
    const reply = picture.peek();
    if (!reply) return;
    this.#rescale(reply);
    this.#place(reply);
    const corners = this.sheet.visible ? this.sheet.corners() : [];
    const nearby = corners.filter((corner) => corner.length() < 1);
    const handles = untracked(() => editedKind.value?.handlePoints?.() ?? []).map((at) => this.stage.toWorld(at));
    const points = [...this.surfaces.outlinePoints(), ...this.sights.outlinePoints(), ...nearby, ...handles];
    const seen = sighted.peek() ? towardsViewer(reply, this.stage) : null;
    if (opened) this.#home = seen ?? goodViewpoint(shownSection.peek(), reply);
    const side = seen && frozen.peek() ? asideFrom(seen) : (seen ?? goodViewpoint(shownSection.peek(), reply));
    this.stage.frame(from ?? side, points);
    if (!from) this.sync.follow(reply, () => points);
    this.#cameraMoved = false;
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    const reshaped = Math.abs(Math.log((width / height) * (this.stage.height / this.stage.width))) > 0.15;
    this.stage.resize(width, height);
    const lineWidth = THREE.MathUtils.clamp(Math.min(width, height) / 175, 2.8, 7);
    for (const lines of [this.curves, this.seams, this.sights]) lines.setWidth(lineWidth);
    this.layers.fitWidth(lineWidth);
    const markSize = THREE.MathUtils.clamp(Math.min(width, height) / 65, 8, 18);
    this.surfaces.shared.markPixels.value = markSize * Math.min(devicePixelRatio, 2);
    if (reshaped && !this.#cameraMoved) this.#reframe(false);
  }

  release() {
    for (const stop of this.stopEffects) stop();
    const { surfaces, sheet, curves, layers, seams, sights, mover, sync, stage } = this;
    for (const part of [surfaces, sheet, curves, layers, seams, sights, mover, sync, stage]) part.release();
  }
}
