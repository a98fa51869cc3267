/** Asks Python about the scene whenever it changes, and keeps the last good answer. */

import { batch, computed, effect, signal } from "@preact/signals";

import { asLabel, getIn } from "../document/json.js";
import { idleIndices, jobText, mode, sliceIndexIn } from "../document/queries.js";
import { activeSection, activeSurface, dragging, sceneDocument, sceneId } from "../document/store.js";
import { untouchedExample } from "../gallery/examples.js";
import { fetchAhead, preparedAnswer } from "../gallery/files.js";
import { BUILD } from "../runtime/deployment.js";
import { createEngine } from "../runtime/engine.js";

/** @import { SceneDocument } from "../document/store.js" */
/** @import { Refusal, Reply, Result, Shape, Stack, Triple } from "./replies.js" */

/** Python's start is delayed by at most this long, so that an example's prepared answer is drawn first. */
const HEAD_START_MS = 1000;

/** How far Python has loaded; null once it has. */
export const progress = signal(/** @type {{stage: string, fraction: number} | null} */ ({ stage: "", fraction: 0 }));

export const pythonHasStarted = signal(false);

/** How many of its layers the running job has sliced; null if it slices none. */
export const layersDone = signal(/** @type {import("../runtime/engine.js").Work | null} */ (null));

/** The last good answer, which is what the pictures show, and the document that it answers. */
export const picture = signal(/** @type {(Reply & {document: SceneDocument}) | null} */ (null));

/** Python's refusal of the last document that it saw. */
const refusal = signal(/** @type {(Refusal & {document: SceneDocument}) | null} */ (null));
export const problem = computed(() => (refusal.value?.document.sceneId === sceneId.value ? refusal.value : null));

/** The refusal in one line, with its field. */
export const problemLine = computed(() => [problem.value?.field, problem.value?.cause].filter(Boolean).join(": "));

/** Why the last job gave no answer: it was cancelled, or Python failed. */
export const interruption = signal("");

/** The last document that was answered, refused or given up on. */
const settled = signal(/** @type {SceneDocument | null} */ (null));
const asking = signal(false);
/** Whether its answer was a coarse one, made during a drag. It is asked again on release. */
const drafted = signal(false);
const outdated = computed(() => settled.value !== sceneDocument.value || (drafted.value && !dragging.value));
export const busy = computed(() => asking.value || outdated.value);

/** Counts finished jobs, so that a stream of quick ones is not taken for a long one. */
export const jobsDone = signal(0);

/** The last good answer, unless it belongs to a scene that was open before this one. */
export const answer = computed(() => (picture.value?.document.sceneId === sceneId.value ? picture.value : null));

export const units = computed(() => asLabel(getIn(picture.value?.document.value, ["units"])));

/**
 * @template {Result["type"]} T
 * @param {Reply | null} reply
 * @param {T} type
 */
export function resultsOf(reply, type) {
  return /** @type {Extract<Result, {type: T}>[]} */ ((reply?.results ?? []).filter((result) => result.type === type));
}

export const shownStacks = computed(() =>
  mode.value === "slices" ? resultsOf(picture.value, "slices").map(({ stack }) => stack) : [],
);

/** The stack that the controls edit. It stays the same object while its slice moves. */
export const shownStack = computed(() => shownStacks.value.at(0) ?? null);

/** The section that is drawn in true shape. A stack that the scene has no slice of shows its middle layer. */
export const shownSection = computed(() => {
  if (shownStack.value) {
    const slice = picture.value?.results[sliceIndexIn(picture.value.document.value) ?? -1];
    return slice?.type === "section" ? slice : shownStack.value.middle;
  }
  const results = (mode.value === "section" && picture.value?.results) || [];
  const result = answer.value ? results[activeSection.value ?? -1] : results.find(({ type }) => type === "section");
  return result?.type === "section" ? result : null;
});

export const editedSurface = computed(
  () => Object.entries(answer.value?.surfaces ?? {}).find(([name]) => name === activeSurface.value)?.[1] ?? null,
);

/** @type {ReturnType<typeof createEngine>} */
let engine;
/** @type {Map<string, Shape | Stack>} What Python sends only once, by key. */
let held = new Map();
let catchingUp = false;
/** @type {Promise<void> | undefined} Settles when an example's first picture has been downloaded and drawn. */
let headStart;

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Put back the shapes and stacks that Python left out because the page has them.
 * @param {Reply} reply
 * @param {boolean} forget Whether to drop those that it doesn't use. A running job may refer to any of them.
 */
function restoreHeld(reply, forget) {
  const before = held;
  if (forget) held = new Map();
  /** @type {<T extends Shape | Stack>(key: string, sent: T) => T} */
  const keep = (key, sent) => {
    if (!held.has(key)) held.set(key, before.get(key) ?? sent);
    return /** @type {typeof sent} */ (held.get(key));
  };
  for (const surface of Object.values(reply.surfaces)) surface.shape = keep(surface.key, surface.shape);
  for (const slices of resultsOf(reply, "slices")) slices.stack = keep(slices.key, slices.stack);
  return reply;
}

/** @param {unknown} error */
const asRefusal = (error) => ({ error: { field: "", cause: messageOf(error), position: null } });

const shownSceneId = () => picture.peek()?.document.sceneId ?? 0;

/**
 * Show the build's answer to an example that has just been opened, unless Python is quicker.
 * @param {string} name
 * @param {SceneDocument} document
 */
