/** Graph paper with equal scales on both axes, shared by the flat drawings. */

import { units } from "../compute/answers.js";
import { formatNumber, roundStep } from "./numbers.js";

/** @import { Box } from "../compute/extent.js" */

/** More joints than this would run together, and are not marked. */
export const MOST_JOINTS = 400;
/** A shorter step of a path is too small to see. */
const LEAST_STEP_PIXELS = 0.5;

/** Maps model coordinates, y up, to pixels. */
export class Paper {
  /**
   * @param {Box} box Comes out centred and as large as fits.
   * @param {number} width
   * @param {number} height
   * @param {number} margin
   */
  constructor(box, width, height, margin) {
    this.width = width;
    this.height = height;
    const scale = Math.min(
      Math.max(1, width - 2 * margin) / (box.right - box.left),
      Math.max(1, height - 2 * margin) / (box.top - box.bottom),
    );
    /** Pixels for each model unit. */
    this.scale = Number.isFinite(scale) && scale > 0 ? scale : 100;
    this.middleX = (box.left + box.right) / 2;
    this.middleY = (box.bottom + box.top) / 2;
    /** The side of a square, in model units. */
    this.square = roundStep(Math.max(64, Math.min(width, height) / 5) / this.scale);
  }

  /** @param {number} x */
  x(x) {
    return this.width / 2 + (x - this.middleX) * this.scale;
  }

  /** @param {number} y */
  y(y) {
    return this.height / 2 - (y - this.middleY) * this.scale;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {[number, number]} The model point at a pixel.
   */
  at(x, y) {
    return [this.middleX + (x - this.width / 2) / this.scale, this.middleY - (y - this.height / 2) / this.scale];
  }

  /**
   * SVG path data through rows `first` to `last` of x, y pairs.
   * @param {ArrayLike<number>} pairs
   */
  path(pairs, first = 0, last = pairs.length / 2 - 1) {
    let data = "";
    let [lastX, lastY] = [Infinity, Infinity];
    for (let i = first; i <= last; i++) {
      const [x, y] = [this.x(pairs[2 * i]), this.y(pairs[2 * i + 1])];
      if (i < last && Math.abs(x - lastX) + Math.abs(y - lastY) < LEAST_STEP_PIXELS) continue;
      data += `${data ? "L" : "M"}${x.toFixed(2)} ${y.toFixed(2)}`;
      [lastX, lastY] = [x, y];
    }
    return data;
  }

  /**
   * SVG path data for some curves, each a run of rows of x, y pairs.
   * @param {ArrayLike<number>} pairs
   * @param {{start: number, count: number}[]} curves
   */
  curves(pairs, curves) {
    return curves.map(({ start, count }) => this.path(pairs, start, start + count - 1)).join("");
  }

  /** The model coordinates of the grid lines. */
  rulings() {
    /** @type {(from: number, to: number) => number[]} */
    const between = (from, to) => {
      const first = Math.ceil(from / this.square);
      const length = Math.min(200, Math.floor(to / this.square) - first + 1);
      return Array.from({ length }, (_, i) => (first + i) * this.square);
    };
    const [[left, top], [right, bottom]] = [this.at(0, 0), this.at(this.width, this.height)];
    return { xs: between(left, right), ys: between(bottom, top) };
  }
}

/** @param {{paper: Paper}} props */
export function Grid({ paper }) {
  const { xs, ys } = paper.rulings();
  const upright = xs.map((x) => `M${Math.round(paper.x(x)) + 0.5} 0V${paper.height}`);
  const level = ys.map((y) => `M0 ${Math.round(paper.y(y)) + 0.5}H${paper.width}`);
  return <path class="grid" d={[...upright, ...level].join("")} />;
}

/** @param {{paper: Paper}} props */
export function ScaleBar({ paper }) {
  const length = paper.square * paper.scale;
  return (
    <g class="scale-bar" transform={`translate(12.5 ${paper.height - 11.5})`}>
      <path d={`M0-5v5h${length}v-5`} />
      <text x={length + 7} y={1}>
        {`${formatNumber(paper.square)} ${units.value}`}
      </text>
    </g>
  );
}

/**
 * A name that follows the pointer, on whichever side has room.
 * @param {{x: number, y: number, width: number, name: string, detail: string}} props
 */
export function Tooltip({ x, y, width, name, detail }) {
  const side = x > width * 0.6 ? { right: `${width - x + 12}px` } : { left: `${x + 14}px` };
  return (
    <div class="tooltip" role="tooltip" style={{ ...side, top: `${Math.max(4, y - 46)}px` }}>
      <strong>{name}</strong> <span>{detail}</span>
    </div>
  );
}
