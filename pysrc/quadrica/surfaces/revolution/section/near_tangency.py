"""Where a plane is so nearly tangent that the quadrics might have other loops than the true surface."""

import math

import numpy as np

from quadrica.algorithms.circles.intervals import SIDES
from quadrica.algorithms.quadrics.arc_pairs import minus_square
from quadrica.numerics.arrays import Floats, Indices, Mask, groups, ranges
from quadrica.numerics.quadratics import vertex
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.section.plane import AxialPlane

#: An extremum this far beyond a patch, as a fraction of it, counts too, so that none is lost between two patches.
_OVERHANG = 0.01
#: A clearance may be stationary in a cell if its slopes at the two ends have a product below this.
_TURNING = 1e-6


def _quadric_nearly_touches(fit: RevolutionFit, view: AxialPlane, index: Indices, offset: Floats) -> Mask:
    """Whether the plane nearly touches a patch, inside or at a bounding circle."""
    w, error_band = fit.patches.w.take(index, 0), fit.error_band[index]
    height = view.along * fit.patches.z.take(index, 0) - offset[:, None]
    at_rim = abs(view.across * np.sqrt(w[:, ::2]) - abs(height)) <= fit.guard.take(index, 0)
    u, product = vertex(minus_square(view.across**2 * w, height))  # the product of the two clearances
    inside = (abs(u - 0.5) < 0.5 + _OVERHANG) & (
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
    side, turning = (slope[..., 0] * slope[..., 1] <= _TURNING).nonzero()
    if not len(turning):
        return turning
    cell, owner = cell[turning], owner[turning]
    height = view.along * cells.z[cell] - offset[owner, None]
    start, end = (view.across * cells.r[cell] + SIDES[side, None] * height).T
    margin = fit.error_band[index[owner]] + meridian.sags[cell]
    return owner[(np.minimum(start, end) <= margin) & (np.maximum(start, end) >= -margin)]


def near_tangent(fit: RevolutionFit, view: AxialPlane, potential: Indices, offset: Floats | None = None) -> Mask:
    """Which potential patches must be refitted, for the view's plane or for parallel ones at an offset each.

    Elsewhere both clearances pass through zero transversally, on the quadrics and on the true surface alike, so the two
    have the same loops. A near-tangency takes its whole run of potential patches, at whose ends the two agree.
    """
    offset = np.full(len(potential), view.offset) if offset is None else offset
    near = _quadric_nearly_touches(fit, view, potential, offset)
    middle, spread = fit.slopes.take(potential, 0).T
    if len(parallel := (abs(middle - math.atan2(view.across, view.along)) <= spread).nonzero()[0]):
        near[parallel[_profile_nearly_touches(fit, view, potential[parallel], offset[parallel])]] = True
    if not np.count_nonzero(near):
        return near
    span = fit.patches.smooth_span[potential]
    first, last = groups((potential[1:] == potential[:-1] + 1) & (span[1:] == span[:-1]) & (offset[1:] == offset[:-1]))
    return np.logical_or.reduceat(near, first).repeat(last + 1 - first)