async function showPrepared(name, document) {
  const reply = await preparedAnswer(name);
  if (reply && document.sceneId === sceneId.peek() && document.sceneId > shownSceneId()) {
    picture.value = { ...restoreHeld(reply, false), document };
  }
}

/**
 * @param {SceneDocument} document
 * @param {Reply | {error: Refusal} | null} reply Null if the job was cancelled.
 * @param {string} failure
 * @param {boolean} [draft]
 */
function settle(document, reply, failure, draft = false) {
  batch(() => {
    if (reply && "error" in reply) refusal.value = { ...reply.error, document };
    else refusal.value = null;
    // An example that was opened during the job may be on show already.
    if (reply && !("error" in reply) && document.sceneId >= shownSceneId()) {
      picture.value = { ...restoreHeld(reply, true), document };
    }
    if (reply || failure) progress.value = null;
    interruption.value = reply ? "" : failure || "Cancelled. Your scene is kept, but has not been computed.";
    settled.value = document;
    drafted.value = draft && reply !== null;
    layersDone.value = null;
    jobsDone.value += 1;
  });
}

/** Run the newest document, again and again until it is the one last answered. */
async function catchUp() {
  const newest = () => /** @type {SceneDocument} */ (sceneDocument.peek());
  while (!catchingUp && !asking.peek() && outdated.peek()) {
    catchingUp = true;
    interruption.value = "";
    /** @type {SceneDocument | undefined} Chosen only once Python is there: the scene may be edited until then. */
    let document;
    try {
      await headStart;
      await engine.wake();
      pythonHasStarted.value = true;
      document = newest();
      const idle = idleIndices(document, picture.peek()?.document);
      const draft = dragging.peek() && mode.peek() === "intersect";
      const reply = await engine.run(jobText(document), () => [...held.keys()], idle, draft);
      settle(document, /** @type {Reply | {error: Refusal} | null} */ (reply), "", draft);
    } catch (error) {
      settle(document ?? newest(), null, messageOf(error));
    }
    catchingUp = false;
  }
}

export function startComputing() {
  const prepared = fetchAhead();
  headStart =
    prepared &&
    new Promise((resolve) => {
      void prepared.then(() => requestAnimationFrame(() => setTimeout(resolve)));
      setTimeout(resolve, HEAD_START_MS);
    });
  engine = createEngine({
    asleep: prepared !== undefined,
    script: `./worker.js?v=${BUILD}`,
    onProgress: (report) => (progress.value = report.fraction < 1 ? report : null),
    onWork: (work) => (layersDone.value = work),
    onIdleCrash: (message) => (interruption.value = message),
  });
  effect(() => {
    if (sceneDocument.value && outdated.value) queueMicrotask(catchUp);
  });
  effect(() => {
    const [document, example] = [sceneId.value && sceneDocument.peek(), untouchedExample.peek()];
    if (document && example) void showPrepared(example.name, document);
  });
  addEventListener("online", () => interruption.peek() && !pythonHasStarted.peek() && computeAgain());
}

/** Stop the job that is running. If the scene has changed since it began, the new scene is computed. */
export function cancel() {
  engine.cancel();
}

export function computeAgain() {
  settled.value = null;
  void catchUp();
}

/**
 * Ask Python something about the scene, between two runs.
 * @template {object} T
 * @param {(text: string) => Promise<T | {error: Refusal} | null>} request
 * @param {(reply: T, current: boolean) => void} use `current` is false if the scene has changed meanwhile.
 * @returns {Promise<string>} Why there is no answer, if there isn't.
 */
async function ask(request, use) {
  const document = sceneDocument.peek();
  if (!document || asking.peek()) return "";
  asking.value = true;
  try {
    const reply = await request(jobText(document));
    if (reply && "error" in reply) return reply.error.cause;
    if (reply) use(reply, document === sceneDocument.peek());
    return "";
  } catch (error) {
    return messageOf(error);
  } finally {
    asking.value = false;
    void catchUp();
  }
}

/**
 * Ask for the nearest position of a query's plane at which the section's topology changes.
 * @param {number} index
 * @param {(point: Triple) => void} use Gets a point of that plane, unless the scene has changed meanwhile.
 */
export function findTangent(index, use) {
  return ask(
    (text) => engine.snap(text, index),
    (/** @type {{point: Triple}} */ { point }, current) => current && use(point),
  );
}

/**
 * Have Python read or write a file. A crash or a failed download comes back as a refusal without a field.
 * @param {object} task As quadrica.bridge.files describes it.
 * @param {Uint8Array | undefined} data
 * @param {(progress: import("../runtime/engine.js").Progress) => void} onProgress
 * @returns {Promise<import("../runtime/engine.js").DecodedReply | null>} Null if it was cancelled.
 */
export function askAboutFile(task, data, onProgress) {
  return engine.file(task, data, onProgress).catch(asRefusal);
}

/**
 * Call a method of quadrica.bridge.Session that returns a header and a payload, as `run` does. Calls take turns, ahead
 * of the waiting run, and none supersedes another. A crash comes back as a refusal without a field.
 * @param {string} method
 * @param {import("../runtime/engine.js").Argument[]} args A scene goes as `jobText(document)`.
 * @returns {Promise<import("../runtime/engine.js").DecodedReply | null>} Null if it was cancelled.
 */
export function askSession(method, ...args) {
  return engine.ask(method, ...args).catch(asRefusal);
}
