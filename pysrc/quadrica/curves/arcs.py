"""Conic arcs in arrays: the one form in which every operation gives its curves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Table, columns, counted_off, in_batches
from quadrica.numerics.vectors import dots

LINE, ELLIPSE, PARABOLA, HYPERBOLA = range(4)
ARC_KINDS = ("line", "ellipse", "parabola", "hyperbola")
#: A box may fall short by this fraction of its size, which no picture shows.
_BOUNDS_ERROR = 1e-5
#: A circular arc spans a right angle at most, and a little more so that rounding never makes five arcs of a circle.
_WIDEST = 1.572
#: The nodes in (0, 1) and the factors of the 8-point Gauss-Legendre rule.
_NODES = np.array([0.1834346424956498, 0.5255324099163290, 0.7966664774136267, 0.9602898564975363])
_FACTORS = 0.3626837833783620, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763
#: One panel gives 12 digits if the legs of the control polygon agree so well, and the weight is so near to 1.
_GENTLE_LEGS, _GENTLE_WEIGHT = 0.8, 0.1
#: Twelve panels do unless the legs fold back or differ tenfold, or the weight is farther than this from 2.
_SHARP_LEGS, _SHARP_WEIGHT = 0.01, 1.6
_MOST_HALVINGS = 30  # what is still sharp after so many has no length to speak of
#: For a weight this near to 1 the closed form of an arc's area cancels, and its series with these terms is used.
_NEAR_PARABOLA, _AREA_SERIES = 1e-4, (2 / 3, 4 / 15, -6 / 35)


def _rule(panels: int) -> tuple[Floats, Floats, Floats]:
    """The rule on equal parts of [0, 1]: factors, and at its nodes the quartic monomials and 2 u (1 - u)."""
    u = ((np.arange(panels)[:, None] + np.concatenate((1 - _NODES, 1 + _NODES)) / 2) / panels).reshape(-1, 1)
    monomials = u ** np.arange(5) * (1 - u) ** np.arange(4, -1, -1)
    return np.tile(_FACTORS, 2 * panels) / (2 * panels), monomials, 2 * u * (1 - u)


_SHORT_RULE, _LONG_RULE = _rule(1), _rule(12)  # for gentle arcs and for bent ones


@dataclass(frozen=True)
class Arcs(Table):
    """Rational quadratic Bézier arcs with end weights of 1, in the plane or in space.

    Attributes:
        points: (n, 3, d) control points. A line has its middle one halfway.
        weight: (n,) the middle weight.
        kind: (n,) indices into `ARC_KINDS`.
    """

    points: Floats
    weight: Floats
    kind: Indices

    @classmethod
    def none(cls, dimension: int = 2) -> "Arcs":
        return cls(np.empty((0, 3, dimension)), np.empty(0), np.empty(0, np.intp))

    @classmethod
    def lines(cls, start: Floats, end: Floats) -> "Arcs":
        """Straight arcs between points (n, d)."""
        return cls(np.stack((start, (start + end) / 2, end), axis=1), np.ones(len(start)), np.full(len(start), LINE))

    def reversed(self) -> "Arcs":
        """The same curve, run backward."""
        return Arcs(self.points[::-1, ::-1], self.weight[::-1], self.kind[::-1])

    def placed(self, origin: Floats, axes: Floats) -> "Arcs":
        """Plane arcs carried into space by two axes (2, 3) and an origin (3,), or one for each control point."""
        points = self.points.reshape(-1, 2) @ axes + origin
        return Arcs(points.reshape(-1, 3, 3), self.weight, self.kind)

    def at(self, arc: Indices, u: Floats) -> Floats:
        """The point (m, d) of each given arc at its parameter u."""
        v = 1 - u
        basis = np.array([v * v, 2 * u * v * self.weight[arc], u * u])
        basis /= basis[0] + basis[1] + basis[2]
        return (basis.T[:, None] @ self.points.take(arc, axis=0))[:, 0]

    def parts(self, arc: Indices, start: Floats, end: Floats) -> "Arcs":
        """The part of each given arc between two parameters."""
        u, v = np.array([start, start, end]).T, np.array([start, end, end]).T  # the polar form's arguments
        middle = (u + v - 2 * u * v) * self.weight[arc, None]
        basis = np.stack(((1 - u) * (1 - v), middle, u * v), axis=2)
        weights = basis.sum(axis=2)
        weight = weights[:, 1] / np.sqrt(weights[:, 0] * weights[:, 2])
        return Arcs(basis / weights[..., None] @ self.points.take(arc, axis=0), weight, self.kind[arc])

    def velocities(self, arc: Indices, u: Floats) -> Floats:
        """The derivative (m, d) of each given arc at its parameter u."""
        v, weight = 1 - u, self.weight[arc]
        points = self.points.take(arc, axis=0)
        first, second = points[:, 1] - points[:, 0], points[:, 2] - points[:, 1]
        scale = 2 / (1 + 2 * u * v * (weight - 1)) ** 2
        return (scale * v * (v * weight + u))[:, None] * first + (scale * u * (u * weight + v))[:, None] * second

    def steps(self, tolerance: float) -> Indices:
        """How many equal parameter steps keep the chords of each arc within `tolerance` of it."""
        bow = self.points[:, 0] - 2 * self.points[:, 1] + self.points[:, 2]
        height = np.sqrt(dots(bow, bow)) / 4
        return np.sqrt(height * np.maximum(self.weight, 1) / tolerance).astype(np.intp) + 1

    def sample(self, steps: Indices, with_end: Indices) -> Floats:
        """Points at equal parameter steps, arc after arc. An arc's last point is given where `with_end` is 1."""
        step, arc = counted_off(steps + with_end)
        return self.at(arc, step / steps[arc])

    def bounds(self) -> Floats:
        """The least and the greatest coordinates (2, d), or zeros if there are no arcs."""
        if not len(self):
            return np.zeros((2, self.points.shape[2]))
        steps = self.steps(_BOUNDS_ERROR * float(np.ptp(self.points, axis=(0, 1)).max()) or 1.0)
        points = self.sample(steps, np.ones_like(steps))
        return np.array([points.min(axis=0), points.max(axis=0)])

    @cached_property
    def lengths(self) -> Floats:
        """The length of each arc, to about 12 digits."""
        a, b = self.points[:, 1] - self.points[:, 0], self.points[:, 2] - self.points[:, 1]
        return in_batches(lambda rows: _lengths(a[rows], b[rows], self.weight[rows]), len(a))

    def swept_areas(self) -> Floats:
        """For plane arcs, the integral of x dy along each: around a loop they add up to its signed area."""
        (x0, x1, x2), (y0, y1, y2) = self.points.T
        triangle = ((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)) / 2
        return (x0 + x2) * (y2 - y0) / 2 + triangle * _filled_fraction(self.weight)


