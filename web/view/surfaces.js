/** The surfaces in the 3D view. A mesh lasts as long as its shape, so moving it or the plane rebuilds nothing. */

import * as THREE from "three";

import { activeSurface } from "../document/store.js";
import { geometryOf, sampleVertices } from "./mesh.js";
import { OverlapMarks } from "./overlaps.js";
import { CAP, FOLD, ringsOf, samplePoints, SPHERE, wedgeOf } from "./rings.js";
import {
  DEPTH,
  DEPTH_LAYER,
  GHOST,
  LOOKS,
  MESH_VERTEX,
  PICK,
  PICKING_LAYER,
  RING_VERTEX,
  HIGHLIGHT,
  SHADED,
  TINTS_PER_ROW,
} from "./shaders.js";
import { bytesOf, CAP_NAME, JOINT_NAME, PARAMETRIC_NAME, patchColour, surfaceColour } from "./tints.js";

/** @import { Lathe, Mesh, Shape, Surface, Tube } from "../compute/replies.js" */
/** @import { Viewport } from "./viewport.js" */

/**
 * @typedef {object} PatchHit
 * @property {string} surface
 * @property {number} patch For a sphere, a patch beside it.
 * @property {string} kind
 * @property {number} count
 * @property {number} sphere The bits of a joint sphere or a cap; 0 for a quadric.
 * @property {boolean} folded
 * @property {boolean} inFront Of the plane.
 */

/** The stencil value of pixels that show a surface. */
export const SURFACE_STENCIL = 255;
const MARKING = { stencilWrite: true, stencilRef: SURFACE_STENCIL, stencilZPass: THREE.ReplaceStencilOp };
const BEHIND_CURVES = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 4 };

/** How much white a mesh's patch gets, by its shade. */
const WHITENING = [0, 0.42, 0.21];

/** A parametric surface has a grid of this many squares each way. */
const GRID_SQUARES = 16;

/** With more surfaces than this, as in a neuron, each is small: they share a budget of rings times wedges. */
const CROWD = 12;
const [CROWD_QUADS, FEWEST_WEDGES] = [200_000, 8];

/** @param {Shape} shape */
function tintsOf(shape) {
  const { kinds, kindNames } = shape;
  const colours = kindNames.map((name, kind) =>
    WHITENING.map((white) => [...bytesOf(patchColour(name)).map((byte) => byte + white * (255 - byte)), kind]),
  );
  const rows = Math.max(1, Math.ceil(kinds.length / TINTS_PER_ROW));
  const texels = new Uint8Array(4 * TINTS_PER_ROW * rows);
  kinds.forEach((kind, patch) => texels.set(colours[kind]["shades" in shape ? shape.shades[patch] : 0], 4 * patch));
  const texture = new THREE.DataTexture(texels, TINTS_PER_ROW, rows);
  texture.needsUpdate = true;
  return texture;
}

/** One surface. Its materials outlive its shapes, so that an edit compiles no shader. */
class DrawableSurface extends THREE.Group {
  /** @param {Surfaces["shared"]} shared */
  constructor(shared) {
    super();
    /** @type {Shape | null} */
    this.shape = null;
    /** How many wedges make it look round by itself; 0 for a mesh. */
    this.wedges = 0;
    /** @type {() => THREE.Vector3[]} Some of its points, enough to frame it by. */
    this.sample = () => [];
    this.uniforms = {
      ...shared,
      tints: { value: new THREE.DataTexture() },
      patchCount: { value: 0 },
      outward: { value: 1 },
      surfaceNumber: { value: 0 },
      wedges: { value: 1 },
      stripes: { value: 0 },
      grid: { value: 0 },
      sphereTint: { value: new THREE.Vector3(...bytesOf(patchColour(JOINT_NAME))).divideScalar(255) },
      ownTint: { value: new THREE.Vector3() },
      highlightedKind: { value: HIGHLIGHT.all },
      hoveredPiece: { value: [-1, 0] },
    };
    const common = { uniforms: this.uniforms, vertexShader: RING_VERTEX, side: THREE.DoubleSide };
    this.meshes = [
      { fragmentShader: SHADED, ...BEHIND_CURVES, ...MARKING },
      { fragmentShader: GHOST, transparent: true, depthWrite: false },
      { fragmentShader: PICK, blending: THREE.NoBlending },
      { fragmentShader: DEPTH, blending: THREE.NoBlending },
    ].map((own) => new THREE.Mesh(new THREE.BufferGeometry(), new THREE.ShaderMaterial({ ...common, ...own })));
    this.ghost = this.meshes[1];
    this.meshes[2].layers.set(PICKING_LAYER);
    this.meshes[3].layers.set(DEPTH_LAYER);
    for (const mesh of this.meshes) mesh.frustumCulled = false;
    this.overlaps = new OverlapMarks(shared);
    this.add(...this.meshes, this.overlaps);
  }

