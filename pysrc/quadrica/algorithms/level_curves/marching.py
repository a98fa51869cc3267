"""Marching cells: the segments of many level curves, all at once."""

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import IN_LEVEL, IN_REGULAR_LEVEL, CellComplex
from quadrica.algorithms.level_curves.cells import UNRESOLVED
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.segments import ACROSS, ALONG, PASSING, REGION, STRAIGHT, TOUCHING, LevelSegments
from quadrica.algorithms.level_curves.solvers import onto_critical, onto_level, steepness
from quadrica.algorithms.level_curves.sweep import Sweep
from quadrica.algorithms.level_curves.tangential import smoothed
from quadrica.algorithms.level_curves.thinning import skeleton
from quadrica.numerics.arrays import Floats, Indices, ranges
from quadrica.numerics.graphs import components, labels, members, one_of_each
from quadrica.numerics.vectors import norms

_SPACING = 5e-3  # A tangential curve gets points this fraction of the size apart, so that each step spans many cells.
_COMPACT = 16  # A level patch around a pole reaches so many times its width along the curves that leave it.
_STEPPED = "The outline of a flat part is followed in steps of about 1e-3 of the surface."


def _crossings(cw: CellComplex, values: Floats, stop: Indices, sweep: Sweep | None) -> tuple[Indices, Indices]:
    """The layer and the side of each crossing: of a side between a corner below a level and one that is not.

    A sweep follows the curves from their seeds. All sides are searched for a layer in which that leaves any over.
    """
    low, high = np.minimum(stop[cw.tail], stop[cw.head]), np.maximum(stop[cw.tail], stop[cw.head])
    if not sweep:
        return ranges(low, high)
    layer, side = sweep.followed(sweep.seeds(values), stop)
    counts = (np.bincount(low, minlength=len(values) + 1) - np.bincount(high, minlength=len(values) + 1)).cumsum()
    rest = (np.bincount(layer, minlength=len(counts)) != counts).nonzero()[0]
    more, other = ranges(rest.searchsorted(low), rest.searchsorted(high))
    kept = ~np.isin(layer, rest)
    return np.append(layer[kept], rest[more]), np.append(side[kept], other)


def _passages(
    grid: ContouringGrid, values: Floats, first: Indices, stop: Indices, sweep: Sweep | None
) -> LevelSegments:
    """One segment for each face and level that passes it. A corner lies in the levels from `first` to `stop`."""
    cw = grid.cell_complex
    tail, head, face = cw.tail, cw.head, cw.face
    layer, side = _crossings(cw, values, stop, sweep)
    peak = np.zeros(face[-1] + 1, np.intp)
    np.maximum.at(peak, face, first[tail])
    order = np.lexsort((side, layer, face[side]))
    order = order[layer[order] < peak[face[side[order]]]]
    layer, side = layer[order], side[order]
    # An end lies `inside` its edge, or else at the upper corner, which is then in the level.
    falls = stop[head[side]] < stop[tail[side]]
    upper, lower = np.where(falls, tail[side], head[side]), np.where(falls, head[side], tail[side])
    inside = layer < first[upper]
    vertex = np.where(inside, cw.edge[side] + len(cw.node), cw.node[upper]) * float(len(values)) + layer
    # Two faces share an end, which is solved for once.
    same = labels(np.column_stack((vertex, np.where(inside, lower, -1), upper)))
    once = one_of_each(same)
    uv, solved = grid.uv[upper[once]], once[inside[once]]
    low, high, level = lower[solved], upper[solved], values[layer[solved]]
    fraction = (level - cw.heights[low]) / (cw.heights[high] - cw.heights[low])
    uv[inside[once]] = onto_level(grid, grid.patch[low], level, grid.uv[low], grid.uv[high], fraction)
    points = grid.chart.points(grid.patch[upper[once]], uv)
    pair = np.where(falls[::2, None], (0, 1), (1, 0)) + np.arange(0, len(side), 2)[:, None]  # uphill is on the left
    level = np.where(inside, values[layer], cw.true_heights[upper])[pair]
    cell, layer = cw.source[side[::2]], layer[::2]
    kind = np.array((0, 1, ALONG, ACROSS))[grid.cells.axis[cell]]  # the last two for flat and unresolved cells
    return LevelSegments(layer, cell, kind, 0 * layer, level, uv[same[pair]], points[same[pair]], vertex[pair])


