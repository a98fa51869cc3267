/**
 * The renderer and the camera. The world is the model moved to the origin and scaled to about unit size,
 * so that single precision serves any model.
 */

import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

/** @import { Pair, Triple } from "../compute/replies.js" */

const FIELD_OF_VIEW = 24;
const WIDEST_VIEW = 100;
const FARTHEST = 40;
/** The clipping planes are this far from the target, in world units. */
const DEPTH_RANGE = 20;
/** A point behind the eye is treated as this far ahead of it, which asks for the widest view. */
const LEAST_DEPTH = 1e-6;

/** Both coordinates of the pixel of a point that is behind the camera. */
export const OFF_SCREEN = -1e4;

/** The fractions of the view's height and width that a framed model fills. */
const [FILL_UP, FILL_ACROSS] = [0.8, 0.88];

/** An axis that is foreshortened to less than this is seen end on. */
export const END_ON = 0.1;
/** A drag along an axis treats it as foreshortened no further than this, or the point would outrun the pointer. */
export const LEAST_FORESHORTENING = 0.4;

/** @param {number} degrees A field of view. */
const slopeOf = (degrees) => Math.tan((degrees * Math.PI) / 360);

export class Viewport {
  scene = new THREE.Scene();
  /** The controls move this one. The orthographic camera copies it, with the same scale at the target. */
  #central = new THREE.PerspectiveCamera(FIELD_OF_VIEW, 1, 0.05, 100);
  #parallel = new THREE.OrthographicCamera();
  /** @type {THREE.PerspectiveCamera | THREE.OrthographicCamera} */
  camera = this.#central;
  width = 1;
  height = 1;
  /** The model point at the world's origin, and the model length of the world's unit. */
  centre = /** @type {Triple} */ ([0, 0, 0]);
  size = 1;
  #frameRequest = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} context
   * @param {() => void} beforeRender
   */
  constructor(canvas, context, beforeRender) {
    this.beforeRender = beforeRender;
    this.renderer = new THREE.WebGLRenderer({ canvas, context, alpha: true, stencil: true });
    this.renderer.setClearColor(0x000000, 0);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(3, 0, 0);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { minDistance: 0.02, maxDistance: FARTHEST, zoomToCursor: true, rotateSpeed: 0.8 });
    this.controls.addEventListener("change", () => this.#moved());
    canvas.addEventListener("webglcontextrestored", () => this.invalidate());
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    Object.assign(this, { width, height });
    this.renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
    this.#central.aspect = width / height;
    this.#moved();
  }

  get parallel() {
    return this.camera === this.#parallel;
  }

  /** @param {boolean} parallel */
  setParallel(parallel) {
    this.camera = parallel ? this.#parallel : this.#central;
    this.invalidate();
  }

  #moved() {
    const [central, distance] = [this.#central, this.controls.getDistance()];
    const [near, far] = [distance - DEPTH_RANGE, distance + DEPTH_RANGE];
    Object.assign(central, { near: Math.max(distance / 20, near), far });
    const top = distance * slopeOf(central.fov);
    const right = top * central.aspect;
    Object.assign(this.#parallel, { left: -right, right, bottom: -top, top, near, far });
    this.#parallel.position.copy(central.position);
    this.#parallel.quaternion.copy(central.quaternion);
    for (const camera of [central, this.#parallel]) {
      camera.updateProjectionMatrix();
      camera.updateMatrixWorld();
    }
    this.invalidate();
  }

  /** Draw once, at the next frame. */
  invalidate() {
    this.#frameRequest ||= requestAnimationFrame(() => {
      this.#frameRequest = 0;
      this.beforeRender();
      this.renderer.render(this.scene, this.camera);
    });
  }

  /** @param {Triple} point In model coordinates. */
  toWorld(point) {
    return new THREE.Vector3(...point).sub(new THREE.Vector3(...this.centre)).divideScalar(this.size);
  }

  /** @param {THREE.Vector3} point In the world. */
  toModel(point) {
    return new THREE.Vector3(...this.centre).addScaledVector(point, this.size).toArray();
  }

  /**
   * @param {THREE.Vector3} point In the world.
   * @returns {Pair}
   */
  toPixel(point) {
    const { x, y, z } = point.clone().project(this.camera);
    return Math.abs(z) > 1 ? [OFF_SCREEN, OFF_SCREEN] : [((1 + x) * this.width) / 2, ((1 - y) * this.height) / 2];
  }

