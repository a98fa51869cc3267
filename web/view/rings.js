/**
 * A lathe or a tube as a sequence of circles. One wedge of the mesh that joins them is stored, and the vertex shader
 * turns each instance of it round the circles.
 */

import * as THREE from "three";

/** @import { Lathe, Shape, Tube } from "../compute/replies.js" */

/** The numbers in a row of a tube's rings, and where its radius, axial normal and patch coordinate are. */
export const ROW = 12;
const [RADIUS, AXIAL, COORDINATE] = [9, 10, 11];

/** A ring whose unit normal has a greater axial component than this is a pole. */
const POLE = 0.9999;

/** The bits that say what a ring belongs to. Python sets the first two; a cap is a sphere too. */
export const [SPHERE, FOLD, CAP] = [1, 2, 4];

/** A tube with more rings than this is long and thin, and looks round with half the wedges. */
const FEW_RINGS = 600;

/**
 * @typedef {object} Rings
 * @property {Float32Array} rows As a tube's.
 * @property {Float32Array} across Each normal's part that points away from the circle's centre.
 * @property {Uint8Array} parts Bits for each ring.
 * @property {number} outward 1 if the triangles' fronts face outwards, or else -1.
 * @property {number} wedges
 */

/**
 * The first and last index of each run of equal keys.
 * @param {number} count
 * @param {(index: number) => number} keyOf
 */
function runs(count, keyOf) {
  const found = [];
  for (let first = 0, last = 0; first < count; first = ++last) {
    while (last + 1 < count && keyOf(last + 1) === keyOf(first)) last += 1;
    found.push([first, last]);
  }
  return found;
}

/**
 * A tube's parts with its caps marked: they are the spheres at its ends that close to a point.
 * @param {Tube} tube
 */
function partsOf({ rings, ringKinds }) {
  const parts = ringKinds.slice();
  for (const [end, step] of [
    [0, 1],
    [parts.length - 1, -1],
  ]) {
    if (Math.abs(rings[ROW * end + AXIAL]) < POLE) continue;
    for (let ring = end; parts[ring] & SPHERE; ring += step) parts[ring] |= CAP;
  }
  return parts;
}

/** @param {Tube} tube */
export function capsOf(tube) {
  const parts = partsOf(tube);
  return [parts[0], parts[parts.length - 1]].filter((part) => part & CAP).length;
}

/**
 * The middle ring of each fold. Its centre is relative to the tube's origin.
 * @param {Tube} tube
 */
export function foldRings({ rings, ringKinds }) {
  return runs(ringKinds.length, (ring) => ringKinds[ring] & FOLD)
    .filter(([first]) => ringKinds[first] & FOLD)
    .map(([first, last]) => ROW * ((first + last) >> 1))
    .map((row) => ({ centre: new THREE.Vector3().fromArray(rings, row), radius: rings[row + RADIUS] }));
}

/**
 * @param {Tube} tube
 * @returns {Rings}
 */
function tubeRings(tube) {
  const parts = partsOf(tube);
  const across = Float32Array.from(parts, (_, i) => Math.sqrt(Math.max(0, 1 - tube.rings[ROW * i + AXIAL] ** 2)));
  return { rows: tube.rings, across, parts, outward: 1, wedges: parts.length > FEW_RINGS ? 48 : 96 };
}

/**
 * @param {Lathe} lathe
 * @returns {Rings}
 */
