"""The Reeb graph: how the level curves of a cell complex are born, join, split and die."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.algorithms.level_curves.sweep import Seeds, Sweep
from quadrica.numerics.arrays import Indices, ranges
from quadrica.numerics.graphs import components, members

_MOST_CROSSINGS = 6_000_000  # of edges with levels, which bounds the working memory


class ReebNode(NamedTuple):
    """Transitions at one height that one slice's curves connect, as indices into the transitions."""

    height: float
    transitions: tuple[int, ...]


class ReebEdge(NamedTuple):
    """One curve of every slice between two nodes."""

    upper: int
    lower: int
    closed: bool


@dataclass(frozen=True)
class ReebGraph:
    """The nodes, highest first, and the edges between them."""

    nodes: tuple[ReebNode, ...]
    edges: tuple[ReebEdge, ...]


def reeb_graph(
    cw: CellComplex, clusters: Indices, heights: list[float], touch: float
) -> tuple[ReebGraph, Sweep] | None:
    """The graph for transitions, highest first, at these clusters and heights, and its sweep. None if it is too large.

    A level between each two transitions cuts the complex into slabs. A part of a slab with a transition is a node,
    and any other part carries one curve down unchanged.
    """
    own = np.sort(cw.heights[clusters])[::-1]
    levels = ((own[1:] + own[:-1]) / 2)[own[:-1] - own[1:] > touch]
    slab = (-levels).searchsorted(-cw.heights)
    top, bottom = slab[cw.ends].T
    if (bottom - top).sum(dtype=float) > _MOST_CROSSINGS:
        return None
    # The crossings of edges and levels are numbered edge by edge. The two in a face are on the same curve.
    first = np.append(0, (bottom - top).cumsum())
    level, side = ranges(top[cw.edge], bottom[cw.edge])
    crossing = ((first[:-1] - top)[cw.edge[side]] + level)[np.lexsort((level, cw.face[side]))]
    found, curve = np.unique(components(first[-1], crossing[::2], crossing[1::2]), return_inverse=True)
    edge = np.arange(len(top)).repeat(bottom - top)
    closed = np.bincount(curve, cw.free[edge], len(found)) == 0

    # The items are the nodes, and then for each curve what lies just above it and just below.
    above = len(slab) + 2 * curve
    before = np.where(np.arange(len(edge)) == first[edge], cw.ends[edge, 0], np.roll(above, 1) + 1)
    last = np.where(bottom > top, np.append(above, 0)[first[1:] - 1] + 1, cw.ends[:, 0])
    part = components(len(slab) + 2 * len(found), np.append(before, last), np.append(above, cw.ends[:, 1]))
    together = sorted(members(part[clusters]), key=lambda group: group[0])
    node = np.full(len(part), -1)
    node[[part[clusters[group[0]]] for group in together]] = np.arange(len(together))
    # A curve goes on through each part that is no node. Such a family of curves is an edge.
    upper, lower = part[len(slab) :].reshape(-1, 2).T
    entering = np.full(len(part), -1)
    entering[lower] = np.arange(len(found))
    goes_on = (node[upper] < 0).nonzero()[0]
    family = components(len(found), goes_on, entering[upper[goes_on]])
    ends_at = np.zeros(len(found), np.intp)
    ends_at[family[node[lower] >= 0]] = node[lower][node[lower] >= 0]
    born = (node[upper] >= 0).nonzero()[0]
    born = born[np.lexsort((closed[born], ends_at[family[born]], node[upper[born]]))]
    edges = map(ReebEdge, node[upper[born]].tolist(), ends_at[family[born]].tolist(), closed[born].tolist())
    graph = ReebGraph(tuple(ReebNode(heights[group[0]], tuple(group.tolist())) for group in together), tuple(edges))

    number = np.full(len(found), -1)
    number[family[born]] = np.arange(len(born))
    starts = Seeds(found - first[edge[found]] + top[edge[found]], number[family], edge[found])
    starts = starts[starts.reeb_edge >= 0]
    return graph, Sweep(cw, own, levels, starts[starts.layer.argsort(kind="stable")])