class LevelContacts:
    """The *contacts* of one level: the connected sets of corners that lie in it. `signs` is 0 at these corners.

    They give further segments in `parts`, isolated `points` and `warnings`. The ends of `passages` that reach a contact
    are renumbered in place.
    """

    def __init__(self, grid: ContouringGrid, values: Floats, layer: int, signs: Indices, passages: LevelSegments):
        self._grid, self._values, self.layer, self._signs, self._passages = grid, values, layer, signs, passages
        self.parts: list[LevelSegments] = []
        self.points: list[Floats] = []
        self.warnings: tuple[str, ...] = ()
        cw, rows = grid.cell_complex, (passages.layer == layer).nonzero()[0]
        node = passages.vertex[rows] // len(values)
        row, end = ((node >= 0) & (node < len(signs))).nonzero()
        ends, held = 2 * rows[row] + end, node[row, end].astype(np.intp)  # the ends that lie at nodes, and those nodes
        is_flat = np.bincount(cw.face, abs(signs[cw.tail]))[cw.face] == 0
        sides, corners = ((signs[cw.tail] == 0) & (signs[cw.head] == 0)).nonzero()[0], (signs == 0).nonzero()[0]
        self._contact = contact = components(len(signs), cw.node[cw.tail[sides]], cw.node[cw.head[sides]])[cw.node]
        sides_of = {contact[cw.tail[sides[rows[0]]]]: sides[rows] for rows in members(contact[cw.tail[sides]])}
        for rows in members(contact[corners]):
            sides = sides_of.get(number := contact[corners[rows[0]]], sides[:0])
            own = contact[held] == number
            self._add(corners[rows], sides, sides[is_flat[sides]], held[own], ends[own])

    def _add(self, corners: Indices, sides: Indices, flat: Indices, held: Indices, ends: Indices) -> None:
        """One contact. `flat` are those of its sides whose whole face is in it; `ends` reach it at the `held` nodes."""
        cw, precision = self._grid.cell_complex, self._grid.chart.precision
        extent = norms(np.ptp(cw.points[corners], axis=0))
        # Level edges that are a short part of an ordinary curve, or the whole of a small loop, keep their true shape.
        on_curve = not len(flat) and len(held) == 2 and held[0] != held[1]
        loop = len(sides) and not len(held) and extent > precision.near_contact and self._passes(sides)
        loop = loop and not np.isin(cw.pinches, corners).any()
        small = extent <= (precision.near_contact if on_curve or loop else precision.extended)
        pole = self._flat_pole(sides, flat, float(extent))
        if len(pole) or small or (not len(held) and self._is_peak(corners, sides)):
            self._add_point(pole if len(pole) else corners, ends)
        elif cw.is_wide(flat, precision.size):
            outline = cw.outline(flat)
            if (self._grid.cells.axis[cw.source[np.isin(cw.edge, cw.edge[outline])]] == UNRESOLVED).any():
                self.warnings = (_STEPPED,)
            self.parts.append(self._edges(outline, REGION + len(self.parts)))
        else:
            self._add_curves(sides, flat, held, ends)

    def _flat_pole(self, sides: Indices, flat: Indices, extent: float) -> Indices:
        """The corners on a pole that a contact surrounds, as it does where a superellipsoid is flat to high order."""
        if not len(flat):
            return flat
        cw, uv, precision = self._grid.cell_complex, self._grid.uv, self._grid.chart.precision
        shrunk = sides[cw.free[cw.edge[sides]]]
        shrunk = shrunk[norms(cw.points[cw.head[shrunk]] - cw.points[cw.tail[shrunk]]) <= precision.rounding]
        whole = norms(uv[cw.head[shrunk]] - uv[cw.tail[shrunk]]).sum() > 0.5
        compact = whole and extent < _COMPACT * cw.width(flat) and not cw.is_wide(flat, precision.size)
        return cw.tail[shrunk] if compact else flat[:0]

    def _vertices(self, nodes: Indices) -> Floats:
        return nodes * float(len(self._values)) + self.layer

    def _edges(self, sides: Indices, role: int) -> LevelSegments:
        cw, zero = self._grid.cell_complex, np.zeros(len(sides), np.intp)
        corners, level = np.array((cw.tail[sides], cw.head[sides])).T, self._values[self.layer]
        ends = 0 * corners + level, self._grid.uv[corners], cw.points[corners], self._vertices(cw.node[corners])
        return LevelSegments(zero + self.layer, cw.source[sides], zero + ALONG, zero + role, *ends)

    def _beside(self, sides: Indices) -> set[int]:
        """The signs of the field beside the contact that has these sides."""
        cw = self._grid.cell_complex
        return set(self._signs[cw.head[self._contact[cw.tail] == self._contact[cw.tail[sides[0]]]]].tolist()) - {0}

    def _passes(self, sides: Indices) -> bool:
        return len(self._beside(sides)) == 2

    def _is_peak(self, corners: Indices, sides: Indices) -> bool:
        signs, grid = self._beside(sides), self._grid
        return len(signs) == 1 and grid.cell_complex.is_peak(corners, -signs.pop(), grid.chart.precision)

    def _extend(self, ends: Indices, at: Floats, vertex: float) -> None:
        """Extend these ends of passages straight to a point. A passage with both its ends among them collapses."""
        passages, inner = self._passages, np.isin(ends ^ 1, ends)
        passages.vertex[ends[inner] >> 1], ends = vertex, ends[~inner]
        row, end = np.divmod(ends, 2)
        apart = norms(passages.points[row, end] - at) > self._grid.chart.precision.touch
        passages.vertex[row, end] = np.where(apart, -1.0 - ends, vertex)
        lines = passages[row[apart]]
        lines.points[:, 0], lines.points[:, 1], lines.kind[:] = passages.points[row, end][apart], at, STRAIGHT
        lines.vertex[:, 0], lines.vertex[:, 1] = -1.0 - ends[apart], vertex
        self.parts.append(lines)

    def _add_point(self, corners: Indices, ends: Indices) -> None:
        grid = self._grid
        centre = corners[[steepness(grid, grid.patch[corners], grid.uv[corners]).argmin()]]
        patch, uv = grid.patch[centre], grid.uv[centre]
        at = grid.chart.points(patch, uv if len(ends) in (1, 2) else onto_critical(grid, patch, uv))[0]
        if np.isin(ends ^ 1, ends).all():
            self.points.append(at)
        self._extend(ends, at, self._vertices(grid.cell_complex.node[centre])[0])

    def _add_curves(self, sides: Indices, flat: Indices, held: Indices, ends: Indices) -> None:
        grid, cw, precision = self._grid, self._grid.cell_complex, self._grid.chart.precision
        free, width = sides[cw.free[cw.edge[sides]]], cw.width(flat)
        lengths = norms(cw.points[cw.head[free]] - cw.points[cw.tail[free]])
        # A strip that merely ends on a side of its patch lies along that for its own width. A pole is no boundary.
        start, end = grid.uv[cw.tail[free]], grid.uv[cw.head[free]]
        side = labels(np.column_stack((grid.patch[cw.tail[free]], np.where(start == end, start, -1))))
        along = (lengths > precision.touch) & (np.bincount(side, lengths)[side] > 4 * width)
        short = max(precision.extended, 8 * width)
        free, on_boundary = free[along], lengths[along].sum() > short
        step = max(_SPACING * precision.size, 6 * width)
        # A curve that crosses a strip reaches it at a node on either side. Both ends are led to one between them.
        held, nodes = held.copy(), np.unique(cw.node[np.append(cw.tail[sides], cw.head[sides])])
        for rows in members(labels(cw.points[held], precision.near_contact + 6 * width)):
            if len(rows) == 2:
                held[rows] = nodes[norms(cw.points[nodes] - cw.points[held[rows]].mean(axis=0)).argmin()]
        kept = np.append(held, cw.node[np.append(cw.tail[free], cw.head[free])]) if on_boundary else held
        kept = np.append(kept, np.intersect1d(nodes, grid.poles))  # a line that reaches an apex runs right into it
        role = PASSING if on_boundary or self._passes(sides) else TOUCHING
        vertex = self._vertices(held)
        goals = {own: (cw.points[node], own) for own, node in zip(vertex.tolist(), held.tolist(), strict=True)}
        if len(sides := skeleton(grid, sides, flat, set(kept.tolist()), short)):
            lines, moves = smoothed(grid, self._edges(sides, role), vertex, step)
            self.parts.append(lines)
            goals |= {
                start: (at, end) for (start, end), at in zip(moves.vertex.tolist(), moves.points[:, 1], strict=True)
            }
        for own in set(vertex.tolist()):
            self._extend(ends[vertex == own], *goals[own])