function latheRings({ meridian }) {
  const count = meridian.length / 5;
  const [rows, across] = [new Float32Array(ROW * count), new Float32Array(count)];
  let volume = 0;
  for (let i = 0; i < count; i++) {
    const [r, z, normalR, normalZ, coordinate] = meridian.subarray(5 * i, 5 * i + 5);
    const [from, to] = [5 * Math.max(0, i - 1), 5 * Math.min(count - 1, i + 1)];
    const [dr, dz] = [meridian[to] - meridian[from], meridian[to + 1] - meridian[from + 1]];
    // Normals are turned to the triangles' front, so that the shader can tell inside from outside.
    const side = (normalR * dz - normalZ * dr) * (r < 0 ? -1 : 1) < 0 ? -1 : 1;
    rows.set([0, 0, z, 1, 0, 0, 0, 1, 0, r, side * normalZ, coordinate], ROW * i);
    across[i] = side * normalR;
    volume += r * Math.abs(r) * dz;
  }
  return { rows, across, parts: new Uint8Array(count), outward: volume < 0 ? -1 : 1, wedges: 96 };
}

/**
 * The first view's azimuth from the plane's normal, in radians. A tube's is less, or its strands hide each other.
 * @param {Shape | undefined} shape The one that is cut.
 */
export const viewOffset = (shape) => (shape && "rings" in shape ? 0.42 : 0.62);

/** @param {Lathe | Tube} shape */
export function ringsOf(shape) {
  return "rings" in shape ? tubeRings(shape) : latheRings(shape);
}

/**
 * Each ring's patch coordinate, rescaled to span 0 to 1 in each quadric or sphere. The shader finds joints from it.
 * @param {Rings} rings
 */
function patchCoordinates({ rows, parts }) {
  const coordinates = rows.filter((_, i) => i % ROW === COORDINATE);
  const pieces = runs(parts.length, (i) => 2 * Math.floor(coordinates[i]) + (parts[i] & SPHERE));
  for (const [first, last] of pieces) {
    const patch = Math.floor(coordinates[first]);
    for (let i = first; i <= last && first < last; i++) coordinates[i] = patch + (i - first) / (last - first);
  }
  return coordinates;
}

/** @param {Rings} rings */
export function wedgeOf(rings) {
  const { rows, across, parts, wedges } = rings;
  const coordinates = patchCoordinates(rings);
  const stride = 16;
  const vertices = new Float32Array(2 * stride * parts.length);
  const triangles = [];
  for (let i = 0; i < parts.length; i++) {
    const circle = rows.subarray(ROW * i, ROW * i + RADIUS + 1);
    const rest = [across[i], rows[ROW * i + AXIAL], coordinates[i], Math.floor(rows[ROW * i + COORDINATE]), parts[i]];
    for (const edge of [0, 1]) {
      vertices.set(circle, stride * (2 * i + edge));
      vertices.set([...rest, edge], stride * (2 * i + edge) + circle.length);
    }
    const repeated = i + 1 === parts.length || circle.every((value, j) => value === rows[ROW * (i + 1) + j]);
    if (!repeated) triangles.push(2 * i, 2 * i + 1, 2 * i + 2, 2 * i + 1, 2 * i + 3, 2 * i + 2);
  }
  const geometry = new THREE.InstancedBufferGeometry();
  const buffer = new THREE.InterleavedBuffer(vertices, stride);
  ["position", "first", "second", "circle", "piece"].forEach((name, i) =>
    geometry.setAttribute(name, new THREE.InterleavedBufferAttribute(buffer, name === "piece" ? 4 : 3, 3 * i)),
  );
  geometry.instanceCount = wedges;
  return geometry.setIndex(triangles);
}

/**
 * A sample of a surface's points in its own frame, enough to frame it by.
 * @param {Rings} rings
 */
export function samplePoints({ rows, parts }) {
  return Array.from({ length: 128 * 12 }, (_, i) => {
    const [row, angle] = [ROW * Math.round((Math.floor(i / 12) * (parts.length - 1)) / 127), (i * Math.PI) / 6];
    const [centre, first, second] = [0, 3, 6].map((column) => new THREE.Vector3().fromArray(rows, row + column));
    const radius = rows[row + RADIUS];
    return centre.addScaledVector(first, radius * Math.cos(angle)).addScaledVector(second, radius * Math.sin(angle));
  });
}
