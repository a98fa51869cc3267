/** Which surface is edited, its inputs, and where it stands. */

import { hasProblem, VectorField } from "../controls/Field.jsx";
import { Fold } from "../controls/Fold.jsx";
import { isRecord } from "../document/json.js";
import { activeSurface, chosenSurface, edit, read, surfaceNames } from "../document/store.js";
import { ProfileEditor } from "../profile/ProfileEditor.jsx";

const VASE = { type: "revolution", profile: { r: "2 + sin(t)", z: "t", t: [0, 8] } };

/** The path of the edited surface, if it is a surface of revolution. */
export function revolutionPath() {
  const name = activeSurface.value;
  return name !== undefined && read(["surfaces", name, "type"]) === "revolution" ? ["surfaces", name] : null;
}

export function SurfacePicker() {
  if (surfaceNames.value.length < 2) return null;
  return (
    <label class="row group">
      <span class="label">Surface</span>
      <select value={activeSurface.value} onChange={(event) => (chosenSurface.value = event.currentTarget.value)}>
        {surfaceNames.value.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

export function SurfacePanel() {
  const path = revolutionPath();
  if (path) return <ProfileEditor path={[...path, "profile"]} />;
  const empty = isRecord(read(["surfaces"])) && surfaceNames.value.length === 0;
  return (
    <div class="stack group">
      <p class="hint">This scene has no surface of revolution to edit here.</p>
      {empty && (
        <button type="button" onClick={() => edit(["surfaces", "vase"], VASE)}>
          Add a surface
        </button>
      )}
    </div>
  );
}

export function Placement() {
  const path = revolutionPath();
  if (!path) return null;
  const [axis, origin] = [
    [...path, "axis"],
    [...path, "origin"],
  ];
  return (
    <Fold label="Axis and origin" reveal={hasProblem(axis) || hasProblem(origin)}>
      <VectorField path={axis} label="Axis" absent={[0, 0, 1]} />
      <VectorField path={origin} label="Origin" />
    </Fold>
  );
}
