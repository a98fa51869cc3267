/** The cells that tables of points and of control points share. */

import { Field } from "../controls/Field.jsx";
import { asList } from "../document/json.js";
import { read } from "../document/store.js";

/** @import { Path } from "../document/json.js" */
/** @import { EditedCurve } from "./coordinates.js" */

/** @param {{curve: EditedCurve, first?: string, last: string}} props */
export function TableHead({ curve, first, last }) {
  return (
    <div class="table-row head" aria-hidden="true">
      <span>{first}</span>
      {curve.coordinates.map((name) => (
        <var key={name}>{name}</var>
      ))}
      <span>{last}</span>
    </div>
  );
}

/**
 * A field for each coordinate of the point at `place`.
 * @param {{curve: EditedCurve, place: Path, name: string, onMove: (point: unknown[]) => void}} props
 */
export function PointCells({ curve: { coordinates }, place, name, onMove }) {
  const point = coordinates.map((_, i) => asList(read(place))[i] ?? "");
  return (
    <>
      {coordinates.map((coordinate, i) => (
        <Field
          key={coordinate}
          path={[...place, i]}
          label={`${name} ${coordinate}`}
          write={(value) => onMove(point.with(i, value ?? ""))}
        />
      ))}
    </>
  );
}
