"""Which pieces of a chain hide parts of one another.

Cones overlap on the inside of every bend, and so do any pieces at a corner or in a fold. Such an overlap starts
between neighbours and spreads outward without a break. Distant parts that merely pass through each other do not.
"""

from copy import copy
from functools import cached_property

import numpy as np

from quadrica.algorithms.quadrics.patches import Joints, Quadrics
from quadrica.errors import DEVIATION, QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask, counted_off, in_batches, ranges
from quadrica.numerics.budget import spend
from quadrica.numerics.cylinders import Cylinders
from quadrica.numerics.tolerances import PARALLEL, PARAMETER_INSET, SMOOTH_ANGLE
from quadrica.numerics.vectors import dots, nearest_on_segments, norms, units
from quadrica.surfaces.canal.decomposition.pieces import CanalPieces

_MOST_PAIRS = 3_000_000  # bounds the memory and the time of trimming
_PATIENCE = 4  # the search outward goes on past so many pairs that hide nothing, since a noisy spine skips some
_BATCH = 50_000  # pairs of a point and a piece that are tested at once, which bounds the working memory
_GAP_COST = 0.17  # of one such test
_FIRST_HIDERS = 8  # of many hiders so many are tried first, since a point that is inside one is mostly inside several


def crossing_angles(joints: Joints) -> Floats:
    """By what angle at its centre the two rims on each sphere cross. It is negative where they are clear."""
    before, after = joints.polar_angles().T
    return after + joints.turns() - before


def crossed_rims(joints: Joints) -> Mask:
    """Whether the two rims on each sphere cross, so that the quadrics before and after it overlap."""
    return crossing_angles(joints) > SMOOTH_ANGLE


