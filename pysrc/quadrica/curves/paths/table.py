"""A path given by a table of points, or by arcs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from quadrica import limits
from quadrica.curves.paths.bezier import BezierPath, elevated
from quadrica.curves.paths.interpolation import cubic_spline
from quadrica.curves.paths.path import Grid
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.tolerances import NEGLIGIBLE_STEP, Precision
from quadrica.numerics.values import Parameters, check_keys, count, describe, flag, is_list, table, vector
from quadrica.numerics.vectors import norms

_GRID_CELLS = 256  # a path of few segments gets about so many cells, to resolve its radius and its bends
_WEIGHT_RATIO = 1e6  # with weights farther apart, nearly all of an arc lies in a sliver of its parameter


class PointTable(NamedTuple):
    """A path's table as it was given."""

    points: Floats
    smooth: bool
    corner: Mask


class TablePath(BezierPath):
    """Rational Bézier segments, and the table that they came from, if any."""

    def __init__(
        self, points: Floats, weights: Floats | None, joint: Mask, labels: Indices, source: PointTable | None = None
    ) -> None:
        """For each of the n + 1 segment ends, `joint` tells whether the path may not be C2, and `labels` its index."""
        super().__init__(points, weights)
        self._joint, self._labels, self.source = joint, labels, source
        self.span = float(labels[-1])

    def label(self, t: Floats) -> Floats:
        return np.interp(t, self.knots, self._labels)

    def grid(self) -> Grid:
        segments = len(self.knots) - 1
        # A cubic has at most two inflections, so a few cells a segment keep them apart.
        least = self.degree * (2 if segments * self.degree < limits.POINTS else 1)
        cells = 1 if self.degree == 1 else int(np.clip(_GRID_CELLS // segments, least, 8 * self.degree))
        t = np.append(np.linspace(self.knots[:-1], self.knots[1:], cells, endpoint=False, axis=1), self.knots[-1])
        joint = np.zeros(len(t), bool)
        joint[::cells] = self._joint
        joint[[0, -1]] = True
        return Grid(t, joint, np.zeros(len(t), bool))


def _precision(points: Floats) -> Precision:
    return Precision(float(np.hypot.reduce(np.ptp(points, axis=0))), float(abs(points).max()))


def _read_corners(corners: object, points: int) -> Mask:
    if not is_list(corners):
        raise QuadricaError(f"must be a list of indices into the points, not {describe(corners)}")
    marked = np.zeros(points, bool)
    for place, value in enumerate(corners):
        marked[count(value, f"[{place}]", points - 1)] = True
    return marked


def table_path(points: object, dimension: int, smooth: object, corners: object, parameters: Parameters) -> TablePath:
    """The polyline or the spline through rows of coordinates. A repeated point counts once."""
    smooth = flag(smooth, "smooth")
    with in_field("points"):
        rows = table(points, dimension, parameters)
        if len(rows) < 2:
            raise QuadricaError("needs at least two points")
        precision = _precision(rows)
    with in_field("corners"):
        corner = _read_corners(corners, len(rows))
    source = PointTable(rows, bool(smooth), corner)
    steps = norms(np.diff(rows, axis=0))
    distinct = np.concatenate(([True], steps > NEGLIGIBLE_STEP * steps.sum())).nonzero()[0]
    rows, corner = rows[distinct], np.logical_or.reduceat(corner, distinct)
    if not smooth:
        return TablePath(np.stack((rows[:-1], rows[1:]), axis=1), None, np.ones(len(rows), bool), distinct, source)
    closed = len(rows) > 3 and bool(norms(rows[-1] - rows[0]) <= precision.touch)
    corner[0] |= corner[-1]
    return TablePath(cubic_spline(rows, corner, closed), None, corner, distinct, source)


def _read_arc(arc: object, dimension: int, parameters: Parameters) -> Floats:
    """Rows of the coordinates and the weight."""
    given = check_keys(arc, ("points",), ("weights",))
    with in_field("points"):
        points = table(given["points"], dimension, parameters)
        if not 2 <= len(points) <= limits.ARC_POINTS:
            raise QuadricaError(f"needs from 2 to {limits.ARC_POINTS} control points, not {len(points):,}")
    weights: Floats = np.ones(len(points))
    if "weights" in given:
        with in_field("weights"):
            weights = vector(given["weights"], len(points), parameters)
            if weights.min() <= 0 or weights.max() > _WEIGHT_RATIO * weights.min():
                raise QuadricaError("must be positive, and within a factor of a million of one another")
    if len(points) == 2:  # weights do not change a line
        weights[:] = 1
    # Equal end weights give the same arc with the most even speed.
    weights = weights / np.geomspace(weights[0], weights[-1], len(weights))
    return np.column_stack((points, weights))


def arcs_path(arcs: object, dimension: int, parameters: Parameters) -> TablePath:
    """The path of rational Bézier segments, each ``{"points": …, "weights": …}``."""
    if not isinstance(arcs, Sequence) or not is_list(arcs) or not arcs:
        raise QuadricaError(f"must be a list of at least one arc, not {describe(arcs)}")
    if 2 * len(arcs) > limits.POINTS:
        raise QuadricaError(f"has more than {limits.POINTS:,} control points, which is the limit")
    nets, total = [], 0
    for index, arc in enumerate(arcs):
        with in_field(f"[{index}]"):
            nets.append(_read_arc(arc, dimension, parameters))
        if (total := total + len(nets[-1])) > limits.POINTS:
            raise QuadricaError(f"has more than {limits.POINTS:,} control points, which is the limit")
    counts = np.array([len(net) for net in nets])
    precision = _precision(np.concatenate(nets)[:, :-1])

    net = np.empty((len(nets), counts.max(), dimension + 1))
    for size in set(counts.tolist()):
        same = np.array([rows for rows in nets if len(rows) == size])
        first = same[:, :1, :-1].copy()
        same[..., :-1] = (same[..., :-1] - first) * same[..., -1:]
        same = elevated(same, 1, counts.max())
        same[..., :-1] = same[..., :-1] / same[..., -1:] + first
        net[counts == size] = same
    points, weights = net[..., :-1], net[..., -1]

    gaps = norms(points[1:, 0] - points[:-1, -1])
    if (gaps > precision.touch).any():
        index = int((gaps > precision.touch).argmax())
        raise QuadricaError(f"begins {gaps[index]:.3g} away from the end of the arc before", f"[{index + 1}].points[0]")
    points[1:, 0] = points[:-1, -1]
    extent = np.ptp(points, axis=1).max(axis=1)
    keep = extent > NEGLIGIBLE_STEP * extent.sum()
    labels = np.append(keep, True).nonzero()[0]
    return TablePath(points[keep], None if (weights == 1).all() else weights[keep], np.ones(len(labels), bool), labels)
