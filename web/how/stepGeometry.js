/** A step's lines and balls in the 3D view. */

import * as THREE from "three";

import { Lines } from "../view/lines.js";
import { rowsOf } from "./paths.js";

/** @import { Layer, Role } from "./replies.js" */

/** @type {Record<Role, {colour: string, width: number, dashed?: boolean}>} */
const LOOKS = {
  given: { colour: "#16202c", width: 1.4 },
  faint: { colour: "#586575", width: 1.4 },
  guide: { colour: "#586575", width: 1.4, dashed: true },
  first: { colour: "#1a5fb4", width: 3.2 },
  second: { colour: "#b4500a", width: 2.8, dashed: true },
  third: { colour: "#6a2fb0", width: 2.4 },
  result: { colour: "#b3123c", width: 4.2 },
};

/** With more segments than this, a role's lines are drawn thin. */
const CROWD = 250;
const [FIRST_ORDER, FIRST_STENCIL] = [30, 100];

/** @param {Layer[]} layers */
function layerSegments(layers) {
  const ends = layers.flatMap(({ points }) => {
    const rows = rowsOf(points, 3);
    return rows.slice(1).flatMap((row, i) => (Number.isNaN(row[0] + rows[i][0]) ? [] : [...rows[i], ...row]));
  });
  return new Float32Array(ends);
}

/** Its coordinates are the model's, about the scene's centre. */
export class StepGeometry extends THREE.Group {
  #lines = Object.entries(LOOKS).map(([role, look], i) => {
    const lines = new Lines({ ...look, hiddenOpacity: 0.3, order: FIRST_ORDER + i, stencil: FIRST_STENCIL + i });
    return { role, lines, width: look.width };
  });
  /** A touching sphere is often inside its surface, and so is drawn over it. */
  #ball = new THREE.Mesh(
    new THREE.SphereGeometry(1, 48, 24),
    new THREE.MeshBasicMaterial({ color: "#4f93ea", transparent: true, opacity: 0.28, depthTest: false }),
  );

  constructor() {
    super();
    this.#ball.renderOrder = FIRST_ORDER - 1;
    this.add(this.#ball, ...this.#lines.map(({ lines }) => lines));
  }

  /** @param {Layer[]} layers At most one of them is a ball. */
  show(layers) {
    const ball = layers.find(({ kind }) => kind === "balls")?.points;
    for (const { role, lines, width } of this.#lines) {
      const segments = layerSegments(layers.filter((layer) => layer.role === role && layer.kind === "lines"));
      lines.setSegments(segments);
      lines.setWidth(role !== "result" && segments.length > 6 * CROWD ? Math.min(width, 1.6) : width);
      lines.setOnTop(ball !== undefined);
    }
    this.#ball.visible = ball !== undefined;
    if (!ball) return;
    this.#ball.position.fromArray(ball);
    this.#ball.scale.setScalar(ball[3]);
  }

  /** @param {number} pixels For each model unit. */
  setDashScale(pixels) {
    for (const { lines } of this.#lines) lines.setDashScale(pixels);
  }

  release() {
    for (const { lines } of this.#lines) lines.release();
    this.#ball.geometry.dispose();
    this.#ball.material.dispose();
    this.removeFromParent();
  }
}
