"""A family of circles as a drawable surface, with its parallels and meridians."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, TangentCircles
from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.rays import RayTarget
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.algorithms.silhouette.on_circles import locus
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.fitting import SHORTEST_FRACTION, eased
from quadrica.curves.linking import link_runs
from quadrica.curves.network import CurveNetwork
from quadrica.curves.runs import fit_in_batches
from quadrica.curves.section import PlaneSection
from quadrica.errors import SIMPLIFY
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.budget import WorkLimit
from quadrica.numerics.graphs import members
from quadrica.numerics.planes import Plane
from quadrica.numerics.tolerances import DIFFERENCE_STEP
from quadrica.numerics.vectors import crosses, dots, rotation_minimising, units

#: Gives a point of each circle, from the circles, their t, and the number of the curve.
PointOn = Callable[[TangentCircles, Floats, Indices], Floats]


def through_circles(family: CircleFamily, count: int, place: PointOn, tolerance: float, kind: str) -> CurveNetwork:
    """So many curves, each through one point of every circle."""
    spans, radius = family.spans, family.precision.near_contact

    def source(run: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        (curve, smooth_span), ends = np.divmod(run, len(spans)), fraction[[0, -1]]
        along = eased(np.concatenate((fraction, ends - DIFFERENCE_STEP, ends + DIFFERENCE_STEP)).clip(0, 1))
        t = spans[smooth_span, 0] * (1 - along) + spans[smooth_span, 1] * along
        points = place(family.rings(t, smooth_span), t, curve)
        return points[:-4], units(points[-2:] - points[-4:-2]), np.full(fraction.shape, tolerance / 2)

    arcs, run, _, _ = fit_in_batches(source, np.full(count * len(spans), SHORTEST_FRACTION))
    # Each curve is linked alone, since meridians share their ends at a pole.
    return CurveNetwork.join([link_runs(arcs[own], run[own], radius, kind) for own in members(run // len(spans))])


def meridians(family: CircleFamily, count: int, tolerance: float) -> CurveNetwork:
    """Curves perpendicular to the circles, at equal angles."""
    nodes, circles = family.nodes
    frames = rotation_minimising(
        circles.axis, closed=bool(circles[-1:].apart(circles[:1])[0] <= family.precision.touch)
    )

    def place(circles: TangentCircles, t: Floats, curve: Indices) -> Floats:
        first = np.stack([np.interp(t, nodes.t, values) for values in frames.T], axis=-1)
        first = units(first - dots(first, circles.axis)[..., None] * circles.axis)
        angle = (2 * np.pi * curve / count)[:, None]
        return circles.points(np.cos(angle) * first + np.sin(angle) * crosses(circles.axis, first))

    return through_circles(family, count, place, tolerance, "meridian")


@dataclass
class CircleDrawable(Drawable):
    """A family of circles, with a fine chain for rays."""

    family: CircleFamily
    target: RayTarget
    error: float
    cut: Callable[[Plane, float], PlaneSection]

    def __post_init__(self) -> None:
        self.precision = self.family.precision

    def exposed(self, network: CurveNetwork) -> CurveNetwork:
        """Without the parts that lie on the family's circles and yet inside the surface."""
        return network

    def _silhouettes(self, sight: Sight, tolerance: float) -> CurveNetwork:
        return self.exposed(locus(self.family, Condition(sight), tolerance, "silhouette"))

    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> CurveNetwork:
        condition = Condition(light, math.sin(math.radians(90 - degrees)))  # the cosine, exactly 0 at 90°
        return self.exposed(locus(self.family, condition, tolerance, "isophote"))

    def _edges(self) -> list[CurveNetwork]:
        rims, creases = self.family.edges()
        return [rims.network("rim"), creases.network("crease")]

    @cached_property
    def edges(self) -> CurveNetwork:
        with WorkLimit("finding the creases"):
            return self.exposed(CurveNetwork.join(self._edges()))

    def net(self, parallel_count: int, meridian_count: int, tolerance: float, /) -> CurveNetwork:
        parts = []
        if parallel_count:
            circles = self.family.evenly(parallel_count)
            parts.append(circles[circles.radius > 0].network("parallel"))
        with WorkLimit("finding the parallels and meridians", f"ask for fewer, {SIMPLIFY}"):
            parts += [meridians(self.family, meridian_count, tolerance)] if meridian_count else []
            return self.exposed(CurveNetwork.join(parts))
