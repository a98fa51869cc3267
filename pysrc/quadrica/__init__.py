"""Quadrica cuts and draws surfaces of revolution and canal surfaces by way of a short chain of quadrics.

The names listed here are the public interface. The submodules are not, and may change.
"""

from quadrica.api import Canal, Revolution
from quadrica.api.drawing import Drawing, draw
from quadrica.curves.curve_set import Arc, Curve, CurveSet, Region, SingularPoint
from quadrica.decomposition.chain import Chain
from quadrica.errors import QuadricaError
from quadrica.operations.rays import Hits
from quadrica.operations.section.result import Section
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
    "Plane",
    "QuadricaError",
    "Region",
    "Revolution",
    "Section",
    "SingularPoint",
    "draw",
    "run",
]
