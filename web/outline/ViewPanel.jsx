/** The viewpoint's controls, under the 3D view. */

import { batch } from "@preact/signals";

import { answer } from "../compute/answers.js";
import { Choice } from "../controls/Choice.jsx";
import { VectorField } from "../controls/Field.jsx";
import { Icon } from "../controls/Icon.jsx";
import { formatNumber } from "../controls/numbers.js";
import { Slider } from "../controls/Slider.jsx";
import { asList } from "../document/json.js";
import { firstOf, pathOf } from "../document/queries.js";
import { scene } from "../document/store.js";
import { editedKind } from "../surfaces/kinds.js";
import { chooseCircle, chosenCircle, circleIndex, circles, contourPoints } from "./circles.js";
import { freeze, frozen, perspective, presentViewpoint, setViewpoint, viewpoint } from "./viewpoint.js";

/** @type {["parallel" | "perspective", string][]} */
const CAMERAS = [
  ["parallel", "Parallel"],
  ["perspective", "Perspective"],
];

function SphereSlider() {
  const circle = chosenCircle.value;
  const points = circle && contourPoints(circle).length ? "two contour points" : "no contour point";
  return (
    <div class="row sphere-slider">
      <span class="label">Sphere</span>
      <Slider
        label="Touching sphere"
        min={0}
        max={Math.max(1, circles.value.length - 1)}
        step={1}
        value={circle ? circleIndex.value : 0}
        valueText={circle ? `t = ${formatNumber(circle.t, 3)}, ${points}` : undefined}
        disabled={!circle}
        onSlide={chooseCircle}
      />
      <span class="reading hint">{circle ? points : "when frozen"}</span>
    </div>
  );
}

/** The kind of camera, and the button that freezes its view. */
export function ViewActions() {
  return (
    <div class="row plane-actions view-actions">
      <h2>View</h2>
      <Choice
        label="Camera"
        options={CAMERAS}
        value={perspective.value ? "perspective" : "parallel"}
        onChoose={(kind) => setViewpoint(presentViewpoint(kind === "perspective"))}
      />
      <button
        type="button"
        aria-pressed={frozen.value}
        disabled={!answer.value}
        onClick={() => batch(() => freeze(!frozen.value))}
      >
        <Icon name="freeze" />
        Freeze the view
      </button>
      <span class="hint">{frozen.value ? "Turn the model to walk round it." : "The contour follows the camera."}</span>
    </div>
  );
}

export function ViewPanel() {
  const key = perspective.value ? "eye" : "direction";
  const holder = firstOf(scene.value, "contour") ? pathOf("contour") : [...pathOf("drawing"), "projection"];
  return (
    <section class="mode-panel view-panel" aria-label="View">
      <ViewActions />
      <div class="plane-numbers">
        <VectorField
          key={key}
          path={[...holder, key]}
          label={perspective.value ? "Eye" : "Direction"}
          absent={asList((viewpoint.value ?? presentViewpoint())[key])}
          write={(vector) => setViewpoint({ [key]: vector })}
        />
        {editedKind.value?.hasCircles && <SphereSlider />}
      </div>
    </section>
  );
}
