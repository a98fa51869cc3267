/** The choice of the drawing's projection. */

import { batch } from "@preact/signals";

import { Field, Problem } from "../controls/Field.jsx";
import { Slider } from "../controls/Slider.jsx";
import { projectionFrom } from "../document/queries.js";
import { drawingFollows, frozen, lookAsTheDrawingDoes, presentViewpoint, viewpoint } from "../outline/viewpoint.js";
import { option, optionPath, setOption } from "./options.js";

const PRESETS = ["Front", "Top", "Side", "Isometric", "Cavalier", "Cabinet"];
const OBLIQUE = { type: "oblique", lambda: 0.5, phi: 45 };

/**
 * @param {string[]} keys Inside the projection.
 * @param {unknown} value
 */
function project(keys, value) {
  batch(() => {
    setOption(["projection", ...keys], value);
    if (!drawingFollows.value) lookAsTheDrawingDoes();
  });
}

/** @param {string} name */
function choose(name) {
  if (name === "camera") project([], projectionFrom(viewpoint.value ?? presentViewpoint()));
  else project([], name === "oblique" ? OBLIQUE : name);
}

function chosenName() {
  const projection = option("projection");
  if (drawingFollows.value) return "camera";
  if (option("projection", "type") === "oblique") return "oblique";
  return PRESETS.map((name) => name.toLowerCase()).find((name) => name === projection) ?? "";
}

export function ProjectionPicker() {
  return (
    <select aria-label="Projection" value={chosenName()} onChange={(event) => choose(event.currentTarget.value)}>
      <option value="" disabled hidden>
        As the scene gives it
      </option>
      <option value="camera">{frozen.value ? "The frozen view" : "As the camera sees it"}</option>
      {PRESETS.map((name) => (
        <option key={name} value={name.toLowerCase()}>
          {name}
        </option>
      ))}
      <option value="oblique">Oblique, with λ and φ</option>
    </select>
  );
}

/** @param {{name: string, symbol: string, title: string, max: number, step: number}} props */
function ObliqueNumber({ name, symbol, title, max, step }) {
  const value = option("projection", name);
  return (
    <div class="row" title={title}>
      <var>{symbol}</var>
      <Slider
        label={name}
        min={0}
        max={max}
        step={step}
        value={typeof value === "number" ? value : 0}
        disabled={typeof value !== "number"}
        onSlide={(next) => project([name], next)}
      />
      <Field path={optionPath("projection", name)} label={`${name} value`} write={(next) => project([name], next)} />
    </div>
  );
}

export function ProjectionNumbers() {
  return (
    <>
      {chosenName() === "oblique" && (
        <div class="pair oblique">
          <ObliqueNumber name="lambda" symbol="λ" title="How much depth is shortened" max={1.5} step={0.01} />
          <ObliqueNumber name="phi" symbol="φ" title="The angle of the depth axis, in degrees" max={360} step={1} />
        </div>
      )}
      <Problem path={optionPath("projection")} />
    </>
  );
}
