/** The parts that the editors of profiles and of spines have in common. */

import { Choice } from "../controls/Choice.jsx";
import { Equation, Range } from "../controls/Equation.jsx";
import { Problem } from "../controls/Field.jsx";
import { read } from "../document/store.js";
import { ArcFields } from "./ArcFields.jsx";
import { editAsPoints, formOf, switchForm } from "./forms.js";
import { tableAt } from "./handles.js";
import { PointActions, PointFields } from "./PointFields.jsx";

/** @import { EditedCurve } from "./coordinates.js" */

/** @type {[import("./forms.js").CurveForm, string][]} */
const FORMS = [
  ["formula", "Formula"],
  ["points", "Points"],
  ["arcs", "Arcs"],
];

/** @param {{curve: EditedCurve}} props */
export function CurveHeading({ curve }) {
  return (
    <div class="row">
      <h2>{curve.name}</h2>
      <Choice
        label={`Kind of ${curve.name.toLowerCase()}`}
        options={FORMS}
        value={formOf(read(curve.path))}
        onChoose={(form) => switchForm(curve, form)}
      />
    </div>
  );
}

/** @param {{curve: EditedCurve}} props */
export function CurveActions({ curve }) {
  const table = tableAt(curve.path);
  if (table) return <PointActions curve={curve} table={table} />;
  return (
    <button type="button" disabled={!curve.approximation()} onClick={() => editAsPoints(curve)}>
      Edit as points
    </button>
  );
}

/** @param {{curve: EditedCurve}} props */
export function CurveFields({ curve }) {
  const { path, coordinates } = curve;
  const [form, table] = [formOf(read(path)), tableAt(path)];
  return (
    <>
      {form === "formula" && coordinates.map((key) => <Equation key={key} path={[...path, key]} variables={["t"]} />)}
      {form === "formula" && <Range path={[...path, "t"]} />}
      <Problem path={path} exactly />
      {form === "arcs" && <ArcFields curve={curve} />}
      {table && <PointFields curve={curve} table={table} />}
    </>
  );
}
