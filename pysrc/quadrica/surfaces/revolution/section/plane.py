"""A plane in the frame of a surface of revolution."""

import math
from dataclasses import dataclass

from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, along, cross, dot, perpendicular, unit
from quadrica.numerics.planes import Plane, PlaneFrame
from quadrica.numerics.tolerances import ROUNDOFF


@dataclass(frozen=True)
class AxialPlane:
    """The plane ``across * x + along * z = offset``, with z on the axis and x toward the plane's normal.

    Within the plane, s runs up the slope and y is perpendicular to the axis. Every section is symmetric about y = 0.

    Attributes:
        across, along: The unit normal, turned so that both are >= 0.
        offset: The plane's distance from the surface's origin along that normal.
        facing: 1 if that is the plane's own normal, -1 if it is the opposite one.
        frame: The coordinates (y, s) in space.
    """

    across: float
    along: float
    offset: float
    facing: float
    frame: PlaneFrame

    @classmethod
    def of(cls, plane: Plane, origin: Vector, axis: Vector) -> "AxialPlane":
        normal = plane.normal
        level = cross(axis, normal)
        across, cosine = math.hypot(*level), dot(axis, normal)
        offset = dot(normal, along(plane.point, -1, origin))
        u = unit(along(level, -dot(level, normal), normal)) if across > ROUNDOFF else perpendicular(normal)
        facing = math.copysign(1, cosine)
        frame = PlaneFrame(along(origin, offset, normal), u, cross(normal, u))
        return cls(across, abs(cosine), facing * offset, facing, frame)

    def s_at_height(self, z: Floats) -> Floats:
        return (z - self.along * self.offset) / self.across

    def x_at(self, s: Floats) -> Floats:
        return self.across * self.offset - self.along * s

    def clearances(self, r: Floats, z: Floats) -> tuple[Floats, Floats]:
        """How far a circle's highest point is above the plane, and its lowest below. It is cut if both are positive."""
        reach, height = self.across * r, self.along * z - self.offset
        return reach + height, reach - height
