"""Short parts of level curves, each within one cell, that can be evaluated anywhere."""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.polishing import onto_crest
from quadrica.numerics.arrays import Floats, Indices, Table
from quadrica.numerics.roots import bracketed
from quadrica.numerics.vectors import dots, units

#: Further ways of a segment: a root across its chord, in a cell that was given up on; straight in the parameters, as a
#: level edge is; straight in space; and on a crest, which is sought across its chord.
ACROSS, ALONG, STRAIGHT, CREST = 2, 3, 4, 5


@dataclass(frozen=True)
class LevelSegments(Table):
    """Parts of curves.

    Attributes:
        layer: Which level each belongs to.
        level: (n, 2) the field at its ends. That differs from the level's value at a corner that merely lies in it.
        cell: Where it lies.
        way: 0 or 1 if the field is monotone in u or in v, so that one root in that parameter is the curve.
        uv, points: (n, 2, 2) and (n, 2, 3), its ends.
        tips: (n, 2) a number for each end, which is the same for segments that meet.
        role: 0 for a curve, 1 for one that only touches, and from 2 for the boundary of a region.
    """

    layer: Indices
    level: Floats
    cell: Indices
    way: Indices
    uv: Floats
    points: Floats
    tips: Floats
    role: Indices

    def in_order(self, entered: Indices) -> "LevelSegments":
        """The segments that are entered by these tips, each turned to start there. Segment i has tips 2i and 2i + 1."""
        row, tips = entered >> 1, np.array((entered, entered ^ 1)).T
        level, uv, points, numbers = (
            ends.reshape(-1, *ends.shape[2:]).take(tips, axis=0)
            for ends in (self.level, self.uv, self.points, self.tips)
        )
        return LevelSegments(self.layer[row], level, self.cell[row], self.way[row], uv, points, numbers, self.role[row])

    def spanned(self, nodes: Indices) -> "LevelSegments":
        """For segments in order, one from each of these nodes to the next. Node i is the start of segment i."""
        first, last = self[nodes[:-1]], self[nodes[1:] - 1]
        ends = ("level", "uv", "points", "tips")
        return replace(
            first, **{end: np.stack((getattr(first, end)[:, 0], getattr(last, end)[:, 1]), 1) for end in ends}
        )


def solve(chart: ContouringGrid, patch: Indices, level: Floats, low: Floats, high: Floats, fraction: Floats) -> Floats:
    """The parameters between `low` and `high` at which the field has its level: by Newton's method from `fraction`, or
    else by bracketing. Where there is no such place the start is kept."""
    step, field, enough = high - low, chart.field, chart.level / 100
    found, live = fraction.copy(), np.arange(len(fraction))
    own = [level, fraction, np.ascontiguousarray(low.T), np.ascontiguousarray(step.T)]  # those that are live
    for _ in range(6):
        levels, x, start, along = own
        value, rates = field.at(patch[live], (start + x * along).clip(0, 1).T)
        value = value - levels
        move = value / (np.where(along == 0, 0, rates.T) * along).sum(axis=0)
        size, met = abs(move), abs(value) <= enough
        move[met & ~(size < 0.1)] = 0  # where it is level, rounding must not lead it far
        found[live] = own[1] = np.fmin(np.fmax(x - move, 0), 1)
        # After so short a step, the next would be below the rounding.
        going = np.where(move == 0, ~met, ~(size < 1e-6)).nonzero()[0]
        live, own = live[going], [rows.take(going, axis=-1) for rows in own]
        if not len(live):
            break
    if len(live):

        def gap(x: Floats, rows: Indices) -> Floats:
            return field.at(patch[rows], (low[rows] + x[:, None] * step[rows]).clip(0, 1))[0] - level[rows]

        zero = np.zeros(len(live))
        first, last = gap(zero, live), gap(zero + 1, live)
        found[live], held = fraction[live], first * last <= 0
        live, ends = live[held], (zero[held], zero[held] + 1, first[held], last[held])
        found[live] = bracketed(lambda x, rows: gap(x, live[rows]), *ends, enough)
    return (low + found[:, None] * step).clip(0, 1)


