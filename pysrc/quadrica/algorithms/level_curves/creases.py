"""A surface cut along its curved and oblique creases, so that each patch is smooth and each crease is a seam.

1. The zero curves of the surface's kinks are traced in its parameters.
2. They are cut wherever they end, meet, or turn back in u or in v. Lines of constant u through these *events* part each
   patch into *slabs*, in which the curves are graphs over u and lie one above another.
3. Between each two is a curved trapezoid, on which the formulas keep to one branch. Where a curve turns back at the end
   of a slab, u stands still there, which makes the curve a smooth function of the trapezoid's parameter.

A surface that this fails for is left whole. Its cells then grow small along the creases, with a warning.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.junctions import linked
from quadrica.algorithms.level_curves.marching import march
from quadrica.algorithms.level_curves.segments import PASSING, STRAIGHT, LevelSegments, parameters_at, points_at
from quadrica.algorithms.level_curves.solvers import onto_level
from quadrica.algorithms.parametric.chart import Boxes, Chart, Field
from quadrica.algorithms.parametric.easing import eased
from quadrica.algorithms.parametric.refinement import sides_of_kink
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.algorithms.parametric.trapezoids import Trapezoids
from quadrica.curves.linking import pair_ends
from quadrica.numerics import chebyshev
from quadrica.numerics.arrays import Floats, Indices, columns, ranges
from quadrica.numerics.graphs import labels
from quadrica.numerics.rectangles import grid
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import PARAMETER_INSET, PARAMETER_MARGIN, RELATIVE_NOISE, Precision

_TERMS, _ACCURACY = 28, 1e-13  # A series of so many terms follows a quarter of a circle to this.
_ROOT_NOISE = 2e-15  # times its slope: what rounding leaves of a zero on a line of constant u
_MOST_HALVINGS = 16  # of slabs whose curves the series do not follow, as beside a sharp bend
_MOST_PATCHES = 300  # With more, the patches would cost more than small cells along the creases do.
_SAME_EVENT = 1e-7  # Events are found on several curves, and at a tangency only to the root of the rounding.
#: A curve that is this steep at these fractions of a slab turns back at that end.
_VERTICAL, _NEAR_ENDS = 30, np.array([PARAMETER_MARGIN, 1 - PARAMETER_MARGIN])
_WHOLE = np.array([[(0.5, 0.5), (0, 0), (1, 0)]])  # the series of a whole patch
_PROBES = 0.02 + 0.96 * grid(7)  # Each kink must keep its sign at these points of a trapezoid.


@dataclass(frozen=True)
class _ParameterPlane(Chart):
    """The parameters themselves as points, with the patch for their third coordinate."""

    boxes: Boxes

    @property
    def cells(self) -> Boxes:
        return self.boxes

    @property
    def precision(self) -> Precision:
        return Precision(1.0, 1.0)

    def jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        jet = np.zeros((1 + 2 * order, *uv.shape[:-1], 3))
        jet[0, ..., :2], jet[0, ..., 2] = uv, patch
        jet[1:2, ..., 0] = jet[2:, ..., 1] = 1
        return jet


class _ZeroCurves:
    """The zeros of one kink, as `pieces` (n, 2, 3) between points of the parameter plane that are monotone in u and v.

    `events` (m, 3) are points at which they end, turn back, or meet another kink.
    """

    def __init__(self, surface: ParametricSurface, kink: Field, kinks: list[Field]) -> None:
        self.pieces = np.empty((0, 2, 3))
        scale = float(abs(kink.at(*surface.first_cells.samples())[0]).max())
        self._grid = ContouringGrid(_ParameterPlane(surface.first_cells), kink, RELATIVE_NOISE * (scale or 1), only=0.0)
        if not len(self._grid.cells):
            return
        segments = march(self._grid, np.zeros(1), None)[0]
        on_side = (abs(segments.points[..., :2].mean(axis=1) - 0.5) > 0.5 - PARAMETER_INSET).any(axis=1)
        if not len(segments := segments[~on_side & (segments.role == PASSING)]):
            return
        segments = linked(self._grid, segments, PARAMETER_MARGIN, np.eye(2, 3))[0]
        stops = pair_ends(labels(segments.vertex.reshape(-1, 1)))[0].reshape(-1, 2) < 0
        row, fraction = self._sign_changes(segments, [other for other in kinks if other is not kink])
        exact = ~(stops.any(axis=1) & (segments.kind == STRAIGHT))[row]  # a line into a junction has no true turn
        turns = self._at(segments[row := row[exact]], fraction := fraction[exact])
        self.events = np.concatenate((segments.points[stops], turns))
        every = np.arange(len(segments))
        row, fraction = np.concatenate((every, row, every)), np.concatenate((0 * every - 1, fraction, 0 * every + 2))
        order = np.lexsort((fraction, row))
        points = np.concatenate((segments.points[:, 0], turns, segments.points[:, 1]))[order]
        self.pieces = np.stack((points[:-1], points[1:]), axis=1)[np.diff(row[order]) == 0]

    def _at(self, segments: LevelSegments, fraction: Floats) -> Floats:
        return points_at(self._grid, segments, fraction, parameters_at(self._grid, segments, fraction))

    def _sign_changes(self, segments: LevelSegments, others: list[Field]) -> tuple[Indices, Floats]:
        """The segments and the fractions at which a slope of the kink, or another kink, changes its sign."""

        def values(own: LevelSegments, fraction: Floats) -> Floats:
            places = self._grid.cells.patch[own.cell], self._at(own, fraction)[:, :2]
            return np.nan_to_num([*self._grid.field.at(*places)[1].T, *(other.at(*places)[0] for other in others)])

        first, last = (values(segments, np.full(len(segments), end)) for end in (0.0, 1.0))
        noticeable = abs(last - first) > PARAMETER_INSET * abs(first[:2]).sum(axis=0).clip(max=1)
        which, row = (((first > 0) != (last > 0)) & noticeable).nonzero()
        ends = 0.0 * row, 0.0 * row + 1, first[which, row], last[which, row]
        return row, bracketed(lambda x, rows: values(segments[row[rows]], x)[which[rows], np.arange(len(x))], *ends)

    def above(self, keys: Floats) -> tuple[Indices, Floats, Floats]:
        """For rising `_keys` of lines of constant u: the line, the v and the size of dv/du of each zero on them."""
        ends = _keys(self.pieces)
        line, piece = ranges(keys.searchsorted(ends.min(axis=1)), keys.searchsorted(ends.max(axis=1)))
        patch, (start, end) = self.pieces[piece, 0, 2].astype(np.intp), self.pieces[piece, :, :2].transpose(1, 0, 2)
        guess = (keys[line] - ends[piece, 0]) / np.diff(ends[piece])[:, 0]
        start[:, 0] = end[:, 0] = keys[line] - 2 * patch
        uv = onto_level(self._grid, patch, 0 * guess, start, end, guess)
        by_u, by_v = self._grid.field.at(patch, uv)[1].T
        return line, uv[:, 1], abs(by_u / by_v)


def _keys(points: Floats) -> Floats:
    """Numbers that sort points of the parameter plane by patch, and then by u."""
    return 2 * points[..., 2].round() + points[..., 0]


class _Stacked(NamedTuple):
    """The curves of all slabs, each slab's from the bottom up: the `slab` (m,), and `v` and `slope` (m, k)."""

    slab: Indices
    v: Floats
    slope: Floats