def march(grid: ContouringGrid, values: Floats, sweep: Sweep | None) -> tuple[LevelSegments, list[LevelContacts]]:
    """The segments for increasing values, and the contacts of the levels that have any."""
    heights, band = (
        grid.cell_complex.heights,
        np.where(grid.touches(values), IN_LEVEL, IN_REGULAR_LEVEL) * grid.resolution,
    )
    first = np.maximum.accumulate(values + band).searchsorted(heights)
    stop = np.minimum.accumulate((values - band)[::-1])[::-1].searchsorted(heights)
    passages = _passages(grid, values, first, stop, sweep)
    contacts = [
        LevelContacts(grid, values, layer, (layer < first).astype(np.intp) - (layer >= stop), passages)
        for layer in np.unique(ranges(first, stop)[0]).tolist()
    ]
    segments = LevelSegments.join([passages, *(part for own in contacts for part in own.parts)])
    if contacts:  # corners of the complex that are all but equal are one vertex, so that no curve lies between them
        vertex, ends = np.unique(segments.vertex.ravel(), return_inverse=True)
        short = norms(segments.points[:, 1] - segments.points[:, 0]) <= grid.chart.precision.level
        segments.vertex[:] = vertex[components(len(vertex), *ends.reshape(-1, 2)[short].T)[ends]].reshape(-1, 2)
    return segments[segments.vertex[:, 0] != segments.vertex[:, 1]], contacts
