/** The controls of a curve given as points, and its table of numbers. */

import { faultyIndex, hasProblem, Problem } from "../controls/Field.jsx";
import { Fold } from "../controls/Fold.jsx";
import { counted } from "../controls/numbers.js";
import { Pages } from "../controls/Pages.jsx";
import { Switch } from "../controls/Switch.jsx";
import { stashKey } from "../document/stash.js";
import { edit } from "../document/store.js";
import { SliderOffer } from "../parameters/SliderOffer.jsx";
import { PointCells, TableHead } from "./cells.jsx";
import { towards } from "./coordinates.js";
import { bringBackTable, earlierTables } from "./forms.js";
import { handlesOf, MOST_HANDLES } from "./handles.js";
import { select, selected } from "./selection.js";
import * as tables from "./table.js";

/** @typedef {{curve: import("./coordinates.js").EditedCurve, table: import("./table.js").Table}} TableProps */

/**
 * A new point halfway from the selected one to the next, or else one more step beyond the end.
 * @param {TableProps} props
 */
function addPoint({ curve, table }) {
  const handles = handlesOf(curve);
  const found = handles.findIndex(({ index }) => index === selected.value);
  const from = handles.at(found) ?? handles[0];
  const next = (found >= 0 && handles[found + 1]) || (tables.isClosed(table) && handles[0]);
  const point = next ? curve.halfway(from, next) : towards(from.at, handles[handles.length - 2].at, -1);
  edit(curve.path, tables.insertPoint(table, from.index + 1, point));
  select(from.index + 1);
}

/** @param {TableProps & {index: number}} props */
function Row({ curve, table, index }) {
  const place = [...curve.path, "points", index];
  /** @type {(moved: unknown[]) => void} */
  const move = (moved) => edit(curve.path, tables.movePoint(table, index, moved));
  return (
    <div onFocusIn={() => select(index)}>
      <div class={index === selected.value ? "table-row selected" : "table-row"}>
        <span>{index + 1}</span>
        <PointCells curve={curve} place={place} name={`Point ${index + 1}`} onMove={move} />
        <input
          type="checkbox"
          aria-label={`Point ${index + 1} is a corner`}
          checked={tables.isCorner(table, index)}
          disabled={table.smooth !== true}
          onChange={() => edit(curve.path, tables.toggleCorner(table, index))}
        />
      </div>
      <Problem path={place} />
      <SliderOffer path={place} />
    </div>
  );
}

/** @param {TableProps} props */
export function PointActions({ curve, table }) {
  const [index, count] = [selected.value, tables.ownPoints(table).length];
  const chosen = index >= 0 && index < count;

  function deleteSelected() {
    edit(curve.path, tables.deletePoint(table, index));
    select(Math.min(index, count - 2));
  }

  return (
    <>
      <button
        type="button"
        aria-label="Add point"
        title={`Add a point after the selected one, or double-click the ${curve.clickTarget}.`}
        disabled={handlesOf(curve).length < 2}
        onClick={() => addPoint({ curve, table })}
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
        aria-pressed={chosen && tables.isCorner(table, index)}
        onClick={() => edit(curve.path, tables.toggleCorner(table, index))}
      >
        Corner
      </button>
    </>
  );
}

/** @param {TableProps} props */
export function PointFields({ curve, table }) {
  const [{ path }, points] = [curve, tables.ownPoints(table)];
  const smooth = table.smooth === true;
  const pointsPath = [...path, "points"];
  return (
    <>
      <div class="row switches">
        <Switch label="Smooth" on={smooth} onFlip={(on) => edit(path, tables.setSmooth(table, on, stashKey(path)))} />
        <Switch
          label="Closed"
          on={tables.isClosed(table)}
          disabled={points.length < 3}
          onFlip={(on) => edit(path, tables.setClosed(table, on))}
        />
        {earlierTables(path).length > 0 && (
          <button
            type="button"
            class="earlier"
            title="Bring back the table that this one replaced. This one is kept too."
            onClick={() => bringBackTable(path)}
          >
            Earlier table
          </button>
        )}
      </div>
      {points.length > MOST_HANDLES && <p class="hint">Too many points to drag. Edit them in the table.</p>}
      <Problem path={pointsPath} exactly />
      <Problem path={[...path, "corners"]} />
      <Fold
        label={`Table of ${counted(points.length, "point")}`}
        startOpen={points.length <= (curve.unfoldedPoints ?? -1)}
        reveal={hasProblem(pointsPath)}
      >
        <div class="table">
          <TableHead curve={curve} last="corner" />
          <Pages
            what="points"
            count={points.length}
            perPage={40}
            show={faultyIndex(pointsPath) ?? selected.value}
            entry={(index) => <Row key={index} curve={curve} table={table} index={index} />}
          />
        </div>
      </Fold>
    </>
  );
}
