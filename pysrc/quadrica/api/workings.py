"""What stands behind the public methods of a surface: the work that it keeps, and what each kind must supply."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from quadrica.api.saving import Contents, check_format
from quadrica.api.slices import Layer, Progress, Slices, Spacing
from quadrica.decomposition.chain import Chain
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.precision import DEFAULT_TOLERANCE, check_tolerance
from quadrica.numerics.values import describe, number
from quadrica.operations.facets import Facets
from quadrica.operations.outline.bodies import FINE, Solid
from quadrica.operations.outline.lines import Lines
from quadrica.operations.outline.pictures import contour
from quadrica.operations.outline.sight import Sight
from quadrica.operations.rays import Target
from quadrica.operations.section.result import parts_of_all
from quadrica.operations.section.trace import Frame, Trace
from quadrica.operations.slices.relief import Relief
from quadrica.recent import Recent
from quadrica.surfaces.plane import Plane

if TYPE_CHECKING:  # These are imported when they are used, to keep the start short.
    from quadrica.api.cutting import Cutting, Sheets
    from quadrica.operations.faces.model import Boundary
    from quadrica.operations.meshes.triangles import Triangles

MESH_FORMATS = ("stl", "glb", "gltf", "csv")
CROSSING = "The surface passes through itself, and so does the mesh."

#: How many tolerances a surface keeps its fit for.
_KEPT_FITS = 4

#: How many layers are cut at once, which bounds the working memory and paces the reports of progress.
_BATCH = 250

Fitted = TypeVar("Fitted")


class Workings(ABC, Generic[Fitted]):
    """The base of `Surface`. The scene and the bridge, whose arguments are checked already, call it directly."""

    #: What it can be written as.
    _formats: tuple[str, ...] = ("step", *MESH_FORMATS, "json")

    def __init__(self, method: str) -> None:
        self._method = method
        self._fits: Recent[Fitted] = Recent(_KEPT_FITS)
        self._reliefs: Recent[Relief] = Recent()
        self._stacks: Recent[Slices] = Recent()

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

    def _tolerance(self, tolerance: float | None) -> float:
        with in_field("tolerance"):
            tolerance = DEFAULT_TOLERANCE * self.size if tolerance is None else number(tolerance)
            check_tolerance(tolerance, self.size, self._reach())
        return tolerance

    def _fit(self, tolerance: float | None) -> Fitted:
        return self._kept_fit(self._tolerance(tolerance))

    def _kept_fit(self, tolerance: float) -> Fitted:
        def fit() -> Fitted:
            with in_field("tolerance"), np.errstate(all="ignore"):
                return self._new_fit(tolerance)

        return self._fits.get(tolerance, fit)

    @cached_property
    def _body(self) -> Solid:
        with np.errstate(all="ignore"):
            return self._new_body(max(FINE * self.size, 1e-12 * self._reach()))

    def _check_eye(self, sight: Sight) -> None:
        if sight.eye is None:
            return
        eye, near = np.array([sight.eye]), 1e-7 * self.size
        with np.errstate(all="ignore"):
            on_it = (abs(eye.clip(*self.bounds) - eye) <= near).all() and self._distance(eye)[0] <= near
        if on_it:
            raise QuadricaError("lies on a surface, from where that has no outline; move it off to either side", "eye")

    def _contour(self, sight: Sight, others: Sequence["Workings[Any]"], tolerance: float) -> Lines:
        for surface in (self, *others):
            surface._check_eye(sight)
        with np.errstate(all="ignore"):
            return contour(self._body, [other._body for other in others if other is not self], sight, tolerance)

    def _isophotes(self, light: Sight, angles: Sequence[float], tolerance: float) -> list[Lines]:
        with np.errstate(all="ignore"):
            return self._body.isophotes(light, angles, tolerance)

    def _relief(self, normal: Vector) -> Relief:
        return self._reliefs.get(normal, lambda: self._new_relief(normal))

    def _slices(self, normal: Vector, spacing: Spacing, tolerance: float, progress: Progress = None) -> Slices:
        """The last answer is kept, since the page asks again whenever its height slider moves."""
        key = normal, spacing, tolerance
        return self._stacks.get(key, lambda: self._new_slices(*key, progress))

    def _new_slices(self, normal: Vector, spacing: Spacing, tolerance: float, progress: Progress) -> Slices:
        fit, layers = self._fit(tolerance), []
        with np.errstate(all="ignore"):
            relief = self._relief(normal)
            heights = spacing.between(relief.transitions[-1].height, relief.transitions[0].height)
            for start in range(0, len(heights), _BATCH):
                if progress:
                    progress(start, len(heights))
                own = heights[start : start + _BATCH]
                cuts = self._cut_all(fit, normal, own)
                layers += [
                    Layer(*parts, height, trace, _tolerance=tolerance, _normal=normal)
                    for parts, height, (trace, _) in zip(parts_of_all(cuts), own.tolist(), cuts, strict=True)
                ]
        return Slices(layers, relief, normal, tolerance)

    def _sheets(self, normal: Vector, cutting: "Cutting", tolerance: float, progress: Progress = None) -> "Sheets":
        from quadrica.api.cutting import Sheets

        with np.errstate(all="ignore"):
            return Sheets(
                lambda layers: self._slices(normal, layers, tolerance, progress), cutting, tolerance, progress
            )

    def _contents(self, name: str, tolerance: float) -> Contents:
        check_format(name, self._formats, f"a {type(self).__name__} surface")
        if name == "json":
            chain = self._chain(self._fit(tolerance))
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

    # What each kind of surface supplies.

    @abstractmethod
    def _cut_all(self, fit: Fitted, normal: Vector, heights: Floats) -> list[tuple[Trace, Frame]]:
        """As `_cut` for the planes with this unit normal through each height times it."""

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
