"""Sections by many parallel planes at once.

The steps are those of a single section, with a row for each pair of a plane and a patch. A plane that is near a
tangency is left out, so here no ribbon crosses itself, and each is one loop, one branch, or two mirrored ones.
"""

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs, cut_quadrics, planes_within
from quadrica.algorithms.quadrics.conic_arcs import make_noses, split_at_waists, upper_arcs
from quadrica.curves.arcs import Arcs, circles
from quadrica.curves.network import CurveRange
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, groups, ranges
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.meridian import Meridian
from quadrica.surfaces.revolution.section.cut import CROSSED
from quadrica.surfaces.revolution.section.level import crossing_radii
from quadrica.surfaces.revolution.section.near_tangency import nearly_touched
from quadrica.surfaces.revolution.section.plane import AxialPlane

_NO_ARCS = Arcs.none()


def _level(meridian: Meridian, heights: Floats, traces: list[PlaneSection]) -> Mask:
    """Fill in the circles at each height. Returns the planes that are left out."""
    z, touch = meridian.smooth_spans.z, meridian.precision.touch
    delicate = np.zeros(len(heights), bool)
    delicate[planes_within(heights, z.ravel() - 2 * touch, z.ravel() + 2 * touch)[0]] = True
    plane, smooth_span = planes_within(heights, z.min(axis=1), z.max(axis=1))
    plane, smooth_span = plane[~delicate[plane]], smooth_span[~delicate[plane]]
    if not len(plane):
        return delicate
    radius = crossing_radii(meridian, smooth_span, heights[plane])
    radius = radius[np.lexsort((-radius, plane))]
    same = plane[1:] == plane[:-1]
    within = np.append(np.where(same, radius[1:], 0.0), 0.0)
    delicate[plane[~(radius - within > 2 * touch)]] = True

    first, last = groups(same)
    turn = 1.0 - 2 * ((np.arange(len(plane)) - first.repeat(last + 1 - first)) % 2)
    arcs, areas = circles(radius, turn), np.pi * np.add.reduceat(turn * radius * radius, first)
    strands = [CurveRange(4 * place, 4 * place + 4, True) for place in range((last + 1 - first).max())]
    for index, start, stop, area in zip(*(a.tolist() for a in (plane[first], first, last + 1, areas)), strict=True):
        trace = traces[index]
        trace.arcs, trace.curves, trace.area = arcs[4 * start : 4 * stop], strands[: stop - start], area
    return delicate


def _bands(fit: RevolutionFit, view: AxialPlane, offsets: Floats) -> tuple[ArcPairs, Mask]:
    """The bands, plane after plane, with the plane's index as their t; and the planes that are left out."""
    inner, outer, bottom, top = fit.shells.levels[-1].T
    across, low, high = view.across, view.along * bottom, view.along * top
    plane, patch = planes_within(offsets, low - across * outer, high + across * outer)
    offset = offsets[plane]
    potential = (np.maximum(offset - low[patch], high[patch] - offset) >= across * inner[patch]).nonzero()[0]
    delicate = np.zeros(len(offsets), bool)
    delicate[plane[potential[nearly_touched(fit, view, patch[potential], offset[potential])]]] = True

    z, w = fit.patches.z.take(patch, axis=0), fit.patches.w.take(patch, axis=0)
    row, s, q, kind, on_circle = cut_quadrics(z, w, fit.radii[patch, 1], across, view.along, offset[:, None])
    plane = plane[row]
    bands = ArcPairs(s, q, kind, np.where(on_circle, fit.joints.take(patch[row], axis=0), TURN), plane + 0.0)
    delicate[plane[(q[:, 0] == 0) & (q[:, 1] <= 0) & (q[:, 2] == 0)]] = True
    return bands[~delicate[plane]] if delicate.any() else bands, delicate


def _links(bands: ArcPairs) -> tuple[Indices, Mask]:
    """The band that stands after each, with a plane's first after its last; and whether the two meet."""
    first, last = groups(bands.t[1:] == bands.t[:-1])
    following = np.arange(1, len(bands) + 1)
    following[last] = first
    end = bands.node[:, 1]
    return following, (end == bands.node[following, 0]) & (end != TURN)


def _from_breaks(bands: ArcPairs) -> ArcPairs:
    """The bands of a closed profile, with those of each plane turned round to begin with a ribbon."""
    first, last = groups(bands.t[1:] == bands.t[:-1])
    _, linked = _links(bands)
    if not linked[last].any():
        return bands
    row, plane = ranges(first, last + 1)
    broken = np.minimum.reduceat(np.where(linked, len(bands), row), first)
    start = np.where(linked[last], np.where(broken > last, first, broken) + 1, first)
    return bands[first[plane] + (row + (start - 2 * first)[plane]) % (last + 1 - first)[plane]]


