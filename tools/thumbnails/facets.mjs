// Any surface of a reply as triangles in the model's coordinates.

import { Matrix4, Vector3 } from "three";
import { ringsOf, ROW, SPHERE } from "../../web/view/rings.js";
import { JOINT_NAME } from "../../web/view/tints.js";

/** @import { Lathe, Mesh, Surface, Tube } from "../../web/compute/replies.js" */

/** @typedef {{point: Vector3, normal: Vector3, kind: string, pale: boolean}} Vertex Every other patch is pale. */
/** @typedef {{vertices: Vertex[], triangles: ArrayLike<number>}} Facets */

/**
 * @param {Mesh} mesh
 * @returns {Facets}
 */
function meshFacets({ positions, normals, places, triangles, shades, kinds, kindNames }) {
  const vertices = Array.from({ length: positions.length / 3 }, (_, i) => ({
    point: new Vector3().fromArray(positions, 3 * i),
    normal: new Vector3().fromArray(normals, 3 * i),
    kind: kindNames[kinds[places[4 * i + 2]]],
    pale: shades[places[4 * i + 2]] > 0,
  }));
  return { vertices, triangles };
}

/**
 * @param {Lathe | Tube} shape
 * @returns {Facets}
 */
function ringFacets(shape) {
  const { rows, across, parts } = ringsOf(shape);
  const wedges = "rings" in shape ? 32 : 96;
  const [vertices, triangles] = [/** @type {Vertex[]} */ ([]), /** @type {number[]} */ ([])];
  for (let ring = 0; ring < parts.length; ring++) {
    const [centre, first, second] = [0, 3, 6].map((column) => new Vector3().fromArray(rows, ROW * ring + column));
    const [radius, axial, coordinate] = rows.subarray(ROW * ring + 9);
    const axis = first.clone().cross(second);
    const patch = Math.min(Math.floor(coordinate), shape.kinds.length - 1);
    const kind = parts[ring] & SPHERE ? JOINT_NAME : shape.kindNames[shape.kinds[patch]];
    for (let wedge = 0; wedge < wedges; wedge++) {
      const angle = (2 * Math.PI * wedge) / wedges;
      const around = first.clone().multiplyScalar(Math.cos(angle)).addScaledVector(second, Math.sin(angle));
      const point = centre.clone().addScaledVector(around, radius);
      const normal = around.multiplyScalar(across[ring]).addScaledVector(axis, axial);
      vertices.push({ point, normal, kind, pale: patch % 2 === 1 });
      const [here, next] = [ring * wedges + wedge, ring * wedges + ((wedge + 1) % wedges)];
      if (ring) triangles.push(here - wedges, next - wedges, here, next - wedges, next, here);
    }
  }
  return { vertices, triangles };
}

/** @param {Surface} surface */
export function facetsOf({ shape, origin, frame }) {
  const facets = "positions" in shape ? meshFacets(shape) : ringFacets(shape);
  const [x, y, z] = frame.map((direction) => new Vector3(...direction));
  const placement = new Matrix4().makeBasis(x, y, z).setPosition(...origin);
  for (const { point, normal } of facets.vertices) {
    point.applyMatrix4(placement);
    normal.transformDirection(placement);
  }
  return facets;
}
