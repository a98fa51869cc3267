"""Which axis-aligned boxes of a sequence meet one another."""

from collections.abc import Sequence

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.trees import Tree, descend

#: Boxes are cheap to test and prune well, so the tree is narrow; its top is tested all against all in one step.
_BRANCHES, _TOP = 4, 16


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
