"""OpenCASCADE as a peer: its surfaces, as analytic or as lean as the tolerance allows, and its ways to each answer."""

import math

import numpy as np
from _truth import KNOTS, NET, TOLERANCE, circles_of, from_canal, from_wave, picture_axes
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepAlgoAPI import BRepAlgoAPI_Section
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.collections import Array1_double, Array1_gp_Pnt, Array1_int, Array2_double, Array2_gp_Pnt
from OCP.Geom import (
    Geom_BSplineCurve,
    Geom_BSplineSurface,
    Geom_CylindricalSurface,
    Geom_Plane,
    Geom_RectangularTrimmedSurface,
    Geom_SurfaceOfRevolution,
    Geom_ToroidalSurface,
)
from OCP.GeomAbs import GeomAbs_BSplineCurve
from OCP.GeomAdaptor import GeomAdaptor_Curve
from OCP.GeomAPI import GeomAPI_ProjectPointOnSurf
from OCP.GeomInt import GeomInt_IntSS
from OCP.gp import gp_Ax1, gp_Ax2, gp_Ax3, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS
from scipy.interpolate import make_interp_spline, make_lsq_spline

#: The control points of a NURBS circle.
_CORNERS = np.exp(0.25j * np.pi * np.arange(9)) * np.where(np.arange(9) % 2, 2**0.5, 1)


def _array(kind, values):
    array = kind(1, len(values))
    for index, value in enumerate(values, 1):
        array.SetValue(index, value)
    return array


def _knots(knots):
    values, repeats = np.unique(knots, return_counts=True)
    return _array(Array1_double, values.tolist()), _array(Array1_int, repeats.tolist())


def _nurbs(net, weights, knots_u, knots_v):
    rows, columns, _ = net.shape
    poles, masses = Array2_gp_Pnt(1, rows, 1, columns), Array2_double(1, rows, 1, columns)
    for row, column in np.ndindex(rows, columns):
        poles.SetValue(row + 1, column + 1, gp_Pnt(*net[row, column]))
        masses.SetValue(row + 1, column + 1, weights[column])
    (u, times_u), (v, times_v) = _knots(knots_u), _knots(knots_v)
    degrees = len(knots_u) - rows - 1, len(knots_v) - columns - 1
    return Geom_BSplineSurface(poles, masses, u, v, times_u, times_v, *degrees)


def frame(centre, axis):
    return gp_Ax3(gp_Pnt(*centre), gp_Dir(*axis))


def plane(normal, point):
    return Geom_Plane(gp_Pnt(*point), gp_Dir(*normal))


def cylinder(radius, low, high, centre=(0, 0, 0), axis=(0, 0, 1)):
    whole = Geom_CylindricalSurface(frame(centre, axis), radius)
    return Geom_RectangularTrimmedSurface(whole, low, high, False, True)


def torus(big, small, centre, axis):
    return Geom_ToroidalSurface(frame(centre, axis), big, small)


def _wave_profile(spans):
    z = np.linspace(0, 4 * math.pi, 20 * spans)
    knots = np.concatenate(([0] * 3, np.linspace(0, z[-1], spans + 1), [z[-1]] * 3))
    return make_lsq_spline(z, np.column_stack((2 + np.sin(z), 0 * z, z)), knots)


def fewest(count, error):
    """The first count from this one on whose error leaves a fifth of the tolerance to the kernel."""
    while error(count) > 0.8 * TOLERANCE:
        count += 1
    return count


def wave_spans():
    return fewest(8, lambda spans: from_wave(_wave_profile(spans)(np.linspace(0, 4 * math.pi, 999))).max())


def wave(spans):
    spline = _wave_profile(spans)
    profile = Geom_BSplineCurve(_array(Array1_gp_Pnt, [gp_Pnt(*pole) for pole in spline.c]), *_knots(spline.t), 3)
    return Geom_SurfaceOfRevolution(profile, gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1)))


def _skin(tube, count):
    t = np.linspace(0, 1, count)
    return make_interp_spline(t, circles_of(tube, t, _CORNERS))


def canal_circles(tube):
    def error(count):
        return from_canal(tube, _skin(tube, count)(np.linspace(0, 1, 4 * count))[:, :8:2].reshape(-1, 3)).max()

    return fewest(10, error)


def canal(tube, count):
    """The NURBS surface through so many exact circles."""
    spline = _skin(tube, count)
    return _nurbs(spline.c, 1 / abs(_CORNERS), spline.t, np.arange(5.0).repeat([3, 2, 2, 2, 3]))


def patch():
    return _nurbs(NET, np.ones(len(NET)), KNOTS, KNOTS)


def from_patch(points):
    surface = patch()
    found = [GeomAPI_ProjectPointOnSurf(gp_Pnt(*point), surface) for point in points]
    return np.array([own.LowerDistance() for own in found if own.NbPoints()])


def face(surface):
    return BRepBuilderAPI_MakeFace(surface, 1e-7).Face()


def revolved(surface):
    """A face that knows its seam for one, which a drawing then leaves out."""
    return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeEdge(surface.BasisCurve()).Edge(), surface.Axis()).Shape()


def section(one, other):
    """The usual way, from faces to edges with smooth curves."""
    found = BRepAlgoAPI_Section(one, other, False)
    found.Approximation(True)
    found.Build()
    return found.Shape()


def bare(one, other, smooth=True):
    """The quickest way: the intersector of surfaces, which builds no edges, at the tolerance of the comparison."""
    return GeomInt_IntSS(one, other, TOLERANCE, smooth)


def drawing(shape, direction):
    """The visible edges and outlines, and then the hidden ones."""
    algorithm = HLRBRep_Algo()
    algorithm.Add(shape)
    axes = gp_Ax2(gp_Pnt(), gp_Dir(*direction).Reversed(), gp_Dir(*picture_axes(direction)[0]))
    algorithm.Projector(HLRAlgo_Projector(axes))
    algorithm.Update()
    algorithm.Hide()
    lines = HLRBRep_HLRToShape(algorithm)
    return [lines.VCompound(), lines.OutLineVCompound(), lines.HCompound(), lines.OutLineHCompound()]


def curves_of(answer):
    """The curves of any of these answers, or of a list of them."""
    if isinstance(answer, list):
        return [curve for part in answer for curve in curves_of(part)]
    if isinstance(answer, GeomInt_IntSS):
        return [GeomAdaptor_Curve(answer.Line(line + 1)) for line in range(answer.NbLines() * answer.IsDone())]
    if answer.IsNull():
        return []
    BRepLib.BuildCurves3d_s(answer)
    edges, curves = TopExp_Explorer(answer, TopAbs_EDGE), []
    while edges.More():
        curves.append(BRepAdaptor_Curve(TopoDS.Edge(edges.Current())))
        edges.Next()
    return curves


def read(answer):
    """Polylines along an answer, and how many numbers it consists of."""
    curves = curves_of(answer)
    places = (np.linspace(curve.FirstParameter(), curve.LastParameter(), 499) for curve in curves)
    lines = [np.array([curve.Value(u).Coord() for u in own]) for curve, own in zip(curves, places, strict=True)]
    splines = [curve.BSpline() for curve in curves if curve.GetType() == GeomAbs_BSplineCurve]
    return lines, sum(3 * own.NbPoles() + own.NbKnots() for own in splines) + 13 * (len(curves) - len(splines))
