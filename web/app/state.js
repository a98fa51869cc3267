import { computed } from "@preact/signals";

import { busy, interruption, problem, progress } from "../compute/answers.js";
import { linkProblem, readingLink } from "../document/address.js";
import { sceneTextFault } from "../document/SceneText.jsx";

/** What `<body data-state>` says. */
export const pageState = computed(() => {
  const waiting = progress.value ? "loading" : "busy";
  if (readingLink.value) return waiting;
  if (linkProblem.value || sceneTextFault.value) return "error";
  if (busy.value) return waiting;
  return problem.value || interruption.value ? "error" : "ready";
});
