"""Plane sections of a sheet, from its chart for the planes' normal."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.levels import find_levels
from quadrica.algorithms.level_curves.tracing import Traced, trace
from quadrica.curves.arcs import Arcs
from quadrica.curves.nesting import depth, parents
from quadrica.curves.network import CurveRange, SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.frames import Vector, along, dot
from quadrica.numerics.graphs import members
from quadrica.numerics.planes import PlaneFrame, plane_axes

_OVERLAP = "Some loops pass through each other, so the area counts their overlap twice."
_MISSED = "A curve may be outside the tolerance where it turns sharply."


def _assembled(traced: Traced, curves: Indices, stops: Indices, areas: Floats, tolerance: float) -> PlaneSection:
    """One layer's curves, with outlines counter-clockwise and holes clockwise."""
    parts = [traced.arcs[traced.starts[curve] : stops[curve]] for curve in curves]
    closed, roles, signed = traced.closed[curves].tolist(), traced.role[curves].tolist(), areas[curves].tolist()
    enclosed, overlaps = [0.0, 0.0], False  # within curves, and within the boundaries of regions
    for role in set(roles):
        loops = [row for row, own in enumerate(roles) if own == role and closed[row]]
        parent, overlap = parents([parts[row] for row in loops], [signed[row] for row in loops], tolerance)
        overlaps |= overlap
        for place, row in enumerate(loops):
            sign = -1 if role != 1 and depth(parent, place) % 2 else 1
            enclosed[role > 1] += sign * abs(signed[row]) * (role != 1)
            if signed[row] * sign < 0:
                parts[row] = Arcs(parts[row].points[::-1, ::-1], parts[row].weight[::-1], parts[row].kind[::-1])
    order = sorted(range(len(parts)), key=lambda row: (roles[row], not closed[row], -abs(signed[row])))
    ends = np.cumsum([0] + [len(parts[row]) for row in order]).tolist()
    paths = [
        CurveRange(start, stop, closed[row], roles[row] == 1, roles[row] if roles[row] > 1 else None)
        for row, start, stop in zip(order, ends, ends[1:], strict=False)
    ]
    return PlaneSection(Arcs.join([parts[row] for row in order]), paths, [], (_OVERLAP,) * overlaps, area=max(enclosed))


def _traces(chart: ContouringGrid, values: Floats, axes: Floats, tolerance: float) -> list[PlaneSection]:
    levels = find_levels(chart, values)
    traced = trace(chart, levels.segments, axes, tolerance)
    traces = [PlaneSection() for _ in values]
    if len(traced.starts):
        stops, areas = (
            np.append(traced.starts[1:], len(traced.arcs)),
            np.add.reduceat(traced.arcs.swept_areas(), traced.starts),
        )
        for curves in members(traced.layer):
            traces[traced.layer[curves[0]]] = _assembled(traced, curves, stops, areas, tolerance)
    for layer, point in levels.points:
        x, y = (axes @ (point.at - chart.surface.centre)).tolist()
        traces[layer].points = [*traces[layer].points, SingularPoint((x, y), "isolated")]
    for layer, at in traced.crossings:
        x, y = (axes @ at).tolist()
        traces[layer].points = [*traces[layer].points, SingularPoint((x, y), "crossing")]
    for layer, warning in dict.fromkeys([*levels.warnings, *((layer, _MISSED) for layer in traced.missed.tolist())]):
        traces[layer].warnings += (warning,)
    return traces


def plane_sections(chart: ContouringGrid, normal: Vector, heights: Floats, tolerance: float) -> list[PlaneSection]:
    """The section at each height. The plane's second axis is as near to z as it can be."""
    (u, v), centre = plane_axes(normal), tuple(chart.surface.centre.tolist())
    axes = np.array((u, v))
    values, place = np.unique(heights - dot(normal, centre), return_inverse=True)
    traces = _traces(chart, values, axes, tolerance)
    # Loops that cross, or that meet a region, are not simply nested: the area is that of a layer just beside.
    for own, value in zip(traces, values, strict=True):
        if any(mark.kind == "crossing" for mark in own.points) or any(path.region for path in own.curves):
            beside = _traces(chart, value + 100 * chart.level * np.array([-1, 1]), axes, tolerance)
            own.area = max(
                *(other.area for other in beside), own.area if any(path.region for path in own.curves) else 0
            )
            own.warnings = tuple(w for w in own.warnings if w != _OVERLAP or w in beside[0].warnings)
    return [
        replace(traces[row], frame=PlaneFrame(along(centre, float(values[row]), normal), u, v))
        for row in place.tolist()
    ]
