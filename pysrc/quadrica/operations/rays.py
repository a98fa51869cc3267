"""Rays against a chain of quadrics and spheres, or against triangles, many at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica.decomposition.cylinders import CylinderTree
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, groups
from quadrica.numerics.precision import Precision
from quadrica.numerics.quadratics import greatest_root
from quadrica.numerics.vectors import dots, norms
from quadrica.operations.facets import Facets
from quadrica.surfaces.quadrics import Joints, Quadrics

_BATCH = 2048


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


@dataclass(frozen=True)
class Target:
    """A chain made ready for rays.

    Attributes:
        quadrics, joints: The patches, and for a tube the sphere at the start of each, and at an open end.
        tree: Cylinders around each patch with its spheres.
        hidden: Tells for points (m, 3) on the given patches whether they are trimmed away.
    """

    quadrics: Quadrics
    joints: Joints
    tree: CylinderTree
    precision: Precision
    hidden: Callable[[Floats, Indices], Mask] | None = None


def _roots(a: Floats, b: Floats, c: Floats, noise: Floats) -> Floats:
    """(m, 2) the solutions of a x² + 2 b x + c = 0, where c is known to within `noise`; not finite if there is none.

    A line through an apex has a double root, which must not be lost to rounding.
    """
    discriminant = b * b - a * c
    far = -(b + np.copysign(np.sqrt(discriminant * (abs(discriminant) > abs(a) * noise)), b))
    return np.array([far / a, np.where(abs(discriminant) > abs(a) * noise, c / far, far / a)]).T


def _on_quadrics(quadrics: Quadrics, start: Floats, direction: Floats, slack: float) -> tuple[Indices, Floats, Floats]:
    """For one line each: the rows that are hit, how far along, and the normals."""
    axis, (z0, z1), (w0, w1, w2) = quadrics.axis, quadrics.z.T, quadrics.w.T
    # A flat ring is a cone of no height. Give it one too small to matter.
    radius = greatest_root(quadrics.w)
    height = np.copysign(np.maximum(abs(z1 - z0), 1e-13 * radius), z1 - z0)
    offset = start - quadrics.origin - z0[:, None] * axis
    level, climb = dots(offset, axis) / height, dots(direction, axis) / height
    # Measure from the line's point within the patch's slab that is nearest the patch, to keep the digits.
    base = -dots(offset - (height / 2)[:, None] * axis, direction)
    u = level + base * climb
    slab = np.minimum(np.maximum(u, 0), 1)
    moves = (slab != u) & (abs(slab - u) <= 2 * (radius + abs(height)) * abs(climb))
    base, u = np.where(moves, (slab - level) / climb, base), np.where(moves, slab, u)
    radial = offset + base[:, None] * direction
    radial -= dots(radial, axis)[:, None] * axis
    drift = direction - dots(direction, axis)[:, None] * axis
    bend = w0 - 2 * w1 + w2
    rate = w1 - w0 + u * bend
    step = _roots(
        dots(drift, drift) - bend * climb**2,
        dots(radial, drift) - rate * climb,
        dots(radial, radial) - w0 - u * (w1 - w0 + rate),
        2e-15 * radius**2,
    )
    reached = u[:, None] + step * climb[:, None]
    row, which = (abs(reached - 0.5) <= 0.5 + np.minimum(slack / abs(height), 1e-9)[:, None]).nonzero()
    step = step[row, which]
    slope = (w1 - w0)[row] + reached[row, which] * bend[row]
    normals = (radial[row] + step[:, None] * drift[row]) * height[row, None] - slope[:, None] * axis[row]
    return row, base[row] + step, np.where(normals.any(axis=1, keepdims=True), normals, axis[row])


def _on_spheres(joints: Joints, start: Floats, direction: Floats, slack: float) -> tuple[Indices, Floats, Floats]:
    offset = start - joints.ball[:, :3]
    base = -dots(offset, direction)
    offset += base[:, None] * direction
    half = np.sqrt(joints.ball[:, 3] ** 2 - dots(offset, offset))
    row = np.tile((half > 0).nonzero()[0], 2)
    step = half[row] * np.repeat((-1, 1), len(row) // 2)
    normals = offset[row] + step[:, None] * direction[row]
    shows = joints[row].shows(joints.ball[row, :3] + normals, slack)
    return row[shows], (base[row] + step)[shows], normals[shows]


def _cast(target: Target | Facets, first: int, origins: Floats, directions: Floats, lengths: Floats) -> Hits:
    precision = target.precision
    # A far origin is first brought near, or its rounding would swamp the tests on each hit.
    skipped = np.maximum(dots(target.tree.levels[0].middle[0] - origins, directions) - 3 * precision.size, 0)
    origins, lengths = origins + skipped[:, None] * directions, lengths - skipped
    ray, patch = target.tree.search(
        len(origins), lambda ray, found: found.hit_by(origins.take(ray, 0), directions.take(ray, 0), lengths[ray])
    )
    start, way = origins.take(ray, 0), directions.take(ray, 0)
    if isinstance(target, Facets):
        row, distance, normals = target.hit(patch, start, way)
    else:
        row, distance, normals = _on_quadrics(target.quadrics[patch], start, way, precision.touch)
    if isinstance(target, Target) and len(target.joints):
        count = len(target.quadrics)
        pair = np.concatenate((np.arange(len(ray)), ((patch == count - 1) & (len(target.joints) > count)).nonzero()[0]))
        joint = patch[pair] + (np.arange(len(pair)) >= len(ray))
        more = _on_spheres(target.joints[joint], start.take(pair, 0), way.take(pair, 0), 1e-3 * precision.touch)
        row = np.concatenate((row, pair[more[0]]))
        distance, normals = np.concatenate((distance, more[1])), np.concatenate((normals, more[2]))
    ray, patch, way = ray[row], patch[row], way.take(row, 0)
    points = start.take(row, 0) + distance[:, None] * way
    normals = normals * (-np.copysign(1, dots(normals, way)) / norms(normals))[:, None]
    real = (distance >= 0) & (distance < lengths[ray])
    if isinstance(target, Target) and target.hidden:
        real &= ~target.hidden(points, patch)
    return Hits(ray + first, distance + skipped[ray], points, normals)[real]


def loose_hits(target: Target | Facets, origins: Floats, directions: Floats, lengths: Floats) -> Hits:
    """The hits of rays with unit directions within the `lengths`, in no order. One on a joint may be there twice."""
    batches = (slice(row, row + _BATCH) for row in range(0, max(len(origins), 1), _BATCH))
    return Hits.join([_cast(target, rows.start, origins[rows], directions[rows], lengths[rows]) for rows in batches])


def all_hits(target: Target | Facets, origins: Floats, directions: Floats) -> Hits:
    """Every hit of rays with unit directions once, by ray and then by distance."""
    hits = loose_hits(target, origins, directions, np.full(len(origins), np.inf))
    hits = hits[np.lexsort((hits.distance, hits.ray))]
    return hits[(np.diff(hits.ray, prepend=-1) > 0) | (np.diff(hits.distance, prepend=0) > 10 * target.precision.touch)]


def first_of(hits: Hits) -> Hits:
    """The nearest hit of each ray."""
    return hits[groups(hits.ray[1:] == hits.ray[:-1])[0]] if len(hits) else hits
