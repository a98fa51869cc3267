"""The segments of many level curves of a chart, all at once."""

from dataclasses import dataclass, field

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.algorithms.level_curves.cells import BLURRED
from quadrica.algorithms.level_curves.crests import smoothed
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.polishing import flattest, steepness
from quadrica.algorithms.level_curves.segments import ACROSS, ALONG, STRAIGHT, LevelSegments, solve
from quadrica.algorithms.level_curves.thinning import crest
from quadrica.curves.network import SingularPoint
from quadrica.numerics.arrays import Floats, Indices, ranges
from quadrica.numerics.graphs import components, labels, members, one_of_each
from quadrica.numerics.vectors import norms

_STEPPED = "The outline of a flat part is followed in steps of about 1e-3 of the surface."


@dataclass
class Levels:
    """Segments, with the isolated points and the warnings of each layer that has any."""

    segments: LevelSegments
    points: list[tuple[int, SingularPoint]] = field(default_factory=list)
    warnings: list[tuple[int, str]] = field(default_factory=list)


def _passed_sides(cell_complex: CellComplex, first: Indices, stop: Indices) -> tuple[Indices, Indices]:
    """The layer and the side (2m,) at both ends of each passage of a level through a face."""
    tail, head, face = cell_complex.tail, cell_complex.head, cell_complex.face
    # A level is passed on the side that leaves the corners below it, and on the one that returns to them.
    layer, side = ranges(np.minimum(stop[tail], stop[head]), np.maximum(stop[tail], stop[head]))
    peak = np.zeros(face[-1] + 1, np.intp)
    np.maximum.at(peak, face, first[tail])
    order = np.lexsort((layer, face[side]))
    order = order[layer[order] < peak[face[side[order]]]]
    return layer[order], side[order]


def _passages(chart: ContouringGrid, values: Floats, first: Indices, stop: Indices) -> LevelSegments:
    """One segment for each face and level that it rises through. A corner is in the levels from `first` to `stop`."""
    cell_complex = chart.cell_complex
    tail, head = cell_complex.tail, cell_complex.head
    layer, side = _passed_sides(cell_complex, first, stop)
    # An end lies `inside` its edge, or else at the upper corner, which is then in the level.
    falls = stop[head[side]] < stop[tail[side]]
    upper, lower = np.where(falls, tail[side], head[side]), np.where(falls, head[side], tail[side])
    inside = layer < first[upper]
    tips = (
        np.where(inside, cell_complex.edge[side] + len(cell_complex.node), cell_complex.node[upper])
        * float(len(values))
        + layer
    )
    # Two faces share an end, which is solved for once.
    same = labels(np.column_stack((tips, np.where(inside, lower, -1), upper)))
    once = one_of_each(same)
    uv, once_inside = chart.uv[upper[once]], once[inside[once]]
    low, high, level = lower[once_inside], upper[once_inside], values[layer[once_inside]]
    fraction = (level - cell_complex.heights[low]) / (cell_complex.heights[high] - cell_complex.heights[low])
    uv[inside[once]] = solve(chart, chart.patch[low], level, chart.uv[low], chart.uv[high], fraction)
    points = chart.surface.points(chart.patch[upper[once]], uv)
    pair = np.where(falls[::2, None], (0, 1), (1, 0)) + np.arange(0, len(side), 2)[:, None]  # uphill is on the left
    level = np.where(inside, values[layer], cell_complex.true_heights[upper])[pair]
    cell, layer = cell_complex.source[side[::2]], layer[::2]
    way = np.array((0, 1, ALONG, ACROSS))[chart.cells.way[cell]]  # the last two for flat and blurred cells
    return LevelSegments(layer, level, cell, way, uv[same[pair]], points[same[pair]], tips[pair], 0 * layer)


