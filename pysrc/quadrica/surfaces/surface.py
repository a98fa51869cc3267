"""The public methods of every surface. They check their arguments, ask the model, and wrap its answer."""

from collections.abc import Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any

import numpy as np

from quadrica.algorithms.level_curves.stack import read_spacing
from quadrica.algorithms.quadrics.chain import Chain
from quadrica.algorithms.rays import Hits, all_hits
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.errors import SIMPLIFY, QuadricaError, within_memory
from quadrica.io.write.figure import read_label
from quadrica.numerics.arrays import Floats
from quadrica.numerics.budget import WorkLimit
from quadrica.numerics.planes import Plane, VectorLike, read_direction
from quadrica.numerics.values import describe
from quadrica.results.curve_sets import CurveSet, Section, curve_set_of, section_of
from quadrica.results.intersection import Intersection, intersection_of
from quadrica.results.saving import PathLike, Saved, read_target, store
from quadrica.results.slices import Slices
from quadrica.surfaces.arguments import Rows, read_angles, read_rays, read_rows, read_sight
from quadrica.surfaces.intersecting import check_intersectable, intersect
from quadrica.surfaces.model import SurfaceModel

if TYPE_CHECKING:  # It is imported when it is used, to keep the page's start short.
    from quadrica.results.stock_sheets import Sheets


