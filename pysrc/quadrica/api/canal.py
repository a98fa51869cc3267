"""Canal surfaces."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from quadrica.api.chained import Chained
from quadrica.api.workings import CROSSING
from quadrica.curves.reading import read_path
from quadrica.decomposition.canal.fit import METHODS, CanalFit
from quadrica.decomposition.chain import Chain
from quadrica.errors import in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, dot
from quadrica.numerics.values import choice, flag, parameter_values
from quadrica.operations.nearest import to_canal
from quadrica.operations.outline.bodies import Body
from quadrica.operations.rays import Target
from quadrica.operations.section.canal.cut import cut
from quadrica.operations.section.canal.stack import cut_stack
from quadrica.operations.section.canal.tangency import tangent_offsets
from quadrica.operations.section.canal.view import View
from quadrica.operations.section.trace import Frame, Trace
from quadrica.surfaces.families import Swept
from quadrica.surfaces.placement import read_placement
from quadrica.surfaces.plane import Plane, VectorLike
from quadrica.surfaces.spine import Spine

if TYPE_CHECKING:
    from quadrica.operations.faces.model import Boundary
    from quadrica.operations.meshes.triangles import Triangles


class Canal(Chained[CanalFit]):
    """The envelope of a sphere that moves along a spine and changes its radius.

    Give the spine in one of three ways. Any number may also be written as a formula in the parameters.

    Args:
        x, y, z, r, t: Formulas in t for the centre and the radius, and the range of t.
        points: Rows of (x, y, z, r), joined by straight lines or, if `smooth`, by a spline.
        corners: The indices of the points at which the spline may turn sharply.
        arcs: Rational Bézier segments end to end, each ``{"points": [[x, y, z, r], …], "weights": […]}``.
        parameters: Names and values for the formulas.
        caps: Whether the ends are closed by their spheres. A spine that ends where it began has no ends.
        origin, axis, across: Where the spine's own origin is put, and where its z and its x point.
        method: How quadrics are fitted: ``rq-sphere`` or ``cone-sphere``.

    Raises:
        QuadricaError: With the argument at fault as its field, or the range of t on which there is no surface.
    """

    def __init__(
        self,
        *,
        x: str | float | None = None,
        y: str | float | None = None,
        z: str | float | None = None,
        r: str | float | None = None,
        t: VectorLike | None = None,
        points: Sequence[VectorLike] | Floats | None = None,
        smooth: bool = False,
        corners: Sequence[int] = (),
        arcs: Sequence[Mapping[str, Any]] | None = None,
        parameters: Mapping[str, float | str] | None = None,
        caps: bool = False,
        origin: VectorLike = (0, 0, 0),
        axis: VectorLike = (0, 0, 1),
        across: VectorLike | None = None,
        method: str = "rq-sphere",
    ) -> None:
        with in_field("parameters"):
            values = parameter_values(parameters)
        with in_field("method"):
            method = choice(method, METHODS)
        super().__init__(method, read_placement(origin, axis, across, values))
        with np.errstate(all="ignore"):
            path = read_path("spine", {"x": x, "y": y, "z": z, "r": r, "t": t}, points, smooth, corners, arcs, values)
            self._own_spine = Spine(path, flag(caps, "caps"))

    def __repr__(self) -> str:
        ends = "closed" if self._spine.closed else "capped" if self._spine.caps else "open"
        return f"<Canal: {ends}, size {self.size:.6g}>"

    @property
    def folds(self) -> list[tuple[float, float]]:
        """The ranges of t on which the tube folds through itself. Points and arcs count as t from 0."""
        return [(start, end) for start, end in self._spine.path.label(self._spine.folds).tolist()]

    def _share_shape(self, other: "Canal") -> None:
        self._own_spine = other._own_spine

    @cached_property
    def _spine(self) -> Spine:
        with in_field("origin"):
            return self._own_spine if self._unplaced is self else self._own_spine.moved(*self._placement)

    @cached_property
    def _family(self) -> Swept:
        return Swept(self._spine)

    def _bounds(self) -> Floats:
        return np.array([tangent_offsets(self._spine, axis)[[0, -1]] for axis in np.eye(3)]).T

    def _reach(self) -> float:
        return self._spine.precision.reach

    def _rough_extent(self, normal: Vector) -> tuple[float, float]:
        ball = self._spine.cells.ball
        height = ball[..., :3] @ normal
        return float((height - ball[..., 3]).min()), float((height + ball[..., 3]).max())

    def _new_fit(self, tolerance: float) -> CanalFit:
        if self._unplaced is not self:
            return self._unplaced._kept_fit(tolerance).moved(self._spine, *self._placement)
        return CanalFit(self._spine, self._method, tolerance)

    def _chain(self, fit: CanalFit) -> Chain:
        return Chain(
            fit.quadrics, fit.joints, len(fit.overlapping), fit.error, self._method, fit.tolerance, self._spine.warnings
        )

    def _cut(self, fit: CanalFit, plane: Plane) -> tuple[Trace, Frame]:
        view = View(plane, self._spine.centre)
        return cut(fit, view), view.frame

    def _cut_stack(self, fit: CanalFit, normal: Vector, heights: Floats) -> tuple[list[Trace | None], Frame]:
        view = View(Plane(normal, self._spine.centre), self._spine.centre)
        return cut_stack(fit, view, heights - dot(normal, view.frame.origin)), view.frame

    def _tangent_offsets(self, normal: Vector) -> Floats:
        return tangent_offsets(self._spine, np.array(normal))

    def _target(self, fit: CanalFit) -> Target:
        return Target(fit.quadrics, fit.joints, fit.tree, self._spine.precision, fit.hides)

    def _smooth_fit(self, error: float) -> CanalFit:
        """For rays and intersections, whatever the method: only quadrics leave a regular tube without overlaps."""
        return self._kept_fit(error) if self._method == "rq-sphere" else CanalFit(self._spine, "rq-sphere", error)

    def _new_body(self, error: float) -> Body:
        fit = self._smooth_fit(error)
        creased = (
            fit
            if len(self._spine.folds) or self._spine.sharp_joints()[fit.pieces.stretch[fit.overlapping]].any()
            else None
        )
        return Body(self._family, self._target(fit), error, self._trace, creased)

    @cached_property
    def _runs_through_itself(self) -> bool:
        """Asked only of a closed tube: near an open end, a ball holds what the tube does not."""
        from quadrica.operations.meshes.crossing import runs_through_itself

        solid = self._spine.closed or self._spine.caps
        return solid and runs_through_itself(self._family, self._spine, lambda: self._fit(None))

    def _mesh(self, tolerance: float) -> tuple["Triangles", tuple[str, ...]]:
        from quadrica.operations.meshes.canal import swept_mesh

        mesh = swept_mesh(self._family, self._spine, tolerance, self._fit)
        return mesh, self._spine.warnings + (CROSSING,) * self._runs_through_itself

    def _faces(self, fit: CanalFit) -> "Boundary":
        from quadrica.operations.faces.canal import swept_faces

        return swept_faces(fit, self._runs_through_itself)

    def _distance(self, points: Floats) -> Floats:
        return to_canal(self._spine, points, lambda: self._fit(None))
