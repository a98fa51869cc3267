/** Undo and redo. A step is what one gesture did to the scene: a click, a key, a drag, a play, a run of typing. */

import { batch, computed, effect, signal, untracked } from "@preact/signals";

import { isTextField } from "../controls/keys.js";
import { dragging, openScene, playing, sceneDocument, sceneId } from "./store.js";

/**
 * @typedef {object} UndoStep
 * @property {import("./store.js").SceneDocument} document
 * @property {number} scene The same for all steps on one scene. Its `sceneId` changes if undo has to open it again.
 */

const MOST_STEPS = 200;
const MOST_CHARACTERS = 50_000_000;

/** Typing or scrolling that rests for longer is a new gesture. */
const GESTURE_GAP_MS = 1000;

const past = signal(/** @type {UndoStep[]} */ ([]));
const future = signal(/** @type {UndoStep[]} */ ([]));
/** @type {UndoStep | null} */
let present = null;
/** Whether the gesture under way has its step already. */
let begun = false;
let lastStroke = { target: /** @type {EventTarget | null} */ (null), time: 0 };

export const canUndo = computed(() => past.value.length > 0);
export const canRedo = computed(() => future.value.length > 0);

/** @param {UndoStep[]} steps */
function newest(steps) {
  let characters = 0;
  const tooOld = steps.findLastIndex(({ document }) => (characters += document.text.length) > MOST_CHARACTERS);
  return steps.slice(tooOld + 1).slice(-MOST_STEPS);
}

/** @param {UndoStep["document"]} document */
function record(document) {
  const before = present;
  if (document === before?.document) return;
  const opened = document.sceneId !== before?.document.sceneId;
  present = { document, scene: before && !opened ? before.scene : document.sceneId };
  if (!before || before.document.text === document.text) return;
  if (opened || !begun) past.value = newest([...past.value, before]);
  future.value = [];
  begun = !opened;
}

/** @type {(from: typeof past, to: typeof past) => void} */
function travel(from, to) {
  const [step, left] = [from.value.at(-1), present];
  if (!step || !left || (dragging.value && !playing.value)) return;
  batch(() => {
    playing.value = null;
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, left];
    if (step.scene !== left.scene) openScene(step.document.text);
    present = { document: { ...step.document, sceneId: sceneId.value }, scene: step.scene };
    sceneDocument.value = present.document;
    begun = false;
  });
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);

function nextGesture() {
  if (!dragging.peek()) begun = false;
}

/** @param {Event} event */
function onStroke({ target, timeStamp }) {
  if (target !== lastStroke.target || timeStamp - lastStroke.time > GESTURE_GAP_MS) nextGesture();
  lastStroke = { target, time: timeStamp };
}

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
  // A text field has the browser's own undo.
  if (isTextField(event.target)) return;
  if (!event.repeat) nextGesture();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog:modal")) return;
  const key = event.key.toLowerCase();
  if (key !== "z" && !(key === "y" && event.ctrlKey)) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
}

export function keepHistory() {
  const early = { capture: true };
  for (const type of ["pointerdown", "focusin", "drop", "paste"]) addEventListener(type, nextGesture, early);
  for (const type of ["input", "wheel"]) addEventListener(type, onStroke, { ...early, passive: true });
  // A screen reader clicks with neither a pointer nor a key.
  addEventListener("click", ({ detail }) => detail === 0 && nextGesture(), early);
  addEventListener("keydown", onKeyDown, early);
  playing.subscribe(() => (begun = false));
  effect(() => {
    const document = sceneDocument.value;
    if (document) untracked(() => record(document));
  });
}
