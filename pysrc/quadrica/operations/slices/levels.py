"""The segments of many level curves of a chart, all at once."""

from dataclasses import dataclass, field

import numpy as np

from quadrica.curves.curve_set import SingularPoint
from quadrica.numerics.arrays import Floats, Indices, ranges
from quadrica.numerics.graphs import components, labels, members, one_of_each
from quadrica.numerics.vectors import norms
from quadrica.operations.slices.cells import BLURRED
from quadrica.operations.slices.chart import Chart
from quadrica.operations.slices.contacts import crest
from quadrica.operations.slices.crests import smoothed
from quadrica.operations.slices.polishing import flattest, steepness
from quadrica.operations.slices.segments import ACROSS, ALONG, STRAIGHT, Segments, solve
from quadrica.operations.slices.terrain import Terrain

_STEPPED = "The outline of a flat part is followed in steps of about 1e-3 of the surface."


@dataclass
class Levels:
    """Segments, with the isolated points and the warnings of each layer that has any."""

    segments: Segments
    points: list[tuple[int, SingularPoint]] = field(default_factory=list)
    warnings: list[tuple[int, str]] = field(default_factory=list)


def _passed_sides(terrain: Terrain, first: Indices, stop: Indices) -> tuple[Indices, Indices]:
    """The layer and the side (2m,) at both ends of each passage of a level through a face."""
    tail, head, face = terrain.tail, terrain.head, terrain.face
    # A level is passed on the side that leaves the corners below it, and on the one that returns to them.
    layer, side = ranges(np.minimum(stop[tail], stop[head]), np.maximum(stop[tail], stop[head]))
    peak = np.zeros(face[-1] + 1, np.intp)
    np.maximum.at(peak, face, first[tail])
    order = np.lexsort((layer, face[side]))
    order = order[layer[order] < peak[face[side[order]]]]
    return layer[order], side[order]


def _passages(chart: Chart, values: Floats, first: Indices, stop: Indices) -> Segments:
    """One segment for each face and level that it rises through. A corner is in the levels from `first` to `stop`."""
    terrain = chart.terrain
    tail, head = terrain.tail, terrain.head
    layer, side = _passed_sides(terrain, first, stop)
    # An end lies `inside` its edge, or else at the upper corner, which is then in the level.
    falls = stop[head[side]] < stop[tail[side]]
    upper, lower = np.where(falls, tail[side], head[side]), np.where(falls, head[side], tail[side])
    inside = layer < first[upper]
    tips = np.where(inside, terrain.edge[side] + len(terrain.node), terrain.node[upper]) * float(len(values)) + layer
    # Two faces share an end, which is solved for once.
    same = labels(np.column_stack((tips, np.where(inside, lower, -1), upper)))
    once = one_of_each(same)
    uv, once_inside = chart.uv[upper[once]], once[inside[once]]
    low, high, level = lower[once_inside], upper[once_inside], values[layer[once_inside]]
    share = (level - terrain.heights[low]) / (terrain.heights[high] - terrain.heights[low])
    uv[inside[once]] = solve(chart, chart.patch[low], level, chart.uv[low], chart.uv[high], share)
    points = chart.sheet.points(chart.patch[upper[once]], uv)
    pair = np.where(falls[::2, None], (0, 1), (1, 0)) + np.arange(0, len(side), 2)[:, None]  # uphill is on the left
    level = np.where(inside, values[layer], terrain.true_heights[upper])[pair]
    cell, layer = terrain.source[side[::2]], layer[::2]
    way = np.array((0, 1, ALONG, ACROSS))[chart.cells.way[cell]]  # the last two for flat and blurred cells
    return Segments(layer, level, cell, way, uv[same[pair]], points[same[pair]], tips[pair], 0 * layer)


