/** How this viewer wants the page to look. None of it belongs to the scene, and so no link carries it. */

import { computed, effect, signal } from "@preact/signals";

import { recall, remember } from "./storage.js";

/** @param {string} query */
function media(query) {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.addEventListener("change", () => (matches.value = list.matches));
  return matches;
}

export const reducedMotion = media("(prefers-reduced-motion: reduce)");
/** A phone, upright or on its side. The controls then stand in one column. */
export const narrow = media("(max-width: 640px), (max-width: 959px) and (max-height: 500px)");
const small = media("(max-width: 1239px)");
const systemDark = media("(prefers-color-scheme: dark)");

/** Null follows the system. */
const chosenTheme = signal(recall("localStorage", "theme"));
const forPaper = signal(false);

export const dark = computed(
  () => !forPaper.value && (chosenTheme.value ? chosenTheme.value === "dark" : systemDark.value),
);

export const presenting = signal(false);

/** Whether words laid over the 3D view would cover the model. */
export const crowded = computed(() => small.value || presenting.value);

/** The root font size, in pixels. */
export const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** The font size over that on a laptop. Marks that are measured in pixels grow with it. */
export const magnification = signal(1);
const LAPTOP_TYPE = 14;

function measureType() {
  magnification.value = Math.max(1, rem() / LAPTOP_TYPE);
}

/** Choosing the system's present theme clears the choice, so that the page follows the system again. */
export function flipTheme() {
  chosenTheme.value = dark.value !== systemDark.value ? null : dark.value ? "light" : "dark";
  remember("localStorage", "theme", chosenTheme.value);
}

/**
 * Take a picture in the light theme. The page is back in its own before it is next painted.
 * @template T
 * @param {() => T} take
 */
export function inLightTheme(take) {
  forPaper.value = true;
  try {
    return take();
  } finally {
    forPaper.value = false;
  }
}

effect(() => {
  document.documentElement.dataset.theme = dark.value ? "dark" : "light";
});
effect(() => {
  document.documentElement.classList.toggle("presenting", presenting.value);
  document.documentElement.classList.toggle("crowded", crowded.value);
  measureType();
});
addEventListener("resize", measureType);
