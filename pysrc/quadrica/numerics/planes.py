"""The cutting plane."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, along, cross, dot, perpendicular, unit
from quadrica.numerics.tolerances import LARGEST, NEARLY_PARALLEL
from quadrica.numerics.values import Parameters, floats

VectorLike = Sequence[float | str] | Floats


def read_point(value: object, field: str, parameters: Parameters = None) -> Vector:
    """A point from untrusted input."""
    with in_field(field):
        x, y, z = floats(value, 3, parameters)
        if max(abs(x), abs(y), abs(z)) > LARGEST:
            raise QuadricaError(f"has a coordinate beyond {LARGEST:g}")
    return x, y, z


def read_direction(value: object, field: str, parameters: Parameters = None) -> Vector:
    """A unit vector from untrusted input of any length."""
    with in_field(field):
        x, y, z = floats(value, 3, parameters)
        return unit((x, y, z))


@dataclass(frozen=True, init=False)
class Plane:
    """The plane through `point` perpendicular to `normal`, which may have any length but zero.

    Attributes:
        normal: The unit normal.
        point: A point of the plane.
    """

    normal: Vector
    point: Vector

    def __init__(self, normal: VectorLike, point: VectorLike = (0, 0, 0)) -> None:
        object.__setattr__(self, "normal", read_direction(normal, "normal"))
        object.__setattr__(self, "point", read_point(point, "point"))

    @property
    def offset(self) -> float:
        """The signed distance from the origin: the unit normal times any point of the plane."""
        return dot(self.normal, self.point)


class PlaneFrame(NamedTuple):
    """The plane's coordinates in space: (x, y) is at origin + x u + y v, and u × v is the plane's normal."""

    origin: Vector
    u: Vector
    v: Vector

    def point(self, x: float, y: float) -> Vector:
        return along(along(self.origin, x, self.u), y, self.v)


def plane_axes(normal: Vector) -> tuple[Vector, Vector]:
    """Right and up in a plane seen from the side of its normal: z is up, or if it cannot be, x is right."""
    level = cross((0, 0, 1), normal)
    right = unit(level) if dot(level, level) > NEARLY_PARALLEL**2 else perpendicular(normal)
    return right, cross(normal, right)
