/** Keeps the variants of a part of the scene that were switched away from, so that switching back loses nothing. */

import { edit, read, sceneId } from "./store.js";

/** @import { Path } from "./json.js" */

const stash = /** @type {Map<string, unknown>} */ (new Map());

/** @param {Path} path The key differs between paths, and between scenes. */
export const stashKey = (path) => JSON.stringify([sceneId.peek(), ...path]);

/** @type {(path: Path, variant: string) => unknown} */
export const stashed = (path, variant) => stash.get(stashKey(path) + variant);

/** @type {(path: Path, variant: string, next: unknown) => void} Stash the value as that variant, and write another. */
export function stashAndReplace(path, variant, next) {
  stash.set(stashKey(path) + variant, read(path));
  edit(path, next);
}
