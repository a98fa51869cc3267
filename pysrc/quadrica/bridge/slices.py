"""A stack of slices, and a sheet's triangles, as the page draws them."""

from functools import lru_cache
from typing import Any

import numpy as np

from quadrica.api.slices import Slices
from quadrica.bridge.payload import Payload
from quadrica.curves.arcs import Arcs
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.vectors import crosses, units
from quadrica.surfaces.sheets.mesh import mesh_of
from quadrica.surfaces.sheets.sheet import Sheet

#: How far what is drawn may stray, as a share of the size.
_FINENESS = 3e-4


@lru_cache(maxsize=1)
def _sampled(slices: Slices, size: float) -> tuple[Floats, dict[str, Any]]:
    curves = [
        [*layer.curves, *(curve for region in layer.regions for curve in region.boundary)] for layer in slices.layers
    ]
    parts = [curve._arcs for own in curves for curve in own]
    arcs, stops = Arcs.join([Arcs.none(3), *parts]), np.cumsum([0, *map(len, parts)])
    steps, ends = arcs.steps(_FINENESS * size), np.zeros(len(arcs), np.intp)
    ends[stops[1:] - 1] = 1
    first, lengths = np.append(0, (steps + ends).cumsum())[stops].tolist(), np.append(0, arcs.lengths.cumsum())[stops]
    layers, row = [], 0
    for layer, own in zip(slices.layers, curves, strict=True):
        entries = [
            {"closed": curve.closed, "start": first[at], "count": first[at + 1] - first[at]}
            for at, curve in enumerate(own, row)
        ]
        facts = {"height": layer.height, "length": lengths[row + len(layer.curves)] - lengths[row], "area": layer.area}
        layers.append(facts | {"curves": entries, "points": [vars(point) for point in layer.points]})
        row += len(own)
    warnings = dict.fromkeys([*slices.warnings, *(warning for layer in slices.layers for warning in layer.warnings)])
    extent = slices.transitions[-1].height, slices.transitions[0].height
    return arcs.sample(steps, ends), slices._topology() | {
        "layers": layers,
        "range": extent,
        "warnings": list(warnings),
    }


def describe_slices(slices: Slices, size: float, centre: Vector, payload: Payload) -> dict[str, Any]:
    points, facts = _sampled(slices, size)
    return {"space": payload.add("f32", points - centre), **facts}


def describe_sheet(sheet: Sheet, payload: Payload) -> dict[str, Any]:
    mesh = mesh_of(sheet, _FINENESS * sheet.precision.size, 120_000)
    _, du, dv = sheet.regular_jet(mesh.patch, mesh.uv, 1)
    arrays = {"positions": mesh.points, "normals": np.nan_to_num(units(crosses(du, dv))), "uv": mesh.uv}
    shape = {name: payload.add("f32", values) for name, values in (arrays | {"patch": mesh.patch + 0.0}).items()}
    return shape | {"triangles": payload.add("u32", mesh.triangles)}
