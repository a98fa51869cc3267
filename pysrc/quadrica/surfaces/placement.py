"""Where a surface's own frame lies in space."""

from dataclasses import dataclass

from quadrica.errors import QuadricaError
from quadrica.numerics.frames import Vector, along, cross, dot, perpendicular, unit
from quadrica.numerics.planes import read_direction, read_point
from quadrica.numerics.tolerances import NEARLY_PARALLEL, RELATIVE_NOISE
from quadrica.numerics.values import Parameters


@dataclass(frozen=True)
class Placement:
    """The origin, and the unit directions of z and of x."""

    origin: Vector = (0.0, 0.0, 0.0)
    axis: Vector = (0.0, 0.0, 1.0)
    across: Vector = (1.0, 0.0, 0.0)

    @property
    def frame(self) -> tuple[Vector, Vector, Vector]:
        return self.across, cross(self.axis, self.across), self.axis


#: The placement that moves nothing.
IN_PLACE = Placement()


def read_placement(origin: object, axis: object, across: object, parameters: Parameters = None) -> Placement:
    """Without `across`, x goes where the shortest turn of z onto the axis takes it."""
    point, up = read_point(origin, "origin", parameters), read_direction(axis, "axis", parameters)
    if across is None:
        x, y, z = up
        first = (1 - x * x / (1 + z), -x * y / (1 + z), -x) if z > NEARLY_PARALLEL - 1 else perpendicular(up)
    else:
        first = read_direction(across, "across", parameters)
    first = along(first, -dot(first, up), up)
    if dot(first, first) < RELATIVE_NOISE:
        raise QuadricaError("must not be parallel to the axis", "across")
    return Placement(point, up, unit(along(first, -dot(first, up), up)))
