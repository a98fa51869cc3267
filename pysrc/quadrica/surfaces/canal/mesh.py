"""The mesh of a canal surface: lines along it that do not twist, cut short where they run into the tube."""

import math
from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quadrica.algorithms.circles.family import TangentCircles
from quadrica.algorithms.circles.mesh import points_on, spans_within, steps_around, strips
from quadrica.algorithms.meshing.triangles import MESH_FRACTION, Triangles, check_count
from quadrica.errors import QuadricaError
from quadrica.limits import FINEST_TOLERANCE
from quadrica.numerics.arrays import Floats, Indices, columns, ranges
from quadrica.numerics.vectors import crosses, norms, perpendiculars, rotation_minimising
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.distance import to_canal
from quadrica.surfaces.canal.envelope import across_joints
from quadrica.surfaces.canal.family import CanalFamily
from quadrica.surfaces.canal.mesh_creases import (
    at_creases,
    at_lone_creases,
    creased,
    hidden_test,
    trim,
    without_repeats,
)
from quadrica.surfaces.canal.spine import Spine
from quadrica.surfaces.canal.torus import TorusFamily, is_torus

_PROBES_AROUND = 12  # directions in which the sag along the tube is tested
_WIDEST = 1.02  # the radius between two nodes can exceed that at the nodes
_SMOOTH_SAG, _TRIMMED_SAG = 1 / 2.1, 1 / 3  # of the goal: the sags along and around add up, and a crease adds more
_FIT_ERROR = 0.2  # the error of the chain that trims, as a fraction of the tolerance
_FEW_ROWS, _MANY_ROWS, _TRIMMED_ROWS = 8, 40, 2000  # to find creases: in each smooth span, at a second try, and in all
_SNAP, _SINGLE = 0.2, 1e-6  # a crease this near to a row, by sag or by reach (STL has single precision), moves onto it
_TWISTED_DIP = 0.07  # of the sag: the lines of a closed tube twist by up to a quarter step between rows, and so dip
_REPEAT_BY_SIZE, _REPEAT_BY_SAG = 1e-7, 0.01  # a shorter step along a line would make a degenerate triangle
_MOST_PROBES = 6000  # points beside the creases that are measured, which bounds the time
_HOPELESS = 30  # an error of so many goals comes from a tube that doubles back into itself, not from coarseness
_REFINE_FAR, _REFINE_NEAR = 0.3, 0.6  # factors on the sag after a wide and a narrow miss: rounds against triangles
_UNTRIMMED = (
    "Creases of the tube run into each other, so the mesh passes through itself there. It has the whole surface, "
    "and also faces inside the tube, which make its volume too large."
)


def _on_spheres(spine: Spine, sag: float) -> tuple[TangentCircles, Indices]:
    """At corners and caps, the circles on a ball from the rim before it to the rim after it; and the joint of each."""
    joint = (spine.sharp_joints() | (spine.joints().ball[:, 3] == 0)).nonzero()[0]
    joints = spine.joints()[joint]
    polar = np.nan_to_num(joints.polar_angles(), nan=math.pi / 2)
    # Where the tube is pinched the circles are points, but their axes must still turn gently.
    density = np.sqrt(np.maximum(joints.ball[:, 3] / (8 * sag), 9))
    steps = ((joints.turns() + abs(polar[:, 1] - polar[:, 0])) * density).astype(np.intp) + 1
    step, row = ranges((polar[:, 0] < math.pi).astype(np.intp), steps + (polar[:, 1] == 0))
    return across_joints(joints, polar, row, step / steps[row]), joint[row]


def _grid(family: CanalFamily, spine: Spine, sag: float, least: int) -> tuple[Floats, Floats, int]:
    """The points (n, around, 3), with at least `least` spans on each smooth span, and the t of each row.

    The last result is the number of steps by which the lines of a closed tube have turned after one round.
    """
    around = steps_around(_WIDEST * float(spine.cells.ball[..., 3].max()), sag)
    spans, smooth_span = spans_within(family, sag, _PROBES_AROUND, around, least)
    last = np.append(smooth_span[1:] != smooth_span[:-1], True)
    t, smooth_span = np.append(spans[:, 0], spans[last, 1]), np.append(smooth_span, smooth_span[last])
    on_spheres, joint = _on_spheres(spine, sag)
    rings = TangentCircles.join([family.rings(t, smooth_span), on_spheres])
    t = np.append(t, spine.joint_parameters()[joint])
    order = np.lexsort((t, np.append(smooth_span, joint - 0.5)))[: len(t) - spine.seamless]
    rings, t = rings[order], t[order]
    check_count(2 * around * len(t))

    first = rotation_minimising(np.concatenate((rings.axis, rings.axis[:1])) if spine.closed else rings.axis, False)
    if not spine.closed:
        return points_on(rings, first, around), t, 0
    twist = math.atan2(first[-1] @ crosses(rings.axis[0], first[0]), first[-1] @ first[0])
    shift = round(twist * around / math.tau)
    # What whole steps leave over is spread along the tube.
    length = np.append(0, norms(np.diff(rings.centre, axis=0)).cumsum())
    angle = ((shift * math.tau / around - twist) * length / length[-1])[:, None]
    first = np.cos(angle) * first[:-1] + np.sin(angle) * crosses(rings.axis, first[:-1])
    return points_on(rings, first, around), t, shift


def _opened(values: NDArray[Any], cut: int, shift: int) -> NDArray[Any]:
    """Values (n, around, …) on the grid of a closed tube, from the row `cut` round to that row again."""
    return np.concatenate((values[cut:], np.roll(values[: cut + 1], -shift, axis=1)))


