"""Coaxial quadric patches, each a quadratic w(z) = r² in local form."""

from dataclasses import dataclass

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Table, columns
from quadrica.surfaces.revolution.cells import ProfileSpans


@dataclass(frozen=True)
class CoaxialPatches(Table):
    """Quadrics of revolution, each between two heights on the axis.

    The form is local because the coefficients of A z² + D z + F lose their digits on a thin patch far from the
    origin. It also holds a flat ring, as a cone whose two heights are equal.

    Attributes:
        z: (n, 2) the heights of the first and the last bounding circle.
        w: (n, 3) the Bernstein coefficients of r² from the first height to the last.
        t: (n, 2) the part of the profile that the patch stands for.
        smooth_span: (n,) the stretch that this part lies in.
    """

    z: Floats
    w: Floats
    t: Floats
    smooth_span: Indices


def patches_on(spans: ProfileSpans, middle: Floats, smooth_span: Indices) -> CoaxialPatches:
    """The patches through both ends of each span, with the given middle coefficient."""
    return CoaxialPatches(spans.z, columns(spans.r[:, 0] ** 2, middle, spans.r[:, 1] ** 2), spans.t, smooth_span)


def slopes(spans: ProfileSpans) -> Floats:
    """(n, 2) the true dw/dz at both ends. It is meaningless where the profile is level."""
    return 2 * spans.r * spans.dr / spans.dz


def least_middle(w0: Floats, w2: Floats) -> Floats:
    """A middle coefficient that keeps a patch with these ends clear of the axis."""
    return -(1 - 1e-12) * np.sqrt(w0 * w2)
