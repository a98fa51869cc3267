"""Where a plane is so nearly tangent that the chain might have other loops than the true surface.

A section has one loop for each interval of the spine whose balls the plane cuts. So the two agree unless the top or
the bottom of a ball turns back near the plane, or the plane nearly touches an open end.
"""

import numpy as np

from quadrica.decomposition.canal.fit import CanalFit
from quadrica.numerics.arrays import Indices, Mask, groups
from quadrica.numerics.vectors import norms
from quadrica.operations.section.canal.view import View


def nearly_touched(fit: CanalFit, view: View, index: Indices) -> Mask:
    """Whether the plane all but touches each piece, the rims of an open tube aside."""
    pieces, spine = fit.pieces, fit.spine
    ball, slope, sway, doubt = (
        view.see(pieces.ball.take(index, axis=0)),
        view.turn(fit.slope[index]),
        fit.sway[index],
        fit.doubt[index],
    )
    clearance = np.array([ball[..., 3] + ball[..., 2], ball[..., 3] - ball[..., 2]])  # (side, piece, end)
    margin = doubt + sway * norms(ball[:, 1, :3] - ball[:, 0, :3]) / 2
    start, end = clearance[..., 0], clearance[..., 1]
    near = (np.minimum(start, end) <= margin) & (np.maximum(start, end) >= -margin)
    turning = abs(np.array([slope[:, 3] + slope[:, 2], slope[:, 3] - slope[:, 2]])) <= sway
    found = ((near & turning) | (np.minimum(abs(start), abs(end)) <= spine.precision.delicate)).any(axis=0)
    found |= 2 * fit.error[index] >= np.maximum(ball[:, 0, 3], ball[:, 1, 3])  # a hair of a tube may be pinched off
    found |= np.minimum(ball[:, 0, 3], ball[:, 1, 3]) <= 100 * fit.crumb  # a loop by a tip may be a mere crumb
    found |= (np.hypot(slope[:, 0], slope[:, 1]) <= 1e-6) & (
        fit.error[index] == 0
    )  # two legs may share a rim in the plane
    return found


def _nearly_tangent(fit: CanalFit, view: View, index: Indices) -> Mask:
    spine, found = fit.spine, nearly_touched(fit, view, index)
    if not (spine.closed or spine.caps):
        for place, piece, tip in ((0, 0, 0), (-1, len(fit.pieces) - 1, 1)):
            if index[place] == piece:
                rim = view.clearances(spine.stretches.ball[place, tip], spine.stretches.heading[place, tip])
                found[place] |= min(map(abs, rim)) <= fit.doubt[piece]
    return found


def doubtful(fit: CanalFit, view: View, index: Indices) -> Mask:
    """Which of the pieces near the plane are to be set aside. Doubt spreads over a whole run, and so over whole curves.

    A run through a fold is never set aside: there the true circles do not tell which parts show.
    """
    doubt = _nearly_tangent(fit, view, index)
    if not doubt.any():
        return doubt
    first, last = groups(index[1:] == index[:-1] + 1)
    flags = np.array([np.logical_or.reduceat(mask, first) for mask in (doubt, fit.spine.folded(fit.pieces.t[index]))])
    if fit.spine.closed and index[0] == 0 and index[-1] == len(fit.pieces) - 1:
        flags[:, 0] = flags[:, -1] = flags[:, 0] | flags[:, -1]
    return (flags[0] & ~flags[1]).repeat(last + 1 - first)
