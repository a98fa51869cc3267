"""The section of a chain of quadrics, as pairs of mirrored conic arcs y = ±sqrt(q(s))."""

from dataclasses import dataclass

import numpy as np

from quadrica.curves.arcs import ELLIPSE, HYPERBOLA, LINE, PARABOLA
from quadrica.decomposition.fit import Fit
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.quadratics import positive_parts, restrict
from quadrica.operations.section.view import View

#: The node of an end at which the two arcs meet and the curve turns back.
TURN = -1


@dataclass(frozen=True)
class Bands(Table):
    """Intervals of s on which q is positive. Where the plane only touches along a line, q is 0 throughout.

    Attributes:
        s: (n, 2) the ends, in the direction of the profile.
        q: (n, 3) the Bernstein coefficients of y².
        kind: (n,) the kind of conic.
        node: (n, 2) a number for each end, shared by bands that meet there.
        t: (n,) a parameter that puts the bands in the order of the profile.
    """

    s: Floats
    q: Floats
    kind: Indices
    node: Indices
    t: Floats

    def touching(self) -> Mask:
        """Which bands are lines along which the plane only touches."""
        return self.q.max(axis=1) == 0


def minus_square(w: Floats, x: Floats) -> Floats:
    """The coefficients (n, 3) of w - x², for x linear between its ends (n, 2)."""
    return w - x[:, [0, 0, 1]] * x[:, [0, 1, 1]]


def conic_kinds(s: Floats, q: Floats, radius: Floats) -> Indices:
    """The kind of each conic y² = q(s), on a patch of about this radius."""
    q0, q1, q2 = q.T
    bend, width = q0 - 2 * q1 + q2, abs(s[:, 1] - s[:, 0])
    rounding = 1e-14 * radius * radius
    kind = np.where(abs(bend) <= rounding + 1e-12 * width * width, PARABOLA, np.where(bend < 0, ELLIPSE, HYPERBOLA))
    square = abs(q1 - np.sqrt(q0 * q2)) <= rounding + 1e-13 * bend  # y is linear
    return np.where(square | (width <= 1e-13 * radius), LINE, kind)


def cut_patches(fit: Fit, view: View, index: Indices) -> Bands:
    """The bands of the given patches, in closed form."""
    patches = fit.patches
    s, w, radius = view.s_at_height(patches.z[index]), patches.w[index], fit.radii[index, 1]
    if view.across < 0.05:
        # A nearly level plane is between the two heights for a long way. Keep the digits for the part near the axis.
        middle, reach = view.across * view.offset / view.along, 2 * radius[:, None] / view.along
        near = np.minimum(np.maximum(s, middle - reach), middle + reach)
        u = np.where(near == s, [0.0, 1.0], np.clip((near - s[:, :1]) / (s[:, 1:] - s[:, :1]), 0, 1))
        s, w = near, restrict(w, *u.T)
    q = minus_square(w, view.x_at(s))
    kind = conic_kinds(s, q, radius)

    row, u = positive_parts(q)
    q, s, index = q[row], s[row], index[row]
    on_circle = q[:, ::2] > 0
    on_circle &= u == (0, 1)
    q = restrict(q, *u.T)
    q[:, ::2] *= on_circle
    s = s[:, :1] * (1 - u) + s[:, 1:] * u
    return Bands(s, q, kind[row], np.where(on_circle, fit.joints[index], TURN), fit.starts[index])
