"""The contouring grid: the monotone cells of a field on a chart, joined into a cell complex."""

from functools import cached_property

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import IN_LEVEL, CellComplex, following
from quadrica.algorithms.level_curves.cells import NARROWEST, MonotoneCells, extrema_on, monotone_cells, undecided_parts
from quadrica.algorithms.level_curves.transitions import find_critical_sets
from quadrica.algorithms.parametric.chart import Boxes, Chart, Field
from quadrica.algorithms.parametric.seams import Borders
from quadrica.numerics.arrays import Floats, Indices, Mask, counted_off, ranges
from quadrica.numerics.budget import spend
from quadrica.numerics.graphs import components, labels, one_of_each
from quadrica.numerics.tolerances import PARAMETER_INSET
from quadrica.numerics.vectors import norms

_CELL_COST = 60  # of joining one cell into the complex, with its corners and edges


class _Outlines:
    """The corners of cells and some further points, each once, as `patch` and `uv`.

    `given` tells which of them each further point is. `tail` and `face` list those around each cell, as in a complex.
    """

    def __init__(self, cells: MonotoneCells, patch: Indices, uv: Floats) -> None:
        (u0, v0), (u1, v1), count = cells.low.T, cells.high.T, len(cells)
        patch = np.concatenate((np.tile(cells.patch, 4), patch))
        uv = np.concatenate((np.array([[u0, u1, u1, u0], [v0, v0, v1, v1]]).reshape(2, -1).T, uv))
        point = labels(np.column_stack((patch, uv)))  # sorted by u and then v, so consecutive on a line of constant u
        first = one_of_each(point)
        self.patch, self.uv, self.given = patch[first], uv[first], point[4 * count :]
        by_v = np.lexsort((self.uv[:, 0], self.uv[:, 1], self.patch))
        order, corner = np.append(by_v, np.arange(len(first))), point[: 4 * count].reshape(4, -1).T
        rank, along_u = by_v.argsort(), (True, False, True, False)
        start, stop = (np.where(along_u, rank[own], own + len(first)) for own in (corner, np.roll(corner, -1, 1)))
        step, side = counted_off(abs(stop - start).ravel().astype(np.intp))
        self.tail, self.face = order[start.ravel()[side] + np.where(side % 4 < 2, step, -step)], side // 4


def _strips(cells: MonotoneCells, cell: Indices, uv: Floats) -> MonotoneCells:
    """The monotone cells, cut parallel to their axes through these points on their sides."""
    across, every = 1 - np.minimum(cells.axis, 1), np.arange(len(cells))
    at, low, high = uv[np.arange(len(cell)), across[cell]], cells.low[every, across], cells.high[every, across]
    inside = (cells.axis[cell] < 2) & (
        np.minimum(at - low[cell], high[cell] - at) > PARAMETER_INSET * (high - low)[cell]
    )
    cell, at = np.append(every, cell[inside]), np.append(low, at[inside])
    order = np.lexsort((at, cell))
    order = order[np.append(True, (np.diff(cell[order]) > 0) | (np.diff(at[order]) > NARROWEST))]
    cell, at = cell[order], at[order]
    cells, cut = cells[cell], (cell[1:] == cell[:-1]).nonzero()[0]
    cells.high[cut, across[cell[cut]]] = cells.low[cut + 1, across[cell[cut]]] = at[cut + 1]
    return cells


def _cut_at_extrema(
    field: Field, cells: MonotoneCells, borders: Borders | None, resolution: float
) -> tuple[MonotoneCells, Indices, Floats]:
    """Cells along whose sides the field is monotone, and the patches and parameters of its extrema on the sides."""
    outlines = _Outlines(cells, cells.patch[:0], cells.low[:0])
    ends = np.sort(np.array((outlines.tail, outlines.tail[following(outlines.face)])).T)
    edge = labels(ends + 0.0)
    low, high = ends[one_of_each(edge)].T
    edges = Boxes(outlines.patch[low], outlines.uv[low], outlines.uv[high])
    # An edge that is parallel to the axis of a cell beside it has no extremum.
    axis = (edges.high[:, 1] > edges.low[:, 1]).astype(np.intp)
    search = np.bincount(edge, cells.axis[outlines.face] == axis[edge]) == 0
    # On the boundary every extremum is a transition, so there they are isolated by bounds.
    middle = edges.low + (edges.high - edges.low) / 2
    free = borders.on(borders.free.nonzero()[0], edges.patch, middle)[0] if borders else edge[:0]
    free = free[search[free]]
    search[free], whole = False, edges[free]
    parts = undecided_parts(field, whole, resolution)
    holds = ((parts.low[:, None] >= whole.low) & (parts.high[:, None] <= whole.high)).all(axis=2)
    source = (holds & (parts.patch[:, None] == whole.patch)).argmax(axis=1) if len(parts) else edge[:0]
    found, uv = extrema_on(field, Boxes.join([edges[search], parts]), resolution)
    found, order = np.append(search.nonzero()[0], free[source])[found], edge.argsort()
    # Each extremum goes to the cells on both sides of its edge.
    side, row = ranges(edge[order].searchsorted(found), edge[order].searchsorted(found, "right"))
    return _strips(cells, outlines.face[order[side]], uv[row]), edges.patch[found], uv


