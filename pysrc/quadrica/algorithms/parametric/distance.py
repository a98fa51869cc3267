"""The distance from points to a true parametric surface."""

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes
from quadrica.algorithms.parametric.mesher import mesh_of
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.budget import in_sampled_batches, spend
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.rectangles import grid
from quadrica.numerics.vectors import norms

_COARSE, _MOST_TRIANGLES = 1e-2, 24_000  # The mesh only gives starting points, so it may miss by this much of the size.
_INSET = 0.01  # Starting points keep this fraction off the sides of their rectangles, since many share a pole.
_ROUNDS = 50  # These take a pattern search within 1e-11 of its rectangle.
_SEARCH_COST, _NUMBER_COST = 300, 0.008  # for each point: of the search, and of each coordinate of the samples
_BATCH = 3_000_000  # numbers at once, which bounds the working memory


def distance_to(surface: ParametricSurface, points: Floats) -> Floats:
    """For points (n, 3). The true surface is searched from those rectangles of a coarse mesh that have the nearest
    samples, and from those that may come nearest between their samples."""
    mesh, _ = mesh_of(surface, _COARSE * surface.precision.size, _MOST_TRIANGLES)
    low, high = mesh.uv[mesh.triangles].min(axis=1), mesh.uv[mesh.triangles].max(axis=1)
    boxes = Boxes(mesh.patch[mesh.triangles[:, 0]], low, high)
    boxes = boxes[one_of_each(labels(np.column_stack((boxes.patch, low, high))))]
    samples = surface.points(boxes.patch, uv := boxes.at(_INSET + (1 - 2 * _INSET) * grid(4)))
    slack = norms(np.ptp(samples, axis=0)) / 6

    def batch(rows: Indices) -> Floats:
        spend(len(rows) * (_SEARCH_COST + _NUMBER_COST * samples.size))
        own = points[rows] - surface.centre
        apart = norms(samples - own[:, None, None])
        nearest = apart.min(axis=1)
        box = np.hstack((nearest.argsort(axis=1)[:, :3], (nearest - slack).argsort(axis=1)[:, :5]))
        start = uv[np.take_along_axis(apart.argmin(axis=1), box, 1).ravel(), box.ravel()]
        goal = own.repeat(box.shape[1], axis=0)
        return surface.least(lambda at: norms(at - goal), boxes[box.ravel()], start, _ROUNDS).reshape(box.shape).min(1)

    return in_sampled_batches(batch, len(points), 1 + _BATCH // samples.size)
