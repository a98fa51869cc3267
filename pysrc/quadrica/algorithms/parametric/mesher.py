"""The mesher for parametric surfaces: a tensor grid of triangles on each patch."""

from dataclasses import dataclass

import numpy as np

from quadrica import limits
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, ranges
from quadrica.numerics.graphs import members
from quadrica.numerics.rectangles import grid
from quadrica.numerics.vectors import crosses, dots, norms, units

_INSET = 0.02  # Curvature is sampled this fraction inside a cell, since on its sides it may be infinite.
_IN_PLANE = 0.3  # Bending within the surface moves only its boundary or a pole's neighbours, and has this weight.
_MOST_LINES = 300  # in one cell for its curvature, which has no bound near a singular point
_SAG = 0.15  # A chord misses by an eighth of its second difference. This is a little more, for what samples miss.
_BLOCK = 16  # Triangles are listed in nested square blocks, so that a bounding tree over the list is tight.


@dataclass(frozen=True)
class Mesh:
    """The patch (n,), parameters (n, 2) and position (n, 3) of each vertex, and triangles (m, 3) of their indices.

    Triangles 2i and 2i + 1 are the halves of a rectangle. The first has its least corner first and its greatest last.
    """

    patch: Indices
    uv: Floats
    points: Floats
    triangles: Indices


def _densities(surface: ParametricSurface, error: float) -> Floats:
    """For each cell, the lines (n, 2) needed in a unit of u and of v."""
    cells = surface.cells
    jet = surface.regular_jet(cells.patch, cells.at(_INSET + (1 - 2 * _INSET) * grid(3)), 2)
    normals, second = units(crosses(jet[1], jet[2])), jet[3:]
    uu, uv, vv = np.nan_to_num(np.fmax(abs(dots(second, normals)), _IN_PLANE * norms(second)), posinf=0).max(axis=1)
    smooth = np.sqrt(np.array((uu + uv, vv + uv)).T / error) / 2
    # A kink has no second derivative, but shows in the chords.
    points = surface.points(cells.patch, cells.at(grid(3))).reshape(3, 3, -1, 3)
    sags = np.array([norms(np.diff(points, 2, axis=axis)).max(axis=(0, 1)) for axis in (0, 1)]).T
    width = cells.high - cells.low
    bent = np.nan_to_num(norms(second[::2])).max(axis=1).T * width**2 / 2
    kinked = np.maximum(sags - bent, 0) / (2 * error)  # there the error falls only as the step does
    return np.maximum(np.minimum(smooth, _MOST_LINES / width), (np.sqrt(_SAG * sags / error) + kinked) / width) + 2


def _lines(low: Floats, high: Floats, density: Floats, scale: float) -> Floats:
    """Parameters from 0 to 1, as dense as any cell asks."""
    ends = np.unique(np.concatenate((low, high)))
    wanted = np.zeros(len(ends) - 1)
    step, cell = ranges(ends.searchsorted(low), ends.searchsorted(high))
    np.maximum.at(wanted, step, density[cell])
    total = np.append(0, (wanted * np.diff(ends)).cumsum())
    return np.interp(np.linspace(0, total[-1], int(np.ceil(scale * total[-1])) + 1), total, ends)


def mesh_of(surface: ParametricSurface, error: float, most: int | None = None) -> Mesh:
    """A grid on each patch, within about `error` of it. With `most`, coarser if that keeps it to so many triangles."""
    cells, density = surface.cells, _densities(surface, error)

    def all_lines(scale: float) -> list[list[Floats]]:
        return [
            [_lines(cells.low[own, axis], cells.high[own, axis], density[own, axis], scale) for axis in (0, 1)]
            for own in members(cells.patch)
        ]

    lines = all_lines(1)
    if (count := sum(2 * len(u) * len(v) for u, v in lines)) > (most or limits.TRIANGLES):
        if not most:
            raise QuadricaError(f"needs {count:,} triangles for rays; the limit is {limits.TRIANGLES:,}")
        lines = all_lines(np.sqrt(most / count))
    places, quads, first = [], [], 0
    for u, v in lines:
        places.append(np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1).reshape(-1, 2))
        i, j = np.divmod(np.arange((len(u) - 1) * (len(v) - 1)), len(v) - 1)
        corner = (first + i * len(v) + j)[np.lexsort((j // 2, i // 2, j // 4, i // 4, j // _BLOCK, i // _BLOCK))]
        quads.append(corner[:, None] + np.array([0, len(v), len(v) + 1, 0, len(v) + 1, 1]))
        first += len(places[-1])
    patch, uv = np.arange(surface.count).repeat([len(part) for part in places]), np.concatenate(places)
    return Mesh(patch, uv, surface.points(patch, uv), np.concatenate(quads).reshape(-1, 3))