  /** @param {Triple} point In model coordinates. */
  pixelAt(point) {
    return this.toPixel(this.toWorld(point));
  }

  /**
   * @param {THREE.Object3D} object
   * @param {Pair} pixel
   */
  hit(object, [x, y]) {
    const caster = new THREE.Raycaster();
    caster.setFromCamera(new THREE.Vector2((2 * x) / this.width - 1, 1 - (2 * y) / this.height), this.camera);
    return caster.intersectObject(object, false).at(0)?.point ?? null;
  }

  /**
   * The pixels that one world unit spans at a point, across the line of sight.
   * @param {THREE.Vector3} point
   */
  pixelsPerUnit(point) {
    const depth = Math.abs(point.clone().applyMatrix4(this.camera.matrixWorldInverse).z);
    return this.height / (2 * slopeOf(this.#central.fov) * (this.parallel ? this.controls.getDistance() : depth));
  }

  /**
   * Look at the world's origin from just far enough to see some points.
   * @param {THREE.Vector3} from A unit direction.
   * @param {THREE.Vector3[]} points
   */
  frame(from, points) {
    const right = this.#central.up.clone().cross(from).normalize();
    const up = from.clone().cross(right);
    // A parallel view shows no cutting plane, so the model needs a margin of its own.
    const slope = slopeOf(FIELD_OF_VIEW) * (this.parallel ? 0.93 : 1);
    const [slopeUp, slopeRight] = [FILL_UP * slope, FILL_ACROSS * slope * this.#central.aspect];
    const distances = points.map(
      (point) =>
        (this.parallel ? 0 : point.dot(from)) +
        Math.max(Math.abs(point.dot(up)) / slopeUp, Math.abs(point.dot(right)) / slopeRight),
    );
    const distance = distances.reduce((a, b) => Math.max(a, b), 1);
    this.#place(from.clone().multiplyScalar(distance), new THREE.Vector3(), FIELD_OF_VIEW);
  }

  /**
   * Look at the same target from another side.
   * @param {THREE.Vector3} from A unit direction.
   */
  turnTo(from) {
    const { target } = this.controls;
    this.#place(target.clone().addScaledVector(from, this.controls.getDistance()), target, this.#central.fov);
  }

  /**
   * Look from a given eye, with a field of view that includes some points.
   * @param {THREE.Vector3} eye
   * @param {THREE.Vector3} target
   * @param {THREE.Vector3[]} points
   */
  standAt(eye, target, points) {
    const aside = eye.distanceTo(target) < this.controls.minDistance;
    this.#place(eye, aside ? eye.clone().setX(eye.x - 0.1) : target, FIELD_OF_VIEW);
    const slopes = points.map((point) => {
      const { x, y, z } = point.clone().applyMatrix4(this.#central.matrixWorldInverse);
      const offset = Math.max(Math.abs(y) / FILL_UP, Math.abs(x) / FILL_ACROSS / this.#central.aspect);
      return offset / Math.max(-z, LEAST_DEPTH);
    });
    this.#central.fov = Math.min(WIDEST_VIEW, (Math.atan(slopes.reduce((a, b) => Math.max(a, b), 0)) * 360) / Math.PI);
    this.#moved();
  }

  /** Restore the usual field of view, and move the eye so that the target keeps its size on screen. */
  restoreLens() {
    const { fov, position } = this.#central;
    if (fov === FIELD_OF_VIEW) return;
    const eye = this.controls.target.clone().lerp(position, slopeOf(fov) / slopeOf(FIELD_OF_VIEW));
    this.#place(eye, this.controls.target, FIELD_OF_VIEW);
  }

  /**
   * @param {THREE.Vector3} eye
   * @param {THREE.Vector3} target
   * @param {number} fieldOfView
   */
  #place(eye, target, fieldOfView) {
    this.#central.fov = fieldOfView;
    this.#central.position.copy(eye);
    this.controls.target.copy(target);
    this.controls.maxDistance = Math.max(FARTHEST, 2 * eye.distanceTo(target));
    this.controls.update();
    this.#moved();
  }

  release() {
    cancelAnimationFrame(this.#frameRequest);
    this.controls.dispose();
    this.renderer.dispose();
  }
}
