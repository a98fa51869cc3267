"""The path of a cutter that runs beside the outlines of a part.

Every side is moved to its right, and neighbours are joined round a convex corner or through a concave one. What is
wanted is then the boundary of where that path winds a positive number of times (Chen and McMains, *Polygon Offsetting
by Computing Winding Numbers*).
"""

import math
from collections.abc import Sequence

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask, ranges
from quadrica.numerics.boxes import meeting_boxes
from quadrica.operations.layout.outlines import Points, as_pairs, sides_of, windings


def _beside(outline: Points, distance: float, tolerance: float) -> Points:
    """The raw path, which may cross itself."""
    after = np.roll(outline, -1) - outline
    before = np.roll(after, 1)
    turn, right = np.angle(after / before), -1j * distance * before / abs(before)
    widest = 2 * math.acos(distance / (distance + tolerance))
    # A mitre will do at a corner that is shallow, or concave with room on both its sides.
    roomy = distance * np.tan(-turn / 2) < 0.5 * np.minimum(abs(before), abs(after))
    through = (turn < 0) & ~roomy
    counts = np.where(through, 3, np.maximum(np.ceil(turn / widest), 1)).astype(np.intp)
    step, corner = ranges(np.zeros_like(counts), counts)
    each = (turn / counts)[corner]
    rounded = np.exp(1j * each * (step + 0.5)) / np.cos(each / 2)
    return outline[corner] + right[corner] * np.where(
        through[corner], np.exp(1.5j * each * step) * (step != 1), rounded
    )


def _uncrossed(paths: Sequence[Points]) -> list[Points]:
    """The same sides as loops that do not cross: at each crossing, each path goes on along the other."""
    start, end = sides_of(paths)
    stops = np.cumsum([len(path) for path in paths])
    following = np.arange(1, len(start) + 1)
    following[stops - 1] = np.append(0, stops[:-1])
    ends = as_pairs(np.array((start, end)))
    if (pairs := meeting_boxes(ends.min(axis=0), ends.max(axis=0), 4_000_000)) is None:
        raise QuadricaError("is too wide for outlines with such fine detail; use a coarser tolerance", "kerf")
    i, j = pairs[(following[pairs[:, 0]] != pairs[:, 1]) & (following[pairs[:, 1]] != pairs[:, 0])].T

    def straddles(one: Indices, other: Indices) -> tuple[Mask, Floats]:
        a, b = (((ends[one] - start[other]) * (end[other] - start[other]).conj()).imag for ends in (start, end))
        return (a > 0) != (b > 0), a / (a - b)

    (first, on_i), (second, on_j) = straddles(i, j), straddles(j, i)
    cross = (first & second).nonzero()[0]
    side = np.concatenate((np.arange(len(start)), i[cross], j[cross]))
    share = np.concatenate((np.full(len(start), -1e-300), on_i[cross], on_j[cross]))
    order = np.lexsort((share, side))
    points, rank = (start[side] + share * (end - start)[side])[order], order.argsort()
    onward = np.arange(1, len(order) + 1)
    last = np.append(rank[1 : len(start)], len(order)) - 1
    onward[last] = rank[following]
    one, other = rank[len(start) :].reshape(2, -1)
    onward[one], onward[other] = onward[other], onward[one]
    loops, ahead = [], onward.tolist()
    for node in range(len(ahead)):
        loop = []
        while ahead[node] >= 0:
            loop.append(node)
            ahead[node], node = -1, ahead[node]
        if len(loop) > 2:
            loops.append(points[loop])
    return loops


def offset(outlines: Sequence[Points], distance: float, tolerance: float) -> list[Points]:
    """The outlines of the material when it has grown by `distance`. Narrow gaps and small holes close."""
    # The odd factor keeps the two walls of a slot that is exactly as wide as the kerf from lying on each other.
    paths = [_beside(outline, distance * (1 + 1.37e-7), tolerance) for outline in outlines]
    loops = [loop[abs(loop - np.roll(loop, 1)) > 1e-6 * tolerance] for loop in _uncrossed(paths)]
    loops = [loop for loop in loops if len(loop) > 2 and abs(loop - loop[0]).max() > tolerance]
    longest = [loop[abs(loop - np.roll(loop, 1)).argmax() - np.array((1, 0))] for loop in loops]
    start, end = np.reshape(longest, (-1, 2)).T
    outside = (start + end) / 2 - 1e-4j * tolerance * (end - start) / abs(end - start)
    return [loop for loop, turns in zip(loops, windings(outside, *sides_of(paths)), strict=True) if turns == 0]
