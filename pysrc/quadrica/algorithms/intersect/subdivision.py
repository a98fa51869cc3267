"""Subdivision of pairs of patches into monotone cells, where the curve is a graph, and near-tangent cells.

A cell is a rectangle in v and the angle on the first patch of a pair. The *gap* is the signed distance from the other.
"""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.intersect.broad_phase import HollowCylinders, Poses, search
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.patches import LENGTH_MARGIN, Planar, QuadricPatches, Zones
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, cut_evenly, in_batches
from quadrica.numerics.rectangles import Rectangles
from quadrica.numerics.tolerances import PARALLEL, TINY
from quadrica.numerics.vectors import norms

_NEAR_TANGENT, _EMPTY, _SPLIT = 2, 3, 4  # the states of a cell that is not monotone
_FRACTIONS = np.array([0, 0.5, 1])  # where a cell is sampled each way
_ERROR_MARGIN = 1.5  # a fit's error is measured at samples, and may peak between them
_WIDEST = 0.8  # radians: over no more than this, three samples follow a circle's sine and cosine
_LEAST_COSINE = 0.75  # if the other patch's normal turns more within a cell, the samples do not bound the gap's slope
_STEEPEST = 1.2  # the slope is then at most this: 1 for a distance, and more as the gap is measured from a chord
_LONGEST = 0.05  # of the size: a near-tangent cell is judged from its centre, so it may be no longer
_MOST_ROUNDS, _MOST_SPLIT = 80, 75_000  # bounds on the work; cells that are still to be split count as near-tangent


@dataclass(frozen=True)
class Cells(Rectangles):
    """Rectangles from `low` to `high` (n, 2), each in one `pair`. A `state` of 0 or 1 tells that the gap is monotone in
    v or in the angle."""

    pair: Indices
    low: Floats
    high: Floats
    state: Indices


