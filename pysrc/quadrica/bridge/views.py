"""Contours, isophotes and drawings as the page draws them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from quadrica.algorithms.circles.family import FLAT_SPHERE, CircleFamily
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveNetwork, CurveRange
from quadrica.io.display import curve_entries, samples
from quadrica.io.payload import Payload
from quadrica.io.write.figure import box_of
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.vectors import crosses
from quadrica.scene import ContourQuery, DrawingQuery, IsophoteQuery, Scene
from quadrica.scene.answers import contour_of, drawing_of, isophotes_of

_FINENESS = 1e-4  # how far polylines may stray from the arcs, as a fraction of the size: less than a pixel
_CIRCLES = 160  # in the construction of a contour: enough for its slider to move smoothly


def sampled(arcs: Arcs, curves: Sequence[CurveRange], size: float) -> tuple[Floats, list[dict[str, Any]]]:
    """Samples of all arcs, and an entry for each of the curves."""
    points, first = samples(arcs, [curve.stop for curve in curves], _FINENESS * size)
    entries = zip(curve_entries(arcs, curves, first), curves, strict=True)
    return points, [entry | {"visible": curve.visible, "kind": curve.kind} for entry, curve in entries]


def _in_space(network: CurveNetwork, scene: Scene, centre: Vector, payload: Payload) -> dict[str, Any]:
    points, curves = sampled(network.arcs, network.curves, scene.size)
    return {
        "space": payload.add("f32", points - centre),
        "curves": curves,
        "points": [vars(point) for point in network.points],
        "regions": len({curve.region for curve in network.curves} - {None}),
        "length": sum(curve["length"] for curve in curves),
    }


def _construction(family: CircleFamily, sight: Sight, centre: Vector) -> Floats:
    """For a row of circles: the circle, its touching sphere, and its ruling of the polar cylinder."""
    t, smooth_span = family.spread(np.linspace(0, 1, _CIRCLES))
    circles, size = family.rings(t, smooth_span), family.precision.size
    middle, radius = circles.touching_spheres()
    sphere = np.where((radius < FLAT_SPHERE * size)[:, None], np.column_stack((middle - centre, radius)), np.nan)
    e, a, b = Condition(sight).line(circles)
    reach = -b / a * circles.radius
    nearest = np.where((abs(reach) < size)[:, None], circles.centre - centre + reach[:, None] * e, np.nan)
    line = nearest, crosses(circles.axis, e), np.sqrt(circles.radius**2 - reach**2)
    return np.column_stack((circles.centre - centre, circles.axis, circles.radius, sphere, *line, smooth_span, t))


def describe_contour(query: ContourQuery, scene: Scene, centre: Vector, payload: Payload) -> dict[str, Any]:
    network = contour_of(query, scene)
    entry = _in_space(network, scene, centre, payload) | vars(query.sight)
    entry["visibleLength"] = sum(curve["length"] for curve in entry["curves"] if curve["visible"])
    if query.frozen and (family := scene.surfaces[query.surface].circles):
        entry["construction"] = payload.add("f32", _construction(family, query.sight, centre))
    return entry | {"cusps": network.at(network.cusps).tolist(), "warnings": network.warnings}


def describe_isophotes(query: IsophoteQuery, scene: Scene, centre: Vector, payload: Payload) -> dict[str, Any]:
    found = isophotes_of(query, scene)
    sets = [{"angle": a} | _in_space(own, scene, centre, payload) for a, own in zip(query.angles, found, strict=True)]
    warnings = list(dict.fromkeys(warning for network in found for warning in network.warnings))
    return {"light": query.light.direction, "sets": sets, "warnings": warnings}


def describe_drawing(query: DrawingQuery, scene: Scene, payload: Payload) -> dict[str, Any]:
    drawing, projection = drawing_of(query, scene), query.projection
    bounds = box_of(drawing.arcs)
    points, curves = sampled(drawing.arcs, drawing.curves, float(np.hypot(*(bounds[1] - bounds[0]))) or 1.0)
    camera = vars(projection.sight) | {"target": projection.target, "up": projection.up}
    facts = {"curves": curves, "bounds": bounds.tolist(), "warnings": drawing.warnings}
    return {"surfaces": query.surfaces, "flat": payload.add("f32", points), **camera, **facts}