  /** @param {Shape} shape */
  reshape(shape) {
    if (shape === this.shape) return;
    this.releaseShape();
    this.shape = shape;
    if ("positions" in shape) this.#useMesh(shape);
    else this.#useRings(shape);
    this.uniforms.tints.value = tintsOf(shape);
    this.uniforms.patchCount.value = shape.kinds.length;
    this.overlaps.setPlaces("rings" in shape ? shape.overlapMarks : new Float32Array());
  }

  /** @param {Mesh} mesh */
  #useMesh(mesh) {
    const grid = mesh.kindNames[0] === PARAMETRIC_NAME ? GRID_SQUARES : 1;
    this.#use(geometryOf(mesh), MESH_VERTEX, { outward: 1, stripes: 0, grid });
    this.wedges = 0;
    this.sample = () => sampleVertices(mesh);
  }

  /** @param {Lathe | Tube} shape */
  #useRings(shape) {
    const rings = ringsOf(shape);
    this.#use(wedgeOf(rings), RING_VERTEX, { outward: rings.outward, stripes: "rings" in shape ? 0.22 : 0.3, grid: 0 });
    this.wedges = rings.wedges;
    this.sample = () => samplePoints(rings);
  }

  /**
   * @param {THREE.BufferGeometry} geometry
   * @param {string} vertexShader
   * @param {{outward: number, stripes: number, grid: number}} look
   */
  #use(geometry, vertexShader, { outward, stripes, grid }) {
    for (const mesh of this.meshes) {
      mesh.geometry = geometry;
      if (mesh.material.vertexShader === vertexShader) continue;
      Object.assign(mesh.material, { vertexShader, needsUpdate: true });
    }
    this.uniforms.outward.value = outward;
    this.uniforms.stripes.value = stripes;
    this.uniforms.grid.value = grid;
  }

  /** @type {(mostWedges: number, marked: boolean) => void} */
  setDetail(mostWedges, marked) {
    const wedges = Math.min(this.wedges, mostWedges);
    if (wedges) Object.assign(this.meshes[0].geometry, { instanceCount: (this.uniforms.wedges.value = wedges) });
    for (const pass of this.overlaps.passes) pass.visible = marked;
  }

  releaseShape() {
    this.meshes[0].geometry.dispose();
    this.uniforms.tints.value.dispose();
  }

  release() {
    this.releaseShape();
    for (const mesh of this.meshes) mesh.material.dispose();
    this.overlaps.release();
    this.removeFromParent();
  }
}

export class Surfaces extends THREE.Group {
  /** @type {DrawableSurface[]} */
  drawables = [];
  shared = {
    plane: { value: new THREE.Vector4() },
    cutAway: { value: false },
    markPixels: { value: 1 },
    exposure: { value: 1 },
    look: { value: LOOKS.section },
    translucent: { value: false },
    sun: { value: new THREE.Vector3() },
  };
  pixel = new THREE.WebGLRenderTarget(1, 1);

