"""Joining the arcs of a canal surface's section into loops and branches."""

from typing import Literal

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveRange, SingularPoint
from quadrica.curves.old_linking import go_straight, in_order, walk
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.matching import close_gaps, link_nearest, loose_ends, partners, successors, tips_at
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.segments import SectionArcs


def off_the_ends(fit: CanalFit, view: CanalPlane, points: Floats, arcs: Indices) -> Indices:
    """Those of the arcs whose point does not lie on an open end of the tube.

    An open tube is the capped one without its caps, so where a corner or a fold pushes into a cap, it ends there too.
    """
    if fit.spine.closed or fit.spine.caps:
        return arcs
    ball = fit.joints.ball[[0, -1]]
    distance = abs(norms(view.of_rows(arcs).in_space(points[arcs])[:, None] - ball[:, :3]) - ball[:, 3]).min(axis=1)
    return arcs[distance > 8 * fit.resolution + 2 * fit.max_error]


def _link(fit: CanalFit, view: CanalPlane, segments: SectionArcs) -> tuple[Indices, tuple[str, ...]]:
    """The arc that follows each, or -1; and a warning if one ends where no curve can."""
    arcs, touching = segments.arcs(), segments.touching
    following = successors(arcs, 2 * fit.resolution)
    following[touching != touching[following]] = -1
    if following.min() >= 0:
        return following, ()
    for alike in (touching, ~touching):
        ends, starts = (side[alike[side]] for side in loose_ends(following))
        link_nearest(arcs, following, ends, starts, 16 * fit.resolution)
    ends, starts = (side[~touching[side]] for side in loose_ends(following))
    ends, starts = (
        off_the_ends(fit, view, arcs.points[:, 2], ends),
        off_the_ends(fit, view, arcs.points[:, 0], starts),
    )
    # Arcs on the true surface are trimmed by the chain, so at a crease they miss each other by a little.
    slack = 0.0 if segments.exact.all() else (8 * fit.tolerance * fit.widest) ** 0.5
    link_nearest(arcs, following, ends, starts, 1e3 * fit.resolution + slack)
    if not len(broken := ends[following[ends] < 0]):
        return following, ()
    x, y, z = view.in_space(arcs.points[broken[0], 2])
    return following, (f"A curve could not be followed beyond ({x:.6g}, {y:.6g}, {z:.6g}).",)


def _mark(arcs: Arcs, partner: Indices, touching: Mask, contacts: Floats, radius: float) -> list[SingularPoint]:
    """The singular points among the contacts. Curves are led straight through each crossing."""
    marks: list[SingularPoint] = []

    def add(point: Floats, kind: Literal["isolated", "crossing"]) -> None:
        if not any(np.hypot(point[0] - mark.at[0], point[1] - mark.at[1]) <= radius for mark in marks):
            marks.append(SingularPoint((float(point[0]), float(point[1])), kind))

    for point in contacts:
        tips = tips_at(arcs, point, radius)
        if len(tips) > 2:
            arcs.points[tips >> 1, 2 * (tips & 1)] = point
            go_straight(arcs, partner, tips, touching)
        if len(tips) not in (1, 2):
            add(point, "crossing" if len(tips) else "isolated")
    # A line of contact that ends at no contact has run into a crease, and so into the curve that passes there.
    for tip in ((partner < 0) & touching.repeat(2)).nonzero()[0].tolist():
        point = arcs.points[tip >> 1, 2 * (tip & 1)]
        if norms(contacts - point).min(initial=np.inf) > radius:
            add(point, "crossing")
    return marks


def trace_segments(fit: CanalFit, view: CanalPlane, segments: SectionArcs, contacts: Floats) -> PlaneSection:
    """The curves of the arcs, and what becomes of the points (k, 2) at which the plane is tangent."""
    radius = 16 * fit.resolution
    if not len(segments):
        return PlaneSection(points=_mark(Arcs.none(), np.empty(0, np.intp), segments.touching, contacts, radius))
    following, warnings = _link(fit, view, segments)
    arcs, following = close_gaps(segments.arcs(), following, radius)
    touching = np.append(segments.touching, np.zeros(len(arcs) - len(segments), bool))
    partner = partners(following)
    entered, curves = walk(partner)
    area = 0.0
    if any(closed for _, _, closed in curves):
        areas = np.add.reduceat((arcs.swept_areas() * ~touching)[entered >> 1], [start for start, _, _ in curves])
        area = max(float(areas @ [closed for _, _, closed in curves]), 0.0)

    marks = _mark(arcs, partner, touching, contacts, radius) if len(contacts) or touching.any() else []
    if marks:
        entered, curves = walk(partner)
    strands = [CurveRange(start, stop, closed, bool(touching[entered[start] >> 1])) for start, stop, closed in curves]
    return PlaneSection(in_order(arcs, entered), strands, marks, warnings, area=area)
