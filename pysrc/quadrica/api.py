"""The surfaces that Python users hold: plain objects that check their input and remember their fits."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from quadrica.decomposition.chain import Chain
from quadrica.decomposition.fit import METHODS, Fit
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, dot
from quadrica.numerics.precision import DEFAULT_TOLERANCE, check_tolerance
from quadrica.numerics.values import Parameters, choice, describe, number, parameter_values
from quadrica.operations.section.cut import cut
from quadrica.operations.section.result import Section, in_space
from quadrica.operations.section.tangency import extent, tangent_offsets
from quadrica.operations.section.trace import Trace
from quadrica.operations.section.view import View
from quadrica.surfaces.bezier_profile import arcs_profile, table_profile
from quadrica.surfaces.formula_profile import FormulaProfile
from quadrica.surfaces.meridian import Meridian
from quadrica.surfaces.plane import Plane, VectorLike, read_direction, read_point
from quadrica.surfaces.profile import Profile

__all__ = ["Plane", "Revolution"]

#: How many tolerances a surface keeps its fit for.
_KEPT_FITS = 4


def _profile(given: Mapping[str, Any], smooth: object, corners: object, parameters: Parameters) -> Profile:
    """The one form of profile that the arguments describe."""
    formulas = [name for name in "rzt" if given[name] is not None]
    if bool(formulas) + (given["points"] is not None) + (given["arcs"] is not None) != 1:
        raise QuadricaError("give exactly one profile: r, z and t; or points; or arcs")
    if given["points"] is not None:
        return table_profile(given["points"], smooth, corners, parameters)
    if smooth is not False or np.size(np.asarray(corners, object)):
        raise QuadricaError("goes only with points", "corners" if smooth is False else "smooth")
    if given["arcs"] is not None:
        with in_field("arcs"):
            return arcs_profile(given["arcs"], parameters)
    for name in "rzt":
        if name not in formulas:
            raise QuadricaError("is missing; a profile by formulas needs r, z and t", name)
    return FormulaProfile(given["r"], given["z"], given["t"], parameters)


class Revolution:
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
            self._method = choice(method, METHODS)
        self._origin, self._axis = read_point(origin, "origin", values), read_direction(axis, "axis", values)
        with np.errstate(all="ignore"):
            given = {"r": r, "z": z, "t": t, "points": points, "arcs": arcs}
            self._meridian = Meridian(_profile(given, smooth, corners, values))
        self._fits: dict[float, Fit] = {}

    def __repr__(self) -> str:
        return f"<Revolution about {self._axis} through {self._origin}, size {self.size:.6g}>"

    @property
    def origin(self) -> Vector:
        """The point of the axis at which z is 0."""
        return self._origin

    @property
    def axis(self) -> Vector:
        """The unit direction of the axis."""
        return self._axis

    @property
    def method(self) -> str:
        """How quadrics are fitted."""
        return self._method

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest x, y and z, as a read-only (2, 3) array."""
        x, y, z = self._axis
        with np.errstate(all="ignore"):
            ends = [extent(self._meridian, math.hypot(b, c), a) for a, b, c in ((x, y, z), (y, z, x), (z, x, y))]
        return np.broadcast_to(np.array(ends).T + self._origin, (2, 3))

    @cached_property
    def size(self) -> float:
        """The diagonal of `bounds`."""
        return math.dist(*self.bounds.tolist())

    def decompose(self, tolerance: float | None = None) -> Chain:
        """The chain of quadrics within `tolerance` of the surface. The default is 1e-4 of `size`."""
        fit = self._fit(tolerance)
        return Chain(self._origin, self._axis, fit.patches.z, fit.patches.w, fit.error, self._method, fit.tolerance)

    def section(self, plane: Plane, tolerance: float | None = None) -> Section:
        """Where `plane` meets the surface, as conic arcs within `tolerance` of it. The default is 1e-4 of `size`.

        The loops and the singular points are those of the true surface, whatever the tolerance.
        """
        return in_space(*self._trace(plane, tolerance))

    def tangent_offsets(self, normal: VectorLike) -> Floats:
        """The sorted values of `Plane.offset` at which sections with this normal change their topology."""
        plane = Plane(normal, self._origin)
        view = View.of(plane, self._origin, self._axis)
        with np.errstate(all="ignore"):
            offsets = tangent_offsets(self._meridian, view.across, view.along)
        return np.sort(view.facing * offsets + dot(plane.normal, self._origin))

    def _fit(self, tolerance: float | None) -> Fit:
        with in_field("tolerance"):
            tolerance = DEFAULT_TOLERANCE * self.size if tolerance is None else number(tolerance)
            if tolerance not in self._fits:
                check_tolerance(tolerance, self.size, self._meridian.precision.reach + max(map(abs, self._origin)))
                with np.errstate(all="ignore"):
                    fit = Fit(self._meridian, self._method, tolerance)
                self._fits = dict([*self._fits.items(), (tolerance, fit)][-_KEPT_FITS:])
        return self._fits[tolerance]

    def _trace(self, plane: Plane, tolerance: float | None) -> tuple[Trace, View]:
        if not isinstance(plane, Plane):
            raise QuadricaError(f"must be a quadrica.Plane, not {describe(plane)}", "plane")
        fit, view = self._fit(tolerance), View.of(plane, self._origin, self._axis)
        with np.errstate(all="ignore"):
            return cut(fit, view), view
