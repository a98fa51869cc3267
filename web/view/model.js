/** Shows Python's answer in the viewport, and says where the marks and handles over it belong. */

import { effect, signal, untracked } from "@preact/signals";
import * as THREE from "three";

import { picture, resultsOf, shownSection, shownStacks } from "../compute/answers.js";
import { releaseWhenAnswered } from "../controls/held.js";
import { mode, viewDependent } from "../document/queries.js";
import { dragging } from "../document/store.js";
import { IntersectionCurves } from "../intersect/curves.js";
import { PlacementGizmo } from "../intersect/gizmo.js";
import { shownIntersections, translucent } from "../intersect/pair.js";
import { heldSurface } from "../intersect/placing.js";
import { light } from "../isophote/light.js";
import { CameraSync, towardsViewer } from "../outline/camera.js";
import { Outlines } from "../outline/outlines.js";
import { frozen } from "../outline/viewpoint.js";
import { cutAway } from "../plane/moves.js";
import { Layers } from "../slices/layers.js";
import { editedKind } from "../surfaces/kinds.js";
import { asideFrom, goodViewpoint } from "./defaultView.js";
import { Lines, segmentsOf } from "./lines.js";
import { PlaneHandle } from "./planeHandle.js";
import { Surfaces } from "./surfaces.js";
import { Viewport } from "./viewport.js";

/** @import { Plane, Reply } from "../compute/replies.js" */
/** @import { PatchHit } from "./surfaces.js" */

/** Curves lie on the surface, so they are drawn this fraction of the way nearer to the eye. */
const LIFT = 0.004;
/** The world is rescaled once the scene's size or centre has changed by this fraction. Until then, growth shows. */
const RESCALE_AT = { resting: 0.25, dragging: 1 };
/** The model is framed again when the canvas's aspect ratio changes by more than this fraction. */
const REFRAME_AT = 0.15;

/** @param {Reply} reply */
export function sectionsOf(reply) {
  if (mode.value === "section") return resultsOf(reply, "section");
  return shownSection.value ? [shownSection.value] : [];
}

