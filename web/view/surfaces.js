/** The surfaces in the 3D view. A mesh lasts as long as its shape, wherever the plane or the axis goes. */

import * as THREE from "three";

import { GHOST, PICK, SOLID, TINTS_PER_ROW, VERTEX, WEDGES } from "./shaders.js";
import { patchColour } from "./tints.js";

/** @import { Shape, Surface } from "../compute/replies.js" */
/** @import { Stage } from "./stage.js" */

/** @typedef {{surface: string, patch: number, kind: string, count: number, inFront: boolean}} PatchHit */

const PICKING_LAYER = 1;
const NO_KIND = -2;

/** The stencil value of pixels that show a surface. */
export const SURFACE_STENCIL = 255;
const MARKING = { stencilWrite: true, stencilRef: SURFACE_STENCIL, stencilZPass: THREE.ReplaceStencilOp };
const BEHIND_CURVES = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 4 };

/**
 * Each row's patch coordinate, made to run through its whole patch: the shader finds joints and widths from it.
 * @param {Float32Array} meridian
 */
function patchCoordinates(meridian) {
  const coordinates = meridian.filter((_, i) => i % 5 === 4);
  for (let first = 0, last = 0; first < coordinates.length; first = ++last) {
    const patch = Math.floor(coordinates[first]);
    while (Math.floor(coordinates[last + 1]) === patch) last += 1;
    for (let row = first; row <= last && first < last; row++) coordinates[row] = patch + (row - first) / (last - first);
  }
  return coordinates;
}

/** @param {Float32Array} meridian */
function wedgeOf(meridian) {
  const rows = meridian.length / 5;
  const [positions, normals] = [new Float32Array(6 * rows), new Float32Array(6 * rows)];
  const coordinates = patchCoordinates(meridian);
  const triangles = [];
  let volume = 0;
  for (let i = 0; i < rows; i++) {
    const [r, z, patch] = [meridian[5 * i], meridian[5 * i + 1], coordinates[i]];
    const [from, to] = [5 * Math.max(0, i - 1), 5 * Math.min(rows - 1, i + 1)];
    const [dr, dz] = [meridian[to] - meridian[from], meridian[to + 1] - meridian[from + 1]];
    // Normals are turned to the triangles' front, so that the shader can tell inside from outside.
    const side = (meridian[5 * i + 2] * dz - meridian[5 * i + 3] * dr) * (r < 0 ? -1 : 1) < 0 ? -1 : 1;
    const [normalR, normalZ] = [side * meridian[5 * i + 2], side * meridian[5 * i + 3]];
    positions.set([r, 0, z, r, 1, z], 6 * i);
    normals.set([normalR, patch, normalZ, normalR, patch, normalZ], 6 * i);
    volume += r * Math.abs(r) * dz;
    const repeated = meridian[to] === r && meridian[to + 1] === z;
    if (!repeated) triangles.push(2 * i, 2 * i + 1, 2 * i + 2, 2 * i + 1, 2 * i + 3, 2 * i + 2);
  }
  const geometry = new THREE.InstancedBufferGeometry();
  geometry.instanceCount = WEDGES;
  geometry.setAttribute("position", new THREE.BufferAttribute(positions, 3));
  geometry.setAttribute("normal", new THREE.BufferAttribute(normals, 3));
  geometry.setIndex(triangles);
  return { geometry, outward: volume < 0 ? -1 : 1 };
}

/** @param {Shape} shape */
function tintsOf({ kinds, kindNames }) {
  const colours = kindNames.map((name, kind) => {
    const hex = parseInt(patchColour(name).slice(1), 16);
    return [hex >> 16, (hex >> 8) & 255, hex & 255, kind];
  });
  const rows = Math.max(1, Math.ceil(kinds.length / TINTS_PER_ROW));
  const texels = new Uint8Array(4 * TINTS_PER_ROW * rows);
  kinds.forEach((kind, patch) => texels.set(colours[kind], 4 * patch));
  const texture = new THREE.DataTexture(texels, TINTS_PER_ROW, rows);
  texture.needsUpdate = true;
  return texture;
}

/** One surface. Its materials outlive its shapes, so that an edit compiles no shader. */
class Body extends THREE.Group {
  /** @param {Surfaces["shared"]} shared */
  constructor(shared) {
    super();
    /** @type {Shape | null} */
    this.shape = null;
    this.uniforms = {
      ...shared,
      tints: { value: new THREE.DataTexture() },
      patchCount: { value: 0 },
      outward: { value: 1 },
      surfaceNumber: { value: 0 },
      singledOutKind: { value: -1 },
      hoveredPatch: { value: -1 },
    };
    const common = { uniforms: this.uniforms, vertexShader: VERTEX, side: THREE.DoubleSide };
    this.meshes = [
      { fragmentShader: SOLID, ...BEHIND_CURVES, ...MARKING },
      { fragmentShader: GHOST, transparent: true, depthWrite: false },
      { fragmentShader: PICK, blending: THREE.NoBlending },
    ].map((own) => new THREE.Mesh(new THREE.BufferGeometry(), new THREE.ShaderMaterial({ ...common, ...own })));
    this.ghost = this.meshes[1];
    this.meshes[2].layers.set(PICKING_LAYER);
    for (const mesh of this.meshes) mesh.frustumCulled = false;
    this.add(...this.meshes);
  }

