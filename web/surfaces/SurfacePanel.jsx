/** The edited surface's kind and inputs. */

import { batch } from "@preact/signals";

import { Choice } from "../controls/Choice.jsx";
import { isRecord } from "../document/json.js";
import { modeOf } from "../document/queries.js";
import { stashAndReplace, stashed } from "../document/stash.js";
import { activePath, edit, read, surfaceNames } from "../document/store.js";
import { editedKind, kindOf, KINDS } from "./kinds.js";
import { dropFromQueries } from "./references.js";
import { VASE } from "./revolution/starters.js";

/**
 * Return to the last surface of a kind, or start one. If it cannot be intersected, it leaves its intersections.
 * @type {(from: string, to: string) => void}
 */
function switchKind(from, to) {
  const [path, kind] = [activePath.value, kindOf(to)];
  batch(() => {
    if (!kind?.intersectable) dropFromQueries(path[1], () => undefined, (query) => modeOf(query) === "intersect");
    stashAndReplace(path, from, stashed(path, to) ?? kind?.starter());
  });
}

/** @param {{kind: import("./kinds.js").SurfaceKind}} props */
function Inputs({ kind: { type, Editor } }) {
  /** @type {[string, string, string][]} */
  const options = KINDS.map((kind) => [kind.type, kind.label, kind.name]);
  return (
    <>
      <div class="surface-type">
        <Choice wide label="Type of surface" options={options} value={type} onChoose={(to) => switchKind(type, to)} />
      </div>
      <Editor path={activePath.value} />
    </>
  );
}

export function SurfacePanel() {
  if (editedKind.value) return <Inputs kind={editedKind.value} />;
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
