"""Polylines that stand for circles, boxes, cylinders, arcs and patches in a figure. A row of NaN ends a stroke."""

from collections.abc import Iterable
from typing import SupportsFloat

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import eased
from quadrica.io.display import thinned
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.cylinders import Cylinders
from quadrica.numerics.vectors import crosses, norms, perpendiculars
from quadrica.surfaces.revolution.meridian import Meridian

#: More things of one kind than this would run together in a figure.
MOST = 1500


def some(count: int, most: int = MOST) -> Indices:
    """All of so many rows, or an even choice of them."""
    return np.arange(count) if count <= most else np.linspace(0, count - 1, most).astype(np.intp)


def strokes(points: Floats) -> Floats:
    """(n, k, d) as n strokes of k points."""
    lifts = np.full((len(points), 1, points.shape[2]), np.nan)
    return np.concatenate((points, lifts), axis=1).reshape(-1, points.shape[2])


def stroke(*points: Iterable[SupportsFloat]) -> Floats:
    return strokes(np.array([points], float))


def boxes(left: Floats, right: Floats, bottom: Floats, top: Floats) -> Floats:
    corners = np.array([(left, right, right, left, left), (bottom, bottom, top, top, bottom)], float).T
    return strokes(corners[some(len(corners), 4 * MOST)])


def flat_circle(centre: Iterable[float], radius: float) -> Floats:
    angle = np.linspace(0, 2 * np.pi, 97)
    return strokes((radius * columns(np.cos(angle), np.sin(angle)) + tuple(centre))[None])


def _round(centre: Floats, axis: Floats, radius: Floats, sides: int) -> Floats:
    first, angle = perpendiculars(axis), np.linspace(0, 2 * np.pi, sides + 1)[:, None]
    spokes = np.cos(angle) * first[:, None] + np.sin(angle) * crosses(axis, first)[:, None]
    return centre[:, None] + radius[:, None, None] * spokes


def circles(centre: Floats, axis: Floats, radius: Floats, most: int = 300) -> Floats:
    """Circles in space, or an even choice of them."""
    rows = some(len(radius), most)
    return strokes(_round(centre[rows], np.broadcast_to(axis, centre.shape)[rows], radius[rows], 48))


def cages(cylinders: Cylinders) -> Floats:
    """Each cylinder's two rims, with a few of its straight lines."""
    own = cylinders[some(len(cylinders), 300)]
    rims = [_round(own.middle + way * own.half[:, None] * own.axis, own.axis, own.radius, 36) for way in (-1, 1)]
    bars = np.stack(rims, axis=2)[:, :-1:6].reshape(-1, 2, 3)
    return np.concatenate((*map(strokes, rims), strokes(bars)))


def _along(arcs: Arcs, rows: Indices) -> Floats:
    """(n, k, d) points along the given arcs: fewer on each, the more arcs there are."""
    u = np.linspace(0, 1, int(np.clip(3000 // max(len(rows), 1), 2, 33)))
    return arcs.at(rows.repeat(len(u)), np.tile(u, len(rows))).reshape(-1, len(u), arcs.points.shape[2])


def loose(arcs: Arcs) -> Floats:
    """Each arc as a stroke of its own."""
    return strokes(_along(arcs, some(len(arcs), 4 * MOST)))


def whole_conic(arc: Arcs, reach: float) -> Floats:
    """The conic that one arc is part of, as far as `reach` from it."""
    beyond = np.geomspace(1e-2, 1e4, 300)
    u = np.concatenate((-beyond[::-1], (0, 0.5, 1), 1 + beyond, -beyond[-1:]))
    points = arc.at(np.zeros(len(u), np.intp), u)
    # A hyperbola changes branch where the denominator changes sign.
    side = 1 + 2 * u * (1 - u) * (arc.weight[0] - 1) > 0
    points[np.append(False, side[1:] != side[:-1]) | (norms(points - arc.points[0, 0]) > reach)] = np.nan
    return points


def joined(arcs: Arcs, runs: Iterable[tuple[int, int]]) -> Floats:
    """One stroke for each run of arcs, given by its start and its stop."""
    points, size = _along(arcs, np.arange(len(arcs))), arcs.points.shape[2]
    parts = [strokes(points[start:stop].reshape(1, -1, size)) for start, stop in runs]
    return np.concatenate([np.empty((0, size)), *parts])


def profile(meridian: Meridian) -> Floats:
    """The true profile as (r, z)."""
    line = meridian.cells.polyline()
    return strokes(line[thinned(line)][None])


def mirrored(points: Floats) -> Floats:
    """Strokes together with their images in the upright axis."""
    return np.concatenate((points, points * (-1, 1)))


def meridians(z: Floats, w: Floats, start: float = 0, end: float = 1) -> Floats:
    """(n, k, 2) the (r, z) of quadrics between two fractions of their heights; NaN where there is no such circle."""
    u = start + (end - start) * eased(np.linspace(0, 1, int(np.clip(4000 // max(len(z), 1), 3, 200))))
    squared = w @ np.array([(1 - u) ** 2, 2 * u * (1 - u), u * u])
    return np.stack((np.sqrt(squared), z @ np.array([1 - u, u])), axis=2)
