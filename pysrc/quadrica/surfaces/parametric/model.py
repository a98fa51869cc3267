"""Parametric surfaces behind the inner interface."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from quadrica.algorithms.hidden_line.drawable import Drawable
from quadrica.algorithms.hidden_line.on_parametric import ParametricDrawable
from quadrica.algorithms.level_curves.creases import cut_at_creases
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.morse import MorseAnalysis, analyse_grid, grid_warnings
from quadrica.algorithms.level_curves.sections import plane_sections
from quadrica.algorithms.parametric.distance import distance_to
from quadrica.algorithms.parametric.domain import single_cover
from quadrica.algorithms.parametric.easing import eased
from quadrica.algorithms.parametric.rays import TriangleTarget
from quadrica.algorithms.parametric.seams import Borders
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.curves.section import PlaneSection
from quadrica.errors import in_field
from quadrica.io.display import placement_entry
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.planes import Plane
from quadrica.recent import Recent
from quadrica.surfaces.model import MESH_FORMATS, SurfaceModel
from quadrica.surfaces.parametric.bezier import BezierSurface
from quadrica.surfaces.parametric.display import describe

if TYPE_CHECKING:
    from quadrica.algorithms.brep.model import BRep
    from quadrica.algorithms.meshing.triangles import Triangles

#: Triangles need far more pieces than quadrics for the same error, so their drawings are this much coarser.
_COARSER_DRAWING = 20
_SAME_NORMAL = 1e-15  # Normalising a unit vector again changes it by less than this.
_LEAST_RESOLUTION = 0.25  # of `Precision.rounding`: far from the origin, heights cannot be told apart more finely.


class ParametricModel(SurfaceModel):
    """A surface whose curves are traced on its charts directly. `patch_name` is what the page calls one of them."""

    patch_name: ClassVar[str]

    def __init__(self, surface: ParametricSurface) -> None:
        super().__init__("traced", surface.precision.reach)
        self.given, covered = surface, single_cover(surface)
        self.surface = cut_at_creases(covered) or eased(covered)
        self.borders = Borders(self.surface)
        self._grid: tuple[Vector, ContouringGrid] | None = None
        self._targets: Recent[TriangleTarget] = Recent()

    def grid(self, normal: Vector) -> ContouringGrid:
        """For the height along a normal. The last is kept, so that moving a plane along it repeats no analysis."""
        if not self._grid or max(abs(np.subtract(self._grid[0], normal))) > _SAME_NORMAL:
            height, precision = self.surface.height(np.array(normal)), self.surface.precision
            resolution = max(precision.level, _LEAST_RESOLUTION * precision.rounding)
            self._grid = normal, ContouringGrid(self.surface, height, resolution, self.borders)
        return self._grid[1]

    @property
    def advice(self) -> str:
        return "use a coarser tolerance, or take a smaller part of the surface"

    def _bounds(self) -> Floats:
        return self.surface.bounds + self.surface.centre

    def rough_extent(self, normal: Vector) -> tuple[float, float]:
        heights = self.grid(normal).cell_complex.true_heights + self.surface.centre @ normal
        return float(heights.min()), float(heights.max())

    def _sections(self, plane: Plane, lifts: Floats, tolerance: float) -> list[PlaneSection]:
        grid, origin = self.grid(plane.normal), tuple(self.surface.centre.tolist())
        sweep = self.analysis(plane.normal).sweep if len(lifts) > 1 else None  # one plane does not repay the graph
        sections = plane_sections(grid, origin, plane.normal, plane.offset + lifts, tolerance, sweep)
        warnings = grid_warnings(grid) + self.surface.warnings
        for section in sections:
            section.warnings += warnings
        return sections

    def _analysis(self, normal: Vector) -> MorseAnalysis:
        return analyse_grid(self.grid(normal), self.surface.centre, np.array(normal), self.surface.warnings)

    def tangent_offsets(self, normal: Vector) -> Floats:
        heights = np.array([transition.height for transition in self.analysis(normal).transitions])[::-1]
        return heights[np.diff(heights, prepend=-np.inf) > self.surface.precision.touch]

    def ray_target(self, tolerance: float) -> TriangleTarget:
        with in_field("tolerance"):
            return self._targets.get(tolerance, lambda: TriangleTarget(self.surface, tolerance))

    def _drawable(self, error: float) -> Drawable:
        return ParametricDrawable(self.surface, self.borders, _COARSER_DRAWING * error, self.section)

    def mesh(self, tolerance: float) -> tuple["Triangles", tuple[str, ...]]:
        from quadrica.algorithms.parametric.watertight import watertight_mesh

        mesh, one_sided = watertight_mesh(self.surface, self.borders, tolerance)
        return mesh, (
            "The surface has only one side, so its triangles cannot all face outward.",
        ) * one_sided + self.surface.warnings

    def distance(self, points: Floats) -> Floats:
        return distance_to(self.surface, points)

    def display(self, key: str, tolerance: float | None, have: Collection[str], payload: Payload) -> dict[str, Any]:
        surface = self.surface
        entry = {"type": self.kind, "key": key, "count": self.given.count, "maxError": 0, "warnings": surface.warnings}
        entry |= placement_entry(np.zeros(3), np.eye(3), surface.centre, surface.centre)
        return entry if key in have else entry | {"shape": describe(surface, self.borders, self.patch_name, payload)}


class FormulaModel(ParametricModel):
    kind, patch_name = "parametric", "parametric surface"


class PatchesModel(ParametricModel):
    kind, patch_name, formats = "patches", "Bézier patch", ("step", *MESH_FORMATS)
    given: BezierSurface

    def faces(self, tolerance: float) -> "BRep":
        from quadrica.surfaces.parametric.faces import patch_faces

        return patch_faces(self.given, self.borders.gap)
