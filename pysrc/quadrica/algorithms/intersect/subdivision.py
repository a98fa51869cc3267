"""Cutting pairs of bands into tiles in which the curve is a simple graph, or in which the surfaces all but touch."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.intersect.broad_phase import HollowCylinders, Poses, Watch, search, tree
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.patches import Planar, QuadricPatches, Zones
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, cut_evenly, in_batches
from quadrica.numerics.rectangles import Rectangles

#: Further ways of a tile: the chains cannot tell what the curve does in it; it holds none; it is to be split.
DOUBTFUL, _EMPTY, _SPLIT = 2, 3, 4

_WIDEST, _MOST_TILES = 0.8, 300_000
_FRACTIONS = np.array([0, 0.5, 1])


@dataclass(frozen=True)
class Tiles(Rectangles):
    """Parts of bands, each to be met with one other band.

    Attributes:
        pair: Which of the `Pairs` it belongs to.
        low, high: (n, 2) its least and its greatest v and angle.
        way: 0 or 1 if the distance from the other band only rises or only falls with v or with the angle; or DOUBTFUL.
    """

    pair: Indices
    low: Floats
    high: Floats
    way: Indices


def _as_bands(chains: Chains) -> QuadricPatches:
    """The edges as bands of no width."""
    edges = chains.edges
    zero = np.zeros(len(edges))
    return QuadricPatches.of(Zones(edges.centre, edges.axis, columns(edges.radius, edges.radius), zero, zero, zero))


def _local_pairs(chains: Chains, leaves: Indices, trees: list[list[HollowCylinders]], watch: Watch) -> Indices:
    """The pairs of one surface's own leaves, which stand for these bands: each once, and no neighbours."""

    def wanted(first: Indices, last: Indices) -> Mask:
        ends = leaves[first[:, 0]], leaves[last[:, 0]], leaves[first[:, 1]], leaves[last[:, 1]]
        return (first[:, 0] < last[:, 1]) & (chains.turning(*ends) >= 1)

    pairs = search(trees * 2, wanted, watch)
    return pairs[chains.apart(*leaves[pairs].T)]


class Pairs:
    """The pairs of a band or an edge, `one`, and a band, `other`, that clipping cannot rule out.

    Attributes:
        edge: For each, the edge of `one` that is meant, or -1 for the band itself.
        own, others, poses: The geometry of both.
        error_band: Surfaces that are nearer than this may or may not meet.
        tilt: Normals that are nearer than this may or may not be parallel.
    """

    def __init__(self, chains: Chains, floor: float, swapped: bool, watch: Watch = None) -> None:
        self.floor, self.swapped = floor, swapped
        self.chains, count = chains, len(chains.bands)
        every, host = (
            QuadricPatches.join([chains.bands, _as_bands(chains)]),
            np.append(np.arange(count), chains.edges.band),
        )
        error, tilt = (
            np.append(values, np.zeros(len(host) - count)) for values in (chains.facts.error, chains.facts.tilt)
        )
        shells, order = HollowCylinders.of(every, 1.5 * error + floor), host.argsort(kind="stable")
        leaves = np.split(order, host[order].searchsorted(chains.first[1:-1]))
        trees = [tree(shells[own]) for own in leaves]
        found = search(trees, None, watch) if len(trees) == 2 else _local_pairs(chains, host[order], trees, watch)
        one, other = (leaves[0][found[:, 0]], leaves[-1][found[:, 1]])[:: -1 if swapped else 1]
        one, other = np.where(other < count, (one, other), (other, one))[:, np.minimum(one, other) < count]
        self.one, self.other, self.edge = host[one], other, np.maximum(one - count, -1)
        self.own, self.others = every[one], every[other]
        self.poses = Poses.between(self.own.origin, self.own.axis, self.others.origin, self.others.axis)
        sound = ~(chains.facts.folded[self.one] | chains.facts.folded[other])  # in a fold the chains have the last word
        self.error_band = 1.5 * (error[one] + error[other]) * sound + floor
        self.tilt = (tilt[one] + tilt[other]) * sound + 1e-9
        self._angles, self._sides = shells[one].clipped(shells[other])

    def tiles(self) -> Tiles:
        pair, side = self._sides.nonzero()
        start, end = np.where(side, -self._angles[pair, ::-1].T, self._angles[pair].T)
        counts = ((end - start) / _WIDEST).astype(np.intp) + 1
        angles, row = cut_evenly(columns(start, end), counts)
        pair, (first, last) = pair[row], angles.T
        return Tiles(pair, columns(0 * first, first), columns(self.edge[pair] < 0, last), 0 * pair)

    def seen(self, pair: Indices, place: Planar, cosine: Floats, sine: Floats) -> tuple[Planar, Floats]:
        """Points of the first bands in the frames of the others: x + iz, and y."""
        poses = self.poses
        across = poses.turn[pair] * (place.real * cosine + 1j * place.imag) + poses.shift[pair]
        return across, place.real * sine + poses.lift[pair]

    def points(self, pair: Indices, uv: Floats) -> Floats:
        own = self.own[pair]
        return own.in_space(own.meridian(uv[..., 0])[0], self.poses[pair].outward(uv[..., 1]))

    def lengths(self, tiles: Tiles) -> Floats:
        """(n, 2) about how long the tiles are each way."""
        own, width = self.own[tiles.pair], tiles.high - tiles.low
        radius = own.meridian(np.array((tiles.low[:, 0], tiles.high[:, 0])))[0].real.max(axis=0)
        return 1.1 * width * columns(abs(own.chord), radius)


