import { messageOf } from "../compute/answers.js";
import { NO_AUTOCORRECT } from "./Field.jsx";

/** @param {unknown} error From parsing. */
export const jsonFault = (error) => `Not valid JSON: ${messageOf(error)}`;

/**
 * JSON to be edited as text, with what is wrong with it.
 * @param {object} props
 * @param {string} props.label
 * @param {string} props.text
 * @param {string} props.message
 * @param {(text: string) => void} props.onType
 * @param {(() => void) | null} props.onDiscard Given while the text is not JSON.
 */
export function JsonText({ label, text, message, onType, onDiscard }) {
  return (
    <>
      <textarea
        class="scene-text"
        aria-label={label}
        aria-invalid={Boolean(message)}
        {...NO_AUTOCORRECT}
        wrap="off"
        rows={16}
        value={text}
        onInput={(event) => onType(event.currentTarget.value)}
      />
      {message && <p class="problem">{message}</p>}
      {onDiscard && (
        <button type="button" onClick={onDiscard}>
          Discard this text
        </button>
      )}
    </>
  );
}
