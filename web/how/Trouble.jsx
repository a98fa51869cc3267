import { progress } from "../compute/answers.js";

/**
 * Why a pane has nothing new to show, if it hasn't.
 * @param {{follower: Pick<import("./follow.js").Follower<object>, "shown" | "fault" | "retry">}} props
 */
export function Trouble({ follower }) {
  if (follower.fault.value) {
    return (
      <div class="stack">
        <p class="warning" role="alert">
          {follower.fault.value}
        </p>
        <button type="button" onClick={() => follower.retry()}>
          Try again
        </button>
      </div>
    );
  }
  if (follower.shown.value) return null;
  return <p class="hint">{progress.value ? "Waiting for Python to start…" : "Waiting for the scene…"}</p>;
}
