"""The steps of a stack of sections of a canal surface, in order."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from quadrica.algorithms.quadrics.stacks import empty_sections, planes_within
from quadrica.curves.arcs import Arcs
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.near_tangency import near_tangent
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.refit import refit
from quadrica.surfaces.canal.section.segments import SectionArcs, on_chain
from quadrica.surfaces.canal.section.tracing import trace
from quadrica.surfaces.canal.section.trimming import trim

#: About how many pairs are cut together. Where pieces overlap, each arc is further paired with all its occluders.
_BATCH, _OVERLAPPING_BATCH = 16384, 1024


def _clip(fit: CanalFit, view: CanalPlane, lifts: Floats) -> list[tuple[Indices, Indices]]:
    """The sorted pairs of a plane and a piece whose cylinder it meets, in batches of whole planes."""
    if len(lifts) == 1:
        piece = fit.tree.cut_by(view.normal, view.origin + lifts * view.normal)
        return [(np.zeros(len(piece), np.intp), piece)] if len(piece) else []
    leaves = fit.tree.levels[-1]
    middle, reach = (leaves.middle - view.origin) @ view.normal, leaves.reach(view.normal)
    plane, piece = planes_within(lifts, middle - reach, middle + reach)
    cuts = sorted(set(plane.searchsorted(plane[:: _OVERLAPPING_BATCH if fit.overlaps else _BATCH]).tolist()))
    return [(plane[start:stop], piece[start:stop]) for start, stop in pairwise([*cuts, len(plane)])]


def cut(
    fit: CanalFit, view: CanalPlane, lifts: Floats, watch: Callable[[Arcs], None] | None = None
) -> list[PlaneSection]:
    """The sections by the plane, lifted along its normal by each of these. `watch` is shown the untrimmed arcs."""
    sections, planes = empty_sections(view.frame, lifts, fit.spine.warnings), view.at(view.height + lifts)
    for plane, piece in _clip(fit, view, lifts):
        near = near_tangent(fit, planes.of_rows(plane), piece)
        parts, contacts = [], {}
        for index in set(plane[near].tolist()):
            own = planes.of_rows(np.array([index]))
            arcs, contacts[index], warnings = refit(fit, own, piece[near & (plane == index)])
            arcs.plane[:] = index
            parts.append(arcs)
            sections[index].warnings += warnings
        if len(clear := (~near).nonzero()[0]):
            parts.append(on_chain(fit, planes, plane[clear], piece[clear]))
        segments = SectionArcs.join(parts)
        if watch:
            watch(segments.arcs())
        if len(segments) and (fit.overlaps or len(fit.fences)):
            segments = trim(fit, planes, segments)
        if len(segments) or contacts:
            trace(fit, planes, segments, contacts, sections)
    return sections
