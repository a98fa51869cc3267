/** The controls of a profile given as points, and its table of numbers. */

import { faultyIndex, Field, hasProblem, Problem } from "../controls/Field.jsx";
import { Fold } from "../controls/Fold.jsx";
import { counted, tidy } from "../controls/numbers.js";
import { Pages } from "../controls/Pages.jsx";
import { Switch } from "../controls/Switch.jsx";
import { asList } from "../document/json.js";
import { edit } from "../document/store.js";
import { SliderOffer } from "../parameters/SliderOffer.jsx";
import { MOST_HANDLES } from "./handles.js";
import { ownerOf } from "./kinds.js";
import { distance } from "../controls/pointer.js";
import * as tables from "./table.js";

/**
 * @typedef {object} Props
 * @property {import("../document/json.js").Path} path
 * @property {import("./table.js").Table} table
 * @property {import("./handles.js").Handle[]} handles
 * @property {number} selected
 * @property {(index: number) => void} onSelect
 */

/**
 * A new point halfway from the selected one to the next, or else one more step beyond the end.
 * @param {Props} props
 */
function addPoint({ path, table, handles, selected, onSelect }) {
  const found = handles.findIndex(({ index }) => index === selected);
  const from = handles.at(found) ?? handles[0];
  const next = (found >= 0 && handles[found + 1]) || (tables.isClosed(table) && handles[0]);
  const [other, share] = next ? [next.at, 0.5] : [handles[handles.length - 2].at, -1];
  const point = from.at.map((value, i) => tidy(value + share * (other[i] - value), distance(from.at, other) / 50));
  edit(path, tables.insertPoint(table, from.index + 1, point));
  onSelect(from.index + 1);
}

/** @param {Props & {index: number, point: unknown}} props */
function Row({ path, table, index, point, selected, onSelect }) {
  const [r = "", z = ""] = asList(point);
  const place = [...path, "points", index];
  /** @type {(moved: unknown[]) => void} */
  const move = (moved) => edit(path, tables.movePoint(table, index, moved));
  return (
    <div onFocusIn={() => onSelect(index)}>
      <div class={index === selected ? "table-row selected" : "table-row"}>
        <span>{index + 1}</span>
        <Field path={[...place, 0]} label={`Point ${index + 1} r`} write={(value) => move([value, z])} />
        <Field path={[...place, 1]} label={`Point ${index + 1} z`} write={(value) => move([r, value])} />
        <input
          type="checkbox"
          aria-label={`Point ${index + 1} is a corner`}
          checked={tables.isCorner(table, index)}
          disabled={table.smooth !== true}
          onChange={() => edit(path, tables.toggleCorner(table, index))}
        />
      </div>
      <Problem path={place} />
      <SliderOffer path={place} />
    </div>
  );
}

/** @param {Props} props */
export function PointActions(props) {
  const { path, table, handles, selected, onSelect } = props;
  const count = tables.ownPoints(table).length;
  const chosen = selected >= 0 && selected < count;

  function deleteSelected() {
    edit(path, tables.deletePoint(table, selected));
    onSelect(Math.min(selected, count - 2));
  }

  return (
    <>
      <button
        type="button"
        aria-label="Add point"
        title="Add a point after the selected one. You can also double-click the drawing."
        disabled={handles.length < 2}
        onClick={() => addPoint(props)}
      >
        Add
      </button>
      <button
        type="button"
        aria-label="Delete point"
        disabled={!chosen || !tables.canDelete(table)}
        onClick={deleteSelected}
      >
        Delete
      </button>
      <button
        type="button"
        disabled={!chosen || table.smooth !== true}
        aria-pressed={chosen && tables.isCorner(table, selected)}
        onClick={() => edit(path, tables.toggleCorner(table, selected))}
      >
        Corner
      </button>
    </>
  );
}

/** @param {Props} props */
export function PointFields(props) {
  const { path, table, selected } = props;
  const points = tables.ownPoints(table);
  const smooth = table.smooth === true;
  const pointsPath = [...path, "points"];
  return (
    <>
      <div class="row switches">
        <Switch label="Smooth" on={smooth} onFlip={(on) => edit(path, tables.setSmooth(table, on, ownerOf(path)))} />
        <Switch label="Closed" on={tables.isClosed(table)} onFlip={(on) => edit(path, tables.setClosed(table, on))} />
      </div>
      {points.length > MOST_HANDLES && <p class="hint">Too many points to drag. Edit them in the table.</p>}
      <Problem path={pointsPath} exactly />
      <Problem path={[...path, "corners"]} />
      <Fold label={`Table of ${counted(points.length, "point")}`} reveal={hasProblem(pointsPath)}>
        <div class="table">
          <div class="table-row head" aria-hidden="true">
            <span />
            <var>r</var>
            <var>z</var>
            <span>corner</span>
          </div>
          <Pages
            what="points"
            count={points.length}
            perPage={40}
            show={faultyIndex(pointsPath) ?? selected}
            entry={(index) => <Row key={index} {...props} index={index} point={points[index]} />}
          />
        </div>
      </Fold>
    </>
  );
}
