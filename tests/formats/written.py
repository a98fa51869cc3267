"""Independent readers of the files that Quadrica writes."""

import math
import re
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

SVG = "{http://www.w3.org/2000/svg}"

#: Rotations and a mirror image, each with a shift.
_TURN = np.linalg.qr([[1.0, 2, 3], [-2, 1, 0.5], [0.3, -1, 2]])[0]
PLACES = {
    "home": (np.eye(3), np.zeros(3)),
    "turned": (_TURN * np.sign(np.linalg.det(_TURN)), np.array([30.0, -20, 10])),
    "mirrored": (-_TURN * np.sign(np.linalg.det(_TURN)), np.array([-5.0, 7, 3])),
}


def read_dxf(path):
    """The document, which must pass its audit untouched."""
    import ezdxf

    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors
    assert not audit.fixes
    return document


def dxf_points(entity, sag=1e-5):
    """Points (n, 3) along any curve, by ezdxf's own evaluation."""
    if entity.dxftype() == "LINE":
        return np.array([entity.dxf.start.xyz, entity.dxf.end.xyz])
    if entity.dxftype() == "LWPOLYLINE":
        return np.concatenate([dxf_points(part, sag) for part in entity.virtual_entities()])
    if entity.dxftype() == "POLYLINE":
        points = [point.xyz for point in entity.points()]
        return np.array(points + points[:1] * entity.is_closed)
    return np.array([point.xyz for point in entity.flattening(sag)])


def dxf_length(entity):
    if entity.dxftype() == "LWPOLYLINE":
        return sum(map(dxf_length, entity.virtual_entities()))
    return length(dxf_points(entity))


def length(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def area(points):
    x, y = points.T[:2]
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def svg_paths(path):
    """The root, and for each group's name the points along its paths, with y up."""
    root = ElementTree.parse(path).getroot()
    top, u = float(root.get("viewBox").split()[3]), np.linspace(0, 1, 33)[1:, None]
    cubic = np.hstack([math.comb(3, k) * u**k * (1 - u) ** (3 - k) for k in range(4)])
    groups = {}
    for group in root.iter(SVG + "g"):
        for element in group:
            points = []
            for letter, text in re.findall("([MLC])([^A-Za-z]*)", element.get("d")):
                given = list(np.array(text.split(), float).reshape(-1, 2) * (1, -1) + (0, top))
                points += list(cubic @ [points[-1], *given]) if letter == "C" else given
            groups.setdefault(group.get("id"), []).append(np.array(points))
    return root, groups


class Shape(NamedTuple):
    valid: bool
    slack: float
    length: float
    area: float
    volume: float
    solids: int
    faces: int


def read_step(path):
    """What OpenCASCADE makes of a file. `slack` is how far it has to let edges lie from their faces."""
    from OCP.BRepAdaptor import BRepAdaptor_Curve
    from OCP.BRepCheck import BRepCheck_Analyzer
    from OCP.BRepGProp import BRepGProp
    from OCP.GCPnts import GCPnts_AbscissaPoint
    from OCP.GProp import GProp_GProps
    from OCP.IFSelect import IFSelect_RetDone
    from OCP.ShapeAnalysis import ShapeAnalysis_ShapeContents, ShapeAnalysis_ShapeTolerance
    from OCP.STEPControl import STEPControl_Reader
    from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopoDS import TopoDS

    reader = STEPControl_Reader()
    assert reader.ReadFile(str(path)) == IFSelect_RetDone
    assert reader.TransferRoots() == 1
    shape, contents = reader.OneShape(), ShapeAnalysis_ShapeContents()
    contents.Perform(shape)
    over, within, along = GProp_GProps(), GProp_GProps(), 0.0
    edges = TopExp_Explorer(shape, TopAbs_EDGE, TopAbs_FACE)  # those that bound no face
    while edges.More():
        along += GCPnts_AbscissaPoint.Length_s(BRepAdaptor_Curve(TopoDS.Edge(edges.Current())), 1e-9)
        edges.Next()
    BRepGProp.SurfaceProperties_s(shape, over)
    BRepGProp.VolumeProperties_s(shape, within)
    valid, slack = BRepCheck_Analyzer(shape).IsValid(), ShapeAnalysis_ShapeTolerance().Tolerance(shape, 1)
    return Shape(valid, slack, along, over.Mass(), within.Mass(), contents.NbSolids(), contents.NbFaces())
