/** Three formulas in u and v, or the graph of one in x and y. */

import { Choice } from "../controls/Choice.jsx";
import { Equation, Range } from "../controls/Equation.jsx";
import { Problem } from "../controls/Field.jsx";
import { read } from "../document/store.js";
import { formOf, switchForm } from "../surface/types.js";

/** @type {["parametric" | "graph", string][]} */
const FORMS = [
  ["parametric", "x, y, z in u, v"],
  ["graph", "Graph"],
];

/** @param {{path: import("../document/json.js").Path}} props The surface's. */
export function ParametricEditor({ path }) {
  const form = formOf(read(path));
  const variables = form === "graph" ? ["x", "y"] : ["u", "v"];
  /** @type {[string, string?][]} */
  const formulas = form === "graph" ? [["z"]] : [["x", "u"], ["y", "v"], ["z"]];
  return (
    <div class="stack editor parametric">
      <div class="row">
        <h2>Formulas</h2>
        <Choice label="Kind of formulas" options={FORMS} value={form} onChoose={(next) => switchForm(path, next)} />
      </div>
      {formulas.map(([name, absent]) => (
        <Equation key={name} path={[...path, name]} variables={variables} absent={absent} />
      ))}
      {variables.map((name) => (
        <Range key={name} path={[...path, name]} />
      ))}
      <Problem path={path} exactly />
    </div>
  );
}
