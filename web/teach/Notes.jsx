/** The scene's title and notes: as they are shown, and their fields. They are always plain text. */

import { computed } from "@preact/signals";

import { crowded } from "../app/look.js";
import { hasProblem, Problem } from "../controls/Field.jsx";
import { Fold } from "../controls/Fold.jsx";
import { mode, modeOf } from "../document/queries.js";
import { edit, read, title } from "../document/store.js";
import { sourceExample } from "../gallery/examples.js";

/** @param {string} key */
function textOf(key) {
  const value = read([key]);
  return typeof value === "string" ? value : "";
}

/** Laying out more would hold up the page. The scene keeps all of it. */
const LONGEST_SHOWN = 20_000;

const notes = computed(() => {
  const text = textOf("notes").trim();
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
});

/** An example's caption tells what to do with the controls that it opens with. Notes take its place. */
const hint = computed(() => {
  const example = sourceExample.value;
  return example && !notes.value && modeOf(example.scene.queries[0]) === mode.value ? example.caption : "";
});

export function Caption() {
  return (
    <div class="caption">
      {title.value && <h2>{title.value}</h2>}
      {hint.value && !crowded.value && <p>{hint.value}</p>}
    </div>
  );
}

/** The notes, under the 3D view. The caption moves here when it would cover the model. */
export function Notes() {
  const text = notes.value || (crowded.value && hint.value);
  if (!text) return null;
  return (
    <p class="scene-notes" role="note" aria-label="Notes" tabIndex={0}>
      {text}
    </p>
  );
}

/** @type {(key: string, label: string) => object} */
const bound = (key, label) => ({
  "aria-label": label,
  "aria-invalid": hasProblem([key]),
  value: textOf(key),
  onInput: (/** @type {{currentTarget: {value: string}}} */ event) => edit([key], event.currentTarget.value || undefined),
});

export function NotesEditor() {
  return (
    <Fold label="Title and notes" reveal={hasProblem(["title"]) || hasProblem(["notes"])}>
      <input type="text" class="field notes-field" placeholder="Title" {...bound("title", "Title")} />
      <Problem path={["title"]} />
      <textarea
        class="field notes-field"
        rows={4}
        placeholder="A task, a question, what to notice. It stands under the picture, and travels in the link."
        {...bound("notes", "Notes")}
      />
      <Problem path={["notes"]} />
    </Fold>
  );
}
