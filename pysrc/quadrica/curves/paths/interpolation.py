"""The smooth curve through a table of points."""

import numpy as np

from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.tridiagonal import solve_tridiagonal

#: A point's pull on the spline at least halves with each further point, so none is felt across this many.
_WRAP = 60


def cubic_spline(points: Floats, corner: Mask, closed: bool) -> Floats:
    """Control points (n - 1, 4, d) of the C2 cubic spline through points (n, d), by chord length.

    The spline starts afresh at each corner. Its segment next to a corner or a free end is a parabola.
    A closed table repeats its first point last.
    """
    count = len(points) - 1
    if closed:
        around = np.arange(-_WRAP, count + _WRAP + 1) % count
        return cubic_spline(points[around], corner[around], closed=False)[_WRAP:-_WRAP]
    corner = np.concatenate(([True], corner[1:-1], [True]))
    chord = np.diff(points, axis=0)
    width = np.sqrt((chord * chord).sum(axis=1))
    direction = chord / width[:, None]

    # One unknown derivative for each point, and two for a corner.
    leave = np.arange(count) + corner[:-1].cumsum() - 1
    arrive = leave + 1
    below, diagonal, above = np.zeros((3, arrive[-1] + 1))
    right = np.zeros((arrive[-1] + 1, points.shape[1]))

    inner = (~corner).nonzero()[0]
    row, fraction = leave[inner], width[inner] / (width[inner - 1] + width[inner])
    below[row], diagonal[row], above[row] = fraction, 2, 1 - fraction
    right[row] = 3 * (fraction[:, None] * direction[inner - 1] + (1 - fraction[:, None]) * direction[inner])

    curved = ~(corner[:-1] & corner[1:])  # between two corners the segment is straight
    for ends, row, neighbour in ((corner[:-1], leave, above), (corner[1:], arrive, below)):
        diagonal[row[ends]], neighbour[row[ends]] = 1, curved[ends]
        right[row[ends]] = (1 + curved[ends, None]) * direction[ends]

    rate = np.stack([solve_tridiagonal(below, diagonal, above, column) for column in right.T], axis=1)
    third = width[:, None] / 3
    return np.stack((points[:-1], points[:-1] + third * rate[leave], points[1:] - third * rate[arrive], points[1:]), 1)
