"""The sweep: each curve of a layer is started from the Reeb graph and the layer above, and followed face by face.

This is the second step of Jun et al. Between two transitions a curve only moves, so its *seed*, an edge of the complex
that it crosses, is carried from layer to layer along edges that fall. The work is that of the curves themselves.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import IN_LEVEL, IN_REGULAR_LEVEL, CellComplex, following
from quadrica.numerics.arrays import Floats, Indices, Table, ranges
from quadrica.numerics.graphs import one_of_each


@dataclass(frozen=True)
class Seeds(Table):
    """For each curve of each `layer`: its edge of the Reeb graph, and an `edge` of the complex that it crosses."""

    layer: Indices
    reeb_edge: Indices
    edge: Indices


class Sweep:
    """Seeds for any levels.

    Args:
        critical: The heights of the transitions in the complex, falling.
        levels: One height in each gap between those, falling.
        starts: The seeds at these levels.
    """

    def __init__(self, cw: CellComplex, critical: Floats, levels: Floats, starts: Seeds) -> None:
        self._cw, self._critical, self._levels, self._starts = cw, critical, levels, starts

    @cached_property
    def _slopes(self) -> tuple[list[list[int]], list[list[float]], list[list[int]]]:
        """The clusters and the heights at the upper and the lower end of each edge; and for each cluster an edge that
        rises from it and one that falls, or -1."""
        cw = self._cw
        ends, onward = cw.cluster[cw.ends], np.full((2, len(cw.node)), -1)
        edge = (ends[:, 0] != ends[:, 1]).nonzero()[0]
        onward[0, ends[edge, 1]], onward[1, ends[edge, 0]] = edge, edge
        return ends.T.tolist(), cw.heights[cw.ends].T.tolist(), onward.tolist()

    def seeds(self, values: Floats) -> Seeds:
        """The seeds for these heights, by layer. A layer that touches a transition has none."""
        critical, band = -self._critical, IN_LEVEL * self._cw.resolution
        above = critical.searchsorted(-values - band)
        clear = above == critical.searchsorted(-values + band, "right")
        # The level of a gap is the first below the transition at its top.
        gap = np.where(clear & (above > 0), (-self._levels).searchsorted(critical[above - 1]), -1)
        order = (-values).argsort()
        row, layer = ranges(*(self._starts.layer.searchsorted(gap[order], side) for side in ("left", "right")))
        (ends, heights, onward), edges, found = self._slopes, self._starts.edge.tolist(), []
        below = (
            values[order[layer]] - IN_REGULAR_LEVEL * self._cw.resolution
        )  # a corner in the level counts as above it
        for curve, value in zip(row.tolist(), below.tolist(), strict=True):
            edge = edges[curve]
            while edge >= 0 and not heights[0][edge] >= value > heights[1][edge]:
                end = int(heights[0][edge] >= value)
                edge = onward[end][ends[end][edge]]
            found.append(edge)
            edges[curve] = edge if edge >= 0 else edges[curve]
        seeds = Seeds(order[layer], self._starts.reeb_edge[row], np.array(found, np.intp))
        return seeds[seeds.layer.argsort(kind="stable")]

    @cached_property
    def _faces(self) -> tuple[list[int], list[int], list[int]]:
        """For each side, the next one around its face, and the next that is the same edge; and a side of each edge."""
        cw = self._cw
        order = cw.edge.argsort(kind="stable")
        twin = np.empty_like(order)
        twin[order] = order[following(cw.edge[order])]
        return following(cw.face).tolist(), twin.tolist(), one_of_each(cw.edge).tolist()

    def followed(self, seeds: Seeds, stop: Indices) -> tuple[Indices, Indices]:
        """The layer and the side of each crossing of the seeds' curves. A corner is above the layers before `stop`."""
        cw, (around, twin, side_of) = self._cw, self._faces
        low, high = (extreme(stop[cw.tail], stop[cw.head]).tolist() for extreme in (np.minimum, np.maximum))
        seen, sides, layers = [-1] * len(around), list[int](), list[int]()
        for layer, edge in zip(seeds.layer.tolist(), seeds.edge.tolist(), strict=True):
            side, count = side_of[edge], len(sides)
            waiting = [side] if edge >= 0 and low[side] <= layer < high[side] else []
            while waiting:
                if seen[enters := waiting.pop()] != layer:
                    leaves = around[enters]
                    while not low[leaves] <= layer < high[leaves]:
                        leaves = around[leaves]
                    seen[enters] = seen[leaves] = layer
                    sides += enters, leaves
                    waiting += twin[enters], twin[leaves]
            layers += [layer] * (len(sides) - count)
        return np.array(layers, np.intp), np.array(sides, np.intp)
