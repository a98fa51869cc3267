"""The mesh of a canal surface: lines along it that do not twist, cut short where they run into the tube."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quadrica.algorithms.circles.family import TangentCircles
from quadrica.algorithms.circles.mesh import bands, points_on, spans_within, steps_around
from quadrica.algorithms.meshing.triangles import MESH_FRACTION, Triangles, check_count
from quadrica.errors import QuadricaError
from quadrica.limits import FINEST_TOLERANCE
from quadrica.numerics.arrays import Floats, Indices, Table, ranges
from quadrica.numerics.vectors import angles, carried, crosses, dots, norms, perpendiculars, units
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.distance import to_canal
from quadrica.surfaces.canal.family import CanalFamily
from quadrica.surfaces.canal.mesh_creases import Hider, creased, trim, without_stutters
from quadrica.surfaces.canal.spine import Spine

_MOST_PROBES = 6000


@dataclass(frozen=True)
class _Rows(Table):
    """The circles of the mesh. `place` orders them: twice the stretch, and one less on the sphere before it."""

    centre: Floats
    axis: Floats
    radius: Floats
    t: Floats
    place: Indices

    def rings(self) -> TangentCircles:
        return TangentCircles(self.centre, self.axis, self.radius, self.radius, self.radius)


def _on_stretches(family: CanalFamily, t: Floats, smooth_span: Indices) -> _Rows:
    last = np.append(smooth_span[1:] != smooth_span[:-1], True)
    t, smooth_span = np.concatenate((t[:, 0], t[last, 1])), np.concatenate((smooth_span, smooth_span[last]))
    rings = family.rings(t, smooth_span)
    return _Rows(rings.centre, rings.axis, rings.radius, t, 2 * smooth_span)


def _on_spheres(spine: Spine, sag: float) -> _Rows:
    """At corners and caps, the circles that turn on a ball from the rim before it to the rim after it."""
    joint = (spine.sharp_joints() | (spine.joints().ball[:, 3] == 0)).nonzero()[0]
    joints = spine.joints()[joint]
    radius, (before, after) = joints.ball[:, 3], joints.axis.transpose(1, 0, 2)
    polar, turn = np.arccos(np.nan_to_num(joints.height / radius[:, None]).clip(-1, 1)), angles(before, after)
    # Where the tube is pinched the circles are points, but their axes must still turn gently.
    steps = ((turn + abs(polar[:, 1] - polar[:, 0])) * np.sqrt(np.maximum(radius / (8 * sag), 9))).astype(np.intp) + 1
    step, row = ranges((polar[:, 0] < math.pi).astype(np.intp), steps + (polar[:, 1] == 0))
    fraction = step / steps[row]
    toward = units(after - dots(after, before)[:, None] * before + 1e-12 * perpendiculars(before))
    axis = units(
        np.cos(fraction * turn[row])[:, None] * before[row] + np.sin(fraction * turn[row])[:, None] * toward[row]
    )
    angle = polar[row, 0] + fraction * (polar[row, 1] - polar[row, 0])
    centre = joints.ball[row, :3] + (radius[row] * np.cos(angle))[:, None] * axis
    t = np.append(spine.smooth_spans.t[:, 0], spine.smooth_spans.t[-1, 1])[joint[row]]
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


def _rows(family: CanalFamily, spine: Spine, sag: float, least: int) -> tuple[_Rows, int]:
    """The circles in order, with at least `least` spans on each stretch; and how many points each is to have."""
    around = steps_around(1.02 * float(spine.cells.ball[..., 3].max()), sag)
    along = _on_stretches(family, *spans_within(family, min(sag, 0.01 * spine.precision.size), 12, around, least))
    rows = _Rows.join([along, _on_spheres(spine, sag)])
    rows = rows[np.lexsort((rows.t, rows.place))]
    rows = rows[: len(rows) - spine.seamless]
    check_count(2 * around * len(rows))
    return rows, around


def _opened(values: NDArray[Any], cut: int, shift: int) -> NDArray[Any]:
    """Values (n, around, …) on the grid of a closed tube, from the row `cut` round to that row again."""
    return np.concatenate((values[cut:], np.roll(values[: cut + 1], -shift, axis=1)))


def _triangles(points: Floats, tolerance: float) -> Triangles:
    """Of a grid (n, around, 3), not yet welded."""
    return Triangles(points.reshape(-1, 3), bands(np.arange(len(points) - 1), points.shape[1]), tolerance)


def _smooth_mesh(family: CanalFamily, spine: Spine, tolerance: float, sag: float) -> Triangles:
    points, shift = _grid(*_rows(family, spine, sag, 1), spine.closed)
    return _triangles(_opened(points, 0, shift) if spine.closed else points, tolerance).welded()


def _trimmed_mesh(family: CanalFamily, fit: CanalFit, tolerance: float, sag: float) -> tuple[Triangles, Floats]:
    """The mesh of a tube with corners or folds, and points of it beside the creases."""
    spine, precision = fit.spine, fit.spine.precision
    rows, around = _rows(family, spine, sag, max(2, min(8, 2000 // len(spine.smooth_spans))))
    points, shift = _grid(rows, around, spine.closed)
    row, hides = np.arange(len(rows)), Hider(fit, rows.t)
    hidden = hides(points.reshape(-1, 3), row.repeat(around)).reshape(-1, around)
    if spine.closed:  # cut it open at a row that is wholly seen
        if hidden.any(axis=1).all():
            raise QuadricaError("the tube folds through itself all the way round, so it has no mesh")
        cut = int(hidden.any(axis=1).argmin())
        points, hidden = _opened(points, cut, shift), _opened(hidden, cut, shift)
        row = np.concatenate((row[cut:], row[: cut + 1]))
    if hidden.any():
        trim(points, hidden, row, hides, max(0.2 * sag, 1e-6 * precision.reach))
    points = without_stutters(points, min(1e-7 * precision.size, 0.01 * sag))
    return creased(_triangles(points, tolerance), hidden.ravel())


def canal_mesh(family: CanalFamily, spine: Spine, tolerance: float, fit_to: Callable[[float], CanalFit]) -> Triangles:
    """Corners and folds are trimmed by a fine chain, and the mesh is refined until it measures right there."""
    sharp, goal = spine.sharp_joints(), MESH_FRACTION * tolerance
    if not len(spine.folds) and not (sharp if spine.closed else sharp[1:-1]).any():
        return _smooth_mesh(family, spine, tolerance, goal / 2.1)
    fit, sag = fit_to(max(tolerance / 5, 2 * FINEST_TOLERANCE * spine.precision.size)), goal / 3
    for _ in range(4):
        mesh, beside = _trimmed_mesh(family, fit, tolerance, sag)
        error = to_canal(spine, beside[:: len(beside) // _MOST_PROBES | 1], lambda: fit).max() if len(beside) else 0
        free, crowded = mesh.faults()
        if error <= goal and not crowded and not (free and (spine.closed or spine.caps)):
            return mesh
        if error > 30 * goal:  # no matter of fineness: the tube doubles back into its own earlier parts
            break
        sag *= 0.3 if error > 2 * goal else 0.6
    cause = "the tube doubles back into itself, and no mesh was found that keeps the tolerance there"
    raise QuadricaError(f"{cause}; use a smaller radius or a smoother spine")
