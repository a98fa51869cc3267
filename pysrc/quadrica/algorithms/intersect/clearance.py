"""The least distance between two surfaces that do not meet: branch and bound on the proxies, then a local descent."""

from collections.abc import Sequence

import numpy as np

from quadrica.algorithms.intersect.broad_phase import HollowCylinders
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.patches import LENGTH_MARGIN, Planar, about, radial
from quadrica.algorithms.intersect.subdivision import Cells
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.trees import Tree, descend
from quadrica.numerics.vectors import crosses, norms, perpendiculars

_LEAST_DIVISOR = 0.3  # bounds Newton's step along a meridian for a point near the centre of curvature
_PROBED = 16  # the most promising nodes of each level are measured, which tightens the bound for the rest
_OF_SIZE, _OF_RADIUS = 0.01, 0.1  # a cell this small beside the size and its radius of curvature is nearly flat
_MOST_CELLS, _STARTS, _MOST_STEPS = 5000, 24, 60  # bounds on the work where the distance is nearly constant
_AROUND = np.exp(2j * np.pi * np.arange(8) / 8)  # the ring of trial steps, enough for a slope and a curvature
_CONVEX = 1 + 1e-9  # keeps the quadratic model strictly convex, so that it has a minimum
_LONGEST_LEAP = 16  # in radii of the ring; further out its quadratic model says little
_ON_RING, _SHRINK = 0.9, 0.2  # unless the best trial is about as far as the ring, the minimum is inside and it shrinks
_FINEST_STEP = 1e-7  # of the size: the distance is stationary, so a shorter step changes it only by rounding


class _Target:
    """The second proxy, and the least distance from it that any point has had so far."""

    def __init__(self, chains: Chains) -> None:
        self._chains, self._first, self._least = chains, int(chains.first[1]), np.inf
        self._tree = HollowCylinders.of(chains.patches[self._first :], chains.facts.error[self._first :]).tree()

    def _distances(self, points: Floats, leaf: Indices) -> Floats:
        patches = self._chains.patches[patch := self._first + leaf]
        (rz, outward), v = patches.to_meridian(points), np.full(len(patch), 0.5)
        for _ in range(3):  # Newton's method for the nearest point of the meridian
            on, tangent = patches.meridian(v)
            offset = (rz - on) / tangent
            v = (v + offset.real / np.maximum(1 + 2 * patches.conic[:, 0] * offset.imag, _LEAST_DIVISOR)).clip(0, 1)
        on = patches.meridian(v)[0]
        distance = np.where(self._chains.hides(patches.in_space(on, outward), patch), np.inf, abs(rz - on))
        self._least = min(self._least, distance.min(initial=np.inf))
        return distance

    def near(self, points: Floats, reach: Floats) -> tuple[Indices, Indices, Floats]:
        """The points within whose reach the least distance may be attained; their nearest patches; the distances."""

        def may_win(depths: Sequence[int], nodes: Sequence[Indices]) -> Mask:
            (row, node), bounds = nodes, self._tree.levels[depths[1]][nodes[1]]
            rz = about(bounds.middle, bounds.axis, points[row])[0]
            aside = np.maximum(rz.real - bounds.radius, bounds.inner - rz.real)
            least = np.hypot(np.maximum(aside, 0), np.maximum(abs(rz.imag) - bounds.half, 0))
            best = least.argpartition(min(_PROBED, len(least) - 1))[:_PROBED]
            self._distances(points[row[best]], self._tree.leaves_of(depths[1], node[best])[0])
            return least <= self._least + reach[row]

        *_, (_, (row, leaf), _) = descend([Tree([points]), self._tree], may_win)
        distance = self._distances(points[row], leaf)
        order = np.lexsort((distance, row))
        order = order[(np.diff(row[order], prepend=-1) > 0) & (distance[order] <= self._least + reach[row[order]])]
        return row[order], self._first + leaf[order], distance[order]


