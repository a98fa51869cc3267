/** The control points and weights of a curve given as rational Bézier arcs. */

import { faultyIndex, Field, Problem } from "../controls/Field.jsx";
import { Pages } from "../controls/Pages.jsx";
import { asList } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { SliderOffer } from "../parameters/SliderOffer.jsx";
import { PointCells, TableHead } from "./cells.jsx";
import { isPlain, towards } from "./coordinates.js";
import { moveControlPoint } from "./handles.js";

/** @import { EditedCurve } from "./coordinates.js" */

const MOST_ROWS = 32;

/** @param {{curve: EditedCurve, arc: number}} props */
function Arc({ curve, arc }) {
  const place = [...curve.path, "arcs", arc];
  const points = asList(read([...place, "points"]));
  const weights = asList(read([...place, "weights"]));
  const rows = points.slice(0, MOST_ROWS).map((_point, i) => {
    const name = `Arc ${arc + 1} point ${i + 1}`;
    /** @type {(moved: unknown[]) => void} */
    const move = (moved) => edit(curve.path, moveControlPoint(read(curve.path), arc, i, moved));
    /** @type {(weight: unknown) => void} */
    const weigh = (weight) =>
      edit(
        [...place, "weights"],
        points.map((_, j) => (j === i ? weight : (weights[j] ?? 1))),
      );
    return (
      <div key={i} class="table-row">
        <span>{i + 1}</span>
        <PointCells curve={curve} place={[...place, "points", i]} name={name} onMove={move} />
        <Field path={[...place, "weights", i]} label={`${name} weight`} absent={1} write={weigh} />
      </div>
    );
  });
  return (
    <div class="table arc">
      <TableHead curve={curve} first={`Arc ${arc + 1}`} last="weight" />
      {rows}
      <Problem path={place} />
      <SliderOffer path={place} />
    </div>
  );
}

/**
 * An arc that carries on from the last one in its direction; null if that one's end is not plain numbers.
 * @param {EditedCurve} curve
 * @param {unknown[]} points The last arc's.
 */
function continuation(curve, points) {
  const [before, end] = points.slice(-2);
  if (!isPlain(before, curve) || !isPlain(end, curve)) return null;
  return { points: [end, towards(end, before, -0.5), curve.nextArcEnd(before, end)] };
}

/** @param {{curve: EditedCurve}} props */
export function ArcFields({ curve }) {
  const arcsPath = [...curve.path, "arcs"];
  const count = asList(read(arcsPath)).length;
  const next = continuation(curve, asList(read([...arcsPath, count - 1, "points"])));
  return (
    <>
      <Problem path={arcsPath} exactly />
      <Pages
        what="arcs"
        count={count}
        perPage={6}
        show={faultyIndex(arcsPath)}
        entry={(arc) => <Arc key={arc} curve={curve} arc={arc} />}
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
