"""The terrain of a surface of revolution or a tube, from the top and the bottom of each of its circles."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.roots import bracketed
from quadrica.numerics.vectors import crosses, norms, squares_to
from quadrica.operations.slices.creases import fills_its_hole, over_creases, pushes_into_an_end, turns_of
from quadrica.operations.slices.terrain import Terrain
from quadrica.surfaces.families import Family, Rings, Swept

_SIDES = np.array([1.0, -1.0])

#: A sine below this is zero.
_STILL = 1e-11

_CROWDED = "Creases of the tube run into each other, so the transitions near them may be a little off."
_FILLED = "The tube may fill its own hole. The transitions and the graph are those of a ring all the same."
_PUSHED = "A corner or a fold of the tube pushes into an open end, so the transitions near that end may be wrong."


def _uphill(rings: Rings, normal: Floats) -> Floats:
    """The unit vector from each circle's centre to its top."""
    toward = crosses(rings.axis, crosses(normal, rings.axis))
    steep = norms(toward)
    return np.where(steep[..., None] > 1e-12, toward / steep[..., None], squares_to(rings.axis))


def _keys(family: Family, normal: Floats) -> tuple[Floats, Indices]:
    """The ends of cells, and the circles at whose top or bottom the surface is level."""
    nodes, _ = family.nodes

    def tilt(t: Floats, stretch: Indices, side: Floats) -> Floats:
        rings = family.rings(t, stretch)
        return side * rings.lean * norms(crosses(normal, rings.axis)) - rings.flare * (rings.axis @ normal)

    # A tube's height can turn twice in a cell, since a projection of its spine has inflections anywhere.
    shares = np.linspace(0, 1, 5 if isinstance(family, Swept) else 2)[:, None]
    cell = (nodes.stretch[1:] == nodes.stretch[:-1]).nonzero()[0]
    t, stretch = nodes.t[cell] * (1 - shares) + nodes.t[cell + 1] * shares, nodes.stretch[cell]
    values = tilt(t, stretch, _SIDES[:, None, None])
    values[abs(values) <= _STILL] = 0
    side, step, row = (values[:, 1:] * values[:, :-1] < 0).nonzero()
    ends = t[step, row], t[step + 1, row], values[side, step, row], values[side, step + 1, row]
    roots = bracketed(lambda at, rows: tilt(at, stretch[row[rows]], _SIDES[side[rows]]), *ends, _STILL)
    inner, still = (values[:, 1:-1] == 0).any(axis=0).nonzero()
    t = np.concatenate((nodes.t, roots, t[inner + 1, still]))
    stretch = np.concatenate((nodes.stretch, stretch[row], stretch[still]))
    order = np.lexsort((t, stretch))
    return t[order], stretch[order]


def _down_to_rims(balls: Floats, rims: Floats, level: float) -> Floats:
    """The heights of balls, stretched from each end of the tube to their first turn so that they end on its rims."""
    turns, heights, last = turns_of(balls, level), balls.copy(), len(balls) - 1
    for start, stop in ((0, turns[0]), (turns[-1], last)) if len(turns) else ((0, last),):
        low, high = rims[0] if start == 0 else balls[start], rims[1] if stop == last else balls[stop]
        if abs(balls[stop] - balls[start]) > level:
            heights[start : stop + 1] = low + (balls[start : stop + 1] - balls[start]) * (high - low) / (
                balls[stop] - balls[start]
            )
    return heights


