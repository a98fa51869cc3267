"""Surfaces of revolution."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from quadrica.api.chained import Chained
from quadrica.api.workings import CROSSING
from quadrica.curves.reading import read_path
from quadrica.decomposition.chain import Chain
from quadrica.decomposition.cylinders import Cylinders, CylinderTree
from quadrica.decomposition.revolution.fit import METHODS, Fit
from quadrica.errors import in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, dot
from quadrica.numerics.values import choice, parameter_values
from quadrica.numerics.vectors import norms
from quadrica.operations.nearest import to_revolution
from quadrica.operations.outline.bodies import Body
from quadrica.operations.rays import Target
from quadrica.operations.section.revolution.cut import cut
from quadrica.operations.section.revolution.stack import cut_stack
from quadrica.operations.section.revolution.tangency import extent, rough_extent, tangent_offsets
from quadrica.operations.section.revolution.view import View
from quadrica.operations.section.trace import Frame, Trace
from quadrica.surfaces.families import Turned
from quadrica.surfaces.meridian import Meridian
from quadrica.surfaces.placement import read_placement
from quadrica.surfaces.plane import Plane, VectorLike
from quadrica.surfaces.quadrics import Joints, Quadrics

if TYPE_CHECKING:
    from quadrica.operations.faces.model import Boundary
    from quadrica.operations.meshes.triangles import Triangles


class Revolution(Chained[Fit]):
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
        super().__init__(method, read_placement(origin, axis, None, values))
        with np.errstate(all="ignore"):
            self._meridian = Meridian(
                read_path("profile", {"r": r, "z": z, "t": t}, points, smooth, corners, arcs, values)
            )

    def __repr__(self) -> str:
        return f"<Revolution about {self.axis} through {self.origin}, size {self.size:.6g}>"

    def _share_shape(self, other: "Revolution") -> None:
        self._meridian = other._meridian

    @cached_property
    def _family(self) -> Turned:
        return Turned(self._meridian, self.origin, self.axis)

    def _bounds(self) -> Floats:
        x, y, z = self.axis
        ends = [extent(self._meridian, math.hypot(b, c), a) for a, b, c in ((x, y, z), (y, z, x), (z, x, y))]
        return np.array(ends).T + self.origin

    def _reach(self) -> float:
        return self._meridian.precision.reach + max(map(abs, self.origin))

    def _rough_extent(self, normal: Vector) -> tuple[float, float]:
        cosine, base = dot(normal, self.axis), dot(normal, self.origin)
        least, greatest = rough_extent(self._meridian, math.sqrt(max(1 - cosine * cosine, 0)), cosine)
        return base + least, base + greatest

    def _new_fit(self, tolerance: float) -> Fit:
        return self._source._kept_fit(tolerance) if self._source else Fit(self._meridian, self._method, tolerance)

    def _quadrics(self, fit: Fit) -> Quadrics:
        shape = len(fit.patches), 3
        return Quadrics(
            np.broadcast_to(self.origin, shape), np.broadcast_to(self.axis, shape), fit.patches.z, fit.patches.w
        )

    def _chain(self, fit: Fit) -> Chain:
        return Chain(
            self._quadrics(fit), Joints.none(), 0, fit.error, self._method, fit.tolerance, self._meridian.warnings
        )

    def _cut(self, fit: Fit, plane: Plane) -> tuple[Trace, Frame]:
        view = View.of(plane, self.origin, self.axis)
        return cut(fit, view), view.frame

    def _cut_stack(self, fit: Fit, normal: Vector, heights: Floats) -> tuple[list[Trace | None], Frame]:
        view = View.of(Plane(normal, self.origin), self.origin, self.axis)
        return cut_stack(fit, view, view.facing * (heights - dot(normal, self.origin))), view.frame

    def _tangent_offsets(self, normal: Vector) -> Floats:
        view = View.of(Plane(normal, self.origin), self.origin, self.axis)
        return np.sort(
            view.facing * tangent_offsets(self._meridian, view.across, view.along) + dot(normal, self.origin)
        )

    def _target(self, fit: Fit) -> Target:
        quadrics, precision = self._quadrics(fit), self._meridian.precision
        low, high = quadrics.z.min(axis=1) - precision.delicate, quadrics.z.max(axis=1) + precision.delicate
        hulls = Cylinders.between(quadrics.origin, quadrics.axis, low, high, fit.radii[:, 1] + precision.delicate)
        return Target(quadrics, Joints.none(), CylinderTree(hulls), precision)

    def _smooth_fit(self, error: float) -> Fit:
        """For rays and intersections, whatever the method."""
        return self._kept_fit(error) if self._method == "spline" else Fit(self._meridian, "spline", error)

    def _new_body(self, error: float) -> Body:
        return Body(self._family, self._target(self._smooth_fit(error)), error, self._trace)

    def _mesh(self, tolerance: float) -> tuple["Triangles", tuple[str, ...]]:
        from quadrica.operations.meshes.revolution import turned_mesh

        return turned_mesh(self._family, tolerance), self._meridian.warnings + (CROSSING,) * self._meridian.meets_itself

    def _faces(self, fit: Fit) -> "Boundary":
        from quadrica.operations.faces.revolution import turned_faces
        from quadrica.operations.meshes.revolution import runs_outward

        return turned_faces(fit, self.origin, self.axis, runs_outward(self._family))

    def _distance(self, points: Floats) -> Floats:
        offset = points - self.origin
        z = offset @ self.axis
        return to_revolution(self._meridian, norms(offset - z[:, None] * self.axis), z)
