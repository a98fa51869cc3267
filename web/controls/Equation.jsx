/** A row for a formula, and one for the range of its variable. */

import { asList } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { SliderOffer } from "../parameters/SliderOffer.jsx";
import { Field, Problem } from "./Field.jsx";

/** @import { Path } from "../document/json.js" */

/** @param {{path: Path, variables: string[], absent?: string}} props The path ends in the formula's name. */
export function Equation({ path, variables, absent }) {
  const name = path.at(-1);
  return (
    <div>
      <div class="row equation">
        <span class="label">
          <var>{name}</var>({variables.flatMap((variable, i) => [i > 0 && ", ", <var key={i}>{variable}</var>])}) =
        </span>
        <Field formula path={path} label={`${name}(${variables.join(", ")})`} absent={absent} />
      </div>
      <Problem path={path} />
      <SliderOffer path={path} />
    </div>
  );
}

/** @param {{path: Path}} props The path ends in the variable's name. */
export function Range({ path }) {
  const name = path.at(-1);
  const [start = "", end = ""] = asList(read(path));
  return (
    <div>
      <div class="row equation">
        <span class="label">
          <var>{name}</var> from
        </span>
        <Field path={[...path, 0]} label={`${name} from`} write={(value) => edit(path, [value, end])} />
        <span>to</span>
        <Field path={[...path, 1]} label={`${name} to`} write={(value) => edit(path, [start, value])} />
      </div>
      <Problem path={path} />
      <SliderOffer path={path} />
    </div>
  );
}
