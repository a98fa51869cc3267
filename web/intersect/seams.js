/** The intersections' curves in the 3D view. A draft's are thin. */

import * as THREE from "three";

import { Lines, segmentsOf } from "../view/lines.js";
import { STROKES } from "./strokes.js";

/** @import { Meeting } from "../compute/replies.js" */

export class Seams extends THREE.Group {
  #lines = STROKES.map(
    ({ colour, dashes }, i) =>
      new Lines({ colour, width: 1, hiddenOpacity: 0.3, order: 2, stencil: 110 + i, dashed: dashes > 0 }),
  );
  /** @type {Meeting[]} */
  #meetings = [];
  #width = 1;

  constructor() {
    super();
    this.add(...this.#lines);
  }

  /** @param {Meeting[]} meetings */
  show(meetings) {
    if (meetings === this.#meetings) return;
    this.#meetings = meetings;
    this.#lines.forEach((lines, i) =>
      lines.setSegments(
        segmentsOf(meetings.map(({ space, curves }) => ({ space, curves: curves.filter(STROKES[i].has) }))),
      ),
    );
    this.setWidth(this.#width);
  }

  /** @param {number} width In pixels. */
  setWidth(width) {
    this.#width = width;
    for (const lines of this.#lines) lines.setWidth(this.#meetings.some(({ draft }) => draft) ? 0.55 * width : width);
  }

  /** @param {number} pixels For each model unit. */
  setDashScale(pixels) {
    this.#lines.forEach((lines, i) => lines.setDashScale(pixels * STROKES[i].dashes));
  }

  release() {
    for (const lines of this.#lines) lines.release();
  }
}
