"""The linker: edges that share vertices become loops and branches.

An *edge* is any short part of a curve. Edge i has the *ends* 2i and 2i + 1, and each end has the number of its
*vertex*. Edges are joined by these numbers and never by distance.

| ends at a vertex | what happens |
|---|---|
| one, or the number is negative | a branch stops |
| two | the curve goes on |
| more: a *junction* | the ends are paired so that curves cross; without directions, all stop there |
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveNetwork, CurveRange, SingularPoint
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.graphs import labels, members, one_of_each
from quadrica.numerics.tolerances import PARAMETER_INSET
from quadrica.numerics.vectors import dots, units

#: Gives the unit direction (m, d) in which the curve leaves its vertex at each of these ends (m,).
Directions = Callable[[Indices], Floats]


class EdgeChains(NamedTuple):
    """Edges in order, chain after chain. Branches come first, and run with their first edge where they can.

    Attributes:
        entered: (n,) the end by which each edge is entered.
        start, stop, closed: (k,) where each chain stands in `entered`, and whether it is a loop.
        junctions: The ends at each vertex that has more than two.
    """

    entered: Indices
    start: Indices
    stop: Indices
    closed: Mask
    junctions: list[Indices]

    @property
    def edge(self) -> Indices:
        return self.entered >> 1

    @property
    def backward(self) -> Mask:
        """Whether each edge is passed from its second end to its first."""
        return (self.entered & 1) == 1

    def ranges(self, first_arc: Indices | None = None, **facts: Any) -> list[CurveRange]:
        """A curve for each chain. Unless each edge is one arc, `first_arc` (n + 1,) is each edge's first arc."""
        start, stop = (self.start, self.stop) if first_arc is None else (first_arc[self.start], first_arc[self.stop])
        rows = zip(start.tolist(), stop.tolist(), self.closed.tolist(), strict=True)
        return [CurveRange(*row, **facts) for row in rows]

    def ordered(self, arcs: Arcs) -> Arcs:
        """Where each edge is one of these arcs, the arcs as the chains pass them."""
        arcs = arcs[self.edge]
        if np.count_nonzero(backward := self.backward):
            arcs.points[backward] = arcs.points[backward, ::-1]
        return arcs


def pair_ends(vertex: Indices) -> tuple[Indices, list[Indices]]:
    """For each end the only other one at its vertex, or else -1; and the ends at each junction."""
    vertex = np.maximum(vertex.ravel() + 1, 0)
    degree = np.bincount(vertex, minlength=1)
    degree[0] = 0
    partner, order, degree = np.full(len(vertex), -1), vertex.argsort(), degree[vertex]
    one, other = order[degree[order] == 2].reshape(-1, 2).T
    partner[one], partner[other] = other, one
    crowded = (degree > 2).nonzero()[0]
    return partner, [crowded[rows] for rows in members(vertex[crowded])] if len(crowded) else []


def greedy_pairs(cost: Floats, allowed: Mask, same_items: bool = True) -> Indices:
    """(m, 2) allowed pairs of a row and a column, cheapest first, with no row and no column used twice.

    With `same_items` row i and column i are one item, which is used once and is not paired with itself.
    """
    rows, columns = allowed.nonzero()
    order, shift = cost[rows, columns].argsort(), 0 if same_items else len(cost)
    taken: set[int] = set()
    found = []
    for row, column in zip(rows[order].tolist(), columns[order].tolist(), strict=True):
        if row != column + shift and row not in taken and column + shift not in taken:
            taken |= {row, column + shift}
            found.append((row, column))
    return np.array(found, np.intp).reshape(-1, 2)


