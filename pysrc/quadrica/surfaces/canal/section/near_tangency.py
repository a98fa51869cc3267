"""Where a plane is so nearly tangent that the chain might have other loops than the true surface.

A section has one loop for each interval of the spine whose balls the plane cuts. So the two agree unless the top or
the bottom of a ball turns back near the plane, or the plane nearly touches an open end.
"""

import numpy as np

from quadrica.numerics.arrays import Indices, Mask, groups
from quadrica.numerics.tolerances import NEARLY_PARALLEL
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.plane import CanalPlane

#: On a ball of fewer resolutions than this, as near an end of zero radius, a loop can be too small to match its ends.
_SMALLEST_BALL = 100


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


def near_tangent(fit: CanalFit, view: CanalPlane, piece: Indices) -> Mask:
    """Which pieces must be refitted. They rise within each plane, and the view has one plane or a plane for each.

    A near-tangency takes its whole run of consecutive pieces, and so whole curves. A run through a fold is never
    refitted: there the true circles do not tell which parts show.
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
    return ((np.bincount(run, near) > 0) & (np.bincount(run, fit.spine.folded(fit.pieces.t[piece])) == 0))[run]
