/** The draggable points of a curve, whichever way it is given. */

import { sumOf } from "../controls/numbers.js";
import { asList, getIn, isRecord, sameJson, setIn } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { isPlain } from "./coordinates.js";
import { formOf } from "./forms.js";
import { selected } from "./selection.js";
import { canDelete, deletePoint, isCorner, movePoint, ownPoints, toggleCorner } from "./table.js";

/** @import { Path } from "../document/json.js" */
/** @import { EditedCurve } from "./coordinates.js" */
/** @import { Table } from "./table.js" */

/**
 * @typedef {object} Handle
 * @property {number} index
 * @property {number[]} at
 * @property {string} label
 * @property {"smooth" | "corner" | "control"} role
 * @property {(to: number[]) => unknown} moved The curve with this point moved.
 */

export const MOST_HANDLES = 500;

/**
 * The curve at a path, if it is a table.
 * @param {Path} path
 */
export function tableAt(path) {
  const curve = read(path);
  return formOf(curve) === "points" && isRecord(curve) ? curve : null;
}

/** @type {(curve: EditedCurve, table: Table) => Handle[]} */
function tableHandles(curve, table) {
  const count = asList(table.points).length;
  if (count > MOST_HANDLES) return [];
  // Python gives the values of coordinates that are formulas.
  const evaluated = curve.approximation()?.points ?? [];
  return ownPoints(table).flatMap((point, index) => {
    const at = isPlain(point, curve) ? point : evaluated.length === count && evaluated[index];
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
 * @param {Path} path
 */
function controlPoints(path) {
  const polygons = asList(read([...path, "arcs"])).map((arc) => asList(getIn(arc, ["points"])));
  return sumOf(polygons, (points) => points.length) > MOST_HANDLES ? [] : polygons;
}

/**
 * Each arc's control points that are plain numbers.
 * @param {EditedCurve} curve
 */
export function controlPolygons(curve) {
  return controlPoints(curve.path).map((points) => points.filter((point) => isPlain(point, curve)));
}

/**
 * Set a control point, and with it the end of the arc that meets it there.
 * @param {unknown} curve
 * @param {number} arc
 * @param {number} index
 * @param {unknown} point
 */
export function moveControlPoint(curve, arc, index, point) {
  const arcs = asList(getIn(curve, ["arcs"]));
  /** @type {(of: number) => number} */
  const last = (of) => asList(getIn(arcs, [of, "points"])).length - 1;
  const places = [[arc, index]];
  if (index === 0 && arc > 0) places.push([arc - 1, last(arc - 1)]);
  if (index === last(arc) && arc + 1 < arcs.length) places.push([arc + 1, 0]);
  return places.reduce((edited, [a, i]) => setIn(edited, ["arcs", a, "points", i], point), curve);
}

/** @type {(curve: EditedCurve) => Handle[]} */
function arcHandles(curve) {
  const [written, polygons] = [read(curve.path), controlPoints(curve.path)];
  const [lastArc, lastPoint] = [polygons.length - 1, (polygons.at(-1)?.length ?? 0) - 1];
  // The ends of a closed curve share a handle, so that a drag leaves it closed.
  const closed = lastArc + lastPoint > 1 && sameJson(polygons[0][0], polygons[lastArc][lastPoint]);
  /** @type {Handle[]} */
  const handles = [];
  polygons.forEach((points, arc) => {
    points.forEach((at, i) => {
      if (!isPlain(at, curve) || (i === 0 && arc > 0) || (closed && arc === lastArc && i === lastPoint)) return;
      handles.push({
        index: handles.length,
        at,
        label: `Arc ${arc + 1} point ${i + 1}`,
        role: i === 0 || i === points.length - 1 ? "corner" : "control",
        moved: (to) =>
          moveControlPoint(closed && i === 0 ? moveControlPoint(written, lastArc, lastPoint, to) : written, arc, i, to),
      });
    });
  });
  return handles;
}

/** @param {EditedCurve} curve */
export function handlesOf(curve) {
  const table = tableAt(curve.path);
  return table ? tableHandles(curve, table) : arcHandles(curve);
}

/**
 * The keys that delete a table's selected point, or make it a corner, while a handle has the focus.
 * @param {Path} path
 * @param {KeyboardEvent} event
 */
export function editByKey(path, { key, target, ctrlKey, metaKey }) {
  const [table, index] = [tableAt(path), selected.value];
  if (!table || index < 0 || ctrlKey || metaKey || !(target instanceof Element && target.matches(".handle"))) return;
  if ((key === "Delete" || key === "Backspace") && canDelete(table)) edit(path, deletePoint(table, index));
  if (key.toLowerCase() === "c" && table.smooth === true) edit(path, toggleCorner(table, index));
}
