/** Handing a file to the browser. */

import { sceneDocument, title } from "../document/store.js";
import { indented } from "../document/text.js";

/** The browser reads the file some time after the click. */
const KEEP_FILE_MS = 60_000;
const LONGEST_STEM = 50;

/** @type {(name: string, contents: Blob) => void} */
export function download(name, contents) {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
}

/**
 * A name that any system takes, from the scene's title.
 * @type {(untitled: string, suffix: string) => string}
 */
export function fileName(untitled, suffix) {
  const words = title.value.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [untitled];
  return [...words.join("-")].slice(0, LONGEST_STEM).join("").replace(/-$/, "") + suffix;
}

/** It needs no Python, so a scene with a fault can be saved too. */
export function sceneFile() {
  const contents = new Blob([indented(sceneDocument.value?.text ?? ""), "\n"], { type: "application/json" });
  return { name: fileName("scene", ".json"), contents };
}