def _lengths(a: Floats, b: Floats, weight: Floats, depth: int = 0) -> Floats:
    """Lengths of arcs from their two control legs. Bent arcs get a longer rule, and sharply bent ones are halved."""
    aa, ab, bb = dots(a, a), dots(a, b), dots(b, b)
    twice, squared = 2 * weight, weight * weight
    quartic = np.array(
        [squared * aa, twice * (aa + ab), aa + bb + 2 * (squared + 1) * ab, twice * (ab + bb), squared * bb]
    )
    excess = weight - 1

    def integral(rule: tuple[Floats, Floats, Floats], rows: Indices | slice) -> Floats:
        factors, monomials, bump = rule
        return 2 * factors @ (np.sqrt(abs(monomials @ quartic[:, rows])) / (1 + bump * excess[rows]) ** 2)

    total, longest = integral(_SHORT_RULE, slice(None)), np.maximum(aa, bb)
    bent = ((ab < _GENTLE_LEGS * longest) | (abs(excess) > _GENTLE_WEIGHT)).nonzero()[0]
    if len(bent):
        total[bent] = integral(_LONG_RULE, bent)
        legs = np.minimum(aa, bb) + np.minimum(ab, 0) * 4
        sharp = bent[((legs < _SHARP_LEGS * longest) | (abs(excess - 1) > _SHARP_WEIGHT))[bent]]
        if len(sharp) and depth < _MOST_HALVINGS:
            a, b, fraction = a[sharp], b[sharp], (weight / (1 + weight))[sharp, None]
            middle, weight = (a + b) * (1 - fraction) / 2, np.sqrt((1 + weight[sharp]) / 2)
            halves = np.concatenate((fraction * a, middle)), np.concatenate((middle, fraction * b)), np.tile(weight, 2)
            total[sharp] = _lengths(*halves, depth + 1).reshape(2, -1).sum(axis=0)
    return total


def _filled_fraction(weight: Floats) -> Floats:
    """The fraction of its control triangle that lies between an arc and its chord."""
    excess = weight - 1
    fraction = _AREA_SERIES[0] + excess * (_AREA_SERIES[1] + excess * _AREA_SERIES[2])
    far = abs(excess) > _NEAR_PARABOLA
    w = weight[far]
    angle = np.arccos(np.minimum(w, 1)) + np.arccosh(np.maximum(w, 1))
    fraction[far] = w * (angle / np.sqrt(abs(1 - w * w)) - w) / (1 - w * w)
    return fraction


def circle_arcs(
    centre: Floats, radius: Floats, start: Floats, end: Floats, widest: float = _WIDEST
) -> tuple[Arcs, Indices]:
    """Counter-clockwise plane arcs, none wider than `widest`, between two angles of each circle; and their circles."""
    counts = np.ceil((end - start) / widest).astype(np.intp)
    step, row = counted_off(counts)
    half = (end - start)[row] / (2 * counts[row])
    weight, turn = np.cos(half), np.exp(1j * half)
    first = radius[row] * np.exp(1j * (start[row] + 2 * step * half))
    points = columns(first, first * turn / weight, first * turn * turn) + (centre @ (1, 1j))[row, None]
    return Arcs(np.ascontiguousarray(points).view(float).reshape(-1, 3, 2), weight, np.full(len(row), ELLIPSE)), row


def circle_parts(
    centre: Floats, first: Floats, second: Floats, radius: Floats, start: Floats, end: Floats, widest: float = _WIDEST
) -> tuple[Arcs, Indices]:
    """As `circle_arcs` for circles in space, with angles from the unit vector `first` toward `second`."""
    flat, row = circle_arcs(np.zeros((len(radius), 2)), radius, start, end, widest)
    points = centre[row, None] + flat.points @ np.stack((first, second), axis=1)[row]
    return Arcs(points, flat.weight, flat.kind), row


def circles(radii: Floats, turn: Floats) -> Arcs:
    """Four arcs for each circle about the origin; `turn` is 1 for counter-clockwise and -1 for clockwise."""
    ring = np.array([[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]], float)
    quarters = ring[np.arange(0, 8, 2)[:, None] + np.arange(3)]
    points = (quarters * columns(radii, radii * turn)[:, None, None]).reshape(-1, 3, 2)
    return Arcs(points, np.full(len(points), 0.5**0.5), np.full(len(points), ELLIPSE))
