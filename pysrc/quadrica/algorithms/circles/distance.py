"""The distance from points to a true surface, as the least distance to the circles that sweep it."""

from collections.abc import Callable, Sequence

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.budget import spend
from quadrica.numerics.roots import lowest
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.numerics.trees import Tree, descend

POINT_BATCH = 256  # points that are measured at once, which bounds the working memory
_BRANCHES = 2  # a distance is costly, so each level tests as few nodes as it can
#: Rounds of the search in a cell. The first show which cells can win, and the last take those to the rounding.
_FIRST_ROUNDS, _LAST_ROUNDS = 3, 18
_VALUE_COST = 0.05  # of one distance, apart from evaluating a table; a round of the search takes nine

#: Gives the distance from the points (n,) to the members of a family at t (..., n).
Distance = Callable[[Indices, Floats], Floats]


def least_distance(distance: Distance, count: int, cells: Floats, motion: Floats) -> tuple[Floats, Floats]:
    """For `count` points, the least distance over the cells (n, 2) of t, and where it is reached.

    `motion` bounds how far a member moves within each cell, so a run of cells can be ruled out from its middle.
    """
    cells = cells + np.diff(cells) * (RELATIVE_NOISE, -RELATIVE_NOISE)  # a corner has no circle of its own
    travelled = np.append(0, motion.cumsum())
    best = np.full(count, np.inf)
    tree = Tree.over(range(len(cells)), _BRANCHES, _BRANCHES, lambda leaves, width: leaves[::width])

    def may_be_nearest(depths: Sequence[int], nodes: Sequence[Indices]) -> Mask:
        point, (first, stop) = nodes[0], tree.leaves_of(depths[1], nodes[1])
        middle = (first + stop) // 2
        spend(_VALUE_COST * len(point))
        value = distance(point, cells[middle].sum(axis=1) / 2)
        np.fmin.at(best, point, value)
        slack = np.maximum(travelled[stop] - travelled[middle], travelled[middle + 1] - travelled[first])
        return ~(value - slack > best[point])

    *_, last = descend([Tree([range(count)]), tree], may_be_nearest)
    point, cell = last.nodes
    low, high = cells[cell].T
    spend(9 * _VALUE_COST * _FIRST_ROUNDS * len(point))
    t, value = lowest(lambda t: distance(point, t), low, high, _FIRST_ROUNDS)
    np.fmin.at(best, point, value)
    narrowed = 4.0**-_FIRST_ROUNDS
    kept = value - motion[cell] * narrowed <= best[point]
    point, t, low, high = point[kept], t[kept], low[kept], high[kept]
    spend(9 * _VALUE_COST * _LAST_ROUNDS * len(point))
    step = (high - low) * narrowed
    t, value = lowest(lambda t: distance(point, t), np.maximum(t - step, low), np.minimum(t + step, high), _LAST_ROUNDS)
    order = np.lexsort((value, point))
    winner = order[np.diff(point[order], prepend=-1) > 0]
    return value[winner], t[winner]
