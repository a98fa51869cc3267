"""All that is known of a surface for one direction of slicing."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.algorithms.level_curves.cells import BLURRED
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.polishing import flattest, steepness
from quadrica.algorithms.level_curves.reeb import ReebGraph, reeb_graph
from quadrica.algorithms.level_curves.transitions import Site, Transition, find_sites
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

_BLURRED = (
    "Near some places bounds could not tell which way the surface slopes, as on an oblique crease or an all but level "
    "ridge. Transitions and tiny loops there may be missed or spurious."
)
_TOO_LARGE = "There are too many transitions to give their graph."


class MorseAnalysis:
    """The transitions of a terrain that is measured from `origin`, highest first, and their graph.

    `places` gives the points of sites.
    """

    def __init__(
        self,
        cell_complex: CellComplex,
        sites: list[Site],
        precision: Precision,
        origin: Floats,
        normal: Floats,
        places: Callable[[list[Site]], Floats],
        warnings: tuple[str, ...],
    ) -> None:
        self._terrain, self._touch, self._warnings = cell_complex, precision.touch, warnings
        found = []
        for site, at in zip(sites, (places(sites) + origin).tolist(), strict=True):
            own = sorted(cell_complex.true_heights[site.corners].tolist())
            top, bottom = site.kind.endswith(("MAX", "RIDGE")), site.kind.endswith(("MIN", "VALLEY"))
            height = own[-1] if top else own[0] if bottom else (own[(len(own) - 1) // 2] + own[len(own) // 2]) / 2
            found.append(Transition(tuple(at), float(height + origin @ normal), site.kind))
        order = sorted(range(len(sites)), key=lambda row: -found[row].height)
        self.transitions = tuple(found[row] for row in order)
        self._clusters: Indices = np.array([sites[row].cluster for row in order], np.intp)

    @cached_property
    def graph(self) -> ReebGraph:
        heights = [transition.height for transition in self.transitions]
        return reeb_graph(self._terrain, self._clusters, heights, self._touch) or ReebGraph((), ())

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

    @classmethod
    def of_chart(cls, chart: ContouringGrid, normal: Floats, warnings: tuple[str, ...]) -> "MorseAnalysis":
        cell_complex = chart.cell_complex
        on_rim = np.isin(cell_complex.node, cell_complex.ends[cell_complex.free])

        def corner_of(site: Site) -> int:
            corners = site.corners[on_rim[site.corners]] if site.kind[0] in "BE" else site.corners
            if site.kind[0] == "B":
                own = cell_complex.true_heights[corners]
                return int(corners[own.argmax() if "MAX" in site.kind else own.argmin()])
            return int(corners[steepness(chart, chart.patch[corners], chart.uv[corners]).argmin()])

        def places(sites: list[Site]) -> Floats:
            corners, inner = [corner_of(site) for site in sites], [site.kind[0] in "IM" for site in sites]
            patch, uv = chart.patch[corners], chart.uv[corners]
            uv[inner] = flattest(chart, patch[inner], uv[inner])
            return chart.surface.points(patch, uv)

        return cls(
            cell_complex, _credible(chart), chart.surface.precision, chart.surface.centre, normal, places, warnings
        )


def _blurred(chart: ContouringGrid, sites: list[Site]) -> list[Site]:
    """Those inner points among the sites that lie in cells that were given up on."""
    cell_complex, doubtful = chart.cell_complex, np.zeros(len(chart.uv), bool)
    doubtful[cell_complex.tail[chart.cells.way[cell_complex.source] == BLURRED]] = True
    return [site for site in sites if site.kind.startswith(("I", "MULTI")) and doubtful[site.corners].any()]


def _credible(chart: ContouringGrid) -> list[Site]:
    """The sites, less each blurred saddle with a peak or a pit that is a mere ripple beside it."""
    cell_complex, size = chart.cell_complex, chart.surface.precision.size
    sites = find_sites(cell_complex, chart.surface.precision, seams=True)
    saddles, tips = (
        np.array([site.cluster for site in _blurred(chart, sites) if site.kind in kinds], np.intp)
        for kinds in (("ISAD",), ("IMAX", "IMIN"))
    )
    ripples = set()
    for saddle in saddles.tolist():
        apart, depth = (
            norms(cell_complex.points[tips] - cell_complex.points[saddle]),
            cell_complex.heights[tips] - cell_complex.heights[saddle],
        )
        if len(near := ((apart < 1e-3 * size) & (abs(depth) < 1e-7 * size)).nonzero()[0]):
            tip = near[abs(depth[near]).argmin()]
            ripples |= {saddle, int(tips[tip])}
            tips = np.delete(tips, tip)
    return [site for site in sites if site.cluster not in ripples]


def doubts(chart: ContouringGrid) -> tuple[str, ...]:
    """A warning, if cells that were given up on hold anything but level lines and flat parts.

    Finding the sites also merges near ones in the terrain, which has to come before any level is traced on it.
    """
    sites = find_sites(chart.cell_complex, chart.surface.precision)
    return (_BLURRED,) * bool((chart.cells.way == BLURRED).sum() > 200 and _blurred(chart, sites))