class _Samples(NamedTuple):
    """Two measures at 3 × 3 points of n tiles: the distance from the other band, and the distance along its chord.

    Attributes:
        gap, along: (3, 3, n) the measures, by v and by angle.
        slopes: (2, 2, 3, 3, n) those of each measure, for a unit of length with v and with the angle.
        lengths: (2, n) about how long the tile is each way.
        wild: (n,) whether it is so large beside the other band that its normal swings between the samples.
    """

    gap: Floats
    along: Floats
    slopes: Floats
    lengths: Floats
    wild: Mask


def _sampled(pairs: Pairs, tiles: Tiles) -> _Samples:
    pair, width = tiles.pair, (tiles.high - tiles.low).T
    own, other = pairs.own[pair], pairs.others[pair]
    place, tangent = own.meridian(tiles.low[:, 0] + _FRACTIONS[:, None, None] * width[0])  # (3, 1, n)
    angle = tiles.low[:, 1] + _FRACTIONS[:, None] * width[1]  # (3, n)
    cosine, sine, turn = np.cos(angle), np.sin(angle), pairs.poses.turn[pair]
    across, y = pairs.seen(pair, place, cosine, sine)
    radius, span = np.hypot(across.real, y) + 1e-300, abs(other.chord)
    v, gap, slope = other.gauge(radius + 1j * across.imag)

    tangent = np.nan_to_num(tangent / abs(tangent))
    x, y, back = across.real / radius, y / radius, other.chord.conj() / span
    slopes = np.empty((2, 2, *gap.shape))
    for way, (forward, aside) in enumerate(
        ((turn * (tangent.real * cosine + 1j * tangent.imag), tangent.real * sine), (-turn * sine, cosine))
    ):
        rate = (x * forward.real + y * aside + 1j * forward.imag) * back
        slopes[0, way], slopes[1, way] = rate.imag - slope * rate.real, rate.real

    normal = (1 + 1j * slope) * other.chord / span
    radial, axial = normal.imag, normal.real
    with_middle = radial * radial[1, 1] * (x * x[1, 1] + y * y[1, 1]) + axial * axial[1, 1]
    lengths = 1.1 * width * (abs(own.chord), place.real.max(axis=(0, 1)))
    return _Samples(gap, v * span, slopes, lengths, with_middle.min(axis=(0, 1)) < 0.75)


