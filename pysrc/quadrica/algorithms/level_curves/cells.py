"""Cutting a sheet into boxes through which level curves run without turning back."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.parametric.surface import Boxes, Field
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import labels
from quadrica.numerics.rectangles import grid
from quadrica.numerics.roots import bracketed

#: The way of a box in which the field is level to within the threshold, and of one that was given up on.
FLAT, BLURRED = 2, 3

#: In a box, the field may change this many times more along its level curves' direction than across it.
_STEEPEST = 4

#: Boxes narrower than `_FINE` are given up on where they crowd, once there are `_MANY`, as along a level ridge.
_MANY, _FINE, _MOST = 1500, 1e-3, 60_000

_FRACTIONS = np.linspace(0, 1, 9)[:, None, None]


@dataclass(frozen=True)
class MonotoneCells(Boxes):
    """Boxes with the `way` (0 for u, 1 for v) in which the field only rises or only falls; or FLAT, or BLURRED."""

    way: Indices


def _reaches(field: Field, boxes: Boxes, value: float, change: Floats) -> Mask:
    values = field.at(np.tile(boxes.patch, 9), boxes.at(grid(3)).reshape(-1, 2))[0].reshape(9, -1) - value
    return ~((values.min(axis=0) > change / 4) | (values.max(axis=0) < -change / 4))


def isolate(field: Field, boxes: Boxes, level: float, only: float | None = None) -> MonotoneCells:
    """Split the boxes until bounds prove each one monotone, or level. With `only`, keep those near that value."""
    done: list[MonotoneCells] = []
    for depth in range(100):
        (low, high), width = field.slopes(boxes), boxes.high - boxes.low
        most, least = np.maximum(-low, high) * width, np.maximum(np.maximum(low, -high), 0) * width
        steepness = np.nan_to_num(most[:, ::-1] / least, nan=np.inf, posinf=np.inf)
        way = np.where(steepness.min(axis=1) <= _STEEPEST, steepness.argmin(axis=1), BLURRED)
        way[(way == BLURRED) & (most.sum(axis=1) <= level)] = FLAT
        near = (
            np.ones(len(boxes), bool) if only is None else _reaches(field, boxes, only, most.sum(axis=1) + 80 * level)
        )
        ways = (most >= most[:, ::-1] / 3) & (width > 1e-13) & (near & (way == BLURRED))[:, None]
        if (count := ways.any(axis=1).sum()) > _MANY:
            near_by = labels(np.column_stack((boxes.patch, boxes.low // (32 * _FINE))))
            alone = np.bincount(near_by, ways.any(axis=1))[near_by, None] <= 40
            ways &= ((width > _FINE) | alone) & (count + sum(map(len, done)) < _MOST)
        again = ways.any(axis=1) & (depth < 99)
        done.append(MonotoneCells(boxes.patch, boxes.low, boxes.high, way)[near & ~again])
        if not again.any():
            break
        boxes = boxes[again].split(ways[again])
    return MonotoneCells.join(done)


def narrowed_sides(field: Field, sides: Boxes, level: float) -> Boxes:
    """The parts of boxes with no width in which bounds cannot rule out that the field turns."""
    for _ in range(5):
        (low, high), along = field.slopes(sides) if len(sides) else (sides.low, sides.low), sides.high > sides.low
        low, high, width = low[along], high[along], (sides.high - sides.low)[along]
        unsure = (low <= 0) & (high >= 0) & ((high - low) * width > level / 1000)
        sides, along = sides[unsure], along[unsure]
        small = ((high - low) * width)[unsure] <= 1000 * level
        if small.all() or len(sides) > _MANY:
            break
        ways = along & ~small[:, None]
        sides = sides.split(ways).split(ways.repeat(2 - small, axis=0))  # in quarters, since rounds are what costs
    return sides


def turning_points(field: Field, sides: Boxes, level: float) -> tuple[Indices, Floats]:
    """Where the field turns back along boxes with no width: the side, and the parameters."""
    step = sides.high - sides.low
    way = (step[:, 1] > 0).astype(np.intp)

    def slope(fraction: Floats, side: Indices) -> Floats:
        _, rates = field.at(
            sides.patch[side], np.minimum(sides.low[side] + fraction[:, None] * step[side], sides.high[side])
        )
        return np.nan_to_num(rates[np.arange(len(side)), way[side]], posinf=1e100, neginf=-1e100)

    rates = slope(_FRACTIONS.ravel().repeat(len(sides)), np.tile(np.arange(len(sides)), 9)).reshape(9, -1)
    noticeable = abs(rates).max(axis=0) * step.sum(axis=1) > level / 1000
    place, side = (((rates[1:] > 0) != (rates[:-1] > 0)) & noticeable).nonzero()
    ends = place / 8, (place + 1) / 8, rates[place, side], rates[place + 1, side]
    fraction = bracketed(lambda x, rows: slope(x, side[rows]), *ends, 1e-5 * level)[:, None]
    low, high = sides.low[side], sides.high[side]
    return side, np.where(fraction < 1e-9, low, np.where(fraction > 1 - 1e-9, high, low + fraction * (high - low)))
