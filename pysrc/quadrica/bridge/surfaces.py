"""A surface as the page draws it: a shape that is sent once, and where it stands."""

from typing import Any

import numpy as np

from quadrica.api import Canal, Revolution, Surface
from quadrica.api.sheets import Parametric, SheetSurface
from quadrica.bridge.mesh import describe_sheet
from quadrica.bridge.payload import Payload
from quadrica.bridge.shape import describe_shape
from quadrica.bridge.tube import describe_tube
from quadrica.numerics.arrays import Floats


def _place(origin: Floats, frame: Floats, shape_origin: Floats, middle: Floats) -> dict[str, Any]:
    """`shape_origin` and `middle` are in the surface's own coordinates."""
    place = {"origin": origin + shape_origin @ frame, "frame": frame, "ownOrigin": origin, "middle": middle}
    return {key: value.tolist() for key, value in place.items()}


def describe_fit(surface: Surface[Any], tolerance: float | None) -> dict[str, Any]:
    fit = surface._fit(tolerance)
    return {"count": len(fit.error), "maxError": fit.max_error}


def describe_surface(
    surface: Surface[Any], key: str, tolerance: float | None, have: list[str], payload: Payload
) -> dict[str, Any]:
    """Without a `tolerance` it is drawn at its own default, which no move changes."""
    if isinstance(surface, SheetSurface):
        sheet, kind = surface._sheet, "parametric" if isinstance(surface, Parametric) else "patches"
        placed = {"type": kind, "key": key, **_place(np.zeros(3), np.eye(3), sheet.centre, sheet.centre)}
        name = "parametric surface" if kind == "parametric" else "Bézier patch"
        mesh = {} if key in have else {"shape": describe_sheet(sheet, name, payload)}
        return {**placed, "count": sheet.count, "maxError": 0, "warnings": [], **mesh}
    assert isinstance(surface, Canal | Revolution)
    key, own = f"{key}:{tolerance!r}", surface._unplaced
    if isinstance(own, Canal):
        tube = own._fit(tolerance)
        entry = {
            "type": "canal",
            **_place(*surface._placement, tube.spine.centre, tube.spine.centre),
            "spheres": len(tube.joints) - 2 * (not tube.spine.closed and not tube.spine.caps),
            "overlaps": len(tube.overlapping),
            "folds": own.folds,
            "warnings": tube.spine.warnings,
        }
        shape = {} if key in have else {"shape": describe_tube(tube, payload)}
    else:
        fit = own._fit(tolerance)
        place = _place(*surface._placement, np.zeros(3), own.bounds.mean(axis=0) * (0, 0, 1))
        entry = {"type": "revolution", **place, "warnings": fit.meridian.warnings}
        shape = {} if key in have else {"shape": describe_shape(fit, payload)}
    return {**entry, "key": key, **describe_fit(own, tolerance), **shape}
