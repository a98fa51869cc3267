"""`quadrica.Revolution`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from quadrica.curves.paths.reading import read_path
from quadrica.errors import in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.planes import VectorLike
from quadrica.numerics.values import choice, parameter_values
from quadrica.surfaces.chained import ChainedSurface
from quadrica.surfaces.placement import read_placement
from quadrica.surfaces.revolution.decomposition.fit import METHODS
from quadrica.surfaces.revolution.meridian import Meridian
from quadrica.surfaces.revolution.model import RevolutionModel


class Revolution(ChainedSurface):
    """The surface swept by a profile (r, z) as it turns about an axis.

    Give the profile in one of three ways. Any number may also be written as a formula in the parameters.

    Args:
        r, z, t: Formulas in t for the distance from the axis and the height along it, and the range of t.
        points: Rows of (r, z), joined by straight lines or, if `smooth`, by a spline.
        corners: The indices of the points at which the spline may turn sharply.
        arcs: Rational Bézier segments end to end, each ``{"points": [[r, z], …], "weights": […]}``.
        parameters: Names and values for the formulas.
        origin, axis: The point where z is 0, and the direction in which it grows.
        method: How quadrics are fitted: ``spline``, ``biconic``, ``conic`` or ``cone``.

    Raises:
        QuadricaError: With the argument at fault as its field.
    """

    def __init__(
        self,
        *,
        r: str | float | None = None,
        z: str | float | None = None,
        t: VectorLike | None = None,
        points: Sequence[VectorLike] | Floats | None = None,
        smooth: bool = False,
        corners: Sequence[int] = (),
        arcs: Sequence[Mapping[str, Any]] | None = None,
        parameters: Mapping[str, float | str] | None = None,
        origin: VectorLike = (0, 0, 0),
        axis: VectorLike = (0, 0, 1),
        method: str = "spline",
    ) -> None:
        with in_field("parameters"):
            values = parameter_values(parameters)
        with in_field("method"):
            method = choice(method, METHODS)
        place = read_placement(origin, axis, None, values)
        with np.errstate(all="ignore"):
            profile = read_path("profile", {"r": r, "z": z, "t": t}, points, smooth, corners, arcs, values)
            self._model = RevolutionModel(Meridian(profile), method).placed(place)

    def __repr__(self) -> str:
        return f"<Revolution about {self.axis} through {self.origin}, size {self.size:.6g}>"