export class Model {
  surfaces = new Surfaces();
  planeHandle = new PlaneHandle();
  curves = new Lines({ colour: "#b3123c", width: 3.6, hiddenOpacity: 0.3, order: 2 });
  layers = new Layers();
  intersections = new IntersectionCurves();
  /**
   * Counts the frames drawn. Whatever follows the camera has to read it: a component that reads any signal is not
   * rendered again with its parent, unless its props change.
   */
  frames = signal(0);
  /** The plane where it has been dragged, ahead of Python's answer. */
  heldPlane = signal(/** @type {Plane | null} */ (null));
  overPlane = signal(false);
  hovered = signal(/** @type {PatchHit | null} */ (null));
  highlighted = signal("");
  /** Holds what Python gives relative to the reply's centre. */
  #placed = new THREE.Group();
  #lifted = new THREE.Group();
  #sceneId = 0;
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
    this.viewport = new Viewport(canvas, context, () => this.#followCamera());
    this.sync = new CameraSync(this.viewport);
    this.outlines = new Outlines(this.highlighted, () => this.viewport.invalidate());
    this.gizmo = new PlacementGizmo(this.viewport, this.surfaces);
    this.#lifted.add(this.#placed.add(this.curves, this.layers, this.intersections, this.outlines));
    this.viewport.scene.add(this.surfaces, this.planeHandle, this.#lifted, this.gizmo);
    this.viewport.controls.addEventListener("start", () => (this.#cameraMoved = true));
    this.stopEffects = [
      effect(() => this.#update()),
      releaseWhenAnswered(this.heldPlane),
      effect(() => {
        // `light` changes with every edit, so depending on it in other modes would cause needless frames.
        this.surfaces.setLook(mode.value, mode.value === "isophotes" ? light.value : [0, 0, 1]);
        this.viewport.invalidate();
      }),
      effect(() => {
        this.surfaces.emphasise(this.hovered.value, this.highlighted.value);
        this.#cutAway = cutAway.value && mode.value === "section";
        this.planeHandle.setLook(this.overPlane.value || this.heldPlane.value !== null, this.#cutAway);
        this.viewport.invalidate();
      }),
    ];
  }

  #update() {
    const reply = picture.value;
    this.planeHandle.visible = false;
    if (!reply) return;
    const opened = reply.document.sceneId !== this.#sceneId;
    this.#sceneId = reply.document.sceneId;
    const change = Math.abs(Math.log(reply.size / this.viewport.size)) + this.viewport.toWorld(reply.centre).length();
    const slack = this.gizmo.controls.dragging ? Infinity : RESCALE_AT[dragging.value ? "dragging" : "resting"];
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
    Object.assign(this.viewport, { centre, size: size || 1 });
  }

  /** @param {Reply} reply */
  #place(reply) {
    const section = shownSection.value;
    const held = heldSurface.value;
    const ahead = held && Object.hasOwn(reply.surfaces, held.name) && { [held.name]: held.surface };
    this.surfaces.show({ ...reply.surfaces, ...ahead }, this.viewport, translucent.value);
    this.gizmo.place();
    this.intersections.show(shownIntersections.value);
    this.layers.show(shownStacks.value);
    if (reply !== this.#drawn || mode.value !== this.#drawnMode) {
      this.curves.setSegments(segmentsOf(sectionsOf(reply)));
      this.hovered.value = null;
    }
    [this.#drawn, this.#drawnMode] = [reply, mode.value];
    this.#placed.position.copy(this.viewport.toWorld(reply.centre));
    this.#placed.scale.setScalar(1 / this.viewport.size);
    this.planeHandle.visible = section !== null;
    const plane = section && (this.heldPlane.value ?? section.plane);
    if (plane) this.planeHandle.place(plane, reply.surfaces[section.surface], this.viewport);
    this.viewport.invalidate();
  }

  #followCamera() {
    const { camera, controls, parallel, size } = this.viewport;
    const eye = camera.position;
    // Scaling about the eye, or sliding along parallel rays, changes depths and leaves the picture as it is.
    this.#lifted.scale.setScalar(parallel ? 1 : 1 - LIFT);
    this.#lifted.position.copy(parallel ? eye.clone().sub(controls.target) : eye).multiplyScalar(LIFT);
    this.#lifted.updateMatrixWorld();
    for (const lines of [this.outlines.contours.unseen, this.intersections]) {
      lines.setDashScale(this.viewport.pixelsPerUnit(controls.target) / size);
    }
    const cut = shownSection.peek()?.plane;
    const plane = cut
      ? new THREE.Plane().setFromNormalAndCoplanarPoint(
          new THREE.Vector3(...cut.normal),
          this.viewport.toWorld(cut.origin),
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
    const corners = this.planeHandle.visible ? this.planeHandle.corners() : [];
    const nearby = corners.filter((corner) => corner.length() < 1);
    const handles = untracked(() => editedKind.value?.handlePoints?.() ?? []).map((at) => this.viewport.toWorld(at));
    const points = [...this.surfaces.outlinePoints(), ...this.outlines.outlinePoints(), ...nearby, ...handles];
    const seen = viewDependent.peek() ? towardsViewer(reply, this.viewport) : null;
    if (opened) this.#home = seen ?? goodViewpoint(shownSection.peek(), reply);
    const side = seen && frozen.peek() ? asideFrom(seen) : (seen ?? goodViewpoint(shownSection.peek(), reply));
    this.viewport.frame(from ?? side, points);
    if (!from) this.sync.follow(reply, () => points);
    this.#cameraMoved = false;
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    const reshaped = Math.abs(Math.log((width / height) * (this.viewport.height / this.viewport.width))) > REFRAME_AT;
    this.viewport.resize(width, height);
    const lineWidth = THREE.MathUtils.clamp(Math.min(width, height) / 175, 2.8, 7);
    for (const lines of [this.curves, this.intersections, this.outlines]) lines.setWidth(lineWidth);
    this.layers.fitWidth(lineWidth);
    const markSize = THREE.MathUtils.clamp(Math.min(width, height) / 65, 8, 18);
    this.surfaces.shared.markPixels.value = markSize * Math.min(devicePixelRatio, 2);
    if (reshaped && !this.#cameraMoved) this.#reframe(false);
  }

  release() {
    for (const stop of this.stopEffects) stop();
    const parts = [this.surfaces, this.planeHandle, this.curves, this.layers, this.intersections, this.outlines];
    for (const part of [...parts, this.gizmo, this.sync, this.viewport]) part.release();
  }
}
