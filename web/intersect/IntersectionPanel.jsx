/** Which surfaces are intersected, and where the edited one stands, under the 3D view. */

import { batch } from "@preact/signals";

import { Choice } from "../controls/Choice.jsx";
import { Problem } from "../controls/Field.jsx";
import { Switch } from "../controls/Switch.jsx";
import { activeSurface, chosenSurface, edit } from "../document/store.js";
import { editedKind, intersectableInWords } from "../surfaces/kinds.js";
import { intersectableNames } from "../surfaces/list.js";
import { PlacementFields } from "../surfaces/Placement.jsx";
import { SurfaceSelect } from "../surfaces/SurfaceSelect.jsx";
import { Swatch } from "../surfaces/Swatch.jsx";
import { choosePair, chosenPair, intersectionPath, translucent } from "./pair.js";
import { chooseHandleMode, handleMode } from "./placing.js";

/** @type {[import("./placing.js").HandleMode, string][]} */
const HANDLE_MODES = [
  ["translate", "Move"],
  ["rotate", "Turn"],
  ["off", "Off"],
];

function Pair() {
  const [[first, second], names] = [chosenPair.value, intersectableNames.value];
  /** @type {(one: string, other: string, chosen: string) => void} */
  const choose = (one, other, chosen) =>
    batch(() => {
      choosePair(one, other);
      chosenSurface.value = chosen;
    });
  // Choosing the second as the first swaps them, and a surface that meets itself stays alone.
  /** @type {(name: string) => string} */
  const partnerOf = (name) => (first === second ? name : name === second ? first : second);
  return (
    <div>
      <div class="row intersection-pair">
        <span class="label">Intersect</span>
        <SurfaceSelect
          label="First surface"
          names={names}
          value={first}
          onChoose={(name) => choose(name, partnerOf(name), name)}
        />
        <span>with</span>
        <SurfaceSelect
          label="Second surface"
          names={names}
          value={second}
          itself={first}
          onChoose={(name) => choose(first, name, name)}
        />
        <Switch
          label="Translucent"
          on={translucent.value}
          onFlip={(on) => edit([...intersectionPath.value, "translucent"], on || undefined)}
        />
      </div>
      <Problem path={[...intersectionPath.value, "surface"]} />
      <Problem path={[...intersectionPath.value, "surfaces"]} />
    </div>
  );
}

export function IntersectionPanel() {
  const name = activeSurface.value;
  return (
    <section class="mode-panel view-panel" aria-label="Placement">
      <Pair />
      {editedKind.value?.placement ? (
        <div key={name} class="plane-numbers">
          <div class="row handle-mode">
            <span class="label">Handles</span>
            <Choice label="Handles" options={HANDLE_MODES} value={handleMode.value} onChoose={chooseHandleMode} />
            <Swatch name={name} />
            <span class="name">{name}</span>
          </div>
          <PlacementFields />
        </div>
      ) : (
        <p class="hint">{`Only ${intersectableInWords()} can be moved and intersected.`}</p>
      )}
    </section>
  );
}
