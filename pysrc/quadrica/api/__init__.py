"""The surfaces that Python users hold: plain objects that check their input and remember their fits."""

from quadrica.api.canal import Canal
from quadrica.api.revolution import Revolution
from quadrica.api.sheets import Parametric, Patches
from quadrica.api.surface import Surface
from quadrica.surfaces.plane import Plane

__all__ = ["Canal", "Parametric", "Patches", "Plane", "Revolution", "Surface"]
