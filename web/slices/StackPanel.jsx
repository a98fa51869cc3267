/** The stack's direction and layers, under the 3D view. */

import { batch } from "@preact/signals";

import { problem, shownStack } from "../compute/answers.js";
import { Choice } from "../controls/Choice.jsx";
import { Warnings } from "../controls/FactsPanel.jsx";
import { Field, Problem, VectorField } from "../controls/Field.jsx";
import { ListField } from "../controls/ListField.jsx";
import { asText } from "../controls/numbers.js";
import { Slider } from "../controls/Slider.jsx";
import { sameJson } from "../document/json.js";
import { chosenSurface, edit, read, surfaceNames } from "../document/store.js";
import { layering, restack, stackPath, switchLayering } from "./stacking.js";

/** @type {[import("./stacking.js").Layering, string][]} */
const LAYERINGS = [
  ["count", "Count"],
  ["spacing", "Spacing"],
  ["heights", "Heights"],
];

/** @type {Record<string, number[]>} */
const AXES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

/** The slider's maximum. A larger count can be typed. */
const SLIDER_LAYERS = 100;

function SlicedSurface() {
  if (surfaceNames.value.length < 2) return null;
  /** @param {string} name */
  const choose = (name) => batch(() => restack("surface", (chosenSurface.value = name)));
  return (
    <label class="row">
      <span class="label">Slices of</span>
      <select value={asText(read(stackPath("surface")))} onChange={(event) => choose(event.currentTarget.value)}>
        {surfaceNames.value.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

function Direction() {
  const path = stackPath("normal");
  return (
    <>
      <div class="stack-row">
        <VectorField path={path} label="Direction" write={(vector) => restack("normal", vector)} />
        <Choice
          label="Along an axis"
          options={Object.keys(AXES).map((axis) => [axis, axis, `Along ${axis}`])}
          value={Object.keys(AXES).find((axis) => sameJson(AXES[axis], read(path)))}
          onChoose={(axis) => restack("normal", AXES[axis])}
        />
      </div>
      <Warnings warnings={shownStack.value?.warnings ?? []} />
    </>
  );
}

function Layers() {
  const [kind, stack] = [layering.value, shownStack.value];
  const [path, count] = [stackPath(kind), stack?.heights.length ?? 0];
  const given = read(path);
  return (
    <>
      <div class="stack-row">
        <div>
          <div class={`row layers ${kind}`}>
            <span class="label">Layers</span>
            {kind === "count" && (
              <Slider
                label="Layers"
                min={1}
                max={SLIDER_LAYERS}
                step={1}
                value={typeof given === "number" ? given : count}
                onSlide={(value) => edit(path, value)}
              />
            )}
            {kind === "heights" ? (
              <ListField path={path} label="Heights of the layers" title="Heights, parted by commas" />
            ) : (
              <Field key={kind} path={path} label={kind === "count" ? "Number of layers" : "Spacing of the layers"} />
            )}
            {kind === "spacing" && <span class="hint">apart{stack && !problem.value && `, which makes ${count}`}</span>}
          </div>
          <Problem path={path} />
        </div>
        <Choice label="Layers by" options={LAYERINGS} value={kind} onChoose={switchLayering} />
      </div>
      <Warnings warnings={stack?.layerWarnings ?? []} />
    </>
  );
}

export function StackPanel() {
  return (
    <section class="mode-panel view-panel" aria-label="Stack">
      <SlicedSurface />
      <Direction />
      <Layers />
    </section>
  );
}
