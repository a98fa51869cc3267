"""The Morse analysis of a surface's height along one direction: its transitions and their Reeb graph."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.algorithms.level_curves.cells import UNRESOLVED
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.reeb import ReebGraph, reeb_graph
from quadrica.algorithms.level_curves.solvers import onto_critical, steepness
from quadrica.algorithms.level_curves.transitions import CriticalSet, Transition
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

_FEW = 200  # So many unresolved cells arise at isolated critical points, and need no warning.
#: In unresolved cells, a saddle and an extremum this close in space and in height, as fractions of the size, cancel.
_PAIR_DISTANCE, _PAIR_HEIGHT = 1e-3, 1e-7
_UNRESOLVED = (
    "Near some places bounds could not tell which way the surface slopes, as on an oblique crease or an all but level "
    "ridge. Transitions and tiny loops there may be missed or spurious."
)
_TOO_LARGE = "There are too many transitions to give their graph."


class MorseAnalysis:
    """The transitions of a complex measured from `origin`, highest first. `places` locates critical sets."""

    def __init__(
        self,
        cw: CellComplex,
        critical_sets: list[CriticalSet],
        precision: Precision,
        origin: Floats,
        normal: Floats,
        places: Callable[[list[CriticalSet]], Floats],
        warnings: tuple[str, ...],
    ) -> None:
        self._cell_complex, self._touch, self._warnings = cw, precision.touch, warnings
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
    def graph(self) -> ReebGraph:
        heights = [transition.height for transition in self.transitions]
        return reeb_graph(self._cell_complex, self._clusters, heights, self._touch) or ReebGraph((), ())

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
    """A warning, if many cells are unresolved and they hold anything but level lines and flat parts."""
    return (_UNRESOLVED,) * bool((grid.cells.axis == UNRESOLVED).sum() > _FEW and _unresolved(grid))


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

    critical_sets = [critical for critical in grid.critical_sets if critical.cluster not in cancelled]
    return MorseAnalysis(cw, critical_sets, precision, origin, normal, places, grid_warnings(grid) + warnings)
