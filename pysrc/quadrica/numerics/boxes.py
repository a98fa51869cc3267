"""Which axis-aligned boxes of a sequence meet one another, and which points are near others."""

from collections.abc import Sequence

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, columns, ranges
from quadrica.numerics.trees import Tree, descend
from quadrica.numerics.vectors import norms

#: Boxes are cheap to test and prune well, so the tree is narrow; its top is tested all against all in one step.
_BRANCHES, _TOP = 4, 16
_OBLIQUE = np.array([0.48, 0.6, 0.64])  # a unit vector in no coordinate plane, along which few points are level


def meeting_boxes(low: Floats, high: Floats, most: int) -> Indices | None:
    """The pairs (m, 2) of indices i < j whose boxes (n, d) meet, or None if there are more than `most`.

    A box is kept as (low, -high), so that the one around a group is its least numbers.
    """
    boxes = np.concatenate((low, -high), axis=1)
    tree = Tree.over(boxes, _BRANCHES, _TOP, lambda own, count: np.fmin.reduceat(own, np.arange(0, len(own), count)))
    swapped = [np.roll(level, low.shape[1], axis=1) for level in tree.levels]

    def meet(depths: Sequence[int], nodes: Sequence[Indices]) -> Mask:
        one, other = nodes
        apart = tree.levels[depths[0]].take(one, 0) + swapped[depths[0]].take(other, 0)
        return (one <= other) & (apart.T.copy() <= 0).all(axis=0)  # NumPy is quick along the last axis only

    for front in descend([tree, tree], meet, most=most):
        if len(front.nodes[0]) > most:
            return None
    one, other = front.nodes
    return columns(one, other)[one < other]


def near_pairs(points: Floats, others: Floats, radius: float) -> tuple[Indices, Indices]:
    """The indices of each of the points (n, 3) and each of the others (m, 3) that are within a small radius."""
    along, order = points @ _OBLIQUE, (heights := others @ _OBLIQUE).argsort()
    rising = heights[order]
    other, point = ranges(rising.searchsorted(along - radius), rising.searchsorted(along + radius, "right"))
    near = norms(points[point] - others[order[other]]) <= radius
    return point[near], order[other[near]]
