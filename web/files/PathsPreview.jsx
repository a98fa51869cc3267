/** The paths of a drawing, with the chosen one and its axis. A click chooses another. */

/** @import { Pair } from "../compute/replies.js" */

const [SIDE, MARGIN] = [400, 24];

/** @param {{drawing: import("./replies.js").Paths, onPick: (path: number) => void}} props */
export function PathsPreview({ drawing: { up, paths, path, axis }, onPick }) {
  const seen = paths.flatMap(({ points }) => points);
  if (axis) {
    // The frame includes the first point's projection onto the axis, so that a distant axis is in view.
    const { point, direction } = axis;
    const along = (seen[0][0] - point[0]) * direction[0] + (seen[0][1] - point[1]) * direction[1];
    seen.push([point[0] + along * direction[0], point[1] + along * direction[1]]);
  }
  const [low, high] = [Math.min, Math.max].map((most) =>
    [0, 1].map((i) => seen.reduce((found, point) => most(found, point[i]), seen[0][i])),
  );
  const scale = (SIDE - 2 * MARGIN) / (Math.max(high[0] - low[0], high[1] - low[1]) || 1);
  const [middleX, middleY] = low.map((value, i) => (value + high[i]) / 2);
  /** @type {(points: number[][]) => string} */
  const line = (points) => `M${points.map(([x, y]) => [(x - middleX) * scale, (middleY - y) * up * scale]).join("L")}`;
  const onAxis = /** @type {Pair} */ (seen.at(-1));
  const reach = (3 * SIDE) / scale;
  const ends = [-reach, reach].map((far) => onAxis.map((value, i) => value + far * (axis?.direction[i] ?? 0)));
  return (
    <svg
      class="paths-preview"
      role="img"
      aria-label="The drawing's paths"
      viewBox={`${-SIDE / 2} ${-SIDE / 2} ${SIDE} ${SIDE}`}
    >
      {axis && <path class="axis" d={line(ends)} />}
      {paths.map(({ number, meaning, points }) => (
        <g key={number} class={number === path ? "chosen" : ""} onClick={() => number !== path && onPick(number)}>
          <title>{`${number}: ${meaning}`}</title>
          <path class="hit-area" d={line(points)} />
          <path d={line(points)} />
        </g>
      ))}
    </svg>
  );
}