  /**
   * @param {Record<string, Surface>} surfaces
   * @param {Viewport} viewport
   * @param {boolean} translucent
   */
  show(surfaces, viewport, translucent) {
    this.shared.translucent.value = translucent;
    const entries = Object.entries(surfaces);
    for (const drawable of this.drawables.splice(entries.length)) drawable.release();
    const crowded = entries.length > CROWD;
    const rings = entries.reduce((sum, [, { shape }]) => sum + ("rings" in shape ? shape.ringKinds.length : 0), 0);
    const mostWedges = crowded ? Math.max(FEWEST_WEDGES, Math.floor(CROWD_QUADS / rings)) : Infinity;
    entries.forEach(([name, { shape, origin, frame }], i) => {
      if (i === this.drawables.length) this.add((this.drawables[i] = new DrawableSurface(this.shared)));
      const drawable = this.drawables[i];
      const [x, y, z] = frame.map((direction) => new THREE.Vector3(...direction));
      drawable.reshape(shape);
      drawable.setDetail(mostWedges, !crowded || name === activeSurface.value);
      drawable.name = name;
      drawable.uniforms.surfaceNumber.value = i + 1;
      drawable.uniforms.ownTint.value.fromArray(bytesOf(surfaceColour(i))).divideScalar(255);
      Object.assign(drawable.meshes[0].material, { transparent: translucent, depthWrite: !translucent });
      drawable.position.copy(viewport.toWorld(origin));
      drawable.scale.setScalar(1 / viewport.size);
      drawable.setRotationFromMatrix(new THREE.Matrix4().makeBasis(x, y, z));
    });
  }

  /** A sample of the surfaces' points in the world, enough to frame them by. */
  outlinePoints() {
    this.updateMatrixWorld();
    return this.drawables.flatMap((drawable) => drawable.sample().map((at) => drawable.localToWorld(at)));
  }

  /**
   * @param {THREE.Plane | null} plane Facing the viewer.
   * @param {boolean} cutAway
   */
  setPlane(plane, cutAway) {
    if (plane) this.shared.plane.value.set(plane.normal.x, plane.normal.y, plane.normal.z, plane.constant);
    this.shared.cutAway.value = cutAway && plane !== null;
    for (const drawable of this.drawables) drawable.ghost.visible = this.shared.cutAway.value;
  }

  /**
   * @param {keyof typeof LOOKS} look
   * @param {number[]} sun The unit direction towards the isophotes' light.
   */
  setLook(look, sun) {
    this.shared.look.value = LOOKS[look];
    this.shared.sun.value.fromArray(sun);
  }

  /**
   * @param {PatchHit | null} hovered
   * @param {string} kind The only kind to colour, if any.
   */
  emphasise(hovered, kind) {
    for (const { name, shape, uniforms } of this.drawables) {
      const index = shape?.kindNames.indexOf(kind) ?? -1;
      const others = { "": HIGHLIGHT.all, [JOINT_NAME]: HIGHLIGHT.joints, [CAP_NAME]: HIGHLIGHT.caps };
      uniforms.highlightedKind.value = index >= 0 ? index : (others[kind] ?? HIGHLIGHT.nothing);
      const lit = hovered?.surface === name && hovered.count > 2;
      uniforms.hoveredPiece.value = lit ? [hovered.patch, hovered.sphere] : [-1, 0];
    }
  }

  /**
   * The patch at a pixel, found by drawing that one pixel.
   * @param {Viewport} viewport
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
    const drawable = this.drawables[(code >>> 22) - 1];
    if (!drawable?.shape) return null;
    const patch = code & (2 ** 18 - 1);
    const parts = code >>> 19;
    const { kinds, kindNames } = drawable.shape;
    return {
      surface: drawable.name,
      patch,
      kind: parts & CAP ? CAP_NAME : parts & SPHERE ? JOINT_NAME : kindNames[kinds[patch]],
      count: kinds.length,
      sphere: parts & (SPHERE | CAP),
      folded: (parts & FOLD) > 0,
      inFront: (code & (2 ** 18)) > 0,
    };
  }

  release() {
    for (const drawable of this.drawables) drawable.release();
    this.pixel.dispose();
  }
}
