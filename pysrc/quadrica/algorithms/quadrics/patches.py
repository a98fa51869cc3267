"""A chain in space, in the form that every kind of surface shares."""

from dataclasses import dataclass

import numpy as np

from quadrica.numerics.arrays import Floats, Mask, Table
from quadrica.numerics.vectors import angles, dots


@dataclass(frozen=True)
class Quadrics(Table):
    """Patches of quadrics of revolution, each about its own axis.

    Attributes:
        origin, axis: (n, 3) the point that heights are measured from, and the unit direction.
        z: (n, 2) the heights of the bounding circles.
        w: (n, 3) the Bernstein coefficients of the squared radius between them.
    """

    origin: Floats
    axis: Floats
    z: Floats
    w: Floats


@dataclass(frozen=True)
class Joints(Table):
    """The spheres between the quadrics of a canal surface. The part that shows lies between two rims.

    Attributes:
        ball: (n, 4) the centre and the radius.
        axis: (n, 2, 3) the unit axes of the rim before the sphere and of the rim after it.
        height: (n, 2) where those rims are along their axes, from the centre. A cap has a rim beyond its sphere.
    """

    ball: Floats
    axis: Floats
    height: Floats

    @classmethod
    def none(cls) -> "Joints":
        return cls(np.empty((0, 4)), np.empty((0, 2, 3)), np.empty((0, 2)))

    @classmethod
    def between(cls, ball: Floats, axis: Floats, height: Floats, closed: bool) -> "Joints":
        """The spheres between n pieces, from the balls (n, 2, 4), axes (n, 2, 3) and rim heights (n, 2) at their ends.

        An open chain gets one more, and its first and last sphere have the same rim twice.
        """
        ends = np.arange(-1, 2 * len(ball) + (-1 if closed else 1)).reshape(-1, 2)
        ends = ends if closed else ends.clip(0, 2 * len(ball) - 1)
        return cls(ball.reshape(-1, 4)[ends[:, 1]], axis.reshape(-1, 3)[ends], height.ravel()[ends])

    def polar_angles(self) -> Floats:
        """(n, 2) the angle at the centre from each rim's axis to that rim. It is NaN on a sphere of no size."""
        return np.arccos(np.minimum(np.maximum(self.height / self.ball[:, 3:], -1), 1))

    def turns(self) -> Floats:
        """(n,) the angle between the axes of the two rims."""
        return angles(self.axis[:, 0], self.axis[:, 1])

    def shows(self, points: Floats, slack: float) -> Mask:
        """Whether points (..., n, 3) of the spheres lie between its rims."""
        past = dots((points - self.ball[:, :3])[..., None, :], self.axis) - self.height
        return (past[..., 0] >= -slack) & (past[..., 1] <= slack)
