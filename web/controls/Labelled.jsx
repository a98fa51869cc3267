/** The labelled controls of dialogs. Unlike a `Field`, they hold no value of the scene. */

import { useId } from "preact/hooks";

import { NO_AUTOCORRECT } from "./Field.jsx";

/** @import { ComponentChildren } from "preact" */

/**
 * @param {string} cause One of Python's. Many are written to follow the name of their field.
 * @param {string} [subject] Stands for that name.
 */
export function asSentence(cause, subject = "this") {
  const text = /^(is|has|cannot|must|does|goes|makes) /.test(cause) ? `${subject} ${cause}` : cause;
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}

/**
 * A labelled control, with what is wrong with it or asked of it underneath.
 * @param {object} props
 * @param {string} props.label
 * @param {string} [props.fault]
 * @param {string} [props.question]
 * @param {(attributes: object) => ComponentChildren} props.control Gets its id and its ARIA attributes.
 */
export function Labelled({ label, fault, question, control }) {
  const id = useId();
  const said = fault || question;
  return (
    <div class="labelled">
      <label for={id}>{label}</label>
      <div class="row">
        {control({ id, "aria-invalid": Boolean(fault), "aria-describedby": said ? `${id}-said` : undefined })}
      </div>
      {said && (
        <p id={`${id}-said`} class={fault ? "problem" : "question"} role="alert">
          {asSentence(said)}
        </p>
      )}
    </div>
  );
}

/**
 * @param {object} props
 * @param {string} props.label
 * @param {string} props.text
 * @param {(text: string) => void} props.onType
 * @param {string} [props.placeholder]
 * @param {string} [props.after] Its unit, or a hint.
 * @param {string} [props.fault]
 * @param {string} [props.question]
 */
export function Typed({ text, onType, placeholder, after, ...labelling }) {
  return (
    <Labelled
      {...labelling}
      control={(attributes) => (
        <>
          <input
            type="text"
            class="field"
            {...attributes}
            {...NO_AUTOCORRECT}
            value={text}
            placeholder={placeholder}
            onInput={(event) => onType(event.currentTarget.value)}
          />
          {after && <span class="hint">{after}</span>}
        </>
      )}
    />
  );
}
