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
from quadrica.operations.slices.contacts import steepness
from quadrica.operations.slices.reeb import ReebGraph, reeb_graph
from quadrica.operations.slices.terrain import Terrain
from quadrica.operations.slices.transitions import Site, Transition, find_sites
from quadrica.surfaces.families import Family

_BLURRED = (
    "Near some places bounds could not tell which way the surface slopes, as on an oblique crease or an all but level "
    "ridge. Transitions and tiny loops there may be missed or spurious."
)
_CROTCH = "A saddle on the inside of a tube's corner is placed on the corner's sphere, and not out on the crease. Between the two, the graph has a curve more than the slices."
_TOO_LARGE = "There are too many transitions to give their graph."


class Relief:
    """The transitions of a terrain that is measured from `origin`, highest first, and their graph.

    `place` gives the point of a site.
    """

    def __init__(
        self,
        terrain: Terrain,
        precision: Precision,
        origin: Floats,
        normal: Floats,
        place: Callable[[Site], Floats],
        warnings: tuple[str, ...],
    ) -> None:
        self._terrain, self._touch, self._warnings = terrain, precision.touch, warnings
        sites, found = find_sites(terrain, precision), []
        for site in sites:
            own = terrain.true_heights[site.corners]
            top, bottom = site.kind.endswith(("MAX", "RIDGE")), site.kind.endswith(("MIN", "VALLEY"))
            height = own.max() if top else own.min() if bottom else np.median(own)
            found.append(Transition(tuple((place(site) + origin).tolist()), float(height + origin @ normal), site.kind))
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

        def place(site: Site) -> Floats:
            return terrain.points[site.corners[len(site.corners) // 2]]

        relief = cls(terrain, family.precision, origin, normal, place, warnings)
        balls = family.spheres().ball
        tops = np.concatenate([balls[:, :3] + side * balls[:, 3:] * normal for side in (1, -1)])
        saddles = (transition.at for transition in relief.transitions if transition.kind == "ISAD")
        if any(norms(tops - at).min(initial=np.inf) <= family.precision.delicate for at in saddles):
            relief._warnings += (_CROTCH,)
        return relief

    @classmethod
    def of_chart(cls, chart: Chart, normal: Floats, warnings: tuple[str, ...]) -> "Relief":
        terrain = chart.terrain
        on_rim = np.isin(terrain.node, terrain.ends[terrain.free])

        def place(site: Site) -> Floats:
            corners = site.corners[on_rim[site.corners]] if site.kind[0] in "BE" else site.corners
            if site.kind[0] == "B":
                own = terrain.true_heights[corners]
                return terrain.points[corners[own.argmax() if "MAX" in site.kind else own.argmin()]]
            return terrain.points[corners[steepness(chart, chart.patch[corners], chart.uv[corners]).argmin()]]

        return cls(terrain, chart.sheet.precision, chart.sheet.centre, normal, place, warnings)


def doubts(chart: Chart) -> tuple[str, ...]:
    """A warning, if cells that were given up on hold anything but level lines and flat parts."""
    terrain = chart.terrain
    corners = terrain.tail[chart.cells.way[terrain.source] == BLURRED]
    sites = find_sites(terrain, chart.sheet.precision)
    points = [site.corners for site in sites if site.kind.startswith(("I", "MULTI"))]
    unsure = np.isin(np.concatenate([corners[:0], *points]), corners).any()
    return (_BLURRED,) * bool(unsure and (chart.cells.way == BLURRED).sum() > 200)
