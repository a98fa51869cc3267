"""The places where planes of one direction are tangent to a canal surface.

The surface has the normal n only where the top or the bottom of the moving ball, n·C ± r, is stationary.
"""

import numpy as np

from quadrica.algorithms.circles.intervals import SIDES, STILL
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import NEARLY_PARALLEL, PARALLEL
from quadrica.surfaces.canal.envelope import circles_of
from quadrica.surfaces.canal.spine import Spine

_FRACTIONS = np.linspace(0, 1, 9)


def _slopes(heading: Floats, normal: Floats, side: Floats) -> Floats:
    return heading[..., :3] @ normal + side * heading[..., 3]


def extrema(spine: Spine, normal: Floats, t: Floats) -> tuple[Floats, Floats, Indices]:
    """Where either height is stationary strictly inside spans t (n, 2): the parameter, the side (±1) and the span."""
    cell, owner = spine.cells_in(t)
    cells = spine.cells[cell]
    slope = _slopes(cells.heading, normal, SIDES[:, None, None])  # (side, cell, end)
    # A projection of the spine can have inflections anywhere, so a cell whose slope comes near zero is sampled.
    side, row = (abs(slope).min(axis=2) <= 2 * cells.turns() + STILL).nonzero()
    places = cells.t[row, :1] * (1 - _FRACTIONS) + cells.t[row, 1:] * _FRACTIONS
    values = _slopes(spine.at(places)[1], normal, SIDES[side, None])
    values[:, [0, -1]] = slope[side, row]
    values[abs(values) <= STILL] = 0
    pair, step = (values[:, :-1] * values[:, 1:] < 0).nonzero()
    ends = places[pair, step], places[pair, step + 1], values[pair, step], values[pair, step + 1]
    roots = bracketed(lambda t, rows: _slopes(spine.at(t)[1], normal, SIDES[side[pair[rows]]]), *ends, STILL)
    still, step = (values == 0).nonzero()
    found, pair = np.concatenate((roots, places[still, step])), np.concatenate((pair, still))
    owner = owner[row[pair]]
    inside = (found > t[owner, 0]) & (found < t[owner, 1])
    return found[inside], SIDES[side[pair[inside]]], owner[inside]


def tangent_offsets(spine: Spine, normal: Floats, *saddles: Floats) -> Floats:
    """The sorted offsets at which the section by planes of this unit normal changes its topology: where they are
    tangent, and where they pass through these points (n, 3)."""
    whole = spine.smooth_spans
    t, side, _ = extrema(spine, normal, whole.t)
    ball, _ = spine.at(t)
    found = [ball[:, :3] @ normal + side * ball[:, 3], *(points @ normal for points in (spine.horns, *saddles))]

    heights = whole.ball[..., :3] @ normal + SIDES[:, None, None] * whole.ball[..., 3]  # (side, smooth span, end)
    outward = _slopes(whole.heading, normal, SIDES[:, None, None]) * SIDES[:, None, None]
    arriving, leaving = outward[..., 1], np.roll(outward[..., 0], -1, axis=1)
    # A maximum at a corner shows. A minimum lies inside the tube, unless the joint is smooth or has zero radius.
    peaks = (arriving >= -PARALLEL) & (leaving <= PARALLEL)
    peaks |= (arriving * leaving <= 0) & ((whole.ball[:, 1, 3] == 0) | (abs(arriving - leaving) < NEARLY_PARALLEL))
    peaks[:, -1] &= spine.closed
    found.append(heights[..., 1][peaks])
    if spine.caps:
        found += [heights[outward[:, 0, 0] <= PARALLEL, 0, 0], heights[outward[:, -1, 1] >= -PARALLEL, -1, 1]]
    elif not spine.closed:
        centre, axis, radius = circles_of(whole.ball[[0, -1], [0, 1]], whole.heading[[0, -1], [0, 1]])
        reach = radius * np.sqrt(((axis - (axis @ normal)[:, None] * normal) ** 2).sum(axis=1))
        found += [centre @ normal - reach, centre @ normal + reach]
    offsets = np.sort(np.concatenate(found))
    return offsets[np.diff(offsets, prepend=-np.inf) > spine.precision.touch]
