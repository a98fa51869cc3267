/** How the surface is replaced by quadrics: the method and the tolerance. Other surfaces have only a tolerance. */

import { answer } from "../compute/answers.js";
import { Field, Problem } from "../controls/Field.jsx";
import { formatNumber } from "../controls/numbers.js";
import { Slider } from "../controls/Slider.jsx";
import { activePath, edit, read } from "../document/store.js";
import { editedKind } from "./kinds.js";

/** The slider's range, as fractions of the scene's size. */
const [FINEST, COARSEST] = [1e-7, 0.02];
/** Shown until Python has answered. */
const PLACEHOLDER = 1e-4;

/**
 * The slider's stops are …, 0.1, 0.2, 0.5, 1, 2, 5, …, with 1 as stop 0.
 * @param {number} stop
 */
function toleranceAt(stop) {
  const decade = Math.floor(stop / 3);
  return Number(`${[1, 2, 5][stop - 3 * decade]}e${decade}`);
}

/** @param {number} tolerance */
function stopNear(tolerance) {
  return Math.round(3 * Math.log10(tolerance));
}

export function Tolerance() {
  const { size, tolerance } = { size: answer.value?.size || 1, tolerance: answer.value?.tolerance || PLACEHOLDER };
  const given = read(["tolerance"]);
  const current = typeof given === "number" && given > 0 ? given : tolerance;
  return (
    <div>
      <div class="row tolerance">
        <span class="label">Tolerance</span>
        <Slider
          label="Tolerance"
          min={stopNear(size * FINEST)}
          max={stopNear(size * COARSEST)}
          step={1}
          value={stopNear(current)}
          valueText={formatNumber(current, 3)}
          disabled={!answer.value}
          onSlide={(stop) => edit(["tolerance"], toleranceAt(stop))}
        />
        <Field path={["tolerance"]} label="Tolerance value" placeholder="auto" />
      </div>
      <Problem path={["tolerance"]} />
    </div>
  );
}

export function FitPanel() {
  const chain = editedKind.value?.chain;
  return (
    <div class="stack group">
      {chain && <h2>Quadric patches</h2>}
      {chain && <chain.Method path={activePath.value} />}
      <Tolerance />
    </div>
  );
}
