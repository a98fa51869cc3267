/** A surface's profile: its form, its drawing, and the fields of that form. */

import { useState } from "preact/hooks";

import { Icon, IconButton } from "../../controls/Icon.jsx";
import { roundTo } from "../../controls/numbers.js";
import { MOST_JOINTS } from "../../controls/paper.jsx";
import { distance, distanceToSegment, pixelOf, pointAt } from "../../controls/pointer.js";
import { towards } from "../../curve/coordinates.js";
import { CurveActions, CurveFields, CurveHeading } from "../../curve/CurveFields.jsx";
import { startTable } from "../../curve/forms.js";
import { controlPolygons, editByKey, handlesOf, tableAt } from "../../curve/handles.js";
import { select } from "../../curve/selection.js";
import { insertPoint, isClosed } from "../../curve/table.js";
import { edit } from "../../document/store.js";
import { editedLathe } from "./fitted.js";
import { PointHandle } from "./PointHandle.jsx";
import { ProfileDrawing } from "./ProfileDrawing.jsx";
import { Sketch } from "./Sketch.jsx";
import { firstProfile } from "./starters.js";

/** @import { Pair } from "../../compute/replies.js" */
/** @import { Paper } from "../../controls/paper.jsx" */
/** @import { Handle } from "../../curve/handles.js" */
/** @import { Path } from "../../document/json.js" */

/** @type {(surface: Path) => import("../../curve/coordinates.js").EditedCurve} */
const profileAt = (surface) => ({
  path: [...surface, "profile"],
  name: "Profile",
  coordinates: ["r", "z"],
  clickTarget: "drawing",
  starter: firstProfile,
  approximation: () => editedLathe.value?.handles ?? null,
  // A new arc turns upwards.
  nextArcEnd(before, end) {
    const [[r, z], rise] = [towards(end, before, -0.5), distance(before, end) / 2];
    return [r, roundTo(z + rise, rise / 100)];
  },
  halfway: (from, to) => towards(from.at, to.at, 0.5),
});

/** An end point and its segment are equally near, but for rounding. This factor lets the end win. */
const TIE = 1.001;

/**
 * Where in a table a new point belongs: in the nearest segment, or beyond an end.
 * @param {Handle[]} handles
 * @param {boolean} closed
 * @param {Pair} point
 */
function placeFor(handles, closed, point) {
  const ring = closed ? [...handles, handles[0]] : handles;
  const gaps = ring.slice(1).map(({ at }, i) => distanceToSegment(point, ring[i].at, at));
  const gap = Math.min(...gaps);
  const last = handles[handles.length - 1];
  if (!closed && distance(point, last.at) <= gap * TIE) return last.index + 1;
  if (!closed && distance(point, handles[0].at) <= gap * TIE) return 0;
  return ring[gaps.indexOf(gap)].index + 1;
}

/**
 * How near the pointer must come to a handle, in pixels: never so far as to cover a neighbour's middle.
 * @param {Handle[]} handles
 * @param {number} i
 * @param {Paper} paper
 */
function hitRadiusOf(handles, i, paper) {
  const gaps = [handles[i - 1], handles[i + 1]].map((other) => (other ? distance(other.at, handles[i].at) : Infinity));
  return Math.max(3, Math.min(14, 0.6 * paper.scale * Math.min(...gaps)));
}

/** @param {{path: Path}} props */
export function ProfileEditor(props) {
  const curve = profileAt(props.path);
  const [sketch, setSketch] = useState(/** @type {Pair[] | null} */ (null));
  const [enlarged, setEnlarged] = useState(false);
  const [{ path }, table, handles, shape] = [curve, tableAt(curve.path), handlesOf(curve), editedLathe.value];

  /** @param {Pair[]} points */
  function finishSketch(points) {
    if (points.length > 1) startTable(path, { points, smooth: !table || table.smooth === true });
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
  function onKeyDown(event) {
    if (sketch && event.key === "Escape") setSketch(null);
    editByKey(path, event);
  }

  /** @param {Paper} paper */
  function overlay(paper) {
    if (sketch) return <Sketch paper={paper} points={sketch} onChange={setSketch} onFinish={finishSketch} />;
    const polygons = controlPolygons(curve).map((points) => paper.path(points.flat()));
    return (
      <>
        <path class="control-polygon" d={polygons.join("")} />
        {handles.map((handle, i) => (
          <PointHandle
            key={handle.index}
            paper={paper}
            handle={handle}
            hitRadius={hitRadiusOf(handles, i, paper)}
            onMove={(to) => edit(path, handle.moved(to))}
          />
        ))}
      </>
    );
  }

  return (
    <div class={enlarged ? "stack editor profile enlarged" : "stack editor profile"} onKeyDown={onKeyDown}>
      <CurveHeading curve={curve} />
      <div class="profile-frame">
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
      <div class="row curve-actions">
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
        {!sketch && <CurveActions curve={curve} />}
      </div>
      {sketch && <p class="hint">Draw one stroke, or click point by point. End at the start to close the profile.</p>}
      {!(sketch && table) && <CurveFields curve={curve} />}
    </div>
  );
}
