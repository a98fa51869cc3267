"""A mesh whose triangles share their vertices."""

from typing import NamedTuple

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.vectors import norms

#: The fraction of the tolerance that triangles may use. The rest is for single precision, and for what samples miss.
MESH_FRACTION = 0.9

#: Where a triangle is measured: the middles of its sides, and its own.
PROBES = np.array([[3, 3, 0], [0, 3, 3], [3, 0, 3], [2, 2, 2]]) / 6


def check_count(triangles: float) -> None:
    if triangles > limits.TRIANGLES:
        cause = f"needs about {triangles:,.0f} triangles; the limit is {limits.TRIANGLES:,}, so use a coarser one"
        raise QuadricaError(cause, "tolerance")


def sides(faces: Indices) -> Indices:
    """The directed sides (3 m, 2), triangle after triangle."""
    return faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)


def edge_numbers(ends: Indices) -> Indices:
    """A number from 0 for each side, the same for those that join the same two vertices."""
    low, high = np.minimum(*ends.T).astype(np.int64), np.maximum(*ends.T)
    return np.unique(low * (ends.max(initial=0) + np.int64(1)) + high, return_inverse=True)[1]


def without_collapsed(faces: Indices) -> Indices:
    """The triangles (m, 3) that have three different vertices."""
    return faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


class Triangles(NamedTuple):
    """Points (n, 3) and triangles (m, 3) of their indices, counter-clockwise from outside."""

    points: Floats
    faces: Indices
    tolerance: float

    def merged(self, label: Indices) -> "Triangles":
        """With one vertex for each label, and without the triangles and the vertices that this leaves idle."""
        faces = without_collapsed(label[self.faces])
        used = np.bincount(faces.ravel(), minlength=label.max() + 1) > 0
        return Triangles(self.points[one_of_each(label)[used]], (used.cumsum() - 1)[faces], self.tolerance)

    def welded(self) -> "Triangles":
        """With equal points made one, as a reader of STL does."""
        return self.merged(labels(self.points))

    def faults(self) -> tuple[int, int]:
        """How many edges have only one triangle, and how many have more than two."""
        uses = np.bincount(edge_numbers(sides(self.faces)))
        return int((uses == 1).sum()), int((uses > 2).sum())

    def in_single_precision(self, scale: float) -> "Triangles":
        """Scaled and rounded, unless that would move it too far or tear it."""
        points = (self.points * scale).astype(np.float32).astype(float)
        moved = float(norms(points / scale - self.points).max())
        if not moved <= (1 - MESH_FRACTION) * self.tolerance:
            cause = f"is finer than this format's single precision can hold: rounding moves points by {moved:.2g}"
            raise QuadricaError(f"{cause}; use a coarser one, or move the surface to the origin", "tolerance")
        mesh = Triangles(points, self.faces, self.tolerance * scale).welded()
        if len(mesh.points) < len(points) and (not len(mesh.faces) or mesh.faults()[1] > self.faults()[1]):
            raise QuadricaError("the surface has parts too thin for this format's single precision", "format")
        return mesh
