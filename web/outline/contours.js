/** The contours in the 3D view: full where Python found them visible, and dashed where it found them hidden. */

import * as THREE from "three";

import { Lines, segmentsOf } from "../view/lines.js";

/** @import { Contour } from "../compute/replies.js" */

const CONTOUR_COLOUR = "#16202c";

export class Contours extends THREE.Group {
  seen = new Lines({ colour: CONTOUR_COLOUR, width: 3, hiddenOpacity: 0.35, order: 7 });
  unseen = new Lines({ colour: CONTOUR_COLOUR, width: 1.6, hiddenOpacity: 0.45, order: 6, dashed: true });

  constructor() {
    super();
    this.add(this.seen, this.unseen);
  }

  /**
   * @param {Contour[]} contours
   * @param {boolean} frozen Then they are seen from elsewhere, and the surface dims what lies behind it.
   */
  show(contours, frozen) {
    for (const lines of [this.seen, this.unseen]) {
      const wanted = lines === this.seen;
      const parts = contours.map(({ space, curves }) => ({
        space,
        curves: curves.filter(({ visible }) => visible === wanted),
      }));
      lines.setSegments(segmentsOf(parts));
      lines.setOnTop(!frozen);
    }
  }

  /** @param {number} width In pixels. */
  setWidth(width) {
    this.seen.setWidth(0.85 * width);
    this.unseen.setWidth(0.45 * width);
  }

  release() {
    this.seen.release();
    this.unseen.release();
  }
}
