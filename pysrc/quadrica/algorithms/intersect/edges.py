"""Curve edges: the pieces with numbered vertices, and the straight bridges across near-tangent cells."""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.intersect.chains import Chains
from quadrica.curves.arcs import Arcs
from quadrica.curves.linking import EdgeChains, along_arcs, greedy_pairs, link
from quadrica.numerics.arrays import Floats, Indices, Table
from quadrica.numerics.vectors import norms

_MOST_LOOSE = 2000  # so many loose ends are compared, each with each, which bounds the working memory


@dataclass(frozen=True)
class CurveEdges(Table):
    """Short parts of curves. Edge i has the ends 2i and 2i + 1.

    Attributes:
        piece: Which piece, or -1 for a bridge.
        patches: (n, 2) the two that meet there.
        ends, vertex: (n, 2, 3) and (n, 2), the points of its ends and their numbers. A singular vertex is negative.
    """

    piece: Indices
    patches: Indices
    ends: Floats
    vertex: Indices

    def degrees(self) -> Indices:
        """(n, 2) how many ends meet at each one's vertex; 0 at a singular vertex."""
        vertex = np.maximum(self.vertex, -1) + 1
        return np.bincount(vertex.ravel(), minlength=1)[vertex] * (vertex > 0)

    def loose_ends(self, chains: Chains) -> tuple[Indices, Floats]:
        """The ends at which a curve stops short of any rim or singular vertex, and their points (m, 3)."""
        end = (self.degrees().ravel() % 2).nonzero()[0]
        points, error = self.ends.reshape(-1, 3)[end], chains.facts.error[self.patches[end >> 1]].sum(axis=1)
        loose = chains.from_edges(chains.edges.rim, points) > 2 * error + chains.precision.near_contact
        return end[loose], points[loose]

    def bridged(self, chains: Chains, ends: Indices, goals: Floats, vertex: Indices) -> "CurveEdges":
        """With these ends led to goals (m, 3) that are these vertices: by a bridge, unless they coincide already."""
        row, end = np.divmod(ends, 2)
        there = norms(self.ends[row, end] - goals) <= chains.coincident
        self.vertex[row, end] = np.where(there, vertex, self.vertex.max(initial=0) + 1 + np.arange(len(ends)))
        self.ends[row[there], end[there]] = goals[there]
        points = np.stack((self.ends[row, end], goals), axis=1)
        bridges = CurveEdges(0 * row - 1, self.patches[row], points, np.column_stack((self.vertex[row, end], vertex)))
        return CurveEdges.join([self, bridges[~there]])

    def mended(self, chains: Chains, ends: Indices, reach: float) -> "CurveEdges":
        """With these ends joined in pairs, nearest first, as far as `reach`."""
        points = self.ends.reshape(-1, 3)[ends[:_MOST_LOOSE]]
        distance = norms(points[:, None] - points)
        one, other = greedy_pairs(distance, np.triu(distance <= reach, 1)).T
        return self.bridged(chains, ends[one], points[other], self.vertex.ravel()[ends[other]])

    def linked(self) -> tuple["CurveEdges", EdgeChains]:
        """The edges in the order and the direction of their chains, which go straight on at a junction; and those."""
        chords = Arcs.lines(self.ends[:, 0], self.ends[:, 1])
        found = link(self.vertex - self.vertex.min(initial=0), along_arcs(chords))
        end = found.entered[:, None] ^ np.arange(2)
        return replace(self[found.edge], ends=self.ends.reshape(-1, 3)[end], vertex=self.vertex.ravel()[end]), found
