"""Random NURBS, by the Cox-de Boor recurrence; and the level curves of a field over the unit square."""

from typing import NamedTuple

import numpy as np
from numpy.linalg import norm

import brute
import charts
from brute import unit
from shapes import Shape


def basis(knots, count, t):
    """(2, ..., count) the B-splines at t and their derivatives. The last span that t can be in is closed."""
    t = np.asarray(t, float)[..., None]
    span = np.clip(knots.searchsorted(t, "right") - 1, len(knots) - count - 1, count - 1)
    values = 1.0 * (span == np.arange(len(knots) - 1))
    for degree in range(1, len(knots) - count):
        width = knots[degree:] - knots[:-degree]
        scaled = values / np.where(width > 0, width, np.inf)
        rising = scaled * (t - knots[:-degree])
        values = rising[..., :-1] + (values - rising)[..., 1:]
    return np.array((values, -degree * np.diff(scaled)))


def knots(random, smooth):
    """Uneven ones for the range from 0 to 1, mostly clamped, with some repeated; and how many points they need."""
    degree = int(random.integers(1 + smooth, 5))
    inner = (0.15 + random.exponential(size=random.integers(2, 5))).cumsum()
    inner = (inner[:-1] / inner[-1]).repeat(random.integers(1, degree + 1 - smooth, len(inner) - 1))
    before, after = random.uniform(0.05, 0.4, (2, degree)).cumsum(axis=1) * (random.integers(4) == 0)
    return np.concatenate((-before[::-1], [0], inner, [1], 1 + after)), len(inner) + degree + 1


def _grid(u, v):
    return np.stack(np.meshgrid(u, v), -1).reshape(-1, 2)


def _between(values, parts):
    """The values, with each step between them in so many."""
    return np.interp(np.arange(parts * (len(values) - 1) + 1) / parts, np.arange(len(values)), values)


def _stations(knots, count):
    """Where each control point has its say, from 0 to 1."""
    return np.array([knots[row + 1 : row + len(knots) - count].mean() for row in range(count)])


def profile(random, smooth):
    """A rising curve, which may start on the axis; given as the patch that it sweeps."""
    along, count = knots(random, smooth)
    net = np.column_stack((random.uniform(0.5, 2, count), 3 * _stations(along, count)))
    net[0, 0] *= along[0] < 0 or random.integers(2)
    weights = random.uniform(0.5, 2, count)

    def curve(t):
        weighted = basis(along, count, t)[0] * weights
        return tuple(weighted @ column / weighted.sum(axis=-1) for column in net.T)

    given = charts.nurbs_ring(net, weights) | {"knots_v": along}
    return Shape(given, curve, (0, 1), corners=tuple(np.unique(along.clip(0, 1))))


