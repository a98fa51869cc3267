"""Which boxes of a sequence meet one another."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices

_CHILDREN = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])


def meeting_boxes(low: Floats, high: Floats, most: int) -> Indices | None:
    """The pairs (m, 2) of indices i < j whose boxes (n, d) meet, or None if there are more than `most`.

    Neighbours in the sequence are grouped two by two, which suits boxes that follow a curve.
    """
    levels = [(low, high)]
    while len(low) > 1:
        firsts = np.arange(0, len(low), 2)
        low, high = np.minimum.reduceat(low, firsts), np.maximum.reduceat(high, firsts)
        levels.append((low, high))
    pairs = np.zeros((1, 2), np.intp)
    for low, high in reversed(levels[:-1]):
        pairs = (2 * pairs[:, None] + _CHILDREN).reshape(-1, 2)
        pairs = pairs[(pairs[:, 0] <= pairs[:, 1]) & (pairs[:, 1] < len(low))]
        i, j = pairs.T
        pairs = pairs[((low[i] <= high[j]) & (low[j] <= high[i])).all(axis=1)]
        if len(pairs) > most:
            return None
    return pairs[pairs[:, 0] < pairs[:, 1]]
