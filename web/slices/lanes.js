/** Lays a Reeb graph out in upright lanes: a trunk in lane 0, and each branch as near its parent as it can be. */

/** @import { ReebGraph } from "../compute/replies.js" */

/**
 * A path of edges that runs downwards in one lane.
 * @typedef {{edges: number[], nodes: number[], top: number, bottom: number, branches: LanePath[]}} LanePath
 */

/** An end at another path's node is shortened by this fraction, which leaves the lane free at that height. */
const INSET = 1e-6;

/**
 * Split the graph into paths, each going as far down as it can.
 * @param {ReebGraph} graph
 * @returns {LanePath[]} Those that branch off no other.
 */
function pathsOf({ nodes, edges }) {
  const unused = nodes.map(() => /** @type {number[]} */ ([]));
  edges.forEach(({ upper }, edge) => unused[upper].push(edge));
  const depth = nodes.map(({ height }) => height);
  for (const { upper, lower } of [...edges].reverse()) depth[upper] = Math.min(depth[upper], depth[lower]);
  for (const own of unused) own.sort((a, b) => depth[edges[b].lower] - depth[edges[a].lower]);

  /** @type {Map<number, LanePath>} */
  const owners = new Map();
  /** @type {LanePath[]} */
  const trunks = [];
  nodes.forEach(({ height: top }, start) => {
    while (unused[start].length > 0 || !owners.has(start)) {
      /** @type {LanePath} */
      const path = { edges: [], nodes: owners.has(start) ? [] : [start], top, bottom: top, branches: [] };
      let parent = owners.get(start);
      for (let edge = unused[start].pop(); edge !== undefined; ) {
        const { lower } = edges[edge];
        path.edges.push(edge);
        path.bottom = nodes[lower].height;
        parent ??= owners.get(lower);
        if (owners.has(lower)) break;
        path.nodes.push(lower);
        edge = unused[lower].pop();
      }
      const inset = INSET * (top - path.bottom);
      if (owners.has(start)) path.top -= inset;
      if (owners.has(edges[path.edges.at(-1) ?? -1]?.lower)) path.bottom += inset;
      for (const node of path.nodes) owners.set(node, path);
      (parent?.branches ?? trunks).push(path);
    }
  });
  return trunks;
}

/**
 * @param {ReebGraph} graph
 * @returns The lane of each node and of each edge, from 0 up, and the number of lanes.
 */
export function lanesOf(graph) {
  const [nodes, edges] = [graph.nodes.map(() => 0), graph.edges.map(() => 0)];
  /** @type {Map<number, LanePath[]>} */
  const taken = new Map();

  /** @type {(path: LanePath, beside: number) => void} */
  function place(path, beside) {
    /** @type {(lane: number) => boolean} */
    const isFree = (lane) => (taken.get(lane) ?? []).every(({ top, bottom }) => top < path.bottom || bottom > path.top);
    // Outwards first, so that a branch's own branches keep clear of the trunk.
    const outwards = Math.sign(beside) || 1;
    let lane = beside;
    for (let i = 1; !isFree(lane); i++) lane = beside + (beside ? i : i % 2 ? (i + 1) / 2 : -i / 2) * outwards;
    taken.set(lane, [...(taken.get(lane) ?? []), path]);
    for (const node of path.nodes) nodes[node] = lane;
    for (const edge of path.edges) edges[edge] = lane;
    // Short branches go inside long ones, and so don't cross them.
    for (const branch of path.branches.sort((a, b) => a.top - a.bottom - (b.top - b.bottom))) place(branch, lane);
  }

  for (const trunk of pathsOf(graph)) place(trunk, 0);
  const first = Math.min(0, ...taken.keys());
  const shifted = (/** @type {number[]} */ lanes) => lanes.map((lane) => lane - first);
  return { nodes: shifted(nodes), edges: shifted(edges), count: Math.max(0, ...taken.keys()) - first + 1 };
}
