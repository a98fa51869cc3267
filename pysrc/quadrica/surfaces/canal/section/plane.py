"""A plane as a frame to see a canal surface in."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.frames import along, dot
from quadrica.numerics.planes import Plane, PlaneFrame, plane_axes
from quadrica.surfaces.canal.envelope import circles_of


class CanalPlane:
    """Coordinates (x, y, h) in which the plane is h = 0, with y as near to the z axis as it can be.

    Attributes:
        frame: The coordinates (x, y) in space.
        origin, normal: The same point, and the plane's normal, as arrays.
    """

    def __init__(self, plane: Plane, near: Floats) -> None:
        normal, (x, y, z) = plane.normal, near.tolist()
        origin = along((x, y, z), dot(normal, along(plane.point, -1, (x, y, z))), normal)
        self.frame = PlaneFrame(origin, *plane_axes(normal))
        self._axes = np.eye(4)
        self._axes[:3, :3] = np.array((self.frame.u, self.frame.v, normal)).T
        self._origin = np.array((*origin, 0))
        self.origin, self.normal = self._origin[:3], self._axes[:3, 2]

    def of_rows(self, rows: Indices) -> "CanalPlane":
        """The view for these rows of what it is given. One plane serves all rows."""
        return self

    def turn(self, vectors: Floats) -> Floats:
        """Directions (..., 3) or headings (..., 4) in these coordinates."""
        size = vectors.shape[-1]
        return (vectors.reshape(-1, size) @ self._axes[:size, :size]).reshape(vectors.shape)

    def see(self, places: Floats) -> Floats:
        """Points (..., 3) or balls (..., 4) in these coordinates."""
        return self.turn(places - self._origin[: places.shape[-1]])

    def in_space(self, points: Floats) -> Floats:
        """Points (..., 2) of the plane."""
        return points @ self._axes[:3, :2].T + self.origin

    def clearances(self, ball: Floats, heading: Floats) -> tuple[Floats, Floats]:
        """How far each true circle's highest point is above the plane, and its lowest below."""
        centre, axis, radius = circles_of(self.see(ball), self.turn(heading))
        reach = radius * np.hypot(axis[..., 0], axis[..., 1])
        return reach + centre[..., 2], reach - centre[..., 2]


class CanalPlanes(CanalPlane):
    """A plane for each row of what is seen: that of a view, lifted along its normal."""

    def __init__(self, view: CanalPlane, lifts: Floats) -> None:
        self.frame, self.origin, self.normal = view.frame, view.origin, view.normal
        self._axes, self._origin, self._lifts = view._axes, view._origin, lifts

    def of_rows(self, rows: Indices) -> "CanalPlanes":
        return CanalPlanes(self, self._lifts[rows])

    def see(self, places: Floats) -> Floats:
        seen = super().see(places)
        seen.T[2] -= self._lifts
        return seen

    def in_space(self, points: Floats) -> Floats:
        return super().in_space(points) + self._lifts.reshape(-1, *[1] * (points.ndim - 1)) * self.normal
