"""The distance from points to a true canal surface."""

from collections.abc import Callable

import numpy as np

from quadrica.algorithms.circles.distance import POINT_BATCH, least_distance
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.budget import in_sampled_batches
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.numerics.vectors import dots, norms, perpendiculars
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.envelope import circles_of
from quadrica.surfaces.canal.spine import Spine

_MOST_PAIRS = 2_000_000  # of a point and a corner at once, which bounds the working memory
_OBLIQUE = np.array([0.6, 0.0, 0.8])  # a unit vector along no coordinate axis


def _to_tube(spine: Spine, points: Floats) -> tuple[Floats, Floats, Floats]:
    """The distance to the nearest circle or corner sphere, that nearest point, and its t."""
    cells, nudge = spine.cells, RELATIVE_NOISE * spine.precision.size  # it gives a point on an axis some direction
    ends = circles_of(cells.ball, cells.heading)
    radius = cells.ball[..., 3].max(axis=1)
    motion = norms(np.diff(ends.centre, axis=1)[:, 0]) + abs(np.diff(ends.radius)[:, 0]) + radius * cells.turns()
    motion[1:] += 2 * radius[1:] * np.sqrt(norms(cells.heading[1:, 0] - cells.heading[:-1, 1]))
    distance, t = least_distance(
        lambda point, t: circles_of(*spine.at(t)).distances(points[point]), len(points), cells.t, 1.5 * motion
    )
    centre, axis, size = circles_of(*spine.at(t))
    outward = points - centre
    outward += nudge * perpendiculars(axis) - dots(outward, axis)[:, None] * axis
    nearest = centre + (size / norms(outward))[:, None] * outward

    # The sphere at a corner or a cap is nearest for the points that lie between its two circles.
    sharp = spine.sharp_joints()
    joints, at = spine.joints()[sharp], spine.joint_parameters()[sharp]
    if len(ball := joints.ball):
        offset = points[:, None] - ball[:, :3] + nudge * _OBLIQUE
        length = norms(offset)
        between = joints.shows(ball[:, :3] + offset * (ball[:, 3] / length)[..., None], 0.0)
        gaps = np.where(between, abs(length - ball[:, 3]), np.inf)
        row = (gaps.min(axis=1) < distance).nonzero()[0]
        corner = gaps[row].argmin(axis=1)
        distance[row], t[row] = gaps[row, corner], at[corner]
        nearest[row] = ball[corner, :3] + offset[row, corner] * (ball[corner, 3] / length[row, corner])[:, None]
    return distance, nearest, t


def to_canal(spine: Spine, points: Floats, fit: Callable[[], CanalFit], beside_creases: bool = False) -> Floats:
    """The distances of points (n, 3). `fit` is asked for only if corners or folds hide parts of the envelope.

    For points `beside_creases`, only the pieces that make the crease count, and no part that passes through it.
    """
    creased = len(spine.folds) or len(spine.smooth_spans) > 1 or spine.closed

    def batch(rows: Indices) -> Floats:
        distance, nearest, t = _to_tube(spine, points[rows])
        if creased and (chain := fit()).overlaps:
            piece = chain.pieces.holding(t)
            buried = chain.overlaps.hide(nearest, piece, 2 * chain.max_error + spine.precision.touch).nonzero()[0]
            inside = points[rows][buried]

            def gap(point: Indices, t: Floats) -> Floats:
                ball, _ = spine.at(t)
                return norms(inside[point] - ball[..., :3]) - ball[..., 3]

            if len(buried):  # the point is inside a crease, and at least as deep as in the ball that it is deepest in
                motion = 2 * norms(spine.cells.ball[:, 1] - spine.cells.ball[:, 0])
                depth = -least_distance(gap, len(buried), spine.cells.t, motion)[0]
                if beside_creases:
                    depth = np.minimum(depth, chain.overlaps.depths(inside, piece[buried]) + 2 * chain.max_error)
                distance[buried] = np.maximum(depth, distance[buried])
        return distance

    return in_sampled_batches(batch, len(points), max(1, min(POINT_BATCH, _MOST_PAIRS // len(spine.smooth_spans))))
