"""A parametric surface, or one of patches, as the page draws it."""

from typing import Any

import numpy as np

from quadrica.algorithms.parametric.grids import mesh_of
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Indices
from quadrica.numerics.graphs import members
from quadrica.numerics.vectors import crosses, units

#: How far the triangles may stray, as a share of the size, unless that takes more than so many.
_FINENESS, _MOST_TRIANGLES = 3e-4, 120_000

_MIDDLES_OF_EDGES = np.array([[0, 0.5], [1, 0.5], [0.5, 0], [0.5, 1]])


def _partners(surface: ParametricSurface) -> Indices:
    """(n, 4): for the sides u = 0, u = 1, v = 0 and v = 1, a patch that has a side with the same middle, or -1."""
    patch = np.arange(surface.count).repeat(4)
    middles = surface.points(patch, np.tile(_MIDDLES_OF_EDGES, (surface.count, 1)))
    _, edge = np.unique(np.rint(middles / (1e-6 * surface.precision.size)) + 0.0, axis=0, return_inverse=True)
    partners = np.full(len(patch), -1)
    for sides in members(edge.ravel()):
        if len(sides) > 1:
            partners[sides] = patch[np.roll(sides, 1)]
    return partners.reshape(-1, 4)


def _shades(partners: Indices) -> Indices:
    """0, 1 or 2 for each patch: a chequerboard where there is one, and otherwise unlike most of its neighbours."""
    neighbours = [[other for other in row if other >= 0] for row in partners.tolist()]
    shades: dict[int, int] = {}
    for start in range(len(partners)):
        waiting = [start]
        for own in waiting:
            if own not in shades:
                taken = [shades.get(other) for other in neighbours[own]]
                shades[own] = min(range(3), key=taken.count)
                waiting += neighbours[own]
    return np.array([shades[own] for own in range(len(partners))])


def describe_sheet(surface: ParametricSurface, name: str, payload: Payload) -> dict[str, Any]:
    """Triangles about the sheet's centre. `name` is what the page calls one of its patches."""
    mesh = mesh_of(surface, _FINENESS * surface.precision.size, _MOST_TRIANGLES)
    _, du, dv = surface.regular_jet(mesh.patch, mesh.uv, 1)
    partners = _partners(surface)
    rims = (partners < 0) @ (1, 2, 4, 8)
    return {
        "positions": payload.add("f32", mesh.points),
        "normals": payload.add("f32", np.nan_to_num(units(crosses(du, dv)))),
        "places": payload.add("f32", np.column_stack((mesh.uv, mesh.patch, rims[mesh.patch]))),
        "triangles": payload.add("u32", mesh.triangles),
        "shades": payload.add("u8", _shades(partners)),
        "kinds": payload.add("u8", np.zeros(surface.count)),
        "kindNames": [name],
    }
