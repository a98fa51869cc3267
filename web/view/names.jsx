/** The words in the 3D view: its legend, and the name of the patch under the pointer. */

import { useMemo } from "preact/hooks";

import { picture } from "../compute/answers.js";
import { Legend, tally } from "../controls/Legend.jsx";
import { Tooltip } from "../controls/paper.jsx";
import { kindOf, KINDS } from "../surfaces/kinds.js";
import { PARAMETRIC_NAME, patchColour } from "./tints.js";

/** @import { Signal } from "@preact/signals" */
/** @import { Pair, Surface } from "../compute/replies.js" */
/** @import { Model } from "./model.js" */

/** @param {{model: Model, pointer: Signal<Pair>}} props */
export function PatchName({ model, pointer }) {
  const hit = model.hovered.value;
  if (!hit) return null;
  const [x, y] = pointer.value;
  const patch = `${hit.sphere ? "beside " : ""}patch ${hit.patch + 1} of ${hit.count}`;
  const detail = hit.kind === PARAMETRIC_NAME ? hit.surface : hit.folded ? `${patch}, in a fold` : patch;
  return <Tooltip x={x} y={y} width={model.viewport.width} name={hit.kind} detail={detail} />;
}

/** @param {Surface[]} surfaces */
function legendOf(surfaces) {
  const patched = surfaces.filter(({ type }) => !kindOf(type)?.singlePatch);
  const patches = patched.map(({ shape }) => ({ kinds: shape.kinds, names: shape.kindNames }));
  const others = KINDS.flatMap((kind) => kind.legend?.(surfaces.filter(({ type }) => type === kind.type)) ?? []);
  return [...tally(patches, patchColour), ...others].filter(({ count }) => count);
}

/** @param {{model: Model}} props */
export function PatchLegend({ model }) {
  const surfaces = Object.values(picture.value?.surfaces ?? {});
  const entries = useMemo(() => legendOf(surfaces), [surfaces.map(({ key }) => key).join()]);
  return <Legend label="Kinds of patch" entries={entries} onHighlight={(kind) => (model.highlighted.value = kind)} />;
}
