/** Writing the stack's direction and layers into the scene. */

import { batch, computed } from "@preact/signals";

import { shownStack } from "../compute/answers.js";
import { roundAll, roundStep } from "../controls/numbers.js";
import { getIn, keysOf, setIn } from "../document/json.js";
import { firstOf, pathOf, sliceIndexIn } from "../document/queries.js";
import { activeSection, activeSurface, edit, read, scene } from "../document/store.js";
import { span } from "./height.js";

/** @typedef {"count" | "spacing" | "heights"} Layering */

/** @type {Layering[]} */
const LAYERINGS = ["count", "spacing", "heights"];
const FIRST_COUNT = 24;

/** @param {string} key */
export const stackPath = (key) => [...pathOf("slices"), key];

/** How the query says where its layers go. */
export const layering = computed(
  () => LAYERINGS.find((key) => keysOf(firstOf(scene.value, "slices")).includes(key)) ?? "count",
);

/** The first stack is parallel to the edited surface's section, which then is its slice. */
export function addSlices() {
  if (firstOf(scene.value, "slices")) return;
  const [surface, section] = [activeSurface.value, read(["queries", activeSection.value ?? -1])];
  const normal = (getIn(section, ["surface"]) === surface && getIn(section, ["plane", "normal"])) || [0, 0, 1];
  edit(pathOf("slices"), { type: "slices", surface, normal, count: FIRST_COUNT });
}

/**
 * Change the stack's surface or direction, and take its slice along.
 * @param {"surface" | "normal"} key
 * @param {unknown} value
 */
export function restack(key, value) {
  const slice = sliceIndexIn(scene.value);
  batch(() => {
    if (slice !== undefined) edit(["queries", slice, ...(key === "normal" ? ["plane", key] : [key])], value);
    edit(stackPath(key), value);
  });
}

/**
 * Switch between count, spacing and heights, keeping about the same layers.
 * @param {Layering} next
 */
export function switchLayering(next) {
  const { length } = span.value;
  const heights = shownStack.value?.heights ?? [];
  const count = heights.length || FIRST_COUNT;
  const values = {
    count,
    spacing: roundStep((1.5 * length) / count),
    heights: roundAll(heights, length / count / 20),
  };
  const query = LAYERINGS.reduce(
    (edited, key) => setIn(edited, [key], key === next ? values[key] : undefined),
    read(pathOf("slices")),
  );
  edit(pathOf("slices"), query);
}
