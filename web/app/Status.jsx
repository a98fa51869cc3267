/** The notices over the picture: loading, a long job, and why the picture is not of the scene. */

import { computed } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";

import {
  answer,
  busy,
  cancel,
  computeAgain,
  interruption,
  jobsDone,
  layersDone,
  picture,
  problemLine,
  progress,
  pythonHasStarted,
} from "../compute/answers.js";
import { counted } from "../controls/numbers.js";
import { dismissLinkProblem, linkProblem } from "../document/address.js";
import { sceneDocument } from "../document/store.js";
import { OUTDATED } from "../runtime/deployment.js";
import { replaceCanvas, viewLost } from "../view/context.js";
import "./status.css";

/** A shorter job shows no notice, which would only flicker. */
const LONG_JOB_MS = 800;
/** With no progress for this long, the page offers to start again. */
const STALLED_MS = 30_000;
const STALE = "The pictures show the last scene that worked.";

/** Whether the pictures lag behind the scene. */
const behind = computed(() => picture.value?.document !== sceneDocument.value);

const loadingNote = computed(() => {
  if (!picture.value) return "The geometry is computed by Python, here in your browser.";
  if (!behind.value) return "";
  return answer.value ? "Your changes are kept, and will be computed." : "The scene will then be computed.";
});

/**
 * Whether a value has stayed the same for some time.
 * @param {unknown} value
 * @param {number} milliseconds
 */
function useStuck(value, milliseconds) {
  const [stuck, setStuck] = useState(false);
  useEffect(() => {
    setStuck(false);
    const timer = setTimeout(() => setStuck(true), milliseconds);
    return () => clearTimeout(timer);
  }, [value]);
  return stuck;
}

function Loading() {
  const { stage, fraction } = progress.value ?? { stage: "", fraction: 1 };
  const stalled = useStuck(progress.value, STALLED_MS);
  const note = stalled ? "This is taking long. Check the connection." : loadingNote.value;
  return (
    <div class={picture.value ? "notice loading" : "notice first-load"} role="status">
      <span>{stage || "Starting"}…</span>
      <progress aria-label="Loading Python" value={fraction} />
      {note && <small>{note}</small>}
      {stalled && (
        <button type="button" onClick={cancel}>
          Start again
        </button>
      )}
    </div>
  );
}

function LongJob() {
  const [overdue, setOverdue] = useState(-1);
  const job = jobsDone.value;
  useEffect(() => {
    const timer = setTimeout(() => setOverdue(job), LONG_JOB_MS);
    return () => clearTimeout(timer);
  }, [job]);
  const { done = 0, total = 0 } = layersDone.value ?? {};
  if (overdue !== job && !done) return null;
  return (
    <div class="notice" role="status">
      <span class="spinner" />
      <span>{done ? `Slicing: ${done.toLocaleString("en")} of ${counted(total, "layer")}` : "Computing…"}</span>
      {done > 0 && <progress aria-label="Slicing" value={done} max={total} />}
      <button type="button" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}

/** @param {{text: string, note?: string, action?: string, onAction?: () => void}} props */
function Fault({ text, note, action, onAction }) {
  return (
    <div class="notice fault" role="alert">
      <span class="problem">
        {text}
        {note && picture.value && <small>{note}</small>}
      </span>
      {action && (
        <button type="button" onClick={onAction}>
          {action}
        </button>
      )}
    </div>
  );
}

function Interruption() {
  const text = interruption.value;
  if (text === OUTDATED) return <Fault text={text} action="Reload" onAction={() => location.reload()} />;
  const action = pythonHasStarted.value ? "Compute again" : "Try again";
  return <Fault text={text} note={behind.value ? STALE : undefined} action={action} onAction={computeAgain} />;
}

export function Status() {
  return (
    <div class="notices">
      {linkProblem.value && (
        <Fault
          text={linkProblem.value}
          note="The scene on screen is not the link's."
          action="Dismiss"
          onAction={dismissLinkProblem}
        />
      )}
      {viewLost.value && (
        <Fault
          text="The browser has stopped the 3D view."
          note="Your scene is kept, and everything else works."
          action="Restart the view"
          onAction={replaceCanvas}
        />
      )}
      {interruption.value && <Interruption />}
      {problemLine.value && <Fault text={problemLine.value} note={STALE} />}
      {busy.value && (progress.value ? <Loading /> : <LongJob />)}
    </div>
  );
}
