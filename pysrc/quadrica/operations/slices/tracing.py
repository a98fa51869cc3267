"""Segments joined into whole curves, and fitted with arcs."""

from dataclasses import dataclass

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import fit_arcs
from quadrica.curves.joining import walk
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.graphs import labels, members
from quadrica.numerics.vectors import dots, norms, units
from quadrica.operations.slices.chart import Chart
from quadrica.operations.slices.segments import ALONG, STRAIGHT, Segments, parameters_at, points_at, tangents_at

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


def _partners(segments: Segments) -> tuple[Indices, list[tuple[int, Floats]]]:
    """For each tip the one that it meets, straight on where several do; and the layers and places of such crossings."""
    points = segments.points.reshape(-1, 3)
    place = labels(np.column_stack((segments.tips.ravel(), np.maximum(segments.role, 1).repeat(2))))
    count, partner, crossings = np.bincount(place)[place], np.full(len(place), -1), []
    order = place.argsort()
    one, other = order[count[order] == 2].reshape(-1, 2).T
    partner[one], partner[other] = other, one
    forks = (count > 2).nonzero()[0]
    for rows in members(place[forks]):
        tips = forks[rows]
        # The first segments may be too short to have a direction.
        ahead = tips ^ 1
        for _ in range(12):
            ahead = np.where(partner[ahead] >= 0, partner[ahead] ^ 1, ahead)
        leaving = (
            units(points[ahead] - points[tips])
            if (points[ahead] != points[tips]).any(axis=1).all()
            else units(points[tips ^ 1] - points[tips])
        )
        pairs = np.divmod((leaving @ leaving.T).argsort(axis=None), len(tips))
        for a, b in zip(tips[pairs[0]].tolist(), tips[pairs[1]].tolist(), strict=True):
            if a != b and partner[a] < 0 and partner[b] < 0:
                partner[a], partner[b] = b, a
        if segments.role[tips[0] >> 1] < 2:
            crossings.append((int(segments.layer[tips[0] >> 1]), points[tips[0]]))
    return partner, crossings


def _pieces(chart: Chart, segments: Segments, starts: Indices) -> tuple[Indices, Indices, Floats]:
    """The first and the last segment of each smooth piece, and a parameter at the ends of all segments."""
    cells = chart.cells[segments.cell]
    weight = 0.02 + np.fmin((abs(segments.uv[:, 1] - segments.uv[:, 0]) / (cells.high - cells.low)).max(axis=1), 1)
    weight[(segments.way >= ALONG) & ((cells.high - cells.low).max(axis=1) < 4e-3)] = 0.1
    along, goes_on = np.append(0, weight.cumsum()), np.ones(len(segments), bool)
    # Within a patch, one root goes smoothly on into the next.
    doubt = (
        (segments.uv[1:, 0] != segments.uv[:-1, 1]).any(axis=1)
        | (segments.way[1:] >= ALONG)
        | (segments.way[:-1] >= ALONG)
    ).nonzero()[0]
    before, after = segments[doubt], segments[doubt + 1]
    turn = norms(tangents_at(chart, before, before.uv[:, 1]) - tangents_at(chart, after, after.uv[:, 0]))
    goes_on[doubt + 1] = turn < np.where(
        (before.way == ALONG) & (after.way == ALONG) & (weight[doubt] == 0.1), 0.05, 1e-6
    )
    goes_on[starts] = False
    first, last = groups(goes_on[1:])
    run, length = np.arange(len(first)).repeat(last + 1 - first), along[last + 1] - along[first]
    part = (along[:-1] - along[first][run]) // (length / np.ceil(length / _PIECE))[run]
    return *groups(goes_on[1:] & (np.diff(part) == 0)), along


def trace(chart: Chart, segments: Segments, axes: Floats, tolerance: float) -> Traced:
    """The curves within `tolerance`, in the coordinates along `axes` (d, 3)."""
    none = np.empty(0, np.intp)
    if not len(segments):
        return Traced(Arcs.none(len(axes)), none, none > 0, none, none, [], none)
    partner, crossings = _partners(segments)
    entered, curves = walk(partner)
    segments, back = segments[entered >> 1], (entered & 1) == 1
    segments.uv[back], segments.points[back] = segments.uv[back, ::-1], segments.points[back, ::-1]
    segments.level[back] = segments.level[back, ::-1]
    starts, stops, closed = (np.array(column) for column in zip(*curves, strict=True))
    after = np.arange(len(segments)) + 1
    after[stops - 1] = np.where(closed, starts, -1)
    segments.points[after >= 0, 1] = segments.points[after[after >= 0], 0]  # across a seam they differ by rounding
    first, last, along = _pieces(chart, segments, starts)

    def evaluate(piece: Indices, shares: Floats) -> tuple[Floats, Floats, Floats]:
        place = along[first[piece]] * (1 - shares) + along[last[piece] + 1] * shares
        row = np.minimum(np.maximum(along.searchsorted(place, "right") - 1, first[piece]), last[piece]).ravel()
        share = ((place.ravel() - along[row]) / (along[row + 1] - along[row])).clip(0, 1)
        own, count = segments[row], len(piece)
        uv = parameters_at(chart, own, share)
        points = points_at(chart, own, share, uv).reshape(*shares.shape, 3) @ axes.T
        ends = np.r_[:count, len(row) - count : len(row)]
        tangents = units(tangents_at(chart, own[ends], uv[ends]) @ axes.T).reshape(2, count, -1)
        chord = units(points[-1] - points[0])
        straight = (own.way[:count] == STRAIGHT) & (first[piece] == last[piece])
        tangents = np.where(
            (straight | ~np.isfinite(dots(tangents, tangents)))[..., None], np.nan_to_num(chord), tangents
        )
        return points, tangents, np.full(shares.shape, 0.8 * tolerance)

    # A kink, or the steps of a curve through cells that were given up on, need no arcs much below the tolerance.
    lengths = np.add.reduceat(norms(segments.points[:, 1] - segments.points[:, 0]), first)
    arcs, piece, _, missed = fit_arcs(evaluate, len(first), np.clip(0.5 * tolerance / lengths, 1e-7, 0.13), 24)
    facts = segments.layer[starts], segments.role[starts], crossings, segments.layer[first[missed]]
    return Traced(arcs, first[piece].searchsorted(starts), closed.astype(bool), *facts)
