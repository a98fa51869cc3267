"""The steps of a stack of sections of a canal surface, in order."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from quadrica.algorithms.quadrics.stacks import empty_sections, planes_within
from quadrica.curves.arcs import Arcs
from quadrica.curves.network import SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.mitres import mitre_saddles
from quadrica.surfaces.canal.section.near_tangency import near_tangent
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.refit import refit
from quadrica.surfaces.canal.section.segments import SectionArcs, on_chain
from quadrica.surfaces.canal.section.tracing import trace
from quadrica.surfaces.canal.section.trimming import trim

#: About how many pairs are cut together. Where pieces overlap, each arc is further paired with all its occluders.
_BATCH, _OVERLAPPING_BATCH = 16384, 1024
#: A plane so many `touch` beside a horn point is clear of it. Its curves pass within this fraction of the size of it.
_BESIDE, _HORN_REACH = 4, 3e-4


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


def _mark_horn(section: PlaneSection, point: Floats, reach: float) -> None:
    """What comes within `reach` of a horn point passes through it: a tiny loop is that point, and two ends join."""
    near = [norms(section.arcs.points[curve.start : curve.stop] - point) <= reach for curve in section.curves]
    kept, passes = [], 0
    for curve, own in zip(section.curves, (own.ravel() for own in near), strict=True):
        if not own.all():
            passes += int((own & ~np.roll(own, 1)).sum())
            kept.append(curve._replace(closed=curve.closed or bool(own[0] and own[-1])))
    stops = np.cumsum([0] + [curve.stop - curve.start for curve in kept]).tolist()
    section.arcs = Arcs.join([section.arcs[:0], *(section.arcs[curve.start : curve.stop] for curve in kept)])
    section.curves = [curve._replace(start=a, stop=b) for curve, (a, b) in zip(kept, pairwise(stops), strict=True)]
    if section.weld().curves:
        section.area = float(section.arcs.swept_areas() @ section.by_arc([own.closed for own in kept]))
    if passes != 1:
        section.points = [*section.points, SingularPoint(tuple(point.tolist()), "crossing" if passes else "isolated")]


def arcs_in_planes(
    fit: CanalFit, view: CanalPlane, lifts: Floats, watch: Callable[[Arcs], None] | None = None
) -> Iterator[tuple[SectionArcs, dict[int, Floats], dict[int, tuple[str, ...]]]]:
    """For batches of planes: the trimmed arcs, and the points of tangency and the warnings of each refitted plane."""
    planes = view.at(view.height + lifts)
    for plane, piece in _clip(fit, view, lifts):
        near = near_tangent(fit, planes.of_rows(plane), piece)
        parts, contacts, warnings = [], {}, {}
        for index in set(plane[near].tolist()):
            own = planes.of_rows(np.array([index]))
            arcs, contacts[index], warnings[index] = refit(fit, own, piece[near & (plane == index)])
            arcs.plane[:] = index
            parts.append(arcs)
        if len(clear := (~near).nonzero()[0]):
            parts.append(on_chain(fit, planes, plane[clear], piece[clear]))
        segments = SectionArcs.join(parts)
        if watch:
            watch(segments.arcs())
        if len(segments) and (fit.overlaps or len(fit.fences)):
            segments = trim(fit, planes, segments)
        if len(segments) or contacts:
            yield segments, contacts, warnings


def cut(
    fit: CanalFit, view: CanalPlane, lifts: Floats, watch: Callable[[Arcs], None] | None = None
) -> list[PlaneSection]:
    """The sections by the plane, lifted along its normal by each of these. `watch` is shown the untrimmed arcs."""
    sections, precision = empty_sections(view.frame, lifts, fit.spine.warnings), fit.spine.precision
    # A plane through a horn point meets all circles there, so it is cut just beside that, and the point is marked.
    horns = (fit.spine.horns - view.origin) @ view.normal
    through, horn = (abs(lifts[:, None] - horns) < _BESIDE * precision.touch).nonzero()
    if len(horn):
        lifts = lifts.copy()
        lifts[through] = horns[horn] + _BESIDE * precision.touch
    # So is a plane that touches the saddle of a mitre, on the side where its two loops are apart.
    saddles, sides = mitre_saddles(fit.spine, view.normal, lambda: fit, lifts + view.origin @ view.normal)
    if len(saddles):
        seen = view.see(saddles)
        touched, saddle = (abs(lifts[:, None] - seen[:, 2]) <= precision.touch + precision.rounding).nonzero()
        lifts = lifts.copy()
        lifts[touched] = seen[saddle, 2] + sides[saddle] * (precision.touch + 2 * precision.rounding)
    for segments, contacts, warnings in arcs_in_planes(fit, view, lifts, watch):
        for index, own in warnings.items():
            sections[index].warnings += own
        trace(fit, view.at(view.height + lifts), segments, contacts, sections)
    for index, point in zip(through.tolist(), view.see(np.insert(fit.spine.horns[horn], 3, 0, 1))[:, :2], strict=True):
        _mark_horn(sections[index], point, _HORN_REACH * precision.size)
    for index, (x, y, _) in zip(touched.tolist(), seen[saddle].tolist(), strict=True) if len(saddles) else ():
        sections[index].points = [*sections[index].points, SingularPoint((x, y), "crossing")]
    return sections
