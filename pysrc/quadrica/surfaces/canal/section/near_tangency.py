"""Where a plane is so nearly tangent that the chain might have other loops than the true surface.

A section has one loop for each interval of the spine whose balls the plane cuts. So the two agree unless the top or
the bottom of a ball turns back near the plane, or the plane nearly touches an open end.
"""

import numpy as np

from quadrica.numerics.arrays import Indices, Mask, groups
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.plane import CanalPlane


def nearly_touched(fit: CanalFit, view: CanalPlane, index: Indices) -> Mask:
    """Whether the plane all but touches each piece, the rims of an open tube aside."""
    pieces, spine = fit.pieces, fit.spine
    ball, slope, sway, error_band = (
        view.see(pieces.ball.take(index, axis=0)),
        view.turn(fit.slope[index]),
        fit.sway[index],
        fit.error_band[index],
    )
    clearance = np.array([ball[..., 3] + ball[..., 2], ball[..., 3] - ball[..., 2]])  # (side, piece, end)
    margin = error_band + sway * norms(ball[:, 1, :3] - ball[:, 0, :3]) / 2
    start, end = clearance[..., 0], clearance[..., 1]
    near = (np.minimum(start, end) <= margin) & (np.maximum(start, end) >= -margin)
    turning = abs(np.array([slope[:, 3] + slope[:, 2], slope[:, 3] - slope[:, 2]])) <= sway
    found = ((near & turning) | (np.minimum(abs(start), abs(end)) <= spine.precision.near_contact)).any(axis=0)
    found |= 2 * fit.error[index] >= np.maximum(ball[:, 0, 3], ball[:, 1, 3])  # a hair of a tube may be pinched off
    found |= np.minimum(ball[:, 0, 3], ball[:, 1, 3]) <= 100 * fit.resolution  # a loop by a tip may be a mere crumb
    found |= (np.hypot(slope[:, 0], slope[:, 1]) <= 1e-6) & (
        fit.error[index] == 0
    )  # two legs may share a rim in the plane
    return found


def _nearly_tangent(fit: CanalFit, view: CanalPlane, index: Indices) -> Mask:
    spine, found = fit.spine, nearly_touched(fit, view, index)
    if not (spine.closed or spine.caps):
        for place, piece, tip in ((0, 0, 0), (-1, len(fit.pieces) - 1, 1)):
            if index[place] == piece:
                rim = view.clearances(spine.smooth_spans.ball[place, tip], spine.smooth_spans.heading[place, tip])
                found[place] |= min(map(abs, rim)) <= fit.error_band[piece]
    return found


def doubtful(fit: CanalFit, view: CanalPlane, index: Indices) -> Mask:
    """Which of the pieces near the plane are to be set aside. Doubt spreads over a whole run, and so over whole curves.

    A run through a fold is never set aside: there the true circles do not tell which parts show.
    """
    error_band = _nearly_tangent(fit, view, index)
    if not error_band.any():
        return error_band
    first, last = groups(index[1:] == index[:-1] + 1)
    flags = np.array(
        [np.logical_or.reduceat(mask, first) for mask in (error_band, fit.spine.folded(fit.pieces.t[index]))]
    )
    if fit.spine.closed and index[0] == 0 and index[-1] == len(fit.pieces) - 1:
        flags[:, 0] = flags[:, -1] = flags[:, 0] | flags[:, -1]
    return (flags[0] & ~flags[1]).repeat(last + 1 - first)
