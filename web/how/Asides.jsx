/** The two panes that can take the result's place: "How it works" and "Compare". */

import { signal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

import { narrow } from "../app/look.js";
import { ComparePane } from "../compare/ComparePane.jsx";
import { Icon, IconButton } from "../controls/Icon.jsx";
import { LessonPane } from "./LessonPane.jsx";

const ASIDES = /** @type {const} */ ({
  how: { label: "How it works", Pane: LessonPane, icon: "steps" },
  compare: { label: "Compare", Pane: ComparePane, icon: "chart" },
});

/** The one that is open. It belongs to the viewer, and not to the scene. */
export const aside = signal(/** @type {keyof typeof ASIDES | null} */ (null));

/** @param {{children: import("preact").ComponentChildren}} props The result, shown when neither is open. */
export function Asides({ children }) {
  const row = useRef(/** @type {HTMLDivElement | null} */ (null));
  const open = aside.value && ASIDES[aside.value];
  // On a phone it would open below the screen.
  useLayoutEffect(() => {
    if (open && narrow.value) row.current?.scrollIntoView({ block: "start" });
  }, [open]);

  function close() {
    /** @type {HTMLElement | null | undefined} */ (row.current?.querySelector("[aria-pressed=true]"))?.focus();
    aside.value = null;
  }

  return (
    <>
      <div ref={row} class="row aside-choice">
        {/** @type {(keyof typeof ASIDES)[]} */ (Object.keys(ASIDES)).map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={aside.value === name}
            onClick={() => (aside.value = aside.value === name ? null : name)}
          >
            <Icon name={ASIDES[name].icon} />
            {ASIDES[name].label}
          </button>
        ))}
        {open && <IconButton icon="cross" label="Back to the result" onClick={close} />}
      </div>
      {open ? <open.Pane /> : children}
    </>
  );
}
