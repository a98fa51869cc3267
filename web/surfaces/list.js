/** Adding, duplicating, renaming and removing the scene's surfaces. */

import { batch, computed } from "@preact/signals";

import { editedSurface } from "../compute/answers.js";
import { roundTo } from "../controls/numbers.js";
import { isRecord, setIn } from "../document/json.js";
import { mode, modeOf, typeOf } from "../document/queries.js";
import { activeSurface, chosenSurface, edit, read, surfaceNames } from "../document/store.js";
import { choosePair, chosenPair } from "../intersect/pair.js";
import { editedBounds } from "./bounds.js";
import { editedKind, kindOf } from "./kinds.js";
import { addToOutlines, dropFromQueries, renameInQueries } from "./references.js";
import { pipe } from "./revolution/starters.js";

/** @param {"chain" | "intersectable"} capability */
const namesWith = (capability) =>
  surfaceNames.value.filter((name) => kindOf(read(["surfaces", name, "type"]))?.[capability]);

export const intersectableNames = computed(() => namesWith("intersectable"));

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
    if (mode.value === "intersect" && first === second && intersectableNames.value.includes(name)) choosePair(first, name);
    chosenSurface.value = name;
  });
}

export const addPipe = () => addSurface("pipe", pipe());

/** The copy stands a little aside, so that both are seen. */
export function duplicate() {
  const name = activeSurface.value ?? "";
  const [surface, { side }] = [read(["surfaces", name]), editedBounds()];
  const origin = editedSurface.value?.ownOrigin.map((value, i) => roundTo(value + [0.1, 0.2, 0.05][i] * side, side / 100));
  addSurface(name, editedKind.value?.placement && origin ? setIn(surface, ["origin"], origin) : surface);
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
  function successorFor(query) {
    const fitted = typeOf(query) === "decompose" ? namesWith("chain") : surfaceNames.value;
    return (modeOf(query) === "intersect" ? intersectableNames.value : fitted).find((name) => name !== gone);
  }
  batch(() => {
    dropFromQueries(gone, successorFor);
    edit(["surfaces", gone], undefined);
  });
}
