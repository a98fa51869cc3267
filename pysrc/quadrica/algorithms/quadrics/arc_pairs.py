"""The section of a chain of quadrics, as pairs of mirrored conic arcs y = ±sqrt(q(s))."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quadrica.curves.arcs import ELLIPSE, HYPERBOLA, LINE, PARABOLA
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.quadratics import positive_parts, restrict
from quadrica.numerics.tolerances import RELATIVE_NOISE, ROUNDOFF

#: The node of an end at which the two arcs meet and the curve turns back.
TURN = -1
#: An arc that is straight, or has no extent in s, to within this relative error is a line: ten times `ROUNDOFF`.
_LINE_ERROR = 1e-13
#: Dividing by a sine below this, between the normal and the axis, costs the position on the plane over a digit.
_NEARLY_PERPENDICULAR = 0.05

_FIRST, _SECOND = np.array([0, 0, 1]), np.array([0, 1, 1])
_ENDS = np.array([0.0, 1.0])


@dataclass(frozen=True)
class ArcPairs(Table):
    """Intervals of s on which q is positive. Where the plane only touches along a line, q is 0 throughout.

    Attributes:
        s: (n, 2) the ends, in the direction of the profile.
        q: (n, 3) the Bernstein coefficients of y².
        kind: (n,) the kind of conic.
        node: (n, 2) a number for each end, shared by the pairs that meet there.
        t: (n,) a key to sort or group by, which both parts keep when a pair is split.
    """

    s: Floats
    q: Floats
    kind: Indices
    node: Indices
    t: NDArray[Any]


def minus_square(w: Floats, x: Floats) -> Floats:
    """The coefficients (n, 3) of w - x², for x linear between its ends (n, 2)."""
    return w - x.take(_FIRST, 1) * x.take(_SECOND, 1)


def conic_kinds(s: Floats, q: Floats, radius: Floats) -> Indices:
    """The kind of each conic y² = q(s), on a patch of about this radius."""
    q0, q1, q2 = q.T
    bend, width = q0 - 2 * q1 + q2, abs(s[:, 1] - s[:, 0])
    rounding = ROUNDOFF * radius * radius
    kind = np.where(
        abs(bend) <= rounding + RELATIVE_NOISE * width * width, PARABOLA, np.where(bend < 0, ELLIPSE, HYPERBOLA)
    )
    linear = abs(q1 - np.sqrt(q0 * q2)) <= rounding + _LINE_ERROR * bend
    return np.where(linear | (width <= _LINE_ERROR * radius), LINE, kind)


def cut_quadrics(
    z: Floats, w: Floats, radius: Floats, across: Floats | float, along: Floats | float, offset: Floats | float
) -> tuple[Indices, Floats, Floats, Indices, Mask]:
    """Patches (z, w) of about this radius, cut by ``across * x + along * z = offset`` in their own frames.

    The plane's numbers are scalars or columns (n, 1). Returns for each arc pair its patch, s, q and kind, and (m, 2)
    whether each end lies on a bounding circle.
    """
    s = (z - along * offset) / across
    if (across if isinstance(across, float) else across.min()) < _NEARLY_PERPENDICULAR:
        # Such a plane is between the two heights for a long way. Only the part near the axis is kept, for its digits.
        middle, reach = across * offset / along, 2 * radius[:, None] / along
        near = np.where(across < _NEARLY_PERPENDICULAR, np.minimum(np.maximum(s, middle - reach), middle + reach), s)
        u = np.where(near == s, _ENDS, np.clip((near - s[:, :1]) / (s[:, 1:] - s[:, :1]), 0, 1))
        s, w = near, restrict(w, *u.T)
    q = minus_square(w, across * offset - along * s)
    kind = conic_kinds(s, q, radius)

    row, u = positive_parts(q)
    q, s = q.take(row, 0), s.take(row, 0)
    on_circle = (q[:, ::2] > 0) & (u == _ENDS)
    q = restrict(q, *u.T)
    q[:, ::2] *= on_circle
    return row, s[:, :1] * (1 - u) + s[:, 1:] * u, q, kind[row], on_circle
