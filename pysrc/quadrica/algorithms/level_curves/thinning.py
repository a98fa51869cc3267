"""The parts of a terrain that lie in a level: each is a point, a net of lines, or a region."""

from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.polishing import steepness
from quadrica.numerics.arrays import Indices
from quadrica.numerics.vectors import dots, norms


def _collapsed(chart: ContouringGrid, sides: Indices, flat: Indices) -> Indices:
    """One side for each edge that is left when the flat faces are pushed in from their steepest edges."""
    cell_complex = chart.cell_complex
    sides = sides[np.unique(cell_complex.edge[sides], return_index=True)[1]]
    faces = defaultdict(list)
    for edge, face in zip(cell_complex.edge[flat].tolist(), cell_complex.face[flat].tolist(), strict=True):
        faces[edge].append(face)
    above: dict[int, int] = {}

    def root(face: int) -> int:
        while face in above:
            above[face] = face = above.get(above[face], above[face])
        return face

    tail, head = cell_complex.tail[sides], cell_complex.head[sides]
    kept = []
    for side in sides[(-steepness(chart, chart.patch[tail], (chart.uv[tail] + chart.uv[head]) / 2)).argsort()].tolist():
        one, other = map(root, [*faces[int(cell_complex.edge[side])], -1, -1][:2])  # -1 is all that is not flat
        if one == other:
            kept.append(side)
        else:
            above[max(one, other)] = min(one, other)
    return np.array(kept, np.intp)


class _Net:
    """Level edges, from which loose ends are cut off unless they are `held`."""

    def __init__(self, chart: ContouringGrid, sides: Indices, held: set[int]) -> None:
        cell_complex = chart.cell_complex
        corners = np.array((cell_complex.tail[sides], cell_complex.head[sides])).T
        self.alive, self._held, self._points = np.ones(len(sides), bool), held, cell_complex.points
        self._ends, self._places = cell_complex.node[corners].tolist(), cell_complex.points[corners]
        self._lengths: list[float] = norms(np.diff(self._places, axis=1))[:, 0].tolist()
        self._steep = steepness(chart, chart.patch[corners.ravel()], chart.uv[corners.ravel()]).reshape(-1, 2).tolist()
        self._at: dict[int, set[int]] = defaultdict(set)
        for row, pair in enumerate(self._ends):
            for node in pair:
                self._at[node].add(row)

    def _is_loose(self, node: int) -> bool:
        return len(self._at[node]) == 1 and node not in self._held

    def _remove(self, row: int) -> None:
        self.alive[row] = False
        for node in self._ends[row]:
            self._at[node].discard(row)

    def _clearance(self, tip: int, own: list[int]) -> float:
        """How far a node is from all edges but its own."""
        others = self.alive.copy()
        others[own] = False
        start, step = self._places[others, 0] - self._points[tip], np.diff(self._places[others], axis=1)[:, 0]
        fraction = np.nan_to_num(-dots(start, step) / dots(step, step)).clip(0, 1)
        return float(norms(start + fraction[:, None] * step).min(initial=np.inf))

    def _peel(self, goes: Callable[[int, int], bool]) -> None:
        """Remove one last edge after another, as long as `goes` says so for it and its loose end, 0 or 1."""
        loose = list(filter(self._is_loose, self._at))
        while loose:
            if self._is_loose(node := loose.pop()):
                (row,) = self._at[node]
                if goes(row, end := self._ends[row].index(node)):
                    self._remove(row)
                    loose.append(self._ends[row][1 - end])

    def cut_flanks(self, short: float) -> None:
        """Short edges that lead down from the crest."""

        def goes(row: int, end: int) -> bool:
            length, steep = self._lengths[row], self._steep[row]
            return length < short and (steep[end] > 1.5 * steep[1 - end] or length < 1e-4 * short)

        self._peel(goes)

    def cut_hairpins(self, short: float) -> None:
        """Ends that turn back beside the crest."""

        def goes(row: int, end: int) -> bool:
            length = self._lengths[row]
            return length < 1e-4 * short or self._clearance(self._ends[row][end], [row]) < 0.1 * min(length, short)

        self._peel(goes)

    def _twig(self, tip: int, short: float) -> tuple[float, list[int]]:
        """How far a loose end sticks out, and the edges from it to the next fork."""
        at, node = self._at, tip
        rows = list(at[tip])
        while len(at[node := sum(self._ends[rows[-1]]) - node]) == 2 and node not in self._held:
            rows += at[node] - {rows[-1]}
        if (length := sum(self._lengths[row] for row in rows)) < short or len(at[node]) < 3:
            return length if len(at[node]) > 2 or node in self._held else np.inf, rows
        return self._clearance(tip, rows), rows

    def cut_twigs(self, short: float) -> None:
        """The shortest goes first, and others grow as it does. In any other order the crest itself could be eaten."""
        twigs = [(0.0, node) for node in sorted(filter(self._is_loose, self._at))]
        while twigs:
            known, node = heappop(twigs)
            length, rows = self._twig(node, short) if self._is_loose(node) else (np.inf, [])
            if known < length < short:
                heappush(twigs, (length, node))
            elif length < short:
                for row in rows:
                    self._remove(row)


def crest(chart: ContouringGrid, sides: Indices, flat: Indices, held: set[int], short: float) -> Indices:
    """The middle lines of a contact with the level `sides`, of which `flat` are those of whole faces.

    A crest of high order is level across a strip, which is thinned. Twigs that stick out less than `short` are cut
    off, unless they lead to a node that is `held` by another curve.
    """
    cell_complex = chart.cell_complex
    sides = _collapsed(
        chart, sides[cell_complex.node[cell_complex.tail[sides]] != cell_complex.node[cell_complex.head[sides]]], flat
    )
    net = _Net(chart, sides, held)
    net.cut_flanks(short)
    net.cut_twigs(short)
    net.cut_hairpins(short)
    return sides[net.alive]
