/** Thick anti-aliased lines, faint where a surface hides them. */

import { untracked } from "@preact/signals";
import * as THREE from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";

import { presenting } from "../app/look.js";
import { themed } from "../app/palette.js";

/** @import { Run } from "../compute/replies.js" */

/** How much thicker lines are in presentation mode. */
const BOLD = 1.7;

/**
 * The ends of every segment of some curves, in pairs.
 * @param {{space: Float32Array, curves: Pick<Run, "start" | "count">[]}[]} sets
 */
export function segmentsOf(sets) {
  const total = sets.flatMap(({ curves }) => curves).reduce((sum, { count }) => sum + Math.max(0, count - 1), 0);
  const ends = new Float32Array(6 * total);
  let filled = 0;
  for (const { curves, space } of sets) {
    for (const { start, count } of curves) {
      for (let i = start; i < start + count - 1; i++) ends.set(space.subarray(3 * i, 3 * i + 6), 6 * filled++);
    }
  }
  return ends;
}

export class Lines extends THREE.Group {
  #colour;
  #width = 1;
  #weight = 1;

  /**
   * @param {object} style
   * @param {string | null} style.colour Without one, each segment has its own.
   * @param {number} style.width
   * @param {number} style.hiddenOpacity
   * @param {number} style.order Higher orders draw later.
   * @param {number} [style.stencil] A positive number that other lines don't use, if the order isn't one.
   * @param {boolean} [style.dashed]
   */
  constructor({ colour, width, hiddenOpacity, order, stencil = order, dashed = false }) {
    super();
    const dashes = { dashed, dashSize: 7, gapSize: 5 };
    const common = { vertexColors: !colour, transparent: true, depthWrite: false, ...dashes };
    const hidden = new LineMaterial({
      ...common,
      opacity: hiddenOpacity,
      depthFunc: THREE.GreaterDepth,
      // Each pixel is drawn once, or the overlapping ends of segments would show as beads.
      stencilWrite: true,
      stencilRef: stencil,
      stencilFunc: THREE.NotEqualStencilFunc,
      stencilZPass: THREE.ReplaceStencilOp,
    });
    this.passes = [hidden, new LineMaterial(common)].map((material, i) => {
      const pass = new LineSegments2(new LineSegmentsGeometry(), material);
      pass.renderOrder = order + i / 2;
      pass.frustumCulled = false;
      return pass;
    });
    this.#colour = colour ?? "#fff";
    this.#width = width;
    untracked(() => this.restyle());
    this.visible = false;
    this.add(...this.passes);
  }

  /** Take the page's theme and weight of line. */
  restyle() {
    for (const pass of this.passes) pass.material.color.set(themed(this.#colour));
    this.#weight = presenting.value ? BOLD : 1;
    this.setWidth(this.#width);
  }

  /** @param {number} width In pixels. */
  setWidth(width) {
    this.#width = width;
    const [hidden, seen] = this.passes;
    hidden.material.linewidth = 0.7 * width * this.#weight;
    seen.material.linewidth = width * this.#weight;
  }

  /** @param {number} pixels For each unit of the segments' coordinates, so that dashes keep their size on screen. */
  setDashScale(pixels) {
    for (const pass of this.passes) pass.material.dashScale = pixels;
  }

  /** @param {boolean} onTop Then no surface hides them. */
  setOnTop(onTop) {
    const [hidden, seen] = this.passes;
    hidden.visible = seen.material.depthTest = !onTop;
  }

  /**
   * @param {Float32Array} ends Rows of two points.
   * @param {Float32Array} [colours] Rows of their two colours.
   */
  setSegments(ends, colours) {
    this.passes[0].geometry.dispose();
    const geometry = new LineSegmentsGeometry().setPositions(ends);
    for (const pass of this.passes) pass.geometry = geometry;
    if (colours) geometry.setColors(colours);
    if (this.passes[0].material.dashed) this.passes[0].computeLineDistances();
    this.visible = ends.length > 0;
  }

  release() {
    this.passes[0].geometry.dispose();
    for (const pass of this.passes) pass.material.dispose();
  }
}
