"""Hidden-line drawings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from quadrica import limits
from quadrica.api.curve_sets import curve_contents, strokes_of
from quadrica.api.intersection import check_intersectable, intersect
from quadrica.api.outlines import read_angles
from quadrica.api.saving import CURVE_FORMATS, Contents, Saveable, check_format, picture, render
from quadrica.api.surface import Surface
from quadrica.curves.curve_set import Curve
from quadrica.errors import QuadricaError, in_field
from quadrica.formats.figure import Figure, Group, read_label
from quadrica.numerics.arrays import Floats
from quadrica.numerics.precision import DEFAULT_TOLERANCE
from quadrica.numerics.values import choice, count, describe, flag
from quadrica.operations.outline.lines import Lines
from quadrica.operations.outline.pictures import Extras, drawing
from quadrica.operations.outline.projection import Projection, read_projection
from quadrica.operations.outline.sight import Sight
from quadrica.surfaces.plane import Plane, VectorLike, read_direction

HIDDEN = ("dashed", "none")

#: The kinds of line, in the order of drawing.
_KINDS = ("hatch", "axis", "parallel", "meridian", "isophote", "crease", "section", "rim", "silhouette")


class Drawing(Saveable):
    """Plane curves, each with its `kind`. A notebook shows it as a picture.

    Attributes:
        visible, hidden: The lines. `hidden` is empty if they were left out.
        warnings: What could not be made sure of, in words.
    """

    def __init__(self, lines: Lines, projection: Projection, hidden: bool, tolerance: float) -> None:
        self._arcs, self._tolerance = projection.flatten(lines.arcs), tolerance
        self._lines = [line for line in lines.lines if line.visible or hidden]
        curves = [
            Curve(self._arcs, slice(*line[:2]), line.closed, visible=line.visible, kind=line.kind)
            for line in self._lines
        ]
        self.visible = tuple(curve for curve in curves if curve.visible)
        self.hidden = tuple(curve for curve in curves if not curve.visible)
        self.warnings = lines.warnings

    def __repr__(self) -> str:
        return f"<Drawing: {len(self.visible)} visible and {len(self.hidden)} hidden lines>"

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest x and y, as a (2, 2) array."""
        if not len(self._arcs):
            return np.zeros((2, 2))
        steps = self._arcs.steps(1e-5 * float(np.ptp(self._arcs.points.reshape(-1, 2), axis=0).max()) or 1.0)
        points = self._arcs.sample(steps, np.ones_like(steps))
        return np.array([points.min(axis=0), points.max(axis=0)])

    def to_dict(self) -> dict[str, Any]:
        """The drawing as it stands in a result document."""
        lines = {
            name: [curve.to_dict() for curve in curves]
            for name, curves in (("visible", self.visible), ("hidden", self.hidden))
        }
        return lines | {"bounds": self.bounds.tolist(), "warnings": list(self.warnings)}

    def to_svg(self, title: str = "", units: str = "") -> str:
        """The text of the SVG file that `save` writes."""
        return render(self._contents("svg"), "svg", read_label(title, units))[0].decode()

    def _groups(self) -> list[Group]:
        return [
            Group(f"{state}-{kind}", kind, strokes_of([c for c in curves if c.kind == kind]), hidden=state == "hidden")
            for state, curves in (("hidden", self.hidden), ("visible", self.visible))
            for kind in dict.fromkeys([*_KINDS, *(curve.kind or "" for curve in curves)])
        ]

    def _contents(self, name: str) -> Contents:
        check_format(name, CURVE_FORMATS, "a drawing")
        if name == "json":
            return Contents([self.to_dict()], self.warnings)
        return curve_contents(self._groups(), self._tolerance, self.warnings)

    def _repr_svg_(self) -> str:
        return picture(Figure(self._groups(), self._tolerance))


def seams(surfaces: Sequence[Surface[Any]], tolerance: float) -> Lines:
    """An intersection as creases, fine enough for rays to tell whether they are seen."""
    fine = min(tolerance, max(surface._body.error for surface in surfaces))
    return replace(intersect(surfaces, fine)._meeting.lines, points=()).named("crease")


def make_drawing(
    surfaces: Sequence[Surface[Any]], projection: Projection, extras: Extras, hidden: bool, tolerance: float
) -> Drawing:
    """A drawing from checked arguments."""
    with in_field("projection"):
        for surface in surfaces:
            surface._check_eye(projection.sight)
    bodies = [surface._body for surface in surfaces]
    with np.errstate(all="ignore"):
        return Drawing(drawing(bodies, projection, extras, tolerance), projection, hidden, tolerance)


def draw(
    surfaces: Surface[Any] | Sequence[Surface[Any]],
    projection: str | Mapping[str, Any] = "isometric",
    *,
    hidden: str = "dashed",
    axis: bool = False,
    parallels: int = 0,
    meridians: int = 0,
    sections: Sequence[Plane] = (),
    intersections: bool = False,
    cut: Plane | None = None,
    light: VectorLike | None = None,
    angles: VectorLike = (),
    tolerance: float | None = None,
) -> Drawing:
    """The line drawing of surfaces that hide one another: silhouettes, rims and creases.

    Args:
        projection: ``front``, ``top``, ``side``, ``isometric``, ``cavalier``, ``cabinet``, or an object as in a scene.
        hidden: ``dashed``, or ``none`` to leave hidden lines out.
        axis, parallels, meridians: Whether to add each surface's axis or spine, and how many of its lines.
        sections: Planes whose sections are drawn too.
        intersections: Whether to draw where the surfaces meet one another, as creases.
        cut: A plane in front of which all is taken away. The cut faces are hatched.
        light, angles: Isophotes to draw too.
        tolerance: By default 1e-4 of the size of all the surfaces.
    """
    listed: list[Any] = list(surfaces) if isinstance(surfaces, list | tuple) else [surfaces]
    if not listed or not all(isinstance(surface, Surface) for surface in listed):
        raise QuadricaError("must be a surface, or a list of at least one", "surfaces")
    if not isinstance(sections, list | tuple) or not all(isinstance(plane, Plane) for plane in sections):
        raise QuadricaError("must be a list of quadrica.Plane", "sections")
    if not isinstance(cut, Plane | None):
        raise QuadricaError(f"must be a quadrica.Plane, not {describe(cut)}", "cut")
    corners = np.concatenate([surface.bounds for surface in listed])
    low, high = corners.min(axis=0), corners.max(axis=0)
    default = DEFAULT_TOLERANCE * float(np.hypot.reduce(high - low))
    tolerance = max(surface._tolerance(default if tolerance is None else tolerance) for surface in listed)
    with in_field("projection"):
        view = read_projection(projection, tuple(((low + high) / 2).tolist()))
    with in_field("hidden"):
        dashed = choice(hidden, HIDDEN) == "dashed"
    degrees = read_angles(angles)
    lit = Sight(read_direction(light, "light")) if degrees or light is not None else Sight()
    with np.errstate(all="ignore"):
        curves = [surface._body.section(plane, tolerance) for surface in listed for plane in sections]
        for surface in listed:
            curves += surface._body.isophotes(lit, degrees, min(tolerance, surface._body.error))
    for pair in combinations(listed, 2) if flag(intersections, "intersections") else ():
        for surface in pair:
            check_intersectable(surface, "intersections")
        curves.append(seams(pair, tolerance))
    counts = (
        count(value, name, limits.FAMILY_LINES) for name, value in (("parallels", parallels), ("meridians", meridians))
    )
    return make_drawing(
        listed, view, Extras(flag(axis, "axis"), next(counts), next(counts), cut, curves), dashed, tolerance
    )
