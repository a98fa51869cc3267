/** Edits of a curve given as a table of points. Each returns a new table, and keeps the keys it doesn't know. */

import { asList, sameJson } from "../document/json.js";

/** @typedef {Record<string, unknown>} Table */

/**
 * A table whose last point repeats its first is closed; the repeat is then not a point of its own.
 * @param {Table} table
 */
export function isClosed(table) {
  const points = asList(table.points);
  return points.length > 3 && sameJson(points[0], points.at(-1));
}

/** @param {Table} table */
export function ownPoints(table) {
  return isClosed(table) ? asList(table.points).slice(0, -1) : asList(table.points);
}

/** @type {(table: Table, index: number) => boolean} */
export function isCorner(table, index) {
  return table.smooth !== true || cornersOf(table).includes(index);
}

/**
 * The corners' indices, with the closing point counted as the first.
 * @param {Table} table
 */
function cornersOf(table) {
  const closing = isClosed(table) ? asList(table.points).length - 1 : null;
  return asList(table.corners).map((corner) => (corner === closing ? 0 : corner));
}

/**
 * @param {Table} table
 * @param {unknown[]} points Without the closing point.
 * @param {unknown[]} corners
 * @returns {Table}
 */
function rebuilt(table, points, corners, closed = isClosed(table)) {
  const { corners: _replaced, ...rest } = table;
  return { ...rest, points: closed ? [...points, points[0]] : points, ...(corners.length > 0 && { corners }) };
}

/**
 * @param {Table} table
 * @param {number} index
 * @param {unknown} point
 */
export function movePoint(table, index, point) {
  return rebuilt(table, ownPoints(table).with(index, point), asList(table.corners));
}

/**
 * @param {Table} table
 * @param {number} index The new point's.
 * @param {unknown} point
 */
export function insertPoint(table, index, point) {
  const corners = cornersOf(table).map((at) => (typeof at === "number" && at >= index ? at + 1 : at));
  return rebuilt(table, ownPoints(table).toSpliced(index, 0, point), corners);
}

/** @param {Table} table */
export function canDelete(table) {
  return ownPoints(table).length > (isClosed(table) ? 3 : 2);
}

/**
 * @param {Table} table
 * @param {number} index
 */
export function deletePoint(table, index) {
  const others = cornersOf(table).filter((at) => at !== index);
  const corners = others.map((at) => (typeof at === "number" && at > index ? at - 1 : at));
  return rebuilt(table, ownPoints(table).toSpliced(index, 1), corners);
}

/**
 * @param {Table} table
 * @param {number} index
 */
export function toggleCorner(table, index) {
  const corners = cornersOf(table);
  const toggled = corners.includes(index) ? corners.filter((at) => at !== index) : [...corners, index];
  return rebuilt(
    table,
    ownPoints(table),
    toggled.toSorted((a, b) => Number(a) - Number(b)),
  );
}

/**
 * @param {Table} table
 * @param {boolean} closed
 */
export function setClosed(table, closed) {
  return rebuilt(table, ownPoints(table), cornersOf(table), closed);
}

/** A polyline can't list corners, so they are kept here until it is made smooth again. */
const stashedCorners = /** @type {Map<string, {count: number, corners: unknown[]}>} */ (new Map());

/**
 * @param {Table} table
 * @param {boolean} smooth
 * @param {string} owner Tells this curve from others.
 */
export function setSmooth(table, smooth, owner) {
  const points = ownPoints(table);
  if (!smooth) stashedCorners.set(owner, { count: points.length, corners: cornersOf(table) });
  const stashed = stashedCorners.get(owner);
  return rebuilt({ ...table, smooth }, points, smooth && stashed?.count === points.length ? stashed.corners : []);
}