class _Contacts:
    """What lies in one level. Adds its segments to `parts`, and its points and warnings to `levels`."""

    def __init__(self, chart: ContouringGrid, values: Floats, layer: int, signs: Indices, levels: Levels) -> None:
        self._chart, self._values, self._layer, self._levels = chart, values, layer, levels
        self._signs, self.parts = signs, [levels.segments[:0]]
        rows = (levels.segments.layer == layer).nonzero()[0]
        tips = levels.segments.tips[rows] // len(values)
        row, end = ((tips >= 0) & (tips < len(signs))).nonzero()
        self._tips, self._held = 2 * rows[row] + end, tips[row, end].astype(np.intp)  # the ends at nodes, and those
        cell_complex = chart.cell_complex
        self._flat = np.bincount(cell_complex.face, abs(signs[cell_complex.tail]))[cell_complex.face] == 0
        sides = ((signs[cell_complex.tail] == 0) & (signs[cell_complex.head] == 0)).nonzero()[0]
        contact = components(
            len(signs), cell_complex.node[cell_complex.tail[sides]], cell_complex.node[cell_complex.head[sides]]
        )
        self._contact = contact = contact[cell_complex.node]
        sides_of = {
            contact[cell_complex.tail[sides[rows[0]]]]: sides[rows]
            for rows in members(contact[cell_complex.tail[sides]])
        }
        corners = (signs == 0).nonzero()[0]
        for rows in members(contact[corners]):
            self._add(corners[rows], sides_of.get(contact[corners[rows[0]]], sides[:0]))

    def _numbers(self, nodes: Indices) -> Floats:
        """What the tips of segments at these nodes are called."""
        return nodes * float(len(self._values)) + self._layer

    def _edges(self, sides: Indices, role: int) -> LevelSegments:
        chart, cell_complex, zero = self._chart, self._chart.cell_complex, np.zeros(len(sides), np.intp)
        corners, level = np.array((cell_complex.tail[sides], cell_complex.head[sides])).T, self._values[self._layer]
        ends = chart.uv[corners], cell_complex.points[corners], self._numbers(cell_complex.node[corners])
        return LevelSegments(
            zero + self._layer, 0 * corners + level, cell_complex.source[sides], zero + ALONG, *ends, zero + role
        )

    def _lead(self, tips: Indices, at: Floats, number: float) -> None:
        """Lead these tips of segments straight to a point. A segment with both its tips among them is dropped."""
        segments, inner = self._levels.segments, np.isin(tips ^ 1, tips)
        segments.tips[tips[inner] >> 1], tips = number, tips[~inner]
        row, end = np.divmod(tips, 2)
        apart = norms(segments.points[row, end] - at) > self._chart.surface.precision.touch
        segments.tips[row, end] = np.where(apart, -1.0 - tips, number)
        lines = segments[row[apart]]
        lines.points[:, 0], lines.points[:, 1], lines.way[:] = segments.points[row, end][apart], at, STRAIGHT
        lines.tips[:, 0], lines.tips[:, 1] = -1.0 - tips[apart], number
        self.parts.append(lines)

    def _gather(self, corners: Indices, tips: Indices) -> None:
        """Take a small contact as one point, at which these tips of segments end."""
        chart = self._chart
        centre = corners[[steepness(chart, chart.patch[corners], chart.uv[corners]).argmin()]]
        patch, uv = chart.patch[centre], chart.uv[centre]
        at = chart.surface.points(patch, uv if len(tips) in (1, 2) else flattest(chart, patch, uv))[0]
        if np.isin(tips ^ 1, tips).all():
            point = SingularPoint(tuple((at + chart.surface.centre).tolist()), "isolated")
            self._levels.points.append((self._layer, point))
        self._lead(tips, at, self._numbers(chart.cell_complex.node[centre])[0])

    def _region(self, flat: Indices) -> None:
        cell_complex = self._chart.cell_complex
        sides = flat[np.bincount(cell_complex.edge[flat])[cell_complex.edge[flat]] == 1]
        if (
            self._chart.cells.way[cell_complex.source[np.isin(cell_complex.edge, cell_complex.edge[sides])]] == BLURRED
        ).any():
            self._levels.warnings.append((self._layer, _STEPPED))
        self.parts.append(self._edges(sides, 2 + len(self.parts)))

    def _passes(self, sides: Indices) -> bool:
        """Whether the surface is above the level beside the contact that has these sides, and below it too."""
        cell_complex = self._chart.cell_complex
        beside = self._signs[
            cell_complex.head[self._contact[cell_complex.tail] == self._contact[cell_complex.tail[sides[0]]]]
        ]
        return bool(beside.min() < 0 < beside.max())

    def _lines(self, sides: Indices, flat: Indices, held: Indices, tips: Indices) -> None:
        """A contact that is a net of lines, with the tips of other segments that end at its `held` nodes."""
        chart, cell_complex, precision = self._chart, self._chart.cell_complex, self._chart.surface.precision
        touching, rim = not self._passes(sides), self._edges(sides[cell_complex.free[cell_complex.edge[sides]]], 0)
        lengths, width = norms(np.diff(rim.points, axis=1))[:, 0], cell_complex.width(flat)
        rim = rim[lengths > precision.touch]  # a pole is no boundary
        # A crest that ends on the boundary is level along that for its own width.
        on_rim = lengths.sum() > max(precision.extended, 8 * width)
        kept = np.append(held, (rim.tips // len(self._values)).astype(np.intp) if on_rim else held)
        sides = crest(chart, sides, flat, set(kept.tolist()), precision.extended)
        if not len(sides):
            return
        edges = self._edges(sides, int(touching and not on_rim))
        lines, moves = smoothed(chart, edges, self._numbers(held), max(5e-3 * precision.size, 6 * width))
        self.parts.append(lines)
        for row in np.unique(moves.tips[:, 0], return_index=True)[1].tolist():
            self._lead(tips[self._numbers(held) == moves.tips[row, 0]], moves.points[row, 1], moves.tips[row, 1])

    def _add(self, corners: Indices, sides: Indices) -> None:
        cell_complex, precision = self._chart.cell_complex, self._chart.surface.precision
        own, flat = self._contact[self._held] == self._contact[corners[0]], sides[self._flat[sides]]
        held, extent = self._held[own], norms(np.ptp(cell_complex.points[corners], axis=0))
        # A short level edge in the course of a curve is no contact, and keeps its true shape.
        in_course = not len(flat) and len(held) == 2 and held[0] != held[1] and extent > precision.near_contact
        # So does a small ring of them, with the surface rising on one side and falling on the other.
        ring = len(sides) and not len(held) and extent > precision.near_contact and self._passes(sides)
        if extent <= precision.extended and not (in_course or ring):
            self._gather(corners, self._tips[own])
        elif cell_complex.is_wide(flat, precision.size):
            self._region(flat)
        else:
            self._lines(sides, flat, held, self._tips[own])


def find_levels(chart: ContouringGrid, values: Floats) -> Levels:
    """The level curves for increasing values. A corner within ten times the chart's threshold of one lies in it."""
    cell_complex = chart.cell_complex
    first, stop = (
        values.searchsorted(cell_complex.heights - 10 * chart.level),
        values.searchsorted(cell_complex.heights + 10 * chart.level),
    )
    levels = Levels(_passages(chart, values, first, stop))
    parts = [levels.segments]
    for layer in np.unique(ranges(first, stop)[0]).tolist():
        parts += _Contacts(chart, values, layer, (layer < first).astype(np.intp) - (layer >= stop), levels).parts
    segments = LevelSegments.join(parts)
    levels.segments = segments[segments.tips[:, 0] != segments.tips[:, 1]]
    return levels
