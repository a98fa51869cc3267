"""The circles of a surface between which a condition's clearances are monotone."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily
from quadrica.algorithms.circles.intervals import Keys
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.roots import lowest

#: A clearance below this is zero. It is a cosine, so the threshold needs no scale.
TOUCH = 1e-9

#: The node of a key whose whole circle meets the condition.
WHOLE = 1


def _extrema(family: CircleFamily, condition: Condition, values: Floats) -> tuple[Floats, Indices]:
    """The inner extrema of the clearances (n, 2) at the nodes. Those that may reach zero are located exactly."""
    nodes, _ = family.nodes
    rise = np.diff(values, axis=0)
    rise[(abs(rise) < 1e-13) | (nodes.smooth_span[1:] != nodes.smooth_span[:-1])[:, None]] = 0
    zero = np.zeros((1, 2))
    before, after = np.concatenate((zero, rise)), np.concatenate((rise, zero))
    node, side = ((before * after <= 0) & (before != after)).nonzero()
    value, before, after = values[node, side], before[node, side], after[node, side]
    way = np.where(nodes.end[node], np.sign(value), np.sign(after - before))  # 1 at a minimum
    close = (abs(value) < 3 * (abs(before) + abs(after))) & (way * value > TOUCH)
    t, smooth_span = nodes.t[node], nodes.smooth_span[node]
    if close.any():
        low, high = np.maximum(node[close] - 1, 0), np.minimum(node[close] + 1, len(nodes) - 1)
        low, high = (
            np.where(nodes.smooth_span[other] == smooth_span[close], nodes.t[other], t[close]) for other in (low, high)
        )

        def clearance(t: Floats) -> Floats:
            return way[close] * np.where(side[close], *condition.clearances(family.rings(t, smooth_span[close]))[::-1])

        found, least = lowest(clearance, low, high, 20)
        t[close] = np.where(least < abs(value[close]) - 1e-13, found, t[close])
    inner = ~nodes.end[node] | (t != nodes.t[node])
    return t[inner], smooth_span[inner]


def find_keys(family: CircleFamily, condition: Condition) -> Keys:
    """The ends of all stretches and the extrema between them, with clearances scaled to the surface's size."""
    nodes, rings = family.nodes
    t, smooth_span = _extrema(family, condition, columns(*condition.clearances(rings)))
    end = np.arange(len(t) + nodes.end.sum()) >= len(t)
    t, smooth_span = (
        np.concatenate((t, nodes.t[nodes.end])),
        np.concatenate((smooth_span, nodes.smooth_span[nodes.end])),
    )
    rings = family.rings(t, smooth_span)
    clearance = columns(*condition.clearances(rings))
    small = abs(clearance) <= TOUCH
    # Both are small on a circle that meets the condition all round.
    whole = abs(clearance).max(axis=1) <= 4 * TOUCH
    clearance = clearance * ~(whole[:, None] | small) * family.precision.size
    place = np.column_stack((rings.centre, rings.radius))
    return Keys(t, place, smooth_span, smooth_span, WHOLE * whole, end, clearance)
