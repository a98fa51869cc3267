"""Tangent and degenerate cases with closed forms, put to Quadrica, OpenCASCADE and trimesh, each in several poses."""

from math import pi, sqrt
from typing import NamedTuple

import _kernel as kernel
import _meshes as meshes
import numpy as np
import trimesh
from _measure import print_table
from _truth import TOLERANCE, unit
from OCP.BRep import BRep_Tool
from OCP.Geom import Geom_ConicalSurface, Geom_RectangularTrimmedSurface, Geom_SphericalSurface
from OCP.TopAbs import TopAbs_VERTEX
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

import quadrica

POSES = 8
X, _, Z = np.eye(3)


class Body(NamedTuple):
    """A `sphere`, a `cylinder`, a `cone` or a `torus` with its measures, or a `plane`."""

    kind: str
    measures: tuple[float, ...] = ()
    centre: object = (0, 0, 0)
    axis: object = Z

    def moved(self, frame, shift):
        return self._replace(centre=self.centre @ frame + shift, axis=unit(self.axis) @ frame)

    def ours(self):
        if self.kind == "plane":
            return quadrica.Plane(self.axis, self.centre)
        a, b, *_ = *self.measures, 0
        r, z, t = {
            "sphere": (f"{a} sin t", f"{a} cos t", (0, pi)),
            "cylinder": (a, "t", (-b, b)),
            "cone": ("t", "t", (-a, a)),
            "torus": (f"{a} + {b} cos t", f"{b} sin t", (0, 2 * pi)),
        }[self.kind]
        return quadrica.Revolution(r=r, z=z, t=t, origin=self.centre, axis=self.axis)

    def face(self):
        (a, b, *_), frame = (*self.measures, 0, 0), kernel.frame(self.centre, self.axis)
        surface = {
            "plane": lambda: kernel.plane(self.axis, self.centre),
            "sphere": lambda: Geom_SphericalSurface(frame, a),
            "cylinder": lambda: kernel.cylinder(a, -b, b, self.centre, self.axis),
            "cone": lambda: Geom_RectangularTrimmedSurface(
                Geom_ConicalSurface(frame, pi / 4, 0), -a * sqrt(2), a * sqrt(2), False, True
            ),
            "torus": lambda: kernel.torus(a, b, self.centre, self.axis),
        }[self.kind]
        return kernel.face(surface())

    def mesh(self):
        """About the z axis, with its vertices on the surface and within the tolerance of it."""
        a, b, *_ = *self.measures, 0
        turn = np.exp(2j * pi * np.arange(321) / 320)
        profile = {
            "sphere": -1j * a * turn[:161],
            "cylinder": a + 1j * np.array([-b, b]),
            "cone": a * np.array([1 - 1j, 0, 1 + 1j]),
            "torus": a + b * turn,
        }[self.kind]
        return trimesh.creation.revolve(np.column_stack((profile.real, profile.imag)), sections=560)


def plane(normal, point=(0, 0, 0)):
    return Body("plane", (), point, normal)


BALL, PIPE, CONE, TORUS = Body("sphere", (1,)), Body("cylinder", (1, 2)), Body("cone", (1,)), Body("torus", (2, 1))
SLANT = 7.640395578055424  # the ellipse with half axes 1 and √2

