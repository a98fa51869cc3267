"""What a drawing shows of a surface of revolution alone."""

import numpy as np

from quadrica.algorithms.hidden_line.on_circles import CircleDrawable
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.vectors import crosses, norms, units


class RevolutionDrawable(CircleDrawable):
    def axis(self, sight: Sight, tolerance: float) -> CurveNetwork:
        """The axis, a little longer than the surface, or a centre cross if it is seen end on."""
        _, rings = self.family.nodes
        direction = rings.axis[0]
        height, extra = (rings.centre - rings.centre[0]) @ direction, 0.06 * self.family.precision.size
        ends = rings.centre[0] + np.array([height.min() - extra, height.max() + extra])[:, None] * direction
        if norms(crosses(units(sight.toward(ends)), direction)).max() > 1e-6:
            return CurveNetwork.segments(ends[None], "axis")
        first = crosses(direction, np.eye(3)[abs(direction).argmin()])
        arms = (rings.radius.max() + extra) * units(np.array([first, crosses(direction, first)]))
        return CurveNetwork.segments(rings.centre[rings.radius.argmax()] + np.stack((-arms, arms), axis=1), "axis")
