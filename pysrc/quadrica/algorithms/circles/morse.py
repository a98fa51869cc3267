"""Morse analysis of a height on a family of circles, from the top and the bottom of each circle."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, Extremes, FamilyNodes, TangentCircles
from quadrica.algorithms.circles.intervals import SIDES
from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.algorithms.level_curves.morse import MorseAnalysis
from quadrica.algorithms.level_curves.transitions import CriticalSet, find_critical_sets
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import one_of_each
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tolerances import RELATIVE_NOISE, Precision
from quadrica.numerics.vectors import crosses, norms, perpendiculars

_LEVEL_SINE = 1e-11  # a tangent plane whose slope is below this is level to rounding
_LEAST_CIRCLES = 12  # about so many are always kept, so that a curve of critical points has a length
_RAISED = 0.0617  # of the radius: side nodes lie off the middle, which is level all along an axis that is level
_JOINED = 10  # circles within so many contact distances are one; each may be off by one such distance


def _uphill(circles: TangentCircles, normal: Floats) -> Floats:
    """The unit vector from each circle's centre to its top."""
    toward = crosses(circles.axis, crosses(normal, circles.axis))
    sine = norms(toward)[..., None]
    return np.where(sine > RELATIVE_NOISE, toward / sine, perpendiculars(circles.axis))


def _keys(family: CircleFamily, normal: Floats) -> FamilyNodes:
    """The ends of cells, and the circles at whose top or bottom the surface is level."""

    def slope(t: Floats, smooth_span: Indices, side: Floats) -> Floats:
        circles = family.rings(t, smooth_span)
        return side * circles.lean * norms(crosses(normal, circles.axis)) - circles.flare * (circles.axis @ normal)

    nodes, _ = family.nodes
    t, smooth_span = nodes.after(nodes.continues.nonzero()[0], np.linspace(0, 1, family.height_samples)[:, None])
    values = slope(t, smooth_span, SIDES[:, None, None])
    values[abs(values) <= _LEVEL_SINE] = 0
    side, step, row = (values[:, 1:] * values[:, :-1] < 0).nonzero()
    ends = t[step, row], t[step + 1, row], values[side, step, row], values[side, step + 1, row]
    roots = bracketed(lambda at, rows: slope(at, smooth_span[row[rows]], SIDES[side[rows]]), *ends, _LEVEL_SINE)
    inner, cell = (values[:, 1:-1] == 0).any(axis=0).nonzero()
    t, cell = np.append(roots, t[inner + 1, cell]), np.append(row, cell)
    return FamilyNodes.join([nodes, FamilyNodes(t, smooth_span[cell], np.zeros(len(t), bool))]).ordered()


