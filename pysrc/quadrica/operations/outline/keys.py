"""The circles of a surface between which a condition's clearances are monotone."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, columns
from quadrica.numerics.roots import lowest
from quadrica.operations.outline.conditions import Condition
from quadrica.operations.section.intervals import Keys
from quadrica.surfaces.families import Family

#: A clearance below this is zero. It is a cosine, so the threshold needs no scale.
TOUCH = 1e-9

#: The node of a key whose whole circle meets the condition.
WHOLE = 1


def _extrema(family: Family, condition: Condition, values: Floats) -> tuple[Floats, Indices]:
    """The inner extrema of the clearances (n, 2) at the nodes. Those that may reach zero are located exactly."""
    nodes, _ = family.nodes
    rise = np.diff(values, axis=0)
    rise[(abs(rise) < 1e-13) | (nodes.stretch[1:] != nodes.stretch[:-1])[:, None]] = 0
    zero = np.zeros((1, 2))
    before, after = np.concatenate((zero, rise)), np.concatenate((rise, zero))
    node, side = ((before * after <= 0) & (before != after)).nonzero()
    value, before, after = values[node, side], before[node, side], after[node, side]
    way = np.where(nodes.end[node], np.sign(value), np.sign(after - before))  # 1 at a minimum
    close = (abs(value) < 3 * (abs(before) + abs(after))) & (way * value > TOUCH)
    t, stretch = nodes.t[node], nodes.stretch[node]
    if close.any():
        low, high = np.maximum(node[close] - 1, 0), np.minimum(node[close] + 1, len(nodes) - 1)
        low, high = (
            np.where(nodes.stretch[other] == stretch[close], nodes.t[other], t[close]) for other in (low, high)
        )

        def clearance(t: Floats) -> Floats:
            return way[close] * np.where(side[close], *condition.clearances(family.rings(t, stretch[close]))[::-1])

        found, least = lowest(clearance, low, high, 20)
        t[close] = np.where(least < abs(value[close]) - 1e-13, found, t[close])
    inner = ~nodes.end[node] | (t != nodes.t[node])
    return t[inner], stretch[inner]


def find_keys(family: Family, condition: Condition) -> Keys:
    """The ends of all stretches and the extrema between them, with clearances scaled to the surface's size."""
    nodes, rings = family.nodes
    t, stretch = _extrema(family, condition, columns(*condition.clearances(rings)))
    end = np.arange(len(t) + nodes.end.sum()) >= len(t)
    t, stretch = np.concatenate((t, nodes.t[nodes.end])), np.concatenate((stretch, nodes.stretch[nodes.end]))
    rings = family.rings(t, stretch)
    clearance = columns(*condition.clearances(rings))
    small = abs(clearance) <= TOUCH
    # Both are small on a circle that meets the condition all round.
    whole = abs(clearance).max(axis=1) <= 4 * TOUCH
    clearance = clearance * ~(whole[:, None] | small) * family.precision.size
    place = np.column_stack((rings.centre, rings.radius))
    return Keys(t, place, stretch, stretch, WHOLE * whole, end, clearance)
