"""What surfaces of revolution and canal surfaces share: a chain of quadrics, and a place in space."""

from abc import abstractmethod
from functools import cached_property
from typing import Self

import numpy as np

from quadrica.api.surface import Surface
from quadrica.api.workings import Fitted
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, along, dot
from quadrica.operations.section.trace import Frame, Trace
from quadrica.operations.slices.relief import Relief
from quadrica.surfaces.families import Family
from quadrica.surfaces.placement import Placement
from quadrica.surfaces.plane import Plane


class Chained(Surface[Fitted]):
    """A surface that is read and fitted in its own frame, so that moving it repeats neither."""

    def __init__(self, method: str, place: Placement, source: Self | None = None) -> None:
        super().__init__(method)
        self._place, self._source = place, source

    @property
    def origin(self) -> Vector:
        """Where the surface's own origin is."""
        return self._place.origin

    @property
    def axis(self) -> Vector:
        """The unit direction of the surface's own z."""
        return self._place.axis

    @property
    def _placement(self) -> tuple[Floats, Floats]:
        return np.array(self._place.origin), np.array(self._place.frame)

    @cached_property
    def _unplaced(self) -> Self:
        """The same surface in its own frame."""
        return self if self._place == Placement() else self._source or self._placed(Placement(), None)

    def _placed(self, place: Placement, source: Self | None) -> Self:
        """The same shape in another place, with the fits of `source`, which must be in its own frame."""
        twin = object.__new__(type(self))
        Chained.__init__(twin, self._method, place, source)
        twin._share_shape(self)
        return twin

    def _new_relief(self, normal: Vector) -> Relief:
        return Relief.of_circles(self._family, np.array(normal))

    @np.errstate(all="ignore")
    def _cut_all(self, fit: Fitted, normal: Vector, heights: Floats) -> list[tuple[Trace, Frame]]:
        traces, (origin, u, v) = self._cut_stack(fit, normal, heights)
        base = dot(normal, origin)
        return [
            (trace, Frame(along(origin, height - base, normal), u, v))
            if trace
            else self._cut(fit, Plane(normal, height * np.array(normal)))
            for trace, height in zip(traces, heights.tolist(), strict=True)
        ]

    @abstractmethod
    def _cut_stack(self, fit: Fitted, normal: Vector, heights: Floats) -> tuple[list[Trace | None], Frame]:
        """The sections at once, with None for those near a tangency; and the frame of a plane parallel to them."""

    @property
    @abstractmethod
    def _family(self) -> Family: ...

    @abstractmethod
    def _share_shape(self, other: Self) -> None: ...
