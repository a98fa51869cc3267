"""Coordinates in which parallel planes are level."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.frames import along, dot
from quadrica.numerics.planes import Plane, PlaneFrame, plane_axes
from quadrica.surfaces.canal.envelope import circles_of


class CanalPlane:
    """Coordinates (x, y, h) in which a plane is h = 0, with y as near to the z axis as it can be.

    Attributes:
        frame: The coordinates (x, y) in space.
        origin, normal: The origin of the frame, and the plane's normal, as arrays.
        height: How far the plane is above the point `near`. After `at`, there may be one for each row of what is seen.
    """

    def __init__(self, plane: Plane, near: Floats) -> None:
        normal, (x, y, z) = plane.normal, near.tolist()
        height = dot(normal, along(plane.point, -1, (x, y, z)))
        self.frame = PlaneFrame(along((x, y, z), height, normal), *plane_axes(normal))
        self._axes = np.eye(4)
        self._axes[:3, :3] = np.array((self.frame.u, self.frame.v, normal)).T
        self._near, self.origin, self.normal = np.array((x, y, z, 0)), np.array(self.frame.origin), self._axes[:3, 2]
        self.height: Floats = np.array([height])

    def at(self, height: Floats) -> "CanalPlane":
        """The parallel planes at heights (n,). A single height serves all rows."""
        view = object.__new__(CanalPlane)
        view.__dict__ = self.__dict__ | {"height": height}
        return view

    def of_rows(self, rows: Indices) -> "CanalPlane":
        return self.at(self.height[rows]) if len(self.height) > 1 else self

    def turn(self, vectors: Floats) -> Floats:
        """Directions (..., 3) or headings (..., 4) in these coordinates."""
        size = vectors.shape[-1]
        return (vectors.reshape(-1, size) @ self._axes[:size, :size]).reshape(vectors.shape)

    def see(self, places: Floats) -> Floats:
        """Points (n, ..., 3) or balls (n, ..., 4) in these coordinates."""
        seen = self.turn(places - self._near[: places.shape[-1]])
        seen.T[2] -= self.height
        return seen

    def in_space(self, points: Floats) -> Floats:
        """Points (n, ..., 2) of the plane."""
        origin = self._near[:3] + self.height.reshape(-1, *[1] * (points.ndim - 1)) * self.normal
        return points @ self._axes[:3, :2].T + origin

    def clearances(self, ball: Floats, heading: Floats) -> tuple[Floats, Floats]:
        """How far each true circle's highest point is above the plane, and its lowest below."""
        centre, axis, radius = circles_of(self.see(ball), self.turn(heading))
        reach = radius * np.hypot(axis[..., 0], axis[..., 1])
        return reach + centre[..., 2], reach - centre[..., 2]
