/** The handles that move and turn the edited surface in the 3D view. A click on another surface selects it. */

import * as THREE from "three";
import { TransformControls } from "three/addons/controls/TransformControls.js";

import { themed } from "../app/palette.js";
import { releaseWhenAnswered } from "../controls/held.js";
import { DRAG_PIXELS } from "../controls/numbers.js";
import { distance } from "../controls/pointer.js";
import { mode } from "../document/queries.js";
import { beginDrag, chosenSurface } from "../document/store.js";
import { handleMode, heldSurface, movable, pivotOf, placing } from "./placing.js";

/** @import { Viewport } from "../view/viewport.js" */

/** Turns go by whole degrees, so that a right angle is easy to find. */
const TURN_STEP = Math.PI / 180;
const CLICK_PIXELS = 4;
/** The arrows along x, y and z, and the one that is pointed at. */
const [X, Y, Z, HELD] = ["#d9730d", "#1f8a4c", "#1a5fb4", "#16202c"];
const MIDDLE = "#66738a";
/** A part of the gizmo that reaches less far along every positive axis is a backward arrow. */
const FORWARD = 0.25;

/**
 * Of the handles that move, keep three arrows and the middle. The backward arrows and the squares would hide curves.
 * @param {THREE.Object3D} helper
 */
function unclutter(helper) {
  /** @type {THREE.Mesh[]} */
  const spare = [];
  helper.traverse((part) => {
    if (!(part instanceof THREE.Mesh)) return;
    // The middle is white, and would be lost on the background.
    if (part.name === "XYZ") part.material.color.set(MIDDLE);
    if (!/^[XYZ]{1,2}$/.test(part.name)) return;
    const { x, y, z } = new THREE.Box3().setFromBufferAttribute(part.geometry.attributes.position).max;
    if (part.name.length === 2 || Math.max(x, y, z) < FORWARD) spare.push(part);
  });
  for (const part of spare) part.removeFromParent().geometry.dispose();
}

export class PlacementGizmo extends THREE.Group {
  #pivot = new THREE.Object3D();
  /** Whether the last press was on a handle. */
  #grabbed = false;
  #listening = new AbortController();

  /**
   * @param {Viewport} viewport
   * @param {import("../view/surfaces.js").Surfaces} surfaces
   */
  constructor(viewport, surfaces) {
    super();
    const canvas = viewport.renderer.domElement;
    this.viewport = viewport;
    this.controls = new TransformControls(viewport.camera, canvas);
    Object.assign(this.controls, { rotationSnap: TURN_STEP, showE: false, showXYZE: false, size: 1.05 });
    this.controls.addEventListener("change", () => viewport.invalidate());
    this.controls.addEventListener("mouseDown", () => this.#grab());
    this.controls.addEventListener("axis-changed", ({ value }) => canvas.classList.toggle("over-handle", !!value));
    unclutter(this.controls.getHelper());
    this.add(this.#pivot, this.controls.getHelper());

    let pressed = [0, 0];
    const { signal } = this.#listening;
    canvas.addEventListener("pointerdown", ({ offsetX, offsetY }) => (pressed = [offsetX, offsetY]), { signal });
    /** @param {MouseEvent} event */
    const select = ({ offsetX, offsetY }) => {
      if (mode.peek() !== "intersect" || this.#grabbed || distance(pressed, [offsetX, offsetY]) > CLICK_PIXELS) return;
      chosenSurface.value = surfaces.pick(viewport, offsetX, offsetY)?.surface ?? chosenSurface.peek();
    };
    canvas.addEventListener("click", select, { signal });
    canvas.addEventListener("pointerdown", () => (this.#grabbed = this.controls.dragging), { signal });
    signal.onabort = releaseWhenAnswered(heldSurface);
  }

  /** Put the handles on the edited surface, unless they are being dragged. */
  place() {
    const [surface, { controls }] = [movable.value, this];
    controls.enabled = surface !== null;
    if (controls.dragging) return;
    if (!surface) return void controls.detach();
    controls.mode = handleMode.value === "rotate" ? "rotate" : "translate";
    this.#pivot.position.copy(this.viewport.toWorld(pivotOf(surface)));
    this.#pivot.quaternion.identity();
    controls.attach(this.#pivot);
  }

  #grab() {
    const [surface, { viewport, controls }] = [movable.peek(), this];
    if (!surface) return;
    const start = this.#pivot.position.clone();
    const place = placing(surface, (DRAG_PIXELS * viewport.size) / viewport.pixelsPerUnit(start));
    const follow = () =>
      place(this.#pivot.position.clone().sub(start).multiplyScalar(viewport.size), this.#pivot.quaternion);
    controls.addEventListener("objectChange", follow);
    viewport.controls.enabled = false;
    beginDrag().addEventListener("abort", () => {
      controls.removeEventListener("objectChange", follow);
      controls.pointerUp(null); // TransformControls ignores pointercancel.
      viewport.controls.enabled = true;
      this.place();
    });
  }

  /** Take the page's theme. */
  restyle() {
    this.controls.setColors(themed(X), themed(Y), themed(Z), themed(HELD));
  }

  release() {
    this.#listening.abort();
    this.controls.dispose();
  }
}
