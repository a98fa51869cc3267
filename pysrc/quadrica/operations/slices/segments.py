"""Short parts of level curves, each within one cell, that can be evaluated anywhere."""

from dataclasses import dataclass

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Table
from quadrica.numerics.roots import bracketed
from quadrica.numerics.vectors import dots, units
from quadrica.operations.slices.chart import Chart

#: Further ways of a segment: straight in the parameters, as a level edge is; and straight in space.
ALONG, STRAIGHT = 2, 3


@dataclass(frozen=True)
class Segments(Table):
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


def solve(chart: Chart, patch: Indices, level: Floats, low: Floats, high: Floats, share: Floats) -> Floats:
    """The parameters between `low` and `high` at which the field has its level: by Newton's method from `share`, or
    else by bracketing. Where there is no such place the start is kept."""
    step, field, enough = high - low, chart.field, chart.level / 100
    found, live = share.copy(), np.arange(len(share))
    for _ in range(6):
        value, rates = field.at(patch[live], (low[live] + found[live, None] * step[live]).clip(0, 1))
        value = value - level[live]
        move = np.where(abs(value) <= enough, 0, value / dots(np.where(step[live] == 0, 0, rates), step[live]))
        found[live] = np.fmin(np.fmax(found[live] - move, 0), 1)
        # After so short a step, the next would be below the rounding.
        live = live[~((abs(move) < 1e-6) & ((abs(value) <= enough) | (move != 0)))]
        if not len(live):
            break
    if len(live):

        def gap(x: Floats, rows: Indices) -> Floats:
            return field.at(patch[rows], (low[rows] + x[:, None] * step[rows]).clip(0, 1))[0] - level[rows]

        zero = np.zeros(len(live))
        first, last = gap(zero, live), gap(zero + 1, live)
        found[live], held = share[live], first * last <= 0
        live, ends = live[held], (zero[held], zero[held] + 1, first[held], last[held])
        found[live] = bracketed(lambda x, rows: gap(x, live[rows]), *ends, enough)
    return (low + found[:, None] * step).clip(0, 1)


def parameters_at(chart: Chart, segments: Segments, share: Floats) -> Floats:
    """The parameters at a share of each segment."""
    uv = segments.uv[:, 0] * (1 - share[:, None]) + segments.uv[:, 1] * share[:, None]
    row = ((segments.way < ALONG) & (share > 0) & (share < 1)).nonzero()[0]
    cells, along = chart.cells[segments.cell[row]], segments.way[row, None] == np.arange(2)
    # A curve may bulge a little into the next cell, between two crossings too close to have been seen.
    room = (cells.high - cells.low) / 8
    low, high = (np.where(along, end.clip(0, 1), uv[row]) for end in (cells.low - room, cells.high + room))
    level = segments.level[row, 0] + share[row] * (segments.level[row, 1] - segments.level[row, 0])
    uv[row] = solve(chart, cells.patch, level, low, high, (uv[row] - low)[along] / (high - low)[along])
    return uv


def points_at(chart: Chart, segments: Segments, share: Floats, uv: Floats) -> Floats:
    straight = segments.points[:, 0] * (1 - share[:, None]) + segments.points[:, 1] * share[:, None]
    given = (segments.way == STRAIGHT) | (share == 0) | (share == 1)
    return np.where(given[:, None], straight, chart.sheet.points(chart.cells.patch[segments.cell], uv))


def tangents_at(chart: Chart, segments: Segments, uv: Floats) -> Floats:
    """Unit tangents, from each segment's first end toward its second."""
    patch, step = chart.cells.patch[segments.cell], segments.uv[:, 1] - segments.uv[:, 0]
    inner = uv + 1e-10 * (segments.uv.sum(axis=1) / 2 - uv)  # on the segment's own side of a kink
    level = chart.field.at(patch, inner)[1][:, ::-1] * (1, -1)
    runs = (segments.way == 0).astype(np.intp)[:, None]
    level *= np.where(np.take_along_axis(level * step, runs, 1) < 0, -1, 1)
    way = np.where(segments.way[:, None] < ALONG, level, step)
    _, du, dv = chart.sheet.jet(patch, inner, 1)
    tangents, chords = units(way[:, :1] * du + way[:, 1:] * dv), units(segments.points[:, 1] - segments.points[:, 0])
    return np.where(((segments.way != STRAIGHT) & np.isfinite(tangents).all(axis=1))[:, None], tangents, chords)
