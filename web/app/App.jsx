/** The page's layout: inputs on the left, the 3D view in the centre, the result on the right. */

import { computed } from "@preact/signals";

import { problem } from "../compute/answers.js";
import { embedded } from "../document/address.js";
import { mode, modeOf, queries } from "../document/queries.js";
import { SceneText } from "../document/SceneText.jsx";
import { activeSurface, opening, title } from "../document/store.js";
import { Export } from "../files/Export.jsx";
import { OpenFile } from "../files/OpenFile.jsx";
import { Photographer } from "../files/snapshot.js";
import { ExamplePicker } from "../gallery/ExamplePicker.jsx";
import { sourceExample } from "../gallery/examples.js";
import { Parameters, Sliders } from "../parameters/Parameters.jsx";
import { FitPanel } from "../surface/FitPanel.jsx";
import { Placement } from "../surface/Placement.jsx";
import { SurfacePanel } from "../surface/SurfacePanel.jsx";
import { SurfacePicker } from "../surface/SurfacePicker.jsx";
import { View } from "../view/View.jsx";
import { CopyLink } from "./CopyLink.jsx";
import { ModeChoice } from "./ModeChoice.jsx";
import { MODES } from "./modes.js";
import { Status } from "./Status.jsx";

const FIELDS_WITH_CONTROLS = [
  /^tolerance$|^parameters\./,
  /\.(profile|spine)(\.([xyzrt]|points|arcs))?($|\[)/,
  /\.(axis|across|origin|caps|method)($|\[)/,
  /^surfaces\.[^.]+\.([xyzuv]|patches)($|\[)/,
];

const onlyTextCanMend = computed(() => {
  const field = problem.value?.field;
  const query = field?.match(/^queries\[(\d+)\]/);
  if (field && query) {
    const own = modeOf(queries.value[Number(query[1])]);
    const shown = own === mode.value || (own === "outline" && mode.value === "isophotes");
    return !(own && shown && MODES[own].controlled.test(field));
  }
  return field !== undefined && !FIELDS_WITH_CONTROLS.some((pattern) => pattern.test(field));
});

function Brand() {
  return (
    <h1 class="brand">
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M4 2h16q-9 10 0 20H4q9-10 0-20" />
        <ellipse cx="12" cy="12" rx="9" ry="3.4" transform="rotate(-24 12 12)" />
      </svg>
      Quadrica
    </h1>
  );
}

function Caption() {
  // A caption tells what to do with the controls that its example opens with.
  const example = sourceExample.value;
  return (
    <div class="caption">
      {title.value && <h2>{title.value}</h2>}
      {example && modeOf(example.scene.queries[0]) === mode.value && <p>{example.caption}</p>}
    </div>
  );
}

function Inputs() {
  return (
    <section class="inputs" aria-label="Surface">
      {opening.value > 0 && (
        <div key={opening.value}>
          <SurfacePicker />
          <SurfacePanel key={activeSurface.value} />
          <Parameters />
          <FitPanel />
          <Placement />
        </div>
      )}
      <SceneText needed={onlyTextCanMend.value} />
    </section>
  );
}

function Results() {
  const { label, style, parts } = MODES[mode.value].results;
  return (
    <section class={`results ${style}`} aria-label={label}>
      <ModeChoice />
      {parts.map((Part, i) => (
        <Part key={`${i} ${opening.value}`} />
      ))}
      <CopyLink>
        <Export />
      </CopyLink>
    </section>
  );
}

export function App() {
  const { Panel, overlays } = MODES[mode.value];
  if (embedded.value) {
    return (
      <main class="embedded">
        <View overlays={overlays}>
          <Status />
        </View>
        <Sliders key={opening.value} />
      </main>
    );
  }
  return (
    <main class="instrument">
      <header class="masthead">
        <Brand />
        <ExamplePicker />
        <OpenFile />
      </header>
      <Inputs />
      <View overlays={[Photographer, ...overlays]}>
        <Caption />
        <Status />
      </View>
      <Panel key={opening.value} />
      <Results />
    </main>
  );
}
