import { activeSurface, read } from "../document/store.js";
import { intersectableInWords } from "../surfaces/kinds.js";
import { intersectableNames } from "../surfaces/list.js";
import { choosePair, intersectionPath } from "./pair.js";

/** The edited surface meets the next one or, if it is alone, itself. */
export function addIntersection() {
  if (read(intersectionPath.value)) return;
  const names = intersectableNames.value;
  const second = names.find((name) => name === activeSurface.value) ?? names[0];
  choosePair(names.find((name) => name !== second) ?? second, second);
}

/** Why nothing in the scene can be intersected, if that is so. */
export function whyNoIntersection() {
  return intersectableNames.value.length ? "" : `Only ${intersectableInWords()} can be intersected`;
}
