"""The circles of the true surface at which planes of one direction are tangent.

A circle of radius r at height z reaches from ``along * z - across * r`` to ``along * z + across * r`` along the
normal. Sections change only at the extrema of these two heights, and at the profile's ends.
"""

import numpy as np

from quadrica.algorithms.circles.intervals import SIDES, STILL
from quadrica.numerics.arrays import Floats, Indices, columns, ranges
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import PARALLEL
from quadrica.surfaces.revolution.meridian import Meridian


def extrema(meridian: Meridian, across: float, along: float, t: Floats) -> tuple[Floats, Floats, Indices]:
    """Where either height is stationary strictly inside spans t (n, 2): the parameter, the side (±1) and the span."""
    cell, owner = ranges(*meridian.cell_ranges(t))
    cells = meridian.cells
    slope = SIDES[:, None, None] * across * cells.dr[cell] + along * cells.dz[cell]  # (side, cell, end)
    slope[abs(slope) <= STILL] = 0
    side, row = (slope[..., 0] * slope[..., 1] < 0).nonzero()
    outward = SIDES[side] * across

    def slope_at(t: Floats, rows: Indices) -> Floats:
        _, _, dr, dz = meridian.at(t)
        return outward[rows] * dr + along * dz

    start, end = cells.t[cell[row]].T
    roots = bracketed(slope_at, start, end, slope[side, row, 0], slope[side, row, 1], STILL)
    still_side, still = (slope[..., 0] == 0).nonzero()
    found = np.concatenate((roots, cells.t[cell[still], 0]))
    side, owner = np.concatenate((side, still_side)), owner[np.concatenate((row, still))]
    inside = (found > t[owner, 0]) & (found < t[owner, 1])
    return found[inside], SIDES[side[inside]], owner[inside]


def rough_extent(meridian: Meridian, across: float, along: float) -> tuple[float, float]:
    """As `extent`, but from the breakpoints alone: quick, and short by no more than the sag of a cell."""
    cells = meridian.cells
    reach, height = across * cells.r, along * cells.z
    return float((height - reach).min()), float((height + reach).max())


def extent(meridian: Meridian, across: float, along: float) -> tuple[float, float]:
    """The least and the greatest height of the surface along a unit normal."""
    least, greatest = rough_extent(meridian, across, along)
    if min(across, abs(along)) > 0:  # otherwise the extremes are at breakpoints
        cells, margin = meridian.cells, meridian.sags[:, None]
        reach, height = across * cells.r, along * cells.z
        near = ((height - reach <= least + margin) | (height + reach >= greatest - margin)).any(axis=1)
        heights = _heights_at_extrema(meridian, across, along, cells.t[near & (meridian.sags > 0)])
        least, greatest = heights.min(initial=least), heights.max(initial=greatest)
    return float(least), float(greatest)


def _heights_at_extrema(meridian: Meridian, across: float, along: float, spans: Floats) -> Floats:
    t, side, _ = extrema(meridian, across, along, spans)
    r, z = meridian.profile.derivatives(t, 0)[0]
    return along * z + side * across * abs(r)


def tangent_offsets(meridian: Meridian, across: float, along: float) -> Floats:
    """The sorted offsets at which the section by planes of this direction changes its topology."""
    whole = meridian.smooth_spans
    heights = along * whole.z + SIDES[:, None, None] * across * whole.r  # (side, smooth span, end)
    # Which way each height goes just inside each end. Where the tangent is level, the far end of the cell tells.
    cell = columns(whole.cells[:, 0], whole.cells[:, 1] - 1)
    cells = meridian.cells
    slope = along * whole.dz + SIDES[:, None, None] * across * whole.dr
    further = along * cells.dz[cell, [1, 0]] + SIDES[:, None, None] * across * cells.dr[cell, [1, 0]]
    way = np.sign(np.where(abs(slope) > PARALLEL, slope, np.where(abs(further) > STILL, further, 0)))

    joined = whole.following >= 0
    free = columns(~np.roll(joined, 1), ~joined)
    pole = free & (whole.r == 0)
    changes = np.broadcast_to(free, heights.shape).copy()
    changes[:, pole] = (way[0] * way[1] >= 0)[pole]  # passing through a pole need not change the topology
    changes[:, joined, 1] = ((way[..., 1] * way[:, whole.following, 0] <= 0) | (whole.r[:, 1] == 0))[:, joined]

    offsets = np.sort(np.concatenate((heights[changes], _heights_at_extrema(meridian, across, along, whole.t))))
    return offsets[np.diff(offsets, prepend=-np.inf) > meridian.precision.touch]
