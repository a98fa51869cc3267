"""Conic arc pairs as rational quadratic arcs in the plane's coordinates (y, s)."""

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import ArcPairs
from quadrica.curves.arcs import LINE, Arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.quadratics import restrict, vertex
from quadrica.numerics.tolerances import RELATIVE_NOISE

#: The node of a point inside a patch or an interval, which joins only the pairs that stand on both sides of it.
INNER = 2**30
#: Outside these squared weights an arc is split, since its parameter runs too unevenly.
_LEAST_SQUARED_WEIGHT, _MOST_SQUARED_WEIGHT = 0.4, 4.0
#: The weights within which one arc covers both halves of a turn, for the same reason.
_LEAST_TURN_WEIGHT, _MOST_TURN_WEIGHT = 0.6, 3.0
#: A split nearer to an end than this fraction would leave the longer part as it was.
_LEAST_PART = 1e-3


def _squared_weights(y0: Floats, q1: Floats, y2: Floats) -> Floats:
    return (y0 + y2) ** 2 / (2 * (q1 + y0 * y2))


def split_at_waists(pairs: ArcPairs) -> ArcPairs:
    """Split at its widest or narrowest place each pair that bends too much to make one good arc."""
    q0, q1, q2 = pairs.q.T
    squared = _squared_weights(np.sqrt(q0), q1, np.sqrt(q2))
    split = ((squared < _LEAST_SQUARED_WEIGHT) | (squared > _MOST_SQUARED_WEIGHT)) & (pairs.kind != LINE)
    if not np.count_nonzero(split):
        return pairs
    u, width = vertex(pairs.q)
    split &= (abs(u - 0.5) < 0.5 - _LEAST_PART) & (width > 0)
    row = np.arange(len(pairs)).repeat(1 + split)
    first = split.nonzero()[0] + np.arange(split.sum())
    pairs, ends = pairs[row], np.tile([0.0, 1.0], (len(row), 1))
    ends[first, 1] = ends[first + 1, 0] = u[split]
    pairs.node[first, 1] = pairs.node[first + 1, 0] = INNER
    q = restrict(pairs.q, *ends.T)
    q[first, 1:] = q[first + 1, :2] = width[split, None]
    return ArcPairs(pairs.s[:, :1] * (1 - ends) + pairs.s[:, 1:] * ends, q, pairs.kind, pairs.node, pairs.t)


def upper_arcs(pairs: ArcPairs) -> Arcs:
    """The arcs y = +sqrt(q).

    The end tangents meet a fraction y0 / (y0 + y2) of the way along, whatever the kind of conic, so nothing
    here divides by a quantity that vanishes when the conic degenerates.
    """
    y0, y2 = np.sqrt(pairs.q[:, ::2]).T
    s0, s2 = pairs.s.T
    q1, total, line = pairs.q[:, 1], y0 + y2, pairs.kind == LINE
    y1 = np.where(line, total / 2, (y0 * y2 + q1) / total)
    s1 = s0 + (s2 - s0) * np.where(line, 0.5, y0 / total)
    weight = np.where(line, 1.0, np.sqrt(_squared_weights(y0, q1, y2)))
    return Arcs(columns(y0, s0, y1, s1, y2, s2).reshape(-1, 3, 2), weight, pairs.kind)


def merge_turns(arcs: Arcs, pairs: ArcPairs, rows: Indices, ends: Indices) -> Mask:
    """Where the curve turns back, at these ends (0 or 1) of these rows, let one arc cover both halves if it can.

    Such an arc runs toward y > 0 through a turn at the pair's start, and away through one at its end. Returns which
    arcs were changed.
    """
    whole = np.zeros(len(pairs), bool)
    facts = rows, ends, pairs.s.take(rows, axis=0), pairs.q.take(rows, axis=0), pairs.kind[rows]
    # A single section has so few turns that a loop is quicker than NumPy.
    made: list[int] = []
    numbers: list[float] = []
    for row, end, s, q, kind in zip(*(fact.tolist() for fact in facts), strict=True):
        turn, base, q1, q2 = s[end], s[1 - end], q[1], q[2 - 2 * end]
        y = q2**0.5
        if kind == LINE:
            if abs(base - turn) > RELATIVE_NOISE * y or y == 0:
                continue
            weight, apex = 1.0, base
        elif _LEAST_TURN_WEIGHT * q1 <= q2 - q1 < _MOST_TURN_WEIGHT * q1:
            weight = (q2 - q1) / q1
            apex = turn - (base - turn) / weight
        else:
            continue
        made.append(row)
        numbers += (y, base, 0.0, apex, -y, base, weight) if end else (-y, base, 0.0, apex, y, base, weight)
    if made:
        rows, table = np.array(made), np.array(numbers).reshape(-1, 7)
        arcs.points[rows], arcs.weight[rows], whole[rows] = table[:, :6].reshape(-1, 3, 2), table[:, 6], True
    return whole
