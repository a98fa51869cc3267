"""Named surfaces and everyday parts, in the positions that people type them in. `comparing` puts the questions."""

from itertools import pairwise

import numpy as np
from numpy import cbrt, cos, cosh, exp, log, maximum, minimum, pi, sin, sinh, sqrt, tan, tanh

import charts
from forms import ARCH, TURN, formulas, graph, lathed, nurbs, pipe, pipework, revolved, rounded, surface, tube
from quadrica import Patches

LATITUDE, TWICE, ROOT_HALF = (-pi / 2, pi / 2), (0, 4 * pi), 0.5**0.5
HALF_CIRCLE = np.array([(0, -1), (1, -1), (1, 0), (1, 1), (0, 1)], float), np.resize((1, ROOT_HALF), 5)


def ball(u, v):
    return sin(v) * cos(u), sin(v) * sin(u), cos(v)


def torus(major, **facts):
    return revolved(lambda t: (major + cos(t), sin(t)), TURN, closed=True, **facts).also(
        nurbs=nurbs(np.add(charts.CIRCLE, (major, 0)), charts.CIRCLE_WEIGHTS),
        tube=tube(lambda t: (major * cos(t), major * sin(t), 0, 1), TURN),
        swept_twice=formulas(lambda u, v: ((major + cos(v)) * cos(u), (major + cos(v)) * sin(u), sin(v)), TURN, TWICE),
    )


def polar(radius, t=ARCH, **facts):
    return revolved(lambda t: (radius(t) * sin(t), radius(t) * cos(t)), t, closed=True, **facts)


def superquadric(power):
    def at(u, v):
        return power(cos(v)) * power(cos(u)), power(cos(v)) * power(sin(u)), power(sin(v))

    return surface(at, (-pi, pi), LATITUDE, closed=True)


def klein(u, v):
    across = 2 + cos(u / 2) * sin(v) - sin(u / 2) * sin(2 * v)
    return across * cos(u), across * sin(u), sin(u / 2) * sin(v) + cos(u / 2) * sin(2 * v)


def boy(u, v):
    below, ring = 2 - 2**0.5 * sin(3 * u) * sin(2 * v), 2**0.5 * cos(v) ** 2
    x, y = ring * cos(2 * u) + cos(u) * sin(2 * v), ring * sin(2 * u) - sin(u) * sin(2 * v)
    return x / below, y / below, 3 * cos(v) ** 2 / below


def spring(u, v):
    lean, rise = 2 / 4.25**0.5, 0.5 / 4.25**0.5
    out, up = 2 + 0.6 * cos(u), 0.6 * sin(u)
    return out * cos(v) + up * rise * sin(v), out * sin(v) - up * rise * cos(v), v / 2 + up * lean


def cyclide(u, v):
    below, b = 2 - 0.5 * cos(u) * cos(v), 3.75**0.5
    x, y = 1 * (0.5 - 2 * cos(u) * cos(v)) + b * b * cos(u), b * sin(u) * (2 - cos(v))
    return x / below, y / below, b * sin(v) * (0.5 * cos(u) - 1) / below


def seashell(u, v):
    size = 1 - v / (4 * pi)
    return (size * (1 + cos(u)) + 0.2) * cos(v), (size * (1 + cos(u)) + 0.2) * sin(v), size * sin(u) + v / 3


def harmonic(radius, **facts):
    return surface(lambda u, v: [radius(u, v) * own for own in ball(u, v)], TURN, ARCH, closed=True, **facts)


def faces(patches):
    return lambda pose: Patches([own | {"points": pose.placed(own["points"])} for own in patches])


CORNERS = [(1, 1, 0), (-1, 1, 0), (-1, -1, 0), (1, -1, 0)]
ROOF = [charts.quad(a, b, (0, 0, 1), (0, 0, 1)) for a, b in zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True)]
DIAMOND = [(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0), (1, 0, 0)]
OCTAHEDRON = [charts.quad(a, b, (0, 0, z), (0, 0, z)) for a, b in pairwise(DIAMOND) for z in (-1, 1)]
CROSSING = {"closed": True, "simple": False}

