"""Which boxes of a sequence meet one another."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices

_BRANCHES, _TOP = 4, 64

#: How many pairs of groups are opened at once, which bounds the working memory.
_BATCH = 20_000


def _grouped(boxes: Floats) -> Floats:
    """Boxes (n, 2d) as (groups, branches, 2d). The last group is filled up with boxes that meet nothing."""
    filling = np.full((-len(boxes) % _BRANCHES, boxes.shape[1]), np.nan)
    return np.concatenate((boxes, filling)).reshape(-1, _BRANCHES, boxes.shape[1])


def _meeting(one: Floats, other: Floats) -> tuple[Indices, ...]:
    """For groups (m, k, 2d): the places of two boxes that meet in either group, and the pair of groups."""
    half = one.shape[2] // 2
    opposed = np.concatenate((other[..., half:].T, other[..., :half].T))  # NumPy is quick along the last axis only
    meet = (one.T.copy()[:, :, None] <= -opposed.copy()[:, None]).all(axis=0)
    return np.nonzero(meet)


def meeting_boxes(low: Floats, high: Floats, most: int) -> Indices | None:
    """The pairs (m, 2) of indices i < j whose boxes (n, d) meet, or None if there are more than `most`.

    Neighbours in the sequence are grouped, which suits boxes that follow a curve. A box is kept as (low, -high), so
    that the one around a group is its least numbers.
    """
    boxes, levels = np.concatenate((low, -high), axis=1), []
    while len(boxes) > _TOP:
        levels.append(_grouped(boxes))
        boxes = np.fmin.reduceat(boxes, np.arange(0, len(boxes), _BRANCHES))
    i = j = np.zeros(1, np.intp)
    for groups in (boxes[None], *reversed(levels)):
        found, count = [], 0
        for row in range(0, len(i), _BATCH):
            one, other = i[row : row + _BATCH], j[row : row + _BATCH]
            first, second, pair = _meeting(groups.take(one, 0), groups.take(other, 0))
            first, second = _BRANCHES * one[pair] + first, _BRANCHES * other[pair] + second
            ordered = first <= second
            found.append((first[ordered], second[ordered]))
            if (count := count + len(found[-1][0])) > most:
                return None
        i, j = np.concatenate(found, axis=1) if found else (i, j)
    return np.array((i, j)).T[i < j]
