import { pointMark } from "../section/marks.js";

/**
 * The marks of crossings and isolated points, for a drawing that is laid over the 3D view.
 * @param {object} props
 * @param {import("./model.js").Model} props.model
 * @param {{points: import("../compute/replies.js").SingularPoint[]}[]} props.sets
 */
export function SingularPoints({ model: { viewport, frames }, sets }) {
  if (frames.value === 0) return null;
  const marks = sets.flatMap(({ points }) => points.map(({ kind, at }) => pointMark(kind, ...viewport.pixelAt(at))));
  return <path class="singular" d={marks.join("")} />;
}
