"""Faces, edges and vertices. Each is its own identity, so faces that hold the same edge are joined along it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.meshing.orientation import OrientedShells
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector


class AxisPlacement(NamedTuple):
    """A point, a unit axis, and a unit direction perpendicular to it from which angles count."""

    origin: Vector
    axis: Vector
    first: Vector


class Circle(NamedTuple):
    """It runs counter-clockwise about its axis."""

    placement: AxisPlacement
    radius: float


class Oval(NamedTuple):
    """An ellipse, likewise, with its radii along `first` and perpendicular to it."""

    placement: AxisPlacement
    radii: tuple[float, float]


class Conics(NamedTuple):
    """Rational quadratic segments end to end: 2 n + 1 control points and their weights."""

    points: Sequence[Vector]
    weights: Sequence[float]


class Net(NamedTuple):
    """A rational Bézier curve or patch: points (p, 3) or (p, q, 3), and their weights."""

    points: Floats
    weights: Floats


class Named(NamedTuple):
    """A ``plane``; a ``cylinder`` or a ``sphere`` with its radius; or a ``cone`` with its radius and half angle.

    A plane faces along its axis, and the others away from theirs. A cone widens along its axis.
    """

    kind: str
    placement: AxisPlacement
    sizes: tuple[float, ...] = ()


class Revolved(NamedTuple):
    """A meridian turned about an axis. Where the meridian rises, it faces away from the axis."""

    meridian: Conics
    placement: AxisPlacement


@dataclass(frozen=True, eq=False)
class Vertex:
    at: Vector


@dataclass(frozen=True, eq=False)
class Edge:
    """The part of a curve from one vertex onward to another. Without a curve it is straight."""

    start: Vertex
    end: Vertex
    curve: Circle | Oval | Conics | Net | None


#: Edges in order, each with whether it is passed forward. The face lies to the left.
Loop = list[tuple[Edge, bool]]


def backward(loop: Loop) -> Loop:
    return [(edge, not forward) for edge, forward in reversed(loop)]


class Face(NamedTuple):
    """The part of a surface within some loops. `agrees` tells whether it faces the same way as that surface."""

    surface: Named | Revolved | Net
    loops: list[Loop]
    agrees: bool = True

    def turned_over(self) -> "Face":
        return Face(self.surface, [backward(loop) for loop in self.loops], not self.agrees)


@dataclass
class BRep:
    """Faces in shells.

    Attributes:
        shells: The faces that hang together, each group with whether it is closed.
        gap: How far an edge may be from its faces.
        solid: Whether every shell bounds a solid of its own.
    """

    shells: list[tuple[list[Face], bool]]
    gap: float
    solid: bool
    notes: list[str] = field(default_factory=list)


def shells_of(faces: Sequence[Face]) -> OrientedShells:
    numbers: dict[Edge, int] = {}
    uses = [
        (index, numbers.setdefault(edge, len(numbers)), forward)
        for index, face in enumerate(faces)
        for loop in face.loops
        for edge, forward in loop
    ]
    face, edge, forward = np.array(uses, np.intp).T
    return OrientedShells(len(faces), face, edge, forward == 1)


def boundary_of(faces: Sequence[Face], shells: OrientedShells, gap: float, unfit: str = "") -> BRep:
    """`unfit` is a reason why closed shells bound no solid."""
    grouped: dict[int, list[Face]] = {}
    for face, shell in zip(faces, shells.of_face.tolist(), strict=True):
        grouped.setdefault(shell, []).append(face)
    reason = unfit or "has a cavity" * shells.hollow if shells.closed.all() else "is open"
    notes = [f"The surface {reason}, so it is written as faces and not as a solid."] if reason else []
    return BRep([(own, bool(shells.closed[shell])) for shell, own in grouped.items()], gap, not reason, notes)
