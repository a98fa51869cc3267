"""The creases on the inside of a tube's corners, and their saddles."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

import numpy as np

from quadrica.algorithms.circles.intervals import SIDES
from quadrica.algorithms.quadrics.spheres import between_rims
from quadrica.curves.arcs import circle_parts
from quadrica.curves.network import CurveNetwork, CurveRange
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.spine import Spine

_KEPT: WeakKeyDictionary[Spine, "MitreSaddles"] = WeakKeyDictionary()
_METRIC = np.array([1, 1, 1, -1])  # that of |x|² - L²
_LEAST_SLOPE = 1e-3  # a saddle with a lower slope on one side is within `near_contact` of that side's own tangency
_UNDRAWN = (
    "The creases of folds, of curved legs and of legs too short for their corner are drawn in part or not at all."
)


def _corners(spine: Spine) -> tuple[Indices, Mask]:
    """The smooth spans that start at a corner, and whether both spans there are straight."""
    straight = spine.smooth_spans.straight
    corner = spine.sharp_joints()[: len(straight)].nonzero()[0]
    corner = corner[spine.closed | (corner > 0)]
    return corner, straight[corner] & straight[corner - 1]


class MitreSaddles:
    """The points of `mitres` at which a plane cuts two loops that touch.

    A point x of a mitre has tangents of one length L to the corner's ball, along both cones. That gives two linear
    conditions on (x, L) beside |x|² - L² = r², under which Lagrange's method finds the extremes of the height.
    """

    def __init__(self, spine: Spine) -> None:
        corner, plain = _corners(spine)
        self._corner, self._near = corner[plain], spine.precision.touch + spine.precision.rounding
        self._joints = joints = spine.joints()[self._corner]
        self._lengths = spine.smooth_spans.chords()[columns(self._corner - 1, self._corner)]
        self._flare = np.sqrt(1 - (joints.height / joints.ball[:, 3:]) ** 2) * (-1, 1)
        rows = np.concatenate((joints.axis, self._flare[..., None]), axis=2)
        gram = dots(rows[:, :, None], rows[:, None] * _METRIC)
        dual = gram[:, ::-1, ::-1] * ((1, -1), (-1, 1)) / np.linalg.det(gram)[:, None, None] @ rows
        self._centre = (joints.height[:, None] @ dual)[:, 0]
        self._free = np.eye(4, 3) - dual.mT @ joints.axis  # (n, 4, 3) takes a normal to the way to its extremes
        self._size = joints.ball[:, 3] ** 2 - dots(self._centre, self._centre * _METRIC)

    def __call__(
        self, normal: Floats, fit: Callable[[], CanalFit], offsets: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The points (n, 3) for a unit normal; and for each, 1 if the loops part above it and -1 if below.

        The `fit` tells which are hidden. With `offsets`, none are given unless such a plane may touch one.
        """
        way, ball, none = self._free @ normal, self._joints.ball, (np.empty((0, 3)), np.empty(0))
        steepness = dots(way, way * _METRIC)
        extreme = self._centre + (SIDES[:, None] * np.sqrt(self._size / steepness))[..., None] * way
        offset, length = extreme[..., :3], extreme[..., 3]
        points, found = ball[:, :3] + offset, (length > 0) & (abs(steepness) > RELATIVE_NOISE)
        if offsets is not None:
            heights = np.sort(points[found] @ normal)
            if (heights.searchsorted(offsets - self._near) == heights.searchsorted(offsets + self._near)).all():
                return none
        # Each cone touches one ball at the point. At a saddle, their centres are seen on opposite sides of it.
        along = length[..., None] / self._flare
        outward = offset[..., None, :] - along[..., None] * self._joints.axis
        up = outward @ normal
        level = outward - up[..., None] * normal
        slope = norms(level)
        found &= dots(level[..., 0, :], level[..., 1, :]) < 0
        found &= ((abs(along) <= self._lengths) & (slope > _LEAST_SLOPE * ball[:, 3:])).all(axis=2)
        if not found.any():
            return none
        shows = ~fit().hides(points[found], fit().pieces.smooth_span.searchsorted(self._corner[found.nonzero()[1]]))
        return points[found][shows], np.sign((up / slope).sum(axis=2))[found][shows]


def mitre_saddles(
    spine: Spine, normal: Floats, fit: Callable[[], CanalFit], offsets: Floats | None = None
) -> tuple[Floats, Floats]:
    """As `MitreSaddles`, which is kept for as long as its spine."""
    if len(spine.smooth_spans) < 2:
        return np.empty((0, 3)), np.empty(0)
    if spine not in _KEPT:
        _KEPT[spine] = MitreSaddles(spine)
    return _KEPT[spine](normal, fit, offsets)


def mitres(fit: CanalFit) -> CurveNetwork:
    """The conics in which straight spans meet.

    Two cones about one sphere meet in a plane. Seen from the first cone's apex, its rim is carried onto that plane;
    a projection takes conic arcs to conic arcs, so the rim's hidden part gives the mitre exactly.
    """
    spine = fit.spine
    corner, plain = _corners(spine)
    joints = spine.joints()[corner[plain]]
    centre, r = joints.ball[:, :3], joints.ball[:, 3]
    (before, after), lean = joints.axis.transpose(1, 0, 2), joints.height / r[:, None]
    flare = np.sqrt(1 - lean**2)
    first = perpendiculars(before)
    second, radius = crosses(before, first), r * flare[:, 0]

    # The part of the first rim that lies past the second.
    least = np.column_stack((joints.height[:, 1] - joints.height[:, 0] * dots(before, after), -r))
    slant = np.zeros((len(r), 2, 2))
    slant[:, 0] = np.column_stack((dots(after, first), dots(after, second)))
    row, start, end = between_rims(radius, least, slant, spine.precision.touch, np.zeros(least.shape, bool))
    rim = centre + joints.height[:, :1] * before
    arcs, run = circle_parts(rim[row], first[row], second[row], radius[row], start, end, 0.5)
    row = row[run]

    # Each control point moves back along its ruling until it is as far behind the first rim as it is past the second.
    offset = arcs.points - centre[row, None]
    ruling = (r * flare[:, 0] ** 2)[row, None, None] * before[row, None]
    ruling = ruling - lean[row, :1, None] * (arcs.points - rim[row, None])
    past = (dots(offset, after[row, None]) - joints.height[row, 1:]) / flare[row, 1:]
    closing = dots(ruling, (before / flare[:, :1] + after / flare[:, 1:])[row, None])
    arcs.points[:] -= (past / closing)[..., None] * ruling
    arcs.weight[:] *= closing[:, 1] / np.sqrt(closing[:, 0] * closing[:, 2])

    reach = norms(arcs.points - centre[row, None]).max(axis=1) ** 2 - r[row] ** 2
    lengths = spine.smooth_spans.chords()
    room = np.minimum(lengths[corner[plain]], lengths[corner[plain] - 1])
    fits = (closing > 0).all(axis=1) & (reach <= room[row] ** 2)
    arcs, run = arcs[fits], run[fits]
    stops = (np.flatnonzero(np.diff(run, append=-1)) + 1).tolist()
    curves = [CurveRange(start, stop, False, kind="crease") for start, stop in zip([0, *stops], stops, strict=False)]
    complete = plain.all() and fits.all() and not len(spine.folds)
    return CurveNetwork(arcs, curves, warnings=() if complete else (_UNDRAWN,))
