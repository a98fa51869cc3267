/** The choice of what is shown. It adds the queries that are missing and puts them first; it removes none. */

import { batch } from "@preact/signals";
import * as THREE from "three";

import { Choice } from "../controls/Choice.jsx";
import { tidy } from "../controls/numbers.js";
import { firstOf, mode, modeOf, queries, USUAL_DIRECTION } from "../document/queries.js";
import { activeSection, chosenSection, edit, scene, surfaceNames } from "../document/store.js";
import { followPlane, option, setOption } from "../drawing/options.js";
import { cameraPose, presentViewpoint, withOutline } from "../outline/viewpoint.js";
import { addPlane } from "../plane/moves.js";

/** @import { Mode } from "../document/queries.js" */

/** @type {[Mode, string][]} */
const MODES = [
  ["section", "Section"],
  ["outline", "Outline"],
  ["isophotes", "Isophotes"],
];

const ANGLES = [15, 30, 45, 60, 75, 90];

/** The light starts over the viewer's left shoulder. */
function addIsophotes() {
  const towardsViewer = new THREE.Vector3().fromArray(cameraPose.value?.direction ?? USUAL_DIRECTION).negate();
  const up = new THREE.Vector3(0, 0, 1);
  const light = towardsViewer.applyAxisAngle(up, -0.8).addScaledVector(up, 0.4).normalize().toArray();
  const common = { light: light.map((value) => tidy(value, 0.01) + 0), angles: ANGLES };
  const added = surfaceNames.value.map((surface) => ({ type: "isophote", surface, ...common }));
  edit(["queries"], [...queries.value, ...added]);
}

/** @param {Mode} next */
function addMissing(next) {
  if (next === "section") return activeSection.value === undefined ? addPlane() : undefined;
  edit(["queries"], withOutline(presentViewpoint()));
  followPlane();
  if (next !== "isophotes") return;
  if (!firstOf(scene.value, "isophote")) addIsophotes();
  if (option("isophotes") === false) setOption(["isophotes"], undefined);
}

/** @param {Mode} next */
function choose(next) {
  batch(() => {
    addMissing(next);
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
      <Choice wide label="Show" options={MODES} value={mode.value} onChoose={choose} />
    </fieldset>
  );
}
