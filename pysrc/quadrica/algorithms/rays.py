"""Rays against a chain of quadrics and spheres, or against triangles, many at once."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from quadrica.errors import SIMPLIFY
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.budget import WorkLimit, sampled_batches, spend
from quadrica.numerics.cylinders import WIDE, CylinderTree
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.trees import Test, Tree, search
from quadrica.numerics.vectors import dots, norms

RAY_BATCH = 2048  # rays at once, which bounds the working memory
#: The costs of a ray itself, of testing it against a cylinder, of meeting it with a primitive, and of keeping a hit.
_RAY_COST, _CYLINDER_COST, _LEAF_COST, _HIT_COST = 0.35, 0.1, 0.5, 1.8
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


_NONE = Hits(np.empty(0, np.intp), np.empty(0), np.empty((0, 3)), np.empty((0, 3)))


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

    def bounding_test(self, origins: Floats, directions: Floats, lengths: Floats) -> tuple[Tree[Any], Test]:
        """A tree over the primitives, and the test of these rays against its nodes."""

        def meets(depths: Sequence[int], nodes: Sequence[Indices]) -> Mask:
            ray, found = nodes[0], self.tree.levels[depths[1]][nodes[1]]
            spend(_CYLINDER_COST * len(ray))
            return found.hit_by(origins.take(ray, 0), directions.take(ray, 0), lengths[ray])

        return self.tree, meets

    @abstractmethod
    def hit(self, leaf: Indices, start: Floats, direction: Floats, /) -> tuple[Indices, Floats, Floats]:
        """For one line for each of these primitives: the rows that are hit, how far along, and the normals."""


def _cast(
    target: RayTarget, origins: Floats, directions: Floats, lengths: Floats, settled: Mask | None = None
) -> Iterator[Hits]:
    """The hits of a batch of rays, a bounded number at a time. A ray is given up once it is marked as `settled`."""
    # A far origin is first brought near, or its rounding would swamp the tests on each hit.
    skipped = np.maximum(dots(target.tree.levels[0].middle[0] - origins, directions) - 3 * target.precision.size, 0)
    origins, lengths = origins + skipped[:, None] * directions, lengths - skipped
    tree, meets = target.bounding_test(origins, directions, lengths)
    spend(_RAY_COST * len(origins))
    for ray, leaf in search(tree, len(origins), meets, WIDE, settled):
        spend(_LEAF_COST * len(ray))
        start, way = origins.take(ray, 0), directions.take(ray, 0)
        row, distance, normals = target.hit(leaf, start, way)
        real = ((distance >= 0) & (distance < lengths[ray[row]])).nonzero()[0]
        row, distance, normals = row[real], distance[real], normals.take(real, 0)
        ray, way = ray[row], way.take(row, 0)
        points = start.take(row, 0) + distance[:, None] * way
        normals = normals * (-np.copysign(1, dots(normals, way)) / norms(normals))[:, None]
        hits = Hits(ray, distance + skipped[ray], points, normals)
        yield hits[~target.hidden(points, leaf[row])] if target.hidden else hits


def loose_hits(target: RayTarget, origins: Floats, directions: Floats, lengths: Floats) -> Iterator[Hits]:
    """The hits of rays with unit directions within the `lengths`, in no order. One on a joint may be there twice."""
    for rows in sampled_batches(len(origins), RAY_BATCH):
        for hits in _cast(target, origins[rows], directions[rows], lengths[rows]):
            hits.ray[:] = rows[hits.ray]
            yield hits


def stopped(
    targets: Sequence[RayTarget],
    origins: Floats,
    directions: Floats,
    lengths: Floats,
    counts: Callable[[Floats], Mask] | None = None,
) -> Mask:
    """Whether each ray of a batch has a hit within its length, at a point that `counts`. One hit is enough."""
    found = np.zeros(len(origins), bool)
    for target in targets:
        for hits in _cast(target, origins, directions, lengths, found):
            found[hits.ray[counts(hits.points)] if counts else hits.ray] = True
    return found


def all_hits(target: RayTarget, origins: Floats, directions: Floats, first_only: bool = False) -> Hits:
    """Every hit of rays with unit directions once, by ray and then by distance; or only the nearest of each ray."""
    parts = []
    with WorkLimit(f"casting {len(origins):,} rays", f"cast fewer at once, {SIMPLIFY}"):
        for rows in sampled_batches(len(origins), RAY_BATCH):
            hits = Hits.join(
                list(_cast(target, origins[rows], directions[rows], np.full(len(rows), np.inf))) or [_NONE]
            )
            hits = hits[np.lexsort((hits.distance, hits.ray))]
            apart = np.diff(hits.distance, prepend=0) > _SAME_HIT * target.precision.touch
            parts.append(hits := hits[(np.diff(hits.ray, prepend=-1) > 0) | (apart & (not first_only))])
            hits.ray[:] = rows[hits.ray]
            spend(_HIT_COST * len(hits))
    if len(parts) == 1:
        return hits
    hits, parts = Hits.join(parts), []
    return hits[hits.ray.argsort(kind="stable")]
