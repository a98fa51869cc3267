"""The distance from points to a true surface, as the least distance to the circles that sweep it."""

from collections.abc import Callable

import numpy as np

from quadrica.decomposition.canal.fit import CanalFit
from quadrica.numerics.arrays import Floats, Indices, in_batches
from quadrica.numerics.roots import lowest
from quadrica.numerics.vectors import dots, norms, squares_to
from quadrica.surfaces.circles import circles_of
from quadrica.surfaces.meridian import Meridian
from quadrica.surfaces.spine import Spine

#: Gives the distance from the points (n,) to the members of a family at t (..., n).
Distance = Callable[[Indices, Floats], Floats]


def _least(distance: Distance, count: int, cells: Floats, motion: Floats) -> tuple[Floats, Floats]:
    """For `count` points, the least distance over the cells (n, 2) of t, and where it is reached.

    `motion` bounds how far a member moves within each cell, so a run of cells can be ruled out from its middle.
    """
    cells = cells + np.diff(cells) * (1e-12, -1e-12)  # a corner has no circle of its own
    travelled = np.append(0, motion.cumsum())
    point, first, stop = np.arange(count), np.zeros(count, np.intp), np.full(count, len(cells))
    best = np.full(count, np.inf)
    while True:
        middle = (first + stop) // 2
        value = distance(point, cells[middle].sum(axis=1) / 2)
        np.fmin.at(best, point, value)
        slack = np.maximum(travelled[stop] - travelled[middle], travelled[middle + 1] - travelled[first])
        hopeful = ~(value - slack > best[point])
        point, first, middle, stop = point[hopeful], first[hopeful], middle[hopeful], stop[hopeful]
        if (single := stop - first == 1).all():
            break
        point = np.concatenate((point, point[~single]))
        first, stop = (
            np.concatenate((first, middle[~single])),
            np.concatenate((np.where(single, stop, middle), stop[~single])),
        )

    # A few rounds show which cells hold a valley that can win. Those get the rest.
    low, high = cells[first].T
    t, value = lowest(lambda t: distance(point, t), low, high, 3)
    np.fmin.at(best, point, value)
    hopeful = value - motion[first] / 64 <= best[point]
    point, t, low, high = point[hopeful], t[hopeful], low[hopeful], high[hopeful]
    step = (high - low) / 64
    t, value = lowest(lambda t: distance(point, t), np.maximum(t - step, low), np.minimum(t + step, high), 18)
    order = np.lexsort((value, point))
    winner = order[np.diff(point[order], prepend=-1) > 0]
    return value[winner], t[winner]


def to_revolution(meridian: Meridian, r: Floats, z: Floats) -> Floats:
    """The distances of points with these cylindrical coordinates."""

    def batch(rows: slice) -> Floats:
        def distance(point: Indices, t: Floats) -> Floats:
            at_r, at_z = meridian.profile.derivatives(t, 0)[0]
            return np.hypot(abs(at_r) - r[rows][point], at_z - z[rows][point])

        motion = meridian.cells.chords() + 2 * meridian.sags
        # Cells that sweep nothing were dropped, so the next one may start some way off.
        motion[1:] += np.hypot(*(values[1:, 0] - values[:-1, 1] for values in (meridian.cells.r, meridian.cells.z)))
        return _least(distance, len(r[rows]), meridian.cells.t, motion)[0]

    return in_batches(batch, len(r), 256)


def _to_tube(spine: Spine, points: Floats) -> tuple[Floats, Floats, Floats]:
    """The distance to the nearest circle or corner sphere, that nearest point, and its t."""
    cells, whole = spine.cells, spine.stretches
    ends = circles_of(cells.ball, cells.heading)
    radius = cells.ball[..., 3].max(axis=1)
    motion = norms(np.diff(ends.centre, axis=1)[:, 0]) + abs(np.diff(ends.radius)[:, 0]) + radius * cells.turns()
    motion[1:] += 2 * radius[1:] * np.sqrt(norms(cells.heading[1:, 0] - cells.heading[:-1, 1]))
    distance, t = _least(
        lambda point, t: circles_of(*spine.at(t)).distances(points[point]), len(points), cells.t, 1.5 * motion
    )
    centre, axis, size = circles_of(*spine.at(t))
    outward = points - centre
    outward += 1e-3 * spine.precision.touch * squares_to(axis) - dots(outward, axis)[:, None] * axis
    foot = centre + (size / norms(outward))[:, None] * outward

    # The sphere at a corner or a cap is nearest for the points that lie between its two circles.
    sharp = spine.sharp_joints()
    joints, at = spine.joints()[sharp], np.append(whole.t[:, 0], whole.t[-1, 1])[: len(sharp)][sharp]
    if len(ball := joints.ball):
        offset = points[:, None] - ball[:, :3] + 1e-3 * spine.precision.touch * np.array([0.6, 0.0, 0.8])
        length = norms(offset)
        between = joints.shows(ball[:, :3] + offset * (ball[:, 3] / length)[..., None], 0.0)
        gaps = np.where(between, abs(length - ball[:, 3]), np.inf)
        row = (gaps.min(axis=1) < distance).nonzero()[0]
        corner = gaps[row].argmin(axis=1)
        distance[row], t[row] = gaps[row, corner], at[corner]
        foot[row] = ball[corner, :3] + offset[row, corner] * (ball[corner, 3] / length[row, corner])[:, None]
    return distance, foot, t


def to_canal(spine: Spine, points: Floats, fit: Callable[[], CanalFit]) -> Floats:
    """The distances of points (n, 3). `fit` is asked for only if corners or folds hide parts of the envelope."""
    creased = len(spine.folds) or len(spine.stretches) > 1 or spine.closed

    def batch(rows: slice) -> Floats:
        distance, foot, t = _to_tube(spine, points[rows])
        if creased and (chain := fit()).overlaps:
            piece = chain.pieces.holding(t)
            buried = chain.overlaps.hide(foot, piece, 2 * chain.max_error + spine.precision.touch).nonzero()[0]
            inside = points[rows][buried]

            def gap(point: Indices, t: Floats) -> Floats:
                ball, _ = spine.at(t)
                return norms(inside[point] - ball[..., :3]) - ball[..., 3]

            if len(buried):  # the point is inside a crease, and at least as deep as in the ball that holds it best
                motion = 2 * norms(spine.cells.ball[:, 1] - spine.cells.ball[:, 0])
                distance[buried] = np.maximum(-_least(gap, len(buried), spine.cells.t, motion)[0], distance[buried])
        return distance

    return in_batches(batch, len(points), max(1, min(256, 2_000_000 // len(spine.stretches))))