class Surface:
    """A surface. Where a `tolerance` is None it is 1e-4 of `size`."""

    _model: SurfaceModel

    def __init_subclass__(cls) -> None:
        """Building a surface of any kind is a task with limits."""
        if build := vars(cls).get("__init__"):

            @within_memory
            @wraps(build)
            def limited(*arguments: Any, **keywords: Any) -> None:
                with WorkLimit("building the surface"):
                    build(*arguments, **keywords)

            cls.__init__ = limited  # type: ignore[method-assign]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of size {self.size:.6g}>"

    @property
    def method(self) -> str:
        """How quadrics are fitted."""
        return self._model.method

    @property
    @within_memory
    def bounds(self) -> Floats:
        """The least and the greatest x, y and z, as a read-only (2, 3) array."""
        return self._model.bounds

    @property
    @within_memory
    def size(self) -> float:
        """The diagonal of `bounds`."""
        return self._model.size

    @within_memory
    def decompose(self, tolerance: float | None = None) -> Chain:
        """The chain of quadrics within `tolerance` of the surface."""
        return self._model.chain(self._model.checked_tolerance(tolerance))

    @within_memory
    def section(self, plane: Plane, tolerance: float | None = None) -> Section:
        """Where `plane` meets the surface, as conic arcs within `tolerance` of it.

        The loops and the singular points are those of the true surface, whatever the tolerance.
        """
        tolerance = self._model.checked_tolerance(tolerance)
        if not isinstance(plane, Plane):
            raise QuadricaError(f"must be a quadrica.Plane, not {describe(plane)}", "plane")
        return section_of(self._model.section(plane, tolerance), tolerance)

    @within_memory
    def slices(
        self,
        normal: VectorLike,
        *,
        heights: VectorLike | None = None,
        count: int | None = None,
        spacing: float | None = None,
        tolerance: float | None = None,
    ) -> Slices:
        """Parallel sections, with the transitions at which they change. Height is the unit normal times the point.

        Give the `heights`; or a `count` or a `spacing` of layers, which then rise from half a step above the bottom.
        """
        layers, up = read_spacing(heights, count, spacing), read_direction(normal, "normal")
        return Slices(self._model.stack(up, layers, self._model.checked_tolerance(tolerance)))

    @within_memory
    def sheets(
        self,
        normal: VectorLike = (0, 0, 1),
        *,
        thickness: float,
        size: VectorLike | None = None,
        kerf: float = 0,
        gap: float | None = None,
        holes: int | Sequence[VectorLike] = 0,
        hole_diameter: float | None = None,
        tolerance: float | None = None,
    ) -> "Sheets":
        """Numbered slices laid out for cutting, which stack up to the shape. All lengths are in the model's unit.

        Args:
            thickness: Of the material, and so the spacing of the layers.
            size: The width and the height of a sheet. Without it there is one sheet, as large as it must be.
            kerf: The width of the cut. Every path runs half of it away from the part.
            gap: Between parts, and as a margin; by default the thickness.
            holes: How many rods are to hold the stack in line, or their places (x, y) in the plane of the layers.
            hole_diameter: By default the thickness.

        Raises:
            QuadricaError: If a part does not fit on a sheet, or a layer has an open curve.
        """
        from quadrica.results.stock_sheets import lay_out, read_cutting

        cutting = read_cutting(thickness, size, kerf, gap, holes, hole_diameter)
        up, tolerance = read_direction(normal, "normal"), self._model.checked_tolerance(tolerance)
        return lay_out(self._model, up, cutting, tolerance)

    @within_memory
    def save(
        self,
        path: PathLike,
        title: str = "",
        units: str = "",
        *,
        format: str | None = None,
        tolerance: float | None = None,
    ) -> Saved:
        """Write the surface within `tolerance`, in the format that the file's name ends in.

        STEP and JSON hold its quadrics or patches; STL, glTF and CSV hold a mesh. The rest is as for `CurveSet.save`.
        """
        (text, name), label = read_target(path, format), read_label(title, units)
        return store(self._model.contents(name, self._model.checked_tolerance(tolerance)), text, name, label)

    @within_memory
    def tangent_offsets(self, normal: VectorLike) -> Floats:
        """The sorted values of `Plane.offset` at which sections with this normal change their topology."""
        with np.errstate(all="ignore"):
            return self._model.tangent_offsets(read_direction(normal, "normal"))

    @within_memory
    def contour(
        self,
        *,
        direction: VectorLike | None = None,
        eye: VectorLike | None = None,
        hidden_by: Sequence["Surface"] = (),
        tolerance: float | None = None,
    ) -> CurveSet:
        """The silhouettes for a viewer who looks in `direction`, or from `eye`, split where their `visible` changes.

        Rims and creases are not included. `hidden_by` are further surfaces that stand in the way.
        """
        if not isinstance(hidden_by, list | tuple) or not all(isinstance(other, Surface) for other in hidden_by):
            raise QuadricaError("must be a list of surfaces", "hidden_by")
        sight, tolerance = read_sight(direction, eye), self._model.checked_tolerance(tolerance)
        return curve_set_of(self._model.contour(sight, [other._model for other in hidden_by], tolerance), tolerance)

    @within_memory
    def isophotes(self, light: VectorLike, angles: VectorLike, tolerance: float | None = None) -> list[CurveSet]:
        """For each angle in degrees, where the outward normal makes it with `light`, the direction toward the light."""
        sight, degrees = Sight(read_direction(light, "light")), read_angles(angles)
        tolerance = self._model.checked_tolerance(tolerance)
        return [curve_set_of(network, tolerance) for network in self._model.isophotes(sight, degrees, tolerance)]

    @within_memory
    def intersection(self, other: "Surface", tolerance: float | None = None) -> Intersection:
        """Where this surface meets another, as arcs within `tolerance` of both; or how near they come.

        Both must be surfaces of revolution or canal surfaces. The default tolerance is 1e-4 of their common size.
        """
        check_intersectable(self._model, "surface")
        check_intersectable(other._model if isinstance(other, Surface) else other, "other")
        return intersection_of(intersect([self._model, other._model], tolerance))

    @within_memory
    def self_intersection(self, tolerance: float | None = None) -> Intersection:
        """Where the surface passes through or touches itself, each curve once."""
        check_intersectable(self._model, "surface")
        return intersection_of(intersect([self._model], tolerance))

    def all_hits(self, origins: Rows, directions: Rows, tolerance: float | None = None) -> Hits:
        """Every place where rays meet the chain of quadrics. One origin or one direction may serve all rays."""
        return self._hits(origins, directions, tolerance, first_only=False)

    def first_hits(self, origins: Rows, directions: Rows, tolerance: float | None = None) -> Hits:
        """As `all_hits`, but only the nearest hit of each ray."""
        return self._hits(origins, directions, tolerance, first_only=True)

    @within_memory
    def _hits(self, origins: Rows, directions: Rows, tolerance: float | None, first_only: bool) -> Hits:
        (starts, ways), tolerance = read_rays(origins, directions), self._model.checked_tolerance(tolerance)
        with np.errstate(all="ignore"):
            return all_hits(self._model.ray_target(tolerance), starts, ways, first_only)

    @within_memory
    def distance(self, points: Rows) -> Floats:
        """The distance of each point from the true surface."""
        rows = read_rows(points, "points")
        with (
            np.errstate(all="ignore"),
            WorkLimit(f"measuring {len(rows):,} points", f"measure fewer at once, {SIMPLIFY}"),
        ):
            return self._model.distance(rows) if len(rows) else np.empty(0)


def model_of(surface: Surface) -> SurfaceModel:
    """The inner interface of a public surface."""
    return surface._model
