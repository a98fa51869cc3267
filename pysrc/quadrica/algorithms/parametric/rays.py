"""Rays against a parametric surface, by way of triangles on it."""

import numpy as np

from quadrica import limits
from quadrica.algorithms.parametric.mesher import mesh_of
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.algorithms.rays import RayTarget
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.cylinders import Cylinders, CylinderTree
from quadrica.numerics.tolerances import PARAMETER_INSET
from quadrica.numerics.vectors import crosses, dots, norms, units

_SLIVER = 100  # A triangle narrower than so many roundings, as at a pole, has no reliable normal.
_PADDING = 1e-3  # A triangle's cylinder is larger by this fraction of its radius, so that rounding loses no hit.


class TriangleTarget(RayTarget):
    """Triangles within about `error` of a surface."""

    def __init__(self, surface: ParametricSurface, error: float, most: int | None = None) -> None:
        (mesh, needed), self.precision = mesh_of(surface, error, most or limits.TRIANGLES), surface.precision
        if needed and not most:
            raise QuadricaError(f"needs {needed:,} triangles for rays; the limit is {limits.TRIANGLES:,}")
        corners = mesh.points[mesh.triangles] + surface.centre
        sides = corners - np.roll(corners, 1, axis=1)
        normals = crosses(sides[:, 0], sides[:, 1])
        proper = norms(normals) > _SLIVER * self.precision.rounding * norms(sides).max(axis=1)
        corners, normals = corners[proper], units(normals[proper])
        self._corners, middle = corners, corners.mean(axis=1)
        reach = (1 + _PADDING) * norms(corners - middle[:, None]).max(axis=1)
        self.tree = CylinderTree(Cylinders(middle, normals, _PADDING * reach + self.precision.rounding, reach))

    def hit(self, triangle: Indices, start: Floats, direction: Floats) -> tuple[Indices, Floats, Floats]:
        """For one line each: the rows that are hit, how far along, and the normals."""
        corner, one, other = self._corners[triangle].transpose(1, 0, 2)
        one, other, offset = one - corner, other - corner, start - corner
        normals, sweep = crosses(one, other), crosses(offset, direction)
        facing = dots(normals, direction)
        a, b = -dots(other, sweep) / facing, dots(one, sweep) / facing
        row = (np.minimum(np.minimum(a, b), 1 - a - b) >= -PARAMETER_INSET).nonzero()[0]
        return row, -dots(offset[row], normals[row]) / facing[row], normals[row]
