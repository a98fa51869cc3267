"""Surfaces given by formulas in two variables, and by patches."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from quadrica.api.surface import Surface
from quadrica.api.workings import MESH_FORMATS
from quadrica.curves.formula_path import read_range
from quadrica.decomposition.chain import Chain
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.values import parameter_values
from quadrica.operations.facets import Facets, to_sheet
from quadrica.operations.outline.sheets import SheetBody
from quadrica.operations.section.trace import Frame, Trace
from quadrica.operations.slices.chart import Chart, chart_of
from quadrica.operations.slices.layers import cut_sheet
from quadrica.operations.slices.relief import Relief, doubts
from quadrica.recent import Recent
from quadrica.surfaces.plane import Plane, VectorLike
from quadrica.surfaces.sheets.bezier import BezierSheet
from quadrica.surfaces.sheets.borders import Borders
from quadrica.surfaces.sheets.formulas import FormulaSheet
from quadrica.surfaces.sheets.nets import read_nets
from quadrica.surfaces.sheets.sheet import Sheet

if TYPE_CHECKING:
    from quadrica.operations.faces.model import Boundary
    from quadrica.operations.meshes.triangles import Triangles


class SheetSurface(Surface[float]):
    """A surface whose curves are traced on it directly. It has no quadrics, so its fit is just the tolerance."""

    _formats: tuple[str, ...] = MESH_FORMATS

    def __init__(self, sheet: Sheet) -> None:
        super().__init__("traced")
        self._sheet, self._borders = sheet, Borders(sheet)
        self._charted: tuple[Vector, Chart, tuple[str, ...]] | None = None
        self._facets: Recent[Facets] = Recent()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of size {self.size:.6g}>"

    def _chart(self, normal: Vector) -> tuple[Chart, tuple[str, ...]]:
        """The last one is kept, so that moving a plane along its normal repeats no analysis."""
        if not self._charted or max(abs(np.subtract(self._charted[0], normal))) > 1e-15:
            sheet = self._sheet
            level = max(sheet.precision.touch / 10, sheet.precision.rounding / 4)
            chart = chart_of(sheet, sheet.height(np.array(normal)), level, self._borders)
            assert chart
            self._charted = normal, chart, doubts(chart)
        return self._charted[1:]

    def _bounds(self) -> Floats:
        return self._sheet.bounds + self._sheet.centre

    def _reach(self) -> float:
        return self._sheet.precision.reach

    def _rough_extent(self, normal: Vector) -> tuple[float, float]:
        heights = self._chart(normal)[0].terrain.true_heights + self._sheet.centre @ normal
        return float(heights.min()), float(heights.max())

    def _new_fit(self, tolerance: float) -> float:
        return tolerance

    def _chain(self, fit: float) -> Chain:
        raise QuadricaError("only surfaces of revolution and canal surfaces have a chain of quadrics")

    def _cut(self, fit: float, plane: Plane) -> tuple[Trace, Frame]:
        return self._cut_all(fit, plane.normal, np.array([plane.offset]))[0]

    def _cut_all(self, fit: float, normal: Vector, heights: Floats) -> list[tuple[Trace, Frame]]:
        chart, warnings = self._chart(normal)
        cuts = cut_sheet(chart, normal, heights, fit)
        for trace, _ in cuts:
            trace.warnings = tuple(dict.fromkeys(trace.warnings + warnings))
        return cuts

    def _new_relief(self, normal: Vector) -> Relief:
        chart, warnings = self._chart(normal)
        return Relief.of_chart(chart, np.array(normal), warnings)

    def _tangent_offsets(self, normal: Vector) -> Floats:
        heights = np.array([transition.height for transition in self._relief(normal).transitions])[::-1]
        return heights[np.diff(heights, prepend=-np.inf) > self._sheet.precision.touch]

    def _target(self, fit: float) -> Facets:
        with in_field("tolerance"):
            return self._facets.get(fit, lambda: Facets(self._sheet, fit))

    def _new_body(self, error: float) -> SheetBody:
        return SheetBody(self._sheet, self._borders, 20 * error, self._trace)  # triangles need far more than quadrics

    def _mesh(self, tolerance: float) -> tuple["Triangles", tuple[str, ...]]:
        from quadrica.operations.meshes.sheets import sheet_mesh

        mesh, one_sided = sheet_mesh(self._sheet, self._borders, tolerance)
        return mesh, ("The surface has only one side, so its triangles cannot all face outward.",) * one_sided

    def _faces(self, fit: float) -> "Boundary":
        from quadrica.operations.faces.patches import patch_faces

        assert isinstance(self._sheet, BezierSheet)
        return patch_faces(self._sheet, self._sheet._nets, self._borders.gap)

    def _distance(self, points: Floats) -> Floats:
        return to_sheet(self._sheet, points)


class Parametric(SheetSurface):
    """The surface that three formulas in u and v sweep, or the graph of one in x and y.

    Args:
        x, y, z: Formulas in u and v; x and y are by default u and v themselves. For a graph, x and y are ranges.
        u, v: Their ranges.
        parameters: Names and values for the formulas.

    Raises:
        QuadricaError: With the argument at fault as its field, and the place at which a formula has no value.
    """

    def __init__(
        self,
        *,
        x: str | float | VectorLike = "u",
        y: str | float | VectorLike = "v",
        z: str | float,
        u: VectorLike | None = None,
        v: VectorLike | None = None,
        parameters: Mapping[str, float | str] | None = None,
    ) -> None:
        with in_field("parameters"):
            values = parameter_values(parameters)
        graph = u is None and v is None and not (np.isscalar(x) and np.isscalar(y))
        ranges = {}
        for name, value in (("x", x), ("y", y)) if graph else (("u", u), ("v", v)):
            with in_field(name):
                if value is None:
                    raise QuadricaError('is missing: give the ranges of "u" and "v", or for a graph of "x" and "y"')
                if name in values:
                    raise QuadricaError("is also the name of a parameter; rename that")
                ranges[name] = read_range(value, values)
        with np.errstate(all="ignore"):
            super().__init__(FormulaSheet({"x": "x" if graph else x, "y": "y" if graph else y, "z": z}, ranges, values))


class Patches(SheetSurface):
    """A surface of Bézier, B-spline or NURBS patches. Those that share an edge are joined.

    Args:
        patches: Each has ``points``, as rows of (x, y, z) with u running from row to row, and may have ``weights`` in
            the same rows, ``knots_u`` and ``knots_v``.
        parameters: Names and values for any numbers that are written as formulas.

    Raises:
        QuadricaError: With the entry at fault as its field.
    """

    _formats = ("step", *MESH_FORMATS)

    def __init__(
        self, patches: Sequence[Mapping[str, Any]], *, parameters: Mapping[str, float | str] | None = None
    ) -> None:
        with in_field("parameters"):
            values = parameter_values(parameters)
        with in_field("patches"), np.errstate(all="ignore"):
            super().__init__(BezierSheet(*read_nets(patches, values)))