class Pairs:
    """The pairs of a patch or a surface edge, `one`, and a patch, `other`, that the broad phase leaves.

    Attributes:
        patches: (n, 2) `one` and `other`, whose geometry is in `own`, `others` and `poses`.
        edge: For each, the surface edge of `one` that is meant, or -1 for the patch itself.
        error_band: Surfaces that are nearer than this may or may not meet. It is at least the given `floor`.
        tilt: Normals that are nearer than this may or may not be parallel.
        trees, rounds: The trees of the broad phase, and the pairs that each of its rounds kept.
    """

    def __init__(self, chains: Chains, floor: float, swapped: bool) -> None:
        self.chains, facts, edges, count = chains, chains.facts, chains.edges, len(chains.patches)
        zero = np.zeros(len(edges))  # a surface edge takes part as an exact patch of no width
        circles = Zones(edges.centre, edges.axis, columns(edges.radius, edges.radius), zero, zero, zero)
        every = QuadricPatches.join([chains.patches, QuadricPatches.of(circles)])
        patch, error = np.append(np.arange(count), edges.patch), np.append(facts.error, zero)
        bounds, order = HollowCylinders.of(every, _ERROR_MARGIN * error + floor), patch.argsort(kind="stable")
        leaves = np.split(order, (of_leaf := patch[order]).searchsorted(chains.first[1:-1]))

        def can_cross(start: Indices, stop: Indices, other_start: Indices, other_stop: Indices) -> Mask:
            turn = chains.turning(of_leaf[start], of_leaf[stop - 1], of_leaf[other_start], of_leaf[other_stop - 1])
            return (start < other_stop - 1) & (turn >= 1)

        self.trees = ([bounds[own].tree() for own in leaves] * 2)[:2]
        self.rounds = search(self.trees, can_cross if chains.with_itself else None)
        nodes = self.rounds[-1].nodes
        one, other = (leaves[0][nodes[0]], leaves[-1][nodes[1]])[:: -1 if swapped else 1]
        keep = (np.minimum(one, other) < count) & chains.distinct(patch[one], patch[other])
        one, other = np.where(other < count, (one, other), (other, one))[:, keep]
        self.one, self.other, self.edge = patch[one], other, np.maximum(one - count, -1)
        self.patches, self.own, self.others = columns(self.one, other), every[one], every[other]
        self.poses = Poses.between(self.own.origin, self.own.axis, self.others.origin, self.others.axis)
        inexact = ~facts.folded[self.patches].any(axis=1)  # in a fold the proxy defines the surface
        self.error_band = _ERROR_MARGIN * (error[one] + error[other]) * inexact + floor
        self.tilt = (facts.tilt[self.one] * (self.edge < 0) + facts.tilt[other]) * inexact + PARALLEL
        self._angles, self._sides = bounds[one].clipped(bounds[other])

    def cells(self) -> Cells:
        """Cells that cover what clipping leaves of each pair."""
        pair, side = self._sides.nonzero()
        start, end = np.where(side, -self._angles[pair, ::-1].T, self._angles[pair].T)
        angles, row = cut_evenly(columns(start, end), ((end - start) / _WIDEST).astype(np.intp) + 1)
        pair, (first, last) = pair[row], angles.T
        return Cells(pair, columns(0 * first, first), columns(self.edge[pair] < 0, last), 0 * pair)

    def in_other_frame(self, pair: Indices, rz: Planar, cosine: Floats, sine: Floats) -> tuple[Planar, Floats]:
        """Points of the first patches in the frames of the others: x + iz, and y."""
        across = self.poses.turn[pair] * (rz.real * cosine + 1j * rz.imag) + self.poses.shift[pair]
        return across, rz.real * sine + self.poses.lift[pair]

    def balls(self, cells: Cells) -> tuple[Floats, Floats]:
        """The centres (n, 3) and the radii of balls that hold the cells."""
        own, middle = self.own[cells.pair], (cells.low + cells.high) / 2
        rz = own.meridian(np.array((middle[:, 0], cells.low[:, 0], cells.high[:, 0])))[0]
        lengths = LENGTH_MARGIN * (cells.high - cells.low) * columns(abs(own.chord), rz[1:].real.max(axis=0))
        return own.in_space(rz[0], self.poses[cells.pair].outward(middle[:, 1])), LENGTH_MARGIN / 2 * norms(lengths)


def _sampled(pairs: Pairs, cells: Cells) -> tuple[Floats, Floats, Floats, Floats, Mask]:
    """Two measures (3, 3, n) on a grid in each cell: the gap, and the distance along the other patch's chord. Then the
    slopes (2, 2, 3, 3, n) of each, by length in v and in the angle; about how long the cell is each way (2, n); and
    whether the other patch's normal turns too much between the samples."""
    pair, width = cells.pair, (cells.high - cells.low).T
    own, other = pairs.own[pair], pairs.others[pair]
    rz, tangent = own.meridian(cells.low[:, 0] + _FRACTIONS[:, None, None] * width[0])  # (3, 1, n)
    angle = cells.low[:, 1] + _FRACTIONS[:, None] * width[1]  # (3, n)
    cosine, sine, turn = np.cos(angle), np.sin(angle), pairs.poses.turn[pair]
    across, y = pairs.in_other_frame(pair, rz, cosine, sine)
    radius, span = np.hypot(across.real, y) + TINY, abs(other.chord)
    v, gap, slope = other.locate(radius + 1j * across.imag)

    tangent = np.nan_to_num(tangent / abs(tangent))
    x, y, back = across.real / radius, y / radius, other.chord.conj() / span
    slopes, along_v = np.empty((2, 2, *gap.shape)), turn * (tangent.real * cosine + 1j * tangent.imag)
    for way, (forward, aside) in enumerate(((along_v, tangent.real * sine), (-turn * sine, cosine))):
        rate = (x * forward.real + y * aside + 1j * forward.imag) * back
        slopes[0, way], slopes[1, way] = rate.imag - slope * rate.real, rate.real

    normal = (1 + 1j * slope) * other.chord / span
    radial, axial = normal.imag, normal.real
    with_middle = radial * radial[1, 1] * (x * x[1, 1] + y * y[1, 1]) + axial * axial[1, 1]
    lengths = LENGTH_MARGIN * width * (abs(own.chord), rz.real.max(axis=(0, 1)))
    return gap, v * span, slopes, lengths, with_middle.min(axis=(0, 1)) < _LEAST_COSINE


