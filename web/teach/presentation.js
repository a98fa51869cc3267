/** Entering and leaving presentation mode, on the full screen where the browser allows it. */

import { presenting } from "../app/look.js";

/** @param {boolean} on */
export function present(on) {
  presenting.value = on;
  if (!document.fullscreenEnabled || on === Boolean(document.fullscreenElement)) return;
  // If it is refused, the page presents within its window.
  (on ? document.documentElement.requestFullscreen() : document.exitFullscreen()).catch(() => {});
}

addEventListener("keydown", ({ key, defaultPrevented }) => {
  if (key !== "Escape" || defaultPrevented || document.querySelector("dialog:modal")) return;
  if (presenting.value) present(false);
});

// On the full screen, the page gets no keydown for Escape.
document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement) presenting.value = false;
});
