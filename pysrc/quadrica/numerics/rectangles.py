"""Rectangles in two parameters, and how they are subdivided."""

from typing import Self

import numpy as np

from quadrica.numerics.arrays import Floats, Mask, Table

#: Boxes are split off their middles, so that their sides and corners avoid the lines of symmetry.
_SPLITS = 0.48713, 0.51931


def grid(count: int) -> Floats:
    """(count², 1, 2) evenly spaced fractions of a box, its corners included."""
    fractions = np.linspace(0, 1, count)
    return np.stack(np.meshgrid(fractions, fractions, indexing="ij"), axis=-1).reshape(-1, 1, 2)


class Rectangles(Table):
    """Base for a table of rectangles of two parameters, with the corners `low` and `high` (n, 2)."""

    low: Floats
    high: Floats

    def split(self, cut: Mask) -> Self:
        """Each box cut across u and across v, as `cut` (n, 2) says."""
        boxes = self
        for axis in (0, 1):
            row = np.arange(len(boxes)).repeat(1 + cut[:, axis])
            boxes, cut = boxes[row], cut[row]
            first = (row[1:] == row[:-1]).nonzero()[0]
            low, high = boxes.low[first, axis], boxes.high[first, axis]
            boxes.high[first, axis] = boxes.low[first + 1, axis] = low + _SPLITS[axis] * (high - low)
        return boxes
