"""A canal surface behind the inner interface."""

from collections.abc import Collection
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from quadrica.algorithms.circles.morse import analyse_circles
from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.intersect.proxy import QuadricProxy
from quadrica.algorithms.level_curves.morse import MorseAnalysis
from quadrica.algorithms.quadrics.chain import Chain
from quadrica.algorithms.quadrics.rays import QuadricTarget
from quadrica.curves.section import PlaneSection
from quadrica.errors import QuadricaError, in_field
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.planes import Plane
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.display import describe_tube
from quadrica.surfaces.canal.distance import to_canal
from quadrica.surfaces.canal.drawable import CanalDrawable
from quadrica.surfaces.canal.family import CanalFamily
from quadrica.surfaces.canal.layered.analysis import analyse_layers, can_be_probed
from quadrica.surfaces.canal.layered.collisions import creases_collide
from quadrica.surfaces.canal.mitres import mitre_saddles
from quadrica.surfaces.canal.morse import IN_DOUBT
from quadrica.surfaces.canal.proxy import CanalProxy
from quadrica.surfaces.canal.section.cut import cut
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.tangency import tangent_offsets
from quadrica.surfaces.canal.spine import Spine
from quadrica.surfaces.canal.torus import TorusFamily, is_torus
from quadrica.surfaces.chained import CROSSING, ChainedModel
from quadrica.surfaces.placement import IN_PLACE, Placement

if TYPE_CHECKING:
    from quadrica.algorithms.brep.model import BRep
    from quadrica.algorithms.meshing.triangles import Triangles


class CanalModel(ChainedModel[CanalFit]):
    """A spine with its balls. Both the spine and the fits are carried to where the surface is placed."""

    kind, smooth_method = "canal", "rq-sphere"

    def __init__(self, spine: Spine, method: str, place: Placement = IN_PLACE, source: Self | None = None) -> None:
        super().__init__(method, spine.precision.reach, place, source)
        self.spine = spine

    def placed(self, place: Placement) -> Self:
        if place == IN_PLACE:
            return self.unplaced
        with in_field("origin"):
            spine = self.unplaced.spine.moved(np.array(place.origin), np.array(place.frame))
        return type(self)(spine, self.method, place, self.unplaced)

    @cached_property
    def family(self) -> CanalFamily:
        return CanalFamily(self.spine)

    @property
    def folds(self) -> list[tuple[float, float]]:
        return [(start, end) for start, end in self.spine.path.label(self.spine.folds).tolist()]

    def _bounds(self) -> Floats:
        return np.array([tangent_offsets(self.spine, axis)[[0, -1]] for axis in np.eye(3)]).T

    def rough_extent(self, normal: Vector) -> tuple[float, float]:
        ball = self.spine.cells.ball
        height = ball[..., :3] @ normal
        return float((height - ball[..., 3]).min()), float((height + ball[..., 3]).max())

    def _new_fit(self, method: str, tolerance: float) -> CanalFit:
        return CanalFit(self.spine, method, tolerance)

    def _moved_fit(self, fit: CanalFit) -> CanalFit:
        return fit.moved(self.spine, np.array(self.place.origin), np.array(self.place.frame))

    def chain(self, tolerance: float) -> Chain:
        fit = self.fit(tolerance)
        overlaps = len(fit.overlapping)
        return Chain(fit.quadrics, fit.joints, overlaps, fit.error, self.method, tolerance, self.spine.warnings)

    def _sections(self, plane: Plane, lifts: Floats, tolerance: float) -> list[PlaneSection]:
        return cut(self.fit(tolerance), CanalPlane(plane, self.spine.centre), lifts)

    def tangent_offsets(self, normal: Vector) -> Floats:
        saddles, _ = mitre_saddles(self.spine, np.array(normal), lambda: self.fit(None))
        return tangent_offsets(self.spine, np.array(normal), saddles)

    @cached_property
    def _creases_collide(self) -> bool:
        return len(self.spine.smooth_spans) > 2 and creases_collide(self.fit(None))

    def _analysis(self, normal: Vector) -> MorseAnalysis:
        rough = analyse_circles(TorusFamily(self.spine) if is_torus(self.spine) else self.family, np.array(normal))
        with suppress(QuadricaError):  # the default chain may be too large, though that of the layers is not
            if can_be_probed(self.spine) and (set(rough.warnings) & set(IN_DOUBT) or self._creases_collide):
                return analyse_layers(self.fit(None), normal, rough) or rough
        return rough

    def _target(self, fit: CanalFit) -> QuadricTarget:
        return QuadricTarget(fit.quadrics, fit.joints, fit.tree, self.spine.precision, fit.hides)

    def ray_target(self, tolerance: float) -> QuadricTarget:
        return self._target(self.fit(tolerance))

    def _drawable(self, error: float) -> Drawable:
        with in_field("tolerance"):
            fit = self.fit_by(self.smooth_method, error)
        creased = len(self.spine.folds) or self.spine.sharp_joints()[fit.pieces.smooth_span[fit.overlapping]].any()
        return CanalDrawable(self.family, self._target(fit), error, self.section, fit if creased else None)

    def proxy(self, error: float) -> QuadricProxy:
        return CanalProxy(self.fit_by(self.smooth_method, error))

    @cached_property
    def _runs_through_itself(self) -> bool:
        """Asked only of a closed tube: near an open end, a ball holds what the tube does not."""
        from quadrica.surfaces.canal.self_crossing import runs_through_itself

        watertight = self.spine.closed or self.spine.caps
        return watertight and runs_through_itself(self.family, self.spine, lambda: self.fit(None))

    def mesh(self, tolerance: float) -> tuple["Triangles", tuple[str, ...]]:
        from quadrica.surfaces.canal.mesh import canal_mesh

        mesh, notes = canal_mesh(self.family, self.spine, tolerance, self.fit)
        return mesh, self.spine.warnings + (notes or (CROSSING,) * self._runs_through_itself)

    def faces(self, tolerance: float) -> "BRep":
        from quadrica.surfaces.canal.faces import canal_faces

        return canal_faces(self.fit(tolerance), self._runs_through_itself)

    def distance(self, points: Floats) -> Floats:
        return to_canal(self.spine, points, lambda: self.fit(None))

    def display(self, key: str, tolerance: float | None, have: Collection[str], payload: Payload) -> dict[str, Any]:
        key, fit = f"{key}:{tolerance!r}", self.unplaced.fit(tolerance)
        spine = fit.spine
        entry = self._display_facts(fit, spine.centre, spine.centre) | {
            "key": key,
            "spheres": len(fit.joints) - 2 * (not spine.closed and not spine.caps),
            "overlaps": len(fit.overlapping),
            "folds": self.folds,
            "warnings": spine.warnings,
        }
        return entry if key in have else entry | {"shape": describe_tube(fit, payload)}
