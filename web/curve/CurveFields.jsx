/** The parts that the editors of profiles and of spines share. */

import { Choice } from "../controls/Choice.jsx";
import { Problem } from "../controls/Field.jsx";
import { read } from "../document/store.js";
import { ArcFields } from "./ArcFields.jsx";
import { isSpine } from "./coordinates.js";
import { FormulaFields } from "./FormulaFields.jsx";
import { tableAt } from "./handles.js";
import { editAsPoints, kindOf, likenessOf, switchKind } from "./kinds.js";
import { PointActions, PointFields } from "./PointFields.jsx";

/** @import { Path } from "../document/json.js" */

/** @type {[import("./kinds.js").Kind, string][]} */
const KINDS = [
  ["formula", "Formula"],
  ["points", "Points"],
  ["arcs", "Arcs"],
];

/** @param {{path: Path}} props */
export function CurveHeading({ path }) {
  const name = isSpine(path) ? "Spine" : "Profile";
  return (
    <div class="row">
      <h2>{name}</h2>
      <Choice
        label={`Kind of ${name.toLowerCase()}`}
        options={KINDS}
        value={kindOf(read(path))}
        onChoose={(kind) => switchKind(path, kind)}
      />
    </div>
  );
}

/** @param {{path: Path, halfway?: import("./PointFields.jsx").Halfway}} props */
export function CurveActions({ path, halfway }) {
  const table = tableAt(path);
  if (table) return <PointActions path={path} table={table} halfway={halfway} />;
  return (
    <button type="button" disabled={!likenessOf(path)} onClick={() => editAsPoints(path)}>
      Edit as points
    </button>
  );
}

/** @param {{path: Path}} props */
export function CurveFields({ path }) {
  const [kind, table] = [kindOf(read(path)), tableAt(path)];
  return (
    <>
      {kind === "formula" && <FormulaFields path={path} />}
      <Problem path={path} exactly />
      {kind === "arcs" && <ArcFields path={path} />}
      {table && <PointFields path={path} table={table} />}
    </>
  );
}
