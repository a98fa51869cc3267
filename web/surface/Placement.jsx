/** Where the edited surface stands, in numbers. */

import { editedSurface } from "../compute/answers.js";
import { hasProblem, VectorField } from "../controls/Field.jsx";
import { Fold } from "../controls/Fold.jsx";
import { tidyAll } from "../controls/numbers.js";
import { isSpine } from "../curve/coordinates.js";
import { curvePath } from "../curve/selection.js";
import { mode } from "../document/queries.js";

/** @param {{curve: import("../document/json.js").Path}} props The path of its profile or spine. */
export function PlacementFields({ curve }) {
  const path = curve.slice(0, -1);
  const across = tidyAll(editedSurface.value?.frame[0] ?? [1, 0, 0], 1e-4);
  return (
    <>
      <VectorField path={[...path, "origin"]} label="Origin" />
      <VectorField path={[...path, "axis"]} label="Axis" absent={[0, 0, 1]} />
      {isSpine(curve) && <VectorField path={[...path, "across"]} label="Across" absent={across} />}
    </>
  );
}

export function Placement() {
  const curve = curvePath.value;
  // An intersection has these fields under the 3D view.
  if (!curve || mode.value === "intersect") return null;
  const faulty = ["origin", "axis", "across"].some((key) => hasProblem([...curve.slice(0, -1), key]));
  return (
    <Fold label="Axis and origin" reveal={faulty}>
      <PlacementFields curve={curve} />
    </Fold>
  );
}
