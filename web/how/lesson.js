/** Which lesson and step the user has chosen, and Python's account of it for the scene on screen. */

import { batch, computed, signal } from "@preact/signals";

import { chooseMode } from "../app/ModeChoice.jsx";
import { answer } from "../compute/answers.js";
import { jobText, mode, modeIn, modeOf, queriesOf } from "../document/queries.js";
import { activeSection, activeSurface, playing, sceneId } from "../document/store.js";
import { LiveRequest } from "./liveRequest.js";

/** @import { Explanation, Offer } from "./replies.js" */

/** No lesson is named, so Python picks one that suits the scene. */
const FRESH = { lesson: "", insist: false, step: 0, places: /** @type {Record<string, number>} */ ({}) };

/** A choice is reset when another scene is opened, or the mode changes. */
const made = signal({ choice: FRESH, sceneId: 0, mode: "" });
/** The lesson that a scene opens on, until a choice is made there. */
const carried = signal({ lesson: "", sceneId: 0 });

export const choice = computed(() => {
  if (made.value.sceneId === sceneId.value) return made.value.mode === mode.value ? made.value.choice : FRESH;
  return carried.value.sceneId === sceneId.value ? { ...FRESH, lesson: carried.value.lesson } : FRESH;
});

const wanted = computed(() => {
  const document = answer.value?.document;
  if (!document || modeIn(document.value) !== mode.value) return null;
  const shown = queriesOf(document.value).flatMap((query, index) => (modeOf(query) === mode.value ? [index] : []));
  shown.sort((a, b) => Number(b === activeSection.value) - Number(a === activeSection.value));
  return [jobText(document), JSON.stringify({ ...choice.value, surface: activeSurface.value ?? "", shown })];
});

/** @type {LiveRequest<Explanation>} */
export const explanation = new LiveRequest("explain", wanted);

/** The choice that the steps and sliders change: of a lesson that was just taken, or else of the one on screen. */
function presentChoice() {
  const lesson = explanation.ofThisScene.value?.lesson ?? "";
  return choice.value.insist || choice.value.lesson === lesson ? choice.value : { ...FRESH, lesson };
}

/** @param {Partial<typeof FRESH>} change */
function amend(change) {
  made.value = { choice: { ...presentChoice(), ...change }, sceneId: sceneId.value, mode: mode.value };
}

/** @param {Offer} offer If it only needs another mode, the page goes to that. */
export function takeLesson({ name, ready, why, mode: needed }) {
  batch(() => {
    playing.value = null;
    if (!ready && !why && needed) chooseMode(needed);
    amend({ ...FRESH, lesson: name, insist: true });
  });
}

/** @param {string} lesson It is continued in the scene that is about to be opened. */
export function carryOver(lesson) {
  carried.value = { lesson, sceneId: sceneId.value + 1 };
}

/** @param {number} step */
export function goToStep(step) {
  playing.value = null;
  amend({ step });
}

/** @type {(label: string, place: number) => void} */
export function setStepSlider(label, place) {
  amend({ places: { ...presentChoice().places, [label]: place } });
}
