/** Switching a surface between its types without losing either. */

import { ownerOf } from "../curve/kinds.js";
import { firstProfile, firstSpine, room } from "../curve/starters.js";
import { edit, read } from "../document/store.js";

/** @typedef {"revolution" | "canal"} SurfaceType */

/** The surfaces that were switched away from, by owner and type. */
const shelf = /** @type {Map<string, unknown>} */ (new Map());

/** @param {SurfaceType} type */
function starter(type) {
  if (type === "canal") return { type, spine: firstSpine("points") };
  const { middle } = room();
  return { type, profile: firstProfile("points"), ...(middle.some(Boolean) && { origin: middle }) };
}

/**
 * Return to the last surface of a type, or start one where the present one stands.
 * @param {import("../document/json.js").Path} path
 * @param {SurfaceType} type
 */
export function switchType(path, type) {
  shelf.set(ownerOf(path) + read([...path, "type"]), read(path));
  edit(path, shelf.get(ownerOf(path) + type) ?? starter(type));
}
