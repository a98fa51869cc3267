"""Where a plane is so nearly tangent that the chain might have other loops than the true surface.

A section has one loop for each interval of the spine whose balls the plane cuts. So the two agree unless the top or
the bottom of a ball turns back near the plane, or the plane nearly touches an open end.
"""

import numpy as np

from quadrica.numerics.arrays import Indices, Mask, groups
from quadrica.numerics.tolerances import NEARLY_PARALLEL
from quadrica.numerics.vectors import dots, norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.refit import true_points

#: On a ball of fewer resolutions than this, as near an end of zero radius, a loop can be too small to match its ends.
_SMALLEST_BALL = 100
#: A curve that advances by less than this fraction of its ball's motion is near the cusp at which a fold begins.
_LEAST_ADVANCE = 0.2


def _nearly_touched(fit: CanalFit, view: CanalPlane, piece: Indices) -> Mask:
    """Whether each piece is nearly tangent to its plane."""
    spine, sway, error = fit.spine, fit.sway[piece], fit.error[piece]
    ball, slope = view.see(fit.pieces.ball.take(piece, axis=0)), view.turn(fit.slope[piece])
    clearance = np.array([ball[..., 3] + ball[..., 2], ball[..., 3] - ball[..., 2]])  # (side, piece, end)
    margin = fit.error_band[piece] + sway * norms(ball[:, 1, :3] - ball[:, 0, :3]) / 2
    start, end = clearance[..., 0], clearance[..., 1]
    near = (np.minimum(start, end) <= margin) & (np.maximum(start, end) >= -margin)
    turning = abs(np.array([slope[:, 3] + slope[:, 2], slope[:, 3] - slope[:, 2]])) <= sway
    found = ((near & turning) | (np.minimum(abs(start), abs(end)) <= spine.precision.near_contact)).any(axis=0)
    found |= 2 * error >= np.maximum(ball[:, 0, 3], ball[:, 1, 3])  # the chain may pinch off so thin a tube
    found |= np.minimum(ball[:, 0, 3], ball[:, 1, 3]) <= _SMALLEST_BALL * fit.resolution
    # Two straight pieces may share a rim that lies in the plane.
    found |= (np.hypot(slope[:, 0], slope[:, 1]) <= NEARLY_PARALLEL) & (error == 0)
    if not (spine.closed or spine.caps):
        row, last = (piece[:, None] == (0, len(fit.pieces) - 1)).nonzero()
        if len(row):
            spans = spine.smooth_spans
            above, below = view.of_rows(row).clearances(spans.ball[-last, last], spans.heading[-last, last])
            found[row[np.minimum(abs(above), abs(below)) <= fit.error_band[piece[row]]]] = True
    return found


def _in_a_fold(fit: CanalFit, view: CanalPlane, piece: Indices, folded: Mask) -> Mask:
    """Whether the true section of each piece is hidden at an end, or in a `folded` piece hardly moves forward."""
    pieces, found = fit.pieces[piece], np.zeros(len(piece), bool)
    for hand in (-1, 1):
        points, ball, heading = true_points(
            fit.spine, view, pieces.t, pieces.smooth_span[:, None], np.zeros(1), np.array(hand)
        )
        advance = dots(points[:, 1] - points[:, 0], heading[..., :2].mean(axis=1))
        found |= folded & ~(advance > _LEAST_ADVANCE * norms(ball[:, 1] - ball[:, 0]))
        hidden = fit.overlaps.hide(view.in_space(points).reshape(-1, 3), piece.repeat(2), fit.max_error)
        found |= hidden.reshape(-1, 2).any(axis=1)
    return found


def near_tangent(fit: CanalFit, view: CanalPlane, piece: Indices) -> Mask:
    """Which pieces must be refitted. They rise within each plane, and the view has one plane or a plane for each.

    A near-tangency takes its whole run of consecutive pieces, and so whole curves. A run whose curves enter a fold
    is never refitted: there the true circles do not tell which parts show.
    """
    near = _nearly_touched(fit, view, piece)
    if not np.count_nonzero(near):
        return near
    step = np.diff(piece) * (np.diff(view.height + 0 * piece) == 0)
    run = np.append(0, (step != 1).cumsum())
    first, last = groups(step > 0)
    wraps = (piece[first] == 0) & (piece[last] == len(fit.pieces) - 1) & fit.spine.closed
    joined = np.arange(run[-1] + 1)
    joined[run[last[wraps]]] = run[first[wraps]]
    run = joined[run]
    near, folded = (np.bincount(run, near) > 0)[run], fit.spine.folded(fit.pieces.t[piece])
    if len(row := (near & (np.bincount(run, folded) > 0)[run]).nonzero()[0]):
        near[row] = np.bincount(run[row], _in_a_fold(fit, view.of_rows(row), piece[row], folded[row]))[run[row]] == 0
    return near
