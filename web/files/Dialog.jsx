/** A modal dialog, and the parts that those about files share. */

import { useId, useLayoutEffect, useRef } from "preact/hooks";

import { cancel, progress as starting } from "../compute/answers.js";
import { UNASSISTED } from "../controls/Field.jsx";
import { IconButton } from "../controls/Icon.jsx";
import { playing } from "../document/store.js";

/** @import { ComponentChildren } from "preact" */

/**
 * It is open for as long as it is rendered.
 * @param {{title: string, onClose: () => void, footer: ComponentChildren, children: ComponentChildren}} props
 */
export function Dialog({ title, onClose, footer, children }) {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const id = useId();
  useLayoutEffect(() => {
    const [dialog, opener] = [ref.current, document.activeElement];
    playing.value = null;
    dialog?.showModal();
    dialog?.focus();
    return () => {
      dialog?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog ref={ref} class="dialog" tabIndex={-1} aria-labelledby={id} onClose={onClose}>
      <header class="row">
        <h2 id={id}>{title}</h2>
        <IconButton icon="cross" label="Close" onClick={onClose} />
      </header>
      <div class="stack dialog-body">{children}</div>
      <footer class="row">{footer}</footer>
    </dialog>
  );
}

/** @param {{progress: import("../runtime/engine.js").Progress | null}} props */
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
 * @param {(attributes: object) => ComponentChildren} props.control Gets the attributes that tie it to both.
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
            {...UNASSISTED}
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
