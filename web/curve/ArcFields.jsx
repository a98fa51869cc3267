/** The control points and weights of a curve given as rational Bézier arcs. */

import { faultyIndex, Field, Problem } from "../controls/Field.jsx";
import { tidy } from "../controls/numbers.js";
import { Pages } from "../controls/Pages.jsx";
import { asList } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { SliderOffer } from "../parameters/SliderOffer.jsx";
import { PointCells, TableHead } from "./cells.jsx";
import { isPlain, isSpine, towards } from "./coordinates.js";
import { moveControlPoint } from "./handles.js";

/** @import { Path } from "../document/json.js" */

const MOST_ROWS = 32;

/** @param {{path: Path, arc: number}} props */
function Arc({ path, arc }) {
  const place = [...path, "arcs", arc];
  const points = asList(read([...place, "points"]));
  const weights = asList(read([...place, "weights"]));
  const rows = points.slice(0, MOST_ROWS).map((_point, i) => {
    const name = `Arc ${arc + 1} point ${i + 1}`;
    /** @type {(moved: unknown[]) => void} */
    const move = (moved) => edit(path, moveControlPoint(read(path), arc, i, moved));
    /** @type {(weight: unknown) => void} */
    const weigh = (weight) =>
      edit(
        [...place, "weights"],
        points.map((_, j) => (j === i ? weight : (weights[j] ?? 1))),
      );
    return (
      <div key={i} class="table-row">
        <span>{i + 1}</span>
        <PointCells path={path} place={[...place, "points", i]} name={name} onMove={move} />
        <Field path={[...place, "weights", i]} label={`${name} weight`} absent={1} write={weigh} />
      </div>
    );
  });
  return (
    <div class="table arc">
      <TableHead path={path} first={`Arc ${arc + 1}`} last="weight" />
      {rows}
      <Problem path={place} />
      <SliderOffer path={place} />
    </div>
  );
}

/**
 * An arc that carries on from the last one in its direction; null if that one's end is not plain numbers.
 * @param {Path} path
 * @param {unknown[]} points The last arc's.
 */
function continuation(path, points) {
  const [before, end] = points.slice(-2);
  if (!isPlain(before, path) || !isPlain(end, path)) return null;
  const control = towards(end, before, -0.5);
  // A spine runs straight on, since a bend might fold it. A profile turns upwards.
  if (isSpine(path)) return { points: [end, control, towards(end, before, -1)] };
  const stride = Math.hypot(end[0] - before[0], end[1] - before[1]) / 2;
  return { points: [end, control, [control[0], tidy(control[1] + stride, stride / 100)]] };
}

/** @param {{path: Path}} props */
export function ArcFields({ path }) {
  const arcsPath = [...path, "arcs"];
  const count = asList(read(arcsPath)).length;
  const next = continuation(path, asList(read([...arcsPath, count - 1, "points"])));
  return (
    <>
      <Problem path={arcsPath} exactly />
      <Pages
        what="arcs"
        count={count}
        perPage={6}
        show={faultyIndex(arcsPath)}
        entry={(arc) => <Arc key={arc} path={path} arc={arc} />}
      />
      <div class="row">
        <button type="button" disabled={!next} onClick={() => edit([...arcsPath, count], next)}>
          Add arc
        </button>
        <button type="button" disabled={count < 2} onClick={() => edit([...arcsPath, count - 1], undefined)}>
          Delete last arc
        </button>
      </div>
    </>
  );
}
