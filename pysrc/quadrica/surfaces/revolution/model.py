"""A surface of revolution behind the inner interface."""

import math
from collections.abc import Collection
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.intersect.proxy import QuadricProxy
from quadrica.algorithms.quadrics.chain import Chain
from quadrica.algorithms.quadrics.patches import Joints, Quadrics
from quadrica.algorithms.quadrics.rays import QuadricTarget
from quadrica.curves.section import PlaneSection
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, dot
from quadrica.numerics.planes import Plane
from quadrica.numerics.vectors import norms
from quadrica.surfaces.chained import CROSSING, ChainedModel
from quadrica.surfaces.placement import IN_PLACE, Placement
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.decomposition.refining import Cover
from quadrica.surfaces.revolution.display import describe_shape
from quadrica.surfaces.revolution.distance import to_revolution
from quadrica.surfaces.revolution.drawable import RevolutionDrawable
from quadrica.surfaces.revolution.family import RevolutionFamily
from quadrica.surfaces.revolution.meridian import Meridian
from quadrica.surfaces.revolution.proxy import RevolutionProxy
from quadrica.surfaces.revolution.rays import CoaxialTarget
from quadrica.surfaces.revolution.section.cut import cut
from quadrica.surfaces.revolution.section.plane import AxialPlane
from quadrica.surfaces.revolution.section.tangency import extent, rough_extent, tangent_offsets

if TYPE_CHECKING:
    from quadrica.algorithms.brep.model import BRep
    from quadrica.algorithms.meshing.triangles import Triangles


class RevolutionModel(ChainedModel[RevolutionFit]):
    """A meridian about an axis. Its fits are in the meridian's own plane, so they serve any placement as they are."""

    kind, smooth_method = "revolution", "spline"
    face_cost = 120  # coaxial faces are bounded by whole circles, which they share

    def __init__(
        self, meridian: Meridian, method: str, place: Placement = IN_PLACE, source: Self | None = None
    ) -> None:
        super().__init__(method, meridian.precision.reach + max(map(abs, place.origin)), place, source)
        self.meridian, self.origin, self.axis = meridian, place.origin, place.axis

    def placed(self, place: Placement) -> Self:
        return self.unplaced if place == IN_PLACE else type(self)(self.meridian, self.method, place, self.unplaced)

    @cached_property
    def family(self) -> RevolutionFamily:
        return RevolutionFamily(self.meridian, self.origin, self.axis)

    def _bounds(self) -> Floats:
        x, y, z = self.axis
        ends = [extent(self.meridian, math.hypot(b, c), a) for a, b, c in ((x, y, z), (y, z, x), (z, x, y))]
        return np.array(ends).T + self.origin

    def rough_extent(self, normal: Vector) -> tuple[float, float]:
        cosine, base = dot(normal, self.axis), dot(normal, self.origin)
        least, greatest = rough_extent(self.meridian, math.sqrt(max(1 - cosine * cosine, 0)), cosine)
        return base + least, base + greatest

    def _new_fit(self, method: str, tolerance: float) -> RevolutionFit:
        return RevolutionFit(self.meridian, method, tolerance)

    def _moved_fit(self, fit: RevolutionFit) -> RevolutionFit:
        return fit

    def _quadrics(self, fit: RevolutionFit) -> Quadrics:
        origin, axis = (np.broadcast_to(own, (len(fit.patches), 3)) for own in (self.origin, self.axis))
        return Quadrics(origin, axis, fit.patches.z, fit.patches.w)

    def chain(self, tolerance: float) -> Chain:
        fit = self.fit(tolerance)
        return Chain(self._quadrics(fit), Joints.none(), 0, fit.error, self.method, tolerance, self.meridian.warnings)

    def _sections(self, plane: Plane, lifts: Floats, tolerance: float) -> list[PlaneSection]:
        return cut(self.fit(tolerance), AxialPlane.of(plane, self.origin, self.axis), lifts)

    def tangent_offsets(self, normal: Vector) -> Floats:
        view = AxialPlane.of(Plane(normal, self.origin), self.origin, self.axis)
        return np.sort(view.facing * tangent_offsets(self.meridian, view.across, view.along) + dot(normal, self.origin))

    def _target(self, fit: RevolutionFit) -> QuadricTarget:
        return CoaxialTarget(self._quadrics(fit), fit.radii, self.meridian.precision)

    def ray_target(self, tolerance: float) -> QuadricTarget:
        return self._target(self.fit(tolerance))

    def _drawable(self, error: float) -> Drawable:
        target = self._target(self.fit_by(self.smooth_method, error))
        return RevolutionDrawable(self.family, target, error, self.section)

    def proxy(self, error: float) -> QuadricProxy:
        fit = self.fit_by(self.smooth_method, error)
        return RevolutionProxy(Cover(fit.meridian, fit.patches, fit.error, fit.exact), self.origin, self.axis)

    def mesh(self, tolerance: float) -> tuple["Triangles", tuple[str, ...]]:
        from quadrica.surfaces.revolution.mesh import revolution_mesh

        warnings = self.meridian.warnings + (CROSSING,) * self.meridian.meets_itself
        return revolution_mesh(self.family, tolerance), warnings

    def faces(self, tolerance: float) -> "BRep":
        from quadrica.surfaces.revolution.faces import revolution_faces

        return revolution_faces(self.fit(tolerance), self.origin, self.axis, self.family.outward > 0)

    def distance(self, points: Floats) -> Floats:
        offset = points - self.origin
        z = offset @ self.axis
        return to_revolution(self.meridian, norms(offset - z[:, None] * self.axis), z)

    def display(self, key: str, tolerance: float | None, have: Collection[str], payload: Payload) -> dict[str, Any]:
        key, fit = f"{key}:{tolerance!r}", self.unplaced.fit(tolerance)
        entry = self._display_facts(fit, np.zeros(3), self.unplaced.bounds.mean(axis=0) * (0, 0, 1))
        entry |= {"key": key, "warnings": self.meridian.warnings}
        return entry if key in have else entry | {"shape": describe_shape(fit, payload)}
