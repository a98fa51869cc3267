"""A surface of rational Bézier patches."""

from functools import cache
from math import comb

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes, Field
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.curves.paths.bezier import elevated
from quadrica.numerics.arrays import Floats, Indices, in_batches
from quadrica.numerics.tolerances import ROUNDOFF

_BATCH = 200_000  # numbers in a working array, so that it stays in the processor's cache


def _with_derivatives(nets: Floats, order: int) -> Floats:
    """(n, p q, k, c): the nets (n, p, q, c), and those of their derivatives at the same degree."""

    def by(axis: int, net: Floats) -> Floats:
        return elevated(np.diff(net, axis=axis) * (net.shape[axis] - 1), axis, net.shape[axis])

    u, v = by(1, nets), by(2, nets)
    every = [nets, u, v, by(1, u), by(2, u), by(2, v)] if order == 2 else [nets, u, v][: 1 + 2 * order]
    return np.stack(every, axis=3).reshape(len(nets), -1, len(every), nets.shape[3])


@cache
def _binomials(count: int) -> Floats:
    return np.array([[comb(count - 1, i)] for i in range(count)], float)


def _basis(uv: Floats, shape: tuple[int, ...]) -> Floats:
    """(p q, n) the products of the Bernstein polynomials in u and in v."""
    powers = np.ones((max(shape), 2, 2, len(uv)))  # (exponent, x or 1 - x, u or v, point)
    powers[1, 0] = uv.T
    powers[1, 1] -= powers[1, 0]
    for exponent in range(2, len(powers)):
        np.multiply(powers[exponent - 1], powers[1], out=powers[exponent])
    u, v = (_binomials(n) * powers[:n, 0, axis] * powers[n - 1 :: -1, 1, axis] for axis, n in enumerate(shape))
    return (u[:, None] * v).reshape(len(u) * len(v), -1)


def _evaluate(nets: Floats, shape: tuple[int, ...], rational: bool, patch: Indices, uv: Floats) -> Floats:
    """The jet (k, n, c) from nets with their derivatives. If they are rational, their last channel is the weight."""
    flat = nets.reshape(*nets.shape[:2], -1)

    def batch(rows: slice) -> Floats:
        return (_basis(uv[rows], shape).T.copy()[:, None] @ flat.take(patch[rows], axis=0))[:, 0]

    jet = in_batches(batch, len(uv), 1 + _BATCH // flat[0].size).reshape(len(uv), *nets.shape[2:]).transpose(1, 0, 2)
    if not rational:
        return jet
    w, jet = jet[..., -1:] / jet[0, :, -1:], jet[..., :-1] / jet[0, :, -1:]
    jet[1:] -= w[1:] * jet[0]
    if len(jet) > 3:
        jet[3:] -= w[[1, 1, 2]] * jet[[1, 2, 2]] + w[[1, 2, 2]] * jet[[1, 1, 2]]
    return jet


def _restriction(low: Floats, high: Floats, count: int) -> Floats:
    """Matrices (n, count, count) that give the Bernstein coefficients on each interval."""
    points = np.eye(count)[None, None]
    for level in range(1, count):
        fraction = np.where(np.arange(count) >= level, high[:, None], low[:, None])[..., None, None]
        points = points[:, :, :-1] * (1 - fraction) + points[:, :, 1:] * fraction
    return points[:, :, 0]


class BezierSurface(ParametricSurface):
    """From control nets (n, p, q, 4) of weighted points and weights. `nets` has the weights only if they differ."""

    def __init__(self, nets: Floats, centre: Floats) -> None:
        self.count, self.centre = len(nets), centre
        self._rational = bool(np.ptp(nets[..., 3]) > ROUNDOFF)
        self.nets = nets if self._rational else nets[..., :3] / nets[..., 3:]
        self._jets: dict[int, Floats] = {}

    def _jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        if order not in self._jets:
            self._jets[order] = _with_derivatives(self.nets, order)
        return _evaluate(self._jets[order], self.nets.shape[1:3], self._rational, patch, uv)

    def height(self, normal: Floats) -> Field:
        return _BezierHeight(np.concatenate((self.nets[..., :3] @ normal[:, None], self.nets[..., 3:]), axis=3))


class _BezierHeight:
    def __init__(self, nets: Floats) -> None:
        self._shape, self._rational, self._nets = nets.shape[1:3], nets.shape[3] == 2, _with_derivatives(nets, 1)

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        jet = _evaluate(self._nets, self._shape, self._rational, patch, uv)[..., 0]
        return jet[0], jet[1:].T

    def _slopes(self, boxes: Boxes) -> Floats:
        (p, q), count = self._shape, len(boxes)
        left, right = (_restriction(boxes.low[:, i], boxes.high[:, i], n) for i, n in enumerate(self._shape))
        nets = right[:, None] @ (left @ self._nets[boxes.patch].reshape(count, p, -1)).reshape(count, p, q, -1)
        nets = nets.reshape(count, p * q, 3, -1)
        rates = nets[:, :, 1:, 0]
        if self._rational:  # With h = P / W the slope (P' - h W') / W is linear in h, so the extremes of h bound it.
            heights = nets[:, :, 0, 0] / nets[:, :, 0, 1]
            ends = np.stack((heights.min(axis=1), heights.max(axis=1)))[..., None, None]
            rates = np.hstack(tuple((rates - ends * nets[:, :, 1:, 1]) / nets[:, :, :1, 1]))
        return np.stack((rates.min(axis=1), rates.max(axis=1)), axis=1)

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        both = in_batches(lambda rows: self._slopes(boxes[rows]), len(boxes), 1 + _BATCH // 2 // self._shape[0] ** 3)
        return both[:, 0], both[:, 1]
