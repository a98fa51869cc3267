"""The steps of a canal surface's section, in order."""

from collections.abc import Callable

import numpy as np

from quadrica.decomposition.canal.fit import CanalFit
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.vectors import norms
from quadrica.operations.section.canal.doubt import doubtful
from quadrica.operations.section.canal.refit import refit
from quadrica.operations.section.canal.segments import Segments, on_quadrics, on_spheres
from quadrica.operations.section.canal.tracing import trace_segments
from quadrica.operations.section.canal.trimming import trim
from quadrica.operations.section.canal.view import View
from quadrica.operations.section.trace import Trace
from quadrica.surfaces.quadrics import Joints


def _spheres(fit: CanalFit, view: View, index: Indices) -> Segments:
    """The arcs on the spheres of the given pieces."""
    count = len(fit.pieces)
    joint = index if fit.spine.closed or not len(index) or index[-1] < count - 1 else np.append(index, count)
    claims = (joint[:, None] == (0, count)) & (not fit.spine.closed)
    arcs, row = on_spheres(fit.joints[joint], view, fit.spine.precision.touch, claims)
    return Segments.on_chain(arcs, np.minimum(joint[row], count - 1))


def _true_corners(fit: CanalFit, index: Indices) -> tuple[Joints, Indices]:
    """The spheres at the corners and caps of the given pieces, between the true circles; and a piece for each."""
    spine, pieces = fit.spine, fit.pieces
    piece = index[pieces.t[index, 0] == spine.stretches.t[pieces.stretch[index], 0]]
    piece = piece[(piece > 0) | spine.closed | spine.caps]
    joint = pieces.stretch[piece]
    if spine.caps and index[-1] == len(pieces) - 1:
        joint, piece = np.append(joint, len(spine.stretches)), np.append(piece, index[-1])
    return spine.joints()[joint], piece


def _near_tangent(fit: CanalFit, view: View, index: Indices) -> tuple[list[Segments], Floats, tuple[str, ...]]:
    """For the doubtful pieces: the true arcs, the points of tangency that show, and warnings."""
    precision = fit.spine.precision
    near = refit(fit, view, index)
    joints, piece = _true_corners(fit, index)
    arcs, row = on_spheres(joints, view, precision.touch, np.zeros((len(joints), 2), bool))
    on_corners = Segments.on_chain(arcs, piece[row]).longer_than(2 * fit.crumb)
    on_corners.exact[:] = False
    ball = view.see(joints.ball)
    depth = ball[:, 3] - abs(ball[:, 2])
    touched = (abs(depth) <= precision.touch) & joints.shows(view.in_space(ball[:, :2]), precision.delicate)
    # A plane that cuts into a cap or a corner may graze the rim beside it, without being tangent to the surface there.
    entered = joints.ball[depth > precision.touch]
    from_spheres = norms(view.in_space(near.contacts)[:, None] - entered[:, :3]) - entered[:, 3]
    tangent = ~(abs(from_spheres) <= 2 * precision.touch + precision.rounding).any(axis=1)
    contacts = np.concatenate((near.contacts[tangent], ball[touched, :2]))
    piece = np.concatenate((near.contact_piece[tangent], piece[touched]))
    hidden = fit.overlaps.hide(view.in_space(contacts), piece, 2 * (fit.max_error + precision.touch))
    return [*near.segments, on_corners], contacts[~hidden], near.warnings


def cut(fit: CanalFit, view: View, watch: Callable[[Segments], None] | None = None) -> Trace:
    """The section of a fitted canal surface by a plane. `watch` is shown the arcs before they are trimmed."""
    index = fit.tree.cut_by(view.normal, view.origin)
    if not len(index):
        return Trace(warnings=fit.spine.warnings)
    doubt = doubtful(fit, view, index)
    parts, contacts, warnings = _near_tangent(fit, view, index[doubt]) if doubt.any() else ([], np.empty((0, 2)), ())
    if not doubt.all():
        clear = index[~doubt]
        arcs, row = on_quadrics(fit, view, clear)
        on_chain = Segments.join([Segments.on_chain(arcs, clear[row]), _spheres(fit, view, clear)])
        parts.append(on_chain.longer_than(2 * fit.crumb))
    segments = Segments.join(parts)
    if watch:
        watch(segments)
    if len(segments) and (fit.overlaps or len(fit.fences)):
        segments, _ = trim(fit, view, segments)
    trace = trace_segments(fit, view, segments, contacts)
    trace.warnings = fit.spine.warnings + warnings + trace.warnings
    return trace
