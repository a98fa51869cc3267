/** A surface's profile: its kind, its drawing, and the fields of that kind. */

import { useState } from "preact/hooks";

import { editedSurface } from "../compute/answers.js";
import { Choice } from "../controls/Choice.jsx";
import { Problem } from "../controls/Field.jsx";
import { Icon, IconButton } from "../controls/Icon.jsx";
import { MOST_JOINTS } from "../controls/paper.jsx";
import { isRecord } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { ArcFields } from "./ArcFields.jsx";
import { FormulaFields } from "./FormulaFields.jsx";
import { arcHandles, controlPolygons, isPair, tableHandles } from "./handles.js";
import { editAsPoints, kindOf, replaceProfile, switchKind } from "./kinds.js";
import { distance, distanceToSegment, pixelOf, pointAt } from "../controls/pointer.js";
import { PointActions, PointFields } from "./PointFields.jsx";
import { PointHandle } from "./PointHandle.jsx";
import { ProfileDrawing } from "./ProfileDrawing.jsx";
import { Sketch } from "./Sketch.jsx";
import { canDelete, deletePoint, insertPoint, isClosed, toggleCorner } from "./table.js";

/** @import { Pair } from "../compute/replies.js" */
/** @import { Paper } from "../controls/paper.jsx" */
/** @import { Path } from "../document/json.js" */
/** @import { Handle } from "./handles.js" */

/** @type {[import("./kinds.js").Kind, string][]} */
const KINDS = [
  ["formula", "Formula"],
  ["points", "Points"],
  ["arcs", "Arcs"],
];

/**
 * Where in a table a new point belongs: in the nearest stretch, or beyond an end.
 * @param {Handle[]} handles
 * @param {boolean} closed
 * @param {Pair} point
 */
function placeFor(handles, closed, point) {
  const ring = closed ? [...handles, handles[0]] : handles;
  const gaps = ring.slice(1).map(({ at }, i) => distanceToSegment(point, ring[i].at, at));
  const gap = Math.min(...gaps);
  const last = handles[handles.length - 1];
  if (!closed && distance(point, last.at) <= gap * 1.001) return last.index + 1;
  if (!closed && distance(point, handles[0].at) <= gap * 1.001) return 0;
  return ring[gaps.indexOf(gap)].index + 1;
}

/**
 * How near the pointer must come to a handle, in pixels: never so far as to cover a neighbour's middle.
 * @param {Handle[]} handles
 * @param {number} i
 * @param {Paper} paper
 */
function reachOf(handles, i, paper) {
  const gaps = [handles[i - 1], handles[i + 1]].map((other) => (other ? distance(other.at, handles[i].at) : Infinity));
  return Math.max(3, Math.min(14, 0.6 * paper.scale * Math.min(...gaps)));
}

/** @param {{path: Path}} props */
export function ProfileEditor({ path }) {
  const [selected, select] = useState(-1);
  const [sketch, setSketch] = useState(/** @type {Pair[] | null} */ (null));
  const [enlarged, setEnlarged] = useState(false);
  const profile = read(path);
  const kind = kindOf(profile);
  const table = kind === "points" && isRecord(profile) ? profile : null;
  const shape = editedSurface.value?.shape;
  const handles = table ? tableHandles(table, shape) : arcHandles(profile);
  const tableProps = { path, handles, selected, onSelect: select };

  /** @param {Pair[]} points */
  function finishSketch(points) {
    if (points.length > 1) replaceProfile(path, { points, smooth: !table || table.smooth === true });
    setSketch(null);
    select(-1);
  }

  /** @type {(event: MouseEvent, paper: Paper) => void} */
  function addPoint(event, paper) {
    const onPaper = !(event.target instanceof Element && event.target.closest(".handle, .sketch"));
    if (!table || !onPaper || handles.length < 2) return;
    const point = pointAt(paper, pixelOf(event));
    const index = placeFor(handles, isClosed(table), point);
    edit(path, insertPoint(table, index, point));
    select(index);
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown({ key, target, ctrlKey, metaKey }) {
    if (sketch && key === "Escape") setSketch(null);
    if (!table || ctrlKey || metaKey || !(target instanceof Element && target.matches(".handle"))) return;
    if ((key === "Delete" || key === "Backspace") && canDelete(table)) edit(path, deletePoint(table, selected));
    if (key.toLowerCase() === "c" && table.smooth === true) edit(path, toggleCorner(table, selected));
  }

  /** @param {Paper} paper */
  function overlay(paper) {
    if (sketch) return <Sketch paper={paper} points={sketch} onChange={setSketch} onFinish={finishSketch} />;
    const polygons = controlPolygons(profile).map((points) => paper.path(points.filter(isPair).flat()));
    return (
      <>
        <path class="control-polygon" d={polygons.join("")} />
        {handles.map((handle, i) => (
          <PointHandle
            key={handle.index}
            paper={paper}
            handle={handle}
            reach={reachOf(handles, i, paper)}
            selected={handle.index === selected}
            onSelect={() => select(handle.index)}
            onMove={(to) => edit(path, handle.moved(to))}
          />
        ))}
      </>
    );
  }

  return (
    <div class={enlarged ? "stack profile enlarged" : "stack profile"} onKeyDown={onKeyDown}>
      <div class="row">
        <h2>Profile</h2>
        <Choice label="Kind of profile" options={KINDS} value={kind} onChoose={(next) => switchKind(path, next)} />
      </div>
      <div class="profile-sheet">
        <ProfileDrawing
          shape={shape}
          handles={handles}
          sketching={sketch !== null}
          onDoubleClick={addPoint}
          overlay={overlay}
        />
        {shape && shape.kinds.length < MOST_JOINTS && !sketch && <span class="joints-key">patch joints</span>}
        <IconButton
          icon="enlarge"
          label="Enlarge the drawing"
          pressed={enlarged}
          onClick={() => setEnlarged(!enlarged)}
        />
      </div>
      <div class="row profile-actions">
        <button
          type="button"
          class={sketch ? "primary" : ""}
          onClick={() => (sketch ? finishSketch(sketch) : setSketch([]))}
        >
          <Icon name="pencil" />
          {sketch ? "Finish" : "Draw new"}
        </button>
        {sketch && (
          <button type="button" onClick={() => setSketch(null)}>
            Keep the old one
          </button>
        )}
        {!sketch && !table && (
          <button type="button" disabled={!shape?.handles} onClick={() => editAsPoints(path)}>
            Edit as points
          </button>
        )}
        {!sketch && table && <PointActions {...tableProps} table={table} />}
      </div>
      {sketch && <p class="hint">Draw one stroke, or click point by point. End at the start to close the profile.</p>}
      <Problem path={path} exactly />
      {kind === "formula" && <FormulaFields path={path} />}
      {kind === "arcs" && <ArcFields path={path} />}
      {table && !sketch && <PointFields {...tableProps} table={table} />}
    </div>
  );
}
