"""Degenerate intersections with their closed forms, and the check of one wherever it is put."""

from math import pi, sqrt
from typing import NamedTuple

import numpy as np
import pytest
from numpy.linalg import norm

from quadrica import Canal, Revolution

X, Y, Z = np.eye(3)


class Shape(NamedTuple):
    """A profile or a spine, as formulas or as points, with its own origin and axis."""

    path: object
    span: tuple = ()
    origin: object = (0, 0, 0)
    axis: object = Z
    caps: bool = False

    def at(self, *origin, axis=Z):
        return self._replace(origin=origin or (0, 0, 0), axis=axis)

    def build(self, scale=1.0, frame=None, shift=0.0):
        frame = np.eye(3) if frame is None else frame
        place = {"origin": scale * np.array(self.origin) @ frame + shift, "axis": np.array(self.axis) @ frame}
        if self.span:
            formulas = [f"{scale} ({formula})" for formula in self.path.split(", ")]
            path = dict(zip("rz" if len(formulas) == 2 else "xyzr", formulas, strict=True), t=self.span)
        else:
            path = {"points": scale * np.array(self.path, float)}
        if "x" in path or np.shape(path.get("points"))[1:] == (4,):
            return Canal(**path, **place, across=frame[0], caps=self.caps)
        return Revolution(**path, **place)


def sphere(r=1.0):
    return Shape(f"{r} sin t, -{r} cos t", (0, pi))


def cylinder(r=1.0, low=-2, high=2):
    return Shape([(r, low), (r, high)])


def disc(r=3.0):
    return Shape([(0, 0), (r, 0)])


def torus(big=2.0, small=0.5):
    return Shape(f"{big} + {small} cos t, {small} sin t", (0, 2 * pi))


def coil(start=0.0, end=2 * pi, rise=0.0):
    return Shape(f"2cos t, 2sin t, {rise} t, 0.5", (start, end))


def ellipse(a, b):
    return np.hypot(a * np.sin(angle := np.arange(4000) * pi / 2000), b * np.cos(angle)).mean() * 2 * pi


CAN, CONE = Shape([(0, 0), (1, 0), (1, 2), (0, 2)]), Shape([(0, 0), (1, 1)])
SLANT, TOP = ellipse(1, sqrt(2)), sqrt(3.75)

#: The shapes; the curves, as O for a loop, - for a branch and t after one that only touches; their length; the
#: crossings; the isolated points; and the length of each region's boundary.
CASES = {
    "equal cylinders": ([cylinder(), cylinder().at(axis=X)], "OO", 2 * SLANT, [Y, -Y]),
    "all but equal cylinders": ([cylinder(), cylinder(1 + 1e-7).at(axis=X)], "OO", 2 * SLANT),
    "a tee": ([cylinder().at(axis=X), cylinder(1, 0, 3)], "O", SLANT, [Y, -Y]),
    "Viviani": ([sphere(2), cylinder(1, -3, 3).at(1, 0, 0)], "O", 2 * SLANT, [2 * X]),
    "a shared axis": ([Shape("2 + sin t, t", (0, 4 * pi)), cylinder(2.5, -1, 14)], "OOOO", 20 * pi),
    "parallel cylinders": ([cylinder(), cylinder(0.5, -1, 3).at(1.2, 0, 0)], "--", 6),
    "Villarceau": (
        [torus(2, 1), disc(5).at(axis=(1, 0, sqrt(3)))],
        "OO",
        8 * pi,
        [(1.5, 0, -(0.75**0.5)), (-1.5, 0, 0.75**0.5)],
    ),
    "a lemniscate": ([torus(2, 1), disc(5).at(1, 0, 0, axis=X)], "O", 5.244115108584 * sqrt(8), [X]),
    "a ring through a torus": ([coil(), torus().at(axis=X)], "OOOO", None, np.outer((-2.5, -1.5, 1.5, 2.5), Y)),
    "through an apex": ([Shape("t, t", (-1, 1)), disc().at(axis=X)], "--", 4 * sqrt(2), [0 * X]),
    "a cap": ([Shape([(0, 0, -3, 1), (0, 0, 0, 1)], caps=True), disc().at(0.2, 0, 0.6)], "O", 1.6 * pi),
    "a mitre": ([Shape([(0, -2, 0, 1), (0, 0, 0, 1), (2, 0, 0, 1)], caps=True), disc(5)], "O", 6 + 2.5 * pi),
    "a tiny ball": ([torus(), sphere(1e-3).at(2.5, 0, 0)], "O", 2e-3 * pi),
    "a ball in a cylinder": ([sphere().at(axis=(1, 2, 3)), cylinder()], "Ot", 2 * pi),
    "a ball in a torus": ([torus(), sphere(0.5).at(2, 0, 0)], "Ot", pi),
    "a torus in a cylinder": ([torus(), cylinder(2.5)], "Ot", 5 * pi),
    "a torus just too wide": ([torus(), cylinder(2.5 - 1e-7)], "OO", 10 * pi),
    "a torus just too narrow": ([torus(), cylinder(2.5 + 1e-7)], "", 0),
    "a torus half on a disc": ([torus(), disc(2).at(2, 0, -0.5)], "-t", 4 * pi / 3),
    "along a ruling": ([cylinder(), cylinder(0.5, -1, 3).at(1.5, 0, 0)], "-t", 3),
    "end to end": ([coil(0, 1.5), cylinder(0.5, -2, 0).at(2, 0, 0, axis=Y)], "Ot", pi),
    "a rim on a disc": ([cylinder(1, 0, 2), disc().at(0.5, 0, 0)], "O", 2 * pi),
    "a crease in a cylinder": ([Shape([(0, -1), (1, 0), (0, 1)]), cylinder()], "O", 2 * pi),
    "touching balls": ([sphere(), sphere(2).at(3, 0, 0)], "", 0, [], [X]),
    "stacked tori": ([torus(), torus().at(1, 0, 1)], "", 0, [], [(0.5, TOP, 0.5), (0.5, -TOP, 0.5)]),
    "tori that just overlap": ([torus(), torus().at(5 - 1e-6, 0, 0)], "O", ellipse(sqrt(2.5e-6), sqrt(0.5e-6))),
    "a tilted can": ([CAN.at(0, 0, 0.6, axis=(0.6, 0, 0.8)), disc()], "", 0, [], [0.8 * X]),
    "an apex on a torus": ([CONE.at(2.3, 0, 0.4, axis=(0.6, 0, 0.8)), torus()], "", 0, [], [(2.3, 0, 0.4)]),
    "rim to rim": ([disc(1), disc(1).at(2, 0, 0)], "", 0, [], [X]),
    "telescoped": ([cylinder(), Shape([(0, 0, 1, 1), (0, 0, 4, 1)])], "", 0, [], [], [4 * pi]),
    "one coil": ([coil(0, 1, 0.3), coil(0.7, 2, 0.3)], "", 0, [], [], [2 * pi]),
    "two cans": ([CAN, CAN.at(1, 0, 0)], "--", 4, [], [], [4 * pi / 3] * 2),
    "a figure of eight": ([Shape("2sin t, sin(2t), 0, 0.2", (0, 2 * pi))], "OO", None, [0.2 * Z, -0.2 * Z]),
    "a profile with a loop": ([Shape("3 + t^2, t^3 - t", (-1.4, 1.4))], "O", 8 * pi),
    "a crossed polyline": ([Shape([(1, 0), (3, 2), (3, 0), (1, 2)])], "O", 4 * pi),
    "crossed legs": ([Shape([(-3, 0, 0, 1), (9, 0, 0, 1), (0, 9, 0, 1), (0, -3, 0, 1)])], "OO", 2 * SLANT, [Z, -Z]),
    "a tight spring": ([coil(0, 3 * pi, 0.14)], "--", None),
    "a closed tube": ([coil()], "", 0),
    "a closed profile": ([torus()], "", 0),
    "mitres": ([Shape([(0, 0, 0, 0.3), (3, 0, 0, 0.3), (3, 3, 0, 0.3), (0, 2, 1, 0.3), (0, 0, 0, 0.3)])], "", 0),
}


