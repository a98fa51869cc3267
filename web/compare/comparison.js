/** Python's fits of the edited surface by every method. They arrive one at a time, between the scene's own jobs. */

import { computed } from "@preact/signals";

import { answer, editedSurface } from "../compute/answers.js";
import { jobText } from "../document/queries.js";
import { activeSurface } from "../document/store.js";
import { LiveRequest } from "../how/liveRequest.js";
import { kindOf } from "../surfaces/kinds.js";

/** @import { Figure } from "../how/replies.js" */

/**
 * @typedef {object} Card One method. Until its turn comes, it has neither `fit` nor `why`.
 * @property {string} method
 * @property {string} title
 * @property {(number | null)[]} counts For each tolerance of `rungs`.
 * @property {{count: number, error: number, joints: string, figure: Figure} | null} fit At the scene's tolerance.
 * @property {string} why
 */

/**
 * @typedef {object} Comparison
 * @property {string} method The one in use.
 * @property {number} tolerance The scene's.
 * @property {Card[]} cards
 * @property {number[]} rungs The other tolerances that are plotted.
 * @property {Figure} plot
 * @property {number} progress It is 1 once all fits are made.
 */

/** Whether the edited surface has no chain of quadrics, and so no fits. */
export const withoutQuadrics = computed(() => editedSurface.value !== null && !kindOf(editedSurface.value.type)?.chain);

const wanted = computed(() => {
  if (!answer.value || !editedSurface.value || withoutQuadrics.value) return null;
  return [jobText(answer.value.document), activeSurface.value ?? ""];
});

/** @type {LiveRequest<Comparison>} */
export const comparison = new LiveRequest("compare", wanted, ({ progress }) => progress >= 1);
