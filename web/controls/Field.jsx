/** Text fields for values of the scene, and Python's errors beside them. */

import { useState } from "preact/hooks";

import { problem } from "../compute/answers.js";
import { fieldName, getIn } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { asText, numberOrFormula } from "./numbers.js";

/** @import { Path } from "../document/json.js" */

export const PROBLEM_ID = "field-problem";
const CONTEXT_CHARACTERS = 14;

/** Attributes that keep the browser from correcting what is typed. */
export const NO_AUTOCORRECT = /** @type {const} */ ({ autocomplete: "off", autocapitalize: "off", spellcheck: false });

/**
 * Whether the current error is at a path, or anywhere inside it.
 * @param {Path} path
 */
export function hasProblem(path) {
  const [field, name] = [problem.value?.field ?? "", fieldName(path)];
  return field === name || field.startsWith(`${name}.`) || field.startsWith(`${name}[`);
}

/**
 * The index of the entry at fault in a list, if there is one.
 * @param {Path} path
 */
export function faultyIndex(path) {
  const index = hasProblem(path) && problem.value?.field.slice(fieldName(path).length).match(/^\[(\d+)\]/)?.[1];
  return index ? Number(index) : undefined;
}

/** @param {{text: string, position: number}} props */
function Excerpt({ text, position }) {
  const characters = Array.from(text);
  const [start, end] = [Math.max(0, position - CONTEXT_CHARACTERS), position + CONTEXT_CHARACTERS];
  return (
    <code class="excerpt">
      {start > 0 && "…"}
      {characters.slice(start, position).join("")}
      <mark>{characters[position] ?? " "}</mark>
      {characters.slice(position + 1, end).join("")}
      {end < characters.length && "…"}
    </code>
  );
}

/**
 * The current error, if it is at `path` or (unless `exactly`) inside it.
 * @param {{path: Path, exactly?: boolean}} props
 */
export function Problem({ path, exactly = false }) {
  const refusal = problem.value;
  if (!refusal || !hasProblem(path)) return null;
  const inside = refusal.field.slice(fieldName(path).length).match(/\w+/g) ?? [];
  if (exactly && inside.length) return null;
  const keys = inside.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  const text = getIn(refusal.document.value, [...path, ...keys]);
  return (
    <p class="problem" id={PROBLEM_ID}>
      {refusal.cause}
      {refusal.position !== null && typeof text === "string" && (
        <>
          {` (character ${refusal.position + 1})`}
          <Excerpt text={text} position={refusal.position} />
        </>
      )}
    </p>
  );
}

/**
 * @typedef {object} FieldProps
 * @property {Path} path
 * @property {string} label
 * @property {unknown} [absent] What to show when the scene leaves the value out.
 * @property {string} [placeholder] Makes the value optional: emptying the field removes it.
 * @property {boolean} [formula] A formula in the surface's variables: it stays text even when it is a number, and
 *   the field grows with it.
 * @property {(value: string | number | undefined) => void} [write] Replaces the plain edit of `path`.
 */

/** @param {FieldProps} props */
export function Field({ path, label, absent, placeholder, formula, write = (value) => edit(path, value) }) {
  // "1.50" and "1e-4" stay as they were typed for as long as the scene holds the number that they mean.
  const [typed, setTyped] = useState(/** @type {{text: string, value: unknown} | null} */ (null));
  const value = read(path);
  const parent = path.slice(0, -1);
  const invalid = hasProblem(path) || (typeof path.at(-1) === "number" && problem.value?.field === fieldName(parent));

  /** @param {{currentTarget: {value: string}}} event */
  function onInput({ currentTarget: { value: text } }) {
    const meant = formula ? text : numberOrFormula(text);
    const next = placeholder !== undefined && text.trim() === "" ? undefined : meant;
    setTyped({ text, value: next });
    write(next);
  }

  const shared = {
    "aria-label": label,
    "aria-invalid": invalid,
    "aria-describedby": invalid ? PROBLEM_ID : undefined,
    ...NO_AUTOCORRECT,
    placeholder,
    value: typed && typed.value === value ? typed.text : asText(value === undefined ? absent : value),
    onInput,
  };
  if (!formula) return <input type="text" class={shared.value.length > 8 ? "field long" : "field"} {...shared} />;
  return (
    <textarea
      class="field"
      rows={1}
      onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
      {...shared}
    />
  );
}

/**
 * Three fields for x, y and z.
 * @param {{path: Path, label: string, name?: string, absent?: unknown[], write?: (vector: unknown[]) => void}} props
 */
export function VectorField({ path, label, name = label, absent = [0, 0, 0], write = (vector) => edit(path, vector) }) {
  const given = read(path);
  const vector = Array.isArray(given) ? given : absent;
  return (
    <div class="vector">
      <div class="row">
        <span class="label">{label}</span>
        {["x", "y", "z"].map((axis, i) => (
          <Field
            key={axis}
            path={[...path, i]}
            label={`${name} ${axis}`}
            absent={vector[i]}
            write={(value) => write([0, 1, 2].map((j) => (j === i ? value : (vector[j] ?? 0))))}
          />
        ))}
      </div>
      <Problem path={path} />
    </div>
  );
}
