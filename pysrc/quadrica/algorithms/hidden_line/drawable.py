"""The drawable surface: what hidden-line removal asks of a surface."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from quadrica.algorithms.rays import RayTarget
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.curves.section import PlaneSection
from quadrica.errors import SIMPLIFY
from quadrica.numerics.budget import WorkLimit, sampled_batches
from quadrica.numerics.planes import Plane
from quadrica.numerics.tolerances import Precision
from quadrica.recent import Recent

#: Curves and chains for deciding visibility are at least this accurate, as a fraction of the size.
FINE = 1e-5


class Cache(NamedTuple):
    """The page asks for a contour and a drawing of one view, and for the same light while the view moves."""

    silhouettes: Recent[CurveNetwork]
    isophotes: Recent[list[CurveNetwork]]
    alone: Recent[CurveNetwork]  # silhouettes and edges with their visibility, when no other surface is in the way


class Drawable(ABC):
    """A true surface, with a target for rays that is within `error` of it, and a way to cut it."""

    precision: Precision
    target: RayTarget
    error: float
    cut: Callable[[Plane, float], PlaneSection]

    @cached_property
    def cache(self) -> Cache:
        return Cache(Recent(), Recent(2), Recent())

    def silhouettes(self, sight: Sight, tolerance: float) -> CurveNetwork:
        key = sight, min(tolerance, self.error)
        with WorkLimit("finding the silhouettes"):
            return self.cache.silhouettes.get(key, lambda: self._silhouettes(*key))

    def isophotes(self, light: Sight, angles: Sequence[float], tolerance: float) -> list[CurveNetwork]:
        key = light, tuple(angles), tolerance

        def find() -> list[CurveNetwork]:
            batches = sampled_batches(len(angles), 1) if angles else ()
            found = {int(row): self._isophote(light, angles[row], tolerance) for (row,) in batches}
            return [found[row] for row in range(len(angles))]

        with WorkLimit("finding the isophotes", f"use fewer angles or a coarser tolerance, {SIMPLIFY}"):
            return self.cache.isophotes.get(key, find)

    def section(self, plane: Plane, tolerance: float) -> PlaneSection:
        return self.cut(plane, min(tolerance, self.error))

    @abstractmethod
    def _silhouettes(self, sight: Sight, tolerance: float) -> CurveNetwork: ...

    @abstractmethod
    def _isophote(self, light: Sight, degrees: float, tolerance: float) -> CurveNetwork: ...

    @cached_property
    @abstractmethod
    def edges(self) -> CurveNetwork:
        """The rims and the creases. A seam is neither."""

    @abstractmethod
    def net(self, parallels: int, meridians: int, tolerance: float, /) -> CurveNetwork: ...

    @abstractmethod
    def axis(self, sight: Sight, tolerance: float) -> CurveNetwork: ...
