"""Paths of rational Bézier segments, of any degree and dimension."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.budget import spend

_BATCH = 8192  # values at once, which keeps their nets in the cache
_COST = 0.012  # of evaluating at one t, for each number of a segment's net


def _gathered(table: Floats, rows: Indices) -> Floats:
    """`table[rows]` with the axes of `rows` last, and so in memory: arithmetic is slow along a short last axis."""
    flat = table.reshape(len(table), -1).take(rows.ravel(), axis=0)
    return flat.T.copy().reshape(table.shape[1:] + rows.shape)


class BezierPath:
    """Segments end to end. The parameter runs through each at the length of its control polygon."""

    def __init__(self, points: Floats, weights: Floats | None = None) -> None:
        """`points` is (n, degree + 1, d) and `weights` is (n, degree + 1)."""
        self.degree = points.shape[1] - 1
        self.rational = weights is not None
        legs = np.sqrt((np.diff(points, axis=1) ** 2).sum(axis=2)).sum(axis=1)
        self.knots: Floats = np.concatenate(([0.0], legs.cumsum()))
        self._widths = np.diff(self.knots)
        # Measured from each segment's start, a constant coordinate stays exactly constant.
        self._starts = points[:, 0].copy()
        net = points - points[:, :1]
        if weights is not None:
            net = np.concatenate((net * weights[..., None], weights[..., None]), axis=2)
        self._net = net

    def _segment(self, t: Floats) -> Indices:
        return self.knots[1:-1].searchsorted(t, "right")

    def derivatives(self, t: Floats, order: int) -> list[Floats]:
        """The position and its derivatives up to `order` (at most 2), each of shape (d, *t.shape)."""
        spend(_COST * t.size * self._net[0].size)
        if t.size <= _BATCH:
            return self._derivatives(t, order)
        flat, found = t.ravel(), [np.empty((self._starts.shape[1], t.size)) for _ in range(order + 1)]
        for rows in (slice(row, row + _BATCH) for row in range(0, t.size, _BATCH)):
            for values, part in zip(found, self._derivatives(flat[rows], order), strict=True):
                values[:, rows] = part
        return [values.reshape(-1, *t.shape) for values in found]

    def _derivatives(self, t: Floats, order: int) -> list[Floats]:
        segment = self._segment(t)
        width = self._widths[segment]
        u = (t - self.knots[segment]) / width
        net = _gathered(self._net, segment)  # (degree + 1, d, *t.shape)
        second = np.zeros(net.shape[1:])
        while len(net) > 2:  # de Casteljau's algorithm, whose last rows hold the derivatives
            if len(net) == 3 and order == 2:
                second = (net[0] - 2 * net[1] + net[2]) * (self.degree * (self.degree - 1) / width**2)
            net = net[:-1] + u * (net[1:] - net[:-1])
        chord = net[1] - net[0]
        value, first = net[0] + u * chord, chord * (self.degree / width)
        if self.rational:
            weight, rate, bend = value[-1], first[-1], second[-1]
            value = value[:-1] / weight
            first = (first[:-1] - rate * value) / weight
            second = (second[:-1] - 2 * rate * first - bend * value) / weight
        return [value + _gathered(self._starts, segment), first, second][: order + 1]


def bezier_spans(net: Floats, knots: Floats) -> Floats:
    """The Bézier points (spans, degree + 1, ...) of a B-spline along its first axis, by de Boor's polar form."""
    degree = len(knots) - len(net) - 1
    span = degree + (np.diff(knots[degree : len(net) + 1]) > 0).nonzero()[0]
    points = np.eye(degree + 1)[None, None]  # (span, Bézier point, de Boor point, control point)
    for level in range(1, degree + 1):
        at = knots[span[:, None] + (np.arange(degree + 1) >= level)][..., None]
        first = span[:, None, None] - degree + np.arange(level, degree + 1)
        fraction = ((at - knots[first]) / (knots[first + degree + 1 - level] - knots[first]))[..., None]
        points = points[:, :, :-1] * (1 - fraction) + points[:, :, 1:] * fraction
    return np.einsum("sij,sj...->si...", points[:, :, 0], net[span[:, None] - degree + np.arange(degree + 1)])


def elevated(nets: Floats, axis: int, count: int) -> Floats:
    """The same polynomials with `count` Bernstein coefficients along an axis."""
    nets = np.moveaxis(nets, axis, -1)
    while (have := nets.shape[-1]) < count:
        fraction = np.arange(1, have) / have
        nets = np.concatenate(
            (nets[..., :1], nets[..., :-1] * fraction + nets[..., 1:] * (1 - fraction), nets[..., -1:]), -1
        )
    return np.moveaxis(nets, -1, axis)
