"""Profiles for the tests, each written twice: as Quadrica's input, and as a NumPy function for brute force."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy import cos, exp, pi, sin, sqrt

import quadrica


class Shape(NamedTuple):
    given: dict
    curve: object  # t -> (r, z)
    t: tuple
    closed: bool = False
    corners: tuple = ()


def formula(r, z, t, curve, **others):
    return Shape({"r": r, "z": z, "t": t}, curve, t, **others)


def polyline(*points):
    rows = np.array(points, float)
    steps = np.arange(len(rows))

    def curve(t):
        return np.interp(t, steps, rows[:, 0]), np.interp(t, steps, rows[:, 1])

    return Shape({"points": points}, curve, (0, len(rows) - 1), points[0] == points[-1], tuple(steps[1:-1]))


def capsule(t):
    angle = np.minimum(t, pi / 2) + np.maximum(t - pi / 2 - 2, 0)
    return sin(angle), np.clip(t - pi / 2, 0, 2) - cos(angle)


QUARTER = [1, 0.5**0.5, 1]
CAPSULE = [
    {"points": [[0, -1], [1, -1], [1, 0]], "weights": QUARTER},
    {"points": [[1, 0], [1, 2]]},
    {"points": [[1, 2], [1, 3], [0, 3]], "weights": QUARTER},
]

SHAPES = {
    "wave": formula("2 + sin t", "t", (0, 4 * pi), lambda t: (2 + sin(t), t)),
    "torus": formula("2 + .7cos t", ".7sin t", (0, 2 * pi), lambda t: (2 + 0.7 * cos(t), 0.7 * sin(t)), closed=True),
    "leaning ring": formula(
        "3 + cos t + .4sin t",
        "1.3sin t + .2cos 2t",
        (1, 1 + 2 * pi),
        lambda t: (3 + cos(t) + 0.4 * sin(t), 1.3 * sin(t) + 0.2 * cos(2 * t)),
        closed=True,
    ),
    "sphere": formula("sin t", "-cos t", (0, pi), lambda t: (sin(t), -cos(t))),
    "egg": Shape(
        {"r": "sqrt(1 - t^2)(1 + .2t)", "z": "1.5t", "t": (-1, 1)},
        lambda t: (sin(t) * (1 - 0.2 * cos(t)), -1.5 * cos(t)),
        (0, pi),
    ),
    "apple": formula(
        "sin t (1 - .6cos t)",
        "cos t (1 - .8cos t)",
        (0, pi),
        lambda t: (sin(t) * (1 - 0.6 * cos(t)), cos(t) * (1 - 0.8 * cos(t))),
    ),
    "overhang": formula("1 + .5t", ".4t + .6sin 2t", (0, 6), lambda t: (1 + 0.5 * t, 0.4 * t + 0.6 * sin(2 * t))),
    "hyperboloid": formula("sqrt(1 + t^2)", "t", (-1.5, 2), lambda t: (sqrt(1 + t * t), t)),
    "bell": formula("t", "exp(-t^2)", (0, 3.5), lambda t: (t, exp(-t * t))),
    "ripples": formula("t", "cos(2t)/(1 + t^2)", (0, 6), lambda t: (t, cos(2 * t) / (1 + t * t))),
    "through the axis": formula("sin t", "t", (-2, 4), lambda t: (sin(t), t), corners=(0, pi)),
    "touching the axis": formula("t^2", "t", (-1, 1.2), lambda t: (t * t, t), corners=(0,)),
    "level inflection": formula("2 + t", "t^3", (-1, 1.1), lambda t: (2 + t, t**3)),
    "flat bottom": formula("2 + t", "t^4", (-1, 1.1), lambda t: (2 + t, t**4), corners=(0,)),
    "cusp": formula("1 + t^2", "t^3", (-1, 1.1), lambda t: (1 + t * t, t**3), corners=(0,)),
    "kink": formula("1 + |sin t|", "t", (-2, 2), lambda t: (1 + abs(sin(t)), t), corners=(0,)),
    "spike": formula(
        "1 + .1t + .5exp(-4000(t - .3137)^2)",
        "t",
        (-1, 1),
        lambda t: (1 + 0.1 * t + 0.5 * exp(-4000 * (t - 0.3137) ** 2), t),
    ),
    "capsule": Shape({"arcs": CAPSULE}, capsule, (0, pi + 2)),
    "cup": polyline((0, 0), (2, 0), (2.5, 3), (2.2, 3), (1.7, 0.4), (0, 0.6)),
    "washer": polyline((1, 0), (2, 0), (2, 0.5), (1, 0.5), (1, 0)),
    "double cone": polyline((-1, -1), (0, 0), (1.5, 1.5)),
}
SMOOTH = ["wave", "sphere", "egg", "hyperboloid", "spike", "capsule"]
METHODS = ["spline", "biconic", "conic", "cone"]


@cache
def surface(name, method="spline"):
    return quadrica.Revolution(**SHAPES[name].given, method=method)