def _starts(chains: Chains) -> tuple[Floats, Indices, Indices, Floats]:
    """Points of the first proxy near which the least distance is attained, the patches of both, and how near."""
    patch, sector = np.divmod(np.arange(6 * chains.first[1]), 6)
    low, high = (columns(0.0 * patch + end, (sector + end) * np.pi / 3) for end in (0, 1))
    cells, target, error = Cells(patch, low, high, patch), _Target(chains), 2 * chains.facts.error.max()
    while True:
        patches, middle, half = chains.patches[cells.pair], (cells.low + cells.high) / 2, (cells.high - cells.low) / 2
        rz = patches.meridian(middle[:, 0])[0]
        points = patches.in_space(rz, radial(patches.axis, middle[:, 1]))
        lengths = LENGTH_MARGIN * half * columns(abs(patches.chord), rz.real + half[:, 0] * abs(patches.chord))
        exposed = (~chains.hides(points, cells.pair)).nonzero()[0]
        row, other, distance = target.near(points[exposed], norms(lengths[exposed]) + error)
        cells, points, lengths = cells[exposed[row]], points[exposed[row]], lengths[exposed[row]]
        ways = lengths > np.minimum(_OF_SIZE * chains.size, _OF_RADIUS * chains.curvature_radius[cells.pair])[:, None]
        if not ways.any() or len(cells) > _MOST_CELLS:
            break
        cells = cells.split(ways & (lengths > lengths.max(axis=1, keepdims=True) / 2))
    # The best of each neighbourhood, so that a second local minimum is not crowded out by the first.
    order, reach = distance.argsort(), norms(lengths)
    chosen = order[np.sort(one_of_each(labels(np.floor(points[order] / (6 * reach.max())))))[:_STARTS]]
    return points[chosen], cells.pair[chosen], other[chosen], reach[chosen]


def _model_minimum(rises: Floats) -> tuple[Planar, Floats]:
    """The minimum, in radii, of a convex quadratic fitted to the rises (8, n) on a ring; and twice the mean rise."""
    mean, tilt, oval = (np.nan_to_num(_AROUND**k @ rises / 4) for k in range(3))
    bowl = np.maximum(mean.real, 2 * abs(oval) * _CONVEX)
    goal = np.nan_to_num(-(bowl * tilt - 2 * oval * tilt.conj()) / (bowl**2 - 4 * abs(oval) ** 2))
    return goal * np.fmin(1, _LONGEST_LEAP / abs(goal)), mean.real


def nearest_points(chains: Chains) -> Floats:
    """(2, 3) a point of each true surface, as near to each other as any, by a pattern search from each start."""
    points, one, other, step = _starts(chains)
    own = chains.project(points, one)
    far = chains.project(own.point, other)
    leap, least, best = np.zeros_like(points), np.inf, np.array((own.point[0], far.point[0]))
    for turn in range(_MOST_STEPS):
        first, ring = perpendiculars(own.normal), (_AROUND * np.exp(1j * turn))[:, None, None] * step[:, None]
        second, start = crosses(own.normal, first), own.point
        moves = np.concatenate(([0 * leap, leap], ring.real * first + ring.imag * second))  # (10, n, 3)
        own = chains.project(start + moves, own.patch)
        far = chains.project(own.point, far.patch)
        hidden = chains.hides(own.point, own.patch) | chains.hides(far.point, far.patch)
        values = np.where(hidden, np.inf, norms(own.point - far.point))
        choice = values.argmin(axis=0), np.arange(len(step))
        own, far, value = own[choice], far[choice], values[choice]
        if value.min() < least:
            least, best = value.min(), np.array((own.point, far.point))[:, value.argmin()]

        # The leap to try next follows a narrow valley.
        goal, rise = _model_minimum(values[2:] - values[0])
        goal *= np.exp(1j * turn) * step
        leap = start + goal.real[:, None] * first + goal.imag[:, None] * second - own.point
        spread = np.nan_to_num(np.ptp(values[2:], axis=0), nan=np.inf) + rise
        step = step * np.where(norms(own.point - start) > _ON_RING * step, 1, _SHRINK)
        goes = (step > _FINEST_STEP * chains.size) & (value - 4 * spread <= least)
        if not (goes := goes & (spread > chains.precision.rounding)).any():
            break
        own, far, step, leap = own[goes], far[goes], step[goes], leap[goes]
    return best
