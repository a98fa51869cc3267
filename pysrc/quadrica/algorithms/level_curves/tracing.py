"""The entry point: level curves as curve networks."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from quadrica.algorithms.level_curves.cells import FINE
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.junctions import linked
from quadrica.algorithms.level_curves.marching import march
from quadrica.algorithms.level_curves.segments import (
    ACROSS,
    ALONG,
    REGION,
    STRAIGHT,
    TANGENTIAL,
    TOUCHING,
    LevelSegments,
    parameters_at,
    points_at,
    tangents_at,
)
from quadrica.algorithms.level_curves.sweep import Sweep
from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import ARC_FRACTION
from quadrica.curves.linking import EdgeChains
from quadrica.curves.network import CurveNetwork, CurveRange, SingularPoint
from quadrica.curves.runs import EdgeRuns, portioned
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.vectors import dots, norms, units

#: A run passes at most so many cells, so that the fitter's first samples see each. A segment counts as the fraction of
#: its cell that it passes, plus the least weight. A rough one has no shape of its own, and counts little.
_CELLS_IN_RUN, _LEAST_WEIGHT, _ROUGH_WEIGHT = 10, 0.02, 0.1
_UNDERSAMPLED = 0.15  # A segment with this much more of a run's length than twice its weight becomes a run of its own.
#: Tangents that differ by more make a corner: between exact segments, and between rough ones, whose tangents are noisy.
_CORNER, _ROUGH_CORNER = 1e-6, 0.05
_SPACE = np.eye(3)
MISSED = "A curve may be outside the tolerance where it turns sharply."
#: Tells which segments (n,) to trace.
Filter = Callable[[ContouringGrid, LevelSegments], Mask]


def _smooth_runs(grid: ContouringGrid, segments: LevelSegments, starts: Indices) -> EdgeRuns:
    """The runs of segments that are in order, with a chain from each of the `starts`."""
    kind, uv, width = segments.kind, segments.uv, (grid.cells.high - grid.cells.low)[segments.cell]
    weight = _LEAST_WEIGHT + np.fmin((abs(uv[:, 1] - uv[:, 0]) / width).max(axis=1), 1)
    rough = (kind == TANGENTIAL) | ((kind == ALONG) & (width.max(axis=1) < 4 * FINE))
    weight[rough | (kind == ACROSS)] = _ROUGH_WEIGHT
    along, goes_on = np.append(0, weight.cumsum()), np.ones(len(segments), bool)
    # Within a patch, one root goes on smoothly into the next. At any other joint the tangents are compared.
    joint = ((uv[1:, 0] != uv[:-1, 1]).any(axis=1) | (kind[1:] >= ALONG) | (kind[:-1] >= ALONG)).nonzero()[0]
    before, after = (tangents_at(grid, segments[joint + k], 0 * joint + 1.0 - k, uv[joint + k, 1 - k]) for k in (0, 1))
    goes_on[joint + 1] = norms(before - after) < np.where(rough[joint] & rough[joint + 1], _ROUGH_CORNER, _CORNER)
    goes_on[starts] = False
    goes_on = portioned(goes_on[1:], along, _CELLS_IN_RUN)
    measures = np.array((norms(segments.points[:, 1] - segments.points[:, 0]), weight))
    while True:
        first, last = groups(goes_on)
        totals = np.add.reduceat(measures, first, axis=1)
        of_length, of_weight = measures / totals.repeat(last + 1 - first, axis=1)
        if not (long := of_length > _UNDERSAMPLED + 2 * of_weight).any():
            return EdgeRuns(first, last, along, totals[0])
        goes_on &= ~(long[1:] | long[:-1])


class LevelCurves:
    """The curves on which the field of a grid has each of the `values`, within `tolerance` in space.

    Args:
        axes: (d, 3) orthonormal directions along which the coordinates of the result are measured.
        keep: If given, only the segments that it chooses are traced.
        sweep: If given, it starts the curves.

    Attributes:
        networks: One for each value. The curves are in no special order or direction.
    """

    def __init__(
        self,
        grid: ContouringGrid,
        values: Floats,
        tolerance: float,
        axes: Floats = _SPACE,
        keep: Filter | None = None,
        sweep: Sweep | None = None,
    ) -> None:
        assert grid.only is None or (values == grid.only).all(), "the grid was made for another value"
        self._grid, self._axes, self._tolerance = grid, axes, tolerance
        self._keys, self._known = np.array([np.inf]), np.zeros((1, 5))
        values, self._layer = np.unique(values, return_inverse=True)
        none = Arcs.none(len(axes))
        self._found = [CurveNetwork(none) for _ in values]
        self.networks = [self._found[layer] for layer in self._layer.tolist()]
        if len(grid.cells):
            segments, contacts = march(grid, values, sweep)
            for own in contacts:
                self._found[own.layer].warnings = own.warnings
                for point in own.points:
                    self._mark(self._found[own.layer], axes @ point, "isolated")
            if len(segments := segments[keep(grid, segments)] if keep else segments):
                self._trace(*linked(grid, segments, tolerance, axes))

    def _mark(self, network: CurveNetwork, at: Floats, kind: Literal["isolated", "crossing"]) -> None:
        """Add a singular point, in place of any that another part of the surface gave there. Crossings come last."""
        others = [own for own in network.points if math.dist(own.at, at) > self._grid.chart.precision.near_contact]
        network.points = [*others, SingularPoint(tuple(at.tolist()), kind)]

    def _trace(self, segments: LevelSegments, chains: EdgeChains) -> None:
        for row, end in (divmod(ends[0], 2) for ends in chains.junctions):
            if segments.role[row] < REGION:
                network, at = self._found[segments.layer[row]], self._axes @ segments.points[row, end]
                self._mark(network, at, "crossing")
        self._segments = segments = segments.between(chains.entered, chains.entered ^ 1)
        after = np.arange(len(segments)) + 1
        after[chains.stop - 1] = np.where(chains.closed, chains.start, -1)
        segments.points[after >= 0, 1] = segments.points[after[after >= 0], 0]  # across a seam they differ by rounding
        self._runs = runs = _smooth_runs(self._grid, segments, chains.start)
        self._straight = (segments.kind[runs.first] == STRAIGHT) & (runs.first == runs.last)
        self._fitted, first_arc = runs.fit(self._source, self._tolerance)
        self._arc_layer = segments.layer[runs.first[self._fitted.curve]]
        order = self._arc_layer.argsort(kind="stable")
        arcs, starts = self._fitted.arcs[order], self._arc_layer[order].searchsorted(np.arange(len(self._found) + 1))
        curves: dict[int, list[CurveRange]] = {}
        layers, roles = segments.layer[chains.start].tolist(), segments.role[chains.start].tolist()
        for (start, stop, closed, *_), layer, role in zip(chains.ranges(first_arc), layers, roles, strict=True):
            at = own[-1].stop if (own := curves.setdefault(layer, [])) else 0
            own.append(CurveRange(at, at + stop - start, closed, role == TOUCHING, role if role >= REGION else None))
        for layer, own in curves.items():
            self._found[layer].arcs, self._found[layer].curves = arcs[starts[layer] : starts[layer + 1]], own
        for layer in set(segments.layer[runs.first[self._fitted.missed]].tolist()):
            self._found[layer].warnings += (MISSED,)

    def _locate(self, run: Indices, fractions: Floats) -> tuple[LevelSegments, Floats]:
        row, fraction = self._runs.locate(run, fractions)
        return self._segments[row.ravel()], fraction.ravel()

    def _source(self, run: Indices, fractions: Floats) -> tuple[Floats, Floats, Floats]:
        """The `CurveSource` of the runs. The last samples are kept, since a halved span shares most with the whole."""
        each, along = run.repeat(len(fractions)), fractions.T.ravel()
        row = self._keys.searchsorted(keys := 2.0 * each + along)
        found, new = self._known.take(row, axis=0), (self._keys[row] != keys).nonzero()[0]
        own, fraction = self._locate(each[new], along[new])
        uv = parameters_at(self._grid, own, fraction)
        found[new] = np.hstack((uv, points_at(self._grid, own, fraction, uv)))
        self._keys, self._known = np.append(keys, np.inf), np.concatenate((found, found[:1]))
        found = found.reshape(-1, len(fractions), 5).transpose(1, 0, 2)
        points = np.ascontiguousarray(found[..., 2:]) @ self._axes.T
        tangents = tangents_at(self._grid, *self._locate(run, fractions[[0, -1]]), found[[0, -1], :, :2].reshape(-1, 2))
        tangents = units(tangents.reshape(2, -1, 3) @ self._axes.T)
        if np.count_nonzero(by_chord := self._straight[run] | ~np.isfinite(dots(tangents, tangents))):
            tangents = np.where(by_chord[..., None], np.nan_to_num(units(points[-1] - points[0])), tangents)
        return points, tangents, np.full(fractions.shape, ARC_FRACTION * self._tolerance)

    def parameters(self, index: int, places: Floats) -> tuple[Indices, Floats]:
        """The patches (n,) and the parameters (n, 2) of the true curves at places (n,) on one of the `networks`.

        The ends of a fitted span, which is one arc or two, correspond exactly. Between them the true curve is passed at
        its own pace.
        """
        arc, along = self.networks[index].locate(places)
        arc = (self._arc_layer == self._layer[index]).nonzero()[0][arc]
        start, stop = self._fitted.span[arc].T
        own, fraction = self._locate(self._fitted.curve[arc], start + along * (stop - start))
        patch, uv = self._grid.cells.patch[own.cell], parameters_at(self._grid, own, fraction)
        row, goal = (own.kind == STRAIGHT).nonzero()[0], points_at(self._grid, own, fraction, uv)
        for _ in range(4 if len(row) else 0):  # a straight segment is projected onto the chart by Gauss-Newton steps
            jet = self._grid.chart.jet(patch[row], uv[row], 1)
            move = dots(np.linalg.pinv(np.nan_to_num(jet[1:].transpose(1, 2, 0))), (goal[row] - jet[0])[:, None])
            uv[row] = (uv[row] + move).clip(0, 1)
        return patch, uv