def _signs(plane: Floats, start: Floats, end: Floats) -> Floats:
    """For loops that meet the line of symmetry at these two places, 1 for an outline and -1 for a hole."""
    # Complex numbers sort by plane first, and every earlier plane has an even number of ends.
    ends = np.sort(np.concatenate((plane + 1j * start, plane + 1j * end)))
    return 1.0 - 2 * (ends.searchsorted(plane + 1j * np.minimum(start, end)) % 2)


def _trace(bands: ArcPairs, traces: list[PlaneSection]) -> None:
    """Fill in the curves and the area of each plane, as `trace_bands` gives them."""
    bands = split_at_waists(_from_breaks(bands))
    following, linked = _links(bands)
    np.copyto(bands.s[:, 1], bands.s[following, 0], where=linked)
    np.copyto(bands.q[:, 2], bands.q[following, 0], where=linked)
    first, last = groups(linked[:-1] & (bands.t[1:] == bands.t[:-1]))
    plane, ring = bands.t[first].astype(np.intp), linked[last]
    turns = bands.q[:, ::2] == 0
    opens, closes = turns[first, 0], turns[last, 1]

    arcs = upper_arcs(bands)
    loop = ring | (opens & closes)
    signed = 2 * np.add.reduceat(arcs.swept_areas(), first)[loop]
    sign = _signs(bands.t[first[loop]], bands.s[first[loop], 0], bands.s[last[loop], 1])
    areas = np.maximum(np.bincount(plane[loop], abs(signed) * sign, len(traces)), 0.0).tolist()
    way = np.ones(len(first))
    way[loop] = np.copysign(1, signed) * sign
    nose = make_noses(arcs, bands, turns)

    # A ribbon is two runs of arcs: forth, and mirrored back. The run back comes first if only the start is a turn.
    forth, back = last + 1 - first, np.maximum(last + 1 - first - nose[first] - nose[last], 0)
    swap = opens & ~closes
    backward, counts = columns(swap, ~swap).ravel(), np.where(swap, (back, forth), (forth, back)).T.ravel()
    count = len(bands)
    begins = np.where(backward, (2 * count - 1 - last + nose[last]).repeat(2), first.repeat(2))
    picked, _ = ranges(begins, begins + counts)
    arcs.points[..., 0] *= way.repeat(forth)[:, None]
    both = Arcs.join([arcs, Arcs(arcs.points[::-1, ::-1], arcs.weight[::-1], arcs.kind[::-1])])
    both.points[count:, :, 0] *= -1
    arcs = both[picked]

    stop = (forth + back).cumsum()
    start = stop - forth - back
    head, tail = groups(plane[1:] == plane[:-1])
    for index, a, b in zip(plane[head].tolist(), start[head].tolist(), stop[tail].tolist(), strict=True):
        traces[index].arcs, traces[index].area = Arcs(arcs.points[a:b], arcs.weight[a:b], arcs.kind[a:b]), areas[index]
    base = start[head].repeat(tail + 1 - head)
    facts = plane, start - base, start - base + forth, stop - base, opens | closes, loop
    for index, a, middle, b, joined, closed in zip(*(fact.tolist() for fact in facts), strict=True):
        new = [CurveRange(a, b, closed)] if joined else [CurveRange(a, middle, closed), CurveRange(middle, b, closed)]
        traces[index].curves = [*traces[index].curves, *new]


def cut_stack(fit: RevolutionFit, view: AxialPlane, offsets: Floats) -> list[PlaneSection | None]:
    """As `cut` for the planes parallel to the view's at these offsets, with None for those that need it."""
    meridian = fit.meridian
    traces = [PlaneSection(_NO_ARCS, warnings=meridian.warnings) for _ in range(len(offsets))]
    if view.across * meridian.radius <= meridian.precision.touch:
        delicate = _level(meridian, offsets, traces)
    else:
        bands, delicate = _bands(fit, view, offsets)
        if len(bands):
            _trace(bands, traces)
        looped = [trace for trace in traces if any(path.closed for path in trace.curves)]
        for trace in looped if looped and meridian.meets_itself else ():
            trace.warnings += (CROSSED,)
    return [None if left else trace for trace, left in zip(traces, delicate.tolist(), strict=True)]
