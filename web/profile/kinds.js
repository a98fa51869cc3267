/** Switching a profile between formula, points and arcs without losing any of the three. */

import { editedSurface } from "../compute/answers.js";
import { boxOf } from "../compute/extent.js";
import { tidy } from "../controls/numbers.js";
import { isRecord } from "../document/json.js";
import { edit, opening, read } from "../document/store.js";

/** @import { Path } from "../document/json.js" */
/** @typedef {"formula" | "points" | "arcs"} Kind */

/** The profiles that were switched away from, by owner and kind. */
const shelf = /** @type {Map<string, unknown>} */ (new Map());

/**
 * A name for a profile that differs between surfaces, and between scenes.
 * @param {Path} path
 */
export function ownerOf(path) {
  return JSON.stringify([opening.peek(), ...path]);
}

/**
 * @param {unknown} profile
 * @returns {Kind}
 */
export function kindOf(profile) {
  if (isRecord(profile) && "points" in profile) return "points";
  return isRecord(profile) && "arcs" in profile ? "arcs" : "formula";
}

/**
 * A first profile of a kind: the present one's likeness where Python gave one, or else a vase of its size.
 * @param {Kind} kind
 */
function starter(kind) {
  const shape = editedSurface.peek()?.shape;
  if (kind === "points" && shape?.handles) {
    const { points, smooth, corners } = shape.handles;
    return { points, smooth, ...(smooth && corners.length > 0 && { corners }) };
  }
  const box = boxOf(shape?.profile ?? []) ?? { left: 0, right: 1.5, bottom: 0, top: 4 };
  const width = Math.max(-box.left, box.right);
  const height = box.top - box.bottom || width;
  /** @type {(share: number) => number} */
  const r = (share) => tidy(share * width, width / 50);
  /** @type {(share: number) => number} */
  const z = (share) => tidy(box.bottom + share * height, height / 50);
  if (kind === "formula")
    return { r: `${r(0.7)} + ${r(0.3)} sin(2pi t)`, z: `${z(0)} + ${tidy(height, height / 50)} t`, t: [0, 1] };
  const points = [0.5, 1.3, 0.7, 0.2, 0.6].map((share, i) => [r(share), z(i / 4)]);
  if (kind === "points") return { points, smooth: true };
  return { arcs: [{ points: points.slice(0, 3) }, { points: points.slice(2) }] };
}

/**
 * @param {Path} path
 * @param {Record<string, unknown> | unknown} profile
 */
export function replaceProfile(path, profile) {
  shelf.set(ownerOf(path) + kindOf(read(path)), read(path));
  edit(path, profile);
}

/**
 * Return to the last profile of a kind, or start one.
 * @param {Path} path
 * @param {Kind} kind
 */
export function switchKind(path, kind) {
  replaceProfile(path, shelf.get(ownerOf(path) + kind) ?? starter(kind));
}

/**
 * Make a table that resembles the profile as it is now.
 * @param {Path} path
 */
export function editAsPoints(path) {
  replaceProfile(path, starter("points"));
}
