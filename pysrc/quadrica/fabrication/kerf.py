"""The path of a cutter that runs beside the outlines of a part.

Every side is moved to its right, and neighbours are joined round a convex corner or through a concave one. What is
wanted is then the boundary of where that path winds a positive number of times (Chen and McMains, *Polygon Offsetting
by Computing Winding Numbers*).
"""

import math
from collections.abc import Sequence

import numpy as np

from quadrica.curves.linking import link
from quadrica.errors import SIMPLIFY, QuadricaError
from quadrica.fabrication.outlines import REPEATED, Points, as_pairs, sides_of, windings
from quadrica.numerics.arrays import Floats, Indices, counted_off
from quadrica.numerics.boxes import meeting_boxes
from quadrica.numerics.budget import spend
from quadrica.numerics.tolerances import TINY

_MOST_PAIRS = 4_000_000  # of sides that may cross, which bounds the memory
_PAIR_COST = 0.4  # of one such pair, with its share of linking the crossings
_EXCESS = 1.37e-7  # of the distance, so that the walls of a slot exactly as wide as the kerf do not coincide
_PROBE = 1e-4  # of the tolerance: how far beside a loop its winding number is taken


def _raw_offset(outline: Points, distance: float, tolerance: float) -> Points:
    """The raw path, which may cross itself."""
    after = np.roll(outline, -1) - outline
    before = np.roll(after, 1)
    turn, right = np.angle(after / before), -1j * distance * before / abs(before)
    widest = 2 * math.acos(distance / (distance + tolerance))
    # A mitre will do at a corner that is shallow, or concave with room on both its sides.
    roomy = distance * np.tan(-turn / 2) < 0.5 * np.minimum(abs(before), abs(after))
    through = (turn < 0) & ~roomy
    counts = np.where(through, 3, np.maximum(np.ceil(turn / widest), 1)).astype(np.intp)
    step, corner = counted_off(counts)
    each = (turn / counts)[corner]
    rounded = np.exp(1j * each * (step + 0.5)) / np.cos(each / 2)
    via_corner = np.exp(1.5j * each * step) * (step != 1)  # beside the side before, on the corner, beside the next
    return outline[corner] + right[corner] * np.where(through[corner], via_corner, rounded)


def _crossings(start: Points, end: Points, following: Indices) -> tuple[Indices, Floats]:
    """(2, m) the two sides of each crossing, and the fraction of each at which it lies."""
    ends = as_pairs(np.array((start, end)))
    if (pairs := meeting_boxes(ends.min(axis=0), ends.max(axis=0), _MOST_PAIRS)) is None:
        raise QuadricaError(
            f"is too wide for outlines with such fine detail; use a coarser tolerance, {SIMPLIFY}", "kerf"
        )
    spend(_PAIR_COST * len(pairs))
    sides = pairs[(following[pairs[:, 0]] != pairs[:, 1]) & (following[pairs[:, 1]] != pairs[:, 0])].T
    other = sides[::-1]
    # How far to the left of the other side's line each side starts and ends.
    a, b = (((point[sides] - start[other]) * (end[other] - start[other]).conj()).imag for point in (start, end))
    cross = ((a > 0) != (b > 0)).all(axis=0)
    return sides[:, cross], (a / (a - b))[:, cross]


def _uncrossed(paths: Sequence[Points]) -> list[Points]:
    """The same sides as loops that do not cross: at each crossing, each path goes on along the other."""
    start, end = sides_of(paths)
    count, stops = len(start), np.cumsum([len(path) for path in paths])
    following = np.arange(1, count + 1)
    following[stops - 1] = np.append(0, stops[:-1])
    crossed, fractions = _crossings(start, end, following)

    # The nodes are the start of each side, and each crossing once on either side. `rank` is their order on the paths.
    side, fraction = np.append(np.arange(count), crossed), np.append(np.full(count, -TINY), fractions)
    order = np.lexsort((fraction, side))
    points, rank = (start[side] + fraction * (end - start)[side])[order], order.argsort()

    # Each node leads to the next, and the last of a side to the following side. A crossing's two swap their ways.
    onward = np.arange(1, len(order) + 1)
    onward[np.append(rank[1:count], len(order)) - 1] = rank[following]
    one, other = rank[count:].reshape(2, -1)
    onward[one], onward[other] = onward[other], onward[one]
    loops = link(np.column_stack((np.arange(len(onward)), onward)))
    return [loop for loop in np.split(points[loops.edge], loops.stop[:-1]) if len(loop) > 2]


def offset(outlines: Sequence[Points], distance: float, tolerance: float) -> list[Points]:
    """The outlines of the material when it has grown by `distance`. Narrow gaps and small holes close."""
    paths = [_raw_offset(outline, distance * (1 + _EXCESS), tolerance) for outline in outlines]
    loops = [loop[abs(loop - np.roll(loop, 1)) > REPEATED * tolerance] for loop in _uncrossed(paths)]
    loops = [loop for loop in loops if len(loop) > 2 and abs(loop - loop[0]).max() > tolerance]
    # A loop is wanted if the raw paths do not wind round a point just to the right of its longest side.
    longest = [loop[abs(loop - np.roll(loop, 1)).argmax() - np.array((1, 0))] for loop in loops]
    start, end = np.reshape(longest, (-1, 2)).T
    outside = (start + end) / 2 - 1j * _PROBE * tolerance * (end - start) / abs(end - start)
    return [loop for loop, turns in zip(loops, windings(outside, *sides_of(paths)), strict=True) if turns == 0]
