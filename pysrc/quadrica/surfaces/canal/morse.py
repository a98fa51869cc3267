"""The extremes of a canal surface for slicing: those of its balls, also at corners and in folds."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, Extremes
from quadrica.algorithms.circles.intervals import SIDES
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.surfaces.canal.saddles import fills_its_hole, over_creases, pushes_into_an_end, turns_of
from quadrica.surfaces.canal.spine import Spine

_CROWDED = "Creases of the tube run into each other, so the transitions near them may be a little off."
_FILLED = "The tube may fill its own hole. The transitions and the graph are those of a ring."
_HORN = "The ring touches itself where it turns on the spot. That point is not among the transitions."
_PUSHED = "A corner or a fold of the tube pushes into an open end, so the transitions near that end may be wrong."
#: The warnings that the balls' heights alone may not tell the topology of the slices.
IN_DOUBT = _CROWDED, _FILLED, _PUSHED


def _down_to_rims(balls: Floats, rims: Floats, level: float) -> Floats:
    """The heights of balls, rescaled between each end and the nearest extremum so that they end on the rims."""
    turns, heights, last = turns_of(balls, level), balls.copy(), len(balls) - 1
    for start, stop in ((0, turns[0]), (turns[-1], last)) if len(turns) else ((0, last),):
        low, high = rims[0] if start == 0 else balls[start], rims[1] if stop == last else balls[stop]
        if abs(rise := balls[stop] - balls[start]) > level:
            heights[start : stop + 1] = low + (balls[start : stop + 1] - balls[start]) * (high - low) / rise
    return heights


def ball_extremes(
    family: CircleFamily, spine: Spine, own: Extremes, t: Floats, smooth_span: Indices, origin: Floats, normal: Floats
) -> Extremes:
    """As `CircleFamily.extremes`. An open tube ends on the tops and the bottoms of its rims."""
    closed, capped = spine.closed, spine.caps
    sides = [over_creases(family, t, smooth_span, origin, side * normal, closed) for side in SIDES]
    if closed and any(own.zipped for own in sides):  # a ring that fills its hole is a capped tube
        closed, capped = False, True
        sides = [over_creases(family, t, smooth_span, origin, side * normal, closed) for side in SIDES]
    (top, above, crowded, _), (bottom, below, also, _) = sides
    tops, heights = np.stack((top, bottom), axis=1), columns(above, -below)
    warnings: tuple[str, ...] = (_CROWDED,) * (crowded or also)
    if not capped and (len(family.spheres()) or family.warnings):  # it has corners, or may have folds
        warnings += (_FILLED,) * fills_its_hole(family) if closed else (_PUSHED,) * pushes_into_an_end(family)
    warnings += (_HORN,) * (closed and len(spine.horns) > 0)
    if not closed and not capped:
        level, rims = family.precision.level, own.points[[0, -1]]
        heights = np.array([_down_to_rims(heights[:, s], rims[:, s] @ normal, level) for s in (0, 1)]).T
        tops[[0, -1]], heights[[0, -1]] = rims, rims @ normal
    return Extremes(tops, heights, np.append(np.ones(len(t) - 1, bool), closed), capped, warnings)
