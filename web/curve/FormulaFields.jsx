import { Field, Problem } from "../controls/Field.jsx";
import { asList } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { SliderOffer } from "../parameters/SliderOffer.jsx";
import { coordinatesOf } from "./coordinates.js";

/** @param {{path: import("../document/json.js").Path}} props */
export function FormulaFields({ path }) {
  const rangePath = [...path, "t"];
  const [start = "", end = ""] = asList(read(rangePath));
  return (
    <>
      {coordinatesOf(path).map((name) => (
        <div key={name}>
          <div class="row equation">
            <span class="label">
              <var>{name}</var>(<var>t</var>) =
            </span>
            <Field formula path={[...path, name]} label={`${name}(t)`} />
          </div>
          <Problem path={[...path, name]} />
          <SliderOffer path={[...path, name]} />
        </div>
      ))}
      <div>
        <div class="row equation">
          <span class="label">
            <var>t</var> from
          </span>
          <Field path={[...rangePath, 0]} label="t from" write={(value) => edit(rangePath, [value, end])} />
          <span>to</span>
          <Field path={[...rangePath, 1]} label="t to" write={(value) => edit(rangePath, [start, value])} />
        </div>
        <Problem path={rangePath} />
        <SliderOffer path={rangePath} />
      </div>
    </>
  );
}