def parameters_at(chart: ContouringGrid, segments: LevelSegments, fraction: Floats) -> Floats:
    """The parameters at a share of each segment."""
    step, inner = segments.uv[:, 1] - segments.uv[:, 0], (fraction > 0) & (fraction < 1)
    uv = segments.uv[:, 0] * (1 - fraction[:, None]) + segments.uv[:, 1] * fraction[:, None]
    level, patch = segments.level[:, 0] + fraction * np.diff(segments.level)[:, 0], chart.cells.patch[segments.cell]
    if len(row := (inner & (segments.way < ACROSS)).nonzero()[0]):
        cell, way, own = segments.cell[row], segments.way[row], uv.take(row, axis=0)
        least, most = chart.cells.low[cell, way], chart.cells.high[cell, way]
        # A curve may bulge a little into the next cell, between two crossings too close to have been seen.
        least, most = np.maximum(least - (most - least) / 8, 0), np.minimum(most + (most - least) / 8, 1)
        low, high = (np.where(way[:, None] == (0, 1), end[:, None], own) for end in (least, most))
        uv[row] = solve(chart, patch[row], level[row], low, high, (uv[row, way] - least) / (most - least))
    if len(row := (inner & (segments.way == ACROSS)).nonzero()[0]):
        across = 3 * step[row, ::-1] * (1, -1)
        uv[row] = solve(chart, patch[row], level[row], uv[row] - across, uv[row] + across, np.full(len(row), 0.5))
    if len(row := (inner & (segments.way == CREST)).nonzero()[0]):
        # The search narrows toward the ends, where other crests may meet this one.
        across = (0.6 * fraction * (1 - fraction))[row, None] * step[row, ::-1] * (1, -1)
        uv[row] = onto_crest(chart, patch[row], level[row], uv[row], across)
    return uv


def points_at(chart: ContouringGrid, segments: LevelSegments, fraction: Floats, uv: Floats) -> Floats:
    straight = segments.points[:, 0] * (1 - fraction[:, None]) + segments.points[:, 1] * fraction[:, None]
    given = (segments.way == STRAIGHT) | (fraction == 0) | (fraction == 1)
    return np.where(given[:, None], straight, chart.surface.points(chart.cells.patch[segments.cell], uv))


def _along_crest(chart: ContouringGrid, segments: LevelSegments, fraction: Floats) -> Floats:
    """The rates of the parameters, from a parabola through three points. The field has no slope there to tell them."""
    start, middle, end = segments.uv[:, 0], parameters_at(chart, segments, 0 * fraction + 0.5), segments.uv[:, 1]
    return end - start + (4 * fraction[:, None] - 2) * (start - 2 * middle + end)


def tangents_at(chart: ContouringGrid, segments: LevelSegments, fraction: Floats, uv: Floats) -> Floats:
    """Unit tangents, from each segment's first end toward its second."""
    patch, step = chart.cells.patch[segments.cell], segments.uv[:, 1] - segments.uv[:, 0]
    inner = uv + 1e-10 * (segments.uv.sum(axis=1) / 2 - uv)  # on the segment's own side of a kink
    level = chart.field.at(patch, inner)[1][:, ::-1] * (1, -1)
    # The parameter that was solved for may turn back; the other does not.
    level *= np.where(dots(level * (segments.way[:, None] != np.arange(2)), step) < 0, -1, 1)[:, None]
    way = np.where(segments.way[:, None] < ALONG, level, step)
    if (crest := segments.way == CREST).any():
        way[crest] = _along_crest(chart, segments[crest], fraction[crest])
    _, du, dv = chart.surface.jet(patch, inner, 1)
    tangents, chords = units(way[:, :1] * du + way[:, 1:] * dv), units(segments.points[:, 1] - segments.points[:, 0])
    return np.where(((segments.way != STRAIGHT) & np.isfinite(tangents).all(axis=1))[:, None], tangents, chords)
