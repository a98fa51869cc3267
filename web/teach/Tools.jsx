/** The buttons in the corner of the 3D view: undo and redo, the theme, and presenting. */

import { dark, flipTheme, presenting } from "../app/look.js";
import { IconButton } from "../controls/Icon.jsx";
import { canRedo, canUndo, redo, undo } from "../document/history.js";
import { present } from "./presentation.js";

export function Tools() {
  const on = presenting.value;
  return (
    <div class="tools" role="group" aria-label="Tools">
      <IconButton icon="undo" label="Undo" disabled={!canUndo.value} onClick={undo} />
      <IconButton icon="redo" label="Redo" disabled={!canRedo.value} onClick={redo} />
      <IconButton icon={dark.value ? "sun" : "moon"} label={dark.value ? "Light theme" : "Dark theme"} onClick={flipTheme} />
      <IconButton icon={on ? "cross" : "present"} label={on ? "Stop presenting" : "Present"} onClick={() => present(!on)} />
    </div>
  );
}
