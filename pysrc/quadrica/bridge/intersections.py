"""Intersections as the page draws them."""

from typing import Any

import numpy as np

from quadrica.bridge.views import sampled
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import cross, perpendicular
from quadrica.scene import IntersectionQuery, Scene
from quadrica.scene.answers import KeptIntersections, solution_of

_PLANAR = 4  # in tolerances: the thickness within which sampled curves count as lying in a plane
_LEVEL = 1e-3  # a plane that leans less looks level, and is shown with the usual axes


def _spread(points: Floats, tolerance: float) -> dict[str, Any] | None:
    """A ball round the points and, if they lie in a plane, two unit directions of it: a level one, and a rising one."""
    if not len(points):
        return None
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    offsets = points - points.mean(axis=0)
    normal = np.linalg.eigh(offsets.T @ offsets)[1][:, 0]
    plane = None
    if np.ptp(offsets @ normal) <= _PLANAR * tolerance:
        x, y, z = (normal * np.sign(normal[abs(normal).argmax()])).tolist()
        lean = float(np.hypot(x, y))
        level = (-y / lean, x / lean, 0.0) if lean > _LEVEL else perpendicular((x, y, z))
        plane = level, cross((x, y, z), level)
    return {"middle": middle.tolist(), "radius": float(np.linalg.norm(points - middle, axis=1).max()), "plane": plane}


def describe_intersection(
    query: IntersectionQuery, scene: Scene, kept: KeptIntersections, draft: bool, payload: Payload
) -> dict[str, Any]:
    """With `draft` the answer is coarse, unless the exact one is known."""
    draft = draft and not kept.has(query, scene)
    found = solution_of(query, scene, draft) if draft else kept.exact(query, scene)
    network, (candidates, pairs) = found.curves, found.pair_counts()
    samples, curves = sampled(network.arcs, network.curves, scene.size / 3)
    for entry, curve in zip(curves, network.curves, strict=True):
        entry.update(touching=curve.touching, region=curve.region)
    marked = np.array([point.at for point in network.points], float).reshape(-1, 3)
    apart = not found.with_itself and not found.collides
    return {
        "type": "intersection",
        "surfaces": query.surfaces,
        "draft": draft,
        "space": payload.add("f32", samples - scene.centre),
        "curves": curves,
        "points": [vars(point) for point in network.points],
        "regions": found.regions,
        "length": sum(curve["length"] for curve in curves if curve["region"] is None),
        "spread": _spread(np.concatenate((samples, marked)) - scene.centre, found.tolerance),
        "tolerance": found.tolerance,
        "collides": found.collides,
        "undecided": found.undecided,
        "gap": {"distance": found.distance, "ends": found.nearest} if apart else None,
        "candidates": candidates,
        "pairs": pairs,
        "warnings": network.warnings,
    }
