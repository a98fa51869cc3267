/**
 * The renderer and the camera. The world is the model moved to the origin and scaled to about unit size,
 * so that single precision serves any model.
 */

import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

/** @import { Pair, Triple } from "../compute/replies.js" */

const FIELD_OF_VIEW = 24;

export class Stage {
  scene = new THREE.Scene();
  camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW, 1, 0.05, 100);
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
    Object.assign(this.controls, { minDistance: 0.02, maxDistance: 40, zoomToCursor: true, rotateSpeed: 0.8 });
    this.controls.addEventListener("change", () => this.invalidate());
    canvas.addEventListener("webglcontextrestored", () => this.invalidate());
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    Object.assign(this, { width, height });
    this.renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
    this.invalidate();
  }

  /** Draw once, at the next frame. */
  invalidate() {
    this.#frameRequest ||= requestAnimationFrame(() => {
      this.#frameRequest = 0;
      const distance = this.controls.getDistance();
      Object.assign(this.camera, { near: distance / 20, far: distance + 20 });
      this.camera.updateProjectionMatrix();
      this.camera.updateMatrixWorld();
      this.beforeRender();
      this.renderer.render(this.scene, this.camera);
    });
  }

  /** @param {Triple} point In model coordinates. */
  toWorld(point) {
    return new THREE.Vector3(...point).sub(new THREE.Vector3(...this.centre)).divideScalar(this.size);
  }

  /**
   * @param {THREE.Vector3} point In the world.
   * @returns {Pair} Far off screen if the point is behind the camera.
   */
  toPixel(point) {
    const { x, y, z } = point.clone().project(this.camera);
    return Math.abs(z) > 1 ? [-1e4, -1e4] : [((1 + x) * this.width) / 2, ((1 - y) * this.height) / 2];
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
    return this.height / (2 * Math.tan((FIELD_OF_VIEW * Math.PI) / 360) * depth);
  }

  /**
   * Look at the world's origin from just far enough to see some points.
   * @param {THREE.Vector3} from A unit direction.
   * @param {THREE.Vector3[]} points
   */
  frame(from, points) {
    const right = this.camera.up.clone().cross(from).normalize();
    const up = from.clone().cross(right);
    const slope = Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
    const [slopeUp, slopeRight] = [0.8 * slope, 0.88 * slope * this.camera.aspect];
    const distances = points.map(
      (point) => point.dot(from) + Math.max(Math.abs(point.dot(up)) / slopeUp, Math.abs(point.dot(right)) / slopeRight),
    );
    this.controls.target.set(0, 0, 0);
    this.camera.position.copy(from).multiplyScalar(distances.reduce((a, b) => Math.max(a, b), 1));
    this.controls.update();
    this.invalidate();
  }

  release() {
    cancelAnimationFrame(this.#frameRequest);
    this.controls.dispose();
    this.renderer.dispose();
  }
}
