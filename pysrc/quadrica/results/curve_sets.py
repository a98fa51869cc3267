"""Curve sets and sections as users hold them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.errors import QuadricaError, within_memory
from quadrica.io.write.figure import Figure, Group, Stroke
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, cross
from quadrica.numerics.planes import plane_axes
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE
from quadrica.results.curve import Curve, Region, arcs_of, document_budget, parts_of
from quadrica.results.saving import CURVE_FORMATS, FLAT_FORMATS, Contents, Saveable, check_format, picture

EMPTY = "There are no curves, so the file is empty."


def flat_axes(normal: Vector) -> Floats:
    """`plane_axes` as an array (2, 3)."""
    return np.array(plane_axes(normal))


def strokes_of(curves: Sequence[Curve], axes: Floats | None = None) -> list[Stroke]:
    """The curves as they are, or with `axes` laid flat."""
    strokes = [Stroke(arcs_of(curve), curve.closed) for curve in curves]
    if axes is None:
        return strokes
    return [Stroke(Arcs(arcs.points @ axes.T, arcs.weight, arcs.kind), closed) for arcs, closed in strokes]


def curve_contents(groups: Sequence[Group], tolerance: float, warnings: Sequence[str]) -> Contents:
    """One file of the groups that hold anything."""
    groups = [group for group in groups if group.strokes or group.points]
    return Contents([Figure(groups, tolerance)], (*dict.fromkeys(warnings), *([] if groups else [EMPTY])))


@dataclass(frozen=True, eq=False)
class CurveSet(Saveable):
    """Curves in space with their singular points, regions and warnings."""

    curves: tuple[Curve, ...]
    points: tuple[SingularPoint, ...]
    regions: tuple[Region, ...]
    warnings: tuple[str, ...]
    #: What the curves were computed to; 0 if that is not known.
    _tolerance: float = field(default=0.0, repr=False, kw_only=True)

    @property
    def length(self) -> float:
        """The length of all curves. The boundaries of regions are not counted."""
        return float(sum(curve.length for curve in self.curves))

    @within_memory
    def to_dict(self) -> dict[str, Any]:
        """The curve set as it stands in a result document."""
        document_budget(self.curves)
        return {
            "curves": [curve.to_dict() for curve in self.curves],
            "points": [{"at": list(point.at), "kind": point.kind} for point in self.points],
            "regions": [{"boundary": [curve.to_dict() for curve in region.boundary]} for region in self.regions],
            "warnings": list(self.warnings),
            "length": self.length,
        }

    @property
    def _all_curves(self) -> list[Curve]:
        return [*self.curves, *(curve for region in self.regions for curve in region.boundary)]

    def _control_points(self) -> Floats:
        marks = np.reshape([point.at for point in self.points], (-1, 3))
        return np.concatenate([marks, *(arcs_of(curve).points.reshape(-1, 3) for curve in self._all_curves)])

    def _known_tolerance(self) -> float:
        if self._tolerance:
            return self._tolerance
        points = self._control_points()
        size = float(np.hypot.reduce(np.ptp(points, axis=0))) if len(points) else 0.0
        return DEFAULT_TOLERANCE * (size or 1.0)

    def _groups(self, name: str, pen: str, axes: Floats | None, height: float = 0.0) -> list[Group]:
        """Hidden curves, then the others with the isolated points."""
        isolated = [np.array(point.at) for point in self.points if point.kind == "isolated"]
        seen, unseen = ([c for c in self._all_curves if (c.visible is False) == hidden] for hidden in (False, True))
        isolated = isolated if axes is None else [axes @ at for at in isolated]
        return [
            Group(f"{name}-hidden", pen, strokes_of(unseen, axes), (), True, height),
            Group(name, pen, strokes_of(seen, axes), isolated, False, height),
        ]

    def _axes(self, name: str) -> Floats | None:
        """How the curves are laid flat in the format of this name, if they are."""
        if name != "svg":
            return None
        if not len(points := self._control_points()):
            return flat_axes((0, 0, 1))
        points = points - points.mean(axis=0)
        normal = np.linalg.eigh(points.T @ points)[1][:, 0]
        if abs(points @ normal).max() > self._known_tolerance():
            cause = "these curves lie in no plane, so SVG cannot show them true; write DXF or STEP, or a drawing"
            raise QuadricaError(cause, "format")
        return flat_axes(tuple((normal * np.sign(normal[abs(normal).argmax()])).tolist()))

    def _contents(self, name: str) -> Contents:
        check_format(name, CURVE_FORMATS, "curves")
        if name == "json":
            return Contents([self.to_dict()], self.warnings)
        groups = self._groups("section" if isinstance(self, Section) else "curves", "section", self._axes(name))
        return curve_contents(groups, self._known_tolerance(), self.warnings)


@dataclass(frozen=True, eq=False)
class Section(CurveSet):
    """Where a plane meets a surface. A notebook shows it in its true shape.

    Attributes:
        curves: The loops and branches. Seen from the side the normal points to, outlines run
            counter-clockwise and holes clockwise.
        points: The isolated points and the crossings.
        regions: The parts of the surface that lie in the plane.
        warnings: What could not be made sure of, in words.
        area: The area within the loops, less their holes, and with the regions.
    """

    area: float
    _normal: Vector | None = field(default=None, repr=False, kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        """The section as it stands in a result document."""
        return super().to_dict() | {"area": self.area}

    def _axes(self, name: str) -> Floats | None:
        if name not in FLAT_FORMATS:
            return None
        return flat_axes(self._normal) if self._normal else super()._axes("svg")

    def _repr_svg_(self) -> str:
        return picture(Figure(self._groups("section", "section", self._axes("svg")), self._known_tolerance()))


def normal_of(section: Section) -> Vector | None:
    """The normal of its plane; None for a section that was built by hand."""
    return section._normal


def curve_set_of(network: CurveNetwork, tolerance: float = 0.0) -> CurveSet:
    return CurveSet(*parts_of(network, network.arcs, network.points), _tolerance=tolerance)


def section_of(section: PlaneSection, tolerance: float) -> Section:
    placed, normal = section.in_space(), cross(section.frame.u, section.frame.v)
    return Section(*parts_of(section, placed.arcs, placed.points), section.area, _tolerance=tolerance, _normal=normal)


class Isophotes(Saveable):
    """The curve sets of several angles, for one file."""

    def __init__(self, angles: Sequence[float], sets: Sequence[CurveSet], tolerance: float) -> None:
        self._sets, self._tolerance = list(zip(angles, sets, strict=True)), tolerance

    def to_dict(self) -> dict[str, Any]:
        document_budget([curve for _, own in self._sets for curve in own.curves])
        return {"isophotes": [{"angle": angle, **curves.to_dict()} for angle, curves in self._sets]}

    def _contents(self, name: str) -> Contents:
        check_format(name, CURVE_FORMATS[1:], "isophotes")
        warnings = [warning for _, curves in self._sets for warning in curves.warnings]
        if name == "json":
            return Contents([self.to_dict()], tuple(dict.fromkeys(warnings)))
        named = {f"isophote-{angle:.9g}".replace(".", "_"): curves for angle, curves in self._sets}
        groups = [group for key, curves in named.items() for group in curves._groups(key, "isophote", None)]
        return curve_contents(groups, self._tolerance, warnings)
