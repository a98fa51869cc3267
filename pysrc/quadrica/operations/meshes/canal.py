"""The mesh of a canal surface: lines along it that do not twist, cut short where they run into the tube."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica.decomposition.canal.fit import CanalFit
from quadrica.errors import QuadricaError
from quadrica.limits import FINEST_TOLERANCE
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, ranges
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.vectors import angles, carried, crosses, dots, norms, squares_to, units
from quadrica.operations.meshes.creases import zipped
from quadrica.operations.meshes.rings import bands, points_on, spans_within, steps_around
from quadrica.operations.meshes.triangles import MESH_SHARE, PROBES, Triangles, check_count
from quadrica.operations.nearest import to_canal
from quadrica.surfaces.families import Rings, Swept
from quadrica.surfaces.spine import Spine

_MOST_PROBES = 6000


@dataclass(frozen=True)
class _Rows(Table):
    """The circles of the mesh. `place` orders them: twice the stretch, and one less on the sphere before it."""

    centre: Floats
    axis: Floats
    radius: Floats
    t: Floats
    place: Indices

    def rings(self) -> Rings:
        return Rings(self.centre, self.axis, self.radius, self.radius, self.radius)


def _on_stretches(family: Swept, t: Floats, stretch: Indices) -> _Rows:
    last = np.append(stretch[1:] != stretch[:-1], True)
    t, stretch = np.concatenate((t[:, 0], t[last, 1])), np.concatenate((stretch, stretch[last]))
    rings = family.rings(t, stretch)
    return _Rows(rings.centre, rings.axis, rings.radius, t, 2 * stretch)


def _on_spheres(spine: Spine, sag: float) -> _Rows:
    """At corners and caps, the circles that turn on a ball from the rim before it to the rim after it."""
    joint = (spine.sharp_joints() | (spine.joints().ball[:, 3] == 0)).nonzero()[0]
    joints = spine.joints()[joint]
    radius, (before, after) = joints.ball[:, 3], joints.axis.transpose(1, 0, 2)
    polar, turn = np.arccos(np.nan_to_num(joints.height / radius[:, None]).clip(-1, 1)), angles(before, after)
    # Where the tube is pinched the circles are points, but their axes must still turn gently.
    steps = ((turn + abs(polar[:, 1] - polar[:, 0])) * np.sqrt(np.maximum(radius / (8 * sag), 9))).astype(np.intp) + 1
    step, row = ranges((polar[:, 0] < math.pi).astype(np.intp), steps + (polar[:, 1] == 0))
    share = step / steps[row]
    toward = units(after - dots(after, before)[:, None] * before + 1e-12 * squares_to(before))
    axis = units(np.cos(share * turn[row])[:, None] * before[row] + np.sin(share * turn[row])[:, None] * toward[row])
    angle = polar[row, 0] + share * (polar[row, 1] - polar[row, 0])
    centre = joints.ball[row, :3] + (radius[row] * np.cos(angle))[:, None] * axis
    t = np.append(spine.stretches.t[:, 0], spine.stretches.t[-1, 1])[joint[row]]
    return _Rows(centre, axis, radius[row] * np.sin(np.minimum(angle, math.pi - angle)), t, 2 * joint[row] - 1)


def _grid(rows: _Rows, around: int, closed: bool) -> tuple[Floats, int]:
    """The points (n, around, 3); and for a closed tube, by how many steps the lines have turned after one round."""
    first = carried(np.concatenate((rows.axis, rows.axis[:1])) if closed else rows.axis, False)
    if not closed:
        return points_on(rows.rings(), first, around), 0
    turned = math.atan2(first[-1] @ crosses(rows.axis[0], first[0]), first[-1] @ first[0])
    shift = round(turned * around / math.tau)
    # What whole steps leave over is spread along the tube.
    length = np.append(0, norms(np.diff(rows.centre, axis=0)).cumsum())
    angle = ((shift * math.tau / around - turned) * length / length[-1])[:, None]
    first = np.cos(angle) * first[:-1] + np.sin(angle) * crosses(rows.axis, first[:-1])
    return points_on(rows.rings(), first, around), shift


class _Hider:
    """Tells which points of the rows are inside the tube's neighbouring parts."""

    def __init__(self, fit: CanalFit, rows: _Rows) -> None:
        self._fit, self._depth = fit, 1.1 * fit.max_error + 10 * fit.spine.precision.rounding
        starts, count = fit.pieces.t[:, 0], len(fit.pieces)
        pieces = np.array([starts.searchsorted(rows.t, side) - 1 for side in ("left", "right")])
        pieces[1, rows.t == fit.pieces.t[-1, 1]] = count
        self._pieces = pieces % count if fit.spine.closed else pieces.clip(0, count - 1)

    def __call__(self, points: Floats, row: Indices) -> Mask:
        before, after = self._pieces[:, row]
        hidden = self._fit.overlaps.hide(points, after, self._depth)
        if (both := before != after).any():
            hidden[both] |= self._fit.overlaps.hide(points[both], before[both], self._depth)
        return hidden


