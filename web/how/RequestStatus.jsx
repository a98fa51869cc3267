import { progress } from "../compute/answers.js";

/**
 * Why a pane has nothing new to show, if it hasn't.
 * @param {{request: Pick<import("./liveRequest.js").LiveRequest<object>, "shown" | "fault" | "retry">}} props
 */
export function RequestStatus({ request }) {
  if (request.fault.value) {
    return (
      <div class="stack">
        <p class="warning" role="alert">
          {request.fault.value}
        </p>
        <button type="button" onClick={() => request.retry()}>
          Try again
        </button>
      </div>
    );
  }
  if (request.shown.value) return null;
  return <p class="hint">{progress.value ? "Waiting for Python to start…" : "Waiting for the scene…"}</p>;
}
