/** A surface that comes as triangles: a parametric one, or one of patches. */

import * as THREE from "three";

/** @import { Mesh } from "../compute/replies.js" */

const SAMPLES = 1500;

/** @param {Mesh} mesh */
export function geometryOf({ positions, normals, places, triangles }) {
  return new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(positions, 3))
    .setAttribute("normal", new THREE.BufferAttribute(normals, 3))
    .setAttribute("place", new THREE.BufferAttribute(places, 4))
    .setIndex(new THREE.BufferAttribute(triangles, 1));
}

/**
 * A sample of the vertices, enough to frame them by.
 * @param {Mesh} mesh
 */
export function sampleVertices({ positions }) {
  const last = positions.length / 3 - 1;
  return Array.from({ length: SAMPLES + 1 }, (_, i) =>
    new THREE.Vector3().fromArray(positions, 3 * Math.round((i * last) / SAMPLES)),
  );
}
