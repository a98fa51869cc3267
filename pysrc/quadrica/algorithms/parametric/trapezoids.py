"""A surface whose patches are curved trapezoids in the parameters of another.

The point (s, t) of a patch has u = u(s) and v = (1 - t) a(s) + t b(s), where u, a and b are polynomials.
"""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes, Field
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.numerics import chebyshev
from quadrica.numerics.arrays import Floats, Indices, columns, in_batches


class Trapezoids(ParametricSurface):
    """Patch i is a part of patch i of `source`. `series` (n, 3, k) are the Chebyshev series of u, a and b."""

    def __init__(self, source: ParametricSurface, series: Floats) -> None:
        self.stand_for(source, len(series))
        self._source, derivatives = source, [series]
        for _ in range(3):
            derivatives.append(chebyshev.differentiated(derivatives[-1]))
        self._series = np.stack(derivatives[:3], axis=1)
        self._bends = abs(np.array(derivatives[2:])).sum(axis=3).transpose(0, 2, 1)  # bound the last two derivatives

    def sides(self, patch: Indices, s: Floats, order: int) -> Floats:
        """(order + 1, 3, n) u, a and b, and their derivatives."""
        series = self._series[:, : order + 1].reshape(self.count, 3 * order + 3, -1)

        def batch(rows: slice) -> Floats:
            return (series.take(patch[rows], axis=0) @ chebyshev.basis(s[rows], series.shape[2])[..., None])[..., 0]

        return in_batches(batch, len(s)).T.reshape(order + 1, 3, -1)

    def mapped(self, patch: Indices, st: Floats, order: int) -> tuple[Floats, Floats, Floats, Floats]:
        """The source's parameters (n, 2); then u, v and b - a, each (order + 1, n) with its derivatives by s."""
        u, a, b = self.sides(patch, st[:, 0], order).transpose(1, 0, 2)
        v = a * (1 - st[:, 1]) + b * st[:, 1]
        return columns(u[0], v[0]).clip(0, 1), u, v, b - a

    def in_source(self, patch: Indices, uv: Floats) -> tuple[Indices, Floats]:
        return patch, self.mapped(patch, uv, 0)[0]

    def _jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        places, *rates = self.mapped(patch, uv, order)
        jet, (u, v, height) = self._source.jet(patch, places, order), (own[..., None] for own in rates)
        if not order:
            return jet
        found = [jet[0], jet[1] * u[1] + jet[2] * v[1], jet[2] * height[0]]
        if order == 2:
            by_u, by_v = jet[3:5] * u[1] + jet[4:6] * v[1]
            found.append(by_u * u[1] + by_v * v[1] + jet[1] * u[2] + jet[2] * v[2])
            found += by_v * height[0] + jet[2] * height[1], jet[5] * height[0] ** 2
        return np.array(found)

    def ranges(self, boxes: Boxes) -> tuple[Floats, Floats]:
        """Bounds (2, 3, n) of u, a and b over each box, and of their derivatives."""
        half = (boxes.high[:, 0] - boxes.low[:, 0]) / 2
        known = self.sides(boxes.patch, boxes.low[:, 0] + half, 2)
        reach = abs(known[1:]) * half + self._bends[..., boxes.patch] * half**2 / 2
        values, rates = np.stack((known[:2] - reach, known[:2] + reach), axis=1)
        return values, rates

    def height(self, normal: Floats) -> Field:
        return _MappedField(self._source.height(normal), self)


def _product(one: Floats, other: Floats) -> Floats:
    """Of intervals (2, n). Zero times an infinite bound is zero."""
    corners = np.nan_to_num(one[:, None] * other, posinf=np.inf, neginf=-np.inf)
    return np.array((corners.min(axis=(0, 1)), corners.max(axis=(0, 1))))


@dataclass(frozen=True)
class _MappedField:
    field: Field
    surface: Trapezoids

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        places, u, v, height = self.surface.mapped(patch, uv, 1)
        value, rates = self.field.at(patch, places)
        return value, columns(rates[:, 0] * u[1] + rates[:, 1] * v[1], rates[:, 1] * height[0])

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        (values, rates), t = self.surface.ranges(boxes), np.array((boxes.low[:, 1], boxes.high[:, 1]))

        def across(bounds: Floats) -> Floats:
            ends = bounds[:, 1, None] * (1 - t) + bounds[:, 2, None] * t
            return np.array((ends[0].min(axis=0), ends[1].max(axis=0)))

        hull = np.stack((values[:, 0], across(values)), axis=2).clip(0, 1)
        by_u, by_v = np.array(self.field.slopes(Boxes(boxes.patch, *hull))).transpose(2, 0, 1)
        by_s = _product(by_u, rates[:, 0]) + _product(by_v, across(rates))
        low, high = np.stack((by_s, _product(by_v, (values[:, 2] - values[::-1, 1]).clip(0))), axis=2)
        return np.fmax(low, -np.inf), np.fmin(high, np.inf)
