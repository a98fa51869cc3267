"""Intersections against OpenCASCADE's BRepAlgoAPI_Section, and the share of pairs that clipping rules out."""

from collections.abc import Callable
from typing import Any

import numpy as np
from _measure import best_times, milliseconds, print_table
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepAlgoAPI import BRepAlgoAPI_Section
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.BRepPrimAPI import BRepPrimAPI_MakeTorus
from OCP.collections import Array1_double, Array1_int, Array2_double, Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS
from scipy.interpolate import BPoly, make_interp_spline

import quadrica
from quadrica.surfaces.circles import circles_of, headings

TOLERANCE = 1e-4

#: The two radii, the centre and the axis.
TORI = (2, 0.7, (0, 0, 0), (0, 0, 1)), (2, 0.5, (0.5, 0.2, 0), (0, 1, 0.3))

#: Cubic Bézier spines with their radii.
CANALS = (
    [(-3, -1, 0, 0.4), (-1, 2, 0.5, 0.9), (1, -2, -0.3, 0.3), (3, 1, 0.4, 0.5)],
    [(-0.5, -3, -0.6, 0.3), (1.5, -1, 0.9, 0.5), (-1.5, 1, 0, 0.5), (0.6, 3, 0.5, 0.25)],
)

_CORNERS = np.exp(0.25j * np.pi * np.arange(9)) * np.where(np.arange(9) % 2, 2**0.5, 1)


def torus(big: float, small: float, origin: Any, axis: Any) -> quadrica.Revolution:
    return quadrica.Revolution(r=f"{big} + {small} cos t", z=f"{small} sin t", t=(0, "2pi"), origin=origin, axis=axis)


def canal(points: Any) -> quadrica.Canal:
    return quadrica.Canal(arcs=[{"points": points}])


def solid_torus(big: float, small: float, origin: Any, axis: Any) -> Any:
    return BRepPrimAPI_MakeTorus(gp_Ax2(gp_Pnt(*origin), gp_Dir(*axis)), big, small).Face()


def _array(kind: Any, values: Any) -> Any:
    array = kind(1, len(values))
    for index, value in enumerate(values, 1):
        array.SetValue(index, value)
    return array


def skinned(points: Any) -> Any:
    """The NURBS face through the fewest exact circles that keep it within the tolerance."""
    spine, true = BPoly(np.array(points, float)[:, None], [0, 1]), canal(points)
    for count in range(6, 200):
        t = np.linspace(0, 1, count)
        centre, axis, radius = circles_of(spine(t), headings(spine.derivative()(t)))
        first = np.cross(axis, (0, 0, 1))
        first *= (radius / np.linalg.norm(first, axis=1))[:, None]
        corners = _CORNERS.real[:, None] * first[:, None] + _CORNERS.imag[:, None] * np.cross(axis, first)[:, None]
        spline = make_interp_spline(t, centre[:, None] + corners)
        if true.distance(spline(np.linspace(0, 1, 6 * count))[:, ::2].reshape(-1, 3)).max() <= TOLERANCE:
            break
    poles, weights = Array2_gp_Pnt(1, count, 1, 9), Array2_double(1, count, 1, 9)
    for row, column in np.ndindex(count, 9):
        poles.SetValue(row + 1, column + 1, gp_Pnt(*spline.c[row, column]))
        weights.SetValue(row + 1, column + 1, 1 / abs(_CORNERS[column]))
    knots, repeats = np.unique(spline.t, return_counts=True)
    both = _array(Array1_double, knots.tolist()), _array(Array1_double, [0.0, 1.0, 2.0, 3.0, 4.0])
    times = _array(Array1_int, repeats.tolist()), _array(Array1_int, [3, 2, 2, 2, 3])
    return BRepBuilderAPI_MakeFace(Geom_BSplineSurface(poles, weights, *both, *times, 3, 2), 1e-7).Face()


def occ_section(one: Any, other: Any, smooth: bool) -> Any:
    section = BRepAlgoAPI_Section(one, other, False)
    section.Approximation(smooth)
    section.Build()
    return section.Shape()


def occ_polylines(shape: Any) -> list[np.ndarray]:
    edges, lines = TopExp_Explorer(shape, TopAbs_EDGE), []
    while edges.More():
        curve = BRepAdaptor_Curve(TopoDS.Edge(edges.Current()))
        places = np.linspace(curve.FirstParameter(), curve.LastParameter(), 400)
        lines.append(np.array([curve.Value(u).Coord() for u in places]))
        edges.Next()
    return lines


def quality(lines: list[np.ndarray], surfaces: list[Any]) -> str:
    length = sum(np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in lines)
    points = np.concatenate(lines)[::3]
    return f"{length:.4f}, {max(surface.distance(points).max() for surface in surfaces):.1e}"


def compare(name: str, build: Callable[[], list[Any]], faces: list[Any]) -> tuple[list[object], list[object]]:
    def whole() -> quadrica.Intersection:
        one, other = build()
        return one.intersection(other, TOLERANCE)

    one, other = surfaces = build()
    found = one.intersection(other, TOLERANCE)
    works = [lambda: one.intersection(other, TOLERANCE), whole]
    query, total, peer, rough = best_times([*works, *(lambda s=s: occ_section(*faces, s) for s in (True, False))], 8)
    pairs = found._meeting.pairs
    every = int(np.prod(np.diff(pairs.chains.first)))
    times = [milliseconds(seconds) for seconds in (query, total, peer)]
    speed = [name, *times, f"{peer / query:.1f}× ({peer / total:.1f}×)", milliseconds(rough)]
    ours = quality([curve.polyline(1e-6) for curve in found.curves], surfaces)
    theirs = [quality(occ_polylines(occ_section(*faces, smooth)), surfaces) for smooth in (True, False)]
    return speed, [name, f"{every:,}", f"{1 - (pairs.edge < 0).sum() / every:.2%}", ours, *theirs]


def main() -> None:
    rows = [
        compare("two tori", lambda: [torus(*own) for own in TORI], [solid_torus(*own) for own in TORI]),
        compare("two Bézier canals", lambda: [canal(own) for own in CANALS], [skinned(own) for own in CANALS]),
    ]
    header = "pair", "Quadrica", "with set-up", "OpenCASCADE", "ratio (with set-up)", "OpenCASCADE, polylines"
    print_table(f"Intersection at {TOLERANCE:g}", header, [speed for speed, _ in rows])
    header = "pair", "pairs of bands", "ruled out", "Quadrica", "OpenCASCADE", "OpenCASCADE, polylines"
    print_table("Clipping; and each answer's length and error", header, [facts for _, facts in rows])


if __name__ == "__main__":
    main()
