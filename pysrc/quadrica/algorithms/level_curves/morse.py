"""The Morse analysis of a surface's height along one direction: its transitions and their Reeb graph."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.algorithms.level_curves.cells import UNRESOLVED
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.reeb import ReebGraph, reeb_graph
from quadrica.algorithms.level_curves.solvers import onto_critical, onto_level, steepness
from quadrica.algorithms.level_curves.sweep import Sweep
from quadrica.algorithms.level_curves.transitions import CriticalSet, Transition
from quadrica.curves.linking import greedy_pairs
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.graphs import one_of_each
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

_FEW = 200  # So many unresolved cells arise at isolated critical points, and need no warning.
#: In unresolved cells, a saddle and an extremum this close in space and in height, as fractions of the size, cancel.
_PAIR_DISTANCE, _PAIR_HEIGHT = 1e-3, 1e-7
_UNRESOLVED = (
    "Near some places bounds could not tell which way the surface slopes, as on an oblique crease or an all but level "
    "ridge. Transitions and tiny loops there may be missed or spurious."
)
_DIFFERS = "This layer has other curves than the graph of the transitions, so one of the two is wrong."
_SEED_CHORDS = 30  # in `near_contact`: curves that are closer than this may be taken for each other
_TOO_LARGE = "There are too many transitions to give their graph."


class MorseAnalysis:
    """The transitions of a complex measured from `origin`, highest first.

    `places` locates critical sets, and `on_edges` the points at which edges of the complex have a height.
    """

    def __init__(
        self,
        cw: CellComplex,
        critical_sets: list[CriticalSet],
        precision: Precision,
        origin: Floats,
        normal: Floats,
        places: Callable[[list[CriticalSet]], Floats],
        on_edges: Callable[[Indices, float], Floats],
        warnings: tuple[str, ...],
    ) -> None:
        self._cell_complex, self._precision, self._warnings = cw, precision, warnings
        self._origin, self._offset, self._on_edges = origin, float(origin @ normal), on_edges
        found = []
        for critical, at in zip(critical_sets, (places(critical_sets) + origin).tolist(), strict=True):
            own = sorted(cw.true_heights[critical.corners].tolist())
            top, bottom = critical.kind.endswith(("MAX", "RIDGE")), critical.kind.endswith(("MIN", "VALLEY"))
            height = own[-1] if top else own[0] if bottom else (own[(len(own) - 1) // 2] + own[len(own) // 2]) / 2
            found.append(Transition(tuple(at), float(height + origin @ normal), critical.kind))
        order = sorted(range(len(critical_sets)), key=lambda row: -found[row].height)
        self.transitions = tuple(found[row] for row in order)
        self._clusters: Indices = np.array([critical_sets[row].cluster for row in order], np.intp)

    @cached_property
    def _reeb(self) -> tuple[ReebGraph, Sweep | None]:
        heights = [transition.height for transition in self.transitions]
        return reeb_graph(self._cell_complex, self._clusters, heights, self._precision.touch) or (
            ReebGraph((), ()),
            None,
        )

    @property
    def graph(self) -> ReebGraph:
        return self._reeb[0]

    @property
    def sweep(self) -> Sweep | None:
        """What starts the curves of layers, unless the graph is too large."""
        return self._reeb[1]

    def check(self, sections: Sequence[PlaneSection], heights: Floats, slack: float) -> None:
        """Warn in each layer that is clear of the transitions by `slack`, and yet has other curves than the graph."""
        if not self.graph.edges:
            return
        nodes, (upper, lower, closed) = (
            np.array([node.height for node in self.graph.nodes]),
            np.array(self.graph.edges).T,
        )
        own, near = (
            np.sort([transition.height for transition in self.transitions]),
            max(slack, self._precision.near_contact),
        )
        clear = own.searchsorted(heights - near) == own.searchsorted(heights + near)
        loops, branches = (
            (
                np.sort(nodes[lower[chosen]]).searchsorted(heights)
                - np.sort(nodes[upper[chosen]]).searchsorted(heights)
            ).tolist()
            for chosen in (closed == 1, closed == 0)
        )
        for row in clear.nonzero()[0].tolist():
            found = [curve.closed for curve in sections[row].curves if not curve.touching]
            if (found.count(True), found.count(False)) != (loops[row], branches[row]):
                sections[row].warnings += (_DIFFERS,)

    def seeds(self, height: float) -> tuple[list[int], Floats]:
        """The edges of the graph that pass a height, and a point (n, 3) on or beside the curve of each."""
        seeds = self.sweep.seeds(np.array([height - self._offset])) if self.sweep else None
        if not (seeds and len(seeds := seeds[seeds.edge >= 0])):
            return [], np.empty((0, 3))
        return seeds.reeb_edge.tolist(), self._on_edges(seeds.edge, height - self._offset) + self._origin

    def reeb_edges(self, section: PlaneSection, height: float) -> list[int | None]:
        """For each curve of the layer at a height, its edge of the graph: that of the seed which lies on it."""
        found: list[int | None] = [None] * len(section.curves)
        edges, points = self.seeds(height)
        closed = np.array([self.graph.edges[edge].closed for edge in edges], bool)
        allowed = closed[:, None] == [curve.closed for curve in section.curves]
        distance = np.zeros(allowed.shape)
        if allowed.size > 1:
            origin, *axes = np.array(section.frame)
            distance = section.distances(
                (points - origin) @ np.transpose(axes), self._precision.near_contact * _SEED_CHORDS
            )
        for seed, curve in greedy_pairs(distance, allowed, same_items=False).tolist():
            found[curve] = edges[seed]
        return found

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._warnings + (_TOO_LARGE,) * (not self.graph.nodes)

    def to_dict(self) -> dict[str, Any]:
        """The transitions and their graph as they stand in a result document."""
        node = {index: row for row, each in enumerate(self.graph.nodes) for index in each.transitions}
        transitions = [
            {"at": list(own.at), "height": own.height, "kind": own.kind, "words": own.words, "node": node.get(index)}
            for index, own in enumerate(self.transitions)
        ]
        nodes = [{"height": each.height, "transitions": list(each.transitions)} for each in self.graph.nodes]
        graph = {"nodes": nodes, "edges": [edge._asdict() for edge in self.graph.edges]}
        return {"transitions": transitions, "graph": graph, "warnings": list(self.warnings)}


def _unresolved(grid: ContouringGrid) -> list[CriticalSet]:
    """The interior critical points that lie in unresolved cells."""
    cw, unresolved = grid.cell_complex, np.zeros(len(grid.uv), bool)
    unresolved[cw.tail[grid.cells.axis[cw.source] == UNRESOLVED]] = True
    return [
        critical for critical in grid.critical_sets if critical.kind[0] in "IM" and unresolved[critical.corners].any()
    ]


def grid_warnings(grid: ContouringGrid) -> tuple[str, ...]:
    """A warning, if many cells are unresolved and they hold anything but level lines, flat parts and poles."""
    doubtful = _unresolved(grid) if (grid.cells.axis == UNRESOLVED).sum() > _FEW else []
    return (_UNRESOLVED,) * any(not np.isin(grid.poles, own.corners).any() for own in doubtful)


def analyse_grid(grid: ContouringGrid, origin: Floats, normal: Floats, warnings: tuple[str, ...] = ()) -> MorseAnalysis:
    """From the grid for the height along a unit normal of a chart that is measured from `origin`."""
    cw, precision, unresolved, cancelled = grid.cell_complex, grid.chart.precision, _unresolved(grid), set[int]()
    extrema = np.array([critical.cluster for critical in unresolved if critical.kind in ("IMAX", "IMIN")], np.intp)
    for saddle in (critical.cluster for critical in unresolved if critical.kind == "ISAD"):
        apart, depth = norms(cw.points[extrema] - cw.points[saddle]), abs(cw.heights[extrema] - cw.heights[saddle])
        if (near := (apart < _PAIR_DISTANCE * precision.size) & (depth < _PAIR_HEIGHT * precision.size)).any():
            cancelled |= {saddle, int(other := extrema[near][depth[near].argmin()])}
            extrema = extrema[extrema != other]
    on_boundary = np.isin(cw.node, cw.ends[cw.free])

    def corner_of(critical: CriticalSet) -> int:
        corners = critical.corners[on_boundary[critical.corners]] if critical.kind[0] in "BE" else critical.corners
        if critical.kind[0] == "B":
            return int(corners[(cw.true_heights[corners] * (1 if "MAX" in critical.kind else -1)).argmax()])
        return int(corners[steepness(grid, grid.patch[corners], grid.uv[corners]).argmin()])

    def places(critical_sets: list[CriticalSet]) -> Floats:
        corners, inner = (
            [corner_of(critical) for critical in critical_sets],
            [critical.kind[0] in "IM" for critical in critical_sets],
        )
        patch, uv = grid.patch[corners], grid.uv[corners]
        uv[inner] = onto_critical(grid, patch[inner], uv[inner])
        return grid.chart.points(patch, uv)

    def on_edges(edges: Indices, value: float) -> Floats:
        side = one_of_each(cw.edge)[edges]
        (start, end), patch = grid.uv[np.array((cw.tail[side], cw.head[side]))], grid.patch[cw.tail[side]]
        return grid.chart.points(patch, onto_level(grid, patch, 0.0 * side + value, start, end, 0.0 * side + 0.5))

    critical_sets = [critical for critical in grid.critical_sets if critical.cluster not in cancelled]
    return MorseAnalysis(cw, critical_sets, precision, origin, normal, places, on_edges, grid_warnings(grid) + warnings)