SHAPES = {
    # Quadrics
    "sphere": revolved(lambda t: (sin(t), cos(t)), ARCH, closed=True).also(
        nurbs=nurbs(*HALF_CIRCLE),
        inner_pole=formulas(ball, ARCH, TURN),
        swept_twice=formulas(ball, TURN, TURN),
        on_its_side=formulas(lambda u, v: np.roll(np.array(ball(u, v), object), 1), TURN, ARCH),
    ),
    "hemisphere": revolved(lambda t: (sin(t), cos(t)), (0, pi / 2)).also(
        nurbs=nurbs(HALF_CIRCLE[0][2:], HALF_CIRCLE[1][2:]),
        root=formulas(lambda u, v: (v * cos(u), v * sin(u), sqrt(1 - v**2)), TURN, (0, 1)),
        inner_pole=formulas(ball, ARCH, LATITUDE),
    ),
    "spheroid": revolved(lambda t: (2 * sin(t), cos(t)), ARCH, closed=True).also(
        nurbs=nurbs(HALF_CIRCLE[0] * (2, 1), HALF_CIRCLE[1])
    ),
    "ellipsoid": surface(lambda u, v: (3 * sin(v) * cos(u), 2 * sin(v) * sin(u), cos(v)), TURN, ARCH, closed=True),
    "cylinder": revolved(lambda t: (1, t), (-1, 1)).also(
        nurbs=nurbs([(1, -1), (1, 1)]),
        tube=pipe((0, 0, -1, 1), (0, 0, 1, 1)),
        swept_twice=formulas(lambda u, v: (cos(u), sin(u), v), TWICE, (-1, 1)),
        overlapping=formulas(lambda u, v: (cos(u), sin(u), v), (0, 7), (-1, 1)),
    ),
    "cone": revolved(lambda t: (t, t), (0, 1)).also(
        nurbs=nurbs([(0, 0), (1, 1)]),
        swept_twice=formulas(lambda u, v: (v * cos(u), v * sin(u), abs(v)), TURN, (-1, 1)),
    ),
    "double cone": revolved(lambda t: (t, t), (-1, 1)).also(nurbs=nurbs([(-1, -1), (1, 1)])),
    "paraboloid": revolved(lambda t: (t, t**2), (0, 1)).also(
        nurbs=nurbs([(0, 0), (0.5, 0), (1, 1)], (1, 1, 1)),
        root=formulas(lambda u, v: (sqrt(v) * cos(u), sqrt(v) * sin(u), v), TURN, (0, 1)),
        swept_twice=formulas(lambda u, v: (v * cos(u), v * sin(u), v**2), TURN, (-1, 1)),
    ),
    "hyperboloid": revolved(lambda t: (sqrt(1 + t**2), t), (-1, 1)).also(
        ruled=formulas(lambda u, v: (cos(u) - v * sin(u), sin(u) + v * cos(u), v), TURN, (-1, 1))
    ),
    "hyperboloid's bowl": revolved(lambda t: (sinh(t), cosh(t)), (0, 1.2)),
    "saddle": graph(lambda x, y: x**2 - y**2, degree=2),
    "ruled saddle": graph(lambda x, y: x * y, degree=1),
    "parabolic trough": graph(lambda x, y: x**2 + 0 * y, degree=2),
    # Rings, and shapes that pinch
    "torus": torus(2),
    "thin torus": torus(5),
    "horn torus": torus(1),
    "orbital": polar(lambda t: abs(3 * cos(t) ** 2 - 1)),
    "spindle torus": revolved(lambda t: (0.5 + cos(t), sin(t)), TURN, **CROSSING),
    "d orbital": polar(lambda t: abs(sin(2 * t))),
    "dumbbell": polar(lambda t: cos(t) ** 2),
    "two balls": polar(lambda t: abs(cos(t))),
    "apple": polar(lambda t: 1 - cos(t)),
    "peanut": polar(lambda t: 1 + 0.5 * cos(2 * t)),
    "teardrop": revolved(lambda t: (sin(t) * (1 - cos(t)) / 2, cos(t)), ARCH, closed=True),
    "lemon": revolved(lambda t: (cos(t) - 0.5, sin(t)), (-pi / 3, pi / 3), closed=True),
    "eight surface": revolved(lambda t: (sin(2 * t), sin(t)), LATITUDE, closed=True),
    "spinning top": revolved(lambda t: (sin(t) ** 3, cos(t) ** 3), ARCH, closed=True),
    # Classical surfaces
    "catenoid": revolved(lambda t: (cosh(t), t), (-1, 1)),
    "pseudosphere": revolved(lambda t: (1 / cosh(t), t - tanh(t)), (-3, 3)),
    "Gabriel's horn": revolved(lambda t: (1 / t, t), (1, 5)),
    "vase": revolved(lambda t: (2 + sin(t), t), TURN),
    "sombrero": revolved(lambda t: (t, cos(t) * exp(-t / 5)), (0, 8)),
    "helicoid": surface(lambda u, v: (v * cos(u), v * sin(u), u / 3), TURN, (-1, 1), period=False),
    "Möbius band": surface(
        lambda u, v: ((2 + v * cos(u / 2)) * cos(u), (2 + v * cos(u / 2)) * sin(u), v * sin(u / 2)), TURN, (-1, 1)
    ),
    "Enneper's surface": surface(
        lambda u, v: (u - u**3 / 3 + u * v**2, v - v**3 / 3 + v * u**2, u**2 - v**2), (-1, 1), (-1, 1)
    ),
    "Whitney's umbrella": surface(lambda u, v: (u * v, u, v**2), (-1, 1), (-1, 1), simple=False),
    "Plücker's conoid": surface(lambda u, v: (v * cos(u), v * sin(u), sin(2 * u) / 2), TURN, (0, 1), simple=False),
    "Roman surface": surface(
        lambda u, v: (sin(2 * u) * cos(v) ** 2 / 2, sin(u) * sin(2 * v) / 2, cos(u) * sin(2 * v) / 2),
        *(ARCH, LATITUDE, True),
        **CROSSING,
    ),
    "cross-cap": surface(
        lambda u, v: (cos(u) * sin(2 * v), sin(u) * sin(2 * v), cos(v) ** 2 - cos(u) ** 2 * sin(v) ** 2),
        *(TURN, (0, pi / 2)),
        **CROSSING,
    ),
    "Klein bottle": surface(klein, TURN, TURN, **CROSSING),
    "Boy's surface": surface(boy, ARCH, ARCH, period=True, **CROSSING),
    "superellipsoid": superquadric(cbrt),
    "astroidal ellipsoid": superquadric(lambda own: own**3),
    "octahedron": superquadric(lambda own: own * abs(own)).also(nurbs=faces(OCTAHEDRON)),
    "supertoroid": surface(
        lambda u, v: ((2 + cbrt(cos(v))) * cos(u), (2 + cbrt(cos(v))) * sin(u), cbrt(sin(v))), TURN, TURN, closed=True
    ).also(revolution=lambda pose: pose.revolution({"r": "2 + cbrt(cos t)", "z": "cbrt(sin t)", "t": TURN})),
    "Dupin's cyclide": surface(cyclide, TURN, TURN, closed=True),
    "sine surface": surface(lambda u, v: (sin(u), sin(v), sin(u + v)), TURN, TURN, **CROSSING),
    "Bohemian dome": surface(lambda u, v: (cos(u), 2 * cos(v) + sin(u), 1.5 * sin(v)), TURN, TURN, **CROSSING),
    "Dini's surface": surface(
        lambda u, v: (cos(u) * sin(v), sin(u) * sin(v), cos(v) + log(tan(v / 2)) + u / 5), TWICE, (0.1, 2), simple=False
    ),
    "corkscrew": surface(lambda u, v: (cos(u) * cos(v), sin(u) * cos(v), sin(v) + u / 2), (0, 5), TURN, period=False),
    "seashell": surface(seashell, TURN, TWICE, simple=False),
    "pillow": surface(lambda u, v: (cos(u), cos(v), sin(u) * sin(v) / 2), ARCH, (-pi, pi), closed=True),
    "bumpy sphere": harmonic(lambda u, v: 1 + sin(3 * u) * sin(v) ** 3 / 5),
    "clover orbital": harmonic(lambda u, v: abs(sin(v) ** 2 * cos(2 * u))),
    "p orbital": harmonic(lambda u, v: abs(sin(v) * cos(u))),
    # Graphs
    "monkey saddle": graph(lambda x, y: x**3 - 3 * x * y**2, degree=3),
    "bell": graph(lambda x, y: exp(-(x**2) - y**2), 2),
    "egg crate": graph(lambda x, y: sin(x) * sin(y), pi),
    "pyramid": graph(lambda x, y: 1 - maximum(abs(x), abs(y))).also(nurbs=faces(ROOF)),
    "diamond roof": graph(lambda x, y: 1 - abs(x) - abs(y)),
    "cone as a graph": graph(lambda x, y: sqrt(x**2 + y**2)),
    "bump on a table": graph(lambda x, y: maximum(0, 1 - x**2 - y**2), 1.5),
    "dome on a table": graph(lambda x, y: sqrt(maximum(0, 1 - x**2 - y**2)), 1.2),
    "mesa": graph(lambda x, y: minimum(0.5, 1 - x**2 - y**2)),
    "ripple": graph(lambda x, y: cos(sqrt(x**2 + y**2)), 5),
    "gable": graph(lambda x, y: 1 - abs(x) + 0 * y),
    "groin vault": graph(lambda x, y: maximum(sqrt(1 - x**2), sqrt(1 - y**2))),
    "four pits": graph(lambda x, y: (x**2 - 1) ** 2 + (y**2 - 1) ** 2, 1.3, degree=4),
    "crossed trough": graph(lambda x, y: x**2 * y**2, degree=2),
    "folded saddle": graph(lambda x, y: abs(x * y)),
    # Parts
    "can": lathed((0, 0), (1, 0), (1, 3), (0, 3)),
    "stepped shaft": lathed((0, 0), (10, 0), (10, 30), (15, 30), (15, 60), (0, 60)),
    "grooved shaft": lathed((0, 0), (10, 0), (10, 10), (8, 10), (8, 13), (10, 13), (10, 20), (0, 20)),
    "washer": lathed((1, 0), (2, 0), (2, 0.5), (1, 0.5), (1, 0)),
    "flanged bush": lathed((1, 0), (3, 0), (3, 1), (2, 1), (2, 4), (1, 4), (1, 0)),
    "cup": lathed((0, 0), (3, 0), (3, 5), (2, 5), (2, 1), (0, 1)),
    "pulley": lathed((1, 0), (4, 0), (3, 1), (4, 2), (1, 2), (1, 0)),
    "pencil": lathed((0, 0), (1, 0), (1, 5), (0, 7)),
    "funnel": lathed((0.5, 0), (0.5, 2), (3, 4), (3, 5)),
    "countersunk hole": lathed((1, 0), (3, 0), (3, 2), (2, 2), (1, 1), (1, 0)),
    "filleted cylinder": rounded((0, 0), None, (2, 0), (3, 0), (3, 1), None, (3, 4), (3, 5), (2, 5), None, (0, 5)),
    "rivet": rounded((0, -3), None, (1, -3), None, (1, 0), None, (2, 0), (2, 2), (0, 2)),
    "capsule": rounded((0, -2), (1, -2), (1, -1), None, (1, 1), (1, 2), (0, 2)).also(
        tube=pipe((0, 0, -1, 1), (0, 0, 1, 1), caps=True)
    ),
    # Tubes
    "spring": surface(spring, TURN, (0, 4 * pi)).also(
        tube=tube(lambda t: (2 * cos(t), 2 * sin(t), t / 2, 0.6), (0, 4 * pi))
    ),
    "elbow": surface(lambda u, v: ((2 + cos(u)) * cos(v), (2 + cos(u)) * sin(v), sin(u)), TURN, (0, pi / 2)).also(
        tube=tube(lambda t: (2 * cos(t), 2 * sin(t), 0, 1), (0, pi / 2)),
        arc=lambda pose: pose.canal(
            {"arcs": [{"points": [(2, 0, 0, 1), (2, 2, 0, 1), (0, 2, 0, 1)], "weights": (1, ROOT_HALF, 1)}]}
        ),
    ),
    "mitred elbow": pipework((0, 0, 4, 1), (0, 0, 0, 1), (4, 0, 0, 1)),
    "handle": pipework((0, 0, 0, 1), (0, 0, 4, 1), (6, 0, 4, 1), (6, 0, 0, 1), caps=True),
    "square frame": pipework((0, 0, 0, 1), (6, 0, 0, 1), (6, 6, 0, 1), (0, 6, 0, 1), (0, 0, 0, 1)),
    "skew frame": pipework((0, 0, 0, 1), (6, 0, 0, 1), (6, 6, 0, 1), (6, 6, 6, 1), (0, 0, 6, 1), (0, 0, 0, 1)),
}
