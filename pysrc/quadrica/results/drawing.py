"""Hidden-line drawings."""

from functools import cached_property
from typing import Any

from quadrica.curves.network import CurveNetwork
from quadrica.errors import within_memory
from quadrica.io.write.figure import Figure, Group, box_of, read_label
from quadrica.numerics.arrays import Floats
from quadrica.results.curve import Curve, document_budget
from quadrica.results.curve_sets import curve_contents, strokes_of
from quadrica.results.saving import CURVE_FORMATS, Contents, Saveable, check_format, picture, render

#: The kinds of line, in the order of drawing.
_KINDS = ("hatch", "axis", "parallel", "meridian", "isophote", "crease", "section", "rim", "silhouette")


class Drawing(Saveable):
    """Plane curves, each with its `kind`. A notebook shows it as a picture.

    Attributes:
        visible, hidden: The lines. `hidden` is empty if they were left out.
        warnings: What could not be made sure of, in words.
    """

    def __init__(self, network: CurveNetwork, tolerance: float) -> None:
        self._arcs, self._tolerance = network.arcs, tolerance
        curves = [Curve(self._arcs, slice(*c[:2]), c.closed, False, c.visible, c.kind) for c in network.curves]
        self.visible = tuple(curve for curve in curves if curve.visible)
        self.hidden = tuple(curve for curve in curves if not curve.visible)
        self.warnings = network.warnings

    def __repr__(self) -> str:
        return f"<Drawing: {len(self.visible)} visible and {len(self.hidden)} hidden lines>"

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest x and y, as a (2, 2) array."""
        return box_of(self._arcs)

    @within_memory
    def to_dict(self) -> dict[str, Any]:
        """The drawing as it stands in a result document."""
        document_budget(self.visible + self.hidden)
        visible, hidden = ([curve.to_dict() for curve in curves] for curves in (self.visible, self.hidden))
        return {"visible": visible, "hidden": hidden, "bounds": self.bounds.tolist(), "warnings": list(self.warnings)}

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
