"""The saddles of a tube at its corners and folds, where two parts of a slice meet on a crease and not on a ball."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily
from quadrica.numerics.arrays import Floats, Indices, ranges
from quadrica.numerics.rectangles import grid
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import angles, dots, norms, units

#: Gives the centres and the radii of the balls at distances along the spine.
Balls = Callable[[Floats], tuple[Floats, Floats]]

_BESIDE = np.linspace(-1.5, 1.5, 13)[:, None]  # where balls are tried, in radii from a cell's point nearest to an end
_RING = 96  # balls that stand for a closed tube; the work goes as their square
_NEAR = np.geomspace(1e-6, 1.5, 25)[:, None, None] * (-1, 1)  # first pairs about a valley, in radii, at every scale
#: The pattern search: its rounds, the fraction of its window that counts as the edge, and the window's growth there.
#: Elsewhere the window halves, so these rounds can reach 1e-12 of it.
_ROUNDS, _EDGE, _GROWTH = 40, 0.9, 1.3
_MOST_MERGES = 20  # rounds of removing peaks that lie inside the tube, which bounds the work on a noisy spine
_BELOW_PEAK = 10  # in contact distances; a saddle stays so far below its peaks, so that they remain distinct
#: At an open end, balls within this many radii of its own are that ball, and an overlap below this angle is rounding.
_SAME_BALL, _LEAST_OVERLAP = 1e-3, 1e-4


class BallTops(NamedTuple):
    """The highest points of a tube's balls, and their heights.

    Attributes:
        crowded: Whether saddles, which are each sought alone, are near enough to hide one another.
        zipped: Whether a closed tube's two sides overlap from its lowest ball to its highest, and leave no hole.
    """

    points: Floats
    heights: Floats
    crowded: bool
    zipped: bool


def _lens_tops(balls: Balls, pairs: Floats, up: Floats) -> tuple[Floats, Floats]:
    """For pairs (..., 2) of balls, the highest point that both hold and its height; -inf if there is none."""
    (a, b), (p, q) = (np.moveaxis(part, pairs.ndim - 1, 0) for part in balls(pairs))
    apart, axis = norms(b - a), units(b - a)
    along = (apart + (p - q) * (p + q) / apart) / 2
    uphill = units(up - (axis @ up)[..., None] * axis)
    point = a + along[..., None] * axis + np.sqrt(p * p - along * along)[..., None] * uphill
    for top, centre, radius in ((a + p[..., None] * up, b, q), (b + q[..., None] * up, a, p)):
        point = np.where((dots(top - centre, top - centre) <= radius * radius)[..., None], top, point)
    return point, np.fmax(point @ up, -np.inf)


def _climb(balls: Balls, low: Floats, high: Floats, pairs: Floats, up: Floats) -> tuple[Floats, Floats]:
    """As `_lens_tops` for the best pairs (n, 2) between `low` and `high` that can be reached uphill from these."""
    reach, fractions, column = np.diff(pairs) / 2, 2 * grid(5) - 1, np.arange(len(pairs))
    for _ in range(_ROUNDS):
        tried = (pairs + fractions * reach).clip(low, high)
        points, heights = _lens_tops(balls, tried, up)
        best = heights.argmax(axis=0)
        at_edge = abs(tried[best, column] - pairs).max(axis=1, keepdims=True) > _EDGE * reach
        pairs, reach = tried[best, column], reach * np.where(at_edge, _GROWTH, 0.5)
    return points[best, column], heights[best, column]


def turns_of(heights: Floats, level: float) -> Indices:
    """The indices of the local extrema. Steps up to `level` do not count."""
    rise = heights[1:] - heights[:-1]
    sloping = (abs(rise) > level).nonzero()[0]
    up = rise[sloping] > 0
    return sloping[1:][up[1:] != up[:-1]]


def _valleys(heights: Floats, level: float) -> Indices:
    """(n, 3) the bottom of each valley, between the peaks or the ends on its two sides."""
    turns = turns_of(heights, level)
    marks = np.concatenate(([0], turns, [len(heights) - 1]))
    return marks[(heights[turns + 1] > heights[turns]).nonzero()[0][:, None] + np.arange(3)]


def _any_inside(balls: Balls, along: Floats, points: Floats, first: Indices, last: Indices, depth: float) -> bool:
    """Whether any of the points is so deep inside a ball between its places `first` and `last` of `along`."""
    cell, row = ranges(first, last)
    ends = along[cell + np.arange(2)[:, None]]
    (start, end), (radius, next_radius) = balls(ends)
    offset, chord, length = points[row] - start, end - start, norms(end - start)
    # On a cone, the ball that holds a point best lies toward the wider end from the point's projection.
    slope, station = (next_radius - radius) / length, dots(offset, chord) / length
    station += np.sqrt(abs(dots(offset, offset) - station * station) / (1 - slope * slope)) * slope
    centre, radius = balls(ends[0] + np.fmin(np.fmax(station / length, 0), 1) * (ends[1] - ends[0]))
    return bool((norms(points[row] - centre) < radius - depth).any())


def _raise_valleys(
    balls: Balls, along: Floats, tops: Floats, up: Floats, precision: Precision, closed: bool
) -> tuple[Floats, bool]:
    """The heights of the tops, with each valley raised to its crease; and whether creases may interfere.

    The tops at the bottoms of the valleys are moved to the creases.
    """
    heights, level, gap = tops @ up, precision.level, _BELOW_PEAK * precision.touch
    for remaining in range(_MOST_MERGES, -1, -1):
        valleys = _valleys(heights, level)
        low, high = along[valleys[:, :2]], along[valleys[:, 1:]]
        bottoms = np.concatenate(([0], valleys[:, 1], [len(along) - 1]))
        tried = (low[:, 1:] + _NEAR * balls(low[:, 1:])[1]).clip(low, high)
        found = _lens_tops(balls, tried, up)[1]
        if not (creased := found.max(axis=0) > heights[valleys[:, 1]] + precision.touch).any():
            return heights, False
        valleys, pairs = valleys[creased], tried[found.argmax(axis=0), np.arange(len(valleys))][creased]
        points, crease = _climb(balls, low[creased], high[creased], pairs, up)
        # A peak that lies within the balls beyond its valley is removed, which widens the next valley's search.
        peaks = heights[valleys[:, ::2]]
        inside = (crease >= peaks.min(axis=1) - gap) & (not closed or len(_valleys(heights, level)) > 1)
        if not inside.any() or not remaining:
            break
        for (first, _, last), rising in zip(valleys[inside].tolist(), np.diff(peaks[inside])[:, 0] > 0, strict=True):
            filled = heights[first : last + 1][:: 1 if rising else -1]
            np.maximum.accumulate(filled, out=filled)
    for (first, bottom, last), point, height in zip(valleys.tolist(), points, crease, strict=True):
        least, height = heights[bottom], min(height, heights[[first, last]].min() - gap)
        tops[first:last][heights[first:last] <= least + level] = point
        for side, peak in ((slice(first, bottom), heights[first]), (slice(bottom, last), heights[last])):
            heights[side] += (height - least) * (peak - heights[side]) / (peak - least)
    places = along[valleys[:, 1]]
    if (np.diff(places) < 2 * balls(places[1:])[1]).any():
        return heights, True
    # Where the spine doubles back, a ball beyond one of the two peaks may cover the saddle.
    depth = precision.near_contact
    return heights, _any_inside(balls, along, points, bottoms[:-2][creased], bottoms[2:][creased], depth)


def over_creases(
    family: CircleFamily, t: Floats, smooth_span: Indices, origin: Floats, up: Floats, closed: bool
) -> BallTops:
    """The tops of the balls at t, measured from `origin`, but with each saddle at its true place.

    That is the highest point that a ball before the saddle and one after it have in common.
    """
    centre, radius = family.rings(t, smooth_span).touching_spheres()
    tops = centre - origin + radius[:, None] * up
    order = (np.arange(len(t) + 1) + (tops @ up).argmax()) % len(t) if closed else np.arange(len(t))
    t, smooth_span, tops = t[order], smooth_span[order], tops[order]
    steps = norms(np.diff(centre[order], axis=0)) * (np.diff(smooth_span) == 0) * (np.diff(t) > 0)
    along = np.append(0, steps.cumsum())

    def balls(at: Floats) -> tuple[Floats, Floats]:
        step = np.minimum(along.searchsorted(at, "right") - 1, steps.nonzero()[0][-1])
        fraction = np.minimum((at - along[step]) / steps[step], 1)
        between = t[step] * (1 - fraction) + t[step + 1] * fraction
        middle, size = family.rings(between, smooth_span[step]).touching_spheres()
        return middle - origin, size

    level, back = family.precision.level, order[: len(centre)].argsort()
    if not len(_valleys(tops @ up, level)):
        return BallTops(tops[back], tops[back] @ up, False, False)
    before = tops @ up
    heights, crowded = _raise_valleys(balls, along, tops, up, family.precision, closed)
    zipped = closed and np.ptp(heights) <= 2 * _BELOW_PEAK * family.precision.touch < np.ptp(before)
    return BallTops(tops[back], heights[back], crowded, bool(zipped))


def fills_its_hole(family: CircleFamily) -> bool:
    """Whether three balls of a closed tube, each overlapping the next, may span the whole spine."""
    centre, radius = family.rings(*family.spread(np.arange(_RING) / _RING)).touching_spheres()
    start = np.arange(_RING)
    ahead = (start[:, None] + start) % _RING
    # A step is allowed for, since the balls that overlap most may lie between these.
    step = norms(centre - centre[ahead[:, 1]]).max()
    meets = norms(centre[ahead] - centre[:, None]) < radius[ahead] + radius[:, None] + np.minimum(step, radius.max())
    reach = meets.cumprod(axis=1).sum(axis=1) - 1
    second = start + reach
    third = second + reach[second % _RING]
    return bool((third + reach[third % _RING] >= start + _RING).any())


def pushes_into_an_end(family: CircleFamily) -> bool:
    """Whether some ball of an open tube overlaps the part of an end's ball that lies beyond its rim."""
    nodes, circles = family.nodes
    centre, radius = circles.touching_spheres()
    cell = nodes.continues.nonzero()[0]
    start, chord = centre[cell], centre[cell + 1] - centre[cell]
    for end, outward in ((0, -1), (-1, 1)):
        nearest = dots(centre[end] - start, chord) / dots(chord, chord)
        apart = norms(start + nearest.clip(0, 1)[:, None] * chord - centre[end])
        near = (apart < radius[end] + radius.max()).nonzero()[0]
        fraction = (nearest[near] + _BESIDE * radius[end] / norms(chord[near])).clip(0, 1)
        middle, size = family.rings(*nodes.after(cell[near], fraction)).touching_spheres()
        offset = middle - centre[end]
        # As seen from the end's centre: the angular radii of what each ball holds, and of what is beyond the rim.
        held = np.arccos((dots(offset, offset) + radius[end] ** 2 - size * size) / (2 * radius[end] * norms(offset)))
        beyond = np.arccos(outward * circles.lean[end])
        overlap = held + beyond - angles(units(offset), outward * circles.axis[end])
        if (overlap[norms(offset) > _SAME_BALL * radius[end]] > _LEAST_OVERLAP).any():
            return True
    return False
