/** The draggable points of a profile, whichever way it is given. */

import { asList, getIn, setIn } from "../document/json.js";
import { isCorner, movePoint, ownPoints } from "./table.js";

/** @import { Pair, Shape } from "../compute/replies.js" */
/** @import { Table } from "./table.js" */

/**
 * @typedef {object} Handle
 * @property {number} index
 * @property {Pair} at
 * @property {string} label
 * @property {"smooth" | "corner" | "control"} role
 * @property {(to: Pair) => unknown} moved The profile with this point moved.
 */

export const MOST_HANDLES = 500;

/**
 * @param {unknown} value
 * @returns {value is Pair}
 */
export function isPair(value) {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
}

/**
 * @param {Table} table
 * @param {Shape | undefined} shape Gives the values of coordinates that are formulas.
 * @returns {Handle[]}
 */
export function tableHandles(table, shape) {
  const count = asList(table.points).length;
  if (count > MOST_HANDLES) return [];
  const evaluated = shape?.handles?.points.length === count ? shape.handles.points : [];
  return ownPoints(table).flatMap((point, index) => {
    const at = isPair(point) ? point : evaluated[index];
    if (!at) return [];
    const role = isCorner(table, index) ? "corner" : "smooth";
    // A coordinate that stays where it is keeps its formula.
    /** @type {Handle["moved"]} */
    const moved = (to) =>
      movePoint(
        table,
        index,
        to.map((value, i) => (value === at[i] ? asList(point)[i] : value)),
      );
    return [{ index, at, role, moved, label: `Point ${index + 1}` }];
  });
}

/**
 * The control points of each arc, or of none if there are too many to show.
 * @param {unknown} profile
 */
export function controlPolygons(profile) {
  const polygons = asList(getIn(profile, ["arcs"])).map((arc) => asList(getIn(arc, ["points"])));
  return polygons.reduce((sum, points) => sum + points.length, 0) > MOST_HANDLES ? [] : polygons;
}

/**
 * Set a control point, and with it the end of the arc that meets it there.
 * @param {unknown} profile
 * @param {number} arc
 * @param {number} index
 * @param {unknown} point
 */
export function moveControlPoint(profile, arc, index, point) {
  const arcs = asList(getIn(profile, ["arcs"]));
  /** @type {(of: number) => number} */
  const last = (of) => asList(getIn(arcs, [of, "points"])).length - 1;
  const places = [[arc, index]];
  if (index === 0 && arc > 0) places.push([arc - 1, last(arc - 1)]);
  if (index === last(arc) && arc + 1 < arcs.length) places.push([arc + 1, 0]);
  return places.reduce((edited, [a, i]) => setIn(edited, ["arcs", a, "points", i], point), profile);
}

/**
 * @param {unknown} profile
 * @returns {Handle[]}
 */
export function arcHandles(profile) {
  /** @type {Handle[]} */
  const handles = [];
  controlPolygons(profile).forEach((points, arc) => {
    points.forEach((at, i) => {
      if (!isPair(at) || (i === 0 && arc > 0)) return;
      handles.push({
        index: handles.length,
        at,
        label: `Arc ${arc + 1} point ${i + 1}`,
        role: i === 0 || i === points.length - 1 ? "corner" : "control",
        moved: (to) => moveControlPoint(profile, arc, i, to),
      });
    });
  });
  return handles;
}