def _stacked(curves: list[_ZeroCurves], keys: Floats) -> _Stacked | None:
    """The curves on lines (slabs, k). None unless each slab has as many on all of its lines."""
    line, v, slope = (np.concatenate(own) for own in zip(*(own.above(keys.ravel()) for own in curves), strict=True))
    counts = np.bincount(line, minlength=keys.size).reshape(keys.shape)
    if (counts != counts[:, :1]).any():
        return None
    slab, column = np.divmod(line, keys.shape[1])
    order = np.lexsort((v, slab, column)).reshape(keys.shape[1], -1).T
    return _Stacked(slab[order[:, 0]], v[order], slope[order])


def _slabs(count: int, events: Floats) -> Floats:
    """(n, 2) the `_keys` at both ends of each slab."""
    inner = np.sort(events[abs(events % 2 - 0.5) < 0.5 - _SAME_EVENT])
    keys = np.sort(np.append(np.arange(2.0 * count), inner[np.diff(inner, prepend=-1) > _SAME_EVENT]))
    return columns(keys[:-1], keys[1:])[keys[:-1] % 2 != 1]


def _trapezoids(curves: list[_ZeroCurves], count: int) -> tuple[Indices, Floats] | None:
    """The patch of each trapezoid, and its series as `Trapezoids` takes them."""
    events, s = _keys(np.concatenate([own.events for own in curves])), chebyshev.nodes(_TERMS)
    for _ in range(_MOST_HALVINGS):
        slabs = _slabs(count, events)
        start, width = slabs[:, :1], np.diff(slabs)
        if len(slabs) > _MOST_PATCHES or not (near := _stacked(curves, start + width * _NEAR_ENDS)):
            return None
        still = [np.bincount(near.slab, own > _VERTICAL, len(slabs))[:, None] > 0 for own in near.slope.T]
        fraction = np.select([still[0] & still[1], *still], [s * s * (3 - 2 * s), s * s, s * (2 - s)], s)
        if not (found := _stacked(curves, keys := start + width * fraction)):
            return None
        series = chebyshev.interpolated(found.v)
        allowed = np.fmax(_ACCURACY, _ROOT_NOISE * found.slope.max(axis=1))
        if len(rough := found.slab[~(abs(series[:, -3:]).max(axis=1) <= allowed)]):
            events = np.append(events, slabs[rough].mean(axis=1))
            continue
        return _between(keys, found.slab, series)
    return None


