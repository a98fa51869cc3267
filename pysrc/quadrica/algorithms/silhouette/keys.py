"""The circles of a surface between which a condition's clearances are monotone."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, FamilyNodes
from quadrica.algorithms.circles.intervals import Keys
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.numerics.arrays import Floats, columns
from quadrica.numerics.roots import lowest

ZERO_COSINE = 1e-9  # a clearance below this is zero; it is a cosine, and needs no scale
#: With both clearances within this, the whole circle meets the condition. The factor keeps borderline circles whole.
WHOLE_COSINE = 4 * ZERO_COSINE
WHOLE = 1  # the `node` of such a key
_NOISE = 1e-13  # a smaller change of a clearance is rounding
_ROUNDS = 20  # enough to narrow an extremum to 1e-12 of its two cells


def _extrema(family: CircleFamily, condition: Condition, values: Floats) -> FamilyNodes:
    """The inner extrema of the clearances (n, 2) at the nodes. Those that may reach zero are located exactly."""
    nodes, _ = family.nodes
    rise = np.zeros((len(nodes) + 1, 2))
    rise[1:-1] = np.where(nodes.continues[:, None], np.diff(values, axis=0), 0)
    rise[abs(rise) < _NOISE] = 0
    node, side = ((rise[:-1] * rise[1:] <= 0) & (rise[:-1] != rise[1:])).nonzero()
    value, before, after, own = values[node, side], rise[node, side], rise[node + 1, side], nodes[node]
    way = np.where(own.end, np.sign(value), np.sign(after - before))  # 1 at a minimum
    close = (abs(value) < 3 * (abs(before) + abs(after))) & (way * value > ZERO_COSINE)
    if close.any():
        smooth_span, beside = own.smooth_span[close], (node[close] + np.array([[-1], [1]])).clip(0, len(nodes) - 1)
        low, high = np.where(nodes.smooth_span[beside] == smooth_span, nodes.t[beside], own.t[close])

        def clearance(t: Floats) -> Floats:
            return way[close] * np.where(side[close], *condition.clearances(family.rings(t, smooth_span))[::-1])

        found, least = lowest(clearance, low, high, _ROUNDS)
        own.t[close] = np.where(least < abs(value[close]) - _NOISE, found, own.t[close])
    own.end[own.t != nodes.t[node]] = False
    return own[~own.end]


def find_keys(family: CircleFamily, condition: Condition) -> Keys:
    """The ends of all smooth spans and the extrema between them, with clearances scaled to the surface's size."""
    nodes, circles = family.nodes
    keys = FamilyNodes.join([_extrema(family, condition, columns(*condition.clearances(circles))), nodes[nodes.end]])
    circles = family.rings(keys.t, keys.smooth_span)
    clearance = columns(*condition.clearances(circles))
    whole = abs(clearance).max(axis=1) <= WHOLE_COSINE
    clearance = clearance * ~(whole[:, None] | (abs(clearance) <= ZERO_COSINE)) * family.precision.size
    place = np.column_stack((circles.centre, circles.radius))
    return Keys(keys.t, place, keys.smooth_span, keys.smooth_span, WHOLE * whole, keys.end, clearance)
