"""A chain in space, in the form that every kind of surface shares."""

from dataclasses import dataclass

import numpy as np

from quadrica.numerics.arrays import Floats, Mask, Table
from quadrica.numerics.vectors import dots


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

    def shows(self, points: Floats, slack: float) -> Mask:
        """Whether points (..., n, 3) of the spheres lie between its rims."""
        past = dots((points - self.ball[:, :3])[..., None, :], self.axis) - self.height
        return (past[..., 0] >= -slack) & (past[..., 1] <= slack)