def _needed(heights: Floats, linked: Mask, level: float) -> Mask:
    """The circles at which a top or a bottom turns or a run ends, and a few more that give level lines a length."""
    rise = np.diff(heights, axis=0)
    rise = np.where(linked[:-1, None], np.sign(rise) * (abs(rise) > level), 2)
    keep = np.concatenate(([True], ((rise[1:] != rise[:-1]) | (rise[1:] == 2)).any(axis=1), [True]))
    keep[:: 1 + len(keep) // 12] = True
    return keep


def _of_balls(
    family: Swept, t: Floats, stretch: Indices, origin: Floats, normal: Floats, rims: Floats
) -> tuple[Floats, Floats, tuple[str, ...]]:
    """A tube's slices are those of its balls, also at corners and in folds: their tops and bottoms (n, 2, 3), the
    heights of those (n, 2), and warnings. `rims` (2, 2, 3) are the tops and the bottoms of the end circles."""
    closed, capped = family.closure()
    (top, above, crowded), (bottom, below, also) = (
        over_creases(family, t, stretch, origin, side * normal, closed) for side in _SIDES
    )
    tops, heights = np.stack((top, bottom), axis=1), columns(above, -below)
    warnings: tuple[str, ...] = (_CROWDED,) * (crowded or also)
    if not capped and (len(family.spheres()) or family.warnings):  # it has corners, or may have folds
        warnings += (_FILLED,) * fills_its_hole(family) if closed else (_PUSHED,) * pushes_into_an_end(family)
    if not closed and not capped:
        level = family.precision.touch / 10
        heights = np.array([_down_to_rims(heights[:, s], rims[:, s] @ normal, level) for s in (0, 1)]).T
        tops[[0, -1]], heights[[0, -1]] = rims, rims @ normal
    return tops, heights, warnings


def _ringed(tops: Floats, heights: Floats, sideways: Floats, linked: Mask, capped: bool, touch: float) -> Terrain:
    """A ring of four nodes for each top and bottom (n, 2, 3), and four faces from each that is `linked` to the next."""
    middle, reach = tops.mean(axis=1), norms(tops[:, 0] - tops[:, 1])[:, None] / 2
    points = np.stack((tops[:, 0], middle + reach * sideways, tops[:, 1], middle - reach * sideways), axis=1)
    ring_heights = np.sort(heights)[:, ::-1] @ np.array([[1, 0.5, 0, 0.5], [0, 0.5, 1, 0.5]])
    corner = np.arange(4 * len(tops)).reshape(-1, 4)
    ahead, turned = np.roll(corner, -1, axis=0), np.roll(corner, -1, axis=1)
    tail = np.stack((corner, ahead, np.roll(ahead, -1, axis=1), turned), axis=-1)[linked].ravel()
    tail = np.concatenate((tail, corner[0], corner[-1])) if capped else tail
    node = np.where(reach <= touch, corner[:, :1], corner).ravel()
    terrain = Terrain(ring_heights.ravel(), points.reshape(-1, 3), node, tail, np.arange(len(tail)) // 4, touch / 10)
    terrain.pinches = corner[(reach[:, 0] <= touch) & linked & np.roll(linked, 1), 0]
    return terrain


def circle_terrain(family: Family, normal: Floats) -> tuple[Terrain, Floats, tuple[str, ...]]:
    """The terrain, the point that it is measured from, and warnings."""
    touch, warnings, capped = family.precision.touch, family.warnings, False
    t, stretch = _keys(family, normal)
    rings = family.rings(t, stretch)
    origin, uphill = rings.centre[0], _uphill(rings, normal)
    tops = rings.centre[:, None] - origin + (rings.radius[:, None] * _SIDES)[..., None] * uphill[:, None]  # (n, 2, 3)
    heights, within = tops @ normal, np.append(stretch[1:] == stretch[:-1], False)
    linked = within | (rings.apart(rings[np.roll(np.arange(len(t)), -1)]) <= 10 * touch)
    if isinstance(family, Swept):
        linked[:-1], (linked[-1], capped) = True, family.closure()
        tops, heights, more = _of_balls(family, t, stretch, origin, normal, tops[[0, -1]])
        warnings += more
    row = (within | ~linked).nonzero()[0]  # a joint is listed for both its stretches
    row = row[_needed(heights[row], linked[row], touch / 10) | (rings.radius[row] <= touch)]
    sideways = crosses(rings.axis[row], uphill[row])
    return _ringed(tops[row], heights[row], sideways, linked[row], capped, touch), origin, warnings
