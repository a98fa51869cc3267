"""Sections of a canal surface by many parallel planes at once.

The steps are those of a single section, with a row for each pair of a plane and a piece. A plane is left out if it is
near a tangency, or if its arcs do not join at the first try.
"""

from itertools import pairwise

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import planes_within
from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveRange
from quadrica.curves.old_linking import walk
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask, groups, ranges
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.matching import close_gaps, loose_ends, partners, successors
from quadrica.surfaces.canal.section.near_tangency import nearly_touched
from quadrica.surfaces.canal.section.plane import CanalPlane, CanalPlanes
from quadrica.surfaces.canal.section.segments import SectionArcs, on_quadrics, on_spheres
from quadrica.surfaces.canal.section.tracing import off_the_ends
from quadrica.surfaces.canal.section.trimming import trim

#: About how many pairs are cut together. Where pieces overlap, each arc is further paired with all its hiders.
_BATCH, _OVERLAPPING_BATCH = 16384, 1024

_NO_ARCS = Arcs.none()


def _near_tangent(fit: CanalFit, view: CanalPlane, lifts: Floats, plane: Indices, piece: Indices) -> Indices:
    """The planes of the pairs that are in doubt."""
    spine, error_band = fit.spine, nearly_touched(fit, CanalPlanes(view, lifts[plane]), piece)
    if not (spine.closed or spine.caps):
        for place, end, tip in ((0, 0, 0), (-1, len(fit.pieces) - 1, 1)):
            above, below = view.clearances(spine.smooth_spans.ball[place, tip], spine.smooth_spans.heading[place, tip])
            near = np.minimum(abs(above - lifts), abs(below + lifts)) <= fit.error_band[end]
            error_band |= (piece == end) & near[plane]
    return plane[error_band]


def _segments(fit: CanalFit, views: CanalPlanes, plane: Indices, piece: Indices) -> tuple[SectionArcs, Indices]:
    """What shows of the arcs on the quadrics and the spheres of the pairs, and the plane of each, in rising order."""
    count, closed = len(fit.pieces), fit.spine.closed
    quadric_arcs, quadric_pair = on_quadrics(fit, views.of_rows(plane), piece)
    at_end = ((piece == count - 1) & (not closed)).nonzero()[0]
    pair, joint = np.append(np.arange(len(piece)), at_end), np.append(piece, piece[at_end] + 1)
    claims = (joint[:, None] == (0, count)) & (not closed)
    sphere_arcs, row = on_spheres(fit.joints[joint], views.of_rows(plane[pair]), fit.spine.precision.touch, claims)

    pair = np.concatenate((quadric_pair, pair[row]))
    segments, plane = SectionArcs.on_chain(Arcs.join([quadric_arcs, sphere_arcs]), piece[pair]), plane[pair]
    kept = (segments.spans() > 2 * fit.resolution).nonzero()[0]
    kept = kept[plane[kept].argsort(kind="stable")]
    segments, plane = segments[kept], plane[kept]
    if len(segments) and (fit.overlaps or len(fit.fences)):
        segments, row = trim(fit, views.of_rows(plane), segments)
        plane = plane[row]
    return segments, plane


def _link(fit: CanalFit, views: CanalPlanes, arcs: Arcs, plane: Indices) -> tuple[Indices, Indices]:
    """The arc that follows each in its own plane, or -1; and the planes with a loose end not plainly on a rim."""
    apart = np.empty((len(arcs), 3, 3))
    apart[..., :2] = arcs.points
    apart[..., 2] = (8 * fit.spine.precision.size * (plane - plane[0]))[:, None]
    following = successors(Arcs(apart, arcs.weight, arcs.kind), 2 * fit.resolution)
    ends, starts = loose_ends(following)
    start, end = ranges(plane[starts].searchsorted(plane[ends]), plane[starts].searchsorted(plane[ends], "right"))
    near = norms(arcs.points[ends[end], 2] - arcs.points[starts[start], 0]) <= 16 * fit.resolution
    astray = off_the_ends(fit, views.of_rows(plane), arcs.points[:, 2], ends)
    return following, plane[np.concatenate((astray, ends[end[near]]))]


def _trace(fit: CanalFit, arcs: Arcs, following: Indices, plane: Indices, traces: list[PlaneSection]) -> None:
    """Fill in the curves and the area of each plane, as `trace_segments` gives them."""
    arcs, following = close_gaps(arcs, following, np.inf)
    entered, curves = walk(partners(following))
    start, stop, closed = np.array(curves, np.intp).T
    order = plane[entered[start] >> 1].argsort(kind="stable")
    counts, closed = (stop - start)[order], closed[order] == 1
    arcs = arcs[entered[ranges(start[order], stop[order])[0]] >> 1]
    stop = counts.cumsum()
    start = stop - counts
    plane = plane[start]
    head, tail = groups(plane[1:] == plane[:-1])
    areas = np.maximum(np.add.reduceat(np.add.reduceat(arcs.swept_areas(), start) * closed, head), 0.0)
    for index, a, b, area in zip(
        *(fact.tolist() for fact in (plane[head], start[head], stop[tail], areas)), strict=True
    ):
        traces[index].arcs, traces[index].area = Arcs(arcs.points[a:b], arcs.weight[a:b], arcs.kind[a:b]), area
    base = start[head].repeat(tail + 1 - head)
    for index, a, b, loop in zip(*(fact.tolist() for fact in (plane, start - base, stop - base, closed)), strict=True):
        traces[index].curves = [*traces[index].curves, CurveRange(a, b, loop)]


def cut_stack(fit: CanalFit, view: CanalPlane, lifts: Floats) -> list[PlaneSection | None]:
    """As `cut` for the view's plane lifted by each of these along its normal, with None for those that need it."""
    leaves, views = fit.tree.levels[-1], CanalPlanes(view, lifts)
    middle, reach = (leaves.middle - view.origin) @ view.normal, leaves.reach(view.normal)
    planes, pieces = planes_within(lifts, middle - reach, middle + reach)
    traces = [PlaneSection(_NO_ARCS, warnings=fit.spine.warnings) for _ in range(len(lifts))]
    delicate: Mask = np.zeros(len(lifts), bool)
    cuts = sorted(set(planes.searchsorted(planes[:: _OVERLAPPING_BATCH if fit.overlaps else _BATCH]).tolist()))
    for start, stop in pairwise([*cuts, len(planes)]):
        plane, piece = planes[start:stop], pieces[start:stop]
        delicate[_near_tangent(fit, view, lifts, plane, piece)] = True
        if not (clear := ~delicate[plane]).any():
            continue
        segments, plane = _segments(fit, views, plane[clear], piece[clear])
        if len(segments):
            following, unsure = _link(fit, views, segments.arcs(), plane)
            delicate[unsure] = True
            _trace(fit, segments.arcs(), following, plane, traces)
    return [None if left else trace for trace, left in zip(traces, delicate.tolist(), strict=True)]