#: The two bodies; the length of the curves; and how many points stand alone.
CASES = {
    "a plane touches a sphere": (BALL, plane((1, 2, 2), np.divide((1, 2, 2), 3)), 0, 1),
    "a plane touches a cylinder": (PIPE, plane((3, 4, 0), (0.6, 0.8, 0)), 4, 0),
    "a plane through a cone's apex alone": (CONE, plane((0.3, 0.2, 1)), 0, 1),
    "a plane touches a cone": (CONE, plane((3, 4, -5)), 2 * sqrt(2), 0),
    "a plane lies on a torus": (TORUS, plane(Z, Z), 4 * pi, 0),
    "a plane cuts a torus 1e-6 deep": (TORUS, plane(Z, (1 - 1e-6) * Z), 8 * pi, 0),
    "Villarceau's circles": (TORUS, plane((0.6, 0.8, sqrt(3))), 8 * pi, 0),
    "the lemniscate on a torus": (TORUS, plane((3, 4, 0), (0.6, 0.8, 0)), 5.244115108584 * sqrt(8), 0),
    "equal cylinders cross": (PIPE, PIPE._replace(axis=X), 2 * SLANT, 0),
    "Viviani's curve": (Body("sphere", (2,)), Body("cylinder", (1, 3), (0.6, 0.8, 0)), 2 * SLANT, 0),
    "a sphere in a cylinder": (BALL._replace(axis=(1, 2, 3)), PIPE, 2 * pi, 0),
    "a sphere in a torus": (TORUS, BALL._replace(centre=(1.2, 1.6, 0)), 2 * pi, 0),
    "a torus in a cylinder": (TORUS, Body("cylinder", (3, 2)), 6 * pi, 0),
    "two spheres touch": (BALL, Body("sphere", (2,), (1, 2, 2)), 0, 1),
    "two tori touch side by side": (TORUS, TORUS._replace(centre=(3.6, 4.8, 0)), 0, 1),
    "a torus lies askew on another": (TORUS, TORUS._replace(centre=(0.6, 0.8, 2)), 0, 2),
}


def by_us(one, other):
    one, other = one.ours(), other.ours()
    found = (one.section if isinstance(other, quadrica.Plane) else one.intersection)(other, TOLERANCE)
    return found.length, sum(point.kind == "isolated" for point in found.points)


def _summary(lines, points):
    """The length, and the number of places apart from the curves. A curve below the tolerance's reach is a place."""
    lengths = [np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in lines]
    taken = [np.full((1, 3), np.inf), *(line for line, length in zip(lines, lengths, strict=True) if length > 0.01)]
    curves = len(taken)
    for point in [*points, *(line[0] for line in lines)]:
        if np.linalg.norm(np.concatenate(taken) - point, axis=1).min() > 0.05:
            taken.append(point[None])
    return sum(lengths), len(taken) - curves


def by_kernel(one, other):
    shape = kernel.section(one.face(), other.face())
    vertices, points = TopExp_Explorer(shape, TopAbs_VERTEX), []
    while vertices.More():
        points.append(np.array(BRep_Tool.Pnt_s(TopoDS.Vertex(vertices.Current())).Coord()))
        vertices.Next()
    return _summary(kernel.read(shape)[0], points)


def by_mesh(mesh, frame, shift, cutter):
    moved = trimesh.Trimesh(mesh.vertices @ frame + shift, mesh.faces, process=False)
    return _summary(meshes.read([moved.section(cutter.axis, cutter.centre)])[0], [])


def poses():
    """The first leaves a case as it is written."""
    yield np.eye(3), np.zeros(3)
    random = np.random.default_rng(0)
    for _ in range(POSES - 1):
        yield np.linalg.qr(random.normal(size=(3, 3)))[0], 3 * random.normal(size=3)


def row(name, one, other, length, points):
    mesh, right = one.mesh() if other.kind == "plane" else None, np.zeros(3, int)
    for frame, shift in poses():
        pair = one.moved(frame, shift), other.moved(frame, shift)
        answers = by_us(*pair), by_kernel(*pair), by_mesh(mesh, frame, shift, pair[1]) if mesh else (np.nan, 0)
        right += [abs(found - length) <= 0.01 + 0.005 * length and alone == points for found, alone in answers]
    return name, *right[:2], right[2] if mesh else ""


if __name__ == "__main__":
    print_table(
        f"In how many of {POSES} poses the length is right to half a percent, and the isolated points are found.",
        ("case", "Quadrica", "OpenCASCADE", "trimesh"),
        [row(name, *case) for name, case in CASES.items()],
    )
