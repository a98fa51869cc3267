/** Adding, duplicating, renaming and removing the scene's surfaces. */

import { batch, computed } from "@preact/signals";

import { editedSurface } from "../compute/answers.js";
import { tidy } from "../controls/numbers.js";
import { room } from "../curve/starters.js";
import { isRecord, setIn } from "../document/json.js";
import { mode, modeOf, typeOf } from "../document/queries.js";
import { activeSurface, chosenSurface, edit, read, surfaceNames } from "../document/store.js";
import { choosePair, chosenPair } from "../intersect/pair.js";
import { addToOutlines, dropFromQueries, renameInQueries } from "./naming.js";

/** @type {(type: unknown) => boolean} */
export const hasQuadrics = (type) => type === "revolution" || type === "canal";

/** The surfaces that can be moved and intersected. */
export const quadricNames = computed(() =>
  surfaceNames.value.filter((name) => hasQuadrics(read(["surfaces", name, "type"]))),
);

/** @param {string} wanted */
function freeName(wanted) {
  const stem = wanted.replace(/ \d+$/, "");
  let name = wanted;
  for (let number = 2; surfaceNames.value.includes(name); number++) name = `${stem} ${number}`;
  return name;
}

/**
 * Add a surface and select it. It takes the place of "itself" in the intersection on show.
 * @param {string} wanted
 * @param {unknown} surface
 */
export function addSurface(wanted, surface) {
  const name = freeName(wanted);
  batch(() => {
    edit(["surfaces", name], surface);
    addToOutlines(name);
    const [first, second] = chosenPair.value;
    if (mode.value === "intersect" && first === second && quadricNames.value.includes(name)) choosePair(first, name);
    chosenSurface.value = name;
  });
}

/** A straight pipe through the middle of the edited surface. */
export function addPipe() {
  const { middle, side } = room();
  const [r, z] = [0.1, 0.62].map((share) => tidy(share * side, side / 100));
  const profile = { r: String(r), z: "t", t: [-z, z] };
  addSurface("pipe", { type: "revolution", profile, origin: middle, axis: [1, 3, 0.5] });
}

/** The copy stands a little aside, so that both are seen. */
export function duplicate() {
  const name = activeSurface.value ?? "";
  const [surface, { side }] = [read(["surfaces", name]), room()];
  const origin = editedSurface.value?.ownOrigin.map((value, i) => tidy(value + [0.1, 0.2, 0.05][i] * side, side / 100));
  addSurface(name, quadricNames.value.includes(name) && origin ? setIn(surface, ["origin"], origin) : surface);
}

/**
 * @param {string} to
 * @returns {string} Why the edited surface cannot have that name, if it can't.
 */
export function rename(to) {
  const [from, surfaces] = [activeSurface.value, read(["surfaces"])];
  if (from === undefined || from === to || !isRecord(surfaces)) return "";
  if (!to) return "A surface needs a name.";
  if (surfaceNames.value.includes(to)) return "Another surface has this name.";
  batch(() => {
    edit(["surfaces"], Object.fromEntries(Object.entries(surfaces).map(([n, own]) => [n === from ? to : n, own])));
    renameInQueries(from, to);
    chosenSurface.value = to;
  });
  return "";
}

/** @param {string} gone */
export function remove(gone) {
  /** @param {unknown} query */
  function heirFor(query) {
    const fitted = modeOf(query) === "intersect" || typeOf(query) === "decompose";
    return (fitted ? quadricNames : surfaceNames).value.find((name) => name !== gone);
  }
  batch(() => {
    dropFromQueries(gone, heirFor);
    edit(["surfaces", gone], undefined);
  });
}
