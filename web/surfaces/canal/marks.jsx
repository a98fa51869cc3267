/** What the 3D view says of canal surfaces: their entries in the legend, and the labels of their folds. */

import { picture } from "../../compute/answers.js";
import { placed } from "../../compute/pose.js";
import { formatNumber, sumOf } from "../../controls/numbers.js";
import { capsOf, foldRings } from "../../view/rings.js";
import { CAP_NAME, JOINT_NAME, patchColour } from "../../view/tints.js";
import { isCanal } from "./fitted.js";

/** More labels than this would hide the picture. The hatching still marks every fold. */
const MOST_LABELS = 6;

/** @param {import("../../compute/replies.js").Surface[]} surfaces */
export function legend(surfaces) {
  const canals = surfaces.filter(isCanal);
  const caps = sumOf(canals, ({ shape }) => capsOf(shape));
  return [
    { name: JOINT_NAME, colour: patchColour(JOINT_NAME), count: sumOf(canals, ({ spheres }) => spheres) - caps },
    { name: CAP_NAME, colour: patchColour(CAP_NAME), count: caps },
    { name: "overlap", mark: "cross", count: sumOf(canals, ({ overlaps }) => overlaps) },
    { name: "fold", mark: "hatching", count: sumOf(canals, ({ folds }) => folds.length) },
  ];
}

/** @param {{model: import("../../view/model.js").Model}} props */
export function FoldLabels({ model: { viewport, frames } }) {
  if (frames.value === 0) return null;
  const labels = Object.values(picture.peek()?.surfaces ?? {}).flatMap((surface) => {
    if (!isCanal(surface) || surface.folds.length === 0) return [];
    const rings = foldRings(surface.shape);
    return rings.slice(0, MOST_LABELS).map(({ centre, radius }, i) => {
      // Folds that share a ring show as one, which is labelled without a range.
      const range = rings.length === surface.folds.length && surface.folds[i].map((t) => formatNumber(t, 3));
      const place = viewport.toWorld(placed(surface, centre.toArray()));
      const [x, y] = viewport.toPixel(place);
      // The label stands clear of the tube, on the side away from the picture's middle.
      const leader = Math.min(viewport.height / 6, (radius / viewport.size) * viewport.pixelsPerUnit(place) + 14);
      const style = { left: `${x}px`, top: `${y}px`, "--leader": `${leader}px` };
      return { range, style, side: y > viewport.height / 2 ? "below" : "above" };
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
