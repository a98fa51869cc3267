"""What all surfaces offer."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from quadrica.api.outlines import curve_set, read_angles, read_sight
from quadrica.api.slices import Layer, Slices, Spacing, read_spacing
from quadrica.curves.curve_set import CurveSet
from quadrica.decomposition.chain import Chain
from quadrica.errors import QuadricaError, in_field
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
from quadrica.operations.section.result import Section, in_space
from quadrica.operations.section.trace import Frame, Trace
from quadrica.operations.slices.relief import Relief
from quadrica.surfaces.plane import Plane, VectorLike, read_direction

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
        return in_space(*self._trace(plane, tolerance))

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
        return curve_set(self._contour(read_sight(direction, eye), hidden_by, self._tolerance(tolerance)))

    def isophotes(self, light: VectorLike, angles: VectorLike, tolerance: float | None = None) -> list[CurveSet]:
        """For each angle in degrees, where the outward normal makes it with `light`, the direction toward the light."""
        found = self._isophotes(Sight(read_direction(light, "light")), read_angles(angles), self._tolerance(tolerance))
        return [curve_set(lines) for lines in found]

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
        tolerance = self._tolerance(tolerance)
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
            return [self._body.isophote(light, angle, tolerance) for angle in angles]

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
                    layers.append(
                        Layer(**vars(in_space(trace, frame)), height=height, _trace=trace, _tolerance=tolerance)
                    )
        self._last_slices = (normal, spacing, tolerance), Slices(layers, relief)
        return self._last_slices[1]

    def _new_relief(self, normal: Vector) -> Relief:
        return Relief.of_circles(self._family, np.array(normal))  # type: ignore[attr-defined]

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
