"""One quadric of a chain as a face."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.brep.model import (
    AxisPlacement,
    Circle,
    Conics,
    Edge,
    Face,
    Loop,
    Named,
    Revolved,
    Vertex,
    backward,
)
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, along, cross, unit

_LEAST_WEIGHT, _MOST_HALVINGS = 0.7, 12  # an arc turns by a quarter at most, which CAD programs evaluate well
_NARROWEST, _WIDEST = 1e-4, 1.57  # radians: CAD programs refuse a cone that is all but a cylinder or a plane


class Profile(NamedTuple):
    """The curve y² = w(x) with y >= 0, between two values of x, by the three Bernstein coefficients of w."""

    x0: float
    x1: float
    w0: float
    w1: float
    w2: float

    def halves(self) -> tuple["Profile", "Profile"]:
        x0, x1, w0, w1, w2 = self
        x, w = (x0 + x1) / 2, (w0 + 2 * w1 + w2) / 4
        return Profile(x0, x, w0, (w0 + w1) / 2, w), Profile(x, x1, w, (w1 + w2) / 2, w2)

    def radii(self, u: Floats) -> Floats:
        """y at fractions of the way from the first x to the last."""
        return np.sqrt(np.maximum(self.w0 * (1 - u) ** 2 + 2 * self.w1 * u * (1 - u) + self.w2 * u * u, 0))

    def _segments(self, depth: int = 0) -> Iterator[tuple[float, float, float, float, float]]:
        """The apex, the weight and the end of each arc. Those that turn far are halved."""
        x0, x1, w0, w1, w2 = self
        y0, y2 = math.sqrt(max(w0, 0)), math.sqrt(max(w2, 0))
        spread = 2 * (w1 + y0 * y2)
        weight = (y0 + y2) / math.sqrt(spread) if spread > 0 else math.inf
        if _LEAST_WEIGHT <= weight <= 2:
            yield x0 + (x1 - x0) * y0 / (y0 + y2), spread / (2 * (y0 + y2)), weight, x1, y2
        elif depth < _MOST_HALVINGS:
            for half in self.halves():
                yield from half._segments(depth + 1)
        else:  # the sharp vertex of a hyperbola, or a waist of no width
            yield (x0 + x1) / 2, (y0 + y2) / 2, 1.0, x1, y2

    def placed(self, origin: Vector, x_axis: Vector, y_axis: Vector) -> Conics:
        flat, weights = [(self.x0, math.sqrt(max(self.w0, 0)))], [1.0]
        for apex_x, apex_y, weight, x, y in self._segments():
            flat += [(apex_x, apex_y), (x, y)]
            weights += [weight, 1.0]
        return Conics([along(along(origin, x, x_axis), y, y_axis) for x, y in flat], weights)


def whole_circle(placement: AxisPlacement, height: float, radius: float) -> Loop:
    centre = along(placement.origin, height, placement.axis)
    vertex = Vertex(along(centre, radius, placement.first))
    return [(Edge(vertex, vertex, Circle(placement._replace(origin=centre), radius)), True)]


def is_named(kind: str, profile: Profile) -> bool:
    """Whether CAD programs have a name for the quadric."""
    return kind in ("flat ring", "cylinder", "sphere") or (
        kind == "cone" and _NARROWEST < _half_angle(profile) < _WIDEST
    )


def _half_angle(profile: Profile) -> float:
    return math.atan2(abs(math.sqrt(profile.w2) - math.sqrt(profile.w0)), abs(profile.x1 - profile.x0))


def _surface(kind: str, profile: Profile, placement: AxisPlacement) -> tuple[Named | Revolved, bool]:
    """The surface, and whether it faces to the right of the profile."""
    origin, axis, first = placement
    z0, z1, w0, w1, w2 = profile
    r0, r1 = math.sqrt(w0), math.sqrt(w2)
    if not is_named(kind, profile):
        return Revolved(profile.placed(*placement), placement), True
    if kind == "flat ring":
        return Named("plane", AxisPlacement(along(origin, z0, axis), axis, first)), r1 < r0
    if kind == "cylinder":
        return Named(kind, AxisPlacement(along(origin, z0, axis), axis, first), (r0,)), z1 > z0
    if kind == "sphere":
        below = (w1 - w0) / (z1 - z0)
        return Named(
            kind, AxisPlacement(along(origin, z0 + below, axis), axis, first), (math.hypot(below, r0),)
        ), z1 > z0
    widening = along((0, 0, 0), math.copysign(1, (r1 - r0) * (z1 - z0)), axis)
    wide = AxisPlacement(along(origin, z1 if r1 > r0 else z0, axis), widening, first)
    return Named(kind, wide, (max(r0, r1), _half_angle(profile))), z1 > z0


def _round(start: Loop, up: Edge, end: Loop, down: Edge) -> Loop:
    """The loop of two rims and two meridians. It begins at its pole, if any, or OpenCASCADE loses a small face."""
    loop = [*start, (up, True), *backward(end), (down, False)]
    return loop if end else [loop[-1], *loop[:-1]]


def quadric_face(kind: str, profile: Profile, placement: AxisPlacement, start: Loop, end: Loop) -> Face:
    """The face between two rims that run counter-clockwise about the axis. It faces to the right of its profile.

    Both begin on the placement's meridian, along which a seam joins them. A rim with no edges is a pole.
    """
    surface, agrees = _surface(kind, profile, placement)
    meridian = profile.placed(*placement)
    if kind == "flat ring":
        loops = [loop for loop in (start, backward(end)) if loop]
        return Face(surface, loops[:: -1 if profile.w2 > profile.w0 else 1], agrees)
    ends = (meridian.points[0], start), (meridian.points[-1], end)
    low, high = (rim[0][0].start if rim else Vertex(point) for point, rim in ends)
    seam = Edge(low, high, None if kind in ("cylinder", "cone") else meridian)
    return Face(surface, [_round(start, seam, end, seam)], agrees)


def quadric_faces(kind: str, profile: Profile, placement: AxisPlacement, start: Loop, end: Loop) -> list[Face]:
    """As `quadric_face`, but a quadric from pole to pole is halved, so that each face has a rim."""
    if start or end:
        return [quadric_face(kind, profile, placement, start, end)]
    low, high = profile.halves()
    waist = whole_circle(placement, low.x1, math.sqrt(low.w2))
    return [quadric_face(kind, low, placement, [], waist), quadric_face(kind, high, placement, waist, [])]


def split_faces(
    kind: str, profile: Profile, meridians: Sequence[AxisPlacement], rims: Sequence[Sequence[Loop]]
) -> list[Face]:
    """The face between two rims as two, one from each meridian onward to the other.

    ``rims[i]`` are the start and the end rim as they begin at meridian i. Each face's surface begins within the other
    face, since readers misplace edges that end on the seam of a surface that they know only as a revolved curve.
    """
    curves = [profile.placed(*placement) for placement in meridians]
    poles = Vertex(curves[0].points[0]), Vertex(curves[0].points[-1])
    ends = [[rim[0][0].start if rim else pole for rim, pole in zip(own, poles, strict=True)] for own in rims]
    seams = [Edge(low, high, curve) for (low, high), curve in zip(ends, curves, strict=True)]
    faces = []
    for one, other in ((0, 1), (1, 0)):
        start, end = (
            rim and rim[: [edge.start for edge, _ in rim].index(stop)]
            for rim, stop in zip(rims[one], ends[other], strict=True)
        )
        placement = meridians[one]
        behind = unit(cross(placement.axis, along(meridians[other].first, -1, placement.first)))
        surface, agrees = _surface(kind, profile, placement._replace(first=behind))
        faces.append(Face(surface, [_round(start, seams[other], end, seams[one])], agrees))
    return faces
