/** The scene's queries: which of them the page shows, and which it has Python compute. */

import { computed } from "@preact/signals";

import { asList, getIn, isRecord, keysOf, sameJson } from "./json.js";
import { read, scene } from "./store.js";
import { membersOf, objectText } from "./text.js";

/** @import { SceneDocument } from "./store.js" */

/** @typedef {"section" | "slices" | "outline" | "isophotes" | "intersect"} Mode */
/** @typedef {{direction?: unknown, eye?: unknown, target?: unknown}} Viewpoint As written: it may hold formulas. */

/** @type {Map<unknown, Mode>} */
const MODE_OF_TYPE = new Map([
  ["section", "section"],
  ["slices", "slices"],
  ["contour", "outline"],
  ["drawing", "outline"],
  ["isophote", "isophotes"],
  ["intersection", "intersect"],
  ["self-intersection", "intersect"],
]);

/** From the front, a little to the right and above. */
export const USUAL_DIRECTION = [-0.8, -0.45, -0.4];

/** @param {unknown} query */
export const typeOf = (query) => getIn(query, ["type"]);

/** @param {unknown} query */
export const modeOf = (query) => MODE_OF_TYPE.get(typeOf(query));

/** @param {unknown} value A scene. */
export const queriesOf = (value) => asList(getIn(value, ["queries"]));

/** @type {(value: unknown, type: string) => unknown} */
export const firstOf = (value, type) => queriesOf(value).find((query) => typeOf(query) === type);

/** @param {unknown} value A scene. */
export const modeIn = (value) => queriesOf(value).map(modeOf).find(Boolean) ?? "section";

export const queries = computed(() => asList(read(["queries"])));

/** What is shown. It is the mode of the first query, so that a link records it. */
export const mode = computed(() => modeIn(scene.value));

/** @type {(shown: Mode) => boolean} */
const hasViewpoint = (shown) => shown === "outline" || shown === "isophotes";

/** Whether what is shown depends on where it is seen from, so that the camera stands for the scene's viewpoint. */
export const viewDependent = computed(() => hasViewpoint(mode.value));

/**
 * The index of the slice: the first section that has the surface and the normal of the first stack.
 * @param {unknown} value A scene.
 */
export function sliceIndexIn(value) {
  const slices = firstOf(value, "slices");
  const index = queriesOf(value).findIndex(
    (query) =>
      typeOf(query) === "section" &&
      getIn(query, ["surface"]) === getIn(slices, ["surface"]) &&
      sameJson(getIn(query, ["plane", "normal"]), getIn(slices, ["normal"])),
  );
  return index < 0 ? undefined : index;
}

/**
 * The path of the first query of a type or, if there is none, of the next to be added.
 * @param {string} type
 */
export function pathOf(type) {
  const index = queries.value.findIndex((query) => typeOf(query) === type);
  return ["queries", index < 0 ? queries.value.length : index];
}

/**
 * @param {unknown} query A contour or a drawing.
 * @returns {Viewpoint | null} Null for a preset or an oblique projection.
 */
export function viewpointOf(query) {
  const holder = typeOf(query) === "drawing" ? getIn(query, ["projection"]) : query;
  if (!isRecord(holder)) return null;
  return "eye" in holder ? { eye: holder.eye } : "direction" in holder ? { direction: holder.direction } : null;
}

/**
 * The viewpoint that the camera stands for.
 * @param {unknown} value A scene.
 */
export function viewpointIn(value) {
  return viewpointOf(firstOf(value, "contour") ?? drawingIn(value));
}

/** @param {Viewpoint} viewpoint */
export function projectionFrom(viewpoint) {
  return { type: "eye" in viewpoint ? "perspective" : "orthographic", ...viewpoint };
}

/**
 * The drawing in the right-hand pane. A scene that asks for none still gets one, from its contour's viewpoint.
 * @param {unknown} value A scene.
 */
export function drawingIn(value) {
  return (
    firstOf(value, "drawing") ?? {
      type: "drawing",
      surfaces: keysOf(getIn(value, ["surfaces"])),
      projection: projectionFrom(viewpointOf(firstOf(value, "contour")) ?? { direction: USUAL_DIRECTION }),
    }
  );
}

/**
 * Whether nothing on screen depends on a query.
 * @param {unknown} query
 * @param {unknown} value Its scene.
 */
function isIdle(query, value) {
  const [own, shown] = [modeOf(query), modeIn(value)];
  if (!own || own === shown) return false;
  if (shown === "slices") return query !== queriesOf(value)[sliceIndexIn(value) ?? -1];
  if (!hasViewpoint(shown) || own === "slices" || own === "intersect") return true;
  return own !== "outline" && getIn(drawingIn(value), [own === "section" ? "sections" : "isophotes"]) === false;
}

/**
 * The indices of the queries that Python need not answer. It must have accepted them once, so that a bad scene is
 * still refused.
 * @param {SceneDocument} document
 * @param {SceneDocument | undefined} accepted
 */
export function idleIndices({ value }, accepted) {
  const known = new Set(queriesOf(accepted?.value));
  return queriesOf(value).flatMap((query, index) => (known.has(query) && isIdle(query, value) ? [index] : []));
}

/**
 * A scene's text with other queries. The rest stays as it is written.
 * @param {Pick<SceneDocument, "text" | "members">} document
 * @param {unknown[]} asked
 */
export function textAsking({ text, members = membersOf(text) }, asked) {
  return objectText(new Map(members).set("queries", JSON.stringify(asked)));
}

/**
 * The scene as Python gets it: with the drawing that the page shows, if it has none.
 * @param {SceneDocument} document
 */
export function jobText(document) {
  const { text, value } = document;
  if (!hasViewpoint(modeIn(value)) || firstOf(value, "drawing")) return text;
  return textAsking(document, [...queriesOf(value), drawingIn(value)]);
}
