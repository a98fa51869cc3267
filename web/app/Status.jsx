/** What stands over the picture: loading, a long job, and why the picture is not of the scene. */

import { useEffect, useState } from "preact/hooks";

import {
  busy,
  cancel,
  computeAgain,
  interruption,
  jobsDone,
  layersDone,
  picture,
  problemLine,
  progress,
} from "../compute/answers.js";
import { counted } from "../controls/numbers.js";
import { dismissLinkProblem, linkProblem } from "../document/address.js";

const LONG_JOB_MS = 800;
const STALE = "The pictures show the last scene that worked.";

function Loading() {
  const { stage, fraction } = progress.value ?? { stage: "", fraction: 1 };
  return (
    <div class={picture.value ? "notice" : "notice first-load"} role="status">
      <span>{stage || "Starting"}…</span>
      <progress aria-label="Loading Python" value={fraction} />
      {!picture.value && <small>The geometry is computed by Python, here in your browser.</small>}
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
      {interruption.value && (
        <Fault text={interruption.value} note={STALE} action="Compute again" onAction={computeAgain} />
      )}
      {problemLine.value && <Fault text={problemLine.value} note={STALE} />}
      {busy.value && (progress.value ? <Loading /> : <LongJob />)}
    </div>
  );
}