def _bounded(samples: _Samples) -> tuple[Floats, Floats]:
    """(2, 2, n) for each measure and way, the least and the greatest size of its slope between the samples.

    They have a quarter of their range to spare. The least is not positive if the slope may change its sign.
    """
    least, most = samples.slopes.min(axis=(2, 3)), samples.slopes.max(axis=(2, 3))
    spare = (most - least) / 4
    steady, steepest = np.maximum(least, -most) - spare, np.maximum(-least, most) + spare
    steady[0][:, samples.wild], steepest[0][:, samples.wild] = -1, 1.2
    return steady, steepest


def _is_simple(samples: _Samples, steady: Floats, tilt: Floats, error_band: Floats) -> Mask:
    """Whether the true curve is near the chains': the gap's slope, at least `steady` (2, n), has to exceed their tilt,
    and to last until the gap exceeds their doubt."""
    slopes, lengths = samples.slopes[0], samples.lengths
    changes = abs(slopes[:, 2] - slopes[:, 0]), abs(slopes[:, :, 2] - slopes[:, :, 0])
    bend = np.fmax(*(np.array(changes).max(axis=(1, 2)) / (lengths + error_band) * (lengths > 0)))
    return steady.max(axis=0) > tilt + np.sqrt(3 * bend * error_band)


def _survey(pairs: Pairs, tiles: Tiles) -> Indices:
    """(n, 3) each tile's way, and whether to split it in v and in the angle."""
    gap, along, _, lengths, _ = samples = _sampled(pairs, tiles)
    steady, steepest = _bounded(samples)
    change = steepest * lengths  # (measure, way, n)
    slack = (change * (steady <= 0)).sum(axis=1) / 4  # how far each measure may go beyond its samples
    steady, error_band = steady[0] * (lengths > 0), pairs.error_band[tiles.pair]
    simple = _is_simple(samples, steady, pairs.tilt[tiles.pair], error_band)
    error_band = np.where(simple, 2 * pairs.chains.precision.touch, error_band)

    apart = np.maximum(gap.min(axis=(0, 1)), -gap.max(axis=(0, 1)))
    beyond = np.maximum(along.min(axis=(0, 1)) - abs(pairs.others.chord[tiles.pair]), -along.max(axis=(0, 1)))
    empty = (apart > slack[0] + error_band) | (beyond > slack[1] + error_band)
    ways = (change[0] >= change[0].max(axis=0) / 3) & (change[0].sum(axis=0) > 2 * error_band)
    ways |= ~ways.any(axis=0) & (lengths > 0.05 * pairs.chains.small)  # so that its middle can speak for it
    unclear = np.where(ways.any(axis=0), _SPLIT, DOUBTFUL)
    return columns(np.where(empty, _EMPTY, np.where(simple, steady.argmax(axis=0), unclear)), *ways)


def subdivide(pairs: Pairs) -> tuple[Tiles, Tiles]:
    """The simple tiles of bands that may hold a curve, and the doubtful tiles of bands and edges."""
    tiles, done = pairs.tiles(), []
    for _ in range(80):
        found = in_batches(lambda rows, tiles=tiles: _survey(pairs, tiles[rows]), len(tiles))  # type: ignore[misc]
        tiles = replace(tiles, way=found[:, 0])
        again = tiles.way == _SPLIT
        done.append(tiles[tiles.way <= DOUBTFUL])
        if not again.any() or again.sum() > _MOST_TILES / 4:
            break
        tiles = tiles[again].split(found[again, 1:] > 0)
    tiles = Tiles.join([*done, tiles[tiles.way == _SPLIT]])
    return tiles[(tiles.way < DOUBTFUL) & (pairs.edge[tiles.pair] < 0)], tiles[tiles.way >= DOUBTFUL]
