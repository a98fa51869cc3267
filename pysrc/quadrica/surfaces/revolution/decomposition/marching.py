"""Bisection marching: each piece is lengthened until its error meets the tolerance, and the next starts at its end.

One march is a sequence, which NumPy cannot speed up. So every smooth span, and every few dozen pieces of a long one,
gets a lane of its own, and all lanes advance together. A lane costs at most one piece more than a single march.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica import limits
from quadrica.algorithms.quadrics.knots import Division, check_count, demand_of
from quadrica.numerics.arrays import Floats, Indices, Table, columns, ranges
from quadrica.numerics.tolerances import NEGLIGIBLE_STEP
from quadrica.surfaces.revolution.cells import ProfileSpans
from quadrica.surfaces.revolution.decomposition.distance import distances
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches
from quadrica.surfaces.revolution.meridian import Meridian

_LANE = 48  # pieces in a lane: fewer would waste more pieces, and more would take more NumPy calls
_BATCH = 4096  # spans that are fitted at once, which bounds the working memory
_SAMPLE, _GOLDEN = 1000, 0.6180339887  # cells that estimate a count, at steps of the golden ratio to match no period

#: A piece is long enough once its error is this fraction of the goal, or its bracket is this tight.
_CLOSE, _TIGHT = 0.985, 0.996
_AIM = 0.993  # the fraction of the goal that a guess aims at: halfway from `_CLOSE` to 1


@dataclass(frozen=True)
class Scheme:
    """A kind of piece.

    Attributes:
        cover: Gives the patches for spans in their smooth spans.
        patches: How many patches one piece has.
        order: The power of a piece's length that its error goes with.
    """

    cover: Callable[[Meridian, ProfileSpans, Indices], CoaxialPatches]
    patches: int
    order: int

    def fit(self, meridian: Meridian, division: Division) -> tuple[CoaxialPatches, Floats, Floats]:
        """The patches on each span, their errors, and the chord of each span."""
        spans = meridian.spans(division.t, division.smooth_span)
        batches = [slice(row, row + _BATCH) for row in range(0, len(division), _BATCH)]
        patches = CoaxialPatches.join(
            [self.cover(meridian, spans[rows], division.smooth_span[rows]) for rows in batches]
        )
        return patches, distances(meridian, patches), spans.chords()

    def worst(self, error: Floats) -> Floats:
        """The error of each piece, from those of its patches."""
        return np.fmin(error.reshape(-1, self.patches).max(axis=1), np.inf)


@dataclass(frozen=True)
class _Lanes(Table):
    """Marches under way. A piece from `start` is known to pass at length `passes` and to fail at `fails`."""

    smooth_span: Indices
    start: Floats
    end: Floats
    probe: Floats
    passes: Floats
    fails: Floats


def foresee_count(meridian: Meridian, smooth_span: Indices, goal: float, scheme: Scheme) -> None:
    """Refuse at once a chain that is clearly too long, judging by a sample of the profile's cells."""
    cell, owner = ranges(*meridian.smooth_spans.cells[smooth_span].T)
    if np.sqrt(meridian.sags[cell] / goal).sum() < limits.PATCHES:  # not even cones would reach the limit
        return
    sample = (np.arange(_SAMPLE) * _GOLDEN % 1 * len(cell)).astype(np.intp)
    _, error, chord = scheme.fit(meridian, Division(meridian.cells.t[cell[sample]], smooth_span[owner[sample]]))
    demand = demand_of(scheme.worst(error), chord, goal, scheme.order)
    # Cells that need less than a piece might be covered by one together, so they are left out.
    check_count(demand[demand > 1].sum() * len(cell) / _SAMPLE * scheme.patches, estimated=True)


def _plan(meridian: Meridian, smooth_span: Indices, goal: float, scheme: Scheme) -> _Lanes:
    """Estimate the pieces from a coarse division, refuse too many, and lay out the lanes."""
    division = Division(meridian.smooth_spans.t[smooth_span], smooth_span)
    for _ in range(8):
        _, error, chord = scheme.fit(meridian, division)
        demand = demand_of(scheme.worst(error), chord, goal, scheme.order)
        first, last = division.by_smooth_span()
        need = np.ceil(np.add.reduceat(demand, first))
        check_count(need.sum() * scheme.patches, estimated=True)
        if (need <= 2 * (last + 1 - first)).all():
            break
        division = division.redivide(demand, need.astype(np.intp))
    else:
        first, last = division.by_smooth_span()
        demand, need = np.ones(len(division)), last + 1.0 - first
    counts = np.ceil(need / _LANE).astype(np.intp)
    lanes = division.redivide(demand, counts)
    start, end = lanes.t.T
    probe = (end - start) * (counts / need).repeat(counts)
    return _Lanes(lanes.smooth_span, start, end, probe, np.zeros(len(lanes)), np.full(len(lanes), np.inf))


def march(meridian: Meridian, smooth_span: Indices, goal: float, scheme: Scheme) -> list[tuple[CoaxialPatches, Floats]]:
    """Pieces within `goal` of the given smooth spans, with the error of each patch."""
    lanes = _plan(meridian, smooth_span, goal, scheme)
    shortest = NEGLIGIBLE_STEP * abs(meridian.smooth_spans.t).max()
    done: list[tuple[CoaxialPatches, Floats]] = []
    count = 0
    while len(lanes):
        to_end = lanes.probe >= lanes.end - lanes.start - shortest
        reach = np.where(to_end, lanes.end, lanes.start + lanes.probe)
        length = np.where(to_end, lanes.end - lanes.start, lanes.probe)
        patches, errors, _ = scheme.fit(meridian, Division(columns(lanes.start, reach), lanes.smooth_span))
        error = scheme.worst(errors)

        passed = (error <= goal) | (length <= 4 * shortest)
        passes, fails = np.where(passed, length, lanes.passes), np.where(passed, lanes.fails, length)
        accepted = passed & (to_end | (error >= _CLOSE * goal) | (passes >= _TIGHT * fails))
        if accepted.any():
            rows, _ = ranges(scheme.patches * accepted.nonzero()[0], scheme.patches * (accepted.nonzero()[0] + 1))
            done.append((patches[rows], errors[rows]))
            check_count(count := count + len(rows))

        # The error's power law suggests the next length. Where that leaves the bracket's middle part, bisect.
        guess = length * np.clip((_AIM * goal / error) ** (1 / scheme.order), 0.25, 2)
        margin = np.where((passes > 0) & (fails < np.inf), (fails - passes) / 5, 0.0)
        guess = np.where((guess > passes + margin) & (guess < fails - margin), guess, (passes + fails) / 2)
        guess = np.where(passes >= _TIGHT * fails, passes, guess)
        lanes = _Lanes(
            lanes.smooth_span,
            np.where(accepted, reach, lanes.start),
            lanes.end,
            np.where(accepted, length, guess),
            np.where(accepted, 0.0, passes),
            np.where(accepted, np.inf, fails),
        )[~(accepted & to_end)]
    return done
