"""Segments joined into whole curves, and fitted with arcs."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.junctions import linked
from quadrica.algorithms.level_curves.segments import (
    ACROSS,
    ALONG,
    CREST,
    STRAIGHT,
    LevelSegments,
    parameters_at,
    points_at,
    tangents_at,
)
from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import fit_arcs
from quadrica.curves.old_linking import walk
from quadrica.curves.runs import EdgeRuns, portioned
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.vectors import dots, norms, units

#: A fit starts from pieces of at most so many cells, so that its first samples see each of them.
_PIECE = 10


@dataclass(frozen=True)
class Traced:
    """Arcs curve after curve; for each curve its first arc, and the `layer` and the `role` of its segments."""

    arcs: Arcs
    starts: Indices
    closed: Mask
    layer: Indices
    role: Indices
    crossings: list[tuple[int, Floats]]
    missed: Indices


def _evened(segments: LevelSegments, weight: Floats, goes_on: Mask) -> tuple[Indices, Indices]:
    """The ends of the groups that `goes_on` makes. A long segment among short ones, which the samples of its group
    would all but pass over, becomes a group of its own."""
    measures = np.array((norms(segments.points[:, 1] - segments.points[:, 0]), weight))
    while True:
        first, last = groups(goes_on)
        of_length, of_samples = measures / np.add.reduceat(measures, first, axis=1).repeat(last + 1 - first, axis=1)
        if not (long := of_length > 0.15 + 2 * of_samples).any():
            return first, last
        goes_on = goes_on & ~(long[1:] | long[:-1])


def _pieces(chart: ContouringGrid, segments: LevelSegments, starts: Indices) -> tuple[Indices, Indices, Floats]:
    """The first and the last segment of each smooth piece, and a parameter at the ends of all segments."""
    cells = chart.cells[segments.cell]
    weight = 0.02 + np.fmin((abs(segments.uv[:, 1] - segments.uv[:, 0]) / (cells.high - cells.low)).max(axis=1), 1)
    rough = (segments.way == CREST) | ((segments.way == ALONG) & ((cells.high - cells.low).max(axis=1) < 4e-3))
    weight[rough | (segments.way == ACROSS)] = 0.1
    along, goes_on = np.append(0, weight.cumsum()), np.ones(len(segments), bool)
    # Within a patch, one root goes smoothly on into the next.
    error_band = (
        (segments.uv[1:, 0] != segments.uv[:-1, 1]).any(axis=1)
        | (segments.way[1:] >= ALONG)
        | (segments.way[:-1] >= ALONG)
    ).nonzero()[0]
    before, after = segments[error_band], segments[error_band + 1]
    zero = np.zeros(len(error_band))
    turn = tangents_at(chart, before, zero + 1, before.uv[:, 1]) - tangents_at(chart, after, zero, after.uv[:, 0])
    goes_on[error_band + 1] = norms(turn) < np.where(rough[error_band] & rough[error_band + 1], 0.05, 1e-6)
    goes_on[starts] = False
    return *_evened(segments, weight, portioned(goes_on[1:], along, _PIECE)), along


class _Course:
    """Pieces of segments, each with a parameter from 0 to 1. A halved span has most of its samples from the whole."""

    def __init__(
        self, chart: ContouringGrid, segments: LevelSegments, first: Indices, last: Indices, along: Floats
    ) -> None:
        self._chart, self._segments, self._first, self._last, self._along = chart, segments, first, last, along
        self._keys, self._known = np.array([np.inf]), np.zeros((1, 5))

    def _locate(self, piece: Indices, fractions: Floats) -> tuple[LevelSegments, Floats]:
        row, fraction = EdgeRuns(self._first, self._last, self._along, self._along).locate(piece, fractions)
        return self._segments[row.ravel()], fraction.ravel()

    def samples(self, piece: Indices, fractions: Floats) -> tuple[Floats, Floats]:
        """The parameters on the sheet and the points, at shares (k, n) of spans that are listed in order."""
        piece, along = piece.repeat(len(fractions)), fractions.T.ravel()
        keys = 2.0 * piece + along
        row = self._keys.searchsorted(keys)
        found, new = self._known.take(row, axis=0), (self._keys[row] != keys).nonzero()[0]
        own, fraction = self._locate(piece[new], along[new])
        uv = parameters_at(self._chart, own, fraction)
        found[new] = np.hstack((uv, points_at(self._chart, own, fraction, uv)))
        self._keys, self._known = np.append(keys, np.inf), np.concatenate((found, found[:1]))
        found = found.reshape(-1, len(fractions), 5).transpose(1, 0, 2)
        return found[..., :2], np.ascontiguousarray(found[..., 2:])

    def tangents(self, piece: Indices, fractions: Floats, uv: Floats) -> Floats:
        return tangents_at(self._chart, *self._locate(piece, fractions), uv.reshape(-1, 2)).reshape(*fractions.shape, 3)


def trace(chart: ContouringGrid, segments: LevelSegments, axes: Floats, tolerance: float) -> Traced:
    """The curves within `tolerance`, in the coordinates along `axes` (d, 3)."""
    none = np.empty(0, np.intp)
    if not len(segments):
        return Traced(Arcs.none(len(axes)), none, none > 0, none, none, [], none)
    segments, partner, crossings = linked(chart, segments, tolerance)
    entered, curves = walk(partner)
    segments = segments.in_order(entered)
    starts, stops, closed = (np.array(column) for column in zip(*curves, strict=True))
    after = np.arange(len(segments)) + 1
    after[stops - 1] = np.where(closed, starts, -1)
    segments.points[after >= 0, 1] = segments.points[after[after >= 0], 0]  # across a seam they differ by rounding
    first, last, along = _pieces(chart, segments, starts)

    course = _Course(chart, segments, first, last, along)
    straight = (segments.way[first] == STRAIGHT) & (first == last)

    def evaluate(piece: Indices, fractions: Floats) -> tuple[Floats, Floats, Floats]:
        uv, points = course.samples(piece, fractions)
        ends = [0, -1]
        points, tangents = points @ axes.T, units(course.tangents(piece, fractions[ends], uv[ends]) @ axes.T)
        if np.count_nonzero(by_chord := straight[piece] | ~np.isfinite(dots(tangents, tangents))):
            tangents = np.where(by_chord[..., None], np.nan_to_num(units(points[-1] - points[0])), tangents)
        return points, tangents, np.full(fractions.shape, 0.8 * tolerance)

    # A kink, or the steps of a curve through cells that were given up on, need no arcs much below the tolerance.
    lengths = np.add.reduceat(norms(segments.points[:, 1] - segments.points[:, 0]), first)
    arcs, piece, _, missed = fit_arcs(evaluate, np.clip(0.5 * tolerance / lengths, 1e-7, 0.13), 24)
    facts = segments.layer[starts], segments.role[starts], crossings, segments.layer[first[missed]]
    return Traced(arcs, first[piece].searchsorted(starts), closed.astype(bool), *facts)
