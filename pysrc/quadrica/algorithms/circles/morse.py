"""The terrain of a surface of revolution or a tube, from the top and the bottom of each of its circles."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, Extremes, TangentCircles
from quadrica.algorithms.level_curves.cell_complex import CellComplex
from quadrica.algorithms.level_curves.morse import MorseAnalysis
from quadrica.algorithms.level_curves.transitions import Site, find_sites
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.roots import bracketed
from quadrica.numerics.vectors import crosses, norms, perpendiculars

_SIDES = np.array([1.0, -1.0])

#: A sine below this is zero.
_STILL = 1e-11


def _uphill(rings: TangentCircles, normal: Floats) -> Floats:
    """The unit vector from each circle's centre to its top."""
    toward = crosses(rings.axis, crosses(normal, rings.axis))
    steep = norms(toward)
    return np.where(steep[..., None] > 1e-12, toward / steep[..., None], perpendiculars(rings.axis))


def _keys(family: CircleFamily, normal: Floats) -> tuple[Floats, Indices]:
    """The ends of cells, and the circles at whose top or bottom the surface is level."""
    nodes, _ = family.nodes

    def tilt(t: Floats, smooth_span: Indices, side: Floats) -> Floats:
        rings = family.rings(t, smooth_span)
        return side * rings.lean * norms(crosses(normal, rings.axis)) - rings.flare * (rings.axis @ normal)

    fractions = np.linspace(0, 1, family.height_samples)[:, None]
    cell = (nodes.smooth_span[1:] == nodes.smooth_span[:-1]).nonzero()[0]
    t, smooth_span = nodes.t[cell] * (1 - fractions) + nodes.t[cell + 1] * fractions, nodes.smooth_span[cell]
    values = tilt(t, smooth_span, _SIDES[:, None, None])
    values[abs(values) <= _STILL] = 0
    side, step, row = (values[:, 1:] * values[:, :-1] < 0).nonzero()
    ends = t[step, row], t[step + 1, row], values[side, step, row], values[side, step + 1, row]
    roots = bracketed(lambda at, rows: tilt(at, smooth_span[row[rows]], _SIDES[side[rows]]), *ends, _STILL)
    inner, still = (values[:, 1:-1] == 0).any(axis=0).nonzero()
    t = np.concatenate((nodes.t, roots, t[inner + 1, still]))
    smooth_span = np.concatenate((nodes.smooth_span, smooth_span[row], smooth_span[still]))
    order = np.lexsort((t, smooth_span))
    return t[order], smooth_span[order]


def _needed(heights: Floats, linked: Mask, level: float) -> Mask:
    """The circles at which a top or a bottom turns or a run ends, and a few more that give level lines a length."""
    rise = np.diff(heights, axis=0)
    rise = np.where(linked[:-1, None], np.sign(rise) * (abs(rise) > level), 2)
    keep = np.concatenate(([True], ((rise[1:] != rise[:-1]) | (rise[1:] == 2)).any(axis=1), [True]))
    keep[:: 1 + len(keep) // 12] = True
    return keep


def _ringed(tops: Floats, heights: Floats, sideways: Floats, linked: Mask, capped: bool, touch: float) -> CellComplex:
    """A ring of four nodes for each top and bottom (n, 2, 3), and four faces from each that is `linked` to the next."""
    middle, reach = tops.mean(axis=1), norms(tops[:, 0] - tops[:, 1])[:, None] / 2
    points = np.stack((tops[:, 0], middle + reach * sideways, tops[:, 1], middle - reach * sideways), axis=1)
    ring_heights = np.sort(heights)[:, ::-1] @ np.array([[1, 0.5, 0, 0.5], [0, 0.5, 1, 0.5]])
    corner = np.arange(4 * len(tops)).reshape(-1, 4)
    ahead, turned = np.roll(corner, -1, axis=0), np.roll(corner, -1, axis=1)
    tail = np.stack((corner, ahead, np.roll(ahead, -1, axis=1), turned), axis=-1)[linked].ravel()
    tail = np.concatenate((tail, corner[0], corner[-1])) if capped else tail
    node = np.where(reach <= touch, corner[:, :1], corner).ravel()
    cell_complex = CellComplex(
        ring_heights.ravel(), points.reshape(-1, 3), node, tail, np.arange(len(tail)) // 4, touch / 10
    )
    cell_complex.pinches = corner[(reach[:, 0] <= touch) & linked & np.roll(linked, 1), 0]
    return cell_complex


def analyse_circles(family: CircleFamily, normal: Floats) -> MorseAnalysis:
    """The transitions of the height along a unit normal."""
    touch = family.precision.touch
    t, smooth_span = _keys(family, normal)
    rings = family.rings(t, smooth_span)
    origin, uphill = rings.centre[0], _uphill(rings, normal)
    tops = rings.centre[:, None] - origin + (rings.radius[:, None] * _SIDES)[..., None] * uphill[:, None]  # (n, 2, 3)
    heights, within = tops @ normal, np.append(smooth_span[1:] == smooth_span[:-1], False)
    linked = within | (rings.apart(rings[np.roll(np.arange(len(t)), -1)]) <= 10 * touch)
    tops, heights, linked, capped, warnings = family.extremes(
        Extremes(tops, heights, linked), t, smooth_span, origin, normal
    )
    row = (within | ~linked).nonzero()[0]  # a joint is listed for both its stretches
    row = row[_needed(heights[row], linked[row], touch / 10) | (rings.radius[row] <= touch)]
    sideways = crosses(rings.axis[row], uphill[row])
    cells = _ringed(tops[row], heights[row], sideways, linked[row], capped, touch)

    def places(sites: list[Site]) -> Floats:
        return cells.points[[site.corners[len(site.corners) // 2] for site in sites]]

    sites = find_sites(cells, family.precision)
    return MorseAnalysis(cells, sites, family.precision, origin, normal, places, family.warnings + warnings)
