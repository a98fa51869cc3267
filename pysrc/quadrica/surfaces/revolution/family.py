"""A surface of revolution as the family of its parallels."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, TangentCircles
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.frames import Vector
from quadrica.surfaces.revolution.meridian import Meridian


class RevolutionFamily(CircleFamily):
    """A meridian about an axis in space. `outward` is 1 if the outside is on the profile's right, and else -1."""

    def __init__(self, meridian: Meridian, origin: Vector, axis: Vector) -> None:
        self.precision, self.warnings = meridian.precision, meridian.warnings
        self._meridian, self._origin, self._axis = meridian, np.array(origin), np.array(axis)
        # Outward is the side that makes the swept volume positive; for a flat disc, it is along the axis.
        cells = meridian.cells
        volume = (cells.r**2).sum(axis=1) @ np.diff(cells.z)[:, 0]
        flat = abs(volume) <= self.precision.rounding * meridian.radius**2
        self.outward = float(-np.sign(cells.dr[0, 0] or 1) if flat else np.sign(volume))

    def rings(self, t: Floats, smooth_span: Indices) -> TangentCircles:
        whole = self._meridian.smooth_spans
        r, z, dr, dz = values = self._meridian.at(t)
        for end in (0, 1):
            if np.count_nonzero(there := t == whole.t[:, end][smooth_span]):
                for value, known in zip(values, (whole.r, whole.z, whole.dr, whole.dz), strict=True):
                    np.copyto(value, known[smooth_span, end], where=there)
        # In memory the components come first, which makes all later arithmetic on these vectors quicker.
        centre, axis = np.empty((2, 3, *t.shape)).transpose(0, *range(2, t.ndim + 2), 1)
        axis[...] = self._axis
        np.multiply(z[..., None], axis, out=centre)
        centre += self._origin
        return TangentCircles(centre, axis, r, -self.outward * dr, self.outward * dz)

    def _ranges(self) -> tuple[Floats, Floats]:
        return self._meridian.cells.t, self._meridian.smooth_spans.t

    def spheres(self) -> Joints:
        return Joints.none()

    def edges(self) -> tuple[TangentCircles, TangentCircles]:
        whole = self._meridian.smooth_spans
        smooth_span, following = np.arange(len(whole)), whole.following
        starts, ends = self.rings(whole.t[:, 0], smooth_span), self.rings(whole.t[:, 1], smooth_span)
        rims = TangentCircles.join([starts[np.roll(following, 1) < 0], ends[following < 0]])
        return rims[rims.radius > 0], ends[(following >= 0) & whole.creased() & (ends.radius > 0)]
