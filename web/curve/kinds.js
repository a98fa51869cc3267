/** Switching a curve between formula, points and arcs without losing any of the three. */

import { batch, signal } from "@preact/signals";

import { editedSurface } from "../compute/answers.js";
import { alike, isRecord } from "../document/json.js";
import { edit, opening, read } from "../document/store.js";
import { isSpine } from "./coordinates.js";
import { firstProfile, firstSpine } from "./starters.js";

/** @import { Path } from "../document/json.js" */
/** @typedef {"formula" | "points" | "arcs"} Kind */

/** The curves that were switched away from, by owner and kind. */
const shelf = /** @type {Map<string, unknown>} */ (new Map());

/** The tables that a new one took the place of, by owner, oldest first. */
const displaced = signal(/** @type {Record<string, unknown[]>} */ ({}));

/**
 * A name for a part of the scene that differs between surfaces, and between scenes.
 * @param {Path} path
 */
export function ownerOf(path) {
  return JSON.stringify([opening.peek(), ...path]);
}

/**
 * @param {unknown} curve
 * @returns {Kind}
 */
export function kindOf(curve) {
  if (isRecord(curve) && "points" in curve) return "points";
  return isRecord(curve) && "arcs" in curve ? "arcs" : "formula";
}

/**
 * The curve as a short table, if Python gave one. The last good answer may be of another type of surface.
 * @param {Path} path
 */
export function likenessOf(path) {
  const surface = editedSurface.value;
  const matches = surface?.type === (isSpine(path) ? "canal" : "revolution");
  return matches && "handles" in surface.shape ? surface.shape.handles : null;
}

/**
 * A first curve of a kind: the present one's likeness where there is one, or else a plain one of its size.
 * @param {Path} path
 * @param {Kind} kind
 */
function starter(path, kind) {
  const likeness = kind === "points" && likenessOf(path);
  if (!likeness) return isSpine(path) ? firstSpine(kind) : firstProfile(kind);
  const { points, smooth, corners } = likeness;
  return { points, smooth, ...(smooth && corners.length > 0 && { corners }) };
}

/**
 * @param {Path} path
 * @param {unknown} curve
 */
function replace(path, curve) {
  shelf.set(ownerOf(path) + kindOf(read(path)), read(path));
  edit(path, curve);
}

/**
 * Return to the last curve of a kind, or start one.
 * @param {Path} path
 * @param {Kind} kind
 */
export function switchKind(path, kind) {
  replace(path, shelf.get(ownerOf(path) + kind) ?? starter(path, kind));
}

/** @param {Path} path */
export function earlierTables(path) {
  return displaced.value[ownerOf(path)] ?? [];
}

/**
 * Start on a new table. The last one, whether in use or switched away from, can be brought back.
 * @param {Path} path
 * @param {unknown} table
 */
export function startTable(path, table) {
  const last = kindOf(read(path)) === "points" ? read(path) : shelf.get(`${ownerOf(path)}points`);
  batch(() => {
    if (last && !alike(last, table)) {
      displaced.value = { ...displaced.value, [ownerOf(path)]: [...earlierTables(path), last] };
    }
    replace(path, table);
  });
}

/**
 * Go back one table. The present one joins the far end of the queue, so that going on comes round to it again.
 * @param {Path} path
 */
export function bringBackTable(path) {
  const tables = earlierTables(path);
  batch(() => {
    displaced.value = { ...displaced.value, [ownerOf(path)]: [read(path), ...tables.slice(0, -1)] };
    edit(path, tables.at(-1));
  });
}

/**
 * Make a table that resembles the curve as it is now.
 * @param {Path} path
 */
export function editAsPoints(path) {
  startTable(path, starter(path, "points"));
}
