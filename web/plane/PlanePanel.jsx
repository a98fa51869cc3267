/** The cutting plane's controls, under the 3D view. */

import { batch } from "@preact/signals";
import { useState } from "preact/hooks";

import { answer, findTangent, problem, shownSection } from "../compute/answers.js";
import { VectorField } from "../controls/Field.jsx";
import { Icon } from "../controls/Icon.jsx";
import { asText, formatNumber, roundTo } from "../controls/numbers.js";
import { Slider } from "../controls/Slider.jsx";
import { Switch } from "../controls/Switch.jsx";
import * as store from "../document/store.js";
import { addPlane, cutAway, planePath, slidePlaneTo, travel } from "./moves.js";

function SectionPicker() {
  const indices = store.sectionIndices.value;
  if (indices.length < 2) return <h2>Plane</h2>;

  /** @param {number} index */
  function choose(index) {
    batch(() => {
      store.chosenSection.value = index;
      store.chosenSurface.value = "";
    });
  }

  return (
    <select
      aria-label="Plane"
      value={store.activeSection.value}
      onChange={(event) => choose(Number(event.currentTarget.value))}
    >
      {indices.map((index, i) => (
        <option key={index} value={index}>
          {`Plane ${i + 1}: ${asText(store.read(["queries", index, "surface"]))}`}
        </option>
      ))}
    </select>
  );
}

function Offset() {
  const plane = answer.value && shownSection.value?.plane;
  const { min, max } = plane ? travel(plane) : { min: 0, max: 1 };
  const reading = plane ? formatNumber(roundTo(plane.offset, (max - min) / 1000), 9) : "";
  return (
    <div class="row offset">
      <Slider
        label="Plane offset"
        min={min}
        max={max}
        value={plane?.offset ?? 0}
        valueText={reading}
        disabled={!plane}
        onSlide={(offset) => plane && slidePlaneTo(plane, offset)}
      />
      <span class="reading">
        <span class="hint">offset</span> {reading}
      </span>
    </div>
  );
}

export function PlanePanel() {
  const [failure, setFailure] = useState({ document: store.sceneDocument.value, message: "" });
  const index = store.activeSection.value;
  if (index === undefined) {
    return (
      <section class="mode-panel" aria-label="Plane">
        <button type="button" disabled={!answer.value || store.activeSurface.value === undefined} onClick={addPlane}>
          <Icon name="plus" />
          Add a cutting plane
        </button>
      </section>
    );
  }

  // The point is written with all its digits: rounded, the plane would no longer touch.
  const snap = async () => {
    const [document, path] = [store.sceneDocument.value, planePath("point")];
    setFailure({ document, message: await findTangent(index, (point) => store.edit(path, point)) });
  };

  return (
    <section class="mode-panel" aria-label="Plane">
      <div class="row plane-actions">
        <SectionPicker />
        <Offset />
        <button type="button" disabled={!answer.value || problem.value !== null} onClick={snap}>
          <Icon name="tangent" />
          Snap to tangent
        </button>
        <Switch label="Cut away" on={cutAway.value} onFlip={(on) => (cutAway.value = on)} />
      </div>
      {failure.message && failure.document === store.sceneDocument.value && (
        <p class="problem" role="alert">
          {failure.message}
        </p>
      )}
      <div class="plane-numbers" key={index}>
        <VectorField path={planePath("normal")} label="Normal" name="Plane normal" />
        <VectorField path={planePath("point")} label="Point" name="Plane point" />
      </div>
    </section>
  );
}
