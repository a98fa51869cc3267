"""Intersections of surfaces as users see them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from quadrica.algorithms.intersect.assembly import Assembly
from quadrica.algorithms.intersect.solve import IntersectionSolution
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.values import describe
from quadrica.results.curve import Region, parts_of
from quadrica.results.curve_sets import CurveSet


class Piece:
    """A part of a curve in which two quadrics meet, one from each surface."""

    def __init__(self, assembly: Assembly, edge: int) -> None:
        self._assembly, self._edge = assembly, edge

    def __repr__(self) -> str:
        start, end = (", ".join(f"{x:.6g}" for x in point) for point in self.at((0, 1)))
        return f"<Piece from ({start}) to ({end})>"

    @property
    def quadrics(self) -> Floats | None:
        """(2, 4, 4) the matrices Q for which (x, y, z, 1) Q (x, y, z, 1)ᵀ is 0 on the piece.

        None for the short straight piece that leads into a point at which the surfaces touch.
        """
        edges, patches = self._assembly.edges, self._assembly.pairs.chains.patches
        return None if edges.piece[self._edge] < 0 else patches[edges.patches[self._edge]].matrices()

    def at(self, u: float | Sequence[float] | Floats) -> Floats:
        """The point at each parameter from 0 to 1, exact to rounding."""
        try:
            fraction = np.asarray(u, float)
        except (TypeError, ValueError):
            raise QuadricaError(f"must be a number or a list of numbers, not {describe(u)}", "u") from None
        if not ((fraction >= 0) & (fraction <= 1)).all():
            raise QuadricaError("must be from 0 to 1", "u")
        with np.errstate(all="ignore"):
            points = self._assembly.points_on(np.full(fraction.size, self._edge), fraction.ravel())
        return points.reshape(*fraction.shape, 3)


@dataclass(frozen=True, eq=False)
class Intersection(CurveSet):
    """Where two surfaces meet, or where one meets itself."""

    _solution: IntersectionSolution = field(repr=False, kw_only=True)

    @cached_property
    def pieces(self) -> tuple[tuple[Piece, ...], ...]:
        """For each curve, its exact pieces in order. A curve along which the surfaces only touch has none."""
        assembly = self._solution.assembly
        chains = map(range, assembly.linked.start.tolist(), assembly.linked.stop.tolist())
        found = [tuple(Piece(assembly, edge) for edge in edges) for edges in chains]
        return (*found, *[()] * (len(self.curves) - len(found)))

    @property
    def nearest(self) -> tuple[Vector, Vector] | None:
        """A point of each surface, as near to each other as any. None for a surface that does not meet itself."""
        return self._solution.nearest

    @property
    def distance(self) -> float | None:
        """The least distance between the surfaces: that of the `nearest` points."""
        return self._solution.distance

    @property
    def collides(self) -> bool:
        """Whether the surfaces cross or touch. They are thin shells, so one may lie clear inside the other.

        It is also true where they come too close to tell, which a warning then says.
        """
        return self._solution.collides

    def _clearance(self) -> dict[str, Any]:
        if self._solution.with_itself or not self.nearest:
            return {"collides": self.collides}
        return {"collides": self.collides, "distance": self.distance, "nearest": [list(at) for at in self.nearest]}

    def to_dict(self) -> dict[str, Any]:
        """The intersection as it stands in a result document."""
        return super().to_dict() | self._clearance()


def intersection_of(solution: IntersectionSolution) -> Intersection:
    network = solution.curves
    curves, points, bounded, warnings = parts_of(network, network.arcs, network.points)
    by_number = dict(
        zip(dict.fromkeys(own.region for own in network.curves if own.region is not None), bounded, strict=True)
    )
    # A whole closed surface in common is a region with no boundary.
    regions = tuple(by_number.get(number, Region(())) for number in range(solution.regions))
    return Intersection(curves, points, regions, warnings, _tolerance=solution.tolerance, _solution=solution)
