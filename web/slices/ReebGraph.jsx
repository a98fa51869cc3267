/** The Reeb graph: a line for each curve of the slices, and a mark wherever they change. */

import { useMemo } from "preact/hooks";

import { lanesOf } from "./lanes.js";
import { Mark } from "./Mark.jsx";
import { kindsAmong } from "./transitionKinds.js";

/** @import { Stack } from "../compute/replies.js" */

const WIDEST_LANE = 40;

/** The height in pixels over which an edge curves from its node into its lane. */
const SWING = 20;

/** More nodes than this get no marks, which would hide the lines. */
const MOST_MARKS = 150;

/**
 * Path data for an edge.
 * @param {number[]} upper Its node's pixel.
 * @param {number} x Its lane's.
 * @param {number[]} lower
 */
function edgePath([x0, y0], x, [x1, y1]) {
  const swing = Math.min(SWING, (y1 - y0) / (Number(x !== x0) + Number(x !== x1) || 1));
  const [top, bottom] = [x === x0 ? y0 : y0 + swing, x === x1 ? y1 : y1 - swing];
  return `M${x0} ${y0}Q${x} ${y0} ${x} ${top}V${bottom}Q${x} ${y1} ${x1} ${y1}`;
}

/** @param {{stack: Stack, left: number, right: number, yOf: (height: number) => number}} props In pixels. */
export function ReebGraph({ stack: { graph, transitions }, left, right, yOf }) {
  const lanes = useMemo(() => lanesOf(graph), [graph]);
  const gap = Math.min(WIDEST_LANE, (right - left) / lanes.count);
  /** @type {(lane: number) => number} */
  const xOf = (lane) => (left + right) / 2 + (lane - (lanes.count - 1) / 2) * gap;
  const pixels = graph.nodes.map(({ height }, node) => [xOf(lanes.nodes[node]), yOf(height)]);
  /** @type {(wanted: boolean) => string} */
  const lines = (wanted) =>
    graph.edges
      .map(({ upper, lower, closed }, edge) =>
        closed === wanted ? edgePath(pixels[upper], xOf(lanes.edges[edge]), pixels[lower]) : "",
      )
      .join("");
  const marked = graph.nodes.length > MOST_MARKS ? [] : graph.nodes;
  return (
    <g class={gap < 6 ? "reeb crowded" : "reeb"}>
      <path class="loops" d={lines(true)} />
      <path class="branches" d={lines(false)} />
      {marked.map((node, i) => {
        const [{ kind }] = kindsAmong(node.transitions.map((index) => transitions[index]));
        return <Mark key={i} kind={kind} x={pixels[i][0]} y={pixels[i][1]} scale={gap < 14 ? 0.5 : 0.75} />;
      })}
    </g>
  );
}
