"""Single 3-vectors as tuples: on three numbers Python is several times faster than NumPy."""

import math

from quadrica.errors import QuadricaError

Vector = tuple[float, float, float]
_NEAR_X_AXIS = 0.9  # the cosine beyond which the x axis is a poor start for a perpendicular


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def along(start: Vector, distance: float, direction: Vector) -> Vector:
    """start + distance * direction."""
    return start[0] + distance * direction[0], start[1] + distance * direction[1], start[2] + distance * direction[2]


def unit(vector: Vector) -> Vector:
    """The vector scaled to length 1, however short or long it was."""
    largest = max(map(abs, vector))
    if largest == 0:
        raise QuadricaError("is the zero vector, which has no direction")
    x, y, z = (component / largest for component in vector)
    length = math.hypot(x, y, z)
    return x / length, y / length, z / length


def perpendicular(direction: Vector) -> Vector:
    """A unit vector perpendicular to the given one: the x axis for the z axis."""
    seed: Vector = (1.0, 0.0, 0.0) if abs(direction[0]) < _NEAR_X_AXIS else (0.0, 1.0, 0.0)
    return unit(along(seed, -dot(seed, direction), direction))
