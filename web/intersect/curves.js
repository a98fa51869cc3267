/** The intersections' curves in the 3D view. A draft's are thin. */

import * as THREE from "three";

import { Lines, segmentsOf } from "../view/lines.js";
import { STROKES } from "./strokes.js";

/** @import { Intersection } from "../compute/replies.js" */

export class IntersectionCurves extends THREE.Group {
  #lines = STROKES.map(
    ({ colour, dashes }, i) =>
      new Lines({ colour, width: 1, hiddenOpacity: 0.3, order: 2, stencil: 110 + i, dashed: dashes > 0 }),
  );
  /** @type {Intersection[]} */
  #intersections = [];
  #width = 1;

  constructor() {
    super();
    this.add(...this.#lines);
  }

  /** @param {Intersection[]} intersections */
  show(intersections) {
    if (intersections === this.#intersections) return;
    this.#intersections = intersections;
    this.#lines.forEach((lines, i) =>
      lines.setSegments(
        segmentsOf(intersections.map(({ space, curves }) => ({ space, curves: curves.filter(STROKES[i].has) }))),
      ),
    );
    this.setWidth(this.#width);
  }

  /** @param {number} width In pixels. */
  setWidth(width) {
    this.#width = width;
    const coarse = this.#intersections.some(({ draft }) => draft);
    for (const lines of this.#lines) lines.setWidth(coarse ? 0.55 * width : width);
  }

  /** @param {number} pixels For each model unit. */
  setDashScale(pixels) {
    this.#lines.forEach((lines, i) => lines.setDashScale(pixels * STROKES[i].dashes));
  }

  release() {
    for (const lines of this.#lines) lines.release();
  }
}
