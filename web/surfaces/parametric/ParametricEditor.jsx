/** Three formulas in u and v, or the graph of one in x and y. */

import { Choice } from "../../controls/Choice.jsx";
import { Equation, Range } from "../../controls/Equation.jsx";
import { Problem } from "../../controls/Field.jsx";
import { getIn, keysOf } from "../../document/json.js";
import { stashAndReplace, stashed } from "../../document/stash.js";
import { read } from "../../document/store.js";
import { firstGraph, firstParametric } from "./starters.js";

/** @type {["uv" | "graph", string][]} */
const FORMS = [
  ["uv", "x, y, z in u, v"],
  ["graph", "Graph"],
];

const STARTERS = { uv: firstParametric, graph: firstGraph };

/** @param {unknown} surface */
function formOf(surface) {
  const hasUV = keysOf(surface).some((key) => key === "u" || key === "v");
  return !hasUV && ["x", "y"].some((key) => Array.isArray(getIn(surface, [key]))) ? "graph" : "uv";
}

/** @param {{path: import("../../document/json.js").Path}} props The surface's. */
export function ParametricEditor({ path }) {
  const form = formOf(read(path));
  const variables = form === "graph" ? ["x", "y"] : ["u", "v"];
  /** @type {[string, string?][]} */
  const formulas = form === "graph" ? [["z"]] : [["x", "u"], ["y", "v"], ["z"]];
  /** @param {typeof form} next */
  const choose = (next) => stashAndReplace(path, form, stashed(path, next) ?? STARTERS[next]());
  return (
    <div class="stack editor parametric">
      <div class="row">
        <h2>Formulas</h2>
        <Choice label="Kind of formulas" options={FORMS} value={form} onChoose={choose} />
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
