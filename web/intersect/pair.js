/** Which surfaces are intersected. The controls edit the scene's first intersection. */

import { computed } from "@preact/signals";

import { picture, resultsOf } from "../compute/answers.js";
import { mode, modeOf, queries } from "../document/queries.js";
import { edit, read } from "../document/store.js";
import { intersectionOf, namesIn } from "../surfaces/references.js";

/** The path of the first intersection or, if there is none, of the next query to be added. */
export const intersectionPath = computed(() => {
  const index = queries.value.findIndex((query) => modeOf(query) === "intersect");
  return ["queries", index < 0 ? queries.value.length : index];
});

/** Its two surfaces; the same twice for a self-intersection. */
export const chosenPair = computed(() => {
  const [first = "", second = first] = namesIn(read(intersectionPath.value)).map(String);
  return [first, second];
});

/** @type {(first: string, second: string) => void} */
export function choosePair(first, second) {
  edit(intersectionPath.value, intersectionOf(read(intersectionPath.value), [first, second]));
}

export const translucent = computed(
  () => mode.value === "intersect" && read([...intersectionPath.value, "translucent"]) === true,
);

export const shownIntersections = computed(() =>
  mode.value === "intersect" ? resultsOf(picture.value, "intersection") : [],
);

/** The one that the right-hand pane shows. */
export const shownIntersection = computed(() => shownIntersections.value.at(0) ?? null);
