/** The choice of what is shown. It adds the queries that are missing and puts them first; it removes none. */

import { batch } from "@preact/signals";

import { Choice } from "../controls/Choice.jsx";
import { mode, modeOf, queries } from "../document/queries.js";
import { activeSection, chosenSection, edit, surfaceNames } from "../document/store.js";
import { MODES } from "./modes.js";

/** @import { Mode } from "../document/queries.js" */

const OPTIONS = /** @type {[Mode, string][]} */ (Object.entries(MODES).map(([name, { label }]) => [name, label]));

/** @param {Mode} next */
export function chooseMode(next) {
  batch(() => {
    MODES[next].addMissing();
    const section = queries.value[activeSection.value ?? -1];
    const rank = (/** @type {unknown} */ query) => Number(modeOf(query) !== next);
    const ordered = [...queries.value].sort((a, b) => rank(a) - rank(b));
    edit(["queries"], ordered);
    chosenSection.value = ordered.indexOf(section);
  });
}

export function ModeChoice() {
  return (
    <fieldset class="modes" disabled={surfaceNames.value.length === 0}>
      <Choice
        wide
        label="Show"
        options={OPTIONS}
        value={mode.value}
        whyNot={(option) => MODES[option].whyNot?.()}
        onChoose={chooseMode}
      />
    </fieldset>
  );
}
