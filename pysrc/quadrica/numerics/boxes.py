"""Which boxes of a sequence meet one another."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices

_CHILDREN = np.array([[0, 0, 1, 1], [0, 1, 0, 1]])


def meeting_boxes(low: Floats, high: Floats, most: int) -> Indices | None:
    """The pairs (m, 2) of indices i < j whose boxes (n, d) meet, or None if there are more than `most`.

    Neighbours in the sequence are grouped two by two, which suits boxes that follow a curve.
    """
    levels = [(low, high)]
    while len(low) > 16:
        firsts = np.arange(0, len(low), 2)
        low, high = np.minimum.reduceat(low, firsts), np.maximum.reduceat(high, firsts)
        levels.append((low, high))
    i, j = np.divmod(np.arange(64), 8)
    for low, high in reversed(levels):
        i, j = (2 * i[:, None] + _CHILDREN[0]).ravel(), (2 * j[:, None] + _CHILDREN[1]).ravel()
        meet = (i <= j) & (j < len(low))
        i, j = i[meet], j[meet]
        meet = np.ones(len(i), bool)
        for least, greatest in zip(low.T, high.T, strict=True):
            meet &= (least[i] <= greatest[j]) & (least[j] <= greatest[i])
        i, j = i[meet], j[meet]
        if len(i) > most:
            return None
    return np.array((i, j)).T[i < j]
