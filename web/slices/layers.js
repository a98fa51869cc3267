/** The stacks' curves in the 3D view. They are rebuilt only when a stack changes, and not when its slice moves. */

import { Lines, segmentsOf } from "../view/lines.js";

/** @import { Stack } from "../compute/replies.js" */

export class Layers extends Lines {
  /** @type {Stack[]} */
  #stacks = [];
  #width = 1;

  constructor() {
    super({ colour: "#2c4f80", width: 1, hiddenOpacity: 0.1, order: -1, stencil: 100 });
  }

  /** @param {Stack[]} stacks */
  show(stacks) {
    if (stacks.length === this.#stacks.length && stacks.every((stack, i) => stack === this.#stacks[i])) return;
    this.#stacks = stacks;
    this.setSegments(segmentsOf(stacks));
    this.fitWidth(this.#width);
  }

  /** @param {number} width Of the slice's curves, in pixels. The layers are thinner, the more there are. */
  fitWidth(width) {
    this.#width = width;
    const most = Math.max(0, ...this.#stacks.map(({ drawn }) => drawn));
    this.setWidth(width * Math.min(0.36, 2.2 / Math.sqrt(most)));
  }
}
