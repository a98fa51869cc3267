"""Short parts of level curves, each within one cell, that can be evaluated anywhere."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.solvers import onto_level, onto_tangential
from quadrica.numerics.arrays import Floats, Indices, Table
from quadrica.numerics.vectors import dots, units

#: The kinds of segment after 0 and 1, which are the root along u or v in a monotone cell: a root across the chord, in
#: an unresolved cell; straight in the parameters; straight in space; and an extremum across the chord.
ACROSS, ALONG, STRAIGHT, TANGENTIAL = 2, 3, 4, 5
#: The roles of a segment: part of an ordinary curve, of one that only touches, or (from `REGION` on) of that region.
PASSING, TOUCHING, REGION = 0, 1, 2
_BULGE = 0.6  # An extremum is sought within a parabola over the chord, which rises to a quarter of this fraction of it.
_INSET = 1e-10  # A tangent is taken this fraction toward the segment's middle, to be on its own side of a kink.


@dataclass(frozen=True)
class LevelSegments(Table):
    """Segment i has the ends 2i and 2i + 1, as an edge of the linker.

    Attributes:
        layer, cell, kind, role: (n,) which value it belongs to, where it lies, how it is evaluated, and what it is.
        level: (n, 2) the height at its ends. At a corner that lies in the level, that differs slightly from the value.
        uv, points: (n, 2, 2) and (n, 2, 3), its ends. `uv` is only a place nearby if it is STRAIGHT.
        vertex: (n, 2) a number for each end, which is the same for segments that meet.
    """

    layer: Indices
    cell: Indices
    kind: Indices
    role: Indices
    level: Floats
    uv: Floats
    points: Floats
    vertex: Floats

    def between(self, first: Indices, last: Indices) -> "LevelSegments":
        """Segments from each of these ends to each of those, which are otherwise like the segments of the first."""
        pairs, both = np.array((first, last)).T, (self.level, self.uv, self.points, self.vertex)
        own = (column[first >> 1] for column in (self.layer, self.cell, self.kind, self.role))
        return LevelSegments(*own, *(column.reshape(-1, *column.shape[2:]).take(pairs, axis=0) for column in both))

    @property
    def across(self) -> Floats:
        """(n, 2) the chords in (u, v), rotated by a right angle."""
        return (self.uv[:, 1] - self.uv[:, 0])[:, ::-1] * (1, -1)


def parameters_at(grid: ContouringGrid, segments: LevelSegments, fraction: Floats) -> Floats:
    """(n, 2) the parameters at a fraction of each segment."""
    inner, kind = (fraction > 0) & (fraction < 1), segments.kind
    uv = segments.uv[:, 0] * (1 - fraction[:, None]) + segments.uv[:, 1] * fraction[:, None]
    level, patch = segments.level[:, 0] + fraction * np.diff(segments.level)[:, 0], grid.cells.patch[segments.cell]
    if len(row := (inner & (kind < ACROSS)).nonzero()[0]):
        cell, axis, own = segments.cell[row], kind[row], uv.take(row, axis=0)
        least, most = grid.cells.low[cell, axis], grid.cells.high[cell, axis]
        # A curve may bulge a little into the next cell, between two crossings too close to have been seen.
        least, most = np.maximum(least - (most - least) / 8, 0), np.minimum(most + (most - least) / 8, 1)
        low, high = (np.where(axis[:, None] == (0, 1), end[:, None], own) for end in (least, most))
        uv[row] = onto_level(grid, patch[row], level[row], low, high, (uv[row, axis] - least) / (most - least))
    if len(row := (inner & (kind == ACROSS)).nonzero()[0]):
        across = 3 * segments.across[row]
        uv[row] = onto_level(grid, patch[row], level[row], uv[row] - across, uv[row] + across, np.full(len(row), 0.5))
    if len(row := (inner & (kind == TANGENTIAL)).nonzero()[0]):
        # The search narrows toward the ends, where other tangential curves may meet this one.
        across = (_BULGE * fraction * (1 - fraction))[row, None] * segments.across[row]
        uv[row] = onto_tangential(grid, patch[row], level[row], uv[row], across)
    return uv


def points_at(grid: ContouringGrid, segments: LevelSegments, fraction: Floats, uv: Floats) -> Floats:
    straight = segments.points[:, 0] * (1 - fraction[:, None]) + segments.points[:, 1] * fraction[:, None]
    given = (segments.kind == STRAIGHT) | (fraction == 0) | (fraction == 1)
    return np.where(given[:, None], straight, grid.chart.points(grid.cells.patch[segments.cell], uv))


def tangents_at(grid: ContouringGrid, segments: LevelSegments, fraction: Floats, uv: Floats) -> Floats:
    """(n, 3) unit tangents, from each segment's first end toward its second."""
    patch, step, kind = grid.cells.patch[segments.cell], segments.uv[:, 1] - segments.uv[:, 0], segments.kind
    inner = uv + _INSET * (segments.uv.sum(axis=1) / 2 - uv)
    rates = grid.field.at(patch, inner)[1][:, ::-1] * (1, -1)
    # The parameter that was solved for may turn back, so the other one gives the sign.
    rates *= np.where(dots(rates * (kind[:, None] != np.arange(2)), step) < 0, -1, 1)[:, None]
    rates = np.where(kind[:, None] < ALONG, rates, step)
    if len(row := (kind == TANGENTIAL).nonzero()[0]):  # the gradient is zero, so a parabola through three points serves
        (start, end), middle = segments.uv[row].swapaxes(0, 1), parameters_at(grid, segments[row], 0 * row + 0.5)
        rates[row] += (4 * fraction[row, None] - 2) * (start - 2 * middle + end)
    _, du, dv = grid.chart.jet(patch, inner, 1)
    tangents, chords = rates[:, :1] * du + rates[:, 1:] * dv, segments.points[:, 1] - segments.points[:, 0]
    tangents = units(tangents)
    return np.where(((kind != STRAIGHT) & np.isfinite(tangents).all(axis=1))[:, None], tangents, units(chords))
