"""Random surfaces with closed forms, and their intersections by brute force on a fine grid."""

from math import pi
from typing import NamedTuple

import numpy as np
from numpy import cos, sin
from numpy.linalg import norm

from quadrica import Canal, Revolution


class Solid(NamedTuple):
    """`at` maps the unit square to the surface, with the second parameter going round. `depth` is negative inside."""

    surface: object
    at: object
    depth: object
    periodic: bool


def turned(random, profile, formulas, span, depth, periodic):
    origin, frame = random.normal(size=3) * 0.6, np.linalg.qr(random.normal(size=(3, 3)))[0]

    def at(u, v):
        r, z = profile(span[0] + u * (span[1] - span[0]))
        return np.stack(np.broadcast_arrays(r * cos(2 * pi * v), r * sin(2 * pi * v), z), axis=-1) @ frame + origin

    def inside(points):
        local = (points - origin) @ frame.T
        return depth(norm(local[..., :2], axis=-1), local[..., 2])

    surface = Revolution(r=formulas[0], z=formulas[1], t=span, origin=origin, axis=frame[2])
    return Solid(surface, at, inside, periodic)


def torus(random):
    big, small = random.uniform(1, 2), random.uniform(0.15, 0.8)
    return turned(
        random,
        lambda t: (big + small * cos(t), small * sin(t)),
        (f"{big} + {small} cos t", f"{small} sin t"),
        (0, 2 * pi),
        lambda r, z: np.hypot(r - big, z) - small,
        True,
    )


def gourd(random):
    size, depth, lobes = random.uniform(0.8, 2), random.uniform(0, 0.3), random.integers(1, 6)
    reach = f"{size} (1 + {depth} cos({lobes} t))"
    return turned(
        random,
        lambda t: size * (1 + depth * cos(lobes * t)) * np.array((sin(t), cos(t))),
        (f"{reach} sin t", f"{reach} cos t"),
        (0, pi),
        lambda r, z: np.hypot(r, z) - size * (1 + depth * cos(lobes * np.arctan2(r, z))),
        False,
    )


def vase(random):
    """Open at both ends, so it has no inside."""
    mean, wave, pace = random.uniform(0.3, 1.5), random.uniform(0, 0.6), random.uniform(1, 4)
    formulas = f"{mean} (1 + {wave} sin({pace} t))", "t"
    return turned(random, lambda t: (mean * (1 + wave * sin(pace * t)), t), formulas, (-1.5, 1.5), None, False)


def tube(random, closed=False):
    """A bent tube that does not fold, with open ends; or a closed one."""
    origin, frame = random.normal(size=3) * 0.6, np.linalg.qr(random.normal(size=(3, 3)))[0]
    wide, deep, lift = random.uniform((1.3, 1.3, 0), (2, 2, 0.25))
    mean, wave, end = random.uniform(0.1, 0.45), random.uniform(0, 0.35), 2 * pi if closed else random.uniform(2, 5)

    def ball(t):
        local = np.stack((wide * cos(t), deep * sin(t), lift * sin(2 * t)), axis=-1)
        return local @ frame + origin, mean * (1 + wave * sin(3 * t))

    def at(u, v):
        (centre, r), (ahead, more), (behind, less) = (ball(u * end + step) for step in (0, 1e-5, -1e-5))
        speed = norm(ahead - behind, axis=-1)
        axis, lean = (ahead - behind) / speed[..., None], ((less - more) / speed)[..., None]
        first = np.cross(axis, frame[2])
        first /= norm(first, axis=-1, keepdims=True)
        outward = cos(2 * pi * v)[..., None] * first + sin(2 * pi * v)[..., None] * np.cross(axis, first)
        return centre + r[..., None] * (lean * axis + np.sqrt(1 - lean**2) * outward)

    def depth(points):
        local = (points - origin) @ frame.T
        t = np.arctan2(local[..., 1] / deep, local[..., 0] / wide)
        for step in (0.2, 0.1, 0.03, 0.01, 1e-3):
            before, here, after = (norm(points - c, axis=-1) - r for c, r in map(ball, (t - step, t, t + step)))
            t = t + step * np.clip((before - after) / 2 / np.maximum(before - 2 * here + after, 1e-12), -2, 2)
        centre, r = ball(t)
        return norm(points - centre, axis=-1) - r

    terms = zip(origin, wide * frame[0], deep * frame[1], lift * frame[2], strict=True)
    x, y, z = ("({}) + ({}) cos t + ({}) sin t + ({}) sin(2t)".format(*own) for own in terms)
    return Solid(Canal(x=x, y=y, z=z, r=f"{mean} (1 + {wave} sin(3t))", t=(0, end)), at, depth, closed)


def ring(random):
    return tube(random, closed=True)


def random_pair(seed):
    """Any surface, and a closed one."""
    random = np.random.default_rng(seed)
    return (torus, gourd, vase, tube, ring)[seed % 5](random), (torus, gourd, ring)[seed % 3](random)


def by_grid(one, other, count):
    """How many loops and branches the other's depth has on a grid of triangles over the first, and their length."""
    u, v = np.meshgrid(np.linspace(0, 1, count + 1), np.arange(count) / count, indexing="ij")
    points = one.at(u, v).reshape(-1, 3)
    depth, index = other.depth(points), np.arange(u.size).reshape(u.shape)
    if one.periodic:
        index[-1] = index[0]
    beside = np.roll(index, 1, axis=1)
    corners = np.array([(index[:-1], index[1:], beside[1:]), (index[:-1], beside[1:], beside[:-1])])
    corners = corners.transpose(0, 2, 3, 1).reshape(-1, 3)
    ahead = np.roll(corners, 1, axis=1)
    cut = (depth[corners] > 0) != (depth[ahead] > 0)
    a, b = np.sort((corners[cut], ahead[cut]), axis=0)
    ends = points[a] + (depth[a] / (depth[a] - depth[b]))[:, None] * (points[b] - points[a])
    _, edge, uses = np.unique(a.astype(float) * u.size + b, return_inverse=True, return_counts=True)
    above = list(range(len(uses)))

    def root(item):
        while above[item] != item:
            above[item] = above[above[item]]
            item = above[item]
        return item

    for first, second in edge.reshape(-1, 2).tolist():
        above[root(first)] = root(second)
    branches = int((uses == 1).sum()) // 2
    return len(set(map(root, range(len(uses))))) - branches, branches, norm(ends[::2] - ends[1::2], axis=1).sum()
