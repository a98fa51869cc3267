"""The ways to cover one span of a profile by itself: a cone, a least-squares conic, or a bi-conic."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.quadratics import through
from quadrica.surfaces.revolution.cells import ProfileSpans
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches, least_middle, patches_on, slopes
from quadrica.surfaces.revolution.meridian import LEVEL, Meridian

_FRACTIONS = np.linspace(0, 1, 19)[1:-1, None]  # where a span is sampled; an odd count includes its middle
_GOLDEN, _GOLDEN_STEPS = (5**0.5 - 1) / 2, 9  # the search places a knot to about a hundredth of its span
_KNOTS = 0.02, 0.98  # the range of a knot in its span, so that neither conic is a sliver


def _samples(meridian: Meridian, spans: ProfileSpans) -> tuple[Floats, Floats, Floats]:
    """Inner points (k, n) of each span: the fraction of its height, r, and the rise of the unit tangent."""
    r, z, _, dz = meridian.at(spans.t[:, 0] + (spans.t[:, 1] - spans.t[:, 0]) * _FRACTIONS)
    return (z - spans.z[:, 0]) / (spans.z[:, 1] - spans.z[:, 0]), r, dz


def cones(meridian: Meridian, spans: ProfileSpans, smooth_span: Indices) -> CoaxialPatches:
    """The truncated cone through both ends."""
    return patches_on(spans, spans.r[:, 0] * spans.r[:, 1], smooth_span)


def conics(meridian: Meridian, spans: ProfileSpans, smooth_span: Indices) -> CoaxialPatches:
    """The conic through both ends that fits r² best in least squares.

    In Bernstein form the two constraints fix two coefficients, so the normal equations shrink to one division.
    """
    u, r, _ = _samples(meridian, spans)
    first, last = spans.r.T**2
    basis = 2 * u * (1 - u)
    middle = (basis * (r * r - (1 - u) ** 2 * first - u * u * last)).sum(axis=0) / (basis * basis).sum(axis=0)
    middle = np.where(np.isfinite(middle), middle, np.sqrt(first * last))
    return patches_on(spans, np.maximum(middle, least_middle(first, last)), smooth_span)


def end_steps(spans: ProfileSpans, u: Floats, r: Floats) -> Floats:
    """(n, 2) the slope of w at each end, times half the height: what a bi-conic has to match.

    Where the profile is level no quadric can, and the conic through the inner point (u, r) gives the slope.
    """
    first, last = spans.r.T**2
    middle = through(first, last, u, r * r)
    middle = np.where(np.isfinite(middle), np.clip(middle, np.minimum(first, last), np.maximum(first, last)), first)
    true = slopes(spans) * (spans.z[:, 1:] - spans.z[:, :1]) / 2
    return np.where(abs(spans.dz) > LEVEL, true, columns(middle - first, last - middle))


def hermite(w: Floats, steps: Floats, fraction: Floats) -> tuple[Floats, Floats, Floats]:
    """The inner coefficients of the C1 pair of quadratics with end values w (n, 2) that meet at `fraction`.

    Returns the middle coefficient of the first, the value at the knot, and the middle coefficient of the second.
    """
    leave, arrive = w[:, 0] + fraction * steps[:, 0], w[:, 1] - (1 - fraction) * steps[:, 1]
    return leave, leave + fraction * (arrive - leave), arrive


def _best_knot(w: Floats, steps: Floats, u: Floats, r: Floats, scale: Floats) -> Floats:
    """The knot with the least greatest error at the samples (u, r), by golden-section search."""

    def error(fraction: Floats) -> Floats:
        leave, knot, arrive = hermite(w, steps, fraction)
        first = u < fraction
        v = np.where(first, u / fraction, (1 - u) / (1 - fraction))  # from the span's nearer end toward the knot
        outer, inner = np.where(first, w[:, 0], w[:, 1]), np.where(first, leave, arrive)
        fitted = outer + v * (2 * (inner - outer) + v * (outer - 2 * inner + knot))
        return (abs(fitted - r * r) * scale).max(axis=0)

    # Keep both middle coefficients positive where that is possible, so that neither half dips to the axis.
    high = np.where(steps[:, 0] < 0, np.clip(-w[:, 0] / steps[:, 0], *_KNOTS), _KNOTS[1])
    low = np.minimum(np.where(steps[:, 1] > 0, np.clip(1 - w[:, 1] / steps[:, 1], *_KNOTS), _KNOTS[0]), high)
    best = low + _GOLDEN * (high - low)
    least = error(best)
    for _ in range(_GOLDEN_STEPS):
        probe = low + high - best
        value = error(probe)
        better = value < least
        dropped, best, least = np.where(better, best, probe), np.where(better, probe, best), np.minimum(value, least)
        low, high = np.where(dropped < best, dropped, low), np.where(dropped < best, high, dropped)
    return best


def biconics(meridian: Meridian, spans: ProfileSpans, smooth_span: Indices) -> CoaxialPatches:
    """Two conics for each span, tangent to each other and to the profile at both ends. Rows come in pairs."""
    u, r, dz = _samples(meridian, spans)
    steps = end_steps(spans, u[len(u) // 2], r[len(u) // 2])
    w = spans.r**2
    fraction = _best_knot(w, steps, u, r, abs(dz) / r)

    # The knot needs a parameter, so it moves to the nearby height that the samples give one for.
    padded = np.concatenate((np.zeros((1, len(spans))), np.nan_to_num(u), np.ones((1, len(spans)))))
    row, column = np.clip((padded < fraction).sum(axis=0), 1, len(padded) - 1), np.arange(len(spans))
    before, after = padded[row - 1, column], padded[row, column]
    t = spans.t[:, 0] + np.diff(spans.t)[:, 0] * (row - (after - fraction) / (after - before)) / (len(padded) - 1)
    # Where a whole span is level, its heights say nothing and two cones do as well.
    level = np.maximum(abs(spans.dz).max(axis=1), abs(dz).max(axis=0)) <= LEVEL
    t = np.where(level, spans.t.sum(axis=1) / 2, t)
    r, z = meridian.profile.derivatives(t, 0)[0]
    fraction = (z - spans.z[:, 0]) / (spans.z[:, 1] - spans.z[:, 0])
    leave, knot, arrive = hermite(w, steps, np.where(np.isfinite(fraction), fraction, 0.5))
    leave, knot, arrive = np.where(
        level, abs(r) * np.array([spans.r[:, 0], abs(r), spans.r[:, 1]]), (leave, knot, arrive)
    )
    coefficients = columns(w[:, 0], leave, knot, knot, arrive, w[:, 1]).reshape(-1, 3)
    return CoaxialPatches(in_pairs(spans.t, t), smooth_span.repeat(2), in_pairs(spans.z, z), coefficients)


def in_pairs(ends: Floats, knot: Floats) -> Floats:
    """Intervals (n, 2) cut at a knot each, as (2n, 2)."""
    return columns(ends[:, 0], knot, knot, ends[:, 1]).reshape(-1, 2)
