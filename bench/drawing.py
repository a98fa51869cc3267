"""A hidden-line drawing of r = 2 + sin z, seen steeply, against OpenCASCADE's exact algorithm."""

import functools
import itertools
import math

import numpy as np
from _measure import best_times, milliseconds, print_table
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.BRepGProp import BRepGProp
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.collections import HArray1_gp_Pnt
from OCP.GeomAbs import GeomAbs_C2
from OCP.GeomAPI import GeomAPI_Interpolate, GeomAPI_PointsToBSpline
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


def kernel_wave(interpolated: bool) -> TopoDS_Shape:
    """The same surface, from a cubic spline through 100 points, or from one with as few knots as the tolerance lets."""
    points = HArray1_gp_Pnt(1, 100)
    for index, z in enumerate(np.linspace(0, 4 * math.pi, 100), 1):
        points.SetValue(index, gp_Pnt(2 + math.sin(z), 0, z))
    if interpolated:
        (spline := GeomAPI_Interpolate(points, False, 1e-7)).Perform()
    else:
        spline = GeomAPI_PointsToBSpline(points.Array1(), 3, 3, GeomAbs_C2, TOLERANCE)
    profile = spline.Curve()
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
    shapes, surface, frames = [kernel_wave(True), kernel_wave(False)], wave(), itertools.count()

    def draw(surface: quadrica.Revolution) -> quadrica.Drawing:
        # A surface keeps its last contour, so no two runs have quite the same view.
        view = np.add(direction, (0, 1e-9 * next(frames), 0))
        return quadrica.draw(surface, {"type": "orthographic", "direction": view}, tolerance=TOLERANCE)

    peers = [functools.partial(kernel_drawing, shape, direction) for shape in shapes]
    times = best_times([*peers, lambda: draw(surface), lambda: draw(wave())], 8)
    lengths = [(kernel_length(lines[:2]), kernel_length(lines[2:])) for lines in (peer() for peer in peers)]
    ours = draw(surface)
    lengths += [[sum(curve.length for curve in curves) for curves in (ours.visible, ours.hidden)]] * 2
    assert np.ptp(lengths, axis=0).max() < 0.02
    names = ("OpenCASCADE, interpolated", "OpenCASCADE, fewest knots", "draw", "parsing, fit and draw")
    tilt = math.degrees(math.atan2(-direction[2], math.hypot(*direction[:2])))
    return [
        (f"{tilt:.0f}°", name, milliseconds(time), f"{times[0] / time:.1f}", "{:.2f}, {:.2f}".format(*found))
        for name, time, found in zip(names, times, lengths, strict=True)
    ]


if __name__ == "__main__":
    print_table(
        "The wave's hidden-line drawing at 1e-4.",
        ("elevation", "work", "time", "times faster", "visible and hidden length"),
        [row for direction in DIRECTIONS for row in compare(direction)],
    )
