"""The circles in which a moving ball touches its envelope.

A *ball* is (x, y, z, r). Its *heading* is the rate of change of all four, for unit speed of the centre.
"""

import numpy as np

from quadrica.algorithms.circles.family import Circles
from quadrica.numerics.arrays import Floats
from quadrica.numerics.vectors import dots, norms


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


def regularity(ball: Floats, rate: Floats, bend: Floats) -> Floats:
    """How fast the envelope advances: 1 on a cylinder, and 0 or less where it folds back.

    It is taken at the circle's worst point.
    """
    squared = dots(rate[..., :3], rate[..., :3])
    heading, bend = headings(rate), bend / squared[..., None]
    axis, lean = heading[..., :3], leans(heading)
    forward = dots(bend[..., :3], axis)
    inward = norms(bend[..., :3] - forward[..., None] * axis)
    return 1 - lean**2 - ball[..., 3] * (bend[..., 3] + lean * forward + np.sqrt(1 - lean**2) * inward)
