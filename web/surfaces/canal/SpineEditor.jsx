/** A canal surface's spine and radius. Its points are dragged in the 3D view. */

import { Problem } from "../../controls/Field.jsx";
import { Switch } from "../../controls/Switch.jsx";
import { CurveActions, CurveFields, CurveHeading } from "../../curve/CurveFields.jsx";
import { handlesOf } from "../../curve/handles.js";
import { edit, read } from "../../document/store.js";
import { shownSpine, showSpine, spineAt } from "./spine.js";

/** @param {{path: import("../../document/json.js").Path}} props The surface's. */
export function SpineEditor({ path }) {
  const [curve, caps, shown] = [spineAt(path), [...path, "caps"], shownSpine.value !== null];
  return (
    <div class="stack editor spine">
      <CurveHeading curve={curve} />
      <div class="stack" onFocusIn={() => showSpine(true)}>
        <CurveFields curve={curve} />
      </div>
      <div class="row curve-actions">
        <CurveActions curve={curve} />
      </div>
      {shown && handlesOf(curve).length > 0 && (
        <p class="hint">Drag a point in the 3D view. Its arrows move it along an axis, and its ring sets the radius.</p>
      )}
      <div class="row switches">
        <Switch label="Caps" on={read(caps) === true} onFlip={(on) => edit(caps, on || undefined)} />
        <Switch label="Show the spine" on={shown} onFlip={showSpine} />
      </div>
      <Problem path={caps} />
    </div>
  );
}
