/** What can be exported of the scene on screen. */

import { shownStack } from "../compute/answers.js";
import { getIn } from "../document/json.js";
import { drawingIn, firstOf, mode, modeOf, queries, sliceIndexIn, textAsking } from "../document/queries.js";
import { activeSection, activeSurface, scene, sceneDocument } from "../document/store.js";

/** @typedef {{label: string, target: object}} Subject Its target is one of quadrica.bridge.writing. */

/** The slice that is shown: the scene's own, or the stack's middle layer. */
function slice() {
  const { normal, point } = shownStack.value?.middle.plane ?? {};
  const surface = getIn(firstOf(scene.value, "slices"), ["surface"]);
  const middle = normal && { type: "section", surface, plane: { normal, point } };
  return queries.value[sliceIndexIn(scene.value) ?? -1] ?? middle;
}

/** @type {Record<import("../document/queries.js").Mode, () => Record<string, unknown>>} Queries, by their labels. */
const SHOWN = {
  section: () => ({ Section: queries.value[activeSection.value ?? -1] }),
  slices: () => ({ Slice: slice(), "All slices": firstOf(scene.value, "slices") }),
  outline: () => ({ Drawing: drawingIn(scene.value), "Contour in space": firstOf(scene.value, "contour") }),
  isophotes: () => ({ Drawing: drawingIn(scene.value), "Isophotes in space": firstOf(scene.value, "isophote") }),
  intersect: () => ({ Intersection: queries.value.find((query) => modeOf(query) === "intersect") }),
};

/**
 * The open scene's text with other queries.
 * @param {unknown[]} asked
 */
export function sceneAsking(asked) {
  return textAsking(sceneDocument.value ?? { text: "" }, asked);
}

/**
 * The results that the mode shows and the edited surface, with a scene that asks for them all.
 * @returns {{text: string, subjects: Subject[]}}
 */
export function exportable() {
  const shown = Object.entries(SHOWN[mode.value]()).filter(([, query]) => query);
  const asked = [...queries.value, ...shown.map(([, query]) => query).filter((own) => !queries.value.includes(own))];
  const results = shown.map(([label, query]) => ({ label, target: { query: asked.indexOf(query) } }));
  const surface = activeSurface.value;
  return { text: sceneAsking(asked), subjects: [...results, { label: "Surface", target: { surface } }] };
}
