"""Rays against a chain of quadrics and spheres, or against triangles, many at once."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.cylinders import CylinderTree
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import dots, norms

_BATCH = 2048  # rays at once, which bounds the working memory
_SAME_HIT = 10  # in contact distances; the two primitives at a joint each report its hit, up to one such distance off


@dataclass(frozen=True)
class Hits(Table):
    """Where rays meet a surface: one row for each hit, by ray and then by distance. A ray that misses has none.

    Attributes:
        ray: (m,) the index of the ray.
        distance: (m,) how far the hit is from the ray's origin.
        points: (m, 3) the places.
        normals: (m, 3) the unit normals there, on the side that the ray comes from.
    """

    ray: Indices
    distance: Floats
    points: Floats
    normals: Floats


class RayTarget(ABC):
    """A surface as simple primitives, one for each leaf of a tree.

    Attributes:
        hidden: Tells for points (m, 3) on the given primitives whether they are trimmed away.
        may_pierce_itself: Whether a curve on it can pass through it where no silhouette, rim or crease marks that.
    """

    precision: Precision
    tree: CylinderTree
    hidden: Callable[[Floats, Indices], Mask] | None = None
    may_pierce_itself = True

    @abstractmethod
    def hit(self, leaf: Indices, start: Floats, direction: Floats, /) -> tuple[Indices, Floats, Floats]:
        """For one line for each of these primitives: the rows that are hit, how far along, and the normals."""


def _cast(target: RayTarget, first: int, origins: Floats, directions: Floats, lengths: Floats) -> Hits:
    precision = target.precision
    # A far origin is first brought near, or its rounding would swamp the tests on each hit.
    skipped = np.maximum(dots(target.tree.levels[0].middle[0] - origins, directions) - 3 * precision.size, 0)
    origins, lengths = origins + skipped[:, None] * directions, lengths - skipped
    ray, leaf = target.tree.search(
        len(origins), lambda ray, found: found.hit_by(origins.take(ray, 0), directions.take(ray, 0), lengths[ray])
    )
    start, way = origins.take(ray, 0), directions.take(ray, 0)
    row, distance, normals = target.hit(leaf, start, way)
    ray, leaf, way = ray[row], leaf[row], way.take(row, 0)
    points = start.take(row, 0) + distance[:, None] * way
    normals = normals * (-np.copysign(1, dots(normals, way)) / norms(normals))[:, None]
    real = (distance >= 0) & (distance < lengths[ray])
    if target.hidden:
        real &= ~target.hidden(points, leaf)
    return Hits(ray + first, distance + skipped[ray], points, normals)[real]


def loose_hits(target: RayTarget, origins: Floats, directions: Floats, lengths: Floats) -> Hits:
    """The hits of rays with unit directions within the `lengths`, in no order. One on a joint may be there twice."""
    batches = (slice(row, row + _BATCH) for row in range(0, max(len(origins), 1), _BATCH))
    return Hits.join([_cast(target, rows.start, origins[rows], directions[rows], lengths[rows]) for rows in batches])


def all_hits(target: RayTarget, origins: Floats, directions: Floats) -> Hits:
    """Every hit of rays with unit directions once, by ray and then by distance."""
    hits = loose_hits(target, origins, directions, np.full(len(origins), np.inf))
    hits = hits[np.lexsort((hits.distance, hits.ray))]
    apart = np.diff(hits.distance, prepend=0) > _SAME_HIT * target.precision.touch
    return hits[(np.diff(hits.ray, prepend=-1) > 0) | apart]


def first_of(hits: Hits) -> Hits:
    """The nearest hit of each ray."""
    return hits[np.diff(hits.ray, prepend=-1) > 0]
