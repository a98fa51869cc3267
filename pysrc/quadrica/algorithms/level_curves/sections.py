"""Plane sections of a chart: the level curves of its height, nested and oriented."""

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.sweep import Sweep
from quadrica.algorithms.level_curves.tracing import LevelCurves
from quadrica.curves.arcs import Arcs
from quadrica.curves.filling import filled_area
from quadrica.curves.nesting import depth, parents
from quadrica.curves.network import CurveNetwork
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, along, dot
from quadrica.numerics.planes import PlaneFrame, plane_axes

_BESIDE = 100  # A level this many resolutions from another has none of its contacts, and all but the same area.
_CHORD_FRACTION = 0.05  # of the tolerance, for chords that measure an area: their error is then negligible.
_OVERLAP = "Some loops pass through each other, so the area counts their overlap twice."


def _nested(network: CurveNetwork, swept: Floats, tolerance: float) -> PlaneSection:
    """With outlines counter-clockwise and holes clockwise. `swept` is the signed area that each arc sweeps."""
    if not (curves := network.curves):
        return PlaneSection(points=network.points, warnings=network.warnings)
    parts = [network.arcs[curve.start : curve.stop] for curve in curves]
    signed = np.add.reduceat(swept, [curve.start for curve in curves]).tolist()
    roles = [curve.region or int(curve.touching) for curve in curves]
    enclosed, overlaps = [0.0, 0.0], False  # within curves, and within the boundaries of regions
    for role in set(roles):
        loops = [row for row, own in enumerate(roles) if own == role and curves[row].closed]
        parent, overlap = parents([parts[row] for row in loops], [signed[row] for row in loops], tolerance)
        overlaps |= overlap
        for place, row in enumerate(loops):
            sign = -1 if not curves[row].touching and depth(parent, place) % 2 else 1
            enclosed[bool(curves[row].region)] += 0 if curves[row].touching else sign * abs(signed[row])
            if signed[row] * sign < 0:
                parts[row] = parts[row].reversed()
    order = sorted(range(len(parts)), key=lambda row: (roles[row], not curves[row].closed, -abs(signed[row])))
    ends = np.cumsum([0] + [len(parts[row]) for row in order]).tolist()
    curves = [curves[row]._replace(start=a, stop=b) for row, a, b in zip(order, ends, ends[1:], strict=False)]
    arcs, warnings = Arcs.join([parts[row] for row in order]), (_OVERLAP,) * overlaps + network.warnings
    return PlaneSection(arcs, curves, network.points, warnings, area=max(enclosed))


def _fill(section: PlaneSection, beside: list[PlaneSection], tolerance: float, sliver: float) -> None:
    """At a transition loops are not simply nested. The area is what its regions and the sections beside it cover.

    Its own loops count too where they touch the boundary, since they are open beside it. `sliver` is the width
    of what those sections may have along a line of tangency.
    """
    has_regions = any(curve.region is not None for curve in section.curves)
    all_count = not (section.points or has_regions)
    loops = [own._replace(closed=own.closed and (all_count or own.region is not None)) for own in section.curves]
    section.filling = [*beside, CurveNetwork(section.arcs, loops)]
    sets = section.filled_chords(_CHORD_FRACTION * tolerance)
    # Chords only measure what the others add to the largest, whose own area is exact.
    areas = [*(own.area for own in beside), section.area * any(curve.closed for curve in loops)]
    measured = [filled_area([own]) for own in sets]
    largest = int(np.argmax(measured))
    missed = areas[largest] - measured[largest]
    length = float(section.arcs.lengths.sum())
    covered = filled_area(sets) + missed * (abs(missed) <= tolerance * length)
    # Beside a line of tangency lies a sliver. If that is all the difference, the section's own area is the exact one.
    if has_regions or abs(covered - section.area) > sliver * length:
        section.area = covered
    section.warnings = tuple(own for own in section.warnings if own != _OVERLAP or own in beside[0].warnings)


def plane_sections(
    grid: ContouringGrid, origin: Vector, normal: Vector, heights: Floats, tolerance: float, sweep: Sweep | None
) -> list[PlaneSection]:
    """The section at each height, from the grid for the height along `normal` of a chart measured from `origin`."""

    def at(values: Floats, sweep: Sweep | None = None) -> list[PlaneSection]:
        networks = LevelCurves(grid, values, tolerance, np.array(axes), sweep=sweep).networks
        swept = Arcs.join([own.arcs for own in networks]).swept_areas()
        stops = np.cumsum([len(own.arcs) for own in networks]).tolist()
        return [_nested(own, swept[b - len(own.arcs) : b], tolerance) for own, b in zip(networks, stops, strict=True)]

    axes, given = plane_axes(normal), heights - dot(normal, origin)
    values = grid.snapped(given)
    sliver = (_BESIDE * grid.resolution * grid.chart.precision.size) ** 0.5
    touches = grid.touches(values).tolist()
    for own, lift, value, touched in zip(sections := at(values, sweep), given.tolist(), values, touches, strict=True):
        own.frame = PlaneFrame(along(origin, lift, normal), *axes)
        if touched and own.curves:
            _fill(own, at(value + _BESIDE * grid.resolution * np.array([-1, 1])), tolerance, sliver)
    return sections
