"""Parametric test surfaces with their closed forms, and slices of them by brute force on a fine grid."""

import zlib
from collections import Counter
from functools import cache
from math import pi
from typing import NamedTuple

import numpy as np
from numpy import cos, exp, sin, sqrt

from quadrica import Parametric


class Form(NamedTuple):
    formulas: str
    u: tuple
    v: tuple
    at: object
    euler: int


SQUARE, TURN = (-1, 1), (0, 2 * pi)
FORMS = {
    "dome": Form("u, v, sqrt(4 - u^2 - v^2)", SQUARE, SQUARE, lambda u, v: (u, v, sqrt(4 - u * u - v * v)), 1),
    "saddle": Form("u, v, u v", SQUARE, SQUARE, lambda u, v: (u, v, u * v), 1),
    "monkey": Form("u, v, u^3 - 3u v^2", SQUARE, SQUARE, lambda u, v: (u, v, u**3 - 3 * u * v * v), 1),
    "hills": Form("u, v, sin(2u) cos(3v)/2", (-2, 2), (-2, 2), lambda u, v: (u, v, sin(2 * u) * cos(3 * v) / 2), 1),
    "crater": Form(
        "u, v, exp(-(u^2 + v^2 - 1)^2)", (-2, 2), (-2, 2), lambda u, v: (u, v, exp(-((u * u + v * v - 1) ** 2))), 1
    ),
    "gutter": Form("u, v, |u| + v^2", SQUARE, SQUARE, lambda u, v: (u, v, abs(u) + v * v), 1),
    "barrel": Form("u, v, sqrt(1 - u^2)", SQUARE, SQUARE, lambda u, v: (u, v, sqrt(1 - u * u)), 1),
    "sphere": Form(
        "cos u sin v, sin u sin v, cos v", TURN, (0, pi), lambda u, v: (cos(u) * sin(v), sin(u) * sin(v), cos(v)), 2
    ),
    "cone": Form("v cos u, v sin u, v", TURN, (0, 1), lambda u, v: (v * cos(u), v * sin(u), v), 1),
    "tube": Form("cos u, sin u, v", TURN, (0, 2), lambda u, v: (cos(u), sin(u), v), 0),
    "torus": Form(
        "(2 + cos v) cos u, (2 + cos v) sin u, sin v",
        TURN,
        TURN,
        lambda u, v: ((2 + cos(v)) * cos(u), (2 + cos(v)) * sin(u), sin(v)),
        0,
    ),
    "twisted torus": Form(
        "(2 + cos(v + u/3)) cos u, (2 + cos(v + u/3)) sin u, sin(v + u/3)",
        TURN,
        TURN,
        lambda u, v: ((2 + cos(v + u / 3)) * cos(u), (2 + cos(v + u / 3)) * sin(u), sin(v + u / 3)),
        0,
    ),
    "mobius": Form(
        "(2 + v cos(u/2)) cos u, (2 + v cos(u/2)) sin u, v sin(u/2)",
        TURN,
        SQUARE,
        lambda u, v: ((2 + v * cos(u / 2)) * cos(u), (2 + v * cos(u / 2)) * sin(u), v * sin(u / 2)),
        0,
    ),
    "helicoid": Form("v cos u, v sin u, u/4", (0, 9), SQUARE, lambda u, v: (v * cos(u), v * sin(u), u / 4), 1),
}


@cache
def build(name):
    form = FORMS[name]
    return Parametric(**dict(zip("xyz", form.formulas.split(", "), strict=True)), u=form.u, v=form.v)


@cache
def triangles(name, count=240):
    form = FORMS[name]
    shares = (1 - cos(np.linspace(0, pi, count + 1))) / 4 + np.linspace(0, 0.5, count + 1)
    u, v = np.meshgrid(*(a + (b - a) * shares for a, b in (form.u, form.v)))
    return triangles_of(np.stack(form.at(u, v), axis=-1))


def triangles_of(p):
    """(n, 3, 3) two for each cell of a grid of points."""
    halves = (p[:-1, :-1], p[1:, :-1], p[1:, 1:]), (p[:-1, :-1], p[1:, 1:], p[:-1, 1:])
    return np.concatenate([np.stack(half, axis=2).reshape(-1, 3, 3) for half in halves])


def level_length(corners, values):
    """The length of the curve on which values (n, 3), spread linearly over triangles (n, 3, 3), are zero."""
    after, ahead = np.roll(values, 1, axis=1), np.roll(corners, 1, axis=1)
    cut = (values > 0) != (after > 0)
    ends = corners[cut] + (values[cut] / (values[cut] - after[cut]))[:, None] * (ahead[cut] - corners[cut])
    return np.linalg.norm(ends[::2] - ends[1::2], axis=1).sum()


@cache
def graph(z):
    return Parametric(x=SQUARE, y=SQUARE, z=z)


def seeded(name):
    return np.random.default_rng(zlib.crc32(name.encode()))


def kinds(stack):
    return dict(Counter(transition.kind for transition in stack.transitions))


def euler(stack):
    signs = {"IMAX": 1, "IMIN": 1, "ISAD": -1, "BMAX": 1, "BMINSAD": -1, "BMIN": 0, "BMAXSAD": 0}
    return sum(signs[transition.kind] for transition in stack.transitions)


def points_of(curves):
    """The ends, and three inner points, of every arc."""
    found = []
    u = np.linspace(0, 1, 5)[:, None]
    for arc in (arc for curve in curves for arc in curve.arcs):
        basis = np.hstack((1 - u, u) if len(arc.points) == 2 else ((1 - u) ** 2, 2 * u * (1 - u), u * u)) * arc.weights
        found.append(basis @ arc.points / basis.sum(axis=1, keepdims=True))
    return np.concatenate(found)


CIRCLE = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)], float)
CIRCLE_WEIGHTS = np.resize((1, 0.5**0.5), 9)


def nurbs_ring(profile, weights):
    """One NURBS patch: a profile of quarter circles, turned about the z axis."""
    points = [[(r * x, r * y, z) for r, z in profile] for x, y in CIRCLE]
    along, across = ([0, *np.arange(count // 2 + 1).repeat(2), count // 2] for count in (9, len(profile)))
    return {"points": points, "weights": np.outer(CIRCLE_WEIGHTS, weights), "knots_u": along, "knots_v": across}


def quad(a, b, c, d):
    return {"points": [[a, b], [d, c]]}


def box(size, centre=(0, 0, 0)):
    """Six faces that do not all face one way."""
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], float)
    return [quad(*(np.insert(square, axis, side, axis=1) * size + centre)) for axis in range(3) for side in (-1, 1)]
