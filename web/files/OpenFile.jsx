/** Opens a file from a picker, a drop anywhere on the page, or a paste outside any field. */

import { signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

import { Icon } from "../controls/Icon.jsx";
import { isTextField } from "../controls/keys.js";
import { ImportDialog } from "./ImportDialog.jsx";

const FILE_BYTES = 20_000_000;

/** @typedef {{number: number, name: string, data?: Uint8Array, refusal?: string, others: number}} IncomingFile */

const incoming = signal(/** @type {IncomingFile | null} */ (null));
const hovering = signal(false);
let filesTaken = 0;

/** @param {File[]} files Only the first is read. */
async function take([file, ...others]) {
  if (!file) return;
  /** @type {IncomingFile} */
  const next = { number: ++filesTaken, name: file.name, others: others.length };
  try {
    if (file.size > FILE_BYTES) next.refusal = `is larger than ${FILE_BYTES / 1e6} MB, which is the limit`;
    else next.data = new Uint8Array(await file.arrayBuffer());
  } catch {
    next.refusal = "cannot be read; is it a folder?";
  }
  if (next.number === filesTaken) incoming.value = next;
}

/** @param {DragEvent} event */
function onDrag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  hovering.value = event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null);
  if (event.type === "drop") void take([...event.dataTransfer.files]);
}

/** @param {ClipboardEvent} event */
function onPaste(event) {
  if (!event.clipboardData || isTextField(event.target)) return;
  // A spreadsheet also offers a picture of its cells, and a file manager the name of its file.
  const text = event.clipboardData.getData("text/plain");
  const files = [...event.clipboardData.files].filter((file) => !text || file.type !== "image/png");
  if (!files.length && !text.trim()) return;
  event.preventDefault();
  void take(files.length ? files : [new File([text], "Pasted data")]);
}

function listen() {
  const listening = new AbortController();
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, onDrag, { signal: listening.signal });
  }
  document.addEventListener("paste", onPaste, { signal: listening.signal });
  return () => listening.abort();
}

export function OpenFile() {
  const picker = useRef(/** @type {HTMLInputElement | null} */ (null));
  useEffect(listen, []);
  const shown = incoming.value;

  /** @param {{currentTarget: HTMLInputElement}} event */
  function onChange({ currentTarget }) {
    void take([...(currentTarget.files ?? [])]);
    currentTarget.value = ""; // Or the same file could not be picked twice.
  }

  return (
    <>
      <button
        type="button"
        class="open-file"
        aria-label="Open a file"
        title="Open a table, an SVG or DXF drawing, an SWC tree, patches or a scene. Or drop or paste it."
        onClick={() => picker.current?.click()}
      >
        <Icon name="open" />
      </button>
      <input ref={picker} type="file" aria-label="File to open" hidden onChange={onChange} />
      {hovering.value && (
        <div class="drop-overlay">
          <strong>Drop the file to open it</strong>A table, SVG, DXF, SWC, a list of patches, or a scene
        </div>
      )}
      {shown && (
        <ImportDialog
          key={shown.number}
          file={shown}
          onClose={() => incoming.value === shown && (incoming.value = null)}
        />
      )}
    </>
  );
}
