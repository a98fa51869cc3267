"""Finding a meridian along which the face between two rims is cut open, and cutting the rims there."""

import math
from collections.abc import Sequence

from quadrica.algorithms.brep.model import AxisPlacement, Edge, Face, Loop, Vertex, backward
from quadrica.numerics.frames import Vector, along, cross, dot, perpendicular
from quadrica.numerics.tolerances import PARALLEL


def _angle(point: Vector, placement: AxisPlacement) -> float:
    offset = along(point, -1, placement.origin)
    return math.atan2(dot(offset, cross(placement.axis, placement.first)), dot(offset, placement.first))


def _apart(one: float, other: float) -> float:
    return abs(math.remainder(one - other, math.tau))


class Seams:
    """Remembers the edges that have been cut, since other faces hold them too. Rims run forward about their axis."""

    def __init__(self) -> None:
        self._parts: dict[Edge, Loop] = {}

    def _current(self, loop: Loop) -> Loop:
        found: Loop = []
        for edge, forward in loop:
            parts = self._current(self._parts[edge]) if edge in self._parts else [(edge, True)]
            found += parts if forward else backward(parts)
        return found

    def updated(self, face: Face) -> Face:
        """The face with each edge that has been cut replaced by its parts."""
        return face._replace(loops=[self._current(loop) for loop in face.loops])

    def choose(self, origin: Vector, axis: Vector, rims: Sequence[Loop]) -> AxisPlacement:
        """The meridian through the one vertex of each rim, or else that farthest from all vertices."""
        placement = AxisPlacement(origin, axis, perpendicular(axis))
        angles = [[_angle(edge.start.at, placement) for edge, _ in self._current(rim)] for rim in rims if rim]
        every = sorted(angles[0] + angles[-1]) if angles else [0.0, 0.0]
        low, high = max(zip(every, [*every[1:], every[0] + math.tau], strict=True), key=lambda gap: gap[1] - gap[0])
        angle = every[0] if len(every) == 2 and _apart(*every) < PARALLEL else (low + high) / 2
        first = along(along((0, 0, 0), math.cos(angle), placement.first), math.sin(angle), cross(axis, placement.first))
        return AxisPlacement(origin, axis, first)

    def opened(self, rim: Loop, placement: AxisPlacement, point: Vector) -> Loop:
        """The rim, beginning where it crosses the meridian, at `point`."""
        if not (rim := self._current(rim)):
            return rim
        angles = [_angle(edge.start.at, placement) for edge, _ in rim]
        index = min(range(len(rim)), key=lambda index: (2 * PARALLEL - angles[index]) % math.tau)
        if abs(angles[index]) > 2 * PARALLEL:
            edge, vertex = rim[index][0], Vertex(point)
            self._parts[edge] = [
                (Edge(edge.start, vertex, edge.curve), True),
                (Edge(vertex, edge.end, edge.curve), True),
            ]
            rim, index = self._current(rim), index + 1
        return rim[index:] + rim[:index]
