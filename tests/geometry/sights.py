"""Whether a point is seen, by brute-force ray casting."""

import numpy as np

import brute


def stopped_by_profile(shape, start, way, near, far):
    """Whether the ray meets one of many thin cones between the distances `near` and `far`."""
    r, z = shape.curve(np.sort(np.concatenate((np.linspace(*shape.t, 6001), shape.corners))))
    r = abs(r)
    if abs(way[2]) < 1e-9:
        way = way + np.array([0, 0, 1e-9])
    distance = (z - start[2]) / way[2]
    offset, drift = start[:2] + distance[:-1, None] * way[:2], np.diff(distance)[:, None] * way[:2]
    a, b = (drift**2).sum(axis=1) - np.diff(r) ** 2, (offset * drift).sum(axis=1) - r[:-1] * np.diff(r)
    with np.errstate(all="ignore"):
        u = (-b + np.array([[1], [-1]]) * np.sqrt(b * b - a * ((offset**2).sum(axis=1) - r[:-1] ** 2))) / a
    hit = (distance[:-1] + u * np.diff(distance))[(u >= 0) & (u <= 1)]
    return bool(((hit > near) & (hit < far)).any())


def stopped_by_balls(tube, start, way, near, far):
    balls = tube.balls(np.linspace(*tube.t, 6001))
    distance = np.clip((balls[:, :3] - start) @ way, near, far)
    return bool((np.linalg.norm(start + distance[:, None] * way - balls[:, :3], axis=1) < balls[:, 3] - 2e-6).any())


def rays_from(points, view):
    toward = view["eye"] - points if "eye" in view else np.tile(-view["direction"], (len(points), 1))
    length = np.linalg.norm(toward, axis=1)
    return zip(points, toward / length[:, None], length if "eye" in view else length * np.inf, strict=True)


def inner_samples(points, closed, size, count=7):
    """Some points of a polyline that are clear of its ends, where a ray's answer is beyond doubt."""
    along = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    margin = 0 if closed else 0.04 * size
    usable = points[(along >= margin) & (along <= along[-1] - margin)]
    return usable[np.unique(np.linspace(0, len(usable) - 1, count).astype(int))] if len(usable) else usable


def disagrees(visible, stopped, size, start, way, far, hider=0.02, blur=6e-5):
    """Whether a ray's answer differs from `visible`. What hides it must be at least the share `hider` of the size away.

    What lies within the share `blur` of the size of an outline may count as seen.
    """
    if not visible:
        return not stopped(start, way, hider * size, far)
    across = blur * size * np.linalg.svd([way])[2][1:]
    beside = [(0, 0), *zip(np.cos(np.arange(8) * np.pi / 4), np.sin(np.arange(8) * np.pi / 4), strict=True)]
    return all(stopped(start + step @ across, way, 0.02 * size, far) for step in np.array(beside))


def share_wrong(curves, view, size, stopped):
    """How many samples disagree with `stopped`, and how many were tried."""
    verdicts = [
        disagrees(visible, stopped, size, *ray)
        for points, closed, visible in curves
        for ray in rays_from(inner_samples(points, closed, size), view)
    ]
    return sum(verdicts), len(verdicts)


def ends_of_arcs(curve):
    return np.concatenate([brute.sample(arc, 5)[:-1] for arc in curve.arcs] + [curve.arcs[-1].points[-1:]])
