"""The steps of a canal surface's section, in order."""

from collections.abc import Callable

import numpy as np

from quadrica.algorithms.quadrics.patches import Joints
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.near_tangency import doubtful
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.refit import refit
from quadrica.surfaces.canal.section.segments import SectionArcs, on_quadrics, on_spheres
from quadrica.surfaces.canal.section.tracing import trace_segments
from quadrica.surfaces.canal.section.trimming import trim


def _spheres(fit: CanalFit, view: CanalPlane, index: Indices) -> SectionArcs:
    """The arcs on the spheres of the given pieces."""
    count = len(fit.pieces)
    joint = index if fit.spine.closed or not len(index) or index[-1] < count - 1 else np.append(index, count)
    claims = (joint[:, None] == (0, count)) & (not fit.spine.closed)
    arcs, row = on_spheres(fit.joints[joint], view, fit.spine.precision.touch, claims)
    return SectionArcs.on_chain(arcs, np.minimum(joint[row], count - 1))


def _true_corners(fit: CanalFit, index: Indices) -> tuple[Joints, Indices]:
    """The spheres at the corners and caps of the given pieces, between the true circles; and a piece for each."""
    spine, pieces = fit.spine, fit.pieces
    piece = index[pieces.t[index, 0] == spine.smooth_spans.t[pieces.smooth_span[index], 0]]
    piece = piece[(piece > 0) | spine.closed | spine.caps]
    joint = pieces.smooth_span[piece]
    if spine.caps and index[-1] == len(pieces) - 1:
        joint, piece = np.append(joint, len(spine.smooth_spans)), np.append(piece, index[-1])
    return spine.joints()[joint], piece


def _near_tangent(fit: CanalFit, view: CanalPlane, index: Indices) -> tuple[list[SectionArcs], Floats, tuple[str, ...]]:
    """For the doubtful pieces: the true arcs, the points of tangency that show, and warnings."""
    precision = fit.spine.precision
    near = refit(fit, view, index)
    joints, piece = _true_corners(fit, index)
    arcs, row = on_spheres(joints, view, precision.touch, np.zeros((len(joints), 2), bool))
    on_corners = SectionArcs.on_chain(arcs, piece[row]).longer_than(2 * fit.resolution)
    on_corners.exact[:] = False
    ball = view.see(joints.ball)
    depth = ball[:, 3] - abs(ball[:, 2])
    touched = (abs(depth) <= precision.touch) & joints.shows(view.in_space(ball[:, :2]), precision.near_contact)
    # A plane that cuts into a cap or a corner may graze the rim beside it, without being tangent to the surface there.
    entered = joints.ball[depth > precision.touch]
    from_spheres = norms(view.in_space(near.contacts)[:, None] - entered[:, :3]) - entered[:, 3]
    tangent = ~(abs(from_spheres) <= 2 * precision.touch + precision.rounding).any(axis=1)
    contacts = np.concatenate((near.contacts[tangent], ball[touched, :2]))
    piece = np.concatenate((near.contact_piece[tangent], piece[touched]))
    hidden = fit.overlaps.hide(view.in_space(contacts), piece, 2 * (fit.max_error + precision.touch))
    return [*near.segments, on_corners], contacts[~hidden], near.warnings


def cut(fit: CanalFit, view: CanalPlane, watch: Callable[[SectionArcs], None] | None = None) -> PlaneSection:
    """The section of a fitted canal surface by a plane. `watch` is shown the arcs before they are trimmed."""
    index = fit.tree.cut_by(view.normal, view.origin)
    if not len(index):
        return PlaneSection(warnings=fit.spine.warnings)
    error_band = doubtful(fit, view, index)
    parts, contacts, warnings = (
        _near_tangent(fit, view, index[error_band]) if error_band.any() else ([], np.empty((0, 2)), ())
    )
    if not error_band.all():
        clear = index[~error_band]
        arcs, row = on_quadrics(fit, view, clear)
        on_chain = SectionArcs.join([SectionArcs.on_chain(arcs, clear[row]), _spheres(fit, view, clear)])
        parts.append(on_chain.longer_than(2 * fit.resolution))
    segments = SectionArcs.join(parts)
    if watch:
        watch(segments)
    if len(segments) and (fit.overlaps or len(fit.fences)):
        segments, _ = trim(fit, view, segments)
    trace = trace_segments(fit, view, segments, contacts)
    trace.warnings = fit.spine.warnings + warnings + trace.warnings
    return trace
