/** The page's layout: inputs on the left, the 3D view in the centre, the result on the right. */

import { computed } from "@preact/signals";

import { problem } from "../compute/answers.js";
import { embedded } from "../document/address.js";
import { SceneText } from "../document/SceneText.jsx";
import { activeSurface, opening, title } from "../document/store.js";
import { ExamplePicker } from "../gallery/ExamplePicker.jsx";
import { sourceExample } from "../gallery/examples.js";
import { Parameters, Sliders } from "../parameters/Parameters.jsx";
import { PlanePanel } from "../plane/PlanePanel.jsx";
import { Facts } from "../section/Facts.jsx";
import { SectionPane } from "../section/SectionPane.jsx";
import { FitPanel } from "../surface/FitPanel.jsx";
import { Placement, SurfacePanel, SurfacePicker } from "../surface/SurfacePanel.jsx";
import { View } from "../view/View.jsx";
import { CopyLink } from "./CopyLink.jsx";
import { Status } from "./Status.jsx";

const FIELDS_WITH_CONTROLS = [
  /^tolerance$|^parameters\./,
  /\.(profile|spine)(\.([xyzrt]|points|arcs))?($|\[)/,
  /\.(axis|origin|caps|method|plane\.(normal|point))($|\[)/,
];
const onlyTextCanMend = computed(() => {
  const field = problem.value?.field;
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
  return (
    <div class="caption">
      {title.value && <h2>{title.value}</h2>}
      {sourceExample.value && <p>{sourceExample.value.caption}</p>}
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

export function App() {
  if (embedded.value) {
    return (
      <main class="embedded">
        <View>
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
      </header>
      <Inputs />
      <View>
        <Caption />
        <Status />
      </View>
      <PlanePanel key={opening.value} />
      <section class="results" aria-label="Section">
        <SectionPane />
        <Facts />
        <CopyLink />
      </section>
    </main>
  );
}
