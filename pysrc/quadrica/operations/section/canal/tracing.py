"""Joining the arcs of a canal surface's section into loops and branches."""

import numpy as np

from quadrica.curves.joining import (
    close_gaps,
    go_straight,
    in_order,
    link_nearest,
    loose_ends,
    partners,
    successors,
    tips_at,
    walk,
)
from quadrica.decomposition.canal.fit import CanalFit
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.vectors import norms
from quadrica.operations.section.canal.segments import Segments
from quadrica.operations.section.canal.view import View
from quadrica.operations.section.trace import Mark, Strand, Trace
from quadrica.surfaces.circles import circles_of


def crumb(fit: CanalFit) -> float:
    """How well the end of an arc is known where two surfaces are tangent: the square root of the rounding."""
    return float(np.sqrt(fit.spine.precision.rounding * fit.joints.ball[:, 3].max()))


def _off_the_rims(fit: CanalFit, view: View, points: Floats, arcs: Indices) -> Indices:
    """Those of the arcs whose point does not lie on an open end of the tube."""
    spine = fit.spine
    if spine.closed or spine.caps:
        return arcs
    rims = circles_of(spine.stretches.ball[[0, -1], [0, 1]], spine.stretches.heading[[0, -1], [0, 1]])
    distance = rims.distances(view.in_space(points[arcs])[:, None]).min(axis=1)
    return arcs[distance > 8 * crumb(fit) + 2 * fit.max_error]


def trace_segments(fit: CanalFit, view: View, segments: Segments, contacts: Floats) -> Trace:
    """The curves of the arcs, and what becomes of the points (k, 2) at which the plane is tangent."""
    small = crumb(fit)
    legs = norms(np.diff(segments.points, axis=1))
    segments = segments[legs[:, 0] + legs[:, 1] > 2 * small]
    arcs, touching = segments.arcs(), segments.touching
    trace = Trace()
    if len(arcs):
        following = successors(arcs, 2 * small)
        ends, starts = loose_ends(following)
        if len(ends):
            link_nearest(arcs, following, ends, starts, 16 * small)
            ends, starts = (side[~touching[side]] for side in loose_ends(following))
            ends = _off_the_rims(fit, view, arcs.points[:, 2], ends)
            starts = _off_the_rims(fit, view, arcs.points[:, 0], starts)
            # Arcs on the true surface are trimmed by the chain, so at a crease they miss each other by a little.
            link_nearest(
                arcs, following, ends, starts, 1e3 * small + np.sqrt(8 * fit.max_error * fit.joints.ball[:, 3].max())
            )
            if len(broken := ends[following[ends] < 0]):
                x, y, z = view.in_space(arcs.points[broken[0], 2])
                trace.warnings += (f"A curve could not be followed beyond ({x:.6g}, {y:.6g}, {z:.6g}).",)
        arcs, following = close_gaps(arcs, following, 16 * small)
        touching = np.append(touching, np.zeros(len(arcs) - len(touching), bool))
        partner = partners(following)
        entered, curves = walk(partner)
        if any(closed for _, _, closed in curves):
            areas = np.add.reduceat((arcs.swept_areas() * ~touching)[entered >> 1], [start for start, _, _ in curves])
            trace.area = max(float(areas @ [closed for _, _, closed in curves]), 0.0)

    for point in contacts:
        tips = tips_at(arcs, point, 16 * small)
        known = any(np.hypot(*(point - mark[:2])) <= 16 * small for mark in trace.marks)
        if not known and len(tips) not in (1, 2):
            trace.marks.append(Mark(*point.tolist(), "crossing" if len(tips) else "isolated"))
            if len(tips):
                arcs.points[tips >> 1, 2 * (tips & 1)] = point
                go_straight(arcs, partner, tips, touching)
    if len(arcs):
        if any(mark.kind == "crossing" for mark in trace.marks):
            entered, curves = walk(partner)
        trace.arcs = in_order(arcs, entered)
        trace.paths = [
            Strand(start, stop, closed, bool(touching[entered[start] >> 1])) for start, stop, closed in curves
        ]
    return trace
