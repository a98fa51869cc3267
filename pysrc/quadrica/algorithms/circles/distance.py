"""The distance from points to a true surface, as the least distance to the circles that sweep it."""

from collections.abc import Callable

import numpy as np

from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.roots import lowest

#: Gives the distance from the points (n,) to the members of a family at t (..., n).
Distance = Callable[[Indices, Floats], Floats]


def least_distance(distance: Distance, count: int, cells: Floats, motion: Floats) -> tuple[Floats, Floats]:
    """For `count` points, the least distance over the cells (n, 2) of t, and where it is reached.

    `motion` bounds how far a member moves within each cell, so a run of cells can be ruled out from its middle.
    """
    cells = cells + np.diff(cells) * (1e-12, -1e-12)  # a corner has no circle of its own
    travelled = np.append(0, motion.cumsum())
    point, first, stop = np.arange(count), np.zeros(count, np.intp), np.full(count, len(cells))
    best = np.full(count, np.inf)
    while True:
        middle = (first + stop) // 2
        value = distance(point, cells[middle].sum(axis=1) / 2)
        np.fmin.at(best, point, value)
        slack = np.maximum(travelled[stop] - travelled[middle], travelled[middle + 1] - travelled[first])
        hopeful = ~(value - slack > best[point])
        point, first, middle, stop = point[hopeful], first[hopeful], middle[hopeful], stop[hopeful]
        if (single := stop - first == 1).all():
            break
        point = np.concatenate((point, point[~single]))
        first, stop = (
            np.concatenate((first, middle[~single])),
            np.concatenate((np.where(single, stop, middle), stop[~single])),
        )

    # A few rounds show which cells hold a valley that can win. Those get the rest.
    low, high = cells[first].T
    t, value = lowest(lambda t: distance(point, t), low, high, 3)
    np.fmin.at(best, point, value)
    hopeful = value - motion[first] / 64 <= best[point]
    point, t, low, high = point[hopeful], t[hopeful], low[hopeful], high[hopeful]
    step = (high - low) / 64
    t, value = lowest(lambda t: distance(point, t), np.maximum(t - step, low), np.minimum(t + step, high), 18)
    order = np.lexsort((value, point))
    winner = order[np.diff(point[order], prepend=-1) > 0]
    return value[winner], t[winner]