def _walk(partner: Indices) -> tuple[Indices, Indices, Indices, Mask]:
    onward = partner[np.arange(len(partner)) ^ 1].tolist()
    seen = bytearray(len(onward) // 2)
    free = (partner < 0).nonzero()[0].tolist()
    waiting = free + [end for end in free[::-1] if not end & 1]  # taken from the back, so first ends come first
    entered: list[int] = []
    chains, unseen = [], 0
    while len(entered) < len(seen):
        end = waiting.pop() if waiting else 2 * (unseen := seen.index(0, unseen))
        start = len(entered)
        while end >= 0 and not seen[end >> 1]:
            seen[end >> 1] = 1
            entered.append(end)
            end = onward[end]
        if len(entered) > start:
            chains.append((start, len(entered), end >= 0))
    starts, stops, closed = np.array(chains, np.intp).reshape(-1, 3).T
    return np.array(entered, np.intp), starts, stops, closed == 1


def _straight_on(leaving: Floats) -> Indices:
    """(m, 2) pairs of these directions. In a plane they are opposite in cyclic order, which also holds at corners."""
    if leaving.shape[1] == 2 and len(leaving) % 2 == 0:
        return np.arctan2(*leaving.T).argsort().reshape(2, -1).T
    return greedy_pairs(dots(leaving[:, None], leaving), np.ones((len(leaving),) * 2, bool))


def link(vertex: Indices, directions: Directions | None = None, sort: Mask | None = None) -> EdgeChains:
    """The chains of edges whose ends have these vertices (n, 2). Numbers should not be much larger than 2n.

    At a junction, only edges that agree in `sort` (n,) are paired.
    """
    partner, junctions = pair_ends(vertex)
    for ends in junctions if directions else ():
        assert directions
        leaving = directions(ends)
        for rows in members(0 * ends if sort is None else sort[ends >> 1]):
            one, other = ends[rows][_straight_on(leaving[rows])].T
            partner[one], partner[other] = other, one
    return EdgeChains(*_walk(partner), junctions)


def along_arcs(arcs: Arcs) -> Directions:
    """The directions for edges that are each one of these arcs."""
    return lambda ends: units(arcs.points[ends >> 1, 1] - arcs.points[ends >> 1, 2 * (ends & 1)])


def link_runs(arcs: Arcs, run: Indices, radius: float, kind: str, cusps: Floats | None = None) -> CurveNetwork:
    """Curves from runs of consecutive arcs that were found apart, so that only position can number their vertices.

    `run` (n,) is the same within a run, and ends within `radius` are one vertex. `cusps` are places on the arcs.
    """
    cusps = np.empty(0) if cusps is None else cusps
    if len(arcs):  # a run too short to tell its ends apart would look like a crossing
        first, last = groups(run[1:] == run[:-1])
        high, low = (
            np.maximum.reduceat(arcs.points.max(axis=1), first),
            np.minimum.reduceat(arcs.points.min(axis=1), first),
        )
        keep, arc = ((high - low).max(axis=1) > radius).repeat(last + 1 - first), cusps.astype(np.intp)
        arcs, run, cusps = arcs[keep], run[keep], (cusps - (~keep).cumsum()[arc])[keep[arc]]
    if not len(arcs):
        return CurveNetwork()
    first, last = groups(run[1:] == run[:-1])
    arc, end = np.append(first, last), np.repeat((0, 1), len(first))
    outer = labels(places := arcs.points[arc, 2 * end], radius)
    arcs.points[arc, 2 * end] = places[one_of_each(outer)[outer]]
    vertex = len(arc) + np.arange(len(arcs))[:, None] + (0, 1)
    vertex[arc, end] = outer
    chains = link(vertex, along_arcs(arcs))
    crossings = [tuple(arcs.points[ends[0] >> 1, 2 * (ends[0] & 1)].tolist()) for ends in chains.junctions]
    row = chains.edge.argsort()[cusps.astype(np.intp)]
    cusps = row + np.where(chains.backward[row], 1 - cusps % 1 - PARAMETER_INSET, cusps % 1).clip(0)
    points = [SingularPoint(at, "crossing") for at in crossings]
    return CurveNetwork(chains.ordered(arcs), chains.ranges(kind=kind), points, cusps=cusps)
