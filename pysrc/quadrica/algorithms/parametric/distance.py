"""The distance from points to a true parametric surface."""

import numpy as np

from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.numerics.arrays import Floats, in_batches
from quadrica.numerics.rectangles import grid
from quadrica.numerics.vectors import norms


def distance_to(surface: ParametricSurface, points: Floats) -> Floats:
    """The distance of each point from the true surface, sought in the cells that have the nearest samples, and in
    those that may come nearest between their samples."""
    uv = surface.cells.at(0.01 + 0.98 * grid(4))  # off the sides, since many cells share a pole
    samples = surface.points(surface.cells.patch, uv)
    slack = norms(np.ptp(samples, axis=0)) / 6

    def batch(rows: slice) -> Floats:
        own = points[rows] - surface.centre
        apart = norms(samples - own[:, None, None])
        nearest = apart.min(axis=1)
        cell = np.hstack((nearest.argsort(axis=1)[:, :3], (nearest - slack).argsort(axis=1)[:, :5]))
        start = uv[np.take_along_axis(apart.argmin(axis=1), cell, 1).ravel(), cell.ravel()]
        goal = own.repeat(cell.shape[1], axis=0)
        _, least = surface.least(lambda at: norms(at - goal), surface.cells[cell.ravel()], start, 50)
        return least.reshape(cell.shape).min(axis=1)

    return in_batches(batch, len(points), 1 + 3_000_000 // samples.size)
