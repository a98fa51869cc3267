"""The auxiliary lines of a drawing: the axis, parallels and meridians."""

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
from quadrica.curves.fitting import fit_arcs
from quadrica.curves.network import CurveNetwork, CurveRange
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, groups
from quadrica.numerics.planes import Plane
from quadrica.numerics.vectors import carried, crosses, dots, norms, units


def parallels(family: CircleFamily, count: int) -> CurveNetwork:
    """Circles at equal distances along the surface, leaving out its ends."""
    found = family.rings(*family.spread((np.arange(count) + 0.5) / count))
    return found[found.radius > 0].network("parallel")


def through_circles(
    family: CircleFamily,
    copies: int,
    place: Callable[[TangentCircles, Floats, Indices], Floats],
    tolerance: float,
    kind: str,
) -> CurveNetwork:
    """Curves through a point of every circle. `place` gives it from the circles, their t and which copy it is for."""
    nodes, _ = family.nodes
    ends = nodes.t[nodes.end].reshape(-1, 2)

    def evaluate(curve: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        copy, smooth_span = np.divmod(curve, len(ends))
        fractions = np.clip(np.concatenate((fraction, fraction[[0, -1]] - 1e-4, fraction[[0, -1]] + 1e-4)), 0, 1)
        ease = (1 - np.cos(np.pi * fractions)) / 2
        t = ends[smooth_span, 0] * (1 - ease) + ends[smooth_span, 1] * ease
        points = place(family.rings(t, smooth_span), t, copy)
        return points[:-4], units(points[-2:] - points[-4:-2]), np.full(fraction.shape, tolerance / 2)

    arcs, _, _, _ = fit_arcs(evaluate, np.full(copies * len(ends), 1e-5))
    first, last = groups(norms(arcs.points[1:, 0] - arcs.points[:-1, 2]) <= family.precision.near_contact)
    closed = norms(arcs.points[first, 0] - arcs.points[last, 2]) <= family.precision.near_contact
    return CurveNetwork(
        arcs,
        [
            CurveRange(*line, kind=kind)
            for line in zip(first.tolist(), (last + 1).tolist(), closed.tolist(), strict=True)
        ],
    )


def meridians(family: CircleFamily, count: int, tolerance: float) -> CurveNetwork:
    """Curves square to the circles, at equal angles."""
    nodes, rings = family.nodes
    frames = carried(rings.axis, closed=bool(rings[-1:].apart(rings[:1])[0] <= family.precision.touch))

    def place(rings: TangentCircles, t: Floats, copy: Indices) -> Floats:
        first = np.stack([np.interp(t, nodes.t, values) for values in frames.T], axis=-1)
        first = units(first - dots(first, rings.axis)[..., None] * rings.axis)
        angle = (2 * np.pi * copy / count)[:, None]
        return rings.centre + rings.radius[..., None] * (
            np.cos(angle) * first + np.sin(angle) * crosses(rings.axis, first)
        )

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

    def exposed(self, lines: CurveNetwork) -> CurveNetwork:
        """Without the parts that lie on the family's circles and yet inside the surface."""
        return lines

    def _silhouettes(self, sight: Sight, tolerance: float) -> CurveNetwork:
        return self.exposed(locus(self.family, Condition(sight), tolerance, "silhouette"))

    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> CurveNetwork:
        condition = Condition(light, float(np.cos(np.radians(degrees)).round(15)))
        return self.exposed(locus(self.family, condition, tolerance, "isophote"))

    def _edges(self) -> list[CurveNetwork]:
        rims, creases = self.family.edges()
        return [rims.network("rim"), creases.network("crease")]

    @cached_property
    def edges(self) -> CurveNetwork:
        return self.exposed(CurveNetwork.join(self._edges()))

    def net(self, parallel_count: int, meridian_count: int, tolerance: float, /) -> CurveNetwork:
        parts = [parallels(self.family, parallel_count)] if parallel_count else []
        parts += [meridians(self.family, meridian_count, tolerance)] if meridian_count else []
        return self.exposed(CurveNetwork.join(parts))
