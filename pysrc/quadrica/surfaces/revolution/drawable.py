"""A surface of revolution as a drawable surface: it adds its axis."""

import numpy as np

from quadrica.algorithms.hidden_line.on_circles import CircleDrawable
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.tolerances import NEARLY_PARALLEL
from quadrica.numerics.vectors import crosses, norms, units

_OVERHANG = 0.06  # of the size; by convention a centre line extends a little beyond the outline


class RevolutionDrawable(CircleDrawable):
    def axis(self, sight: Sight, tolerance: float) -> CurveNetwork:
        """The axis, a little longer than the surface, or a centre cross if it is seen end on."""
        _, circles = self.family.nodes
        direction = circles.axis[0]
        height, extra = (circles.centre - circles.centre[0]) @ direction, _OVERHANG * self.family.precision.size
        ends = circles.centre[0] + np.array([height.min() - extra, height.max() + extra])[:, None] * direction
        if norms(crosses(units(sight.toward(ends)), direction)).max() > NEARLY_PARALLEL:
            return CurveNetwork.segments(ends[None], "axis")
        first = crosses(direction, np.eye(3)[abs(direction).argmin()])
        arms = (circles.radius.max() + extra) * units(np.array([first, crosses(direction, first)]))
        return CurveNetwork.segments(circles.centre[circles.radius.argmax()] + np.stack((-arms, arms), axis=1), "axis")
