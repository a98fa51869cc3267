"""What all surfaces offer."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from quadrica.api.curve_sets import CurveSet, Section, section_of
from quadrica.api.outlines import curve_set, read_angles, read_sight
from quadrica.api.saving import Contents, PathLike, Saved, check_format, read_target, store
from quadrica.api.slices import Layer, Slices, Spacing, read_spacing
from quadrica.decomposition.chain import Chain
from quadrica.errors import QuadricaError, in_field
from quadrica.formats.figure import read_label
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.precision import DEFAULT_TOLERANCE, LARGEST, check_tolerance
from quadrica.numerics.values import describe, number, table
from quadrica.numerics.vectors import units
from quadrica.operations.facets import Facets
from quadrica.operations.outline.bodies import FINE, Solid
from quadrica.operations.outline.lines import Lines
from quadrica.operations.outline.pictures import contour
from quadrica.operations.outline.sight import Sight
from quadrica.operations.rays import Hits, Target, all_hits, first_of
from quadrica.operations.section.result import parts_of
from quadrica.operations.section.trace import Frame, Trace
from quadrica.operations.slices.relief import Relief
from quadrica.surfaces.plane import Plane, VectorLike, read_direction

if TYPE_CHECKING:  # These are imported when they are used, to keep the start short.
    from quadrica.api.cutting import Cutting, Progress, Sheets
    from quadrica.api.intersection import Intersection
    from quadrica.operations.faces.model import Boundary
    from quadrica.operations.meshes.triangles import Triangles

MESH_FORMATS = ("stl", "glb", "gltf", "csv")
CROSSING = "The surface passes through itself, and so does the mesh."

#: How many tolerances a surface keeps its fit for.
_KEPT_FITS = 4

#: How many layers are cut at once, which bounds the working memory and paces the reports of progress.
_BATCH = 250

Fitted = TypeVar("Fitted")
Rows = VectorLike | Sequence[VectorLike]


def _read_rows(value: Rows, field: str) -> Floats:
    """(n, 3) from one vector or from rows of them. An array may have any number of rows."""
    with in_field(field):
        if isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and value.ndim <= 2 and value.shape[-1:] == (3,):
            rows = value.astype(float).reshape(-1, 3)
        else:
            single = isinstance(value, list | tuple) and len(value) > 0 and np.isscalar(value[0])
            rows = table([value] if single else value, 3)
        if not (abs(rows) <= LARGEST).all():
            raise QuadricaError(
                f"must be finite, and below {LARGEST:g}", f"[{(abs(rows) <= LARGEST).all(axis=1).argmin()}]"
            )
    return rows


class Surface(ABC, Generic[Fitted]):
    """A surface. Where a `tolerance` is None it is 1e-4 of `size`."""

    #: What it can be written as.
    _formats: tuple[str, ...] = ("step", *MESH_FORMATS, "json")

    def __init__(self, method: str) -> None:
        self._method = method
        self._fits: dict[float, Fitted] = {}
        self._last_relief: tuple[Vector, Relief] | None = None
        self._last_slices: tuple[object, Slices] | None = None

    @property
    def method(self) -> str:
        """How quadrics are fitted."""
        return self._method

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest x, y and z, as a read-only (2, 3) array."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._bounds(), (2, 3))

    @cached_property
    def size(self) -> float:
        """The diagonal of `bounds`."""
        return math.dist(*self.bounds.tolist())

    def decompose(self, tolerance: float | None = None) -> Chain:
        """The chain of quadrics within `tolerance` of the surface."""
        return self._chain(self._fit(tolerance))

    def section(self, plane: Plane, tolerance: float | None = None) -> Section:
        """Where `plane` meets the surface, as conic arcs within `tolerance` of it.

        The loops and the singular points are those of the true surface, whatever the tolerance.
        """
        tolerance = self._tolerance(tolerance)
        return section_of(*self._trace(plane, tolerance), tolerance)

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
        layers = read_spacing(heights, count, spacing)
        return self._slices(read_direction(normal, "normal"), layers, self._tolerance(tolerance))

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
        from quadrica.api.cutting import read_cutting

        cutting = read_cutting(thickness, size, kerf, gap, holes, hole_diameter)
        return self._sheets(read_direction(normal, "normal"), cutting, self._tolerance(tolerance))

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
        return store(self._contents(name, self._tolerance(tolerance)), text, name, label)

    def tangent_offsets(self, normal: VectorLike) -> Floats:
        """The sorted values of `Plane.offset` at which sections with this normal change their topology."""
        with np.errstate(all="ignore"):
            return self._tangent_offsets(read_direction(normal, "normal"))

    def contour(
        self,
        *,
        direction: VectorLike | None = None,
        eye: VectorLike | None = None,
        hidden_by: Sequence["Surface[Any]"] = (),
        tolerance: float | None = None,
    ) -> CurveSet:
        """The silhouettes for a viewer who looks in `direction`, or from `eye`, split where their `visible` changes.

        Rims and creases are not included. `hidden_by` are further surfaces that stand in the way.
        """
        if not isinstance(hidden_by, list | tuple) or not all(isinstance(other, Surface) for other in hidden_by):
            raise QuadricaError("must be a list of surfaces", "hidden_by")
        sight, tolerance = read_sight(direction, eye), self._tolerance(tolerance)
        return curve_set(self._contour(sight, hidden_by, tolerance), tolerance)

    def isophotes(self, light: VectorLike, angles: VectorLike, tolerance: float | None = None) -> list[CurveSet]:
        """For each angle in degrees, where the outward normal makes it with `light`, the direction toward the light."""
        found = self._isophotes(Sight(read_direction(light, "light")), read_angles(angles), self._tolerance(tolerance))
        return [curve_set(lines, self._tolerance(tolerance)) for lines in found]

    def intersection(self, other: "Surface[Any]", tolerance: float | None = None) -> "Intersection":
        """Where this surface meets another, as arcs within `tolerance` of both; or how near they come.

        Both must be surfaces of revolution or canal surfaces. The default tolerance is 1e-4 of their common size.
        """
        from quadrica.api.intersection import check_intersectable, intersect  # which in turn needs the subclasses

        check_intersectable(self, "surface")
        check_intersectable(other, "other")
        return intersect([self, other], tolerance)

    def self_intersection(self, tolerance: float | None = None) -> "Intersection":
        """Where the surface passes through or touches itself, each curve once."""
        from quadrica.api.intersection import check_intersectable, intersect

        check_intersectable(self, "surface")
        return intersect([self], tolerance)

    def all_hits(self, origins: Rows, directions: Rows, tolerance: float | None = None) -> Hits:
        """Every place where rays meet the chain of quadrics. One origin or one direction may serve all rays."""
        starts, ways = _read_rows(origins, "origins"), _read_rows(directions, "directions")
        if len(starts) != len(ways) and 1 not in (len(starts), len(ways)):
            raise QuadricaError(f"has {len(ways):,} rows, but there are {len(starts):,} origins", "directions")
        if not (largest := abs(ways).max(axis=1, keepdims=True, initial=0)).all():
            raise QuadricaError("is the zero vector, which has no direction", f"directions[{largest.argmin()}]")
        fit = self._fit(tolerance)
        with np.errstate(all="ignore"):
            return all_hits(self._target(fit), *np.broadcast_arrays(starts, units(ways / largest)))

    def first_hits(self, origins: Rows, directions: Rows, tolerance: float | None = None) -> Hits:
        """As `all_hits`, but only the nearest hit of each ray."""
        return first_of(self.all_hits(origins, directions, tolerance))

    def distance(self, points: Rows) -> Floats:
        """The distance of each point from the true surface."""
        rows = _read_rows(points, "points")
        with np.errstate(all="ignore"):
            return self._distance(rows) if len(rows) else np.empty(0)

    def _tolerance(self, tolerance: float | None) -> float:
        with in_field("tolerance"):
            tolerance = DEFAULT_TOLERANCE * self.size if tolerance is None else number(tolerance)
            check_tolerance(tolerance, self.size, self._reach())
        return tolerance

    def _fit(self, tolerance: float | None) -> Fitted:
        return self._kept_fit(self._tolerance(tolerance))

    def _kept_fit(self, tolerance: float) -> Fitted:
        if tolerance not in self._fits:
            with in_field("tolerance"), np.errstate(all="ignore"):
                fit = self._new_fit(tolerance)
            self._fits = dict([*self._fits.items(), (tolerance, fit)][-_KEPT_FITS:])
        return self._fits[tolerance]

    @cached_property
    def _body(self) -> Solid:
        with np.errstate(all="ignore"):
            return self._new_body(max(FINE * self.size, 1e-12 * self._reach()))

    def _check_eye(self, sight: Sight) -> None:
        near = 1e-7 * self.size
        if (
            sight.eye
            and (abs(np.clip(sight.eye, *self.bounds) - sight.eye) <= near).all()
            and self.distance(sight.eye)[0] <= near
        ):
            raise QuadricaError("lies on a surface, from where that has no outline; move it off to either side", "eye")

    def _contour(self, sight: Sight, others: Sequence["Surface[Any]"], tolerance: float) -> Lines:
        for surface in (self, *others):
            surface._check_eye(sight)
        with np.errstate(all="ignore"):
            return contour(self._body, [other._body for other in others if other is not self], sight, tolerance)

    def _isophotes(self, light: Sight, angles: Sequence[float], tolerance: float) -> list[Lines]:
        with np.errstate(all="ignore"):
            return self._body.isophotes(light, angles, tolerance)

    def _relief(self, normal: Vector) -> Relief:
        if not self._last_relief or self._last_relief[0] != normal:
            self._last_relief = normal, self._new_relief(normal)
        return self._last_relief[1]

    def _slices(
        self, normal: Vector, spacing: Spacing, tolerance: float, progress: Callable[[int, int], object] | None = None
    ) -> Slices:
        """The last answer is kept, since the page asks again whenever its height slider moves."""
        if self._last_slices and self._last_slices[0] == (normal, spacing, tolerance):
            return self._last_slices[1]
        self._last_slices, fit, layers = None, self._fit(tolerance), []
        with np.errstate(all="ignore"):
            relief = self._relief(normal)
            heights = spacing.between(relief.transitions[-1].height, relief.transitions[0].height)
            for start in range(0, len(heights), _BATCH):
                if progress:
                    progress(start, len(heights))
                own = heights[start : start + _BATCH]
                for height, (trace, frame) in zip(own.tolist(), self._cut_all(fit, normal, own), strict=True):
                    layers.append(Layer(*parts_of(trace, frame), height, trace, _tolerance=tolerance, _normal=normal))
        self._last_slices = (normal, spacing, tolerance), Slices(layers, relief, normal, tolerance)
        return self._last_slices[1]

    def _sheets(self, normal: Vector, cutting: "Cutting", tolerance: float, progress: "Progress" = None) -> "Sheets":
        from quadrica.api.cutting import Sheets

        with np.errstate(all="ignore"):
            return Sheets(
                lambda layers: self._slices(normal, layers, tolerance, progress), cutting, tolerance, progress
            )

    def _contents(self, name: str, tolerance: float) -> Contents:
        check_format(name, self._formats, f"a {type(self).__name__} surface")
        if name == "json":
            chain = self.decompose(tolerance)
            return Contents([chain.to_dict()], chain.warnings)
        with np.errstate(all="ignore"):
            if name == "step":
                boundary = self._faces(self._fit(tolerance))
                return Contents([boundary], tuple(boundary.notes))
            mesh, notes = self._mesh(tolerance)
        free, crowded = mesh.faults() if name == "stl" else (0, 0)
        if free:
            notes += ("The surface is open, so the mesh is not watertight.",)
        if crowded:
            notes += (f"The surface meets itself, so {crowded:,} edges of the mesh have more than two triangles.",)
        return Contents([mesh], notes)

    def _trace(self, plane: Plane, tolerance: float | None) -> tuple[Trace, Frame]:
        if not isinstance(plane, Plane):
            raise QuadricaError(f"must be a quadrica.Plane, not {describe(plane)}", "plane")
        fit = self._fit(tolerance)
        with np.errstate(all="ignore"):
            return self._cut(fit, plane)

    def _cut_all(self, fit: Fitted, normal: Vector, heights: Floats) -> list[tuple[Trace, Frame]]:
        """As `_cut` for the planes with this unit normal through each height times it."""
        return [self._cut(fit, Plane(normal, height * np.array(normal))) for height in heights]

    @abstractmethod
    def _mesh(self, tolerance: float) -> tuple["Triangles", tuple[str, ...]]:
        """Triangles within the tolerance, and what is to be said about them."""

    @abstractmethod
    def _faces(self, fit: Fitted) -> "Boundary": ...

    @abstractmethod
    def _new_relief(self, normal: Vector) -> Relief: ...

    @abstractmethod
    def _bounds(self) -> Floats: ...

    @abstractmethod
    def _reach(self) -> float:
        """The largest number that goes into a coordinate."""

    @abstractmethod
    def _rough_extent(self, normal: Vector) -> tuple[float, float]:
        """About the least and the greatest offset of a plane that meets the surface."""

    @abstractmethod
    def _new_fit(self, tolerance: float) -> Fitted: ...

    @abstractmethod
    def _chain(self, fit: Fitted) -> Chain: ...

    @abstractmethod
    def _cut(self, fit: Fitted, plane: Plane) -> tuple[Trace, Frame]: ...

    @abstractmethod
    def _tangent_offsets(self, normal: Vector) -> Floats: ...

    @abstractmethod
    def _target(self, fit: Fitted) -> Target | Facets: ...

    @abstractmethod
    def _new_body(self, error: float) -> Solid: ...

    @abstractmethod
    def _distance(self, points: Floats) -> Floats: ...
