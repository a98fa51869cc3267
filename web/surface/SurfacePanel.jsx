/** The edited surface's type and inputs. */

import { Choice } from "../controls/Choice.jsx";
import { isRecord } from "../document/json.js";
import { activeSurface, edit, read, surfaceNames } from "../document/store.js";
import { ProfileEditor } from "../profile/ProfileEditor.jsx";
import { ParametricEditor } from "../sheet/ParametricEditor.jsx";
import { PatchesEditor } from "../sheet/PatchesEditor.jsx";
import { SpineEditor } from "../spine/SpineEditor.jsx";
import { editedType, switchType } from "./types.js";

/** @import { Path } from "../document/json.js" */

const VASE = { type: "revolution", profile: { r: "2 + sin(t)", z: "t", t: [0, 8] } };

/** @type {[import("./types.js").SurfaceType, string, string][]} */
const TYPES = [
  ["revolution", "Revolution", "Surface of revolution"],
  ["canal", "Canal", "Canal surface"],
  ["parametric", "Parametric", "Parametric surface"],
  ["patches", "Patches", "Surface of patches"],
];

/** @type {Map<unknown, (path: Path) => import("preact").JSX.Element>} Each takes the surface's path. */
const EDITORS = new Map([
  ["revolution", (path) => <ProfileEditor path={[...path, "profile"]} />],
  ["canal", (path) => <SpineEditor path={[...path, "spine"]} />],
  ["parametric", (path) => <ParametricEditor path={path} />],
  ["patches", (path) => <PatchesEditor path={path} />],
]);

/** @param {{path: Path}} props The surface's. */
function Editor({ path }) {
  const type = editedType.value;
  return (
    <>
      <div class="surface-type">
        <Choice wide label="Type of surface" options={TYPES} value={type} onChoose={(next) => switchType(path, next)} />
      </div>
      {EDITORS.get(type)?.(path)}
    </>
  );
}

export function SurfacePanel() {
  if (EDITORS.has(editedType.value)) return <Editor path={["surfaces", activeSurface.value ?? ""]} />;
  const empty = isRecord(read(["surfaces"])) && surfaceNames.value.length === 0;
  return (
    <div class="stack group">
      <p class="hint">This scene has no surface that can be edited here.</p>
      {empty && (
        <button type="button" onClick={() => edit(["surfaces", "vase"], VASE)}>
          Add a surface
        </button>
      )}
    </div>
  );
}
