"""The steps of a stack of sections, in order."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs, cut_quadrics
from quadrica.algorithms.quadrics.stacks import empty_sections, planes_within
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import labels, members
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.section.near_tangency import near_tangent
from quadrica.surfaces.revolution.section.perpendicular import cut_perpendicular
from quadrica.surfaces.revolution.section.plane import AxialPlane
from quadrica.surfaces.revolution.section.refit import refit
from quadrica.surfaces.revolution.section.tracing import trace

_CROSSED = (
    "The profile meets itself, so loops may overlap and the area may count a part of the plane twice or not at all."
)


def _clip(fit: RevolutionFit, view: AxialPlane, offsets: Floats) -> tuple[Indices, Indices, Mask]:
    """The sorted pairs of a plane and a patch whose shell it meets, and which are potential as in `ShellTree.clip`."""
    if len(offsets) == 1:
        definite, potential = fit.shells.clip(view.across, view.along, float(offsets[0]))
        patch = np.concatenate((definite, potential))
        order = patch.argsort()
        return np.zeros(len(patch), np.intp), patch[order], order >= len(definite)
    inner, outer, bottom, top = fit.shells.levels[-1].T
    across, low, high = view.across, view.along * bottom, view.along * top
    plane, patch = planes_within(offsets, low - across * outer, high + across * outer)
    return plane, patch, np.maximum(offsets[plane] - low[patch], high[patch] - offsets[plane]) >= across * inner[patch]


def cut_patches(fit: RevolutionFit, view: AxialPlane, patch: Indices, offset: Floats) -> tuple[ArcPairs, Indices]:
    """The arc pairs of patches (n,), each in the plane at its own offset; and the row of `patch` that gave each."""
    z, w, radius = fit.patches.z.take(patch, 0), fit.patches.w.take(patch, 0), fit.radii[:, 1][patch]
    row, s, q, kind, on_circle = cut_quadrics(z, w, radius, view.across, view.along, offset[:, None])
    patch = patch[row]
    return ArcPairs(s, q, kind, np.where(on_circle, fit.joints.take(patch, 0), TURN), fit.starts[patch]), row


def _arc_pairs(fit: RevolutionFit, view: AxialPlane, offsets: Floats, sections: list[PlaneSection]) -> ArcPairs | None:
    """The arc pairs by plane and along the profile, with their plane as `t`. Refits add to the sections."""
    plane, patch, near = _clip(fit, view, offsets)
    if not len(patch):
        return None
    near[near] = near_tangent(fit, view, patch[near], offsets[plane[near]])
    refits = {
        index: refit(fit, replace(view, offset=float(offsets[index])), patch[near & (plane == index)], sections[index])
        for index in set(plane[near].tolist())
    }
    if refits:
        plane, patch = plane[~near], patch[~near]
    pairs, row = cut_patches(fit, view, patch, offsets[plane])
    plane = plane[row]
    if refits:
        pairs = ArcPairs.join([pairs, *(part for parts in refits.values() for part in parts)])
        plane = np.append(plane, np.repeat(list(refits), [sum(map(len, parts)) for parts in refits.values()]))
        order = np.lexsort((pairs.t, plane))
        pairs, plane = pairs[order], plane[order]
    return ArcPairs(pairs.s, pairs.q, pairs.kind, pairs.node, plane)


def cut(
    fit: RevolutionFit, view: AxialPlane, lifts: Floats, watch: Callable[[ArcPairs], None] | None = None
) -> list[PlaneSection]:
    """The sections by the plane, lifted along its normal by each of these. `watch` is shown the unlinked arc pairs."""
    meridian, offsets = fit.meridian, view.offset + view.facing * lifts
    sections = empty_sections(view.frame, lifts, meridian.warnings)
    if view.across * meridian.radius <= meridian.precision.touch:
        cut_perpendicular(meridian, offsets, sections)
    elif pairs := _arc_pairs(fit, view, offsets, sections):
        if watch:
            watch(pairs)
        trace(pairs, sections)
        for section in sections:
            if (section.area or any(curve.closed for curve in section.curves)) and meridian.meets_itself:
                section.warnings += (_CROSSED,)
    for section in sections:
        if len(section.points) > 1:  # a profile may come back to the same point of the axis, and a crossing then counts
            places = members(labels(np.array([point.at for point in section.points]), meridian.precision.touch))
            section.points = [min((section.points[row] for row in rows), key=lambda own: own.kind) for rows in places]
    return sections
