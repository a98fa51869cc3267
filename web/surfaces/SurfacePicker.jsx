/** Which surface is edited, and the buttons that change the list of them. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { NO_AUTOCORRECT } from "../controls/Field.jsx";
import { IconButton } from "../controls/Icon.jsx";
import { activeSurface, chosenSurface, rewrite, sceneDocument, surfaceNames } from "../document/store.js";
import { addPipe, duplicate, remove, rename } from "./list.js";
import { SurfaceSelect } from "./SurfaceSelect.jsx";

/** @param {{name: string, onFault: (fault: string) => void, onDone: () => void}} props */
function NameField({ name, onFault, onDone }) {
  const input = useRef(/** @type {HTMLInputElement | null} */ (null));
  const given = useRef(false);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);

  /** @param {boolean} keep */
  function finish(keep) {
    if (given.current) return;
    const fault = keep ? rename(input.current?.value.trim() ?? name) : "";
    onFault(fault);
    given.current = !fault;
    if (!fault) onDone();
  }

  return (
    <input
      ref={input}
      type="text"
      class="field"
      aria-label="Name of the surface"
      defaultValue={name}
      {...NO_AUTOCORRECT}
      onKeyDown={({ key }) => (key === "Enter" || key === "Escape") && finish(key === "Enter")}
      onBlur={() => finish(true)}
    />
  );
}

export function SurfacePicker() {
  const [renaming, setRenaming] = useState(false);
  const [fault, setFault] = useState("");
  const [removed, setRemoved] = useState(/** @type {{name: string, before: string, after?: string} | null} */ (null));
  const [name, names, text] = [activeSurface.value, surfaceNames.value, sceneDocument.value?.text ?? ""];
  if (name === undefined) return null;

  const removeEdited = () => {
    remove(name);
    setRemoved({ name, before: text, after: sceneDocument.peek()?.text });
  };

  return (
    <div class="surface-picker">
      <div class="row">
        {renaming ? (
          <NameField key={name} name={name} onFault={setFault} onDone={() => setRenaming(false)} />
        ) : (
          <SurfaceSelect label="Surface" names={names} value={name} onChoose={(next) => (chosenSurface.value = next)} />
        )}
        <IconButton icon="pencil" label="Rename the surface" disabled={renaming} onClick={() => setRenaming(true)} />
        <IconButton icon="copy" label="Duplicate the surface" onClick={duplicate} />
        <IconButton icon="plus" label="Add another surface" onClick={addPipe} />
        <IconButton icon="bin" label="Remove the surface" disabled={names.length < 2} onClick={removeEdited} />
      </div>
      {renaming && fault && <p class="problem">{fault}</p>}
      {removed?.after === text && (
        <p class="row removed hint">
          <span>Removed {removed.name}.</span>
          <button type="button" onClick={() => rewrite(removed.before)}>
            Put it back
          </button>
        </p>
      )}
    </div>
  );
}
