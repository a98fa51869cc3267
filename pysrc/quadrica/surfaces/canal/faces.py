"""The faces of a decomposed canal surface: its quadrics, and what shows of the spheres between them.

A quadric that touches the sphere S = 0 along a rim is S = L², where L is linear and vanishes in the rim's plane. So two
such quadrics meet where their L are opposite: in a plane, and the mitre between overlapping neighbours is a conic.
"""

import math
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.brep.model import (
    AxisPlacement,
    BRep,
    Circle,
    Conics,
    Edge,
    Face,
    Loop,
    Named,
    Oval,
    Vertex,
    backward,
    boundary_of,
    shells_of,
)
from quadrica.algorithms.brep.quadrics import Profile, is_named, quadric_faces, split_faces, whole_circle
from quadrica.algorithms.brep.seams import Seams
from quadrica.algorithms.quadrics.chain import PATCH_KINDS, classify
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.frames import Vector, along, cross, dot, perpendicular, unit
from quadrica.numerics.roots import bisect
from quadrica.numerics.tolerances import NEARLY_PARALLEL
from quadrica.surfaces.canal.decomposition.fit import CanalFit

_GAP_BY_SIZE, _GAP_BY_TOLERANCE = 1e-7, 0.01  # rims this close are merged, since a face between them would be a sliver
_ELLIPTIC = 1e-3  # a mitre with a smaller squared ratio of its axes is too near a parabola to be written as an ellipse
_PARTS, _ROUNDS = 256, 6  # a search in these steps finds where a meridian crosses a mitre to rounding
_ZERO = (0.0, 0.0, 0.0)
_INSTEAD = "so its quadrics cannot be trimmed for STEP; write STL or glTF"


class _Rim(NamedTuple):
    """Where a quadric touches a sphere. L is `scale` times the distance from its plane; a free end has no scale."""

    axis: Vector
    height: float
    scale: float | None