class _Contacts:
    """What lies in one level. Adds its segments to `parts`, and its points and warnings to `levels`."""

    def __init__(self, chart: Chart, values: Floats, layer: int, signs: Indices, levels: Levels) -> None:
        self._chart, self._values, self._layer, self._levels = chart, values, layer, levels
        self._signs, self.parts = signs, [levels.segments[:0]]
        rows = (levels.segments.layer == layer).nonzero()[0]
        tips = levels.segments.tips[rows] // len(values)
        row, end = ((tips >= 0) & (tips < len(signs))).nonzero()
        self._tips, self._held = 2 * rows[row] + end, tips[row, end].astype(np.intp)  # the ends at nodes, and those
        terrain = chart.terrain
        self._flat = np.bincount(terrain.face, abs(signs[terrain.tail]))[terrain.face] == 0
        sides = ((signs[terrain.tail] == 0) & (signs[terrain.head] == 0)).nonzero()[0]
        contact = components(len(signs), terrain.node[terrain.tail[sides]], terrain.node[terrain.head[sides]])
        self._contact = contact = contact[terrain.node]
        sides_of = {
            contact[terrain.tail[sides[rows[0]]]]: sides[rows] for rows in members(contact[terrain.tail[sides]])
        }
        corners = (signs == 0).nonzero()[0]
        for rows in members(contact[corners]):
            self._add(corners[rows], sides_of.get(contact[corners[rows[0]]], sides[:0]))

    def _numbers(self, nodes: Indices) -> Floats:
        """What the tips of segments at these nodes are called."""
        return nodes * float(len(self._values)) + self._layer

    def _edges(self, sides: Indices, role: int) -> Segments:
        chart, terrain, zero = self._chart, self._chart.terrain, np.zeros(len(sides), np.intp)
        corners, level = np.array((terrain.tail[sides], terrain.head[sides])).T, self._values[self._layer]
        ends = chart.uv[corners], terrain.points[corners], self._numbers(terrain.node[corners])
        return Segments(
            zero + self._layer, 0 * corners + level, terrain.source[sides], zero + ALONG, *ends, zero + role
        )

    def _lead(self, tips: Indices, at: Floats, number: float) -> None:
        """Lead these tips of segments straight to a point. A segment with both its tips among them is dropped."""
        segments, inner = self._levels.segments, np.isin(tips ^ 1, tips)
        segments.tips[tips[inner] >> 1], tips = number, tips[~inner]
        row, end = np.divmod(tips, 2)
        apart = norms(segments.points[row, end] - at) > self._chart.sheet.precision.touch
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
        at = chart.sheet.points(patch, uv if len(tips) in (1, 2) else flattest(chart, patch, uv))[0]
        if np.isin(tips ^ 1, tips).all():
            point = SingularPoint(tuple((at + chart.sheet.centre).tolist()), "isolated")
            self._levels.points.append((self._layer, point))
        self._lead(tips, at, self._numbers(chart.terrain.node[centre])[0])

    def _region(self, flat: Indices) -> None:
        terrain = self._chart.terrain
        sides = flat[np.bincount(terrain.edge[flat])[terrain.edge[flat]] == 1]
        if (self._chart.cells.way[terrain.source[np.isin(terrain.edge, terrain.edge[sides])]] == BLURRED).any():
            self._levels.warnings.append((self._layer, _STEPPED))
        self.parts.append(self._edges(sides, 2 + len(self.parts)))

    def _passes(self, sides: Indices) -> bool:
        """Whether the surface is above the level beside the contact that has these sides, and below it too."""
        terrain = self._chart.terrain
        beside = self._signs[terrain.head[self._contact[terrain.tail] == self._contact[terrain.tail[sides[0]]]]]
        return bool(beside.min() < 0 < beside.max())

    def _lines(self, sides: Indices, flat: Indices, held: Indices, tips: Indices) -> None:
        """A contact that is a net of lines, with the tips of other segments that end at its `held` nodes."""
        chart, terrain, precision = self._chart, self._chart.terrain, self._chart.sheet.precision
        touching, rim = not self._passes(sides), self._edges(sides[terrain.free[terrain.edge[sides]]], 0)
        lengths, width = norms(np.diff(rim.points, axis=1))[:, 0], terrain.width(flat)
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
        terrain, precision = self._chart.terrain, self._chart.sheet.precision
        own, flat = self._contact[self._held] == self._contact[corners[0]], sides[self._flat[sides]]
        held, extent = self._held[own], norms(np.ptp(terrain.points[corners], axis=0))
        # A short level edge in the course of a curve is no contact, and keeps its true shape.
        in_course = not len(flat) and len(held) == 2 and held[0] != held[1] and extent > precision.delicate
        # So does a small ring of them, with the surface rising on one side and falling on the other.
        ring = len(sides) and not len(held) and extent > precision.delicate and self._passes(sides)
        if extent <= precision.extended and not (in_course or ring):
            self._gather(corners, self._tips[own])
        elif terrain.is_wide(flat, precision.size):
            self._region(flat)
        else:
            self._lines(sides, flat, held, self._tips[own])


def find_levels(chart: Chart, values: Floats) -> Levels:
    """The level curves for increasing values. A corner within ten times the chart's threshold of one lies in it."""
    terrain = chart.terrain
    first, stop = (
        values.searchsorted(terrain.heights - 10 * chart.level),
        values.searchsorted(terrain.heights + 10 * chart.level),
    )
    levels = Levels(_passages(chart, values, first, stop))
    parts = [levels.segments]
    for layer in np.unique(ranges(first, stop)[0]).tolist():
        parts += _Contacts(chart, values, layer, (layer < first).astype(np.intp) - (layer >= stop), levels).parts
    segments = Segments.join(parts)
    levels.segments = segments[segments.tips[:, 0] != segments.tips[:, 1]]
    return levels
