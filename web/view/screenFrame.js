/** Moves a point by pixels and keys in the 3D view. The point is x, y, z and a radius, in a surface's coordinates. */

import * as THREE from "three";

import { ownDirection, placed } from "../compute/pose.js";
import { arrowOf } from "../controls/keys.js";
import { addSteps, roundDragged, roundStep } from "../controls/numbers.js";

/** @import { Pair } from "../compute/replies.js" */
/** @import { Viewport } from "./viewport.js" */

export const RADIUS = 3;
/** The step, in world units, of the finite difference that projects an axis. */
const PROBE = 1e-4;

/** @type {Record<string, number>} */
const DEPTH_KEYS = { PageUp: -1, PageDown: 1 };
/** @type {Record<string, number>} */
const RADIUS_KEYS = { "+": 1, "=": 1, "-": -1, _: -1 };

/** How the model looks around one point, with the camera as it is now. */
export class ScreenFrame {
  /**
   * @param {Viewport} viewport
   * @param {number[]} point
   * @param {import("../compute/pose.js").Pose} pose Of the point's coordinates.
   */
  constructor(viewport, point, pose) {
    this.point = point;
    const world = viewport.toWorld(placed(pose, point));
    this.pixel = viewport.toPixel(world);
    /** Pixels for each model unit, across the line of sight. */
    this.scale = viewport.pixelsPerUnit(world) / viewport.size;
    /** The screen's right, up and towards the viewer, as directions in the point's coordinates. */
    this.screenAxes = [0, 1, 2].map((i) =>
      ownDirection(pose, new THREE.Vector3().setFromMatrixColumn(viewport.camera.matrixWorld, i).toArray()),
    );
    /** Their axes on screen, as fractions of their full length. */
    this.axes = pose.frame.map((axis) => {
      const [x, y] = viewport.toPixel(world.clone().addScaledVector(new THREE.Vector3(...axis), PROBE));
      const full = PROBE * viewport.pixelsPerUnit(world);
      return /** @type {Pair} */ ([(x - this.pixel[0]) / full, (y - this.pixel[1]) / full]);
    });
  }

  /**
   * @param {number} coordinate
   * @param {number} value
   */
  #with(coordinate, value) {
    return this.point.with(coordinate, coordinate === RADIUS ? Math.max(0, value) : value);
  }

  /**
   * The point, dragged parallel to the screen.
   * @param {Pair} by
   */
  dragged([dx, dy]) {
    const [right, up] = this.screenAxes;
    return this.point.map((value, i) =>
      i === RADIUS ? value : roundDragged(value + (dx * right[i] - dy * up[i]) / this.scale, this.scale),
    );
  }

  /**
   * The point, with one coordinate dragged.
   * @param {number} coordinate
   * @param {Pair} direction The way that it grows on screen, and its foreshortening.
   * @param {Pair} by
   */
  pulled(coordinate, [x, y], [dx, dy]) {
    const change = (dx * x + dy * y) / (x * x + y * y) / this.scale;
    return this.#with(coordinate, roundDragged(this.point[coordinate] + change, this.scale));
  }

  /**
   * The point, with one coordinate changed by round steps.
   * @param {number} coordinate
   * @param {number} steps
   */
  stepped(coordinate, steps) {
    return this.#with(coordinate, addSteps(this.point[coordinate], steps, roundStep(3 / this.scale)));
  }

  /**
   * The point after a key, or null if the key doesn't move it. Each key changes one coordinate, that of the axis
   * which looks most like the key's direction, so that the others keep their formulas.
   * @param {KeyboardEvent} event
   */
  keyed(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return null;
    // Many keyboards need Shift for the plus sign.
    if (Object.hasOwn(RADIUS_KEYS, event.key)) return this.stepped(RADIUS, RADIUS_KEYS[event.key]);
    const wanted = arrowOf(event) ?? (Object.hasOwn(DEPTH_KEYS, event.key) ? [0, 0, DEPTH_KEYS[event.key]] : null);
    if (!wanted) return null;
    const way = wanted.findIndex(Boolean);
    const { axis, sign } = this.axisLike(way);
    return this.stepped(axis, sign * wanted[way] * (event.shiftKey ? 10 : 1));
  }

  /**
   * The axis most nearly parallel to a screen direction, and its sign. No two screen directions get the same axis.
   * @param {number} way 0 for right, 1 for up, 2 for towards the viewer.
   */
  axisLike(way) {
    let free = [0, 1, 2];
    for (const direction of this.screenAxes.slice(0, way + 1)) {
      free = free.toSorted((a, b) => Math.abs(direction[b]) - Math.abs(direction[a]));
      if (direction !== this.screenAxes[way]) free.shift();
    }
    return { axis: free[0], sign: this.screenAxes[way][free[0]] < 0 ? -1 : 1 };
  }
}
