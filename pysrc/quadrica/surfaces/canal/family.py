"""A canal surface as the family of its characteristic circles."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, Extremes, TangentCircles
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.numerics.arrays import Floats, Indices
from quadrica.surfaces.canal.envelope import tangent_circles
from quadrica.surfaces.canal.morse import ball_extremes
from quadrica.surfaces.canal.spine import Spine


class CanalFamily(CircleFamily):
    """A spine with its balls."""

    #: A projection of the spine has inflections anywhere, so the height can turn twice in a cell.
    height_samples = 5

    def __init__(self, spine: Spine) -> None:
        self.precision, self.warnings = spine.precision, spine.warnings
        self._spine = spine

    def rings(self, t: Floats, smooth_span: Indices) -> TangentCircles:
        return tangent_circles(*self._spine.within(t, smooth_span))

    def _ranges(self) -> tuple[Floats, Floats]:
        return self._spine.cells.t, self._spine.smooth_spans.t

    def extremes(self, own: Extremes, t: Floats, smooth_span: Indices, origin: Floats, normal: Floats) -> Extremes:
        return ball_extremes(self, self._spine, own, t, smooth_span, origin, normal)

    def spheres(self) -> Joints:
        return self._spine.joints()[self._spine.sharp_joints()]

    def edges(self) -> tuple[TangentCircles, TangentCircles]:
        spine = self._spine
        ends = self.rings(spine.smooth_spans.t[[0, -1], [0, 1]], np.array([0, len(spine.smooth_spans) - 1]))
        return ends[(ends.radius > 0) & (not spine.closed and not spine.caps)], ends[:0]
