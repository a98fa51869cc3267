"""Orthographic, oblique and perspective projections."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.arcs import ELLIPSE, HYPERBOLA, LINE, PARABOLA, Arcs
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.frames import Vector, along, cross, dot, unit
from quadrica.numerics.planes import read_direction, read_point
from quadrica.numerics.tolerances import PARALLEL, RELATIVE_NOISE
from quadrica.numerics.values import Parameters, check_keys, choice, number
from quadrica.numerics.vectors import norms

#: The standard views of technical drawing.
_PRESETS: dict[str, dict[str, Any]] = {
    "front": {"type": "orthographic", "direction": (-1, 0, 0)},
    "top": {"type": "orthographic", "direction": (0, 0, -1)},
    "side": {"type": "orthographic", "direction": (0, -1, 0)},
    "isometric": {"type": "orthographic", "direction": (-1, -1, -1)},
    "cavalier": {"type": "oblique", "lambda": 1, "phi": 45},
    "cabinet": {"type": "oblique", "lambda": 0.5, "phi": 45},
}
_KEYS = {
    "orthographic": (("direction",), ("up",)),
    "oblique": (("lambda", "phi"), ()),
    "perspective": (("eye",), ("target", "up")),
}

#: A perspective drawing reaches this far from the line of sight; at a right angle it would have no end.
_WIDEST = math.cos(math.radians(70))
_LONGEST_DEPTH = 100  # the largest oblique scale; beyond it the line of sight all but lies in the picture's plane
_LEAST_UP = 1e-10  # the least sine between `up` and the line of sight that gives a direction despite rounding


@dataclass(frozen=True)
class Projection:
    """The picture of a point p is (right · p, up · p), or in perspective that of p's image in the target's plane."""

    sight: Sight
    right: Vector
    up: Vector
    target: Vector

    def _axis(self) -> Floats:
        return np.subtract(self.target, self.sight.eye)  # type: ignore[arg-type]

    def shows(self, points: Floats) -> Mask:
        """Whether each point is within the field of view of an eye."""
        toward, axis = self.sight.toward(points), self._axis()
        return toward @ axis > _WIDEST * norms(toward) * norms(axis)

    def flatten(self, arcs: Arcs) -> Arcs:
        """Conic arcs stay conic arcs. In perspective their weights change, and so may their kinds."""
        axes = np.array((self.right, self.up)).T
        if self.sight.eye is None:
            return Arcs(arcs.points @ axes, arcs.weight, arcs.kind)
        toward, axis = self.sight.toward(arcs.points), self._axis()
        depth = toward @ axis / (axis @ axis)
        weight = arcs.weight * depth[:, 1] / np.sqrt(depth[:, 0] * depth[:, 2])
        points, line = toward @ axes / depth[..., None], arcs.kind == LINE
        points[line, 1], weight[line] = (points[line, 0] + points[line, 2]) / 2, 1
        kind = np.where(abs(weight - 1) < RELATIVE_NOISE, PARABOLA, np.where(weight < 1, ELLIPSE, HYPERBOLA))
        return Arcs(points, weight, np.where(line, LINE, kind))


def _axes(direction: Vector, entry: Mapping[str, Any], parameters: Parameters) -> tuple[Vector, Vector]:
    """Right and up. By default z is up; seen from above or below, y points right."""
    up: Vector = (0, 0, 1) if math.hypot(direction[0], direction[1]) > PARALLEL else (direction[2], 0, 0)
    up = read_direction(entry["up"], "up", parameters) if "up" in entry else up
    right = cross(direction, up)
    if dot(right, right) < _LEAST_UP**2:
        raise QuadricaError("is parallel to the line of sight", "up")
    return unit(right), cross(unit(right), direction)


def read_projection(value: object, centre: Vector, parameters: Parameters = None) -> Projection:
    """A projection from the name of a preset, or from an object. An eye looks at `centre` unless told otherwise."""
    if isinstance(value, str):
        value = _PRESETS[choice(value, _PRESETS)]
    known = [key for required, optional in _KEYS.values() for key in (*required, *optional)]
    kind = check_keys(value, ("type",), dict.fromkeys(known))["type"]
    with in_field("type"):
        required, optional = _KEYS[choice(kind, _KEYS)]
    entry = check_keys(value, ("type", *required), optional)
    if kind == "orthographic":
        direction = read_direction(entry["direction"], "direction", parameters)
        return Projection(Sight(direction), *_axes(direction, entry, parameters), centre)
    if kind == "oblique":
        with in_field("lambda"):
            if not 0 <= (scale := number(entry["lambda"], parameters)) <= _LONGEST_DEPTH:
                raise QuadricaError(f"must be from 0 to {_LONGEST_DEPTH}, not {scale:g}")
        with in_field("phi"):
            angle = math.radians(number(entry["phi"], parameters))
        y, z = scale * math.cos(angle), scale * math.sin(angle)
        return Projection(Sight(unit((-1, -y, -z))), (-y, 1, 0), (-z, 0, 1), centre)
    eye = read_point(entry["eye"], "eye", parameters)
    target = read_point(entry["target"], "target", parameters) if "target" in entry else centre
    if math.dist(eye, target) <= RELATIVE_NOISE * math.hypot(*eye):
        raise QuadricaError("is where the eye is, so there is no line of sight; give a target to look at", "target")
    return Projection(Sight(eye=eye), *_axes(unit(along(target, -1, eye)), entry, parameters), target)
