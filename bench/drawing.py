"""A hidden-line drawing of r = 2 + sin z, seen steeply, against OpenCASCADE's exact algorithm."""

import itertools
import math

import numpy as np
from _measure import best_time, milliseconds, print_table
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.BRepGProp import BRepGProp
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.collections import Array1_gp_Pnt
from OCP.GeomAbs import GeomAbs_C2
from OCP.GeomAPI import GeomAPI_PointsToBSpline
from OCP.gp import gp_Ax1, gp_Ax2, gp_Dir, gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape
from OCP.TopoDS import TopoDS_Shape

import quadrica

TOLERANCE = 1e-4
DIRECTIONS = ((-1, 0.3, -1.4), (-1, 0.3, -2.5))


def wave() -> quadrica.Revolution:
    return quadrica.Revolution(r="2 + sin t", z="t", t=(0, "4pi"))


def kernel_wave() -> TopoDS_Shape:
    """The same surface, turned from a cubic spline within the tolerance."""
    points = Array1_gp_Pnt(1, 200)
    for index, z in enumerate(np.linspace(0, 4 * math.pi, 200), 1):
        points.SetValue(index, gp_Pnt(2 + math.sin(z), 0, z))
    profile = GeomAPI_PointsToBSpline(points, 3, 3, GeomAbs_C2, TOLERANCE).Curve()
    return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeEdge(profile).Edge(), gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1))).Shape()


def kernel_drawing(shape: TopoDS_Shape, direction: tuple[float, ...]) -> list[TopoDS_Shape]:
    """The visible edges and outlines, and then the hidden ones."""
    algorithm = HLRBRep_Algo()
    algorithm.Add(shape)
    algorithm.Projector(HLRAlgo_Projector(gp_Ax2(gp_Pnt(), gp_Dir(*direction).Reversed())))
    algorithm.Update()
    algorithm.Hide()
    lines = HLRBRep_HLRToShape(algorithm)
    return [lines.VCompound(), lines.OutLineVCompound(), lines.HCompound(), lines.OutLineHCompound()]


def kernel_length(shapes: list[TopoDS_Shape]) -> float:
    total = 0.0
    for shape in shapes:
        if not shape.IsNull():
            BRepLib.BuildCurves3d_s(shape)
            BRepGProp.LinearProperties_s(shape, properties := GProp_GProps())
            total += properties.Mass()
    return total


def compare(direction: tuple[float, ...]) -> list[tuple[str, ...]]:
    shape, surface, frames = kernel_wave(), wave(), itertools.count()

    def draw(surface: quadrica.Revolution) -> quadrica.Drawing:
        # A surface keeps its last contour, so no two runs have quite the same view.
        view = np.add(direction, (0, 1e-9 * next(frames), 0))
        return quadrica.draw(surface, {"type": "orthographic", "direction": view}, tolerance=TOLERANCE)

    theirs, ours = kernel_drawing(shape, direction), draw(surface)
    peer = best_time(lambda: kernel_drawing(shape, direction), 3)
    lengths = [sum(curve.length for curve in curves) for curves in (ours.visible, ours.hidden)]
    rows = [
        ("OpenCASCADE", peer, [kernel_length(theirs[:2]), kernel_length(theirs[2:])]),
        ("draw", best_time(lambda: draw(surface), 3), lengths),
        ("parsing, fit and draw", best_time(lambda: draw(wave()), 3), []),
    ]
    tilt = math.degrees(math.atan2(-direction[2], math.hypot(*direction[:2])))
    return [
        (f"{tilt:.0f}°", name, milliseconds(time), f"{peer / time:.1f}", ", ".join(f"{each:.2f}" for each in found))
        for name, time, found in rows
    ]


if __name__ == "__main__":
    print_table(
        "The wave's hidden-line drawing at 1e-4.",
        ("elevation", "work", "time", "times faster", "visible and hidden length"),
        [row for direction in DIRECTIONS for row in compare(direction)],
    )
