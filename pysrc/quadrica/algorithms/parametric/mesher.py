"""The mesher for parametric surfaces: a tensor grid on each patch, refined along creases and where it is too coarse."""

from itertools import product

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes, Field
from quadrica.algorithms.parametric.refinement import Mesh, creased, on_kinks, refined, sides_of_kink
from quadrica.algorithms.parametric.surface import ParametricSurface
from quadrica.numerics.arrays import Floats, ranges
from quadrica.numerics.graphs import labels, members, one_of_each
from quadrica.numerics.rectangles import grid
from quadrica.numerics.vectors import crosses, dots, norms, units

_INSET = 0.02  # Curvature is sampled this fraction inside a cell, since on its sides it may be infinite.
_IN_PLANE = 0.3  # Bending within the surface moves only its boundary or a pole's neighbours, and has this weight.
_MOST_LINES = 300  # in one cell for its curvature, which has no bound near a singular point
_FEWEST_LINES = 1.9  # in a patch that does not bend, so that a closed side has two edges
_START = 2000  # triangles in the first grid of a creased surface, whose curvature may have no bound beside a crease
_MOST_ISLANDS = 8  # rounds of adding lines through small flat parts; each round reaches all that lie apart
_BLOCK = 16  # Triangles are listed in nested square blocks, so that a bounding tree over the list is tight.


def _curvature_densities(surface: ParametricSurface, cells: Boxes, error: float) -> Floats:
    """For each cell, the lines (n, 2) needed in a unit of u and of v."""
    jet = surface.regular_jet(cells.patch, cells.at(_INSET + (1 - 2 * _INSET) * grid(3)), 2)
    bends = abs(dots(jet[3:], units(crosses(jet[1], jet[2]))))
    bends[::2] = np.fmax(bends[::2], _IN_PLANE * norms(crosses(jet[3::2], units(jet[1:3]))))
    uu, uv, vv = np.nan_to_num(bends, posinf=0).max(axis=1)
    smooth = np.sqrt(np.array((uu + uv, vv + uv)).T / error) / 2
    # Where samples of the curvature miss a bend, it shows in the chords.
    points = surface.points(cells.patch, cells.at(grid(3))).reshape(3, 3, -1, 3)
    sags = [norms(crosses(b - a, units(c - a))).max(axis=0) for a, b, c in (points, points.swapaxes(0, 1))]
    width = cells.high - cells.low
    return np.maximum(
        np.minimum(smooth, _MOST_LINES / width), np.sqrt(_IN_PLANE * np.nan_to_num(sags).T / error) / width
    )


def _lines(low: Floats, high: Floats, density: Floats, scale: float) -> Floats:
    """Parameters from 0 to 1, as dense as any cell asks."""
    ends = np.unique(np.concatenate((low, high)))
    wanted = np.zeros(len(ends) - 1)
    step, cell = ranges(ends.searchsorted(low), ends.searchsorted(high))
    np.maximum.at(wanted, step, density[cell])
    total = np.append(0, ((scale * wanted + _FEWEST_LINES) * np.diff(ends)).cumsum())
    return np.interp(np.linspace(0, total[-1], int(np.ceil(total[-1])) + 1), total, ends)


def _through_islands(kink: Field, cells: Boxes, lines: list[Floats]) -> list[Floats]:
    """The lines of a patch, with more where a cell's middle is on a side of the kink that no corner around it is on."""
    middles = cells.at(np.array(0.5))
    side = sides_of_kink(kink, cells.patch, middles)
    for _ in range(_MOST_ISLANDS):
        places = _places(*lines)
        corners = sides_of_kink(kink, cells.patch[:1].repeat(len(places)), places).reshape(len(lines[0]), -1)
        i, j = (own.searchsorted(at) for own, at in zip(lines, middles.T, strict=True))
        around = corners[[i - 1, i - 1, i, i], [j - 1, j, j - 1, j]]
        if not len(missed := ((around == -side).all(axis=0) & (side != 0)).nonzero()[0]):
            break
        missed = missed[one_of_each(labels(np.array((i, j), float).T[missed]))]
        lines = [np.union1d(own, at) for own, at in zip(lines, middles[missed].T, strict=True)]
    return lines


def _places(u: Floats, v: Floats) -> Floats:
    return np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1).reshape(-1, 2)


def _grid_lines(surface: ParametricSurface, error: float, most: int) -> tuple[list[list[Floats]], int]:
    """For each patch the u and the v of a grid: within about `error`, unless that takes more than `most` triangles.
    Also how many it would take. Creases are left out of account."""
    cells = surface.cells
    density = _curvature_densities(surface, cells, error) * ~creased(surface.kinks(), cells)[:, None]

    def all_lines(scale: float) -> list[list[Floats]]:
        return [
            [_lines(cells.low[own, axis], cells.high[own, axis], density[own, axis], scale) for axis in (0, 1)]
            for own in members(cells.patch)
        ]

    lines = all_lines(1)
    count = sum(2 * len(u) * len(v) for u, v in lines)
    return all_lines(np.sqrt(most / count)) if count > most else lines, count


def _triangulated(surface: ParametricSurface, lines: list[list[Floats]]) -> Mesh:
    places, quads, first = [], [], 0
    for u, v in lines:
        places.append(_places(u, v))
        i, j = np.divmod(np.arange((len(u) - 1) * (len(v) - 1)), len(v) - 1)
        corner = (first + i * len(v) + j)[np.lexsort((j // 2, i // 2, j // 4, i // 4, j // _BLOCK, i // _BLOCK))]
        quads.append(corner[:, None] + np.array([0, len(v), len(v) + 1, 0, len(v) + 1, 1]))
        first += len(places[-1])
    patch, uv = np.arange(surface.count).repeat([len(part) for part in places]), np.concatenate(places)
    return Mesh(
        patch, uv, surface.points(patch, uv), np.concatenate(quads).reshape(-1, 3), on_kinks(surface, patch, uv)
    )


def mesh_of(surface: ParametricSurface, error: float, most: int, measured: bool = False) -> tuple[Mesh, int]:
    """At most about `most` triangles, within about `error` if those suffice. If not, also about how many would.

    A smooth surface gets a grid from its curvature, which is only refined further if it is to be `measured`.
    """
    kinked = creased(surface.kinks(), surface.cells).any()
    lines, count = _grid_lines(surface, error, _START if kinked else most)
    if not (kinked or (measured and count <= most)):
        return _triangulated(surface, lines), count * (count > most)
    for kink, (patch, rows) in product(surface.kinks(), enumerate(members(surface.cells.patch))):
        lines[patch] = _through_islands(kink, surface.cells[rows], lines[patch])
    mesh, within = refined(surface, _triangulated(surface, lines), error, most)
    return mesh, 0 if within else 2 * most
