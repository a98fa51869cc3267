"""Intersections of surfaces as users see them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from quadrica.api.canal import Canal
from quadrica.api.curve_sets import CurveSet
from quadrica.api.revolution import Revolution
from quadrica.api.surface import Surface
from quadrica.curves.curve_set import Curve, Region
from quadrica.decomposition.revolution.refining import Cover
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.graphs import members
from quadrica.numerics.precision import DEFAULT_TOLERANCE, Precision, check_tolerance
from quadrica.numerics.values import describe, number
from quadrica.operations.intersection.clearance import nearest_points
from quadrica.operations.intersection.meeting import Meeting, meet
from quadrica.operations.intersection.skins import Skin
from quadrica.operations.intersection.smoothing import points_on
from quadrica.operations.intersection.swept import SweptSkin
from quadrica.operations.intersection.turned import TurnedSkin

#: The coarsest chain that is intersected, as a share of its surface's size. Coarser ones would only be refined again.
_COARSEST = 2e-4


def _skin(surface: Surface[Any], error: float) -> Skin:
    """The error is rounded down to a power, so that the fit outlives a move that changes the default tolerance."""
    error = 2 ** (math.floor(4 * math.log2(error)) / 4)
    if isinstance(surface, Canal):
        return SweptSkin(surface._smooth_fit(error))
    assert isinstance(surface, Revolution)
    fit = surface._smooth_fit(error)
    return TurnedSkin(Cover(fit.meridian, fit.patches, fit.error, fit.exact), surface.origin, surface.axis)


def check_intersectable(surface: object, field: str) -> None:
    if not isinstance(surface, Canal | Revolution):
        found = "a parametric surface or patches" if isinstance(surface, Surface) else describe(surface)
        raise QuadricaError(f"must be a surface of revolution or a canal surface to be intersected, not {found}", field)


class Piece:
    """A part of a curve in which two quadrics meet, one from each surface."""

    def __init__(self, meeting: Meeting, leg: int) -> None:
        self._meeting, self._leg = meeting, leg

    def __repr__(self) -> str:
        start, end = (", ".join(f"{x:.6g}" for x in point) for point in self.at((0, 1)))
        return f"<Piece from ({start}) to ({end})>"

    @property
    def quadrics(self) -> Floats | None:
        """(2, 4, 4) the matrices Q for which (x, y, z, 1) Q (x, y, z, 1)ᵀ is 0 on the piece.

        None for the short straight piece that leads into a point at which the surfaces touch.
        """
        legs = self._meeting.network.legs
        return None if legs.piece[self._leg] < 0 else self._meeting.pairs.chains.bands[legs.bands[self._leg]].matrices()

    def at(self, u: float | Sequence[float] | Floats) -> Floats:
        """The point at each parameter from 0 to 1, exact to rounding."""
        try:
            share = np.asarray(u, float)
        except (TypeError, ValueError):
            raise QuadricaError(f"must be a number or a list of numbers, not {describe(u)}", "u") from None
        if not ((share >= 0) & (share <= 1)).all():
            raise QuadricaError("must be from 0 to 1", "u")
        network = self._meeting.network
        with np.errstate(all="ignore"):
            points = points_on(
                self._meeting.pairs, network.pieces, network.legs[np.full(share.size, self._leg)], share.ravel()
            )
        return points.reshape(*share.shape, 3)


@dataclass(frozen=True, eq=False)
class Intersection(CurveSet):
    """Where two surfaces meet, or where one meets itself."""

    _meeting: Meeting = field(repr=False, kw_only=True)

    @cached_property
    def pieces(self) -> tuple[tuple[Piece, ...], ...]:
        """For each curve, its exact pieces in order. A curve along which the surfaces only touch has none."""
        found = [
            tuple(Piece(self._meeting, leg) for leg in legs.tolist()) for legs in members(self._meeting.network.curve)
        ]
        return (*found, *[()] * (len(self.curves) - len(found)))

    @cached_property
    def nearest(self) -> tuple[Vector, Vector] | None:
        """A point of each surface, as near to each other as any. None for a surface that does not meet itself."""
        chains, common = (
            self._meeting.pairs.chains,
            np.concatenate((self._control_points()[:1], self._meeting.contacts[:1])),
        )
        if not len(common) and len(chains.skins) == 1:
            return None
        with np.errstate(all="ignore"):
            one, other = (common[[0, 0]] if len(common) else nearest_points(chains)).tolist()
        return tuple(one), tuple(other)

    @property
    def distance(self) -> float | None:
        """The least distance between the surfaces: that of the `nearest` points."""
        return float(np.linalg.norm(np.subtract(*self.nearest))) if self.nearest else None

    @property
    def collides(self) -> bool:
        """Whether the surfaces cross or touch. They are thin shells, so one may lie clear inside the other."""
        return self.distance is not None and self.distance <= self._meeting.pairs.chains.precision.touch

    def _clearance(self) -> dict[str, Any]:
        if len(self._meeting.pairs.chains.skins) == 1 or not self.nearest:
            return {"collides": self.collides}
        return {"collides": self.collides, "distance": self.distance, "nearest": [list(at) for at in self.nearest]}

    def to_dict(self) -> dict[str, Any]:
        """The intersection as it stands in a result document."""
        return super().to_dict() | self._clearance()


def intersect(surfaces: Sequence[Surface[Any]], tolerance: float | None, draft: bool = False) -> Intersection:
    """Of two surfaces, or of one with itself. A `draft` is coarser, and is not refined at near contacts."""
    size = float(np.linalg.norm(np.ptp(np.concatenate([surface.bounds for surface in surfaces]), axis=0)))
    reach = max(surface._reach() for surface in surfaces)
    with in_field("tolerance"):
        tolerance = DEFAULT_TOLERANCE * size if tolerance is None else number(tolerance)
        check_tolerance(tolerance, size, reach)
    if draft:
        tolerance = max(tolerance, 4 * _COARSEST * size)
    with np.errstate(all="ignore"):
        with in_field("tolerance"):
            share = _COARSEST * (2 if draft else 1)
            skins = [_skin(own, min(tolerance / 2, share * own.size)) for own in surfaces]
        meeting = meet(skins, Precision(max(skin.family.precision.size for skin in skins), reach), tolerance, draft)
    lines, curves = meeting.lines, dict[int | None, list[Curve]]()
    for line in lines.lines:
        curve = Curve(lines.arcs, slice(line.start, line.stop), line.closed, line.kind == "touching")
        curves.setdefault(line.region, []).append(curve)
    areas = tuple(Region(tuple(curves.get(area, ()))) for area in range(meeting.areas))
    return Intersection(
        tuple(curves.get(None, ())), tuple(lines.points), areas, lines.warnings, _tolerance=tolerance, _meeting=meeting
    )
