"""The free-knot G1 spline: r² as a C1 quadratic spline over z, with knots placed for equal error.

All spans of all smooth spans are solved together, and a few rounds of moving the knots even the error out.
"""

from collections.abc import Callable

import numpy as np

from quadrica.algorithms.quadrics.equal_error import equalise
from quadrica.algorithms.quadrics.knots import Division
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.tridiagonal import solve_tridiagonal
from quadrica.surfaces.revolution.cells import ProfileSpans
from quadrica.surfaces.revolution.decomposition.distance import distances
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches, least_middle, slopes
from quadrica.surfaces.revolution.meridian import LEVEL, Meridian

_ROUNDS = 20  # knots that have not settled by then never do
_STEEP, _VERY_STEEP = 0.5, 0.3  # where the unit tangent rises by less, r² is steep as a function of z
_SHIFT = 0.35  # the most that the interpolated point moves from the middle of a span, so that it stays well inside
_INSET, _BISECTIONS = 0.1, 30  # that point keeps this fraction of the height from both ends, or the system is singular
_LEAST_HEIGHT = 1e-3  # in roundings: it only keeps the weights of a level span finite
_MANY_SPANS = 1000  # so many smooth spans are each short, and start with two spans in place of four


def _held_ends(meridian: Meridian) -> Mask:
    """(smooth spans, 2) the ends whose slope is prescribed: toward a tangent neighbour, and at an apex."""
    whole = meridian.smooth_spans
    return whole.tangent | ((whole.r == 0) & (abs(whole.dz) > LEVEL))


def _inner_points(meridian: Meridian, spans: ProfileSpans) -> tuple[Floats, Floats]:
    """The true point that each span's patch passes through: its fraction of the height, and its r².

    It is near half the height. But a patch cannot follow a profile that levels out, and would pass a wrong slope
    on to its neighbour; so there the point moves toward the steeper end.
    """
    low, high = spans.t.T
    height = spans.z[:, 1] - spans.z[:, 0]
    flatness = abs(spans.dz) / (spans.r * abs(spans.dr))  # dz/dw
    lopsided = (flatness[:, 1] - flatness[:, 0]) / flatness.sum(axis=1)
    fraction = 0.5 + _SHIFT * np.where((abs(spans.dz).max(axis=1) < _STEEP) & np.isfinite(lopsided), lopsided, 0)
    for _ in range(_BISECTIONS):
        t = low + fraction * (high - low)
        r, z = meridian.profile.derivatives(t, 0)[0]
        u = (z - spans.z[:, 0]) / height
        early, late = u < _INSET, u > 1 - _INSET
        if not (early | late).any():
            break
        low, high, fraction = np.where(early, t, low), np.where(late, t, high), np.where(early | late, 0.5, fraction)
    return np.where(abs(u - 0.5) <= 0.5 - _INSET, u, 0.5), r * r


def _interpolate(meridian: Meridian, division: Division, held_ends: Mask) -> tuple[CoaxialPatches, ProfileSpans]:
    """The spline through the ends of each smooth span and through one point halfway up each span.

    The unknowns are the middle coefficients. The value at a knot is their mean, weighted for equal slopes.
    """
    spans = meridian.spans(division.t, division.smooth_span)
    u, w_half = _inner_points(meridian, spans)
    w_start, w_end = spans.r.T**2
    rise = spans.z[:, 1] - spans.z[:, 0]
    height = np.maximum(abs(rise), _LEAST_HEIGHT * meridian.precision.rounding)
    first, last = division.by_smooth_span()
    before, after = np.arange(-1, len(spans) - 1), np.arange(1 - len(spans), 1)

    # The knot after span i has the value  mine[i] * middle[i] + next_[i] * middle[i + 1].
    next_ = height / (height + height[after])
    mine = 1 - next_
    mine[last] = next_[last] = 0
    at_start, at_end = (1 - u) ** 2, u * u
    below, above = at_start * mine[before], at_end * next_
    diagonal = 2 * u * (1 - u) + at_start * next_[before] + at_end * mine
    right = w_half.copy()
    right[first] -= (at_start * w_start)[first]
    right[last] -= (at_end * w_end)[last]

    free = np.ones(len(spans), bool)
    steps = slopes(spans) * rise[:, None] / 2
    for side, rows, value in ((0, first, w_start + steps[:, 0]), (1, last, w_end - steps[:, 1])):
        rows = rows[held_ends[division.smooth_span[rows], side]]
        below[rows], diagonal[rows], above[rows], right[rows], free[rows] = 0, 1, 0, value[rows], False
    middle = solve_tridiagonal(below, diagonal, above, right)

    def coefficients(middle: Floats) -> Floats:
        end = mine * middle + next_ * middle[after]
        start = end[before]
        start[first], end[last] = w_start[first], w_end[last]
        return columns(start, middle, end)

    # Any change to a middle coefficient keeps the spline C1. Where r² is steep or climbs by a large factor the
    # interpolant oscillates, so there it is held within the span's own range; and it is kept off the axis.
    least, most = np.minimum(w_start, w_end), np.maximum(w_start, w_end)
    oscillating = (abs(spans.dz).max(axis=1) < _VERY_STEEP) | (most > 4 * least)
    middle = np.where(free & oscillating & (least <= w_half) & (w_half <= most), np.clip(middle, least, most), middle)
    w = coefficients(middle)
    dips = free & (middle < 0) & ~((w[:, ::2].min(axis=1) > 0) & (middle > least_middle(w[:, 0], w[:, 2])))
    if dips.any():
        w = coefficients(np.where(dips, np.minimum(least, w_half) / 2, middle))
    return CoaxialPatches(division.t, division.smooth_span, spans.z, w), spans


def fit_spline(
    meridian: Meridian, smooth_span: Indices, goal: float, watch: Callable[[CoaxialPatches, Floats], None] | None = None
) -> tuple[list[tuple[CoaxialPatches, Floats]], Indices]:
    """Splines within `goal` of the given smooth spans, with the error of each patch; and those that got none.

    On a step or a noisy table the knots may never settle, because every span's error depends on all the others.
    `watch` is shown the patches and the errors of each round.
    """
    held_ends = _held_ends(meridian)
    counts = np.full(len(smooth_span), 4 if len(smooth_span) < _MANY_SPANS else 2)
    division = Division(meridian.smooth_spans.t[smooth_span], smooth_span).redivide(np.ones(len(smooth_span)), counts)

    def cover(division: Division) -> tuple[CoaxialPatches, Floats, Floats]:
        patches, spans = _interpolate(meridian, division, held_ends)
        errors = distances(meridian, patches)
        if watch:
            watch(patches, errors)
        return patches, errors, spans.chords()

    return equalise(division, cover, goal, 3, held_ends.sum(axis=1), _ROUNDS)
