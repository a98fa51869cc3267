"""Coaxial quadric patches, each a quadratic w(z) = r² in local form."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.quadrics.knots import Division
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.surfaces.revolution.cells import ProfileSpans


@dataclass(frozen=True)
class CoaxialPatches(Division):
    """Quadrics of revolution, each between two heights on the axis.

    The form is local because the coefficients of A z² + D z + F lose their digits on a thin patch far from the
    origin. It also holds a flat ring, as a cone whose two heights are equal.

    Attributes:
        z: (n, 2) the heights of the first and the last bounding circle.
        w: (n, 3) the Bernstein coefficients of r² from the first height to the last.
    """

    z: Floats
    w: Floats

    def rims(self) -> Floats:
        """(2n, 2) the (r, z) of both bounding circles of each patch."""
        return columns(np.sqrt(self.w[:, ::2]).ravel(), self.z.ravel())

    def joints(self) -> Floats:
        """(n + 1, 2) the (r, z) of the first bounding circle of each patch, and of the last of all."""
        return self.rims()[np.append(np.arange(0, 2 * len(self), 2), -1)]


def patches_on(spans: ProfileSpans, middle: Floats, smooth_span: Indices) -> CoaxialPatches:
    """The patches through both ends of each span, with the given middle coefficient."""
    return CoaxialPatches(spans.t, smooth_span, spans.z, columns(spans.r[:, 0] ** 2, middle, spans.r[:, 1] ** 2))


def slopes(spans: ProfileSpans) -> Floats:
    """(n, 2) the true dw/dz at both ends. It is meaningless where the profile is level."""
    return 2 * spans.r * spans.dr / spans.dz


def least_middle(w0: Floats, w2: Floats) -> Floats:
    """A middle coefficient that keeps a patch with these ends clear of the axis."""
    return -(1 - RELATIVE_NOISE) * np.sqrt(w0 * w2)