def _between(keys: Floats, slab: Indices, curves: Floats) -> tuple[Indices, Floats]:
    """As `_trapezoids`, from each slab's `_keys` at the nodes, and the series of its curves from the bottom up."""
    # Two kinks may share a curve, and a curve may run along a side.
    mean, first = curves[:, 0], np.diff(slab, prepend=-1) > 0
    apart = (mean - np.where(first, 0, np.roll(mean, 1)) > _SAME_EVENT) & (mean < 1 - _SAME_EVENT)
    every, top = np.arange(len(keys)), np.eye(1, _TERMS).repeat(len(keys), axis=0)
    order = (slab := np.concatenate((every, slab[apart], every))).argsort(kind="stable")
    slab, curves = slab[order], np.concatenate((0 * top, curves[apart], top))[order]
    row = (np.diff(slab) == 0).nonzero()[0]
    series = np.stack((chebyshev.interpolated(keys % 2)[slab[row]], curves[row], curves[row + 1]), axis=1)
    series *= abs(series) > _ACCURACY / _TERMS  # so that a straight side has no noise in its derivatives
    return (keys[slab[row], 0] // 2).astype(np.intp), series[:, :, : int(series.nonzero()[2].max()) + 1]


def cut_at_creases(surface: ParametricSurface) -> ParametricSurface | None:
    """The same surface with smooth patches, if it has kinks and that can be done."""
    kinks = surface.kinks()
    curves = [own for kink in kinks if len((own := _ZeroCurves(surface, kink, kinks)).pieces)]
    if not (curves or (kinks and not surface.given.steep_at_kinks)):
        return None
    found = _trapezoids(curves, surface.count) if curves else (np.arange(surface.count), _WHOLE[[0] * surface.count])
    if not found or len(found[0]) > _MOST_PATCHES:
        return None
    patch, series = found
    row = np.tile(np.arange(len(patch)), len(_PROBES))
    places = Trapezoids(surface, series).in_source(row, _PROBES.repeat(len(patch), axis=1).reshape(-1, 2))[1]
    signs = np.array([sides_of_kink(kink, patch[row], places) for kink in kinks]).reshape(len(kinks), -1, len(patch))
    if (np.ptp(signs, axis=1) == 2).any():
        return None
    smooth = surface.branches(patch, np.where(signs.min(axis=1) < 0, -1.0, 1.0).T)
    if not curves:
        return eased(smooth)
    speeds = chebyshev.differentiated(series[:, 0]) @ chebyshev.basis(np.arange(2.0), series.shape[2]).T
    return eased(Trapezoids(smooth, series), abs(speeds) < PARAMETER_INSET)
