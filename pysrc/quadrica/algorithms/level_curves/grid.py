"""The terrain of a field on a sheet."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex, following
from quadrica.algorithms.level_curves.cells import MonotoneCells, isolate, narrowed_sides, turning_points
from quadrica.algorithms.parametric.seams import Borders
from quadrica.algorithms.parametric.surface import Boxes, Field, ParametricSurface
from quadrica.numerics.arrays import Floats, Indices, counted_off, ranges
from quadrica.numerics.graphs import components, labels, one_of_each
from quadrica.numerics.vectors import norms


class _Outlines:
    """The corners of cells and some further points, each once; and all of them that lie around each cell.

    Attributes:
        patch, uv: The points.
        given: Which of them each of the further points is.
        tail, face: As for a `CellComplex`.
    """

    def __init__(self, cells: MonotoneCells, patch: Indices, uv: Floats) -> None:
        (u0, v0), (u1, v1), count = cells.low.T, cells.high.T, len(cells)
        patch = np.concatenate((np.tile(cells.patch, 4), patch))
        uv = np.concatenate((np.array([[u0, u1, u1, u0], [v0, v0, v1, v1]]).reshape(2, -1).T, uv))
        point = labels(np.column_stack((patch, uv)))  # in the order of u and then v, so upright lines are runs
        first = one_of_each(point)
        self.patch, self.uv, self.given = patch[first], uv[first], point[4 * count :]
        lying = np.lexsort((self.uv[:, 0], self.uv[:, 1], self.patch))
        order, corner = np.append(lying, np.arange(len(first))), point[: 4 * count].reshape(4, -1).T
        rank = lying.argsort()
        start, stop = (
            np.where((True, False, True, False), rank[c], c + len(first)) for c in (corner, np.roll(corner, -1, 1))
        )
        step, side = counted_off(abs(stop - start).ravel().astype(np.intp))
        self.tail, self.face = order[start.ravel()[side] + np.where(side % 4 < 2, step, -step)], side // 4


def _columns(cells: MonotoneCells, cell: Indices, uv: Floats) -> MonotoneCells:
    """The monotone cells, cut along their way at these points on their other two sides."""
    across = 1 - np.minimum(cells.way, 1)
    at, low, high = (
        uv[np.arange(len(cell)), across[cell]],
        cells.low[cell, across[cell]],
        cells.high[cell, across[cell]],
    )
    inside = (cells.way[cell] < 2) & (np.minimum(at - low, high - at) > 1e-9 * (high - low))
    every = np.arange(len(cells))
    cell, at = np.append(every, cell[inside]), np.append(cells.low[every, across], at[inside])
    order = np.lexsort((at, cell))
    order = order[np.append(True, (np.diff(cell[order]) > 0) | (np.diff(at[order]) > 1e-13))]
    cell, at = cell[order], at[order]
    cells, cut = cells[cell], (cell[1:] == cell[:-1]).nonzero()[0]
    cells.high[cut, across[cell[cut]]] = cells.low[cut + 1, across[cell[cut]]] = at[cut + 1]
    return cells


def _holders(edges: Boxes, parts: Boxes) -> Indices:
    """For each part, the edge that it was cut from."""
    holds = ((parts.low[:, None] >= edges.low) & (parts.high[:, None] <= edges.high)).all(axis=2)
    return (holds & (parts.patch[:, None] == edges.patch)).argmax(axis=1) if len(parts) else parts.patch


def _with_turns(
    field: Field, cells: MonotoneCells, borders: Borders | None, level: float
) -> tuple[MonotoneCells, Indices, Floats]:
    """Cells along each of whose sides the field is monotone, and the points at which it turns on the given ones."""
    outlines = _Outlines(cells, np.empty(0, np.intp), np.empty((0, 2)))
    ends = np.sort(np.array((outlines.tail, outlines.tail[following(outlines.face)])).T)
    edge = labels(ends + 0.0)
    low, high = ends[one_of_each(edge)].T
    edges = Boxes(outlines.patch[low], outlines.uv[low], outlines.uv[high])
    # The field cannot turn along an edge that runs the way of a cell beside it.
    way = (edges.high[:, 1] > edges.low[:, 1]).astype(np.intp)
    search = np.bincount(edge, cells.way[outlines.face] == way[edge]) == 0
    middle = edges.low + (edges.high - edges.low) / 2
    rim = borders.on(borders.free.nonzero()[0], edges.patch, middle)[0] if borders else np.empty(0, np.intp)
    rim = rim[search[rim]]
    search[rim] = False
    # On the boundary every turn is a transition, so there they are isolated by bounds.
    parts = narrowed_sides(field, edges[rim], level)
    found, uv = turning_points(field, Boxes.join([edges[search], parts]), level)
    turned = np.append(search.nonzero()[0], rim[_holders(edges[rim], parts)])[found]
    # Each turn goes to the cells on both sides of its edge.
    order = edge.argsort()
    side, turn = ranges(edge[order].searchsorted(turned), edge[order].searchsorted(turned, "right"))
    return _columns(cells, outlines.face[order[side]], uv[turn]), edges.patch[turned], uv


@dataclass(frozen=True)
class ContouringGrid:
    """A terrain whose corners have a `patch` and parameters `uv`, and whose faces were given as `cells`.

    Values of the field that differ by less than `level` count as equal.
    """

    surface: ParametricSurface
    field: Field
    level: float
    cells: MonotoneCells
    patch: Indices
    uv: Floats
    cell_complex: CellComplex


def contouring_grid(
    surface: ParametricSurface, field: Field, level: float, borders: Borders | None, only: float | None = None
) -> ContouringGrid | None:
    """With `borders`, patches are joined along their seams. With `only`, it is None if that value is not reached."""
    if not len(cells := isolate(field, surface.cells, level, only)):
        return None
    cells, patch, uv = _with_turns(field, cells, borders, level)
    if borders:
        patch = np.concatenate((patch, borders.runs.patch))
        uv = np.concatenate((uv, borders.runs.low))
    outlines = _Outlines(cells, patch, uv)
    if borders:
        point, patch, uv = borders.twins(outlines.patch, outlines.uv)
        count = len(outlines.patch)
        outlines = _Outlines(cells, np.append(outlines.patch, patch), np.concatenate((outlines.uv, uv)))
    points, tail = surface.points(outlines.patch, outlines.uv), outlines.tail
    node: Indices = np.arange(len(points))
    if borders:
        head = tail[following(outlines.face)]
        on_side = ((outlines.uv[tail] == outlines.uv[head]) & (outlines.uv[tail] % 1 == 0)).any(axis=1)
        tiny = on_side & (norms(points[head] - points[tail]) <= borders.gap)
        one, other = np.append(outlines.given[point], tail[tiny]), np.append(outlines.given[count:], head[tiny])
        node = components(len(points), one, other)
    heights, _ = field.at(outlines.patch, outlines.uv)

    def between(a: Indices, b: Indices) -> Floats:
        return field.at(outlines.patch[a], (outlines.uv[a] + outlines.uv[b]) / 2)[0]

    cell_complex = CellComplex(heights, points, node, tail, outlines.face, level, between)
    return ContouringGrid(surface, field, level, cells, outlines.patch, outlines.uv, cell_complex)