class _Joint:
    """The boundaries of the quadrics before and after a sphere, and the faces of that sphere.

    Attributes:
        loops: Both boundaries, counter-clockwise about the spine.
        planes: The normals and offsets of the planes that the quadric before stays behind, and the one after ahead of.
        mitre: Points of the crease, if the two overlap.
    """

    def __init__(self, centre: Vector, radius: float, before: _Rim, after: _Rim, gap: float) -> None:
        # A cap has one rim beyond its sphere, which may as well be parallel to the other.
        before = before._replace(axis=after.axis) if before.height < -radius else before
        after = after._replace(axis=before.axis) if after.height > radius else after
        self._centre, self._radius, self._rims, self._gap = centre, radius, (before, after), gap
        self.faces: list[Face] = []
        self.loops: list[Loop] = [[], []]
        self.planes = [[(rim.axis, rim.height + dot(rim.axis, centre))] for rim in self._rims]
        self.mitre: list[Vector] = []
        if radius <= gap:
            return
        self._polar = [math.acos(max(-1, min(rim.height / radius, 1))) for rim in self._rims]
        bend, middle = along(after.axis, -1, before.axis), along(after.axis, 1, before.axis)
        if math.hypot(*middle) < NEARLY_PARALLEL:
            raise QuadricaError(f"the tube turns straight back, {_INSTEAD}")
        turn, self._axis = 2 * math.atan2(math.hypot(*bend), math.hypot(*middle)), unit(middle)
        straight = turn * radius <= gap / 8
        self._side = perpendicular(self._axis) if straight else unit(cross(self._axis, bend))
        self._inward = cross(self._side, self._axis)
        # The widths of the sphere's zone on the inside of the bend and on the outside.
        inner, outer = (radius * (self._polar[0] - self._polar[1] + sign * turn) for sign in (-1, 1))
        if max(abs(inner), abs(outer)) <= gap:
            self.loops = [self._circle(int(before.scale is None))] * 2
        elif inner < -gap:
            self._crease(outer > gap)
        elif straight:
            self._coaxial_zone()
        else:
            self._zone(inner <= gap)

    def _placement(self, side: int) -> AxisPlacement:
        rim = self._rims[side]
        return AxisPlacement(self._centre, rim.axis, unit(cross(self._side, rim.axis)))

    def _rim_radius(self, side: int) -> float:
        return self._radius * math.sin(self._polar[side])

    def _circle(self, side: int) -> Loop:
        radius = self._rim_radius(side)
        return whole_circle(self._placement(side), self._rims[side].height, radius) if radius > self._gap else []

    def _rim_circle(self, side: int) -> Circle:
        placement = self._placement(side)
        centre = along(self._centre, self._rims[side].height, placement.axis)
        return Circle(placement._replace(origin=centre), self._rim_radius(side))

    def _sphere(self, first: Vector) -> Named:
        return Named("sphere", AxisPlacement(self._centre, self._axis, first), (self._radius,))

    def _coaxial_zone(self) -> None:
        self.loops = [self._circle(0), self._circle(1)]
        z0, z1 = (self._radius * math.cos(polar) for polar in self._polar)
        w0, w2 = (self._rim_radius(side) ** 2 * bool(self.loops[side]) for side in (0, 1))
        profile = Profile(z0, z1, w0, self._radius**2 - z0 * z1, w2)
        self.faces = quadric_faces("sphere", profile, self._placement(0), *self.loops)

    def _zone(self, pinched: bool) -> None:
        """Two faces, one to each side of the plane of the bend."""
        rims = [self._rim_circle(side) for side in (0, 1)]
        inner, outer = ([Vertex(along(at.origin, sign * r, at.first)) for at, r in rims] for sign in (1, -1))
        inner[1] = inner[0] if pinched else inner[1]
        halves = [(Edge(a, b, rim), Edge(b, a, rim)) for a, b, rim in zip(inner, outer, rims, strict=True)]
        self.loops = [[(edge, True) for edge in pair] for pair in halves]

        def meridian(ends: list[Vertex], sign: int) -> Loop:
            circle = Circle(AxisPlacement(self._centre, along(_ZERO, sign, self._side), self._axis), self._radius)
            return [] if ends[0] is ends[1] else [(Edge(ends[0], ends[1], circle), True)]

        meridians = meridian(inner, -1), meridian(outer, 1)
        for half, sign in enumerate((-1, 1)):
            loop = [(halves[0][half], True), *meridians[1 - half], (halves[1][half], False), *backward(meridians[half])]
            self.faces.append(Face(self._sphere(along(_ZERO, sign, self._side)), [loop]))

    def _crease(self, lune: bool) -> None:
        """The mitre; and if it does not go all the way round, the lune of the sphere on the outside of the bend."""
        before, after = self._rims
        # A free end is cut off in its own plane.
        a, b = (1, 0) if before.scale is None else (0, 1) if after.scale is None else (before.scale, after.scale)
        normal = along(along(_ZERO, a, before.axis), b, after.axis)
        offset, normal = (a * before.height + b * after.height) / math.hypot(*normal), unit(normal)
        for planes in self.planes:
            planes.append((normal, offset + dot(normal, self._centre)))
        origin, inward = along(self._centre, offset, normal), unit(cross(self._side, normal))
        axis, height, scale = after if before.scale is None else before
        # In the mitre's plane, with x inward, y² = r² - offset² - x² + (level + slope x)².
        level, slope = (scale or 1) * (offset * dot(axis, normal) - height), (scale or 1) * dot(axis, inward)
        c, half, lead = self._radius**2 - offset**2 + level**2, level * slope, 1 - slope**2
        root = math.sqrt(max(half * half + lead * c, 0))
        if root <= half or not (lune or lead > 0):
            raise QuadricaError(f"the tube turns too sharply, {_INSTEAD}")
        apex, start = c / (root - half), -level / slope if lune else -c / (root + half)
        if apex <= start or (level + slope * apex) * (1 if before.scale is None else -1) < -self._gap:
            raise QuadricaError(f"the tube turns too sharply, {_INSTEAD}")
        w0 = max(c + 2 * half * start - lead * start**2, 0) * lune
        profile = Profile(start, apex, w0, c + half * (start + apex) - lead * start * apex, 0)
        right, left = (profile.placed(origin, inward, along(_ZERO, sign, self._side)) for sign in (-1, 1))
        conics = Conics([*right.points, *left.points[-2::-1]], [*right.weights, *left.weights[-2::-1]])
        self.mitre = list(conics.points[::2])
        one = Vertex(conics.points[0])
        other = Vertex(conics.points[-1]) if lune else one
        oval = AxisPlacement(along(origin, half / (lead or 1), inward), normal, inward)
        crease = Edge(one, other, Oval(oval, (root / lead, root / lead**0.5)) if lead > _ELLIPTIC else conics), True
        self.loops = [[crease], [crease]]
        if lune:
            arcs = [Edge(other, one, self._rim_circle(side)) for side in (0, 1)]
            self.loops = [[crease, (arc, True)] for arc in arcs]
            self.faces = [Face(self._sphere(self._inward), [[(arcs[0], True), (arcs[1], False)]])]

    def crossing(self, profile: Profile, placement: AxisPlacement, side: int) -> Vector:
        """Where a meridian of the quadric before (0) or after (1) reaches its boundary here."""
        normal, offset = self.planes[side][-1]

        (origin, axis, first), (x0, x1, *_) = placement, profile
        base, climb, slant = dot(normal, origin) - offset, dot(normal, axis), dot(normal, first)

        def beyond(u: Floats) -> Mask:
            return (base + climb * (x0 + u * (x1 - x0)) + slant * profile.radii(u)) * (1 - 2 * side) > 0

        u = np.array([1.0 - side])
        if self.mitre and beyond(u)[0]:
            u, _ = bisect(beyond, u, 1 - u, _PARTS, _ROUNDS)
        return along(along(origin, x0 + u.item() * (x1 - x0), axis), profile.radii(u).item(), first)

    def clears(self, other: "_Joint", side: int) -> bool:
        """Whether its mitre keeps off the other end of the quadric that is before it (0) or after it (1)."""
        return all(
            (dot(normal, point) - offset) * (1 - 2 * side) > self._gap
            for normal, offset in other.planes[1 - side]
            for point in self.mitre
        )