def _trim(points: Floats, hidden: Mask, row: Indices, hides: _Hider, near: float) -> None:
    """Gather each hidden run of a line at the places where it goes into the tube and comes out again."""
    count = len(points)
    index = np.arange(count)[:, None]
    last = np.maximum.accumulate(np.where(hidden, -1, index))
    following = np.minimum.accumulate(np.where(hidden, count, index)[::-1])[::-1]
    if (hidden & (last < 0) & (following == count)).any():
        raise QuadricaError("the tube folds through itself from end to end, so it has no mesh")
    creases = np.empty((2, *points.shape))
    for side, step in enumerate((1, -1)):
        seen, line = (~hidden & np.roll(hidden, -step, axis=0) & (index != (count - 1, 0)[side])).nonzero()
        outside, inside = points[seen, line], points[seen + step, line]
        for _ in range(24):
            middle = (outside + inside) / 2
            gone = hides(middle, row[seen + step])[:, None]
            outside, inside = np.where(gone, outside, middle), np.where(gone, middle, inside)
        start = points[seen, line]
        creases[side, seen, line] = np.where((norms(outside - start) <= near)[:, None], start, outside)
    own, line = hidden.nonzero()
    last, following = last[own, line], following[own, line]
    entry, leaving = creases[0, last, line], creases[1, following % count, line]
    entry = np.where((last < 0)[:, None], leaving, entry)
    early = (own - last <= following - own) | (following == count) | (norms(entry - leaving) <= near)
    points[own, line] = np.where(early[:, None], entry, leaving)


def _without_stutters(points: Floats, near: float) -> Floats:
    """With each point that has hardly moved along its line put back, as at the hinge of a corner."""
    moved = np.insert(norms(np.diff(points, axis=0)) > near, 0, True, axis=0)
    moved[-1] = True
    row = np.maximum.accumulate(np.where(moved, np.arange(len(points))[:, None], 0))
    return np.take_along_axis(points, row[..., None], axis=0)


def _mesh(family: Swept, spine: Spine, tolerance: float, sag: float, fit: CanalFit | None) -> tuple[Triangles, Floats]:
    """The mesh, and points of it beside the creases. Without a `fit` there are none."""
    around = steps_around(1.02 * float(spine.cells.ball[..., 3].max()), sag)
    least = max(2, min(8, 2000 // len(spine.stretches))) if fit else 1
    along = _on_stretches(family, *spans_within(family, min(sag, 0.01 * spine.precision.size), 12, around, least))
    rows = _Rows.join([along, _on_spheres(spine, sag)])
    rows = rows[np.lexsort((rows.t, rows.place))]
    rows = rows[: len(rows) - spine.seamless]
    check_count(2 * around * len(rows))
    points, shift = _grid(rows, around, spine.closed)
    row, hidden = np.arange(len(rows)), np.zeros(points.shape[:2], bool)
    hides = _Hider(fit, rows) if fit else None
    if hides:
        hidden = hides(points.reshape(-1, 3), row.repeat(around)).reshape(hidden.shape)
    if spine.closed:  # cut it open at a row that is wholly seen, and give that row twice
        if hidden.any(axis=1).all():
            raise QuadricaError("the tube folds through itself all the way round, so it has no mesh")
        cut = int(hidden.any(axis=1).argmin())
        points, hidden = (np.concatenate((a[cut:], np.roll(a[: cut + 1], -shift, axis=1))) for a in (points, hidden))
        row = np.concatenate((row[cut:], row[: cut + 1]))
    faces = bands(np.arange(len(points) - 1), around)
    if hides and hidden.any():
        _trim(points, hidden, row, hides, max(0.2 * sag, 1e-6 * spine.precision.reach))
    if not hides:
        return Triangles(points.reshape(-1, 3), faces, tolerance).welded(), np.empty((0, 3))
    points = _without_stutters(points, min(1e-7 * spine.precision.size, 0.01 * sag)).reshape(-1, 3)
    label = labels(points)
    points, faces = points[one_of_each(label)], label[faces]
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    on_crease = (np.bincount(label, hidden.ravel()) > 0)[faces]
    faces[on_crease.all(axis=1)] = zipped(points, faces[on_crease.all(axis=1)])
    beside = PROBES @ points[faces[on_crease.any(axis=1)]]
    return Triangles(points, faces, tolerance).merged(np.arange(len(points))), beside.reshape(-1, 3)


def swept_mesh(family: Swept, spine: Spine, tolerance: float, fit_to: Callable[[float], CanalFit]) -> Triangles:
    """Corners and folds are trimmed by a fine chain, and the mesh is refined until it measures right there."""
    sharp, goal = spine.sharp_joints(), MESH_SHARE * tolerance
    if not len(spine.folds) and not (sharp if spine.closed else sharp[1:-1]).any():
        return _mesh(family, spine, tolerance, goal / 2.1, None)[0]
    fit, sag = fit_to(max(tolerance / 5, 2 * FINEST_TOLERANCE * spine.precision.size)), goal / 3
    for _ in range(4):
        mesh, beside = _mesh(family, spine, tolerance, sag, fit)
        error = to_canal(spine, beside[:: len(beside) // _MOST_PROBES | 1], lambda: fit).max() if len(beside) else 0
        free, crowded = mesh.faults()
        if error <= goal and not crowded and not (free and (spine.closed or spine.caps)):
            return mesh
        if error > 30 * goal:  # no matter of fineness: the tube doubles back into its own earlier parts
            break
        sag *= 0.3 if error > 2 * goal else 0.6
    cause = "the tube doubles back into itself, and no mesh was found that keeps the tolerance there"
    raise QuadricaError(f"{cause}; use a smaller radius or a smoother spine")
