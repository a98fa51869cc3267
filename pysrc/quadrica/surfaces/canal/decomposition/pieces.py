"""A quadric between two spheres, as the envelope of the spheres in between."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.quadrics.knots import Division
from quadrica.algorithms.quadrics.patches import Quadrics
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.vectors import dots, norms


@dataclass(frozen=True)
class CanalPieces(Division):
    """Families of spheres with centres on a segment and squared radii (1 - u) r² + u R² + k u (1 - u).

    The envelope of one is the quadric of revolution that touches both end spheres; k = -(R - r)² gives the cone.

    Attributes:
        ball: (n, 2, 4) the end spheres.
        k: (n,) the free parameter, greater than minus the squared distance between the centres.
    """

    ball: Floats
    k: Floats

    def chords(self) -> Floats:
        """(n, 3) from centre to centre."""
        return self.ball[:, 1, :3] - self.ball[:, 0, :3]

    def holding(self, t: Floats) -> Indices:
        """The piece that stands for each t."""
        return np.maximum(self.t[:, 0].searchsorted(t, "right") - 1, 0)

    def growth(self) -> Floats:
        """R² - r²."""
        return (self.ball[:, 1, 3] - self.ball[:, 0, 3]) * (self.ball[:, 1, 3] + self.ball[:, 0, 3])

    def rims(self) -> Floats:
        """(n, 2) where the quadric touches each sphere, along the axis from that sphere's centre."""
        growth = self.growth()
        return columns(-growth - self.k, self.k - growth) / (2 * norms(self.chords()))[:, None]

    def rim_angles(self) -> Floats:
        """(n, 2) the angle at each sphere's centre from the axis to the rim."""
        return np.arccos(np.minimum(np.maximum(self.rims() / self.ball[..., 3], -1), 1))

    def radii(self, u: Floats) -> Floats:
        """Of the spheres at u (..., n)."""
        return np.sqrt(np.maximum(self.ball[:, 0, 3] ** 2 + u * (self.growth() + self.k - u * self.k), 0))

    def project(self, ball: Floats) -> tuple[Floats, Floats]:
        """For balls (..., n, 4): the u of the nearest point on the axis, and the offset of the centre from there."""
        chord, offset = self.chords(), ball[..., :3] - self.ball[:, 0, :3]
        u = dots(offset, chord) / dots(chord, chord)
        return u, offset - u[..., None] * chord

    def quadrics(self) -> Quadrics:
        length, rims = norms(self.chords()), self.rims()
        w = np.maximum(self.ball[..., 3] ** 2 - rims * rims, 0)
        z = columns(rims[:, 0], length + rims[:, 1])
        middle = w[:, 0] - rims[:, 0] * (z[:, 1] - z[:, 0])
        return Quadrics(self.ball[:, 0, :3], self.chords() / length[:, None], z, columns(w[:, 0], middle, w[:, 1]))

    def nearest(self, points: Floats) -> tuple[Floats, Floats]:
        """For points (..., n, 3): the u of the sphere that each is deepest in, and the signed distance from it.

        That is the distance from the solid that the piece sweeps, exact on its surface and to first order near it.
        """
        chord, offset, rate = self.chords(), points - self.ball[:, 0, :3], self.growth() + self.k
        u = np.minimum(np.maximum((dots(offset, chord) + rate / 2) / (dots(chord, chord) + self.k), 0), 1)
        radius = np.sqrt(np.maximum(self.ball[:, 0, 3] ** 2 + u * (rate - u * self.k), 0))
        return u, norms(offset - u[..., None] * chord) - radius

    def gaps(self, points: Floats) -> Floats:
        return self.nearest(points)[1]


def cone_parameters(ball: Floats) -> Floats:
    """The k of the cone between each pair of spheres (n, 2, 4)."""
    return -((ball[:, 1, 3] - ball[:, 0, 3]) ** 2)