def _needed(heights: Floats, linked: Mask, level: float) -> Mask:
    """The circles at which the heights (n, 2) of tops or bottoms have an extremum or a run ends, and a few more."""
    rise = np.diff(heights, axis=0)
    rise = np.where(linked[:-1, None], np.sign(rise) * (abs(rise) > level), 2)
    keep = np.concatenate(([True], ((rise[1:] != rise[:-1]) | (rise[1:] == 2)).any(axis=1), [True]))
    keep[:: 1 + len(keep) // _LEAST_CIRCLES] = True
    return keep


def _nodes(extremes: Extremes, row: Indices, sideways: Floats) -> tuple[Floats, Floats]:
    """The points (n, 4, 3) and the heights (n, 4) of these circles: the top, a side, the bottom and the other side."""
    tops = extremes.points[row]
    middle, radius = tops.mean(axis=1), norms(tops[:, 0] - tops[:, 1])[:, None] / 2
    middle, across = middle + _RAISED * (tops[:, 0] - middle), (1 - _RAISED**2) ** 0.5 * radius * sideways
    points, upper = np.stack((tops[:, 0], middle + across, tops[:, 1], middle - across), axis=1), (1 + _RAISED) / 2
    return points, np.sort(extremes.heights[row])[:, ::-1] @ np.array(
        [[1, upper, 0, upper], [0, 1 - upper, 1, 1 - upper]]
    )


def _cell_complex(extremes: Extremes, row: Indices, sideways: Floats, precision: Precision) -> CellComplex:
    """Four nodes on each of these circles, and four faces from each that is linked to the next."""
    (points, heights), linked = _nodes(extremes, row, sideways), extremes.linked[row]
    radius = norms(points[:, 0] - points[:, 2])[:, None] / 2
    corner = np.arange(4 * len(row)).reshape(-1, 4)
    ahead, beside = np.roll(corner, -1, axis=0), np.roll(corner, -1, axis=1)
    tail = np.stack((corner, ahead, np.roll(ahead, -1, axis=1), beside), axis=-1)[linked].ravel()
    tail = np.concatenate((tail, corner[0], corner[-1])) if extremes.capped else tail
    node = np.where(radius <= precision.touch, corner[:, :1], corner).ravel()
    cells = CellComplex(heights.ravel(), points.reshape(-1, 3), node, tail, np.arange(len(tail)) // 4, precision.level)
    cells.pinches = corner[(radius[:, 0] <= precision.touch) & linked & np.roll(linked, 1), 0]
    return cells


def analyse_circles(family: CircleFamily, normal: Floats) -> MorseAnalysis:
    """The transitions of the height along a unit normal."""
    precision, keys = family.precision, _keys(family, normal)
    circles = family.rings(keys.t, keys.smooth_span)
    origin, uphill = circles.centre[0], _uphill(circles, normal)
    tops = circles.centre[:, None] - origin + (circles.radius[:, None] * SIDES)[..., None] * uphill[:, None]
    within = np.append(keys.continues, False)
    linked = within | (circles.apart(circles[np.roll(np.arange(len(keys)), -1)]) <= _JOINED * precision.touch)
    found = family.extremes(Extremes(tops, tops @ normal, linked), keys.t, keys.smooth_span, origin, normal)
    row = (within | ~found.linked).nonzero()[0]  # a corner is listed for both its smooth spans
    needed = _needed(found.heights[row], found.linked[row], precision.level)
    # Beside a cusp on the axis many circles are points to within `touch`. The smallest stands for them all.
    radius, linked = circles.radius[row], found.linked[row]
    inner = linked & np.roll(linked, 1)
    least = (radius < np.roll(radius, 1)) & (radius <= np.roll(radius, -1))
    row = row[np.where(inner & (radius <= precision.touch), least, needed)]
    sideways = crosses(circles.axis, uphill)
    cells = _cell_complex(found, row, sideways[row], precision)

    def places(critical: list[CriticalSet]) -> Floats:
        return cells.points[[own.corners[len(own.corners) // 2] for own in critical]]

    def on_edges(edges: Indices, value: float) -> Floats:
        """Between two circles of the complex, those that it left out tell where the height is reached."""
        side, points = one_of_each(cells.edge)[edges], []
        corners = np.array((cells.tail[side], cells.head[side])).T
        for (one, other), (slot, other_slot) in zip(row[corners // 4].tolist(), (corners % 4).tolist(), strict=True):
            if one == other:  # along a circle
                (top, bottom), (high, low) = found.points[one], np.sort(found.heights[one])[::-1]
                cosine = np.clip((2 * value - high - low) / (high - low), -1, 1)
                way = np.sqrt(1 - cosine**2) * (2 - (slot if slot % 2 else other_slot)) * norms(top - bottom)
                points.append((top + bottom + cosine * (top - bottom) + way * sideways[one]) / 2)
                continue
            first, last = sorted((one, other))
            wraps = found.linked[-1] and (first, last) == (row[0], row[-1]) and len(row) > 2
            between = np.arange(last, first + len(keys) + 1) % len(keys) if wraps else np.arange(first, last + 1)
            path, heights = (own[:, slot] for own in _nodes(found, between, sideways[between]))
            order = heights.argsort()
            points.append([np.interp(value, heights[order], column) for column in path[order].T])
        return np.array(points)

    warnings = family.warnings + found.warnings
    return MorseAnalysis(
        cells, find_critical_sets(cells, precision), precision, origin, normal, places, on_edges, warnings
    )