class ContouringGrid:
    """A field on a chart, prepared so that its level curves can be traced for any values.

    Args:
        resolution: Heights that differ by less are equal. It should be about 1000 times the field's rounding.
        borders: If given, curves go on across the chart's seams and poles. Otherwise they end at each patch's sides.
        only: If given, the grid serves this one value, which takes far fewer cells. It may then have none.

    Attributes:
        cells, cell_complex: The monotone cells, and the complex whose faces they are.
        patch, uv: Where each corner of the complex lies.
        poles: The nodes of the complex that are poles.
        critical_sets: The critical sets, unless the grid is for `only` one value.
    """

    def __init__(
        self, chart: Chart, field: Field, resolution: float, borders: Borders | None = None, only: float | None = None
    ) -> None:
        self.chart, self.field, self.resolution, self.only = chart, field, resolution, only
        self.poles: Indices = np.empty(0, np.intp)
        self.cells = monotone_cells(field, chart.cells, resolution, only)
        if len(self.cells):
            self.cells, patch, uv = _cut_at_extrema(field, self.cells, borders, resolution)
            spend(_CELL_COST * len(self.cells))
            self.patch, self.uv, self.cell_complex = self._joined(patch, uv, borders)
        self.critical_sets = find_critical_sets(self.cell_complex, chart.precision, seams=True) if only is None else []

    def touches(self, values: Floats) -> Mask:
        """Which levels may hold a critical set."""
        critical = np.sort(self.cell_complex.heights[[own.cluster for own in self.critical_sets]])
        band = IN_LEVEL * self.resolution
        return (critical.searchsorted(values - band) < critical.searchsorted(values + band, "right")) | (
            self.only is not None
        )

    def snapped(self, values: Floats) -> Floats:
        """Chains of level edges may draw a critical set's mean height away from values that it holds. These follow."""
        for low, high, mean in self._drifted:
            values = np.where((values >= low) & (values <= high), mean, values)
        return values

    @cached_property
    def _drifted(self) -> list[tuple[float, float, float]]:
        cw, slack = self.cell_complex, IN_LEVEL * self.resolution / 2
        large = (
            (cw.true_heights[own.corners], cw.heights[own.cluster])
            for own in self.critical_sets
            if len(own.corners) > IN_LEVEL
        )
        return [(own.min() - slack, own.max() + slack, mean) for own, mean in large if abs(own - mean).max() > slack]

    def _joined(self, patch: Indices, uv: Floats, borders: Borders | None) -> tuple[Indices, Floats, CellComplex]:
        """The corners, which include these points, and the complex."""
        if borders:
            outlines = _Outlines(self.cells, np.append(patch, borders.edges.patch), np.vstack((uv, borders.edges.low)))
            corner, patch, uv = borders.mates(outlines.patch, outlines.uv)
            count, patch, uv = len(outlines.uv), np.append(outlines.patch, patch), np.vstack((outlines.uv, uv))
        outlines = _Outlines(self.cells, patch, uv)
        patch, uv, tail, given = outlines.patch, outlines.uv, outlines.tail, outlines.given
        points = self.chart.points(patch, uv)
        node: Indices = np.arange(len(points))
        pinches = node[:0]
        if borders:  # one node for the mates on a seam, and for all corners on a pole
            head = tail[following(outlines.face)]
            on_side = ((uv[tail] == uv[head]) & (uv[tail] % 1 == 0)).any(axis=1)
            tiny = on_side & (norms(points[head] - points[tail]) <= borders.gap)
            node = components(len(points), np.append(given[corner], tail[tiny]), np.append(given[count:], head[tiny]))
            # Parts that have only a pole in common are joined there in twos, the end of a patch with the next start.
            corner, pole = borders.on_poles(patch, uv)
            pole, part = np.unique(np.array((pole, node[corner])), axis=1)
            first, stop = pole.searchsorted(pole), pole.searchsorted(pole, "right")
            rank = (np.arange(len(pole)) - first - (uv[part[first]] == 0).all(axis=1)) % (stop - first)
            part, second = part[(first + rank).argsort()], ((np.arange(len(pole)) - first) % 2).nonzero()[0]
            node, pinches = components(len(node), part[second - 1], part[second])[node], part[second - 1]
            self.poles = node[corner]

        def between(a: Indices, b: Indices) -> Floats:
            return self.field.at(patch[a], (uv[a] + uv[b]) / 2)[0]

        heights = self.field.at(patch, uv)[0]
        cell_complex = CellComplex(heights, points, node, tail, outlines.face, self.resolution, between, self.only)
        cell_complex.pinches = pinches
        return patch, uv, cell_complex
