"""Smooth random surfaces as closed forms: the point and the normal at any parameters, and the projection."""

from typing import NamedTuple

import numpy as np

import brute
import nurbs
import sights
import specimens
from brute import unit

STEP = 1e-5


def _nearest(gap, shape, points):
    grid = np.linspace(*shape.t, 4000 if "knots_u" in shape.given else 400)  # a short span may hold a hairpin
    ends = grid[[0, -1]] + np.array([-1, 1]) * shape.closed
    near = gap(grid, points[:, None]).argmin(axis=1)
    return brute.least(lambda t: gap(t, points), *np.clip(grid[near] + [[-1], [1]] * np.diff(grid[:2]), *ends))


class RevolutionForm(NamedTuple):
    shape: object

    def build(self, pose):
        return pose.revolution(self.shape.given)

    def at(self, t, angle):
        (r, z), (dr, dz) = self.shape.curve(t), np.subtract(self.shape.curve(t + STEP), self.shape.curve(t - STEP))
        x, y = np.cos(angle), np.sin(angle)
        return np.stack((r * x, r * y, z + 0 * x), axis=-1), unit(np.stack((dz * x, dz * y, 0 * x - dr), axis=-1))

    def project(self, points):
        def gap(t, points):
            r, z = self.shape.curve(t)
            return np.hypot(np.hypot(points[..., 0], points[..., 1]) - r, points[..., 2] - z)

        return self.at(_nearest(gap, self.shape, points), np.arctan2(points[:, 1], points[:, 0]))

    def distance(self, points):
        return brute.distance_to_surface(self.shape, points)

    def rims(self):
        ends = zip(*self.shape.curve(np.array(self.shape.t, float)), strict=True)
        return [] if self.shape.closed else [((0, 0, z), (0, 0, 1), r) for r, z in ends if r > 1e-9]

    def stops(self, *ray):
        return sights.stopped_by_profile(self.shape, *ray)


class Revolved(RevolutionForm):
    """Given to the library as a parametric surface or as NURBS."""

    def build(self, pose):
        return pose.revolved(self.shape.given)


class CanalForm(NamedTuple):
    shape: object

    def build(self, pose):
        return pose.canal(self.shape.given)

    def at(self, t, angle):
        ball, rate = self.shape.balls(t), self.shape.balls(t + STEP) - self.shape.balls(t - STEP)
        axis, lean = unit(rate[..., :3]), -rate[..., 3:] / np.linalg.norm(rate[..., :3], axis=-1, keepdims=True)
        first = unit(np.cross(axis, (0, 0, 1)))
        outward = np.cos(angle)[..., None] * first + np.sin(angle)[..., None] * np.cross(axis, first)
        normal = lean * axis + np.sqrt(1 - lean**2) * outward
        return ball[..., :3] + ball[..., 3:] * normal, normal

    def project(self, points):
        """On the capped tube."""

        def gap(t, points):
            ball = self.shape.balls(t)
            return np.linalg.norm(points - ball[..., :3], axis=-1) - ball[..., 3]

        ball = self.shape.balls(_nearest(gap, self.shape, points))
        normal = unit(points - ball[:, :3])
        return ball[:, :3] + ball[:, 3:] * normal, normal

    def distance(self, points):
        return np.linalg.norm(points - self.project(points)[0], axis=1)

    def rims(self):
        return list(self.shape.rims()) if self.shape.has_rims else []

    def stops(self, *ray):
        return sights.stopped_by_balls(self.shape, *ray)


def random_form(random, open_tubes=True):
    if random.integers(2):
        return RevolutionForm(specimens.smooth_profile(random))
    tube = specimens.wobbly_tube(random, random.integers(3) == 0)
    return CanalForm(tube if open_tubes else tube._replace(given=tube.given | {"caps": True}))


def solid(random):
    return random_form(random, open_tubes=False)


def parametric_surface(random):
    kind = random.integers(4)
    if kind == 0:
        return Revolved(nurbs.profile(random, smooth=True))
    if kind == 1:
        return Revolved(specimens.pick(random, (specimens.vase, specimens.ring, specimens.gourd))(random))
    return nurbs.Landscape.drawn(random, smooth=True)


def grid_edges(form, random, along, around):
    """(2, n, 2) the parameters at both ends of the edges of a grid."""
    if isinstance(form, nurbs.Landscape):
        t, across = np.linspace(0, 1, along), np.linspace(0, 1, around)
    else:
        t = np.interp(np.arange(along) + 0.5, (0, along), form.shape.t)
        across = np.linspace(0, 2 * np.pi, around) + random.uniform()
    nodes = np.stack(np.meshgrid(t, across, indexing="ij"), axis=-1)
    pairs = (nodes[1:], nodes[:-1]), (nodes[:, 1:], nodes[:, :-1])
    return np.concatenate([np.reshape(pair, (2, -1, 2)) for pair in pairs], axis=1)


def zeros(field, edges, random, most, steps):
    """The parameters of a zero on some of the edges along which a field changes its sign, by the Illinois method."""
    values = field(np.concatenate(edges)).reshape(2, -1)
    chosen = random.permutation(np.flatnonzero(values[0] * values[1] < 0))[:most]
    (a, b), (fa, fb) = edges[:, chosen], values[:, chosen]
    for _ in range(steps * bool(len(chosen))):
        c = b - (b - a) * (fb / (fb - fa + 1e-300))[:, None]
        fc = field(c)
        crossed = fc * fb < 0
        a, fa, b, fb = np.where(crossed[:, None], b, a), np.where(crossed, fb, fa / 2), c, fc
    return b[abs(fb) < 1e-10]


def distance_to_curves(answer, pose, points, tolerance):
    lines = [pose.local(curve.polyline(tolerance * pose.scale / 4)) for curve in brute.all_curves(answer)]
    lines += [pose.local([point.at] * 2) for point in answer.points]
    if not lines:
        return np.full(len(points), np.inf)
    start, step = (
        np.concatenate([line[:-1] for line in lines]),
        np.concatenate([np.diff(line, axis=0) for line in lines]),
    )
    offset = points[:, None] - start
    share = np.clip((offset * step).sum(axis=2) / ((step * step).sum(axis=1) + 1e-300), 0, 1)
    return np.linalg.norm(offset - share[..., None] * step, axis=2).min(axis=1)
