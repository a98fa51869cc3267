"""Quadrica cuts, slices, draws and intersects surfaces of revolution, canal surfaces and parametric surfaces.

The names listed here are the public interface. The submodules are not, and may change.
"""

from quadrica.api import Canal, Parametric, Patches, Revolution
from quadrica.api.curve_sets import CurveSet, Section
from quadrica.api.drawing import Drawing, draw
from quadrica.api.intersection import Intersection, Piece
from quadrica.api.reading import Reading, read
from quadrica.api.slices import Layer, Slices
from quadrica.curves.curve_set import Arc, Curve, Region, SingularPoint
from quadrica.decomposition.chain import Chain
from quadrica.errors import QuadricaError
from quadrica.operations.rays import Hits
from quadrica.operations.slices.reeb import ReebGraph
from quadrica.operations.slices.transitions import Transition
from quadrica.scene import run
from quadrica.surfaces.plane import Plane

__all__ = [
    "Arc",
    "Canal",
    "Chain",
    "Curve",
    "CurveSet",
    "Drawing",
    "Hits",
    "Intersection",
    "Layer",
    "Parametric",
    "Patches",
    "Piece",
    "Plane",
    "QuadricaError",
    "Reading",
    "ReebGraph",
    "Region",
    "Revolution",
    "Section",
    "SingularPoint",
    "Slices",
    "Transition",
    "draw",
    "read",
    "run",
]
