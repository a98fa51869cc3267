"""Thinning: the skeleton of a long, narrow set of edges and faces that lie in one level."""

from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.solvers import steepness
from quadrica.numerics.arrays import Indices
from quadrica.numerics.vectors import dots, norms

_NEGLIGIBLE = 1e-4  # A leaf edge below this fraction of the least length of a branch has no reliable direction.
_FOLDED = 0.1  # A leaf this near to other edges, as a fraction of its own edge, has turned back beside them.


def _collapsed(grid: ContouringGrid, sides: Indices, flat: Indices) -> Indices:
    """One side for each edge that is left when the flat faces are collapsed, through their steepest edges first."""
    cw = grid.cell_complex
    sides = sides[cw.node[cw.tail[sides]] != cw.node[cw.head[sides]]]
    sides = sides[np.unique(cw.edge[sides], return_index=True)[1]]
    faces = defaultdict(list)
    for edge, face in zip(cw.edge[flat].tolist(), cw.face[flat].tolist(), strict=True):
        faces[edge].append(face)
    above: dict[int, int] = {}

    def root(face: int) -> int:
        while face in above:
            above[face] = face = above.get(above[face], above[face])
        return face

    tail, head = cw.tail[sides], cw.head[sides]
    kept = []
    for side in sides[(-steepness(grid, grid.patch[tail], (grid.uv[tail] + grid.uv[head]) / 2)).argsort()].tolist():
        one, other = map(root, [*faces[int(cw.edge[side])], -1, -1][:2])  # -1 is all that is not flat
        if one == other:
            kept.append(side)
        else:
            above[max(one, other)] = min(one, other)
    return np.array(kept, np.intp)


class _Graph:
    """Level edges. A *leaf* is a node that has one edge and is not `held`."""

    def __init__(self, grid: ContouringGrid, sides: Indices, held: set[int]) -> None:
        cw = grid.cell_complex
        corners = np.array((cw.tail[sides], cw.head[sides])).T
        self.alive, self._held, self._points = np.ones(len(sides), bool), held, cw.points
        self._ends, self._places = cw.node[corners].tolist(), cw.points[corners]
        self._lengths: list[float] = norms(np.diff(self._places, axis=1))[:, 0].tolist()
        self._steep = steepness(grid, grid.patch[corners.ravel()], grid.uv[corners.ravel()]).reshape(-1, 2).tolist()
        self._at: dict[int, set[int]] = defaultdict(set)
        for row, pair in enumerate(self._ends):
            for node in pair:
                self._at[node].add(row)

    def _is_leaf(self, node: int) -> bool:
        return len(self._at[node]) == 1 and node not in self._held

    def _remove(self, row: int) -> None:
        self.alive[row] = False
        for node in self._ends[row]:
            self._at[node].discard(row)

    def _clearance(self, leaf: int, own: list[int]) -> float:
        """How far a node is from all edges but its own."""
        others = self.alive.copy()
        others[own] = False
        start, step = self._places[others, 0] - self._points[leaf], np.diff(self._places[others], axis=1)[:, 0]
        fraction = np.nan_to_num(-dots(start, step) / dots(step, step)).clip(0, 1)
        return float(norms(start + fraction[:, None] * step).min(initial=np.inf))

    def prune_leaves(self, goes: Callable[[int, int, float], bool], short: float) -> None:
        """Remove leaf edges while they are negligible, or `goes` says so for the edge and its leaf end, 0 or 1."""
        leaves = list(filter(self._is_leaf, self._at))
        while leaves:
            if self._is_leaf(node := leaves.pop()):
                (row,) = self._at[node]
                end = self._ends[row].index(node)
                if self._lengths[row] < _NEGLIGIBLE * short or goes(row, end, short):
                    self._remove(row)
                    leaves.append(self._ends[row][1 - end])

    def leads_aside(self, row: int, end: int, short: float) -> bool:
        """Whether a short edge leads to where the field is steeper, and so away from the tangential curve."""
        return self._lengths[row] < short and self._steep[row][end] > 1.5 * self._steep[row][1 - end]

    def turns_back(self, row: int, end: int, short: float) -> bool:
        return self._clearance(self._ends[row][end], [row]) < _FOLDED * min(self._lengths[row], short)

    def _spur(self, leaf: int, short: float) -> tuple[float, list[int]]:
        """How far a leaf sticks out, and the edges from it to the next junction."""
        at, node = self._at, leaf
        rows = list(at[leaf])
        while len(at[node := sum(self._ends[rows[-1]]) - node]) == 2 and node not in self._held:
            rows += at[node] - {rows[-1]}
        if (length := sum(self._lengths[row] for row in rows)) < short or len(at[node]) < 2:
            return length if len(at[node]) > 2 or node in self._held else np.inf, rows
        return self._clearance(leaf, rows), rows

    def prune_spurs(self, short: float) -> None:
        """Remove short spurs, shortest first. Others may grow by that, so the main curve is never taken for one."""
        spurs = [(0.0, node) for node in sorted(filter(self._is_leaf, self._at))]
        while spurs:
            known, node = heappop(spurs)
            length, rows = self._spur(node, short) if self._is_leaf(node) else (np.inf, [])
            if known < length < short:
                heappush(spurs, (length, node))
            elif length < short:
                for row in rows:
                    self._remove(row)


def skeleton(grid: ContouringGrid, sides: Indices, flat: Indices, held: set[int], short: float) -> Indices:
    """The sides along the middle of a contact with the level `sides`, of which `flat` are those of whole faces.

    A tangency of high order is level across a strip. Spurs below `short` go unless they lead to a `held` node.
    """
    graph = _Graph(grid, sides := _collapsed(grid, sides, flat), held)
    graph.prune_leaves(graph.leads_aside, short)
    graph.prune_spurs(short)
    graph.prune_leaves(graph.turns_back, short)
    return sides[graph.alive]
