"""Sections perpendicular to the axis: circles, points and flat regions, all taken from the true profile."""

import math
from itertools import groupby
from operator import itemgetter

import numpy as np

from quadrica.algorithms.quadrics.stacks import planes_within
from quadrica.curves.arcs import Arcs, circles
from quadrica.curves.network import CurveNetwork, CurveRange, SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import RELATIVE_NOISE
from quadrica.surfaces.revolution.meridian import Meridian

Rings = list[tuple[float, float]]
#: A smooth span that reaches a plane: the plane, the span, the side (-1, 0 or 1) of each end, and where it crosses.
Reach = tuple[int, int, float, float, float]


def _merged(rings: Rings, touch: float) -> Rings:
    """Ranges of the radius, sorted, with those that meet made one."""
    merged: Rings = []
    for inner, outer in sorted(rings):
        if merged and inner <= merged[-1][1] + touch:
            merged[-1] = merged[-1][0], max(merged[-1][1], outer)
        else:
            merged.append((inner, outer))
    return merged


def _even_odd(radii: list[float]) -> Rings:
    """The rings that lie within an odd number of these circles."""
    radii = sorted(radii, reverse=True)
    return list(zip([*radii[1::2], 0.0], radii[::2], strict=False))


def _circles(meridian: Meridian, spans: list[Reach], section: PlaneSection) -> Rings:
    """Fill in all of a section but its arcs. Returns the radius and the sense (±1) of each circle."""
    whole, touch = meridian.smooth_spans, meridian.precision.touch
    crossing = [radius for _, _, start, end, radius in spans if start * end]
    loops, rings, enclosed = [(r, False) for r in crossing], [], _even_odd(crossing)

    # The ends that lie in the plane. A neighbour's far end tells whether the profile passes through or turns back.
    if sides := {index: (start, end) for _, index, start, end, _ in spans if not start * end}:
        beside = {-1.0: crossing, 1.0: crossing.copy()}  # the circles just below the plane, and just above it
        followed = {int(whole.following[index]) for index, ends in sides.items() if ends[1] == 0}
        for index, (start, end) in sides.items():
            if start == end:
                face = meridian.cells.r[slice(*whole.cells[index])]
                rings.append((float(face.min()), float(face.max())))
                continue
            radius = float(whole.r[index, int(end == 0)])
            beside[start + end].append(radius)
            if end == 0 or index not in followed:
                loops.append((radius, end == 0 and sides.get(int(whole.following[index]), (0, 0))[1] == start))
        rings = _merged(rings, touch)
        loops = [loop for loop in loops if not any(low - touch <= loop[0] <= high + touch for low, high in rings)]
        loops += [(outer, False) for inner, outer in rings if outer - inner <= touch]  # too narrow to be a face
        rings = [(inner, outer) for inner, outer in rings if outer - inner > touch]
        enclosed = _even_odd(beside[-1]) + _even_odd(beside[1])  # what is enclosed on either side is enclosed in it

    filled = _merged([ring for ring in enclosed + rings if ring[1] > ring[0]], 0.0)
    holes = {inner for inner, outer in enclosed if inner < outer} - {outer for _, outer in filled}
    drawn: Rings = []
    curves = []
    for r, touching in sorted(loops, reverse=True):
        if r > touch or (r in crossing and r > RELATIVE_NOISE * meridian.precision.size):
            curves.append(CurveRange(4 * len(drawn), 4 * len(drawn) + 4, True, touching))
            drawn.append((r, -1.0 if r in holes else 1.0))
        else:
            section.points = [SingularPoint((0.0, 0.0), "isolated")]
    for region, (inner, outer) in enumerate(rings):
        for circle in ((outer, 1.0), (inner, -1.0))[: 1 + (inner > 0)]:
            curves.append(CurveRange(4 * len(drawn), 4 * len(drawn) + 4, True, region=region))
            drawn.append(circle)
    section.curves = curves
    if sides and len(radii := np.array([r for ring in filled for r in ring if r > 0])):
        bounding = [CurveRange(4 * row, 4 * row + 4, True) for row in range(len(radii))]
        section.filling = [CurveNetwork(circles(radii, 0 * radii + 1), bounding)]
    section.area = math.pi * sum([outer**2 - inner**2 for inner, outer in filled])
    return drawn


def cut_perpendicular(meridian: Meridian, heights: Floats, sections: list[PlaneSection]) -> None:
    """Fill in the section at each height."""
    whole, touch = meridian.smooth_spans, meridian.precision.touch
    plane, span = planes_within(heights, whole.z.min(axis=1) - 2 * touch, whole.z.max(axis=1) + 2 * touch)
    above = whole.z[span] - heights[plane, None]
    start, end = (np.sign(above) * (abs(above) > touch)).T
    passing, radius = (start * end < 0).nonzero()[0], np.zeros(len(span))
    height, profile = heights[plane[passing]], meridian.profile
    brackets = *whole.t[span[passing]].T, *above[passing].T
    t = bracketed(lambda t, rows: profile.derivatives(t, 0)[0][1] - height[rows], *brackets)
    radius[passing] = abs(profile.derivatives(t, 0)[0][0])

    rows = zip(*(values[start * end <= 0].tolist() for values in (plane, span, start, end, radius)), strict=True)
    drawn = [_circles(meridian, list(own), sections[index]) for index, own in groupby(rows, itemgetter(0))]
    arcs, stop = circles(*np.array([circle for own in drawn for circle in own]).reshape(-1, 2).T), 0
    for section in sections:
        own = slice(stop, stop := stop + 4 * len(section.curves))
        section.arcs = Arcs(arcs.points[own], arcs.weight[own], arcs.kind[own])
