/** The slice's height, what happens there, and the slice in true shape. */

import { useState } from "preact/hooks";

import { picture, shownSection, shownStack } from "../compute/answers.js";
import { FactsPanel, measure } from "../controls/FactsPanel.jsx";
import { NO_AUTOCORRECT } from "../controls/Field.jsx";
import { IconButton } from "../controls/Icon.jsx";
import { Legend } from "../controls/Legend.jsx";
import { counted, numberOrFormula } from "../controls/numbers.js";
import { PlayButton } from "../controls/Play.jsx";
import { dragging } from "../document/store.js";
import { SectionPane } from "../section/SectionPane.jsx";
import { topologyInWords } from "../section/words.js";
import { height, heightInWords, jump, nearbyLevels, setHeight, span, sweepTo } from "./height.js";
import { HeightChart } from "./HeightChart.jsx";
import { MarkIcon } from "./Mark.jsx";
import { kindsAmong } from "./transitionKinds.js";

const LINES = [
  { name: "loop", mark: "line" },
  { name: "branch", mark: "line dashed" },
];

function HeightField() {
  const [typed, setTyped] = useState(/** @type {string | null} */ (null));
  /** @type {(text: string) => number | string} */
  const meaning = (text) => numberOrFormula(text.replace("−", "-"));

  /** @param {string} text */
  function type(text) {
    setTyped(text);
    const value = meaning(text);
    if (typeof value === "number") setHeight(value);
  }

  return (
    <input
      type="text"
      class="field"
      aria-label="Height value"
      aria-invalid={typed !== null && typeof meaning(typed) !== "number"}
      {...NO_AUTOCORRECT}
      disabled={!shownStack.value}
      value={typed ?? (shownStack.value ? heightInWords(height.value, 1e-4) : "")}
      onInput={(event) => type(event.currentTarget.value)}
      onBlur={() => setTyped(null)}
    />
  );
}

function TransitionSummary() {
  const { above, at, below } = nearbyLevels.value;
  const between =
    above && below
      ? `The curves keep their topology from ${heightInWords(above.height)} down to ${heightInWords(below.height)}.`
      : `The slice is ${above ? "below" : "above"} the surface.`;
  return (
    <div class="transition-summary" role="status" aria-label="At this height" aria-busy={dragging.value} tabIndex={0}>
      {!at && (above || below) && (
        <p>
          <strong>No transition</strong> {between}
        </p>
      )}
      {kindsAmong(at?.transitions ?? []).map(({ kind, label, words }) => (
        <p key={kind}>
          <strong>
            <MarkIcon kind={kind} />
            <span class="name">{label}</span> <span class="hint">{kind}, going down</span>
          </strong>{" "}
          {words}
        </p>
      ))}
    </div>
  );
}

export function SliceFacts() {
  const [reply, stack, slice] = [picture.value, shownStack.value, shownSection.value];
  if (!reply || !stack || !slice) return <div class="facts" />;
  const layers = stack.heights.length;
  const drawn = stack.drawn < layers ? ` (${stack.drawn} drawn)` : "";
  const amounts = [`length ${measure(slice.length, 5)}`, slice.area > 0 && `area ${measure(slice.area, 5, "²")}`];
  const known = [...stack.warnings, ...stack.layerWarnings];
  return (
    <FactsPanel
      headline={topologyInWords(slice)}
      detail={slice.length > 0 ? amounts.filter(Boolean).join(", ") : ""}
      rows={[["Stack", `${counted(layers, "layer")}${drawn}, ${counted(stack.loops + stack.branches, "curve")}`]]}
      warnings={[...reply.surfaces[slice.surface].warnings, ...slice.warnings.filter((own) => !known.includes(own))]}
    />
  );
}

export function SlicesPane() {
  const [stack, { above, below }, { low, high }] = [shownStack.value, nearbyLevels.value, span.value];
  return (
    <>
      <div class="stack height-pane">
        <div class="row">
          <h2>Height</h2>
          <PlayButton label="Height" value={height.value} min={low} max={high} disabled={!stack} onMove={sweepTo} />
          <HeightField />
          <IconButton icon="up" label="Transition above" disabled={!above} onClick={() => jump(1)} />
          <IconButton icon="down" label="Transition below" disabled={!below} onClick={() => jump(-1)} />
          <div class="graph-key">
            Reeb graph
            <Legend label="Lines of the Reeb graph" entries={LINES} />
          </div>
        </div>
        {stack ? <HeightChart stack={stack} /> : <div class="height-chart" />}
        <TransitionSummary />
      </div>
      <SectionPane />
    </>
  );
}
