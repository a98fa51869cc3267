"""Where a plane is so nearly tangent that the quadrics might have other loops than the true surface."""

import math

import numpy as np

from quadrica.algorithms.circles.intervals import SIDES
from quadrica.algorithms.quadrics.arc_pairs import minus_square
from quadrica.numerics.arrays import Floats, Indices, Mask, groups, ranges
from quadrica.numerics.quadratics import vertex
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.section.plane import AxialPlane


def _quadric_nearly_touches(fit: RevolutionFit, view: AxialPlane, index: Indices, offset: Floats) -> Mask:
    """Whether the plane nearly touches a patch, inside or at a bounding circle."""
    w, error_band = fit.patches.w.take(index, 0), fit.error_band[index]
    height = view.along * fit.patches.z.take(index, 0) - offset[:, None]
    at_rim = abs(view.across * np.sqrt(w[:, ::2]) - abs(height)) <= fit.guard.take(index, 0)
    u, product = vertex(minus_square(view.across**2 * w, height))  # the product of the two clearances
    inside = (abs(u - 0.5) < 0.51) & (
        abs(product) <= error_band * (error_band + 2 * view.across * fit.radii[:, 1][index])
    )
    return at_rim[:, 0] | at_rim[:, 1] | inside


def _profile_nearly_touches(fit: RevolutionFit, view: AxialPlane, index: Indices, offset: Floats) -> Indices:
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
    margin = fit.error_band[index[owner]] + meridian.sags[cell]
    return owner[(np.minimum(start, end) <= margin) & (np.maximum(start, end) >= -margin)]


def nearly_touched(fit: RevolutionFit, view: AxialPlane, index: Indices, offset: Floats) -> Mask:
    """Whether each patch is all but touched by its own plane, which is parallel to the view's at this offset."""
    error_band = _quadric_nearly_touches(fit, view, index, offset)
    middle, spread = fit.slopes.take(index, 0).T
    if len(parallel := (abs(middle - math.atan2(view.across, view.along)) <= spread).nonzero()[0]):
        error_band[parallel[_profile_nearly_touches(fit, view, index[parallel], offset[parallel])]] = True
    return error_band


def doubtful(fit: RevolutionFit, view: AxialPlane, potential: Indices) -> Mask:
    """Which of the potential patches must be refitted.

    Elsewhere both clearances pass through zero steadily, on the quadrics and on the true surface alike, so the two
    have the same loops. Doubt spreads over a whole run of potential patches: at its ends the plane is clear of both.
    """
    error_band = nearly_touched(fit, view, potential, np.full(len(potential), view.offset))
    if not np.count_nonzero(error_band):
        return error_band
    first, last = consecutive(fit, potential)
    return np.logical_or.reduceat(error_band, first).repeat(last + 1 - first)


def consecutive(fit: RevolutionFit, index: Indices) -> tuple[Indices, Indices]:
    """The first and the last place in `index` of each run of neighbouring patches within one stretch."""
    smooth_span = fit.patches.smooth_span[index]
    return groups((index[1:] == index[:-1] + 1) & (smooth_span[1:] == smooth_span[:-1]))
