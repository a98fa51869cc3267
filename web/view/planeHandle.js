/** The cutting plane, shown as a translucent rectangle a little larger than the surface's projection onto it. */

import * as THREE from "three";

import { moved, shadowBox } from "../compute/extent.js";
import { Lines } from "./lines.js";
import { SURFACE_STENCIL } from "./surfaces.js";

/** @import { Plane, Surface, Triple } from "../compute/replies.js" */
/** @import { Viewport } from "./viewport.js" */

const OPACITY = { resting: 0.14, grabbed: 0.23 };

const CORNERS = [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]];

export class PlaneHandle extends THREE.Group {
  glass = new THREE.Mesh(
    new THREE.PlaneGeometry(2, 2),
    new THREE.MeshBasicMaterial({
      color: "#8fb0dc",
      opacity: OPACITY.resting,
      transparent: true,
      depthWrite: false,
      side: THREE.DoubleSide,
      stencilRef: SURFACE_STENCIL,
      stencilFunc: THREE.NotEqualStencilFunc,
    }),
  );
  edge = new Lines({ colour: "#5f7492", width: 1.25, hiddenOpacity: 0.2, order: 1 });

  /** The middle, in model coordinates. */
  middle = /** @type {Triple} */ ([0, 0, 0]);

  constructor() {
    super();
    this.edge.setSegments(new Float32Array(CORNERS.flatMap((corner, i) => [...corner, ...CORNERS[(i + 1) % 4]])));
    this.add(this.glass, this.edge);
  }

  /**
   * Afterwards its own coordinates run from -1 to 1 along u and v.
   * @param {Plane} plane
   * @param {Surface} surface
   * @param {Viewport} viewport
   */
  place(plane, surface, viewport) {
    const { left, right, bottom, top } = shadowBox(surface, plane);
    const border = 0.07 * Math.max(right - left, top - bottom);
    const [u, v] = [new THREE.Vector3(...plane.u), new THREE.Vector3(...plane.v)];
    this.middle = moved(moved(plane.origin, plane.u, (left + right) / 2), plane.v, (bottom + top) / 2);
    this.position.copy(viewport.toWorld(this.middle));
    this.scale.set(((right - left) / 2 + border) / viewport.size, ((top - bottom) / 2 + border) / viewport.size, 1);
    this.setRotationFromMatrix(new THREE.Matrix4().makeBasis(u, v, u.clone().cross(v)));
    this.updateMatrixWorld();
  }

  /**
   * A point of the rectangle, in the world.
   * @param {number} x
   * @param {number} y
   */
  pointAt(x, y) {
    return this.localToWorld(new THREE.Vector3(x, y, 0));
  }

  corners() {
    return [1, -1].flatMap((x) => [1, -1].map((y) => this.pointAt(x, y)));
  }

  /**
   * @param {boolean} grabbed
   * @param {boolean} cutAway Then all of the surface is behind the glass, which would only dull it.
   */
  setLook(grabbed, cutAway) {
    this.glass.material.stencilWrite = cutAway;
    this.glass.material.opacity = grabbed ? OPACITY.grabbed : OPACITY.resting;
  }

  release() {
    this.glass.geometry.dispose();
    this.glass.material.dispose();
    this.edge.release();
  }
}
