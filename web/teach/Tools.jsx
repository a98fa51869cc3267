/** The buttons in the corner of the 3D view: presenting, undo and redo, and the theme. */

import { dark, flipTheme, presenting } from "../app/look.js";
import { Icon, IconButton } from "../controls/Icon.jsx";
import { canRedo, canUndo, redo, undo } from "../document/history.js";
import { present } from "./presentation.js";

export function Tools() {
  const on = presenting.value;
  const label = on ? "Stop presenting" : "Present";
  return (
    <div class="tools" role="group" aria-label="Tools">
      <button
        type="button"
        class={on ? "icon-button" : "present"}
        aria-label={label}
        title={on ? `${label} (Escape)` : "Large type and thick lines, on the full screen"}
        onClick={() => present(!on)}
      >
        <Icon name={on ? "cross" : "present"} />
        {!on && <span>Present</span>}
      </button>
      <IconButton icon="undo" label="Undo" disabled={!canUndo.value} onClick={undo} />
      <IconButton icon="redo" label="Redo" disabled={!canRedo.value} onClick={redo} />
      <IconButton icon={dark.value ? "sun" : "moon"} label={`${dark.value ? "Light" : "Dark"} theme`} onClick={flipTheme} />
    </div>
  );
}
