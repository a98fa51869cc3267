"""Which circles of a family a mesh needs, and the triangles between them."""

import math

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, columns, cut_evenly, in_batches, ranges
from quadrica.numerics.vectors import crosses, dots, norms, squares_to, units
from quadrica.operations.meshes.triangles import check_count
from quadrica.surfaces.families import Family, Rings

_SHARES = np.arange(1, 8) / 8


def steps_around(radius: float, sag: float) -> int:
    """How many chords keep a circle within `sag`: a multiple of four, so that a mesh reaches as far as its surface."""
    return max(4 * math.ceil(math.pi / 4 / math.acos(max(1 - sag / radius, 0)) if sag > 1e-15 * radius else 1e9), 16)


def _misses(inner: Rings, start: Rings, end: Rings, probes: int) -> Floats:
    """(n,) how far each inner circle is from the straight lines between two others, at `probes` points round it."""
    angle = np.arange(probes)[:, None, None] * (math.tau / probes)
    first = squares_to(inner.axis)
    way = np.cos(angle) * first + np.sin(angle) * crosses(inner.axis, first)

    def on(rings: Rings) -> Floats:
        """(probes, n, 3) the points of these circles in the same directions, carried over without a twist."""
        mirror = units(inner.axis + rings.axis + 1e-12 * first)
        return rings.centre + rings.radius[:, None] * (way - 2 * dots(way, mirror)[..., None] * mirror)

    origin = on(start)
    offset, chord = on(inner) - origin, on(end) - origin
    share = np.nan_to_num(dots(offset, chord) / dots(chord, chord)).clip(0, 1)
    return norms(offset - share[..., None] * chord).max(axis=0)


def spans_within(family: Family, sag: float, probes: int, around: int, least: int = 1) -> tuple[Floats, Indices]:
    """Spans (n, 2) of t, in order, across which straight lines stay within `sag`; and their stretches.

    Each is tested at `probes` points of seven circles, and of those at the ends of its cells, which no spike escapes.
    """
    nodes, known = family.nodes
    t, stretch = nodes.t[nodes.end].reshape(-1, 2), nodes.stretch[nodes.end][::2]
    parts, done, count = np.full(len(t), least), [], 0
    for remaining in range(40, -1, -1):
        t, row = cut_evenly(t, parts)
        stretch = stretch[row]
        check_count(2 * around * (count + len(t)))
        node, owner = ranges(nodes.t.searchsorted(t[:, 0], "right"), nodes.t.searchsorted(t[:, 1]))
        span = np.arange(len(t)).repeat(len(_SHARES))
        sampled = family.rings((t @ np.array((1 - _SHARES, _SHARES))).ravel(), stretch[span])
        inner, span = Rings.join([sampled, known[node]]), np.concatenate((span, owner))
        start, end = family.rings(t[:, 0], stretch), family.rings(t[:, 1], stretch)
        worst = _worst(inner, span, start, end, probes)
        good = (worst <= 0.97 * sag) | (remaining == 0)
        done.append((t[good], stretch[good]))
        count += int(good.sum())
        if good.all():
            break
        t, stretch = t[~good], stretch[~good]
        parts = np.ceil(np.sqrt(worst[~good] / (0.9 * sag))).clip(2, 12).astype(np.intp)
    t, stretch = (np.concatenate(column) for column in zip(*done, strict=True))
    order = np.lexsort((t[:, 0], stretch))
    return t[order], stretch[order]


def _worst(inner: Rings, span: Indices, start: Rings, end: Rings, probes: int) -> Floats:
    """For each span from `start` to `end`, the greatest miss of the inner circles that `span` assigns to it."""
    misses = in_batches(lambda rows: _misses(inner[rows], start[span[rows]], end[span[rows]], probes), len(span))
    worst = np.zeros(len(start))
    np.fmax.at(worst, span, misses)
    return worst


def points_on(rings: Rings, first: Floats, around: int) -> Floats:
    """(n, around, 3) equal steps counter-clockwise about each axis, from the direction `first`."""
    angle = np.arange(around)[:, None] * (math.tau / around)
    ways = np.cos(angle) * first[:, None] + np.sin(angle) * crosses(rings.axis, first)[:, None]
    return rings.centre[:, None] + rings.radius[:, None, None] * ways


def bands(rows: Indices, around: int) -> Indices:
    """The triangles between each of these rows of a grid and the next. They face outward if the rows rise."""
    here, beside = np.arange(around), (np.arange(around) + 1) % around
    quads = columns(here, beside, beside + around, here, beside + around, here + around)
    return (rows[:, None, None] * around + quads).reshape(-1, 3)
