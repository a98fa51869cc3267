import { cancel, progress as starting } from "../compute/answers.js";

/**
 * How far a file's task is, or else Python's start.
 * @param {{progress: import("../runtime/engine.js").Progress | null}} props
 */
export function Working({ progress }) {
  const { stage, fraction } = progress ?? starting.value ?? { stage: "", fraction: 0 };
  return (
    <div class="row working">
      <span class="spinner" />
      <span role="status">{stage || "Working"}…</span>
      {fraction > 0 && <progress aria-label={stage} value={fraction} />}
      {progress && (
        <button type="button" onClick={cancel}>
          Stop
        </button>
      )}
    </div>
  );
}
