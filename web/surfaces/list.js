/** Adding, duplicating, renaming and removing the scene's surfaces. */

import { batch, computed } from "@preact/signals";

import { editedSurface } from "../compute/answers.js";
import { isRecord, setIn } from "../document/json.js";
import { mode, modeOf, typeOf } from "../document/queries.js";
import { activeSurface, chosenSurface, edit, read, surfaceNames } from "../document/store.js";
import { choosePair, chosenPair } from "../intersect/pair.js";
import { measures } from "./bounds.js";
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
 * Add a surface and select it. A self-intersection that is shown becomes an intersection with it.
 * @param {string} wanted
 * @param {unknown} surface
 */
export function addSurface(wanted, surface) {
  const name = freeName(wanted);
  batch(() => {
    edit(["surfaces", name], surface);
    addToOutlines(name);
    const [first, second] = chosenPair.value;
    const withItself = mode.value === "intersect" && first === second;
    if (withItself && intersectableNames.value.includes(name)) choosePair(first, name);
    chosenSurface.value = name;
  });
}

export const addPipe = () => addSurface("pipe", pipe());

/** The copy stands a little aside, so that both are seen. */
export function duplicate() {
  const name = activeSurface.value ?? "";
  const surface = read(["surfaces", name]);
  const own = editedSurface.value?.ownOrigin;
  const origin = own && [0.1, 0.2, 0.05].map(measures(100, own).at);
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
