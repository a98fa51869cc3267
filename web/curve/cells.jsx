/** The cells that tables of points and of control points share. */

import { Field } from "../controls/Field.jsx";
import { asList } from "../document/json.js";
import { read } from "../document/store.js";
import { coordinatesOf } from "./coordinates.js";

/** @import { Path } from "../document/json.js" */

/** @param {{path: Path, first?: string, last: string}} props */
export function TableHead({ path, first, last }) {
  return (
    <div class="table-row head" aria-hidden="true">
      <span>{first}</span>
      {coordinatesOf(path).map((name) => (
        <var key={name}>{name}</var>
      ))}
      <span>{last}</span>
    </div>
  );
}

/**
 * A field for each coordinate of the point at `place`.
 * @param {{path: Path, place: Path, name: string, onMove: (point: unknown[]) => void}} props
 */
export function PointCells({ path, place, name, onMove }) {
  const coordinates = coordinatesOf(path);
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
