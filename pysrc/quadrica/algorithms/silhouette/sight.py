"""The lines of sight of a view, or the rays of a light."""

from dataclasses import dataclass

import numpy as np

from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.vectors import dots, units


@dataclass(frozen=True)
class Sight:
    """Parallel rays in a unit direction, or rays from an eye. Exactly one of the two is given."""

    direction: Vector | None = None
    eye: Vector | None = None

    def toward(self, points: Floats) -> Floats:
        """The way that the viewer looks at each point, with the distance as its length if there is an eye."""
        return np.full(points.shape, self.direction, float) if self.eye is None else points - self.eye

    def picture(self, points: Floats) -> Floats:
        """Points in space that coincide if and only if they are seen in one place.

        They lie in a plane, or on the unit sphere, so an eye among the surfaces sees all round.
        """
        toward = self.toward(points)
        return points - dots(points, toward)[..., None] * toward if self.eye is None else units(toward)