class Landscape(NamedTuple):
    """One patch over about a square, as a form whose two parameters run from 0 to 1."""

    given: dict

    @classmethod
    def drawn(cls, random, smooth):
        (along_u, rows), (along_v, columns) = knots(random, smooth), knots(random, smooth)
        x, y = np.meshgrid(3 * _stations(along_u, rows), 3 * _stations(along_v, columns), indexing="ij")
        z = random.normal(size=x.shape) * 10 ** random.uniform(-1.3, -0.3)
        weights = 2 ** random.uniform(-1, 1, x.shape) if random.integers(4) else np.ones(x.shape)
        given = {"points": np.stack((x, y, z), axis=2), "weights": weights, "knots_u": along_u, "knots_v": along_v}
        return cls(given)

    def build(self, pose):
        return pose.patch(self.given)

    def lines(self):
        """The values of u, and of v, at which spans end."""
        return [np.unique(self.given[key].clip(0, 1)) for key in ("knots_u", "knots_v")]

    def jet(self, u, v):
        """(3, ..., 3) the points, and their derivatives by u and by v."""
        points, weights = self.given["points"], self.given["weights"][..., None]
        u, v = np.broadcast_arrays(u, v)
        one, other = basis(self.given["knots_u"], len(points), u), basis(self.given["knots_v"], points.shape[1], v)
        rows = np.tensordot(one, np.concatenate((points * weights, weights), axis=2), 1)
        jet = (other[[0, 0, 1], ..., None, :] @ rows[[0, 1, 0]])[..., 0, :]
        jet = jet / jet[0, ..., 3:]
        jet[1:] -= jet[1:, ..., 3:] * jet[0]
        return jet[..., :3]

    def at(self, u, v):
        points, by_u, by_v = self.jet(u, v)
        return points, unit(np.cross(by_u, by_v))

    def project(self, points):
        """For points close to it: by Newton's method within the nearest ninths of spans, which hold no crease."""
        u, v = (_between(own, 3) for own in self.lines())
        low, high = _grid(u[:-1], v[:-1]), _grid(u[1:], v[1:])
        tried = low + (high - low) * _grid(*[np.linspace(0, 1, 6)] * 2)[:, None]
        # Half of the searches first go for the point straight above or below, which a steep wall cannot mislead.
        seen = np.array([(1, 1, 1), (1, 1, 0)])
        offsets = self.jet(*np.moveaxis(tried, -1, 0))[0] - points[:, None, None]
        apart = np.sqrt(offsets**2 @ seen.T).transpose(0, 1, 3, 2)  # (point, sample, measure, ninth)
        ninth = apart.min(axis=1).argsort()[..., :5]
        sample, ninth = (own.reshape(-1, 10) for own in (np.take_along_axis(apart.argmin(axis=1), ninth, 2), ninth))
        uv, low, high = tried[sample, ninth], low[ninth], high[ninth] - 1e-14
        for turn in range(12):
            uv = uv.clip(low, high)
            at, *rates = self.jet(uv[..., 0], uv[..., 1])
            rates = np.stack(rates, axis=-2) * (seen.repeat(5, axis=0)[:, None] if turn < 4 else 1)
            pull = rates @ (points[:, None] - at)[..., None]
            held = ((uv <= low) & (pull[..., 0] < 0)) | ((uv >= high) & (pull[..., 0] > 0))
            uv = uv + np.linalg.solve(rates @ rates.mT + 1e20 * held[..., None] * np.eye(2), pull)[..., 0]
        feet, normals = self.at(*np.moveaxis(uv.clip(low, high), -1, 0))
        best = np.arange(len(points)), norm(feet - points[:, None], axis=-1).argmin(axis=1)
        return feet[best], normals[best]

    def distance(self, points):
        return norm(points - self.project(points)[0], axis=1)

    def stops(self, start, way, near, far):
        corners = charts.triangles_of(self.jet(*np.meshgrid(*[np.linspace(0, 1, 100)] * 2))[0]) - start
        flat = corners @ (np.linalg.svd([way])[2][1:].T @ (1, 1j))
        turns = (np.roll(flat, 1, axis=1).conj() * np.roll(flat, -1, axis=1)).imag
        hit = (turns > 0).all(axis=1) | (turns < 0).all(axis=1)
        distance = (turns[hit] * (corners[hit] @ way)).sum(axis=1) / turns[hit].sum(axis=1)
        return bool(((distance > near) & (distance < far)).any())


def telling_places(field, lines):
    """(n, 2) where a field of u and v is level, or level along one of these lines of each; and where they cross."""
    found = [_grid(*lines)]
    for way, (own, other) in enumerate((lines, lines[::-1])):
        steps = np.union1d(_between(other, 80), np.clip(other + np.array([[-1e-7], [1e-7]]), 0, 1))

        def along(fixed, t, way=way):
            return field(*(fixed, t)[:: 1 - 2 * way])

        rise = np.diff(along(own[:, None], steps))
        line, step = np.nonzero(rise[:, 1:] * rise[:, :-1] < 0)
        sign = np.sign(rise[line, step + 1])
        t = brute.least(lambda t, at=own[line], sign=sign: sign * along(at, t), steps[step], steps[step + 2])
        found.append(np.column_stack((own[line], t)[:: 1 - 2 * way]))
    uv, h = _grid(*(_between(own, 14)[1::2] for own in lines)), 1e-5
    around = h * np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1)])[:, None]
    for _ in range(12):
        middle, east, west, north, south, corner = field(*np.moveaxis(uv + around, -1, 0))
        a, b, c = east + west - 2 * middle, corner - east - north + middle, north + south - 2 * middle
        p, q = (east - west) / 2, (north - south) / 2
        move = h * np.column_stack((c * p - b * q, a * q - b * p)) / (a * c - b * b + 1e-100)[:, None]
        uv, move = (
            values[(abs(uv - move - 0.5) < 0.5).all(axis=1) & (norm(move, axis=1) < 0.2)] for values in (uv, move)
        )
        uv = uv - move
        kept = np.unique(uv.round(4), axis=0, return_index=True)[1]
        uv, move = uv[kept], move[kept]
    return np.concatenate([*found, uv[norm(move, axis=1) < 1e-6]])
