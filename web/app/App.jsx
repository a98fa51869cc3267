/** The page's layout: inputs on the left, the 3D view in the centre, the result on the right. */

import { computed } from "@preact/signals";

import { Announcer } from "../access/Announcer.jsx";
import { CameraKeys } from "../access/CameraKeys.jsx";
import { SkipLinks } from "../access/SkipLinks.jsx";
import { problem } from "../compute/answers.js";
import { embedded } from "../document/address.js";
import { mode, modeOf, queries } from "../document/queries.js";
import { SceneText } from "../document/SceneText.jsx";
import { activeSurface, sceneId } from "../document/store.js";
import { Export } from "../files/Export.jsx";
import { OpenFile } from "../files/OpenFile.jsx";
import { SnapshotSource } from "../files/snapshot.js";
import { Gallery } from "../gallery/Gallery.jsx";
import { Asides } from "../how/Asides.jsx";
import { StepOverlay } from "../how/StepOverlay.jsx";
import { Parameters, Sliders } from "../parameters/Parameters.jsx";
import { Embed } from "../share/Embed.jsx";
import { Share } from "../share/Share.jsx";
import { FitPanel } from "../surfaces/FitPanel.jsx";
import { KINDS } from "../surfaces/kinds.js";
import { Placement } from "../surfaces/Placement.jsx";
import { SurfacePanel } from "../surfaces/SurfacePanel.jsx";
import { SurfacePicker } from "../surfaces/SurfacePicker.jsx";
import { Caption, Notes, NotesEditor } from "../teach/Notes.jsx";
import { Tools } from "../teach/Tools.jsx";
import { ThemeSync } from "../view/ThemeSync.js";
import { View } from "../view/View.jsx";
import { narrow, presenting } from "./look.js";
import { ModeChoice } from "./ModeChoice.jsx";
import { MODES } from "./modes.js";
import { Status } from "./Status.jsx";

const FIELDS_WITH_CONTROLS = [/^(tolerance|title|notes)$|^parameters\./, ...KINDS.map((kind) => kind.controlled)];

const needsJsonEditor = computed(() => {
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

function Inputs() {
  return (
    <section class="inputs" aria-label="Surface">
      {sceneId.value > 0 && (
        <div key={sceneId.value}>
          <SurfacePicker />
          <SurfacePanel key={activeSurface.value} />
          {!narrow.value && <Parameters />}
          <FitPanel />
          <Placement />
          <NotesEditor />
        </div>
      )}
      <SceneText needed={needsJsonEditor.value} />
    </section>
  );
}

function Results() {
  const { label, style, Pane, Facts } = MODES[mode.value].results;
  return (
    <section class={`results ${style}`} aria-label={label}>
      {!narrow.value && <ModeChoice />}
      <Asides>
        <Pane key={`pane ${sceneId.value}`} />
        <Facts key={`facts ${sceneId.value}`} />
      </Asides>
      <Share>
        <Export />
      </Share>
    </section>
  );
}

export function App() {
  const { Panel, overlays } = MODES[mode.value];
  const shared = [ThemeSync, CameraKeys, ...overlays];
  if (embedded.value) return <Embed overlays={shared} />;
  // On a phone the mode's controls come first, and the inputs last. The key keeps half-typed text when it is rotated.
  const inputs = <Inputs key="inputs" />;
  return (
    <main class="instrument">
      <SkipLinks />
      <header class="masthead">
        <Brand />
        <Gallery />
        <OpenFile />
      </header>
      {!narrow.value && inputs}
      <View overlays={[SnapshotSource, StepOverlay, ...shared]}>
        <Caption />
        <Tools />
        <Status />
      </View>
      <Notes />
      {narrow.value && <ModeChoice />}
      <Panel key={sceneId.value} />
      {presenting.value && <Sliders key={`sliders ${sceneId.value}`} />}
      {narrow.value && !presenting.value && sceneId.value > 0 && <Parameters key={`parameters ${sceneId.value}`} />}
      <Results />
      {narrow.value && inputs}
      <Announcer />
    </main>
  );
}
