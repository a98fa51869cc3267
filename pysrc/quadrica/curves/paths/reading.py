"""The three forms in which a user gives a path."""

from collections.abc import Mapping

import numpy as np

from quadrica.curves.paths.formula import FormulaPath
from quadrica.curves.paths.path import Path
from quadrica.curves.paths.table import arcs_path, table_path
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.values import Parameters


def read_path(
    what: str,
    formulas: Mapping[str, object],
    points: object,
    smooth: object,
    corners: object,
    arcs: object,
    parameters: Parameters,
) -> Path:
    """The one form that is given; the others are None. `formulas` has an entry for each coordinate, and for t."""
    *names, _ = formulas
    listed = f"{', '.join(names)} and t"
    if any(value is not None for value in formulas.values()) + (points is not None) + (arcs is not None) != 1:
        raise QuadricaError(f"give exactly one {what}: {listed}; or points; or arcs")
    if points is not None:
        return table_path(points, len(names), smooth, corners, parameters)
    if smooth is not False or np.size(np.asarray(corners, object)):
        raise QuadricaError("goes only with points", "corners" if smooth is False else "smooth")
    if arcs is not None:
        with in_field("arcs"):
            return arcs_path(arcs, len(names), parameters)
    for name, value in formulas.items():
        if value is None:
            raise QuadricaError(f"is missing; a {what} by formulas needs {listed}", name)
    return FormulaPath({name: formulas[name] for name in names}, formulas["t"], parameters)
