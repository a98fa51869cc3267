"""The least distance between two surfaces that do not meet."""

import numpy as np

from quadrica.algorithms.intersect.broad_phase import BRANCHES, HollowCylinders, tree
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.patches import Planar, about
from quadrica.algorithms.intersect.subdivision import Tiles
from quadrica.numerics.arrays import Floats, Indices, columns, ranges
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.vectors import crosses, norms, perpendiculars

_MOST_TILES, _STARTS = 20_000, 24
_AROUND = np.exp(2j * np.pi * np.arange(8) / 8)


class _Target:
    """The second chain, and the least distance from it that any point has had so far."""

    def __init__(self, chains: Chains) -> None:
        self._chains, self._first, self.least = chains, int(chains.first[1]), np.inf
        self._levels = tree(HollowCylinders.of(chains.bands[self._first :], chains.facts.error[self._first :]))

    def _distances(self, points: Floats, band: Indices) -> Floats:
        bands = self._chains.bands[band]
        (place, outward), v = bands.place(points), np.full(len(band), 0.5)
        for _ in range(3):  # toward the centre of curvature's line to the point
            foot, tangent = bands.meridian(v)
            offset = (place - foot) / tangent
            v = (v + offset.real / np.maximum(1 + 2 * bands.conic[:, 0] * offset.imag, 0.3)).clip(0, 1)
        foot = bands.meridian(v)[0]
        distance = np.where(self._chains.hides(bands.in_space(foot, outward), band), np.inf, abs(place - foot))
        self.least = min(self.least, distance.min(initial=np.inf))
        return distance

    def near(self, points: Floats, reach: Floats) -> tuple[Indices, Indices, Floats]:
        """The points that have a winner within their reach, perhaps; their nearest bands, and how near those are."""
        row, node = np.divmod(np.arange(len(points) * len(self._levels[-1])), len(self._levels[-1]))
        for depth in range(len(self._levels) - 1, -1, -1):
            shells = self._levels[depth][node]
            place = about(shells.middle, shells.axis, points[row])[0]
            aside = np.maximum(place.real - shells.radius, shells.inner - place.real)
            bound = np.hypot(np.maximum(aside, 0), np.maximum(abs(place.imag) - shells.half, 0))
            best = bound.argpartition(min(16, len(bound) - 1))[:16]
            self._distances(points[row[best]], self._first + node[best] * BRANCHES**depth)
            row, node = (values[bound <= self.least + reach[row]] for values in (row, node))
            if depth:
                node, parent = ranges(node * BRANCHES, np.minimum((node + 1) * BRANCHES, len(self._levels[depth - 1])))
                row = row[parent]
            if not len(row):
                break
        distance = self._distances(points[row], self._first + node)
        order = np.lexsort((distance, row))
        order = order[(np.diff(row[order], prepend=-1) > 0) & (distance[order] <= self.least + reach[row[order]])]
        return row[order], self._first + node[order], distance[order]


def _starts(chains: Chains) -> tuple[Floats, Indices, Indices, Floats]:
    """Points of the first chain near which the least distance is reached, the bands of both chains, and how near."""
    band, sector = np.divmod(np.arange(6 * chains.first[1]), 6)
    tiles = Tiles(
        band, columns(0.0 * band, sector * np.pi / 3), columns(0.0 * band + 1, (sector + 1) * np.pi / 3), band
    )
    target, error = _Target(chains), 2 * chains.facts.error.max()
    while True:
        bands, middle, half = chains.bands[tiles.pair], (tiles.low + tiles.high) / 2, (tiles.high - tiles.low) / 2
        place, first = bands.meridian(middle[:, 0])[0], perpendiculars(bands.axis)
        points = bands.in_space(
            place, np.cos(middle[:, 1:]) * first + np.sin(middle[:, 1:]) * crosses(bands.axis, first)
        )
        lengths = 1.1 * half * columns(abs(bands.chord), place.real + half[:, 0] * abs(bands.chord))
        seen = (~chains.hides(points, tiles.pair)).nonzero()[0]
        row, other, distance = target.near(points[seen], norms(lengths[seen]) + error)
        tiles, points, lengths = tiles[seen[row]], points[seen[row]], lengths[seen[row]]
        ways = lengths > np.minimum(0.01 * chains.small, 0.1 * chains.girth[tiles.pair])[:, None]
        if not ways.any() or len(tiles) > _MOST_TILES / 4:
            break
        tiles = tiles.split(ways & (lengths > lengths.max(axis=1, keepdims=True) / 2))
    # The best of each neighbourhood, so that a second valley is not crowded out by the first.
    order, reach = distance.argsort(), norms(lengths)
    chosen = order[np.sort(one_of_each(labels(np.floor(points[order] / (6 * reach.max())))))[:_STARTS]]
    return points[chosen], tiles.pair[chosen], other[chosen], reach[chosen]


def _valley(rises: Floats) -> tuple[Planar, Floats]:
    """From the rises (8, n) on a ring `_AROUND` a point, by their slope and curvature: the lowest place, in radii of
    the ring and at most 16; and twice the mean rise."""
    mean, tilt, oval = (np.nan_to_num(_AROUND**k @ rises / 4) for k in range(3))
    bowl = np.maximum(mean.real, 2 * abs(oval) * (1 + 1e-9))
    goal = np.nan_to_num(-(bowl * tilt - 2 * oval * tilt.conj()) / (bowl**2 - 4 * abs(oval) ** 2))
    return goal * np.fmin(1, 16 / abs(goal)), mean.real


def nearest_points(chains: Chains) -> Floats:
    """(2, 3) a point of each true surface, as near to each other as any. Each start walks downhill by trial steps."""
    points, one, other, step = _starts(chains)
    own = chains.feet(points, one)
    far = chains.feet(own.point, other)
    leap, best = np.zeros_like(points), np.array((own.point, far.point))
    least = np.inf
    for turn in range(60):
        first, ring = perpendiculars(own.normal), (_AROUND * np.exp(1j * turn))[:, None, None] * step[:, None]
        second = crosses(own.normal, first)
        moves = np.concatenate(([0 * leap, leap], ring.real * first + ring.imag * second))  # (10, n, 3)
        trials = chains.feet((own.point + moves).reshape(-1, 3), np.tile(own.band, len(moves)))
        feet = chains.feet(trials.point, np.tile(far.band, len(moves)))
        hidden = chains.hides(trials.point, trials.band) | chains.hides(feet.point, feet.band)
        values = np.where(hidden, np.inf, norms(trials.point - feet.point)).reshape(len(moves), -1)
        choice = values.argmin(axis=0)
        row = choice * len(step) + np.arange(len(step))
        if (value := values.min(axis=0)).min() < least:
            least, best = value.min(), np.array((trials.point, feet.point))[:, row[value.argmin()]]

        # The leap to try next follows a narrow valley.
        goal, rise = _valley(values[2:] - values[0])
        goal *= np.exp(1j * turn) * step
        leap = own.point + goal.real[:, None] * first + goal.imag[:, None] * second - trials.point[row]
        moved = norms(trials.point[row] - own.point)
        spread = np.nan_to_num(np.ptp(values[2:], axis=0), nan=np.inf) + rise
        step = step * np.where(moved > 0.9 * step, 1, 0.2)
        goes = (step > 1e-7 * chains.small) & (value - 4 * spread <= least) & (spread > chains.precision.rounding)
        if not goes.any():
            break
        own, far, step, leap = trials[row[goes]], feet[row[goes]], step[goes], leap[goes]
    return best if best.ndim == 2 else best[:, 0]
