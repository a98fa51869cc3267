"""Sections square to the axis: circles, points and flat regions, all taken from the true profile."""

import math

import numpy as np

from quadrica.curves.arcs import circles
from quadrica.curves.network import CurveRange, SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.roots import bracketed
from quadrica.surfaces.revolution.meridian import Meridian


def crossing_radii(meridian: Meridian, smooth_span: Indices, height: Floats) -> Floats:
    """The radius at which each stretch passes its height."""
    whole = meridian.smooth_spans[smooth_span]
    start, end = whole.z.T - height
    t = bracketed(
        lambda t, rows: meridian.profile.derivatives(t, 0)[0][1] - height[rows],
        whole.t[:, 0],
        whole.t[:, 1],
        start,
        end,
    )
    return abs(meridian.profile.derivatives(t, 0)[0][0])


def _merged(rings: list[tuple[float, float]], touch: float) -> list[tuple[float, float]]:
    """Ranges of the radius, sorted, with those that meet made one."""
    merged: list[tuple[float, float]] = []
    for inner, outer in sorted(rings):
        if merged and inner <= merged[-1][1] + touch:
            merged[-1] = merged[-1][0], max(merged[-1][1], outer)
        else:
            merged.append((inner, outer))
    return merged


def _even_odd(walls: list[float]) -> list[tuple[float, float]]:
    """The rings that lie within an odd number of these circles."""
    walls = sorted(walls, reverse=True)
    return list(zip([*walls[1::2], 0.0], walls[::2], strict=False))


def level_section(meridian: Meridian, smooth_span: Indices, height: float) -> PlaneSection:
    """The section at a height, given the stretches that may reach it."""
    whole, touch = meridian.smooth_spans, meridian.precision.touch
    above = whole.z[smooth_span] - height
    side = np.sign(above) * (abs(above) > touch)
    passing = smooth_span[side[:, 0] * side[:, 1] < 0]
    crossing = crossing_radii(meridian, passing, np.full(len(passing), height)).tolist()
    loops = [(r, False) for r in crossing]
    walls = {-1.0: crossing, 1.0: crossing.copy()}  # the circles just below the plane, and just above it

    # The ends that lie in the plane. A neighbour's far end tells whether the profile passes through or turns back.
    sides = {index: ends for index, ends in zip(smooth_span.tolist(), side.tolist(), strict=True) if 0 in ends}
    followed = {int(whole.following[index]) for index, ends in sides.items() if ends[1] == 0}
    rings = []
    for index, (start, end) in sides.items():
        if start == end:
            radii = meridian.cells.r[slice(*whole.cells[index])]
            rings.append((float(radii.min()), float(radii.max())))
            continue
        radius = float(whole.r[index, int(end == 0)])
        walls[start + end].append(radius)
        if end == 0 or index not in followed:
            loops.append((radius, end == 0 and sides.get(int(whole.following[index]), (0, 0))[1] == start))
    rings = _merged(rings, touch)
    loops = [loop for loop in loops if not any(inner - touch <= loop[0] <= outer + touch for inner, outer in rings)]
    loops += [(outer, False) for inner, outer in rings if outer - inner <= touch]  # too narrow to be a face
    rings = [(inner, outer) for inner, outer in rings if outer - inner > touch]

    # What is enclosed on either side of the plane is enclosed in it.
    enclosed = _even_odd(walls[-1]) + _even_odd(walls[1])
    filled = _merged([ring for ring in enclosed + rings if ring[1] > ring[0]], 0.0)
    holes = {inner for inner, outer in enclosed if inner < outer} - {outer for _, outer in filled}
    drawn: list[tuple[float, float, bool, int | None]] = [
        (r, -1.0 if r in holes else 1.0, touching, None) for r, touching in sorted(loops, reverse=True) if r > touch
    ]
    for region, (inner, outer) in enumerate(rings):
        drawn += [(r, turn, False, region) for r, turn in ((outer, 1.0), (inner, -1.0)) if r > 0]
    return PlaneSection(
        circles(np.array([circle[0] for circle in drawn]), np.array([circle[1] for circle in drawn])),
        [
            CurveRange(4 * place, 4 * place + 4, True, touching, region)
            for place, (_, _, touching, region) in enumerate(drawn)
        ],
        [SingularPoint((0.0, 0.0), "isolated")] if any(r <= touch for r, _ in loops) else [],
        area=math.pi * sum(outer**2 - inner**2 for inner, outer in filled),
        rings=filled if rings else None,
    )
