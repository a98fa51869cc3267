"""A single curve of an answer, its arcs, and a region that curves bound."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quadrica.curves.arcs import ARC_KINDS, LINE, Arcs
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.errors import QuadricaError, in_field, within_memory
from quadrica.numerics.arrays import Floats
from quadrica.numerics.budget import WorkLimit
from quadrica.numerics.values import number
from quadrica.results.saving import LESS

_FINEST_POLYLINE = 1e-10  # of the length; a circle then has about 100,000 points
_CURVE_COST, _ARC_COST = 30, 14  # of an entry in a result document; the memory sets that of an arc


@dataclass(frozen=True, eq=False)
class Arc:
    """A rational Bézier segment: two control points for a line, three for a conic.

    Attributes:
        points: The control points, one row each.
        weights: One positive weight for each control point.
        kind: ``line``, ``ellipse`` (circles too), ``parabola`` or ``hyperbola``.
    """

    points: Floats
    weights: Floats
    kind: str


class Curve:
    """A whole loop or branch. Each arc begins where the one before ends.

    Attributes:
        closed: Whether it is a loop.
        touching: Whether the surface only touches along it, without passing through.
        visible: In a contour or a drawing, whether it is seen; otherwise None.
        kind: In a drawing, what it shows, such as ``silhouette``; otherwise None.
    """

    def __init__(
        self,
        table: Arcs,
        rows: slice,
        closed: bool,
        touching: bool = False,
        visible: bool | None = None,
        kind: str | None = None,
    ) -> None:
        self._table, self._rows = table, rows  # all curves of a set share one table, which is measured in one go
        self.closed, self.touching, self.visible, self.kind = closed, touching, visible, kind

    def __repr__(self) -> str:
        return f"<Curve: {'loop' if self.closed else 'branch'} of {len(self._arcs)} arcs, length {self.length:.6g}>"

    @cached_property
    def _arcs(self) -> Arcs:
        return self._table[self._rows]

    @cached_property
    @within_memory
    def arcs(self) -> tuple[Arc, ...]:
        """The arcs, in order."""
        return tuple(
            Arc(points[::2].copy(), np.ones(2), "line")
            if kind == LINE
            else Arc(points.copy(), np.array([1, weight, 1]), ARC_KINDS[kind])
            for points, weight, kind in zip(self._arcs.points, self._arcs.weight, self._arcs.kind, strict=True)
        )

    @cached_property
    def length(self) -> float:
        """The length along the arcs."""
        return float(self._table.lengths[self._rows].sum())

    @within_memory
    def polyline(self, tolerance: float) -> Floats:
        """Points, one row each, whose chords stay within `tolerance` of the arcs. A loop repeats its first point."""
        with in_field("tolerance"):
            tolerance = number(tolerance)
            if tolerance <= 0 or tolerance < _FINEST_POLYLINE * self.length:
                raise QuadricaError("must be positive, and at least 1e-10 of the curve's length")
        last = np.arange(len(self._arcs)) == len(self._arcs) - 1
        return self._arcs.sample(self._arcs.steps(tolerance), last.astype(np.intp))

    def to_dict(self) -> dict[str, Any]:
        """The curve as it stands in a result document."""
        rows = zip(self._arcs.points.tolist(), self._arcs.weight.tolist(), self._arcs.kind.tolist(), strict=True)
        arcs = [
            {"points": points[::2], "kind": "line"}
            if kind == LINE
            else {"points": points, "weights": [1.0, weight, 1.0], "kind": ARC_KINDS[kind]}
            for points, weight, kind in rows
        ]
        facts = {"closed": self.closed, "touching": self.touching, "visible": self.visible, "kind": self.kind}
        return {key: value for key, value in facts.items() if value is not None} | {"length": self.length, "arcs": arcs}


@dataclass(frozen=True, eq=False)
class Region:
    """A part of the surface that lies in the plane. The outer boundary comes first."""

    boundary: tuple[Curve, ...]


Parts = tuple[tuple[Curve, ...], tuple[SingularPoint, ...], tuple[Region, ...], tuple[str, ...]]


def parts_of(network: CurveNetwork, arcs: Arcs, points: Sequence[SingularPoint], first: int = 0) -> Parts:
    """The fields of a curve set. In space, the network has these `points`, and its arcs from row `first` of `arcs`."""
    loose: list[Curve] = []
    boundaries: dict[int, list[Curve]] = {}
    for start, stop, closed, touching, region, _, visible in network.curves:
        curve = Curve(arcs, slice(first + start, first + stop), closed, touching, visible)
        (loose if region is None else boundaries.setdefault(region, [])).append(curve)
    return tuple(loose), tuple(points), tuple(map(Region, map(tuple, boundaries.values()))), network.warnings


def arcs_of(curve: Curve) -> Arcs:
    """The arcs of a curve as one table."""
    return curve._arcs


def arc_count(curves: Sequence[Curve]) -> int:
    return sum(curve._rows.stop - curve._rows.start for curve in curves)


def document_budget(curves: Sequence[Curve]) -> WorkLimit:
    """The budget for a result document with these curves, unless they alone are too many."""
    budget = WorkLimit("the result document", LESS)
    budget.foresee(_CURVE_COST * len(curves) + _ARC_COST * arc_count(curves))
    return budget
