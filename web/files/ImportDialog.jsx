/** Previews a file, with its options and what was assumed. The scene changes only when Open is pressed. */

import { batch } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";

import { Choice } from "../controls/Choice.jsx";
import { Dialog } from "../controls/Dialog.jsx";
import { asSentence } from "../controls/Labelled.jsx";
import { counted } from "../controls/numbers.js";
import { visitScene } from "../document/address.js";
import { asLabel, sameJson } from "../document/json.js";
import { read } from "../document/store.js";
import { addSurface } from "../surfaces/list.js";
import { changed, forPython } from "./options.js";
import { PathsPreview } from "./PathsPreview.jsx";
import { CONTROLLED, ReadingOptions } from "./ReadingOptions.jsx";
import { TablePreview } from "./TablePreview.jsx";
import { useTask } from "./task.js";
import { Working } from "./Working.jsx";

/** @import { Form, Options } from "./options.js" */
/** @import { Fault, Question, Reading } from "./replies.js" */

/** @type {[string, string][]} */
const WAYS = [
  ["replace", "Replace the scene"],
  ["add", "Add to it"],
];

/**
 * The reply, with the last preview filled in if a bad option left it without one. The questions so far are kept too,
 * so that an answer can be changed.
 * @param {Reading | null} reply
 */
function useKept(reply) {
  const preview = useRef(/** @type {Reading} */ ({})).current;
  const questions = useRef(/** @type {Map<string, Question>} */ (new Map())).current;
  for (const key of /** @type {const} */ (["format", "table", "drawing", "unitNames", "units"])) {
    if (reply?.[key] || (key === "units" && reply?.text)) Object.assign(preview, { [key]: reply[key] });
  }
  if (reply?.choice && !CONTROLLED.includes(reply.choice.option)) questions.set(reply.choice.option, reply.choice);
  return { reading: { ...reply, ...preview }, questions };
}

/** @param {{form: Form, question: Question}} props */
function Asked({ form, question: { option, cause, choices } }) {
  return (
    <fieldset class={form.reading.choice?.option === option ? "asked question" : "asked"}>
      <legend>{asSentence(cause)}</legend>
      {choices.map(({ value, meaning }) => (
        <label key={meaning}>
          <input
            type="radio"
            name={option}
            checked={sameJson(value, form.options[option])}
            onChange={() => form.set({ [option]: value })}
          />
          {asSentence(meaning).slice(0, -1)}
        </label>
      ))}
    </fieldset>
  );
}

/** @param {Fault} fault */
function inWords({ field, cause }) {
  if (field !== "file" && field !== "scene") return field ? `${field}: ${cause}` : cause;
  return asSentence(cause, `this ${field}`);
}

/** @param {{file: import("./OpenFile.jsx").IncomingFile, onClose: () => void}} props */
export function ImportDialog({ file: { name, data, refusal, others }, onClose }) {
  const [options, setOptions] = useState(/** @type {Options} */ ({}));
  const [adding, setAdding] = useState(false);
  const task = { do: "read", name, options: forPython(options), into: adding ? asLabel(read(["units"])) : undefined };
  const { reply, current, progress } = useTask(data ? task : null, data);
  const { reading, questions } = useKept(refusal ? { error: { field: "file", cause: refusal } } : reply);
  const { format, table, drawing, text, error, summary, notes = [] } = reading;

  /** @param {Options} changes */
  function set(changes) {
    if ("skip" in changes || (changes.kind && !("radius" in changes))) questions.delete("columns");
    setOptions((old) => changed(old, changes));
  }

  function open() {
    if (!text) return;
    if (!adding) void visitScene(text);
    else batch(() => Object.entries(JSON.parse(text).surfaces).forEach(([own, surface]) => addSurface(own, surface)));
    onClose();
  }

  // A scene leaves nothing to choose.
  useEffect(() => void (format === "scene" && open()), [format]);

  const form = { reading, options, set };
  // Even a table that is refused may be read with another option, such as lines to skip.
  const readable = Boolean(drawing || text || reading.choice || Object.keys(options).length);
  const adjustable = format === "table" || (format !== "scene" && readable);
  const footer = (
    <>
      <div class="footer-status">{!current && <Working progress={progress} />}</div>
      {adjustable && (
        <Choice
          label="The present scene"
          options={WAYS}
          value={adding ? "add" : "replace"}
          onChoose={(way) => setAdding(way === "add")}
        />
      )}
      <button type="button" onClick={onClose}>
        Cancel
      </button>
      <button type="button" class="primary" disabled={!text || !current} onClick={open}>
        {adding ? "Add" : "Open"}
      </button>
    </>
  );
  return (
    <Dialog title={name} onClose={onClose} footer={footer}>
      {others > 0 && <p class="warning">One file is opened at a time: {counted(others, "other")} left out.</p>}
      {error && !(adjustable && CONTROLLED.includes(error.field)) && (
        <p class="problem" role="alert">
          {inWords(error)}
        </p>
      )}
      {error && !adjustable && <p class="hint">The scene on screen is unchanged.</p>}
      {[...questions.values()].map((question) => (
        <Asked key={question.option} form={form} question={question} />
      ))}
      {adjustable && (
        <div class="side-by-side">
          {table && <TablePreview form={form} table={table} />}
          {drawing && <PathsPreview drawing={drawing} onPick={(path) => set({ path })} />}
          <ReadingOptions form={form} />
        </div>
      )}
      {summary && (
        <p class="outcome" role="status">
          {summary}
        </p>
      )}
      {notes.length > 0 && (
        <ul class="notes" aria-label="Notes">
          {notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      )}
    </Dialog>
  );
}
