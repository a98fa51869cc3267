/** What the build has made of each example. */

import { readPrepared } from "../runtime/prepared.js";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples.js";

/** @typedef {Promise<import("../compute/replies.js").Reply | null>} Prepared Null if it can't be had. */

/** @type {Map<string, Prepared>} Prefetched, and not yet used. */
const early = new Map();

/** @param {string} name */
export const thumbnailAddress = (name) => `./${EXAMPLES_FOLDER}/${name}.png`;

/** @type {(name: string) => Prepared} */
async function download(name) {
  try {
    const response = await fetch(`./${EXAMPLES_FOLDER}/${name}.pack`);
    return response.ok ? await readPrepared(response) : null;
  } catch {
    return null;
  }
}

/** @param {string} name */
export function preparedAnswer(name) {
  const answer = early.get(name) ?? download(name);
  early.delete(name);
  return answer;
}

/** Ask for the answer of the example that the page opens on, if it does, ahead of the page's first layout. */
export function fetchAhead() {
  const keys = new URLSearchParams(location.hash.slice(1));
  const name = keys.get("example") ?? FIRST_EXAMPLE.name;
  if (keys.has("s") || !EXAMPLES.some((example) => example.name === name)) return undefined;
  return early.set(name, download(name)).get(name);
}
