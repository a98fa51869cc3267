/** Switching a surface between its types without losing any. */

import { batch, computed } from "@preact/signals";

import { ownerOf } from "../curve/kinds.js";
import { firstProfile, firstSpine, room } from "../curve/starters.js";
import { getIn, keysOf } from "../document/json.js";
import { modeOf } from "../document/queries.js";
import { activeSurface, edit, read } from "../document/store.js";
import { firstGraph, firstParametric, firstPatches } from "../sheet/starters.js";
import { dropFromQueries } from "./naming.js";
import { hasQuadrics } from "./roster.js";

/** @import { Path } from "../document/json.js" */
/** @typedef {"revolution" | "canal" | "parametric" | "patches"} SurfaceType */

/** The surfaces that were switched away from, by owner and by type or form. */
const shelves = { types: new Map(), forms: new Map() };

const STARTERS = {
  revolution() {
    const { middle } = room();
    return { type: "revolution", profile: firstProfile("points"), ...(middle.some(Boolean) && { origin: middle }) };
  },
  canal: () => ({ type: "canal", spine: firstSpine("points") }),
  parametric: firstParametric,
  graph: firstGraph,
  patches: firstPatches,
};

/** The edited surface's type, as it is written. */
export const editedType = computed(() =>
  activeSurface.value === undefined ? undefined : read(["surfaces", activeSurface.value, "type"]),
);

/** @param {unknown} surface A parametric one. */
export function formOf(surface) {
  const swept = keysOf(surface).some((key) => key === "u" || key === "v");
  return !swept && ["x", "y"].some((key) => Array.isArray(getIn(surface, [key]))) ? "graph" : "parametric";
}

/**
 * Return to the last surface of a kind, or start one where the present one stands.
 * @param {Map<string, unknown>} shelf
 * @param {Path} path
 * @param {unknown} present
 * @param {keyof typeof STARTERS} next
 */
function exchange(shelf, path, present, next) {
  shelf.set(ownerOf(path) + present, read(path));
  edit(path, shelf.get(ownerOf(path) + next) ?? STARTERS[next]());
}

/**
 * A surface that can no longer be intersected leaves its intersections.
 * @param {Path} path
 * @param {SurfaceType} type
 */
export function switchType(path, type) {
  /** @type {(query: unknown) => boolean} */
  const intersects = (query) => modeOf(query) === "intersect";
  batch(() => {
    if (!hasQuadrics(type)) dropFromQueries(String(path[1]), () => undefined, intersects);
    exchange(shelves.types, path, read([...path, "type"]), type);
  });
}

/** @type {(path: Path, form: "parametric" | "graph") => void} */
export const switchForm = (path, form) => exchange(shelves.forms, path, formOf(read(path)), form);
