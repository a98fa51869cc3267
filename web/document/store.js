/** The scene document, which is the page's only state, and which of its parts the controls show. */

import { batch, computed, effect, signal } from "@preact/signals";

import { asLabel, asList, getIn, keysOf, setIn } from "./json.js";
import { membersOf, objectText } from "./text.js";

/** @import { Path } from "./json.js" */

/**
 * @typedef {object} SceneDocument
 * @property {string} text What Python and the address receive. Until an edit, it is exactly what was opened.
 * @property {unknown} value The text, parsed. It need not be a valid scene.
 * @property {Map<string, string>} [members] The text by top-level key, once an edit has needed it.
 * @property {number} sceneId Counts the scenes opened; edits keep it. Views start afresh when it changes.
 */

/** Null until the address has been read. */
export const sceneDocument = signal(/** @type {SceneDocument | null} */ (null));
export const scene = computed(() => sceneDocument.value?.value);
export const sceneId = computed(() => sceneDocument.value?.sceneId ?? 0);

/** True while something is dragged, so that views can hold still. */
export const dragging = signal(false);

/** Identifies the slider that is playing, if one is. That counts as a drag. */
export const playing = signal(/** @type {object | null} */ (null));
effect(() => {
  dragging.value = playing.value !== null;
});

/**
 * Count as dragging until the pointer is released, even if what it holds is gone by then.
 * @returns {AbortSignal} Aborts on release.
 */
export function beginDrag() {
  playing.value = null;
  const over = new AbortController();
  over.signal.onabort = () => (dragging.value = false);
  addEventListener("pointerup", () => over.abort(), { signal: over.signal });
  addEventListener("pointercancel", () => over.abort(), { signal: over.signal });
  dragging.value = true;
  return over.signal;
}

export const chosenSurface = signal("");
export const chosenSection = signal(0);

/** @param {Path} path */
export function read(path) {
  return getIn(scene.value, path);
}

export const title = computed(() => asLabel(read(["title"])));

export const surfaceNames = computed(() => keysOf(read(["surfaces"])));

/** The indices of the queries that are sections. */
export const sectionIndices = computed(() =>
  asList(read(["queries"])).flatMap((query, index) => (getIn(query, ["type"]) === "section" ? [index] : [])),
);

/** The index of the query whose plane the controls move. */
export const activeSection = computed(() =>
  sectionIndices.value.includes(chosenSection.value) ? chosenSection.value : sectionIndices.value.at(0),
);

/** The name of the surface that is edited: the chosen one, or else the section's, or an intersection's second. */
export const activeSurface = computed(() => {
  const names = surfaceNames.value;
  const intersecting = read(["queries", 0, "type"]) === "intersection";
  const cut = read(intersecting ? ["queries", 0, "surfaces", 1] : ["queries", activeSection.value ?? 0, "surface"]);
  return names.find((name) => name === chosenSurface.value) ?? names.find((name) => name === cut) ?? names.at(0);
});

export const activePath = computed(() => ["surfaces", activeSurface.value ?? ""]);

/** Its type, as it is written. */
export const activeType = computed(() => read([...activePath.value, "type"]));

/**
 * @param {string} text
 * @returns {unknown} Null for JSON nested too deeply to be written back; Python then names the fault.
 * @throws {SyntaxError} If the text is not JSON.
 */
function parse(text) {
  const value = JSON.parse(text);
  try {
    JSON.stringify(value);
  } catch {
    return null;
  }
  return value;
}

/**
 * Start on another scene.
 * @param {string} text
 * @throws {SyntaxError} If the text is not JSON.
 */
export function openScene(text) {
  const value = parse(text);
  batch(() => {
    sceneDocument.value = { text, value, sceneId: sceneId.value + 1 };
    chosenSurface.value = "";
    chosenSection.value = 0;
    playing.value = null;
  });
}

/**
 * Replace the whole text of the open scene.
 * @param {string} text
 * @throws {SyntaxError} If the text is not JSON.
 */
export function rewrite(text) {
  sceneDocument.value = { text, value: parse(text), sceneId: sceneId.value };
}

/**
 * Set one value in the scene, or remove it if `value` is undefined.
 * @param {Path} path
 * @param {unknown} value
 */
export function edit(path, value) {
  if (read(path) === value) return;
  const edited = setIn(scene.value, path, value);
  // Only the edited member is printed anew. Python knows an unchanged surface by its text, and doesn't fit it again.
  const members = new Map(sceneDocument.value?.members ?? membersOf(sceneDocument.value?.text ?? ""));
  const [key, member] = [String(path[0]), getIn(edited, [path[0]])];
  if (member === undefined) members.delete(key);
  else members.set(key, JSON.stringify(member));
  sceneDocument.value = { text: objectText(members), value: edited, sceneId: sceneId.value, members };
}
