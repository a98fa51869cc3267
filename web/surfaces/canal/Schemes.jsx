/** A canal surface's two schemes of decomposition, and what each costs. */

import { useRef } from "preact/hooks";

import { answer } from "../../compute/answers.js";
import { Choice } from "../../controls/Choice.jsx";
import { Problem } from "../../controls/Field.jsx";
import { counted } from "../../controls/numbers.js";
import { getIn, setIn } from "../../document/json.js";
import { edit, read } from "../../document/store.js";
import { capsOf } from "../../view/rings.js";
import { editedCanal } from "./fitted.js";

/** @import { Canal } from "./fitted.js" */
/** @import { Path } from "../../document/json.js" */

/** @type {[string, string][]} */
const SCHEMES = [
  ["rq-sphere", "RQ-sphere"],
  ["cone-sphere", "Cone-sphere"],
];

/** @type {(overlaps: number) => string} */
const overlapsInWords = (overlaps) => (overlaps ? counted(overlaps, "overlap") : "no overlaps");

/** @param {Canal} canal */
function piecesInWords({ count, spheres, overlaps, shape }) {
  return [counted(count, "quadric"), counted(spheres - capsOf(shape), "joint sphere"), overlapsInWords(overlaps)].join(
    ", ",
  );
}

/**
 * The other scheme's counts, for as long as nothing but the scheme has changed since they were seen.
 * @param {Path} path The surface's.
 * @param {Canal | null} canal
 */
function useOtherScheme(path, canal) {
  const seen = useRef({ inputs: "", counts: /** @type {Map<unknown, string>} */ (new Map()) });
  if (!canal || !answer.value) return "";
  const { document, parameters, tolerance } = answer.value;
  const surface = getIn(document.value, path);
  const inputs = JSON.stringify([setIn(surface, ["method"], undefined), parameters, tolerance]);
  if (inputs !== seen.current.inputs) seen.current = { inputs, counts: new Map() };
  const scheme = getIn(surface, ["method"]) ?? SCHEMES[0][0];
  seen.current.counts.set(scheme, `${counted(canal.count, "quadric")}, ${overlapsInWords(canal.overlaps)}`);
  const [other, name] = SCHEMES[scheme === SCHEMES[0][0] ? 1 : 0];
  return seen.current.counts.has(other) ? `${name} has ${seen.current.counts.get(other)}` : "";
}

/** @param {{path: Path}} props The surface's. */
export function Schemes({ path }) {
  const method = [...path, "method"];
  const canal = editedCanal.value;
  const other = useOtherScheme(path, canal);
  return (
    <>
      <div class="row">
        <span class="label">Scheme</span>
        <Choice
          wide
          label="Scheme"
          options={SCHEMES}
          value={read(method) ?? SCHEMES[0][0]}
          onChoose={(scheme) => edit(method, scheme)}
        />
      </div>
      <Problem path={method} />
      <p class="pieces" role="status" aria-label="Pieces">
        {canal && piecesInWords(canal)}
        {other && <span class="unseen">. </span>}
        <span class="hint">{other}</span>
      </p>
    </>
  );
}
