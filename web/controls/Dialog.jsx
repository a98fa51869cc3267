import { useId, useLayoutEffect, useRef } from "preact/hooks";

import { playing } from "../document/store.js";
import { IconButton } from "./Icon.jsx";

/** @import { ComponentChildren } from "preact" */

/**
 * A modal dialog. It is open for as long as it is rendered.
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
