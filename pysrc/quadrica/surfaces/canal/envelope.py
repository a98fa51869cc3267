"""The circles in which a moving ball touches its envelope.

A *ball* is (x, y, z, r). Its *heading* is the rate of change of all four, for unit speed of the centre.
"""

import numpy as np

from quadrica.algorithms.circles.family import Circles, TangentCircles
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.numerics.vectors import dots, norms, perpendiculars, units


def headings(rate: Floats) -> Floats:
    """Headings from derivatives (..., 4) by any parameter."""
    return rate / norms(rate[..., :3])[..., None]


def leans(heading: Floats) -> Floats:
    """The cosine of the angle from the spine's direction to the surface's normal. A growing ball leans back."""
    return np.minimum(np.maximum(-heading[..., 3], -1), 1)


def circles_of(ball: Floats, heading: Floats) -> Circles:
    """Where each ball touches the envelope."""
    axis, lean, r = heading[..., :3], leans(heading), ball[..., 3]
    return Circles(ball[..., :3] + (r * lean)[..., None] * axis, axis, abs(r) * np.sqrt(1 - lean * lean))


def tangent_circles(ball: Floats, heading: Floats) -> TangentCircles:
    """As `circles_of`, with the normals along them."""
    lean = leans(heading)
    return TangentCircles(*circles_of(ball, heading), lean, np.sqrt(1 - lean * lean))


def across_joints(joints: Joints, polar: Floats, row: Indices, fraction: Floats) -> TangentCircles:
    """Circles on the spheres `row`, a fraction of the way from the rim before to the rim after, at `polar` (n, 2)."""
    before, after = joints.axis[row].transpose(1, 0, 2)
    toward = units(after - dots(after, before)[:, None] * before + RELATIVE_NOISE * perpendiculars(before))
    turn = (fraction * joints.turns()[row])[:, None]
    axis = units(np.cos(turn) * before + np.sin(turn) * toward)
    angle, radius = polar[row, 0] + fraction * (polar[row, 1] - polar[row, 0]), joints.ball[row, 3]
    lean, flare = np.cos(angle), np.sin(np.minimum(angle, np.pi - angle))  # exactly zero at both poles
    return TangentCircles(joints.ball[row, :3] + (radius * lean)[:, None] * axis, axis, radius * flare, lean, flare)


def regularity(ball: Floats, rate: Floats, bend: Floats) -> Floats:
    """How fast the envelope advances at a circle's slowest point: 1 on a cylinder, 0 or less where it folds back."""
    squared = dots(rate[..., :3], rate[..., :3])
    heading, bend = headings(rate), bend / squared[..., None]
    axis, lean = heading[..., :3], leans(heading)
    forward = dots(bend[..., :3], axis)
    inward = norms(bend[..., :3] - forward[..., None] * axis)
    return 1 - lean**2 - ball[..., 3] * (bend[..., 3] + lean * forward + np.sqrt(1 - lean**2) * inward)
