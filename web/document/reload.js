/** Carries the scene over a reload. The address alone may trail the last edit, or be too short to hold it. */

import { recall, remember } from "../app/storage.js";

/** The scene that this tab showed before it was reloaded, if it was. */
export function sceneBeforeReload() {
  const text = recall("sessionStorage", "scene");
  remember("sessionStorage", "scene", null);
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  return arrival?.type === "reload" ? text : null;
}

/**
 * @param {() => string | null} work The scene's text, unless there is nothing of the user's own to keep.
 * @param {() => boolean} unlinked Whether the address cannot hold it.
 */
export function keepOverReload(work, unlinked) {
  addEventListener("pagehide", () => remember("sessionStorage", "scene", work()));
  // Closing the tab would lose such a scene, and it may be too large for the storage too.
  addEventListener("beforeunload", (event) => {
    if (unlinked()) event.preventDefault();
  });
}
