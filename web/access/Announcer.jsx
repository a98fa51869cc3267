/** Tells a screen reader the result in words, once it has come to rest. */

import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";

import { busy } from "../compute/answers.js";
import { dragging } from "../document/store.js";

/** Longer than a key's repeat, so that a held key causes one announcement. */
const ANNOUNCE_DELAY_MS = 350;

/** Set by the facts panel that is shown. */
export const resultInWords = signal("");

/** It is always in the page: a live region that arrives with its text is not read out. */
export function Announcer() {
  const [said, say] = useState("");
  const [words, resting] = [resultInWords.value, !busy.value && !dragging.value];
  useEffect(() => {
    if (!resting) return;
    const timer = setTimeout(() => say(words), ANNOUNCE_DELAY_MS);
    return () => clearTimeout(timer);
  }, [words, resting]);
  return (
    <p class="unseen announcer" role="status" aria-label="Result">
      {said}
    </p>
  );
}
