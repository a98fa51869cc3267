"""Contours, isophotes and drawings as the page draws them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveNetwork, CurveRange
from quadrica.io.display import curve_entries, samples
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.vectors import crosses
from quadrica.scene import ContourQuery, DrawingQuery, IsophoteQuery, Scene
from quadrica.scene.answers import contour_of, drawing_of, isophotes_of

#: How far the drawn polylines may stray from the arcs, as a share of the scene's size.
_FINENESS = 1e-4

_CIRCLES = 160


def sampled(arcs: Arcs, lines: Sequence[CurveRange], size: float) -> tuple[Floats, list[dict[str, Any]]]:
    """Samples of all arcs, and an entry for each of the curves."""
    points, first = samples(arcs, [line.stop for line in lines], _FINENESS * size)
    entries = zip(curve_entries(arcs, lines, first), lines, strict=True)
    return points, [entry | {"visible": line.visible, "kind": line.kind} for entry, line in entries]


def _in_space(lines: CurveNetwork, scene: Scene, centre: Vector, payload: Payload) -> dict[str, Any]:
    points, curves = sampled(lines.arcs, lines.curves, scene.size)
    return {
        "space": payload.add("f32", points - centre),
        "curves": curves,
        "points": [vars(point) for point in lines.points],
        "regions": len({line.region for line in lines.curves} - {None}),
        "length": sum(curve["length"] for curve in curves),
    }


def _construction(family: CircleFamily, sight: Sight, centre: Vector) -> Floats:
    """For a row of circles: the circle, its touching sphere, and its ruling of the polar cylinder."""
    t, smooth_span = family.spread(np.linspace(0, 1, _CIRCLES))
    rings, size = family.rings(t, smooth_span), family.precision.size
    middle, radius = rings.touching_spheres()
    sphere = np.where((radius < 20 * size)[:, None], np.column_stack((middle - centre, radius)), np.nan)
    e, a, b = Condition(sight).line(rings)
    reach = -b / a * rings.radius
    nearest = np.where((abs(reach) < size)[:, None], rings.centre - centre + reach[:, None] * e, np.nan)
    line = nearest, crosses(rings.axis, e), np.sqrt(rings.radius**2 - reach**2)
    return np.column_stack((rings.centre - centre, rings.axis, rings.radius, sphere, *line, smooth_span, t))


def describe_contour(query: ContourQuery, scene: Scene, centre: Vector, payload: Payload) -> dict[str, Any]:
    lines = contour_of(query, scene)
    entry = _in_space(lines, scene, centre, payload) | vars(query.sight)
    entry["visibleLength"] = sum(curve["length"] for curve in entry["curves"] if curve["visible"])
    if query.frozen and (family := scene.surfaces[query.surface].circles):
        rows = _construction(family, query.sight, centre)
        entry["construction"] = payload.add("f32", rows)
    return entry | {"cusps": lines.at(lines.cusps).tolist(), "warnings": lines.warnings}


def describe_isophotes(query: IsophoteQuery, scene: Scene, centre: Vector, payload: Payload) -> dict[str, Any]:
    found = isophotes_of(query, scene)
    sets = [
        {"angle": angle, **_in_space(lines, scene, centre, payload)}
        for angle, lines in zip(query.angles, found, strict=True)
    ]
    warnings = list(dict.fromkeys(warning for lines in found for warning in lines.warnings))
    return {"light": query.light.direction, "sets": sets, "warnings": warnings}


def describe_drawing(query: DrawingQuery, scene: Scene, payload: Payload) -> dict[str, Any]:
    drawing, projection = drawing_of(query, scene), query.projection
    bounds = drawing.arcs.bounds()
    points, curves = sampled(drawing.arcs, drawing.curves, float(np.hypot(*(bounds[1] - bounds[0]))) or 1.0)
    view = vars(projection.sight) | {"target": projection.target, "up": projection.up}
    facts = {"curves": curves, "bounds": bounds.tolist(), "warnings": drawing.warnings}
    return {"surfaces": query.surfaces, "flat": payload.add("f32", points), **view, **facts}
