"""One shape in every form that can express it: as a revolution, a tube, formulas or NURBS.

A shape is written once, as a Python function. Called with arrays it gives points for brute force, and called with
`Text` it gives the formulas for the library.
"""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy import cos, pi, sin
from numpy.lib.mixins import NDArrayOperatorsMixin

import charts

TURN, ARCH = (0, 2 * pi), (0, pi)
SIGNS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^"}
WORDS = {"absolute": "abs", "maximum": "max", "minimum": "min", "negative": "-"}


class Text(NDArrayOperatorsMixin):
    """A formula that NumPy's functions and Python's operators extend."""

    def __init__(self, text):
        self.text = text

    def __str__(self):
        return self.text

    def __array_ufunc__(self, function, _, *arguments):
        name = function.__name__
        if name in SIGNS:
            return Text(f" {SIGNS[name]} ".join(f"({own})" for own in arguments))
        return Text(f"{WORDS.get(name, name)}({', '.join(map(str, arguments))})")


def spelled(function, names):
    return [str(own) for own in function(*map(Text, names))]


class Shape(NamedTuple):
    """Attributes:
    forms: For the name of each form, what builds it in a `Pose`.
    at, u, v: The true surface, covered once, for brute force. None where there is no simple map.
    closed: Whether it has no boundary.
    simple: Whether it never passes through itself, so that it has areas and a volume.
    """

    forms: dict
    at: object = None
    u: tuple = ()
    v: tuple = ()
    closed: bool = False
    simple: bool = True

    def also(self, **forms):
        return self._replace(forms=self.forms | forms)

    def triangles(self, count=200):
        """Crowded toward the sides, where formulas are steepest."""
        steps = (1 - cos(np.linspace(0, pi, count + 1))) / 4 + np.linspace(0, 0.5, count + 1)
        u, v = (own if len(own) > 2 else own[0] + (own[1] - own[0]) * steps for own in (self.u, self.v))
        return charts.triangles_of(np.stack(np.broadcast_arrays(*self.at(*np.meshgrid(u, v))), axis=-1))


def formulas(at, u, v):
    return lambda pose: pose.parametric(spelled(at, "uv"), u, v)


def surface(at, u, v, period=None, **facts):
    """Formulas as given, with their variables exchanged, and with the seam elsewhere if u can start anywhere."""
    forms = {"formulas": formulas(at, u, v), "exchanged": formulas(lambda a, b: at(b, a), v, u)}
    if period or (period is None and np.isclose(u[1] - u[0], 2 * pi)):
        forms["other seam"] = formulas(at, (u[0] + 0.7, u[1] + 0.7), v)
    return Shape(forms, at, u, v, **facts)


def graph(height, reach=1, degree=None):
    """With a `degree` in each variable, also as the Bézier patch through the same values."""
    shape = surface(lambda x, y: (x, y, height(x, y)), (-reach, reach), (-reach, reach), period=False)
    if degree is None:
        return shape
    steps = np.linspace(-reach, reach, degree + 1)
    inverse = np.linalg.inv(bernstein(degree, np.linspace(0, 1, degree + 1)))
    x, y = np.meshgrid(steps, steps, indexing="ij")
    net = np.stack((x, y, (inverse @ height(x, y) @ inverse.T).round(13)), axis=2)
    return shape.also(nurbs=lambda pose: pose.patch({"points": net}))


def bernstein(degree, t):
    rows = np.ones((len(t), 1))
    for _ in range(degree):
        rows = np.pad(rows * (1 - t[:, None]), ((0, 0), (0, 1))) + np.pad(rows * t[:, None], ((0, 0), (1, 0)))
    return rows


def _about_z(profile):
    def at(u, v):
        r, z = profile(v)
        return r * cos(u), r * sin(u), z

    return at


def revolved(profile, t, **facts):
    r, z = spelled(profile, "t")
    shape = surface(_about_z(profile), TURN, t, **facts)
    return shape._replace(forms={"revolution": lambda pose: pose.revolution({"r": r, "z": z, "t": t})} | shape.forms)


def nurbs(points, weights=None):
    """The patch swept by a polyline, or with `weights` by a chain of conic arcs."""
    given = charts.nurbs_ring(points, np.ones(len(points)) if weights is None else weights)
    if weights is None:
        given["knots_v"] = [0, *range(len(points)), len(points) - 1]
    return lambda pose: pose.patch(given)


def _broken_line(values, t):
    """The polyline through the values at t = 0, 1, …, as a sum of kinks."""
    bends = np.diff(np.diff(values), prepend=0).tolist()
    kinks = (bend * np.maximum(t - knot, 0) for knot, bend in enumerate(bends) if knot and bend)
    return sum(kinks, values[0] + bends[0] * t)


def lathed(*points):
    """A part with a polyline for its profile."""

    def at(t):
        return [_broken_line(column, t) for column in zip(*points, strict=True)]

    forms = {
        "revolution": lambda pose: pose.revolution({"points": points}),
        "nurbs": nurbs(points),
        "formulas": formulas(_about_z(at), TURN, (0, len(points) - 1)),
    }
    closed = points[0] == points[-1] or points[0][0] == points[-1][0] == 0
    return Shape(forms, _about_z(at), TURN, np.linspace(0, len(points) - 1, 40 * len(points) - 39), closed)


def rounded(*points):
    """A part whose profile is a chain of lines and quarter circles: ends and apexes in turn, with None for a line's."""
    weights = [0.5**0.5 if index % 2 and point else 1 for index, point in enumerate(points)]
    net = np.array([point or np.add(points[index - 1], points[index + 1]) / 2 for index, point in enumerate(points)])
    arcs = [{"points": net[a : b + 1], "weights": weights[a : b + 1]} for a, b in pairwise(range(0, len(net), 2))]

    def at(t):
        arc = np.minimum(t.astype(int), len(arcs) - 1)
        rows, u = 2 * arc[..., None] + np.arange(3), t - arc
        basis = np.stack(((1 - u) ** 2, 2 * u * (1 - u), u * u), axis=-1) * np.array(weights)[rows]
        return [(basis * column[rows]).sum(axis=-1) / basis.sum(axis=-1) for column in net.T]

    forms = {"revolution": lambda pose: pose.revolution({"arcs": arcs}), "nurbs": nurbs(net, weights)}
    closed = points[0] == points[-1] or points[0][0] == points[-1][0] == 0
    return Shape(forms, _about_z(at), TURN, np.linspace(0, len(arcs), 60 * len(arcs) + 1), closed)


def _canal(given, pose):
    return pose.canal(given)


def tube(spine, t, **more):
    return partial(_canal, dict(zip("xyzr", spelled(spine, "t"), strict=True), t=t, **more))


def pipe(*points, **more):
    return partial(_canal, {"points": points, **more})


def pipework(*points, caps=False):
    """A polyline tube, given from either end, and if it is a ring from another corner."""
    forms = {"tube": pipe(*points, caps=caps), "reversed": pipe(*points[::-1], caps=caps)}
    if ring := points[0] == points[-1]:
        forms["other start"] = pipe(*points[1:], points[1])
    return Shape(forms, closed=caps or ring)
