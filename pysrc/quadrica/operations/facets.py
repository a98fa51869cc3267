"""Rays and distances for a sheet, by way of triangles on it."""

import numpy as np

from quadrica.decomposition.cylinders import Cylinders, CylinderTree
from quadrica.numerics.arrays import Floats, Indices, in_batches
from quadrica.numerics.vectors import crosses, dots, norms, units
from quadrica.surfaces.sheets.mesh import mesh_of
from quadrica.surfaces.sheets.sheet import Sheet, grid


class Facets:
    """Triangles within about `error` of a sheet."""

    def __init__(self, sheet: Sheet, error: float, most: int | None = None) -> None:
        mesh, self.precision = mesh_of(sheet, error, most), sheet.precision
        corners = mesh.points[mesh.triangles] + sheet.centre
        sides = corners - np.roll(corners, 1, axis=1)
        normals = crosses(sides[:, 0], sides[:, 1])
        proper = norms(normals) > 100 * self.precision.rounding * norms(sides).max(axis=1)  # not those at a pole
        corners, normals = corners[proper], units(normals[proper])
        self._corners, middle = corners, corners.mean(axis=1)
        reach = 1.001 * norms(corners - middle[:, None]).max(axis=1)
        self.tree = CylinderTree(Cylinders(middle, normals, 1e-3 * reach + self.precision.rounding, reach))

    def hit(self, triangle: Indices, start: Floats, direction: Floats) -> tuple[Indices, Floats, Floats]:
        """For one line each: the rows that are hit, how far along, and the normals."""
        corner, one, other = self._corners[triangle].transpose(1, 0, 2)
        one, other, offset = one - corner, other - corner, start - corner
        normals, sweep = crosses(one, other), crosses(offset, direction)
        facing = dots(normals, direction)
        a, b = -dots(other, sweep) / facing, dots(one, sweep) / facing
        row = (np.minimum(np.minimum(a, b), 1 - a - b) >= -1e-9).nonzero()[0]
        return row, -dots(offset[row], normals[row]) / facing[row], normals[row]


def to_sheet(sheet: Sheet, points: Floats) -> Floats:
    """The distance of each point from the true surface, sought in the cells that have the nearest samples, and in
    those that may come nearest between their samples."""
    uv = sheet.cells.at(0.01 + 0.98 * grid(4))  # off the sides, since many cells share a pole
    samples = sheet.points(sheet.cells.patch, uv)
    slack = norms(np.ptp(samples, axis=0)) / 6

    def batch(rows: slice) -> Floats:
        own = points[rows] - sheet.centre
        apart = norms(samples - own[:, None, None])
        nearest = apart.min(axis=1)
        cell = np.hstack((nearest.argsort(axis=1)[:, :3], (nearest - slack).argsort(axis=1)[:, :5]))
        start = uv[np.take_along_axis(apart.argmin(axis=1), cell, 1).ravel(), cell.ravel()]
        goal = own.repeat(cell.shape[1], axis=0)
        _, least = sheet.least(lambda at: norms(at - goal), sheet.cells[cell.ravel()], start, 50)
        return least.reshape(cell.shape).min(axis=1)

    return in_batches(batch, len(points), 1 + 3_000_000 // samples.size)