def _classified(pairs: Pairs, cells: Cells) -> Indices:
    """(n, 3) each cell's state, and whether to split it in v and in the angle."""
    gap, along, slopes, lengths, undersampled = _sampled(pairs, cells)
    # Bounds (measure, way, n) on the size of each slope, with a quarter of its range to spare.
    least, most = slopes.min(axis=(2, 3)), slopes.max(axis=(2, 3))
    spare = (most - least) / 4
    flattest, steepest = np.maximum(least, -most) - spare, np.maximum(-least, most) + spare
    flattest[0][:, undersampled], steepest[0][:, undersampled] = -1, _STEEPEST
    change = steepest * lengths
    slack = (change * (flattest <= 0)).sum(axis=1) / 4  # how far each measure may go beyond its samples

    # The true curve is near the proxies' if the gap's slope exceeds their tilt until the gap exceeds their error band.
    flattest, error_band, slopes = flattest[0] * (lengths > 0), pairs.error_band[cells.pair], slopes[0]
    bends = np.array((abs(slopes[:, 2] - slopes[:, 0]), abs(slopes[:, :, 2] - slopes[:, :, 0]))).max(axis=(1, 2))
    bend = np.fmax(*(bends / (lengths + error_band) * (lengths > 0)))
    monotone = flattest.max(axis=0) > pairs.tilt[cells.pair] + np.sqrt(3 * bend * error_band)
    error_band = np.where(monotone, 2 * pairs.chains.precision.touch, error_band)

    apart = np.maximum(gap.min(axis=(0, 1)), -gap.max(axis=(0, 1)))
    beyond = np.maximum(along.min(axis=(0, 1)) - abs(pairs.others.chord[cells.pair]), -along.max(axis=(0, 1)))
    empty = (apart > slack[0] + error_band) | (beyond > slack[1] + error_band)
    ways = (change[0] >= change[0].max(axis=0) / 3) & (change[0].sum(axis=0) > 2 * error_band)
    ways |= ~ways.any(axis=0) & (lengths > _LONGEST * pairs.chains.size)
    unclear = np.where(ways.any(axis=0), _SPLIT, _NEAR_TANGENT)
    return columns(np.where(empty, _EMPTY, np.where(monotone, flattest.argmax(axis=0), unclear)), *ways)


def _within_trims(pairs: Pairs, cells: Cells) -> Cells:
    """Without those that lie wholly beyond the plane at which either patch ends, if it is a sphere."""
    if not len(cells):
        return cells
    centre, radius = pairs.balls(cells)
    past = np.maximum(*(pairs.chains.past_trim(centre, patch) for patch in pairs.patches[cells.pair].T))
    return cells[past <= radius + pairs.error_band[cells.pair]]


def subdivide(pairs: Pairs) -> tuple[Cells, Cells]:
    """The monotone cells of patches that may hold a curve, and the near-tangent cells of patches and surface edges."""
    cells, done = pairs.cells(), []
    for _ in range(_MOST_ROUNDS):
        found = in_batches(lambda rows, cells=cells: _classified(pairs, cells[rows]), len(cells))  # type: ignore[misc]
        cells = replace(cells, state=found[:, 0])
        again = cells.state == _SPLIT
        done.append(cells[cells.state <= _NEAR_TANGENT])
        if not 0 < again.sum() <= _MOST_SPLIT:
            break
        cells = cells[again].split(found[again, 1:] > 0)
    cells = Cells.join([*done, cells[cells.state == _SPLIT]])
    monotone = cells.state < _NEAR_TANGENT
    return cells[monotone & (pairs.edge[cells.pair] < 0)], _within_trims(pairs, cells[~monotone])
