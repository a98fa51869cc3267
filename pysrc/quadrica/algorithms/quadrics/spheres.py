"""The part of a circle on a joint sphere that lies between the sphere's two rims."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, columns


def between_rims(
    radius: Floats, least: Floats, slant: Floats, touch: float, claims: Mask
) -> tuple[Indices, Floats, Floats]:
    """The parts of circles about the origin that lie in two half-planes each, ``slant · point >= least``.

    `slant` is (n, 2, 2). A circle that lies on a half-plane's edge throughout counts only where `claims` (n, 2) says
    so. Returns the circle of each part, and the angles at which it starts and ends.
    """
    # Each half-plane allows the angles within `width` of `middle`.
    most = radius[:, None] * np.hypot(slant[..., 0], slant[..., 1])
    width = np.arctan2(np.sqrt(np.maximum((most - least) * (most + least), 0)), least)
    width = np.where(np.maximum(most, abs(least)) <= touch, np.pi * claims, width) * (radius[:, None] > 0)
    middle = np.arctan2(slant[..., 1], slant[..., 0])
    middle = np.where(width == np.pi, middle[:, ::-1], middle)
    apart = np.where(width.max(axis=1) == np.pi, 0.0, (middle[:, 1] - middle[:, 0] + np.pi) % (2 * np.pi) - np.pi)
    apart = columns(apart, apart - np.copysign(2 * np.pi, apart))
    start, end = np.maximum(-width[:, :1], apart - width[:, 1:]), np.minimum(width[:, :1], apart + width[:, 1:])
    row, which = (end > start).nonzero()
    return row, middle[row, 0] + start[row, which], middle[row, 0] + end[row, which]
