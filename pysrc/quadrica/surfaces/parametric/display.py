"""A parametric surface, or one of patches, as the page draws it."""

from typing import Any

import numpy as np

from quadrica.algorithms.parametric.mesher import mesh_of
from quadrica.algorithms.parametric.seams import Borders
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Indices
from quadrica.numerics.tolerances import PARAMETER_INSET
from quadrica.numerics.vectors import crosses, units

#: How far the triangles may stray, as a fraction of the size, unless that takes more than so many.
_FINENESS, _MOST_TRIANGLES = 3e-4, 120_000
#: A normal is taken this fraction toward the middle of its triangle, which is past the bulge of a curved crease.
_WITHIN = 0.25


def _shades(count: int, pairs: Indices) -> Indices:
    """0, 1 or 2 for each patch: a chequerboard where there is one, and otherwise unlike most that it is paired with."""
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for own, other in np.unique(np.concatenate((pairs, pairs[:, ::-1])), axis=0).tolist():
        neighbours[own].append(other)
    shades: dict[int, int] = {}
    for start in range(count):
        waiting = [start]
        for own in waiting:
            if own not in shades:
                taken = [shades.get(other) for other in neighbours[own]]
                shades[own] = min(range(3), key=taken.count)
                waiting += neighbours[own]
    return np.array([shades[own] for own in range(count)])


def describe(surface: ParametricSurface, borders: Borders, name: str, payload: Payload) -> dict[str, Any]:
    """Triangles about the surface's centre. `name` is what the page calls one of its patches."""
    mesh, _ = mesh_of(surface, _FINENESS * surface.precision.size, _MOST_TRIANGLES)
    # On a crease, each triangle has vertices of its own, with normals from within it.
    face, corner = np.nonzero(mesh.creases[mesh.triangles].any(axis=2))
    vertex, triangles = np.append(np.arange(len(mesh.uv)), mesh.triangles[face, corner]), mesh.triangles.copy()
    triangles[face, corner] = len(mesh.uv) + np.arange(len(face))
    patch, uv = mesh.patch[vertex], mesh.uv[vertex]
    within = uv[len(mesh.uv) :] * (1 - _WITHIN) + mesh.uv[mesh.triangles[face]].mean(axis=1) * _WITHIN
    _, du, dv = surface.regular_jet(patch, np.concatenate((mesh.uv, within)), 1)
    # Tints, grid lines and rims follow the patches as they were given.
    patch, uv = surface.as_given(patch, uv)
    own, middle = surface.as_given(borders.edges.patch, borders.edges.at(np.array(0.5)))
    rims, count = np.zeros(surface.given.count, np.intp), surface.given.count
    on_sides = abs(middle.repeat(2, axis=1) - (0, 1, 0, 1)) < PARAMETER_INSET
    np.bitwise_or.at(rims, own, on_sides @ (1, 2, 4, 8) * borders.free)  # the bits for u = 0, u = 1, v = 0 and v = 1
    return {
        "positions": payload.add("f32", mesh.points[vertex]),
        "normals": payload.add("f32", np.nan_to_num(units(crosses(du, dv)))),
        "places": payload.add("f32", np.column_stack((uv, patch, rims[patch]))),
        "triangles": payload.add("u32", triangles),
        "shades": payload.add("u8", _shades(count, own[borders.pairs])),
        "kinds": payload.add("u8", np.zeros(count)),
        "kindNames": [name],
    }
