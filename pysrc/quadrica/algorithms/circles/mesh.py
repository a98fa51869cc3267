"""Which circles of a family a mesh needs, and the triangles between them."""

import math

import numpy as np

from quadrica import limits
from quadrica.algorithms.circles.family import MANY_SPANS, CircleFamily, TangentCircles
from quadrica.algorithms.meshing.triangles import Triangles, check_count
from quadrica.errors import SIMPLIFY, QuadricaError
from quadrica.numerics.arrays import Floats, Indices, columns, cut_evenly, in_batches, ranges
from quadrica.numerics.tolerances import EPSILON, RELATIVE_NOISE
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars, units

_FRACTIONS = np.arange(1, 8) / 8
_FEWEST_STEPS = 16  # with fewer chords a circle no longer looks like one
_PASS, _AIM = 0.97, 0.9  # of the sag: samples may miss the peak, and a span is cut for a little less so that it passes
_MOST_PARTS, _MOST_ROUNDS = 12, 40  # the square law is trusted only so far in a round; at a cusp the rounds run out


def steps_around(radius: float, sag: float) -> int:
    """How many chords keep a circle within `sag`: a multiple of four, so that a mesh reaches as far as its surface."""
    return max(4 * math.ceil(math.pi / 4 / math.acos(max(1 - max(sag / radius, EPSILON), 0))), _FEWEST_STEPS)


def _misses(inner: TangentCircles, start: TangentCircles, end: TangentCircles, probes: int) -> Floats:
    """(n,) how far each inner circle is from the straight lines between two others, at `probes` points round it."""
    angle = np.arange(probes)[:, None, None] * (math.tau / probes)
    first = perpendiculars(inner.axis)
    way = np.cos(angle) * first + np.sin(angle) * crosses(inner.axis, first)

    def on(rings: TangentCircles) -> Floats:
        """(probes, n, 3) the points of these circles in the same directions, carried over without a twist."""
        mirror = units(inner.axis + rings.axis + RELATIVE_NOISE * first)
        return rings.centre + rings.radius[:, None] * (way - 2 * dots(way, mirror)[..., None] * mirror)

    origin = on(start)
    offset, chord = on(inner) - origin, on(end) - origin
    fraction = np.nan_to_num(dots(offset, chord) / dots(chord, chord)).clip(0, 1)
    return norms(offset - fraction[..., None] * chord).max(axis=0)


def spans_within(family: CircleFamily, sag: float, probes: int, around: int, least: int = 1) -> tuple[Floats, Indices]:
    """Spans (n, 2) of t, in order, across which chords stay within `sag`; and their smooth spans.

    Each is tested at `probes` points of seven circles, and of those between its cells, so that no spike is missed.
    """
    nodes, known = family.nodes
    t, smooth_span = nodes.t[nodes.end].reshape(-1, 2), nodes.smooth_span[nodes.end][::2]
    if len(t) > MANY_SPANS and 2 * around * len(t) > limits.TRIANGLES:
        cause = f"the mesh needs at least {2 * around * len(t):,} triangles for {len(t):,} corners and turns"
        raise QuadricaError(f"{cause}, and the limit is {limits.TRIANGLES:,}; {SIMPLIFY}")
    parts, done, count = np.full(len(t), least), [], 0
    for remaining in range(_MOST_ROUNDS, -1, -1):
        t, row = cut_evenly(t, parts)
        smooth_span = smooth_span[row]
        check_count(2 * around * (count + len(t)))
        node, owner = ranges(nodes.t.searchsorted(t[:, 0], "right"), nodes.t.searchsorted(t[:, 1]))
        span = np.arange(len(t)).repeat(len(_FRACTIONS))
        sampled = family.rings((t @ np.array((1 - _FRACTIONS, _FRACTIONS))).ravel(), smooth_span[span])
        inner, span = TangentCircles.join([sampled, known[node]]), np.concatenate((span, owner))
        start, end = family.rings(t[:, 0], smooth_span), family.rings(t[:, 1], smooth_span)
        worst = _worst(inner, span, start, end, probes)
        good = (worst <= _PASS * sag) | (remaining == 0)
        done.append((t[good], smooth_span[good]))
        count += int(good.sum())
        if good.all():
            break
        t, smooth_span = t[~good], smooth_span[~good]
        parts = np.ceil(np.sqrt(worst[~good] / (_AIM * sag))).clip(2, _MOST_PARTS).astype(np.intp)
    t, smooth_span = (np.concatenate(column) for column in zip(*done, strict=True))
    order = np.lexsort((t[:, 0], smooth_span))
    return t[order], smooth_span[order]


def _worst(inner: TangentCircles, span: Indices, start: TangentCircles, end: TangentCircles, probes: int) -> Floats:
    """For each span from `start` to `end`, the greatest miss of the inner circles that `span` assigns to it."""
    misses = in_batches(lambda rows: _misses(inner[rows], start[span[rows]], end[span[rows]], probes), len(span))
    worst = np.zeros(len(start))
    np.fmax.at(worst, span, misses)
    return worst


def points_on(rings: TangentCircles, first: Floats, around: int) -> Floats:
    """(n, around, 3) equal steps counter-clockwise about each axis, from the direction `first`."""
    angle = np.arange(around)[:, None] * (math.tau / around)
    ways = np.cos(angle) * first[:, None] + np.sin(angle) * crosses(rings.axis, first)[:, None]
    return rings.centre[:, None] + rings.radius[:, None, None] * ways


def strips(points: Floats, rows: Indices, tolerance: float) -> Triangles:
    """The triangles from these rows of a grid (n, around, 3) to the next, unwelded. They face outward if rows rise."""
    around = points.shape[1]
    here, beside = np.arange(around), (np.arange(around) + 1) % around
    quads = columns(here, beside, beside + around, here, beside + around, here + around)
    return Triangles(points.reshape(-1, 3), (rows[:, None, None] * around + quads).reshape(-1, 3), tolerance)