def _trimmed_mesh(
    family: CanalFamily, fit: CanalFit, tolerance: float, sag: float, lone: bool
) -> tuple[Triangles, Floats] | None:
    """The mesh of a tube with corners or folds, and points of it beside the creases. Parts that merely pass through
    each other stay whole, and with `lone` so do corners whose creases meet. None for a closed tube that is
    creased all the way round."""
    spine, precision = fit.spine, fit.spine.precision
    rows = _MANY_ROWS if lone else _FEW_ROWS
    points, t, shift = _grid(family, spine, sag, max(2, min(rows, _TRIMMED_ROWS // len(spine.smooth_spans))))
    row, around, hides = np.arange(len(t)), points.shape[1], hidden_test(fit, t, _TWISTED_DIP * sag * spine.closed)
    hidden = hides(points.reshape(-1, 3), row.repeat(around)).reshape(-1, around)
    creasing = np.isin(t, spine.smooth_spans.t) | spine.folded(columns(t, t))
    hidden = at_creases(hidden, creasing)
    if lone and not len(spine.folds):
        corner = spine.smooth_spans.t[:, 1].searchsorted(t, "right") % (len(spine.smooth_spans) + (not spine.closed))
        hidden = at_lone_creases(hidden, np.where(creasing, corner, -1))
    if spine.closed:  # cut it open at a row that is wholly seen
        if hidden.any(axis=1).all():
            if len(spine.folds):
                raise QuadricaError("the tube folds through itself all the way round, so it has no mesh")
            return None
        cut = int(hidden.any(axis=1).argmin())
        points, hidden = _opened(points, cut, shift), _opened(hidden, cut, shift)
        row = np.concatenate((row[cut:], row[: cut + 1]))
    if hidden.any():
        trim(points, hidden, row, hides, max(_SNAP * sag, _SINGLE * precision.reach))
    points = without_repeats(points, min(_REPEAT_BY_SIZE * precision.size, _REPEAT_BY_SAG * sag))
    return creased(strips(points, np.arange(len(points) - 1), tolerance), hidden.ravel())


def _within_goal(family: CanalFamily, fit: CanalFit, tolerance: float, lone: bool) -> Triangles | None:
    """A trimmed mesh, refined until it is within the goal beside its creases; or None if that fails."""
    spine, goal = fit.spine, MESH_FRACTION * tolerance
    sag = _TRIMMED_SAG * goal
    for _ in range(4):
        if not (found := _trimmed_mesh(family, fit, tolerance, sag, lone)):
            break
        mesh, beside = found
        error = (
            to_canal(spine, beside[:: len(beside) // _MOST_PROBES | 1], lambda: fit, True).max() if len(beside) else 0
        )
        free, crowded = mesh.faults()
        if error <= goal and not crowded and not (free and (spine.closed or spine.caps)):
            return mesh
        if error > _HOPELESS * goal:
            break
        sag *= _REFINE_FAR if error > 2 * goal else _REFINE_NEAR
    return None


def _whole_mesh(family: CanalFamily, spine: Spine, tolerance: float) -> Triangles:
    """With nothing trimmed: inside a corner, its lines run on and back."""
    sag = _SMOOTH_SAG * MESH_FRACTION * tolerance
    points, _, shift = _grid(family, spine, sag, 1)
    points = _opened(points, 0, shift) if spine.closed else points
    if len(spine.smooth_spans) > 1:
        points = without_repeats(points, min(_REPEAT_BY_SIZE * spine.precision.size, _REPEAT_BY_SAG * sag))
    return strips(points, np.arange(len(points) - 1), tolerance).welded()


def _torus_mesh(family: TorusFamily, tolerance: float) -> Triangles:
    sag = _SMOOTH_SAG * MESH_FRACTION * tolerance
    around = steps_around(float(family.nodes[1].radius.max()), sag)
    t, smooth_span = spans_within(family, sag, 1, around, _FEW_ROWS)
    rings = family.rings(np.append(t[:, 0], t[-1, 1]), smooth_span[:1])
    return strips(points_on(rings, perpendiculars(rings.axis), around), np.arange(len(t)), tolerance).welded()


def canal_mesh(
    family: CanalFamily, spine: Spine, tolerance: float, fit_to: Callable[[float], CanalFit]
) -> tuple[Triangles, tuple[str, ...]]:
    """The mesh, with corners and folds trimmed by a fine chain; and a note if some corners could not be."""
    sharp = spine.sharp_joints()
    if is_torus(spine):
        return _torus_mesh(TorusFamily(spine), tolerance), ()
    if not len(spine.folds) and not (sharp if spine.closed else sharp[1:-1]).any():
        return _whole_mesh(family, spine, tolerance), ()
    fit = fit_to(max(_FIT_ERROR * tolerance, 2 * FINEST_TOLERANCE * spine.precision.size))
    if mesh := _within_goal(family, fit, tolerance, False):
        return mesh, ()
    # Where a third part runs through a crease, each corner is trimmed by its own two parts alone, or not at all.
    fit = copy(fit)
    fit.overlaps = fit.overlaps.of_neighbours()
    if mesh := _within_goal(family, fit, tolerance, True):
        return mesh, (_UNTRIMMED,)
    if not len(spine.folds):
        return _whole_mesh(family, spine, tolerance), (_UNTRIMMED,)
    cause = "the creases of the tube's corners or folds run into each other, and no mesh keeps the tolerance there"
    raise QuadricaError(f"{cause}; use a smaller radius, longer legs or a smoother spine")
