"""A ring with no hole as the family of its parallels, which unlike its characteristic circles never meet."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, TangentCircles
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.surfaces.canal.spine import Spine

_CELLS = 32  # the meridian turns gently in each


def is_torus(spine: Spine) -> bool:
    """Whether a spine is one circle that is no wider than its tube."""
    whole = np.ptp(spine.cells.t)
    return spine.seamless and len(spine.pivots) == 1 and bool(np.isclose(np.ptp(spine.pivots.t), whole))


class TorusFamily(CircleFamily):
    """The outer part of a horn or spindle torus, from apex to apex. The parameter is the latitude on its balls."""

    def __init__(self, spine: Spine) -> None:
        self.precision, self.warnings, self._spine = spine.precision, spine.warnings, spine
        self._r = float(spine.cells.ball[0, 0, 3])
        self._apex = float(np.pi - np.arcsin(spine.pivots.height[0] / self._r))

    def rings(self, t: Floats, smooth_span: Indices) -> TangentCircles:
        pivots, lean, flare = self._spine.pivots, np.sin(t), np.cos(t)
        centre = pivots.centre[0] + (self._r * lean)[..., None] * pivots.axis[0]
        axis = np.broadcast_to(pivots.axis[0], centre.shape)
        return TangentCircles(centre, axis, self._r * (flare - np.cos(self._apex)) * (abs(t) < self._apex), lean, flare)

    def _ranges(self) -> tuple[Floats, Floats]:
        t = np.linspace(-self._apex, self._apex, _CELLS + 1)
        return columns(t[:-1], t[1:]), t[None, [0, -1]]

    def spheres(self) -> Joints:
        return self._spine.joints()[:0]

    def edges(self) -> tuple[TangentCircles, TangentCircles]:
        return self.nodes[1][:0], self.nodes[1][:0]
