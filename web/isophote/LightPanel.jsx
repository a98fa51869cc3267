/** The light's controls and the list of angles, under the 3D view. */

import { Problem, VectorField } from "../controls/Field.jsx";
import { ListField } from "../controls/ListField.jsx";
import { formatNumber } from "../controls/numbers.js";
import { Slider } from "../controls/Slider.jsx";
import { pathOf } from "../document/queries.js";
import { ViewActions } from "../outline/ViewPanel.jsx";
import { bearing, editIsophotes, turnLight } from "./light.js";

function Angles() {
  const path = [...pathOf("isophote"), "angles"];
  return (
    <div>
      <div class="row">
        <span class="label">Angles</span>
        <ListField
          path={path}
          label="Angles"
          title="Degrees between the outward normal and the light, parted by commas"
          write={(angles) => editIsophotes("angles", angles)}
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
    <section class="mode-panel view-panel" aria-label="Light">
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
