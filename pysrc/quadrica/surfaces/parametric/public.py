"""`quadrica.Parametric` and `quadrica.Patches`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from quadrica.curves.paths.formula import read_range
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.planes import VectorLike
from quadrica.numerics.values import parameter_values
from quadrica.surfaces.parametric.bezier import BezierSurface
from quadrica.surfaces.parametric.formulas import FormulaSurface
from quadrica.surfaces.parametric.model import FormulaModel, PatchesModel
from quadrica.surfaces.parametric.nets import read_nets
from quadrica.surfaces.surface import Surface


class Parametric(Surface):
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
            self._model = FormulaModel(
                FormulaSurface({"x": "x" if graph else x, "y": "y" if graph else y, "z": z}, ranges, values)
            )


class Patches(Surface):
    """A surface of Bézier, B-spline or NURBS patches. Those that share an edge are joined.

    Args:
        patches: Each has ``points``, as rows of (x, y, z) with u running from row to row, and may have ``weights`` in
            the same rows, ``knots_u`` and ``knots_v``.
        parameters: Names and values for any numbers that are written as formulas.

    Raises:
        QuadricaError: With the entry at fault as its field.
    """

    def __init__(
        self, patches: Sequence[Mapping[str, Any]], *, parameters: Mapping[str, float | str] | None = None
    ) -> None:
        with in_field("parameters"):
            values = parameter_values(parameters)
        with in_field("patches"), np.errstate(all="ignore"):
            self._model = PatchesModel(BezierSurface(*read_nets(patches, values)))
