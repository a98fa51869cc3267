/** Bézier, B-spline and NURBS patches: what there is, and their JSON. */

import { useMemo, useState } from "preact/hooks";

import { editedSurface, problem } from "../../compute/answers.js";
import { hasProblem, Problem } from "../../controls/Field.jsx";
import { jsonFault, JsonText } from "../../controls/JsonText.jsx";
import { counted } from "../../controls/numbers.js";
import { asList, fieldName, getIn, keysOf } from "../../document/json.js";
import { edit, read } from "../../document/store.js";
import { indented } from "../../document/text.js";
import { SliderOffer } from "../../parameters/SliderOffer.jsx";

/** @param {unknown} patch */
function patchType(patch) {
  const keys = keysOf(patch);
  if (keys.includes("knots_u") || keys.includes("knots_v")) return keys.includes("weights") ? "NURBS" : "B-spline";
  return keys.includes("weights") ? "rational Bézier" : "Bézier";
}

/** @param {unknown[]} patches */
function inWords(patches) {
  const kinds = patches.map(patchType);
  const parts = [...new Set(kinds)].map((kind) =>
    counted(kinds.filter((own) => own === kind).length, `${kind} patch`, `${kind} patches`),
  );
  const points = patches.flatMap((patch) => asList(getIn(patch, ["points"])).flatMap(asList));
  return [...parts, counted(points.length, "control point")].join(", ");
}

/** @param {{path: import("../../document/json.js").Path}} props The surface's. */
export function PatchesEditor({ path }) {
  const list = [...path, "patches"];
  const patches = read(list);
  const { text, words } = useMemo(
    () => ({ text: indented(JSON.stringify(patches) ?? ""), words: inWords(asList(patches)) }),
    [patches],
  );
  // What was typed stays as it is for as long as the scene holds what it meant.
  const [typed, setTyped] = useState(/** @type {{text: string, fault: string, patches: unknown} | null} */ (null));
  const kept = typed?.patches === patches ? typed : null;

  /** @param {string} text */
  function type(text) {
    let fault = "";
    try {
      edit(list, JSON.parse(text));
    } catch (error) {
      fault = jsonFault(error);
    }
    setTyped({ text, fault, patches: read(list) });
  }

  const refusal = hasProblem(list) && problem.value;
  const pieces = editedSurface.value?.type === "patches" ? editedSurface.value.count : 0;
  return (
    <div class="stack editor">
      <h2>Patches</h2>
      <p class="pieces" role="status" aria-label="Patches">
        {words}
        {pieces > asList(patches).length && <span class="hint"> Split at the knots into {pieces} Bézier patches</span>}
      </p>
      <JsonText
        label="Patches as JSON"
        text={kept?.text ?? text}
        message={kept?.fault || (refusal ? `${refusal.field.slice(fieldName(path).length + 1)}: ${refusal.cause}` : "")}
        onType={type}
        onDiscard={kept?.fault ? () => setTyped(null) : null}
      />
      <SliderOffer path={list} />
      <Problem path={path} exactly />
    </div>
  );
}
