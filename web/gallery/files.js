/** What the build has made of each example. */

import { readPrepared } from "../runtime/prepared.js";

/** @param {string} name */
export const thumbnailAddress = (name) => `./${EXAMPLES_FOLDER}/${name}.png`;

/**
 * @param {string} name
 * @returns {Promise<import("../compute/replies.js").Reply | null>} Null if it can't be had: Python answers anyway.
 */
export async function preparedAnswer(name) {
  try {
    const response = await fetch(`./${EXAMPLES_FOLDER}/${name}.pack`);
    return response.ok ? await readPrepared(response) : null;
  } catch {
    return null;
  }
}
