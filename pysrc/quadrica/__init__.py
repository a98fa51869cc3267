"""Quadrica cuts, slices, draws and intersects surfaces of revolution, canal surfaces and parametric surfaces.

The names listed here are the public interface. The submodules are not, and may change.
"""

from quadrica.algorithms.level_curves.reeb import ReebGraph
from quadrica.algorithms.level_curves.transitions import Transition
from quadrica.algorithms.quadrics.chain import Chain
from quadrica.algorithms.rays import Hits
from quadrica.curves.network import SingularPoint
from quadrica.errors import QuadricaError
from quadrica.numerics.planes import Plane
from quadrica.results.curve import Arc, Curve, Region
from quadrica.results.curve_sets import CurveSet, Section
from quadrica.results.drawing import Drawing
from quadrica.results.intersection import Intersection, Piece
from quadrica.results.slices import Layer, Slices
from quadrica.scene import run
from quadrica.scene.reading import Reading, read
from quadrica.surfaces.canal.public import Canal
from quadrica.surfaces.drawing import draw
from quadrica.surfaces.parametric.public import Parametric, Patches
from quadrica.surfaces.revolution.public import Revolution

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
