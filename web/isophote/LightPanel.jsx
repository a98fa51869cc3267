/** The light's controls and the list of angles, under the 3D view. */

import { useState } from "preact/hooks";

import { hasProblem, Problem, PROBLEM_ID, VectorField } from "../controls/Field.jsx";
import { asText, formatNumber, numberOrFormula } from "../controls/numbers.js";
import { Slider } from "../controls/Slider.jsx";
import { asList } from "../document/json.js";
import { alike, pathOf } from "../document/queries.js";
import { read } from "../document/store.js";
import { ViewActions } from "../outline/ViewPanel.jsx";
import { bearing, editIsophotes, turnLight } from "./light.js";

/**
 * The numbers and formulas of a list. A comma inside brackets belongs to its formula.
 * @param {string} text
 */
function entriesOf(text) {
  const entries = [""];
  let depth = 0;
  for (const character of text.replaceAll("°", "")) {
    depth += Number(character === "(") - Number(character === ")");
    if (character === "," && depth <= 0) entries.push("");
    else entries[entries.length - 1] += character;
  }
  // "30 60" would otherwise be read as a product.
  const parts = entries.flatMap((entry) => (/^[\d.\s]+$/.test(entry) ? entry.split(/\s+/) : [entry.trim()]));
  return parts.filter(Boolean).map(numberOrFormula);
}

function Angles() {
  const path = [...pathOf("isophote"), "angles"];
  const [typed, setTyped] = useState("");
  const angles = asList(read(path));

  /** @param {string} text */
  function type(text) {
    setTyped(text);
    editIsophotes("angles", entriesOf(text));
  }

  return (
    <div>
      <div class="row">
        <span class="label">Angles</span>
        <input
          type="text"
          class="field"
          aria-label="Angles"
          aria-invalid={hasProblem(path)}
          aria-describedby={hasProblem(path) ? PROBLEM_ID : undefined}
          title="Degrees between the outward normal and the light, parted by commas"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={alike(entriesOf(typed), angles) ? typed : angles.map(asText).join(", ")}
          onInput={(event) => type(event.currentTarget.value)}
        />
      </div>
      <Problem path={path} />
    </div>
  );
}

/** @param {{label: string, name: "azimuth" | "elevation", most: number}} props */
function Bearing({ label, name, most }) {
  const degrees = Math.round(bearing.value[name]);
  return (
    <div class="row">
      <span class="label">{label}</span>
      <Slider
        label={`Light ${name}`}
        min={-most}
        max={most}
        step={1}
        value={degrees}
        onSlide={(value) => turnLight({ [name]: value })}
      />
      <span class="reading">{formatNumber(degrees)}°</span>
    </div>
  );
}

export function LightPanel() {
  return (
    <section class="plane-panel view-panel" aria-label="Light">
      <ViewActions />
      <div class="plane-numbers">
        <Bearing label="Azimuth" name="azimuth" most={180} />
        <Bearing label="Elevation" name="elevation" most={90} />
        <VectorField
          path={[...pathOf("isophote"), "light"]}
          label="Light"
          write={(vector) => editIsophotes("light", vector)}
        />
        <Angles />
      </div>
    </section>
  );
}
