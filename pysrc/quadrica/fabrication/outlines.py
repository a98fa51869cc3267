"""Closed polylines in the plane, as complex numbers. The material lies to their left."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quadrica.curves.arcs import LINE, Arcs
from quadrica.numerics.arrays import Floats, Indices, in_batches, ranges
from quadrica.numerics.budget import spend

Points = NDArray[np.complexfloating[Any, Any]]
REPEATED = 1e-6  # of the tolerance: a side so short has no reliable direction
_BATCH_PAIRS = 200_000  # of a point and a side at once, which bounds the working memory
_BATCH_CROSSINGS = 10_000_000  # the same for winding numbers, where only the sides that are level with a point count
_PAIR_COST = 0.015  # of the distance for one such pair


def as_complex(points: Floats) -> Points:
    return points @ np.array((1, 1j))


def as_pairs(points: Points) -> Floats:
    return np.stack((points.real, points.imag), axis=-1)


def outline_of(loop: Arcs, tolerance: float) -> Points:
    """The corners of a polyline within `tolerance` of a loop, without the first one again."""
    points = as_complex(loop.sample(loop.steps(tolerance) + (loop.kind != LINE), np.zeros(len(loop), np.intp)))
    return points[abs(points - np.roll(points, 1)) > REPEATED * tolerance]


def lines_through(points: Points, closed: bool) -> Arcs:
    start, end = (points, np.roll(points, -1)) if closed else (points[:-1], points[1:])
    return Arcs.lines(as_pairs(start), as_pairs(end))


def sides_of(outlines: Sequence[Points]) -> tuple[Points, Points]:
    """The start and the end of every side."""
    return np.concatenate(outlines), np.concatenate([np.roll(outline, -1) for outline in outlines])


def windings(points: Points, start: Points, end: Points) -> Indices:
    """How often the sides go counter-clockwise round each point."""
    order, low, high = points.imag.argsort(), np.minimum(start.imag, end.imag), np.maximum(start.imag, end.imag)

    def batch(rows: slice) -> Floats:
        own = points[order[rows]]
        point, side = ranges(own.imag.searchsorted(low), own.imag.searchsorted(high))
        spend(_PAIR_COST * (len(start) + 4 * len(side)))
        a, b = start[side] - own[point], end[side] - own[point]
        rises = np.sign(b.imag - a.imag)
        return np.bincount(point, rises * (rises * (a.conj() * b).imag > 0), len(own)).astype(float)

    return in_batches(batch, len(points), 1 + _BATCH_CROSSINGS // len(start))[order.argsort()].astype(np.intp)


def clearances(points: Points, outlines: Sequence[Points]) -> Floats:
    """How deep each point is in the material; negative outside it."""
    start, end = sides_of(outlines)
    spend(_PAIR_COST * len(points) * len(start))

    def batch(rows: slice) -> Floats:
        local = (points[rows, None] - start) / (end - start)
        return (abs(local - local.real.clip(0, 1)) * abs(end - start)).min(axis=1)

    distance = in_batches(batch, len(points), 1 + _BATCH_PAIRS // len(start))
    return np.where(windings(points, start, end) > 0, distance, -distance)


def lattice(points: Points, count: int) -> Points:
    """The middles of count × count equal parts of the box around the points."""
    fractions = (np.arange(count) + 0.5) / count
    x, y = (values.min() + np.ptp(values) * fractions for values in (points.real, points.imag))
    return (x[:, None] + 1j * y).ravel()
