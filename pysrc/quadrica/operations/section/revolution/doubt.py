"""Where a plane is so nearly tangent that the quadrics might have other loops than the true surface."""

import math

import numpy as np

from quadrica.decomposition.revolution.fit import Fit
from quadrica.numerics.arrays import Floats, Indices, Mask, groups, ranges
from quadrica.numerics.quadratics import vertex
from quadrica.operations.section.bands import minus_square
from quadrica.operations.section.intervals import SIDES
from quadrica.operations.section.revolution.view import View


def _quadric_nearly_touches(fit: Fit, view: View, index: Indices, offset: Floats) -> Mask:
    """Whether the plane nearly touches a patch, inside or at a bounding circle."""
    w, doubt = fit.patches.w.take(index, 0), fit.doubt[index]
    height = view.along * fit.patches.z.take(index, 0) - offset[:, None]
    at_rim = abs(view.across * np.sqrt(w[:, ::2]) - abs(height)) <= fit.guard.take(index, 0)
    u, product = vertex(minus_square(view.across**2 * w, height))  # the product of the two clearances
    inside = (abs(u - 0.5) < 0.51) & (abs(product) <= doubt * (doubt + 2 * view.across * fit.radii[:, 1][index]))
    return at_rim[:, 0] | at_rim[:, 1] | inside


def _profile_nearly_touches(fit: Fit, view: View, index: Indices, offset: Floats) -> Indices:
    """The places in `index` at which a clearance of the true surface has an extremum near zero."""
    meridian = fit.meridian
    first, stop = meridian.cell_ranges(fit.patches.t[index])
    cell, owner = ranges(first, np.where(fit.exact[index], first, stop))
    cells = meridian.cells
    outward, upward = view.across * cells.dr[cell], view.along * cells.dz[cell]
    slope = np.array((outward + upward, outward - upward))  # (side, cell, end)
    side, turning = (slope[..., 0] * slope[..., 1] <= 1e-6).nonzero()
    if not len(turning):
        return turning
    cell, owner = cell[turning], owner[turning]
    height = view.along * cells.z[cell] - offset[owner, None]
    start, end = (view.across * cells.r[cell] + SIDES[side, None] * height).T
    margin = fit.doubt[index[owner]] + meridian.sags[cell]
    return owner[(np.minimum(start, end) <= margin) & (np.maximum(start, end) >= -margin)]


def nearly_touched(fit: Fit, view: View, index: Indices, offset: Floats) -> Mask:
    """Whether each patch is all but touched by its own plane, which is parallel to the view's at this offset."""
    doubt = _quadric_nearly_touches(fit, view, index, offset)
    middle, spread = fit.slopes.take(index, 0).T
    if len(parallel := (abs(middle - math.atan2(view.across, view.along)) <= spread).nonzero()[0]):
        doubt[parallel[_profile_nearly_touches(fit, view, index[parallel], offset[parallel])]] = True
    return doubt


def doubtful(fit: Fit, view: View, potential: Indices) -> Mask:
    """Which of the potential patches must be refitted.

    Elsewhere both clearances pass through zero steadily, on the quadrics and on the true surface alike, so the two
    have the same loops. Doubt spreads over a whole run of potential patches: at its ends the plane is clear of both.
    """
    doubt = nearly_touched(fit, view, potential, np.full(len(potential), view.offset))
    if not np.count_nonzero(doubt):
        return doubt
    first, last = consecutive(fit, potential)
    return np.logical_or.reduceat(doubt, first).repeat(last + 1 - first)


def consecutive(fit: Fit, index: Indices) -> tuple[Indices, Indices]:
    """The first and the last place in `index` of each run of neighbouring patches within one stretch."""
    stretch = fit.patches.stretch[index]
    return groups((index[1:] == index[:-1] + 1) & (stretch[1:] == stretch[:-1]))
