"""Spines for the tests, each written twice, and brute-force answers that share nothing with the library."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy import cos, exp, pi, sin

import brute
import quadrica


class Tube(NamedTuple):
    given: dict
    spine: object  # t -> (x, y, z, r)
    t: tuple
    closed: bool = False

    @property
    def has_rims(self):
        return not (self.closed or self.given.get("caps"))

    def balls(self, t):
        return np.stack(np.broadcast_arrays(*self.spine(t), t)[:4], axis=-1)

    def circles(self, t):
        """The centres, the axes (toward the middle of the range) and the radii of the circles at t (n,)."""
        ball, one, two = self.balls(t + np.where(t < np.mean(self.t), 1e-5, -1e-5) * np.arange(3)[:, None])
        rate = 4 * one - two - 3 * ball
        rate /= np.linalg.norm(rate[:, :3], axis=1, keepdims=True)
        axis, lean, radius = rate[:, :3], rate[:, 3], ball[:, 3]
        return ball[:, :3] - (radius * lean)[:, None] * axis, axis, radius * np.sqrt(1 - lean**2)

    def rims(self):
        return zip(*self.circles(np.array(self.t, float)), strict=True)


def formula(texts, t, spine, closed=False, **others):
    return Tube(dict(zip("xyzr", texts.split(";"), strict=True)) | {"t": t} | others, spine, t, closed)


def polyline(*points, **others):
    rows, steps = np.array(points, float), np.arange(len(points))
    return Tube(
        {"points": points} | others,
        lambda t: [np.interp(t, steps, column) for column in rows.T],
        (0, len(points) - 1),
        points[0] == points[-1],
    )


NET = np.array([[0, 0, 0, 0.2], [2, 2, 0, 1.0], [4, -2, 1, 0.1], [6, 0, 0, 0.5]])


def cubic(t):
    return [(1 - t) ** 3 * a + 3 * t * (1 - t) ** 2 * b + 3 * t * t * (1 - t) * c + t**3 * d for a, b, c, d in NET.T]


def elbow(t):
    angle = np.clip(t - 2, 0, pi / 2)
    return np.minimum(t - 2, 0) + sin(angle), 1 - cos(angle) + np.maximum(t - 2 - pi / 2, 0), 0, 0.4


ELBOW = [
    {"points": [[-2, 0, 0, 0.4], [0, 0, 0, 0.4]]},
    {"points": [[0, 0, 0, 0.4], [1, 0, 0, 0.4], [1, 1, 0, 0.4]], "weights": [1, 0.5**0.5, 1]},
    {"points": [[1, 1, 0, 0.4], [1, 3, 0, 0.4]]},
]

REGULAR = {
    "spring": formula("1.5cos t;1.5sin t;.25t;.4", (0, 9), lambda t: (1.5 * cos(t), 1.5 * sin(t), 0.25 * t, 0.4)),
    "ring": formula("2cos t;2sin t;0;.7", (0, 2 * pi), lambda t: (2 * cos(t), 2 * sin(t), 0, 0.7), closed=True),
    "fat ring": formula("cos t;sin t;0;.97", (0, 2 * pi), lambda t: (cos(t), sin(t), 0, 0.97), closed=True),
    "knot": formula(
        "(2 + cos 3t)cos 2t;(2 + cos 3t)sin 2t;sin 3t;.35 + .1cos t",
        (0, 2 * pi),
        lambda t: ((2 + cos(3 * t)) * cos(2 * t), (2 + cos(3 * t)) * sin(2 * t), sin(3 * t), 0.35 + 0.1 * cos(t)),
        closed=True,
    ),
    "snake": formula("t;.5sin t;0;.3", (-4, 4), lambda t: (t, 0.5 * sin(t), 0, 0.3), caps=True),
    "beads": formula("t;.02t^2;0;.5 + .2sin 2t", (-3, 3), lambda t: (t, 0.02 * t * t, 0, 0.5 + 0.2 * sin(2 * t))),
    "straight beads": formula("0;0;t;.5 + .2sin 2t", (-3, 3), lambda t: (0, 0, t, 0.5 + 0.2 * sin(2 * t))),
    "shell": formula(
        "e^(.2t)cos t;e^(.2t)sin t;-2e^(.2t);.4e^(.2t)",
        (-5, 3),
        lambda t: (exp(0.2 * t) * cos(t), exp(0.2 * t) * sin(t), -2 * exp(0.2 * t), 0.4 * exp(0.2 * t)),
    ),
    "tusk": formula("2sin t;2cos t;0;.3t", (0, 2), lambda t: (2 * sin(t), 2 * cos(t), 0, 0.3 * t), caps=True),
    "bezier": Tube({"arcs": [{"points": NET}]}, cubic, (0, 1)),
    "elbow": Tube({"arcs": ELBOW}, elbow, (0, 4 + pi / 2)),
}
CREASED = {
    "zigzag": polyline((0, 0, 0, 0.5), (2, 0, 0, 0.5), (2, 2, 0, 0.3), (3, 2.5, 2, 0.6), caps=True),
    "frame": polyline((0, 0, 0, 0.4), (3, 0, 0, 0.4), (3, 2, 0, 0.4), (0, 2, 0, 0.4), (0, 0, 0, 0.4)),
    "crumpled": polyline(
        *(
            np.c_[np.arange(25) / 8, np.zeros((25, 2)), np.full(25, 0.6)]
            + 0.03 * sin(np.arange(100) ** 2).reshape(25, 4)
        ).tolist(),
        caps=True,
    ),
    "kinked": formula("t;|sin t|;0;.3", (-2, 2), lambda t: (t, abs(sin(t)), 0, 0.3), caps=True),
    "folded": formula("t;t^2;0;.8", (-1.5, 1.5), lambda t: (t, t * t, 0, 0.8), caps=True),
}
TUBES = REGULAR | CREASED
SCHEMES = ["rq-sphere", "cone-sphere"]


@cache
def canal(name, method="rq-sphere"):
    return quadrica.Canal(**TUBES[name].given, method=method)


def signed_distance(tube, points):
    """The distance from the union of all balls, negative inside."""
    grid = np.linspace(*tube.t, 1201)

    def gap(t, points):
        ball = tube.balls(t)
        return np.linalg.norm(points - ball[..., :3], axis=-1) - ball[..., 3]

    gaps = np.pad(gap(grid, points[:, None]), ((0, 0), (1, 1)), constant_values=np.inf)
    point, near = np.nonzero((gaps[:, 1:-1] <= gaps[:, :-2]) & (gaps[:, 1:-1] < gaps[:, 2:]))
    point, near = np.tile(point, 2), np.concatenate((near - 1, near))
    t = brute.least(lambda t: gap(t, points[point]), grid[np.maximum(near, 0)], grid[np.minimum(near + 1, 1200)])
    distance = np.full(len(points), np.inf)
    np.minimum.at(distance, point, gap(t, points[point]))
    return distance


def telling_parameters(tube, normal):
    """The ends, and the extrema of the top and the bottom of the ball."""
    grid = np.linspace(*tube.t, 2401)
    found = [np.array(tube.t, float)]
    for side in (1, -1):
        for sign in (1, -1):

            def height(t, side=side, sign=sign):
                return sign * (tube.balls(t) @ (*normal, side))

            values = np.pad(height(grid).round(13), 1, constant_values=np.inf)
            dips = np.nonzero((values[1:-1] <= values[:-2]) & (values[1:-1] < values[2:]))[0]
            found.append(brute.least(height, grid[np.maximum(dips - 1, 0)], grid[np.minimum(dips + 1, 2400)]))
    return np.sort(np.concatenate(found))


def heights(tube, normal):
    """The lowest and the highest point at each telling parameter. A ball may stick out of an open tube, so there they
    are those of its circle."""
    t = telling_parameters(tube, normal)
    if not tube.has_rims:
        return tube.balls(t) @ (*normal, -1), tube.balls(t) @ (*normal, 1)
    centre, axis, radius = tube.circles(t)
    reach = radius * np.linalg.norm(np.cross(axis, normal), axis=1)
    return centre @ normal - reach, centre @ normal + reach


def topology(tube, normal, offset):
    """The numbers of loops and branches on a regular tube, for a plane that is not tangent."""
    low, high = heights(tube, normal)
    states = (offset > low).astype(int) + (offset > high)
    if tube.given.get("caps"):
        states = [states[0] * (states[0] != 1), *states, states[-1] * (states[-1] != 1)]
    return brute.count_curves(states, tube.closed)


def assert_sound(section, tube, plane, tolerance, size):
    """Joined arcs in the plane and on the surface, whose branches end on the end circles."""
    for curve in section.curves:
        assert all((arc.weights > 0).all() and np.isfinite(arc.weights).all() for arc in curve.arcs)
        assert all(np.linalg.norm(a.points[-1] - b.points[0]) <= 1e-13 * size for a, b in brute.joints(curve))
        for end in () if curve.closed or curve.touching else (curve.arcs[0].points[0], curve.arcs[-1].points[-1]):
            assert tube.has_rims
            misses = [np.hypot((end - c) @ a, np.linalg.norm(np.cross(end - c, a)) - r) for c, a, r in tube.rims()]
            assert min(misses) <= tolerance
    points = brute.samples(section, most=200)
    assert abs(points @ plane.normal - plane.offset).max(initial=0) <= 1e-13 * size
    assert abs(signed_distance(tube, points)).max(initial=0) <= tolerance
    assert all("folds" in warning for warning in section.warnings)
