/** How a frozen contour comes about: the polar cylinder, and one touching sphere with its parallel and polar line. */

import * as THREE from "three";

import { Lines } from "../view/lines.js";
import { contourPoints } from "./circles.js";

/** @import { Circle } from "./circles.js" */

export const COLOURS = { cylinder: "#e8a13a", polar: "#b4500a", sphere: "#6fa3dc", parallel: "#1a5fb4" };

/** In radii of the greatest circle: half a ruling's length, and how far out the cylinder is followed. */
const [HALF_WIDTH, REACH] = [1.15, 1.35];
/** In sizes of the scene: how far rulings extend beyond the surface at least, so that they show on a thin tube. */
const OVERHANG = 0.03;
const ROWS_PER_RULING = 5;
const CIRCLE_STEPS = 96;

const SPHERE_SHADERS = {
  vertexShader: /* glsl */ `
    out vec3 facing;
    out vec3 toEye;
    void main() {
      vec4 seen = modelViewMatrix * vec4(position, 1.0);
      facing = normalMatrix * normal;
      toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : -seen.xyz;
      gl_Position = projectionMatrix * seen;
    }`,
  fragmentShader: /* glsl */ `
    in vec3 facing;
    in vec3 toEye;
    void main() {
      float edge = 1.0 - abs(dot(normalize(facing), normalize(toEye)));
      float gleam = pow(max(dot(normalize(facing), normalize(vec3(-0.35, 0.4, 0.85))), 0.0), 24.0);
      gl_FragColor = vec4(mix(vec3(0.2, 0.48, 0.85), vec3(1.0), gleam), 0.24 + 0.5 * pow(edge, 2.5) + 0.25 * gleam);
    }`,
};

/** @param {THREE.Vector3[]} points */
const packed = (points) => new Float32Array(points.flatMap((point) => point.toArray()));

/**
 * The ends of the ruling on each circle; null where it is missing or far off.
 * @param {Circle[]} circles
 * @param {number} size The scene's.
 */
export function rulingsOf(circles, size) {
  const radius = Math.max(...circles.map((circle) => circle.radius));
  const half = Math.max(HALF_WIDTH * radius, radius + OVERHANG * size);
  let last = new THREE.Vector3();
  return circles.map(({ centre, polarPoint, along }) => {
    if (!(polarPoint.distanceTo(centre) <= REACH * radius)) return null;
    // The sign of a line's direction is arbitrary. Matching its neighbour's keeps the strip from twisting.
    last = along.clone().multiplyScalar(along.dot(last) < 0 ? -1 : 1);
    return [-1, 1].map((side) => polarPoint.clone().addScaledVector(last, side * half));
  });
}

/** @param {Circle} circle */
function ringOf({ centre, axis, radius }) {
  const turn = new THREE.Quaternion().setFromUnitVectors(new THREE.Vector3(0, 0, 1), axis);
  return Array.from({ length: 2 * CIRCLE_STEPS }, (_, i) => {
    const angle = (2 * Math.PI * Math.ceil(i / 2)) / CIRCLE_STEPS;
    const spoke = new THREE.Vector3(Math.cos(angle), Math.sin(angle)).applyQuaternion(turn);
    return spoke.multiplyScalar(radius).add(centre);
  });
}

export class Construction extends THREE.Group {
  /** The cylinder behind the surface, and before it. */
  cylinder = [
    { depthFunc: THREE.GreaterDepth, opacity: 0.13 },
    { depthFunc: THREE.LessEqualDepth, opacity: 0.3 },
  ].map((own) => {
    const common = { color: COLOURS.cylinder, transparent: true, depthWrite: false, side: THREE.DoubleSide };
    return new THREE.Mesh(new THREE.BufferGeometry(), new THREE.MeshBasicMaterial({ ...common, ...own }));
  });
  // The sphere lies mostly inside the surface, so it is drawn through it.
  sphere = new THREE.Mesh(
    new THREE.SphereGeometry(1, 96, 48),
    new THREE.ShaderMaterial({ ...SPHERE_SHADERS, transparent: true, depthTest: false }),
  );
  rulings = new Lines({ colour: "#cf9140", width: 1, hiddenOpacity: 0.25, order: 3 });
  rays = new Lines({ colour: "#586575", width: 1.3, hiddenOpacity: 0.4, order: 5 });
  parallel = new Lines({ colour: COLOURS.parallel, width: 2.6, hiddenOpacity: 0.55, order: 8 });
  polar = new Lines({ colour: COLOURS.polar, width: 2.8, hiddenOpacity: 0.75, order: 9 });
  #lines = [this.rulings, this.rays, this.parallel, this.polar];
  /** @type {(THREE.Vector3[] | null)[]} */
  #ends = [];

  constructor() {
    super();
    this.sphere.renderOrder = 4;
    for (const pass of this.cylinder) pass.frustumCulled = false;
    this.add(...this.cylinder, this.sphere, ...this.#lines);
  }

  /**
   * @param {Circle[]} circles
   * @param {number} size The scene's.
   */
  setCylinder(circles, size) {
    this.visible = circles.length > 0;
    this.#ends = rulingsOf(circles, size);
    const joined = (/** @type {number} */ i) =>
      this.#ends[i] && this.#ends[i + 1] && circles[i].span === circles[i + 1].span;
    const [triangles, edges] = /** @type {THREE.Vector3[][]} */ ([[], []]);
    this.#ends.forEach((ends, i) => {
      if (ends && (i % ROWS_PER_RULING === 0 || !joined(i - 1) || !joined(i))) edges.push(...ends);
      if (!ends || !joined(i)) return;
      const [[a, b], [c, d]] = [ends, this.#ends[i + 1] ?? ends];
      triangles.push(a, b, c, c, b, d);
      edges.push(a, c, b, d);
    });
    this.cylinder[0].geometry.dispose();
    const geometry = new THREE.BufferGeometry().setFromPoints(triangles);
    for (const pass of this.cylinder) pass.geometry = geometry;
    this.rulings.setSegments(packed(edges));
  }

  /**
   * @param {Circle} circle
   * @param {number} index Its place among the cylinder's circles.
   * @param {(point: THREE.Vector3) => THREE.Vector3[]} rayThrough The ends of the line of sight through a point.
   */
  setCircle(circle, index, rayThrough) {
    this.sphere.visible = circle.sphereRadius > 0;
    this.sphere.position.copy(circle.sphereCentre);
    this.sphere.scale.setScalar(circle.sphereRadius);
    this.parallel.setSegments(packed(ringOf(circle)));
    this.polar.setSegments(packed(this.#ends[index] ?? []));
    this.rays.setSegments(packed(contourPoints(circle).flatMap(rayThrough)));
  }

  release() {
    for (const mesh of [...this.cylinder, this.sphere]) {
      mesh.geometry.dispose();
      mesh.material.dispose();
    }
    for (const lines of this.#lines) lines.release();
  }
}
