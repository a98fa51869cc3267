/** Switching a curve between formula, points and arcs without losing any of the three. */

import { batch, signal } from "@preact/signals";

import { isRecord, sameJson } from "../document/json.js";
import { stashAndReplace, stashed, stashKey } from "../document/stash.js";
import { edit, read } from "../document/store.js";

/** @import { EditedCurve } from "./coordinates.js" */
/** @import { Path } from "../document/json.js" */
/** @typedef {"formula" | "points" | "arcs"} CurveForm */

/** The tables that a new one replaced, by stash key, oldest first. */
const displaced = signal(/** @type {Record<string, unknown[]>} */ ({}));

/** @type {(written: unknown) => CurveForm} */
export function formOf(written) {
  if (isRecord(written) && "points" in written) return "points";
  return isRecord(written) && "arcs" in written ? "arcs" : "formula";
}

/** @type {(curve: EditedCurve, form: CurveForm) => unknown} Points approximate the present curve, where they can. */
function starter(curve, form) {
  const approximation = form === "points" && curve.approximation();
  if (!approximation) return curve.starter(form);
  const { points, smooth, corners } = approximation;
  return { points, smooth, ...(smooth && corners.length > 0 && { corners }) };
}

/** @type {(curve: EditedCurve, form: CurveForm) => void} Return to the last curve of a form, or start one. */
export function switchForm(curve, form) {
  stashAndReplace(curve.path, formOf(read(curve.path)), stashed(curve.path, form) ?? starter(curve, form));
}

/** @param {Path} path */
export const earlierTables = (path) => displaced.value[stashKey(path)] ?? [];

/**
 * Start on a new table. The last one, whether in use or switched away from, can be brought back.
 * @param {Path} path
 * @param {unknown} table
 */
export function startTable(path, table) {
  const form = formOf(read(path));
  const last = form === "points" ? read(path) : stashed(path, "points");
  batch(() => {
    if (last && !sameJson(last, table)) {
      displaced.value = { ...displaced.value, [stashKey(path)]: [...earlierTables(path), last] };
    }
    stashAndReplace(path, form, table);
  });
}

/**
 * Go back one table. The present one becomes the oldest, so that repeating this cycles through them all.
 * @param {Path} path
 */
export function bringBackTable(path) {
  const tables = earlierTables(path);
  batch(() => {
    displaced.value = { ...displaced.value, [stashKey(path)]: [read(path), ...tables.slice(0, -1)] };
    edit(path, tables.at(-1));
  });
}

/** @param {EditedCurve} curve */
export const editAsPoints = (curve) => startTable(curve.path, starter(curve, "points"));
