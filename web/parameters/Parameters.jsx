/** The scene's parameters, as sliders. */

import { useRef, useState } from "preact/hooks";

import { answer } from "../compute/answers.js";
import { Field, hasProblem, Problem } from "../controls/Field.jsx";
import { IconButton } from "../controls/Icon.jsx";
import { formatNumber, roundStep } from "../controls/numbers.js";
import { Pages } from "../controls/Pages.jsx";
import { Slider } from "../controls/Slider.jsx";
import { getIn, isRecord, keysOf } from "../document/json.js";
import { edit, read } from "../document/store.js";
import { addSlider } from "./SliderOffer.jsx";

const PER_PAGE = 20;
const RANGE_KEYS = ["min", "max", "step"];

/**
 * One of a parameter's numbers: as the scene gives it or, if it is a formula, as Python worked it out.
 * @param {string} name
 * @param {string} key
 */
function numberOf(name, key) {
  const given = read(["parameters", name]);
  const written = key === "value" && !isRecord(given) ? given : getIn(given, [key]);
  const number = typeof written === "string" ? getIn(answer.value?.parameters, [name, key]) : written;
  return typeof number === "number" && Number.isFinite(number) ? number : null;
}

/**
 * Makes the names' column as wide as its longest, so that the sliders line up.
 * @param {string[]} names
 */
const nameColumn = (names) => ({ "--letters": names.reduce((most, name) => Math.max(most, name.length), 2) });

/** @param {string} name */
function valuePath(name) {
  return isRecord(read(["parameters", name])) ? ["parameters", name, "value"] : ["parameters", name];
}

/** @param {{name: string}} props */
function ParameterSlider({ name }) {
  const value = numberOf(name, "value") ?? 0;
  // A range that the scene leaves out is guessed once, and then kept: it must not follow the value that it bounds.
  const guess = useRef({ min: 0, max: -1 });
  if (value < guess.current.min || value > guess.current.max) {
    const reach = roundStep(4 * Math.abs(value) || 1);
    guess.current = { min: value > 0 ? 0 : -reach, max: reach };
  }
  return (
    <Slider
      label={name}
      value={value}
      min={numberOf(name, "min") ?? guess.current.min}
      max={numberOf(name, "max") ?? guess.current.max}
      step={numberOf(name, "step")}
      onSlide={(next) => edit(valuePath(name), next)}
    />
  );
}

/** @param {{name: string}} props */
function Parameter({ name }) {
  const [unfolded, setUnfolded] = useState(false);
  const path = ["parameters", name];
  const open = unfolded || RANGE_KEYS.some((key) => hasProblem([...path, key]));

  /** @type {(key: string, number: unknown) => void} */
  function setRange(key, number) {
    setUnfolded(true);
    if (isRecord(read(path))) edit([...path, key], number);
    else edit(path, { value: read(path), [key]: number });
  }

  return (
    <div>
      <div class="row parameter">
        <var title={name}>{name}</var>
        <ParameterSlider name={name} />
        <Field path={valuePath(name)} label={`${name} value`} />
        <IconButton icon="range" label={`Range of ${name}`} pressed={open} onClick={() => setUnfolded(!open)} />
      </div>
      {open && (
        <div class="row parameter-range">
          {RANGE_KEYS.map((key) => (
            <label key={key}>
              {key}
              <Field
                path={[...path, key]}
                label={`${name} ${key}`}
                placeholder="auto"
                write={(to) => setRange(key, to)}
              />
            </label>
          ))}
          <button type="button" aria-label={`Remove ${name}`} onClick={() => edit(path, undefined)}>
            Remove
          </button>
        </div>
      )}
      <Problem path={path} />
    </div>
  );
}

/** @param {{onDone: () => void}} props */
function NewSlider({ onDone }) {
  const [name, setName] = useState("");
  const taken = keysOf(read(["parameters"])).includes(name);

  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    addSlider(name);
    onDone();
  }

  return (
    <form onSubmit={submit}>
      <div class="row">
        <input
          type="text"
          class="field"
          aria-label="Name of the new slider"
          placeholder="name"
          autocapitalize="off"
          ref={(input) => void (input && !name && input.focus())}
          onInput={(event) => setName(event.currentTarget.value.trim())}
        />
        <button type="submit" disabled={!name || taken}>
          Add
        </button>
      </div>
      {taken && <p class="problem">There is a slider of that name already.</p>}
    </form>
  );
}

export function Parameters() {
  const [adding, setAdding] = useState(false);
  const names = keysOf(read(["parameters"]));
  return (
    <div class="stack group" style={nameColumn(names)}>
      <div class="row">
        <h2>Sliders</h2>
        <IconButton
          icon={adding ? "cross" : "plus"}
          label="New slider"
          pressed={adding}
          onClick={() => setAdding(!adding)}
        />
      </div>
      <Pages
        what="sliders"
        count={names.length}
        perPage={PER_PAGE}
        entry={(i) => <Parameter key={names[i]} name={names[i]} />}
      />
      {adding && <NewSlider onDone={() => setAdding(false)} />}
    </div>
  );
}

/**
 * The sliders alone, for an embedded or presented picture.
 * @param {{children?: import("preact").ComponentChildren}} props Further sliders, which come first.
 */
export function Sliders({ children }) {
  const names = keysOf(read(["parameters"]));
  if (names.length === 0 && !children) return null;
  const entry = (/** @type {number} */ i) => (
    <div key={names[i]} class="row parameter">
      <var>{names[i]}</var>
      <ParameterSlider name={names[i]} />
      <span class="reading">{formatNumber(numberOf(names[i], "value") ?? 0, 4)}</span>
    </div>
  );
  return (
    <section class="sliders" aria-label="Sliders" style={nameColumn(children ? ["Height", ...names] : names)}>
      {children}
      <Pages what="sliders" count={names.length} perPage={PER_PAGE} entry={entry} />
    </section>
  );
}
