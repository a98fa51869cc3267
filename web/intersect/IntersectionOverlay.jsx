/** What an intersection lays over the 3D view: its points, the gap between surfaces that are apart, and a legend. */

import { themed } from "../app/palette.js";
import { picture } from "../compute/answers.js";
import { measure } from "../controls/FactsPanel.jsx";
import { Legend } from "../controls/Legend.jsx";
import { pointMark } from "../section/marks.js";
import { SingularPoints } from "../view/SingularPoints.jsx";
import { surfaceColour } from "../view/tints.js";
import { KeyHandle } from "./KeyHandle.jsx";
import { shownIntersections } from "./pair.js";
import { STROKES } from "./strokes.js";

/** @import { Pair } from "../compute/replies.js" */

/** @param {{ends: Pair[], distance: number}} props */
function Gap({ ends: [from, to], distance }) {
  // The label stands beside the segment, on its upper side.
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const upright = Math.abs(dy) > Math.abs(dx);
  const [x, y] = [from[0] + dx / 2, from[1] + dy / 2];
  return (
    <g class="gap">
      <path class="halo" d={`M${from}L${to}`} />
      <path d={`M${from}L${to}`} />
      {[from, to].map(([cx, cy], i) => (
        <circle key={i} class="contour-point" cx={cx} cy={cy} r="4.5" />
      ))}
      <text x={upright ? x + 14 : x} y={upright ? y + 5 : y - 16} text-anchor={upright ? "start" : "middle"}>
        {measure(distance, 4)}
      </text>
    </g>
  );
}

/** @param {{model: import("../view/model.js").Model}} props */
export function IntersectionOverlay({ model }) {
  const { viewport, frames } = model;
  if (frames.value === 0) return null;
  const intersections = shownIntersections.value;
  const gaps = intersections.flatMap(({ gap }) => gap ?? []);
  return (
    <>
      <svg class="marks" aria-hidden="true">
        <SingularPoints model={model} sets={intersections} />
        {gaps.map(({ ends, distance }, i) => (
          <Gap key={i} ends={ends.map((at) => viewport.pixelAt(at))} distance={distance} />
        ))}
      </svg>
      {intersections.some(({ draft }) => draft) && <p class="draft-note">Coarse while you drag</p>}
      <KeyHandle model={model} />
    </>
  );
}

/** @param {{path: string, colour?: string, dashes?: number}} props */
function Sample({ path, colour, dashes }) {
  const style = colour && { stroke: colour, strokeDasharray: dashes ? `${7 / dashes} ${5 / dashes}` : "none" };
  return (
    <svg class="sample" viewBox="-12 -9 24 18" aria-hidden="true">
      <path class={colour ? "stroke" : "singular"} d={path} style={style} />
    </svg>
  );
}

export function IntersectionLegend() {
  const [curves, points] = [
    shownIntersections.value.flatMap((intersection) => intersection.curves),
    shownIntersections.value.flatMap((intersection) => intersection.points),
  ];
  const surfaces = Object.keys(picture.value?.surfaces ?? {}).map((name, i) => ({ name, colour: surfaceColour(i) }));
  const strokes = STROKES.filter(({ has }) => curves.some(has)).map(({ name, colour, dashes }) => ({
    name,
    icon: <Sample path="M-12 0h24" colour={themed(colour)} dashes={dashes} />,
  }));
  const marks = [...new Set(points.map(({ kind }) => kind))].map((kind) => ({
    name: kind === "crossing" ? kind : "isolated point",
    icon: <Sample path={pointMark(kind, 0, 0)} />,
  }));
  return <Legend label="Surfaces and curves" entries={[...surfaces, ...strokes, ...marks]} />;
}
