"""Intersections as the page draws them."""

from typing import Any

import numpy as np

from quadrica.api.intersection import Intersection
from quadrica.bridge.payload import Payload
from quadrica.bridge.views import sampled
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import cross, square_to
from quadrica.scene import IntersectionQuery, Scene
from quadrica.scene.answers import intersection_of


def _spread(points: Floats, tolerance: float) -> dict[str, Any] | None:
    """A ball round the points and, if they lie in a plane, two unit directions of it: a level one, and a rising one."""
    if not len(points):
        return None
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    offsets = points - points.mean(axis=0)
    normal = np.linalg.eigh(offsets.T @ offsets)[1][:, 0]
    plane = None
    if np.ptp(offsets @ normal) <= 4 * tolerance:
        x, y, z = (normal * np.sign(normal[abs(normal).argmax()])).tolist()
        lean = float(np.hypot(x, y))
        level = (-y / lean, x / lean, 0.0) if lean > 1e-3 else square_to((x, y, z))
        plane = level, cross((x, y, z), level)
    return {"middle": middle.tolist(), "radius": float(np.linalg.norm(points - middle, axis=1).max()), "plane": plane}


def _describe(found: Intersection, scene: Scene, payload: Payload) -> dict[str, Any]:
    lines, pairs = found._meeting.lines, found._meeting.pairs
    samples, curves = sampled(lines.arcs, lines.lines, scene.size / 3)
    for curve, line in zip(curves, lines.lines, strict=True):
        curve.update(touching=line.kind == "touching", region=line.region)
    marked = np.array([point.at for point in found.points], float).reshape(-1, 3)
    counts = np.diff(pairs.chains.first).tolist()
    apart = len(counts) > 1 and not found.collides
    return {
        "space": payload.add("f32", samples - scene.centre),
        "curves": curves,
        "points": [vars(point) for point in found.points],
        "regions": len(found.regions),
        "length": sum(curve["length"] for curve in curves if curve["region"] is None),
        "spread": _spread(np.concatenate((samples, marked)) - scene.centre, found._tolerance),
        "tolerance": found._tolerance,
        "collides": found.collides,
        "gap": {"distance": found.distance, "ends": found.nearest} if apart else None,
        "candidates": int((pairs.edge < 0).sum()),
        "pairs": counts[0] * counts[1] if len(counts) > 1 else counts[0] * (counts[0] - 1) // 2,
        "warnings": found.warnings,
    }


class Meetings:
    """Keeps the last scene's intersections, so that an edit which moves neither surface computes nothing."""

    def __init__(self) -> None:
        self._found: dict[tuple[object, ...], Intersection] = {}

    @staticmethod
    def _key(query: IntersectionQuery, scene: Scene) -> tuple[object, ...]:
        return *(scene.surfaces[name] for name in query.surfaces), scene.tolerance

    def keep_those_of(self, scene: Scene) -> None:
        keys = {self._key(query, scene) for query in scene.queries if isinstance(query, IntersectionQuery)}
        self._found = {key: found for key, found in self._found.items() if key in keys}

    def exact(self, query: IntersectionQuery, scene: Scene) -> Intersection:
        if (key := self._key(query, scene)) not in self._found:
            self._found[key] = intersection_of(query, scene)
        return self._found[key]

    def describe(self, query: IntersectionQuery, scene: Scene, draft: bool, payload: Payload) -> dict[str, Any]:
        """With `draft` the answer is coarse, unless the exact one is known."""
        draft = draft and self._key(query, scene) not in self._found
        found = intersection_of(query, scene, draft) if draft else self.exact(query, scene)
        return {"type": "intersection", "surfaces": query.surfaces, "draft": draft, **_describe(found, scene, payload)}
