"""A condition on the normal, which on each circle of a surface is the intersection of that circle with a line.

The normals along a circle are those of one touching sphere. That sphere meets the condition in a plane, for a contour
the viewer's polar plane, and that plane cuts the circle's own in a line. These lines sweep the polar cylinder.
"""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.circles.family import TangentCircles
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.numerics.arrays import Floats
from quadrica.numerics.vectors import crosses, dots, norms


@dataclass(frozen=True)
class Condition:
    """The normal has this cosine with the line of sight. It is 0 on a contour."""

    sight: Sight
    cosine: float = 0.0

    def line(self, circles: TangentCircles) -> tuple[Floats, Floats, Floats]:
        """A unit vector e in each circle's plane, and a and b: the condition is a cos φ + b = 0 at the angle φ from e.

        Nothing is divided by a slope or by a component of the view, which vanish in the most ordinary pictures.
        """
        toward = np.array(self.sight.direction) if self.sight.eye is None else self.sight.toward(circles.centre)
        along = dots(circles.axis, toward)
        sideways = toward - along[..., None] * circles.axis
        across = norms(sideways)
        a, b = circles.flare * across, circles.lean * along - self.cosine
        if self.sight.eye is not None:
            scale = np.hypot(np.hypot(along, across), circles.radius)
            a, b = a / scale, (b + circles.flare * circles.radius) / scale
        return sideways / across[..., None], a, b

    def clearances(self, circles: TangentCircles) -> tuple[Floats, Floats]:
        """Two numbers that are both positive where the line cuts the circle."""
        _, a, b = self.line(circles)
        return abs(a) + b, abs(a) - b

    def directions(self, circles: TangentCircles, side: Floats) -> Floats:
        """Unit vectors from the centres to the points on one side (±1) of e; for side 0, to where the line touches."""
        e, a, b = self.line(circles)
        cosine = np.where(side == 0, -np.sign(a * b), np.fmin(np.fmax(-b / a, -1), 1))
        return cosine[..., None] * e + (side * np.sqrt(1 - cosine * cosine))[..., None] * crosses(circles.axis, e)

    def on_spheres(self, ball: Floats) -> tuple[Floats, Floats, Floats]:
        """The circles in which spheres (n, 4) meet the condition: the height of each above the centre along a unit
        axis, that axis, and the radius, which is 0 if there is none."""
        toward, r = self.sight.toward(ball[:, :3]), ball[:, 3]
        distance = norms(toward)
        height = r * self.cosine if self.sight.eye is None else -r * r / distance
        return height, toward / distance[:, None], np.sqrt(np.maximum(r * r - height * height, 0))
