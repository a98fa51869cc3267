"""All that is known of a surface for one direction of slicing."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.precision import Precision
from quadrica.numerics.vectors import norms
from quadrica.operations.slices.cells import BLURRED
from quadrica.operations.slices.chart import Chart
from quadrica.operations.slices.circles import circle_terrain
from quadrica.operations.slices.polishing import flattest, steepness
from quadrica.operations.slices.reeb import ReebGraph, reeb_graph
from quadrica.operations.slices.terrain import Terrain
from quadrica.operations.slices.transitions import Site, Transition, find_sites
from quadrica.surfaces.families import Family

_BLURRED = (
    "Near some places bounds could not tell which way the surface slopes, as on an oblique crease or an all but level "
    "ridge. Transitions and tiny loops there may be missed or spurious."
)
_TOO_LARGE = "There are too many transitions to give their graph."


class Relief:
    """The transitions of a terrain that is measured from `origin`, highest first, and their graph.

    `places` gives the points of sites.
    """

    def __init__(
        self,
        terrain: Terrain,
        sites: list[Site],
        precision: Precision,
        origin: Floats,
        normal: Floats,
        places: Callable[[list[Site]], Floats],
        warnings: tuple[str, ...],
    ) -> None:
        self._terrain, self._touch, self._warnings = terrain, precision.touch, warnings
        found = []
        for site, at in zip(sites, (places(sites) + origin).tolist(), strict=True):
            own = sorted(terrain.true_heights[site.corners].tolist())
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

    @classmethod
    def of_circles(cls, family: Family, normal: Floats) -> "Relief":
        terrain, origin, warnings = circle_terrain(family, normal)

        def places(sites: list[Site]) -> Floats:
            return terrain.points[[site.corners[len(site.corners) // 2] for site in sites]]

        return cls(terrain, find_sites(terrain, family.precision), family.precision, origin, normal, places, warnings)

    @classmethod
    def of_chart(cls, chart: Chart, normal: Floats, warnings: tuple[str, ...]) -> "Relief":
        terrain = chart.terrain
        on_rim = np.isin(terrain.node, terrain.ends[terrain.free])

        def corner_of(site: Site) -> int:
            corners = site.corners[on_rim[site.corners]] if site.kind[0] in "BE" else site.corners
            if site.kind[0] == "B":
                own = terrain.true_heights[corners]
                return int(corners[own.argmax() if "MAX" in site.kind else own.argmin()])
            return int(corners[steepness(chart, chart.patch[corners], chart.uv[corners]).argmin()])

        def places(sites: list[Site]) -> Floats:
            corners, inner = [corner_of(site) for site in sites], [site.kind[0] in "IM" for site in sites]
            patch, uv = chart.patch[corners], chart.uv[corners]
            uv[inner] = flattest(chart, patch[inner], uv[inner])
            return chart.sheet.points(patch, uv)

        return cls(terrain, _credible(chart), chart.sheet.precision, chart.sheet.centre, normal, places, warnings)


def _blurred(chart: Chart, sites: list[Site]) -> list[Site]:
    """Those inner points among the sites that lie in cells that were given up on."""
    terrain, doubtful = chart.terrain, np.zeros(len(chart.uv), bool)
    doubtful[terrain.tail[chart.cells.way[terrain.source] == BLURRED]] = True
    return [site for site in sites if site.kind.startswith(("I", "MULTI")) and doubtful[site.corners].any()]


def _credible(chart: Chart) -> list[Site]:
    """The sites, less each blurred saddle with a peak or a pit that is a mere ripple beside it."""
    terrain, size = chart.terrain, chart.sheet.precision.size
    sites = find_sites(terrain, chart.sheet.precision, seams=True)
    saddles, tips = (
        np.array([site.cluster for site in _blurred(chart, sites) if site.kind in kinds], np.intp)
        for kinds in (("ISAD",), ("IMAX", "IMIN"))
    )
    ripples = set()
    for saddle in saddles.tolist():
        apart, depth = (
            norms(terrain.points[tips] - terrain.points[saddle]),
            terrain.heights[tips] - terrain.heights[saddle],
        )
        if len(near := ((apart < 1e-3 * size) & (abs(depth) < 1e-7 * size)).nonzero()[0]):
            tip = near[abs(depth[near]).argmin()]
            ripples |= {saddle, int(tips[tip])}
            tips = np.delete(tips, tip)
    return [site for site in sites if site.cluster not in ripples]


def doubts(chart: Chart) -> tuple[str, ...]:
    """A warning, if cells that were given up on hold anything but level lines and flat parts.

    Finding the sites also merges near ones in the terrain, which has to come before any level is traced on it.
    """
    sites = find_sites(chart.terrain, chart.sheet.precision)
    return (_BLURRED,) * bool((chart.cells.way == BLURRED).sum() > 200 and _blurred(chart, sites))
