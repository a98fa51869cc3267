/** Where the edited surface stands, in numbers. */

import { editedSurface } from "../compute/answers.js";
import { hasProblem, VectorField } from "../controls/Field.jsx";
import { Fold } from "../controls/Fold.jsx";
import { AXIS_PRECISION, roundAll } from "../controls/numbers.js";
import { mode } from "../document/queries.js";
import { activePath } from "../document/store.js";
import { editedKind } from "./kinds.js";

const LABELS = { origin: "Origin", axis: "Axis", across: "Across" };

export function PlacementFields() {
  const across = roundAll(editedSurface.value?.frame[0] ?? [1, 0, 0], AXIS_PRECISION);
  const defaults = { origin: [0, 0, 0], axis: [0, 0, 1], across };
  return editedKind.value?.placement?.map((key) => (
    <VectorField key={key} path={[...activePath.value, key]} label={LABELS[key]} absent={defaults[key]} />
  ));
}

export function Placement() {
  // An intersection has these fields under the 3D view.
  if (!editedKind.value?.placement || mode.value === "intersect") return null;
  return (
    <Fold label="Axis and origin" reveal={Object.keys(LABELS).some((key) => hasProblem([...activePath.value, key]))}>
      <PlacementFields />
    </Fold>
  );
}