class Overlaps:
    """For each piece, the pieces whose solids may hide some of it or of the sphere at its start."""

    def __init__(self, pieces: CanalPieces, quadrics: Quadrics, hulls: Cylinders, seeds: Indices, closed: bool) -> None:
        """`seeds` are the pieces that overlap the next one, and `hulls` hold the pieces' surfaces."""
        self._pieces, self._closed, count = pieces, closed, len(pieces)
        start, chord = pieces.ball[:, 0, :3], pieces.chords()
        radius = np.maximum(hulls.radius, pieces.ball[..., 3].max(axis=1))

        def passes(one: Indices, other: Indices, end: int) -> Mask:
            """Whether `one` reaches over the plane of the `other`'s first (0) or last (1) rim, toward it."""
            axis = quadrics.axis[other]
            beyond = dots(hulls.middle[one] - start[other], axis) - quadrics.z[other, end]
            return beyond * (1 - 2 * end) + hulls[one].reach(axis) > 0

        found = [np.array([seeds, (seeds + 1) % count])]
        first, patience, total = seeds, np.full(len(seeds), _PATIENCE), 0
        for apart in range(2, count // 2 + 1 if closed else count):
            first, patience = np.concatenate(((first - 1) % count, first)), np.tile(patience, 2)
            order = np.lexsort((-patience, first))
            order = order[(np.diff(first[order], prepend=-1) > 0) & (closed | (first[order] + apart < count))]
            first, patience = first[order], patience[order]
            second = (first + apart) % count
            distance = nearest_on_segments(start[first], chord[first], start[second], chord[second])[2]
            meet = distance < radius[first] + radius[second]
            hides = meet & (passes(first, second, 0) | passes(second, first, 1))
            found.append(np.array([first[hides], second[hides]]))
            if (total := total + found[-1].shape[1]) > _MOST_PAIRS:
                raise QuadricaError(
                    f"would leave more than {_MOST_PAIRS:,} pairs of overlapping pieces; "
                    f"smooth noisy points with {DEVIATION}, or use a coarser tolerance or a smaller radius"
                )
            patience = np.where(hides, _PATIENCE, patience - 1)
            first, patience = first[meet & (patience > 0)], patience[meet & (patience > 0)]
            if not len(first):
                break
        pairs = np.concatenate(found, axis=1)
        hidden, hider = np.concatenate((pairs, pairs[::-1]), axis=1)
        order = hidden.argsort(kind="stable")
        self._hider, self._first = hider[order], hidden[order].searchsorted(np.arange(count + 1))

    @cached_property
    def _retraces(self) -> Mask:
        """For each pair, whether the hidden piece comes later than its hider, and has its heading or the opposite."""
        hidden, ball = np.arange(len(self._pieces)).repeat(np.diff(self._first)), self._pieces.ball
        heading = units(ball[:, 1] - ball[:, 0])
        one, other = heading[self._hider], heading[hidden]
        return (self._hider < hidden) & (np.minimum(norms(one - other), norms(one + other)) <= PARALLEL)

    def __bool__(self) -> bool:
        return len(self._hider) > 0

    def of_neighbours(self) -> "Overlaps":
        """Only those within a smooth span, and between two that follow each other."""
        fewer, span = copy(self), self._pieces.smooth_span
        apart = abs(span[self._hider] - span.repeat(np.diff(self._first)))
        kept = (apart <= 1) | (self._closed & (apart == span[-1]))
        fewer._hider, fewer._first = self._hider[kept], np.append(0, kept.cumsum())[self._first]
        fewer._retraces = self._retraces[kept]
        return fewer

    def hiders(self, first: Indices, stop: Indices) -> tuple[Indices, Indices]:
        """The pieces that may hide any of each range of pieces, and the range that each is for."""
        place, owner = ranges(self._first[first], self._first[stop])
        return self._hider[place], owner

    def counts(self, first: Indices, stop: Indices) -> Indices:
        """How many `hiders` each range of pieces has."""
        return self._first[stop] - self._first[first]

    def hide(self, points: Floats, piece: Indices, depth: float) -> Mask:
        """Whether each point, which lies on or near its piece, is more than `depth` inside another."""
        counts = self.counts(piece, piece + 1)

        def hidden(row: Indices, stride: Indices) -> Mask:
            step, owner = counted_off(-(-counts[row] // stride))
            spend(_GAP_COST * len(step))
            hider = self._hider[self._first[piece[row]][owner] + step * stride[owner]]
            inside = self._pieces[hider].gaps(points[row][owner]) < -depth
            return np.bincount(owner[inside], minlength=len(row)) > 0

        every, stride = np.arange(len(piece)), 1 + counts // (2 * _FIRST_HIDERS) * 2
        found = in_batches(lambda rows: hidden(every[rows], stride[rows]), len(piece))
        if len(rest := (~found & (stride > 1)).nonzero()[0]):
            size = 1 + _BATCH // int(counts.max())
            found[rest] = in_batches(lambda rows: hidden(rest[rows], np.ones_like(rest[rows])), len(rest), size)
        return found

    def repeat(self, points: Floats, piece: Indices, depth: float) -> Mask:
        """Whether each point of a piece is within `depth` of an earlier one on its axis, where the spine retraces."""
        if not self._retraces.any():
            return np.zeros(len(piece), bool)
        place, owner = ranges(self._first[piece], self._first[piece + 1])
        hider, owner = self._hider[place[self._retraces[place]]], owner[self._retraces[place]]
        u, gaps = self._pieces[hider].nearest(points[owner])
        return (
            np.bincount(owner[(abs(gaps) <= depth) & (abs(u - 0.5) < 0.5 - PARAMETER_INSET)], minlength=len(piece)) > 0
        )

    def depths(self, points: Floats, piece: Indices) -> Floats:
        """How deep each point is inside its piece, or in any that may hide that."""
        hider, owner = self.hiders(piece, piece + 1)
        least = self._pieces[piece].gaps(points)
        np.minimum.at(least, owner, self._pieces[hider].gaps(points[owner]))
        return -least