def meet(surfaces, tolerance=None):
    first, *others = surfaces
    return first.intersection(*others, tolerance) if others else first.self_intersection(tolerance)


def samples(curves, most=150):
    points = np.concatenate([curve.polyline(1e-4 * curve.length) for curve in curves])
    return points[:: 1 + len(points) // most]


def check_curves(found, surfaces, tolerance):
    curves = [*found.curves, *(curve for region in found.regions for curve in region.boundary)]
    for curve in curves:
        ends = np.array([arc.points[[0, -1]] for arc in curve.arcs])
        assert np.array_equal(ends[1:, 0], ends[:-1, 1])
        assert np.array_equal(ends[0, 0], ends[-1, 1]) == curve.closed
    for surface in surfaces if curves else ():
        assert surface.distance(samples(curves)).max() <= tolerance


def check_case(name, *arguments, **keywords):
    return check_answer(name, CASES[name], *arguments, **keywords)


def check_answer(name, case, scale, frame, shift, tolerance, order=1, note=lambda answer: answer, near=1e-4):
    """Intersect a case's surfaces in this order, as they are put. The tolerance is in the case's own units, and so
    is how `near` the singular points must be."""
    shapes, curves, length, crossings, isolated, regions, *_ = *case, [], [], []
    surfaces = [shape.build(scale, frame, shift) for shape in shapes[::order]]
    found = note(meet(surfaces, tolerance * scale))

    kinds = "".join(sorted("-O"[curve.closed] + "t" * curve.touching for curve in found.curves))
    assert kinds == curves, f"{name}: {kinds}"
    assert length is None or found.length == pytest.approx(length * scale, rel=max(tolerance, 5e-4)), f"{name}: length"
    for kind, wanted in (("crossing", crossings), ("isolated", isolated)):
        points = np.reshape([point.at for point in found.points if point.kind == kind], (-1, 3))
        assert len(points) == len(wanted), f"{name}: {len(points)} {kind}"
        assert all(norm(points - (scale * np.array(at) @ frame + shift), axis=1).min() < near * scale for at in wanted)
    outlines = [sum(curve.length for curve in region.boundary) / scale for region in found.regions]
    assert outlines == pytest.approx(regions, rel=1e-4), f"{name}: regions of {outlines}"
    assert found.collides == bool(curves or isolated or regions), f"{name}: collides"
    check_curves(found, surfaces, tolerance * scale)
    return found
