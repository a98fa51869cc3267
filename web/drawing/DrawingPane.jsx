/** The drawing, with its projection and options. */

import { useState } from "preact/hooks";

import { answer, drawingAsSvg, problem, progress } from "../compute/answers.js";
import { Field, hasProblem, Problem, VectorField } from "../controls/Field.jsx";
import { Fold } from "../controls/Fold.jsx";
import { Icon } from "../controls/Icon.jsx";
import { Switch } from "../controls/Switch.jsx";
import { alike, firstOf, pathOf } from "../document/queries.js";
import { scene, sceneDocument, title } from "../document/store.js";
import { LineDrawing } from "./LineDrawing.jsx";
import { cutByPlane, option, optionPath, scenePlane, setOption, shownDrawing } from "./options.js";
import { ProjectionNumbers, ProjectionPicker } from "./Projection.jsx";

/** The browser reads the file some time after the click. */
const KEEP_FILE_MS = 60_000;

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
      {scenePlane.value !== undefined && !alike(scenePlane.value, option("cut")) && (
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

/** @param {string} svg */
function download(svg) {
  const name = title.value.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "drawing";
  const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
}

export function SaveSvg() {
  const document = sceneDocument.value;
  const [failure, setFailure] = useState({ document, message: "" });
  const index = Number(pathOf("drawing")[1]);
  const save = async () => setFailure({ document, message: await drawingAsSvg(index, download) });
  const answered = answer.value && !problem.value && !progress.value;
  return (
    <>
      <button type="button" disabled={!answered} onClick={save}>
        <Icon name="save" />
        Save SVG
      </button>
      {failure.message && failure.document === document && (
        <p class="problem" role="alert">
          {failure.message}
        </p>
      )}
    </>
  );
}
