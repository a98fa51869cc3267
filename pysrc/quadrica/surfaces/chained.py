"""What the kinds with a chain of quadrics share: a family of circles, kept fits, and a place in space."""

from abc import abstractmethod
from functools import cached_property
from typing import Any, ClassVar, Generic, Protocol, Self, TypeVar

import numpy as np

from quadrica.algorithms.circles.family import MANY_SPANS, CircleFamily
from quadrica.algorithms.circles.morse import analyse_circles
from quadrica.algorithms.level_curves.morse import MorseAnalysis
from quadrica.errors import SIMPLIFY, QuadricaError
from quadrica.io.display import placement_entry
from quadrica.numerics.arrays import Floats
from quadrica.numerics.budget import WorkLimit
from quadrica.numerics.frames import Vector
from quadrica.recent import Recent
from quadrica.surfaces.model import MESH_FORMATS, SurfaceModel
from quadrica.surfaces.placement import Placement
from quadrica.surfaces.surface import Surface

CROSSING = "The surface passes through itself, and so does the mesh."
#: How many tolerances a surface keeps its fit for: those of a section, of rays, of an intersection and of its draft.
_KEPT_FITS = 4


class ChainFit(Protocol):
    """A chain of quadrics with the measured error (n,) of each, and the greatest."""

    tolerance: float
    error: Floats
    max_error: float


Fitted = TypeVar("Fitted", bound=ChainFit)


class ChainedModel(SurfaceModel, Generic[Fitted]):
    """A surface that is read and fitted in its own frame, so that moving it repeats neither.

    Attributes:
        smooth_method: The method whose chain has no creases and no overlaps, which rays and intersections need.
        place: Where its own frame lies.
        unplaced: The same surface in its own frame.
    """

    formats = ("step", *MESH_FORMATS, "json")
    has_quadrics = True
    smooth_method: ClassVar[str]

    def __init__(self, method: str, reach: float, place: Placement, source: Self | None) -> None:
        super().__init__(method, reach)
        self.place, self._source = place, source
        self._fits: Recent[Fitted] = Recent(_KEPT_FITS)

    @property
    def unplaced(self) -> Self:
        return self._source or self

    @cached_property
    @abstractmethod
    def family(self) -> CircleFamily: ...

    @property
    def circles(self) -> CircleFamily:
        return self.family

    @abstractmethod
    def _new_fit(self, method: str, tolerance: float) -> Fitted: ...

    @abstractmethod
    def _moved_fit(self, fit: Fitted) -> Fitted:
        """A fit of the `unplaced` surface, for this one."""

    def fit_by(self, method: str, tolerance: float, keep: bool = True) -> Fitted:
        """The chain by any of its kind's methods. Only one by its own method can be kept."""

        def make() -> Fitted:
            with np.errstate(all="ignore"), WorkLimit("fitting the quadrics", self.advice):
                if self._source:
                    return self._moved_fit(self._source.fit_by(method, tolerance, keep))
                return self._new_fit(method, tolerance)

        return self._fits.get(tolerance, make) if keep and method == self.method else make()

    def fit(self, tolerance: float | None) -> Fitted:
        tolerance = self.checked_tolerance(tolerance)
        try:
            return self.fit_by(self.method, tolerance)
        except QuadricaError as error:  # the tolerance is named only where a coarser one helps
            if error.cause.endswith(SIMPLIFY) and self.advice == SIMPLIFY:
                raise
            cause = error.cause.replace(f"; {SIMPLIFY}", f"; {self.advice}")
            raise QuadricaError(cause, "tolerance") from None

    def pieces(self, tolerance: float) -> int:
        return len(self.fit(tolerance).error)

    @property
    def advice(self) -> str:
        return SIMPLIFY if len(self.family.spans) > MANY_SPANS else super().advice

    def _analysis(self, normal: Vector) -> MorseAnalysis:
        return analyse_circles(self.family, np.array(normal))

    def _display_facts(self, fit: Fitted, shape_origin: Floats, middle: Floats) -> dict[str, Any]:
        """`shape_origin` and `middle` are in the surface's own coordinates."""
        place = placement_entry(np.array(self.place.origin), np.array(self.place.frame), shape_origin, middle)
        return {"type": self.kind, **place, "count": len(fit.error), "maxError": fit.max_error}


class ChainedSurface(Surface):
    """A public surface with a frame of its own."""

    _model: ChainedModel[Any]

    @property
    def origin(self) -> Vector:
        """Where the surface's own origin is."""
        return self._model.place.origin

    @property
    def axis(self) -> Vector:
        """The unit direction of the surface's own z."""
        return self._model.place.axis
