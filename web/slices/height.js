/** The height of the slice, the levels at which transitions lie, and moving from one to another. */

import { computed, signal } from "@preact/signals";

import { answer, picture, shownSection, shownStack } from "../compute/answers.js";
import { moved } from "../compute/extent.js";
import { releaseWhenAnswered } from "../controls/held.js";
import { formatNumber, roundStep, roundTo } from "../controls/numbers.js";
import { getIn } from "../document/json.js";
import { firstOf, queries, sliceIndexIn } from "../document/queries.js";
import { edit, scene } from "../document/store.js";

/** @import { Transition } from "../compute/replies.js" */
/** @typedef {{height: number, transitions: Transition[]}} Level */

/** Python treats a plane as tangent within this fraction of the scene's size. */
const TOUCHING = 1e-9;
/** A height within this fraction of a step from a multiple of it, or from a transition, counts as there. */
const STEP_SLACK = 0.01;

const touch = computed(() => TOUCHING * (picture.value?.size ?? 1));

/** The transitions by height, highest first. */
export const levels = computed(() => {
  /** @type {Level[]} */
  const found = [];
  for (const transition of shownStack.value?.transitions ?? []) {
    const last = found.at(-1);
    if (last && last.height - transition.height <= touch.value) last.transitions.push(transition);
    else found.push({ height: transition.height, transitions: [transition] });
  }
  return found;
});

/** The height where it has been dragged, ahead of Python's answer. */
const held = signal(/** @type {number | null} */ (null));
releaseWhenAnswered(held);

export const height = computed(() => held.value ?? shownSection.value?.plane.offset ?? 0);

/** The level that the slice passes through, if any, and the nearest above and below it. */
export const nearbyLevels = computed(() => ({
  above: levels.value.filter((level) => level.height > height.value + touch.value).at(-1),
  at: levels.value.find((level) => Math.abs(level.height - height.value) <= touch.value),
  below: levels.value.find((level) => level.height < height.value - touch.value),
}));

/** From the lowest transition to the highest, or about a flat surface. */
export const span = computed(() => {
  const [low, high] = shownStack.value?.range ?? [0, 1];
  const spare = high - low > touch.value ? 0 : (picture.value?.size ?? 1) / 10;
  return { low: low - spare, high: high + spare, length: high - low + 2 * spare };
});

/**
 * A height to read, without the noise of rounding.
 * @param {number} value
 * @param {number} [fraction] It is rounded to this fraction of the surface's height.
 */
export function heightInWords(value, fraction = 1e-3) {
  return formatNumber(roundTo(value, fraction * span.value.length), 12);
}

/**
 * Put the slice at a height. It is written with all its digits: rounded, the plane would miss a transition.
 * @param {number} value
 */
export function setHeight(value) {
  const [stack, slices] = [shownStack.value, firstOf(scene.value, "slices")];
  if (!stack || !answer.value) return;
  const plane = { normal: getIn(slices, ["normal"]), point: moved(stack.base, stack.normal, value) };
  const index = sliceIndexIn(scene.value) ?? queries.value.length;
  edit(["queries", index], { type: "section", surface: getIn(slices, ["surface"]), plane });
  held.value = value;
}

/**
 * Go to the nearest transition within reach of a height, or else to a round height.
 * @param {number} value
 * @param {number} reach
 */
export function snapTo(value, reach) {
  const { low, high, length } = span.value;
  const wanted = Math.min(high, Math.max(low, value));
  const gap = (/** @type {Level} */ level) => Math.abs(level.height - wanted);
  const nearest = levels.value.reduce((best, level) => (gap(level) < gap(best) ? level : best));
  const next = gap(nearest) <= reach ? nearest.height : roundTo(wanted, length / 200);
  if (next !== height.value) setHeight(next);
}

/**
 * As `snapTo`, for a slider whose size in pixels is not known.
 * @param {number} value
 */
export function sweepTo(value) {
  snapTo(value, span.value.length / 400);
}

/**
 * Go one small step, but never past a transition.
 * @param {1 | -1} way
 */
export function step(way) {
  const { low, high, length } = span.value;
  const size = roundStep(length / 50);
  const next = roundTo((way * Math.floor((way * height.value) / size + STEP_SLACK) + way) * size, size);
  const level = nearbyLevels.value[way > 0 ? "above" : "below"];
  const reached = level && way * (next - level.height) > -STEP_SLACK * size;
  setHeight(reached ? level.height : Math.min(high, Math.max(low, next)));
}

/**
 * Go to the next transition.
 * @param {1 | -1} way
 */
export function jump(way) {
  const level = nearbyLevels.value[way > 0 ? "above" : "below"];
  if (level) setHeight(level.height);
}
