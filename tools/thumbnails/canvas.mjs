// A depth-buffered canvas in software, so that the build needs no browser.

/** @import { Picture } from "./png.mjs" */

/** @typedef {number[]} Colour Red, green and blue, from 0 to 1. */
/** @typedef {number[]} ScreenPoint Across and down, and the depth towards the viewer, all in samples. */

/** Each pixel is the mean of this many samples each way. */
export const SAMPLES = 2;
/** Rounding error in an area or a barycentric weight. It keeps cracks from opening between triangles. */
const EPSILON = 1e-9;
/** How far behind a surface a line may be, in samples, and still count as on it. */
const DEPTH_BIAS = 2 * SAMPLES;

export class Canvas {
  /**
   * @param {number} width In samples.
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    /** Colours are multiplied by their alpha. */
    this.colours = new Float32Array(4 * width * height);
    this.depths = new Float32Array(width * height).fill(-Infinity);
  }

  /** @type {(sample: number, colour: Colour, opacity: number) => void} */
  #blend(sample, colour, opacity) {
    for (let i = 0, at = 4 * sample; i < 4; i++, at++) {
      this.colours[at] += opacity * ((i < 3 ? colour[i] : 1) - this.colours[at]);
    }
  }

  /**
   * Visit the samples of a triangle that nothing hides.
   * @param {ScreenPoint[]} corners
   * @param {(sample: number, depth: number, first: number, second: number) => void} visit Gets two corners' weights.
   */
  #cover([[ax, ay, az], [bx, by, bz], [cx, cy, cz]], visit) {
    const area = (ax - cx) * (by - cy) - (bx - cx) * (ay - cy);
    if (Math.abs(area) < EPSILON) return;
    const [left, top] = [Math.max(0, Math.ceil(Math.min(ax, bx, cx))), Math.max(0, Math.ceil(Math.min(ay, by, cy)))];
    const right = Math.min(this.width - 1, Math.max(ax, bx, cx));
    const bottom = Math.min(this.height - 1, Math.max(ay, by, cy));
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const a = ((x - cx) * (by - cy) - (bx - cx) * (y - cy)) / area;
        const b = ((ax - cx) * (y - cy) - (x - cx) * (ay - cy)) / area;
        if (a < -EPSILON || b < -EPSILON || a + b > 1 + EPSILON) continue;
        const depth = a * az + b * bz + (1 - a - b) * cz;
        if (depth > this.depths[y * this.width + x]) visit(y * this.width + x, depth, a, b);
      }
    }
  }

  /** @type {(corners: ScreenPoint[], colours: Colour[]) => void} */
  triangle(corners, [first, second, third]) {
    this.#cover(corners, (sample, depth, a, b) => {
      this.depths[sample] = depth;
      for (let i = 0; i < 3; i++) this.colours[4 * sample + i] = a * first[i] + b * second[i] + (1 - a - b) * third[i];
      this.colours[4 * sample + 3] = 1;
    });
  }

  /** @type {(corners: ScreenPoint[], colour: Colour, opacity: number) => void} A translucent convex polygon. */
  glass(corners, colour, opacity) {
    const opacities = new Float32Array(this.depths.length);
    for (let i = 2; i < corners.length; i++) {
      this.#cover([corners[0], corners[i - 1], corners[i]], (sample) => (opacities[sample] = opacity));
    }
    this.#composite(opacities, colour);
  }

  /**
   * Draw polylines that lie on the surfaces. Each sample is tinted once, however many segments meet in it.
   * @param {ScreenPoint[][]} lines
   * @param {{colour: Colour, width: number, opacity?: number, hidden?: number}} pen `hidden` is for occluded parts.
   */
  stroke(lines, { colour, width, opacity = 1, hidden = 0 }) {
    const opacities = new Float32Array(this.depths.length);
    const radius = (SAMPLES * width) / 2;
    for (const line of lines) {
      for (let i = 1; i < line.length; i++) {
        const [[ax, ay, az], [bx, by, bz]] = [line[i - 1], line[i]];
        const steps = Math.ceil(Math.hypot(bx - ax, by - ay));
        for (let step = 0; step < steps; step++) {
          const t = step / steps;
          const [x, y] = [ax + t * (bx - ax), ay + t * (by - ay)];
          this.#stamp(opacities, x, y, radius, this.#sees(x, y, az + t * (bz - az)) ? opacity : hidden);
        }
      }
    }
    this.#composite(opacities, colour);
  }

  /** @type {(x: number, y: number, depth: number) => boolean} Neighbours count, since a surface may be seen edge on. */
  #sees(x, y, depth) {
    const sample = Math.round(y) * this.width + Math.round(x);
    return [0, -1, 1, -this.width, this.width].some((step) => !(this.depths[sample + step] > depth + DEPTH_BIAS));
  }

  /** @type {(opacities: Float32Array, x: number, y: number, radius: number, opacity: number) => void} */
  #stamp(opacities, x, y, radius, opacity) {
    const [right, bottom] = [Math.min(this.width - 1, x + radius + 1), Math.min(this.height - 1, y + radius + 1)];
    for (let row = Math.max(0, Math.floor(y - radius)); row <= bottom; row++) {
      for (let column = Math.max(0, Math.floor(x - radius)); column <= right; column++) {
        const covered = Math.min(1, radius + 0.5 - Math.sqrt((column - x) ** 2 + (row - y) ** 2));
        const sample = row * this.width + column;
        opacities[sample] = Math.max(opacities[sample], covered * opacity);
      }
    }
  }

  /** @type {(opacities: Float32Array, colour: Colour) => void} */
  #composite(opacities, colour) {
    for (let sample = 0; sample < opacities.length; sample++) {
      if (opacities[sample]) this.#blend(sample, colour, opacities[sample]);
    }
  }

  /** @returns {Picture} */
  picture() {
    const [width, height] = [this.width / SAMPLES, this.height / SAMPLES];
    const sums = new Float32Array(4 * width * height);
    for (let y = 0, from = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        const to = 4 * (Math.floor(y / SAMPLES) * width + Math.floor(x / SAMPLES));
        for (let i = 0; i < 4; i++) sums[to + i] += this.colours[from++];
      }
    }
    const bytes = new Uint8ClampedArray(sums.length);
    for (let at = 0; at < sums.length; at += 4) {
      bytes[at + 3] = (255 * sums[at + 3]) / SAMPLES ** 2;
      for (let i = 0; i < 3 && bytes[at + 3]; i++) bytes[at + i] = (255 * sums[at + i]) / sums[at + 3];
    }
    return { width, height, bytes: new Uint8Array(bytes.buffer) };
  }
}
