/** The words in the 3D view: its legend, the name of what is pointed at, and the labels of folds. */

import { useMemo } from "preact/hooks";

import { picture } from "../compute/answers.js";
import { placed } from "../compute/pose.js";
import { Legend, tally } from "../controls/Legend.jsx";
import { formatNumber, sumOf } from "../controls/numbers.js";
import { Tooltip } from "../controls/paper.jsx";
import { capsOf, foldRings } from "./rings.js";
import { CAP_NAME, JOINT_NAME, PARAMETRIC_NAME, patchColour } from "./tints.js";

/** @import { Signal } from "@preact/signals" */
/** @import { Pair, Surface } from "../compute/replies.js" */
/** @import { Model } from "./model.js" */

/** More labels than this would hide the picture. The hatching still marks every fold. */
const MOST_LABELS = 6;

/** @param {{model: Model, pointer: Signal<Pair>}} props */
export function PatchName({ model, pointer }) {
  const hit = model.hovered.value;
  if (!hit) return null;
  const [x, y] = pointer.value;
  const patch = `${hit.sphere ? "beside " : ""}patch ${hit.patch + 1} of ${hit.count}`;
  const detail = hit.kind === PARAMETRIC_NAME ? hit.surface : hit.folded ? `${patch}, in a fold` : patch;
  return <Tooltip x={x} y={y} width={model.stage.width} name={hit.kind} detail={detail} />;
}

/** @param {Surface[]} surfaces */
function legendOf(surfaces) {
  const canals = surfaces.filter((surface) => surface.type === "canal");
  const caps = sumOf(canals, ({ shape }) => capsOf(shape));
  const patched = surfaces.filter(({ type }) => type !== "parametric");
  const patches = patched.map(({ shape }) => ({ kinds: shape.kinds, names: shape.kindNames }));
  return [
    ...tally(patches, patchColour),
    { name: JOINT_NAME, colour: patchColour(JOINT_NAME), count: sumOf(canals, ({ spheres }) => spheres) - caps },
    { name: CAP_NAME, colour: patchColour(CAP_NAME), count: caps },
    { name: "overlap", mark: "cross", count: sumOf(canals, ({ overlaps }) => overlaps) },
    { name: "fold", mark: "hatching", count: sumOf(canals, ({ folds }) => folds.length) },
  ].filter(({ count }) => count > 0);
}

/** @param {{model: Model}} props */
export function PatchLegend({ model }) {
  const surfaces = Object.values(picture.value?.surfaces ?? {});
  const entries = useMemo(() => legendOf(surfaces), [surfaces.map(({ key }) => key).join()]);
  return <Legend label="Kinds of patch" entries={entries} onSingleOut={(kind) => (model.singledOut.value = kind)} />;
}

/** @param {{model: Model}} props */
export function FoldLabels({ model: { stage, frames } }) {
  if (frames.value === 0) return null;
  const labels = Object.values(picture.peek()?.surfaces ?? {}).flatMap((surface) => {
    if (surface.type !== "canal" || surface.folds.length === 0) return [];
    const rings = foldRings(surface.shape);
    return rings.slice(0, MOST_LABELS).map(({ centre, radius }, i) => {
      // Folds that share a ring show as one, which then has no one range.
      const range = rings.length === surface.folds.length && surface.folds[i].map((t) => formatNumber(t, 3));
      const place = stage.toWorld(placed(surface, centre.toArray()));
      const [x, y] = stage.toPixel(place);
      // The label stands clear of the tube, on the side away from the picture's middle.
      const leader = Math.min(stage.height / 6, (radius / stage.size) * stage.pixelsPerUnit(place) + 14);
      const style = { left: `${x}px`, top: `${y}px`, "--leader": `${leader}px` };
      return { range, style, side: y > stage.height / 2 ? "below" : "above" };
    });
  });
  return (
    <>
      {labels.slice(0, MOST_LABELS).map(({ range, style, side }, i) => (
        <p key={i} class={`warning fold-label ${side}`} role="note" style={style}>
          {range ? `Fold, t = ${[...new Set(range)].join(" to ")}` : "Fold"}
        </p>
      ))}
    </>
  );
}
