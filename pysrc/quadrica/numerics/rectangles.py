"""Rectangles in two parameters, and how they are subdivided."""

from typing import Self

import numpy as np

from quadrica.numerics.arrays import Floats, Mask, Table

#: Boxes are split off their middles, so that their sides and corners avoid the lines of symmetry.
_SPLITS = 0.48713, 0.51931


def grid(count: int) -> Floats:
    """(count², 1, 2) shares of a box, with its corners."""
    fractions = np.linspace(0, 1, count)
    return np.stack(np.meshgrid(fractions, fractions, indexing="ij"), axis=-1).reshape(-1, 1, 2)


class Rectangles(Table):
    """Base for a table of rectangles of two parameters, with the corners `low` and `high` (n, 2)."""

    low: Floats
    high: Floats

    def split(self, ways: Mask) -> Self:
        """Each box cut across u and across v, as `ways` (n, 2) says."""
        boxes = self
        for way in (0, 1):
            row = np.arange(len(boxes)).repeat(1 + ways[:, way])
            boxes, ways = boxes[row], ways[row]
            first = (row[1:] == row[:-1]).nonzero()[0]
            low, high = boxes.low[first, way], boxes.high[first, way]
            boxes.high[first, way] = boxes.low[first + 1, way] = low + _SPLITS[way] * (high - low)
        return boxes