  /** @param {Shape} shape */
  reshape(shape) {
    if (shape === this.shape) return;
    this.releaseShape();
    this.shape = shape;
    const { geometry, outward } = wedgeOf(shape.meridian);
    for (const mesh of this.meshes) mesh.geometry = geometry;
    this.uniforms.tints.value = tintsOf(shape);
    this.uniforms.patchCount.value = shape.kinds.length;
    this.uniforms.outward.value = outward;
  }

  releaseShape() {
    this.meshes[0].geometry.dispose();
    this.uniforms.tints.value.dispose();
  }

  release() {
    this.releaseShape();
    for (const mesh of this.meshes) mesh.material.dispose();
    this.removeFromParent();
  }
}

export class Surfaces extends THREE.Group {
  /** @type {Body[]} */
  bodies = [];
  shared = { plane: { value: new THREE.Vector4() }, cutAway: { value: false } };
  pixel = new THREE.WebGLRenderTarget(1, 1);

  /**
   * @param {Record<string, Surface>} surfaces
   * @param {Stage} stage
   */
  show(surfaces, stage) {
    const entries = Object.entries(surfaces);
    for (const body of this.bodies.splice(entries.length)) body.release();
    entries.forEach(([name, { shape, origin, frame }], i) => {
      if (i === this.bodies.length) this.add((this.bodies[i] = new Body(this.shared)));
      const body = this.bodies[i];
      const [x, y, z] = frame.map((direction) => new THREE.Vector3(...direction));
      body.reshape(shape);
      body.name = name;
      body.uniforms.surfaceNumber.value = i + 1;
      body.position.copy(stage.toWorld(origin));
      body.scale.setScalar(1 / stage.size);
      body.setRotationFromMatrix(new THREE.Matrix4().makeBasis(x, y, z));
    });
  }

  /** A sample of the surfaces' points in the world, enough to frame them by. */
  outlinePoints() {
    this.updateMatrixWorld();
    return this.bodies.flatMap((body) => {
      const meridian = body.shape?.meridian ?? [];
      const last = meridian.length / 5 - 1;
      return Array.from({ length: 64 * 12 }, (_, i) => {
        const [row, angle] = [5 * Math.round((Math.floor(i / 12) * last) / 63), (i * Math.PI) / 6];
        const [r, z] = [meridian[row], meridian[row + 1]];
        return body.localToWorld(new THREE.Vector3(r * Math.cos(angle), r * Math.sin(angle), z));
      });
    });
  }

  /**
   * @param {THREE.Plane | null} plane Facing the viewer.
   * @param {boolean} cutAway
   */
  setPlane(plane, cutAway) {
    if (plane) this.shared.plane.value.set(plane.normal.x, plane.normal.y, plane.normal.z, plane.constant);
    this.shared.cutAway.value = cutAway && plane !== null;
    for (const body of this.bodies) body.ghost.visible = this.shared.cutAway.value;
  }

  /**
   * @param {PatchHit | null} hovered
   * @param {string} kind The only kind to colour, if any.
   */
  emphasise(hovered, kind) {
    for (const { name, shape, uniforms } of this.bodies) {
      const index = shape?.kindNames.indexOf(kind) ?? -1;
      uniforms.singledOutKind.value = kind && index < 0 ? NO_KIND : index;
      uniforms.hoveredPatch.value = hovered?.surface === name && hovered.count > 2 ? hovered.patch : -1;
    }
  }

  /**
   * The patch at a pixel, found by drawing that one pixel.
   * @param {Stage} stage
   * @param {number} x
   * @param {number} y
   * @returns {PatchHit | null}
   */
  pick({ renderer, camera, width, height }, x, y) {
    const narrow = camera.clone();
    narrow.layers.set(PICKING_LAYER);
    narrow.setViewOffset(width, height, x - 0.5, y - 0.5, 1, 1);
    const bytes = new Uint8Array(4);
    renderer.setRenderTarget(this.pixel);
    renderer.render(this, narrow);
    renderer.readRenderTargetPixels(this.pixel, 0, 0, 1, 1, bytes);
    renderer.setRenderTarget(null);
    const code = new DataView(bytes.buffer).getUint32(0, true);
    const body = this.bodies[(code >>> 19) - 1];
    if (!body?.shape) return null;
    const patch = code & (2 ** 18 - 1);
    const { kinds, kindNames } = body.shape;
    return {
      surface: body.name,
      patch,
      kind: kindNames[kinds[patch]],
      count: kinds.length,
      inFront: (code & (2 ** 18)) > 0,
    };
  }

  release() {
    for (const body of this.bodies) body.release();
    this.pixel.dispose();
  }
}
