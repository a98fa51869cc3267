/** A canal surface's spine and radius. Its points are dragged in the 3D view. */

import { Problem } from "../controls/Field.jsx";
import { Switch } from "../controls/Switch.jsx";
import { CurveActions, CurveFields, CurveHeading } from "../curve/CurveFields.jsx";
import { handlesOf } from "../curve/handles.js";
import { edit, read } from "../document/store.js";
import { halfwayAlong } from "./course.js";
import { showSpine, spineShown } from "./shown.js";

/** @param {{path: import("../document/json.js").Path}} props */
export function SpineEditor({ path }) {
  const caps = [...path.slice(0, -1), "caps"];
  return (
    <div class="stack editor spine">
      <CurveHeading path={path} />
      <div class="stack" onFocusIn={() => showSpine(true)}>
        <CurveFields path={path} />
      </div>
      <div class="row curve-actions">
        <CurveActions path={path} halfway={halfwayAlong} />
      </div>
      {spineShown.value && handlesOf(path).length > 0 && (
        <p class="hint">Drag a point in the 3D view. Its arrows move it along an axis, and its ring sets the radius.</p>
      )}
      <div class="row switches">
        <Switch label="Caps" on={read(caps) === true} onFlip={(on) => edit(caps, on || undefined)} />
        <Switch label="Show the spine" on={spineShown.value} onFlip={showSpine} />
      </div>
      <Problem path={caps} />
    </div>
  );
}