def _piece_faces(
    kind: str, profile: Profile, line: tuple[Vector, Vector], joints: tuple[_Joint, _Joint], seams: Seams
) -> list[Face]:
    """The quadric about a line between two joints: one face if it has a name or whole rims, or else two."""
    ends = (joints[0], 1), (joints[1], 0)

    def opened(placement: AxisPlacement) -> list[Loop]:
        return [seams.opened(at.loops[side], placement, at.crossing(profile, placement, side)) for at, side in ends]

    rims = opened(first := seams.choose(*line, [at.loops[side] for at, side in ends]))
    if is_named(kind, profile) or max(map(len, rims)) <= 1:
        return quadric_faces(kind, profile, first, *rims)
    others = opened(second := seams.choose(*line, rims))
    return split_faces(kind, profile, (first, second), (opened(first), others))


def canal_faces(fit: CanalFit, crossing: bool) -> BRep:
    """`crossing` tells whether the tube runs through itself."""
    spine, quadrics, joints = fit.spine, fit.quadrics, fit.joints
    if len(spine.folds):
        raise QuadricaError(f"the tube folds through itself, {_INSTEAD}")
    gap = min(_GAP_BY_SIZE * spine.precision.size, _GAP_BY_TOLERANCE * fit.tolerance) + spine.precision.rounding
    scales = np.sqrt(abs(1 + (quadrics.w @ (1, -2, 1)) / np.diff(quadrics.z)[:, 0] ** 2)).tolist()
    scales = [scales[-1], *scales] if spine.closed else [None, *scales, None]
    made = []
    spheres = zip(joints.ball.tolist(), joints.axis.tolist(), joints.height.tolist(), strict=True)
    for row, ((x, y, z, radius), axes, heights) in enumerate(spheres):
        before, after = (_Rim(tuple(axes[side]), heights[side], scales[row + side]) for side in (0, 1))
        made.append(_Joint((x, y, z), radius, before, after, gap))
    faces, seams = [face for joint in made for face in joint.faces], Seams()
    rows = zip(classify(quadrics.z, quadrics.w).tolist(), *(a.tolist() for a in vars(quadrics).values()), strict=True)
    for piece, (kind, origin, axis, z, w) in enumerate(rows):
        start, end = made[piece], made[(piece + 1) % len(made)]
        if not (start.clears(end, 1) and end.clears(start, 0)):
            place = ", ".join(f"{value:.4g}" for value in origin)
            raise QuadricaError(f"near ({place}) the tube's mitres run into each other, {_INSTEAD}")
        faces += _piece_faces(PATCH_KINDS[kind], Profile(*z, *w), (tuple(origin), tuple(axis)), (start, end), seams)
    faces = [seams.updated(face) for face in faces]
    return boundary_of(faces, shells_of(faces), 2 * gap, "passes through itself" * crossing)
