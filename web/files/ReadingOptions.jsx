/** The controls for the options that apply to a file's format. */

import { Choice } from "../controls/Choice.jsx";
import { Fold } from "../controls/Fold.jsx";
import { Labelled, Typed } from "../controls/Labelled.jsx";
import { Switch } from "../controls/Switch.jsx";
import { sameJson } from "../document/json.js";
import { readsAsSpine, rolesOf, saidOf } from "./options.js";

/** @import { Form } from "./options.js" */

const FOLDED = ["file_units", "smooth", "skip"];

/** The options whose faults and questions stand beside a control here. */
export const CONTROLLED = [...FOLDED, "path", "axis", "radius", "deviation"];

/**
 * @param {{form: Form, name: string, label: string, values: [unknown, string][], found?: unknown, unset: string}} props
 *   `found` is Python's own choice while the option is not given. `unset` is shown if there is neither.
 */
function Listed({ form, name, label, values, found, unset }) {
  const index = values.findIndex(([value]) => sameJson(value, form.options[name] ?? found));
  return (
    <Labelled
      label={label}
      {...saidOf(form.reading, name)}
      control={(attributes) => (
        <select
          {...attributes}
          value={index}
          onChange={(event) => form.set({ [name]: values[Number(event.currentTarget.value)]?.[0] })}
        >
          {(found === undefined || index < 0) && <option value={-1}>{unset}</option>}
          {values.map(([, words], i) => (
            <option key={i} value={i}>
              {words}
            </option>
          ))}
        </select>
      )}
    />
  );
}

/** @param {{form: Form, name: string, label: string, placeholder: string, after?: string, also?: object}} props */
function Entered({ form, name, also, ...rest }) {
  const onType = (/** @type {string} */ text) => form.set({ ...also, [name]: text });
  return <Typed {...rest} {...saidOf(form.reading, name)} text={String(form.options[name] ?? "")} onType={onType} />;
}

/** @param {{form: Form}} props */
function Radius({ form }) {
  const { table, format, units } = form.reading;
  const { r, d, ...place } = rolesOf(table, form.options);
  return (
    <Entered
      form={form}
      name="radius"
      label="Tube radius"
      placeholder={r || d || format === "swc" ? "As in the file" : ""}
      after={units ?? ""}
      also={format === "swc" ? {} : { kind: "spine", columns: form.options.columns ? place : undefined }}
    />
  );
}

/** @param {{form: Form, drawing: import("./replies.js").Paths}} props */
function PathAndAxis({ form, drawing: { paths, path, axes = [], axis } }) {
  return (
    <>
      <Listed
        form={form}
        name="path"
        label="Path"
        values={paths.map(({ number, meaning }) => [number, `${number}: ${meaning}`])}
        found={path}
        unset="Choose…"
      />
      {!readsAsSpine(form) && path && (
        <>
          <Listed
            form={form}
            name="axis"
            label="Axis"
            values={axes.map(({ value, meaning }) => [value, meaning])}
            found={axis?.value}
            unset={form.options.axis ? "As typed" : "Choose…"}
          />
          <Entered form={{ ...form, reading: {} }} name="axis" label="Or type it" placeholder="Such as x=12.5" />
        </>
      )}
    </>
  );
}

/** @param {{form: Form}} props */
export function ReadingOptions({ form }) {
  const { format, drawing, units, unitNames = [], choice, error } = form.reading;
  const [points, spine] = [format === "table" || format === "swc", format === "swc" || readsAsSpine(form)];
  const either = format === "table" || drawing;
  return (
    <div class="stack reading-options">
      {either && (
        <div class="labelled">
          <span>Read as</span>
          <Choice
            label="Read as"
            options={[
              ["profile", "Profile to turn"],
              ["spine", "Spine of a tube"],
            ]}
            value={spine ? "spine" : "profile"}
            wide
            onChoose={(kind) => form.set({ kind })}
          />
        </div>
      )}
      {drawing && <PathAndAxis form={form} drawing={drawing} />}
      {spine && <Radius form={form} />}
      {points && (
        <Entered form={form} name="deviation" label="Smooth to within" placeholder="No smoothing" after={units ?? ""} />
      )}
      {either && (
        <Switch
          label={spine ? "Close with round ends" : "Close with flat ends"}
          on={form.options.close === true}
          onFlip={(close) => form.set({ close })}
        />
      )}
      <Fold label="More options" reveal={FOLDED.includes(choice?.option ?? error?.field ?? "")}>
        <Listed
          form={form}
          name="file_units"
          label="Units of the file"
          values={unitNames.map((name) => [name, name])}
          unset="As it states"
        />
        {points && (
          <Listed
            form={form}
            name="smooth"
            label="Join points by"
            values={[
              [true, "A spline"],
              [false, "Straight lines"],
            ]}
            unset="What suits them"
          />
        )}
        {format === "table" && <Entered form={form} name="skip" label="Lines to skip" placeholder="As needed" />}
      </Fold>
    </div>
  );
}
