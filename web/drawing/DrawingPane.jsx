/** The drawing, with its projection and options. */

import { Field, hasProblem, Problem, VectorField } from "../controls/Field.jsx";
import { Fold } from "../controls/Fold.jsx";
import { Switch } from "../controls/Switch.jsx";
import { sameJson } from "../document/json.js";
import { firstOf } from "../document/queries.js";
import { scene } from "../document/store.js";
import { LineDrawing } from "./LineDrawing.jsx";
import { cutByPlane, option, optionPath, scenePlane, setOption, shownDrawing } from "./options.js";
import { ProjectionNumbers, ProjectionPicker } from "./Projection.jsx";

/** @param {{name: string, label: string}} props */
function Count({ name, label }) {
  return (
    <label class="row">
      <span class="label">{label}</span>
      <Field path={optionPath(name)} label={label} placeholder="0" write={(value) => setOption([name], value)} />
    </label>
  );
}

/** @param {{name: string, label: string}} props An option that is on unless the scene says otherwise. */
function Included({ name, label }) {
  return <Switch label={label} on={option(name) !== false} onFlip={(on) => setOption([name], on && undefined)} />;
}

function Cut() {
  return (
    <Fold label="Plane of the cut" reveal={hasProblem(optionPath("cut"))}>
      <VectorField path={optionPath("cut", "normal")} label="Normal" name="Cut normal" />
      <VectorField path={optionPath("cut", "point")} label="Point" name="Cut point" />
      {scenePlane.value !== undefined && !sameJson(scenePlane.value, option("cut")) && (
        <button type="button" onClick={cutByPlane}>
          Use the section’s plane
        </button>
      )}
    </Fold>
  );
}

function Options() {
  const cut = option("cut") !== undefined;
  return (
    <>
      <div class="row drawing-switches">
        <Switch
          label="Hidden lines"
          on={option("hidden") !== "none"}
          onFlip={(on) => setOption(["hidden"], on ? "dashed" : "none")}
        />
        <Switch label="Axis" on={option("axis") === true} onFlip={(on) => setOption(["axis"], on)} />
        <Switch label="Cut" on={cut} onFlip={(on) => (on ? cutByPlane() : setOption(["cut"], undefined))} />
        {scenePlane.value !== undefined && <Included name="sections" label="Sections" />}
        {firstOf(scene.value, "isophote") !== undefined && <Included name="isophotes" label="Isophotes" />}
      </div>
      <div class="pair">
        <Count name="parallels" label="Parallels" />
        <Count name="meridians" label="Meridians" />
      </div>
      <Problem path={optionPath("parallels")} />
      <Problem path={optionPath("meridians")} />
      {cut && <Cut />}
    </>
  );
}

export function DrawingPane() {
  return (
    <div class="stack section-pane">
      <div class="row projection">
        <h2>Drawing</h2>
        <ProjectionPicker />
      </div>
      <ProjectionNumbers />
      {shownDrawing.value ? <LineDrawing drawing={shownDrawing.value} /> : <div class="section-drawing line-drawing" />}
      <Options />
    </div>
  );
}
