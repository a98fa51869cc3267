/** One thing to export, with a button for each of its formats, and how the last one went. */

import { useState } from "preact/hooks";

import { askAboutFile } from "../compute/answers.js";
import { Warnings } from "../controls/FactsPanel.jsx";
import { asSentence } from "../controls/Labelled.jsx";
import { download } from "./download.js";
import { Working } from "./Working.jsx";

/** @import { Progress } from "../runtime/engine.js" */
/** @import { Fault, Format, Written } from "./replies.js" */

/** @typedef {{name: string, contents: Blob, notes?: string[]} | {error: Fault} | null} Outcome Null if stopped. */
/** @typedef {(format: string, onProgress: (progress: Progress) => void) => Promise<Outcome>} Writer */

const SHORT_NAMES = /** @type {Record<string, string>} */ ({ "dxf-polyline": "Polyline DXF", gltf: "glTF" });

/** @type {(scene: string, target: object) => Writer} */
export const byPython = (scene, target) => async (format, onProgress) => {
  /** @type {Written | {error: Fault} | null} */
  const reply = await askAboutFile({ do: "write", scene, target, format }, undefined, onProgress);
  return reply && "data" in reply ? { ...reply, contents: new Blob([reply.data], { type: reply.mediaType }) } : reply;
};

/** @param {Fault} fault Its field is named only if the user can go and change it. */
const inWords = ({ field, cause }) => asSentence(/^(tolerance|units)$/.test(field) ? `${field}: ${cause}` : cause);

/** @param {{label: string, detail?: string, formats: Format[], disabled?: boolean, write: Writer}} props */
export function FormatRow({ label, detail, formats, disabled, write }) {
  const [state, setState] = useState(/** @type {{progress?: Progress | null, outcome?: Outcome}} */ ({}));
  const { progress, outcome } = state;

  /** @param {string} format */
  async function save(format) {
    if (progress !== undefined) return;
    setState({ progress: null });
    const result = await write(format, (step) => setState({ progress: step }));
    if (result && "contents" in result) download(result.name, result.contents);
    setState({ outcome: result });
  }

  const saved = outcome && "contents" in outcome ? outcome : null;
  return (
    <div class="format-row" role="group" aria-label={label}>
      <span>
        {label}
        {detail && <small class="hint">{detail}</small>}
      </span>
      <div class="stack">
        <div class="row">
          {formats.map(({ name, words }) => (
            <button key={name} type="button" title={words} disabled={disabled} onClick={() => save(name)}>
              {SHORT_NAMES[name] ?? name.toUpperCase()}
            </button>
          ))}
        </div>
        {progress !== undefined && <Working progress={progress} />}
        {outcome && "error" in outcome && (
          <p class="problem" role="alert">
            {inWords(outcome.error)}
          </p>
        )}
        {saved && (
          <div class="stack" role="status">
            <p class="hint">Saved {saved.name}</p>
            <Warnings warnings={saved.notes ?? []} />
          </div>
        )}
      </div>
    </div>
  );
}
