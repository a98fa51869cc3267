"""Bands as rational quadratic arcs in the plane's coordinates (y, s)."""

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import ArcPairs
from quadrica.curves.arcs import LINE, Arcs
from quadrica.numerics.arrays import Floats, Mask, columns
from quadrica.numerics.quadratics import restrict, vertex

#: The node at which a band is split in two.
_WAIST = 2**30 + 1


def _squared_weights(y0: Floats, q1: Floats, y2: Floats) -> Floats:
    return (y0 + y2) ** 2 / (2 * (q1 + y0 * y2))


def split_at_waists(bands: ArcPairs) -> ArcPairs:
    """Split at its widest or narrowest place each band that bends too much to make one good arc."""
    q0, q1, q2 = bands.q.T
    squared = _squared_weights(np.sqrt(q0), q1, np.sqrt(q2))
    split = (abs(squared - 2.2) > 1.8) & (bands.kind != LINE)
    if not np.count_nonzero(split):
        return bands
    u, width = vertex(bands.q)
    split &= (abs(u - 0.5) < 0.499) & (width > 0)
    row = np.arange(len(bands)).repeat(1 + split)
    first = split.nonzero()[0] + np.arange(split.sum())
    bands, ends = bands[row], np.tile([0.0, 1.0], (len(row), 1))
    ends[first, 1] = ends[first + 1, 0] = u[split]
    bands.node[first, 1] = bands.node[first + 1, 0] = _WAIST
    q = restrict(bands.q, *ends.T)
    q[first, 1:] = q[first + 1, :2] = width[split, None]
    return ArcPairs(bands.s[:, :1] * (1 - ends) + bands.s[:, 1:] * ends, q, bands.kind, bands.node, bands.t)


def upper_arcs(bands: ArcPairs) -> Arcs:
    """The arcs y = +sqrt(q).

    The end tangents meet a share y0 / (y0 + y2) of the way along, whatever the kind of conic, so nothing
    here divides by a quantity that vanishes when the conic degenerates.
    """
    y0, y2 = np.sqrt(bands.q[:, ::2]).T
    s0, s2 = bands.s.T
    q1, total, line = bands.q[:, 1], y0 + y2, bands.kind == LINE
    y1 = np.where(line, total / 2, (y0 * y2 + q1) / total)
    s1 = s0 + (s2 - s0) * np.where(line, 0.5, y0 / total)
    weight = np.where(line, 1.0, np.sqrt(_squared_weights(y0, q1, y2)))
    return Arcs(columns(y0, s0, y1, s1, y2, s2).reshape(-1, 3, 2), weight, bands.kind)


def make_noses(arcs: Arcs, bands: ArcPairs, turns: Mask) -> Mask:
    """Where the curve turns back (`turns` is (n, 2)), let one arc cover both halves if it can. Returns those rows.

    Such an arc runs up through a turn at the band's start, and down through one at its end.
    """
    nose, (rows, ends) = np.zeros(len(bands), bool), turns.nonzero()
    facts = rows, ends, bands.s.take(rows, axis=0), bands.q.take(rows, axis=0), bands.kind[rows]
    # A single section has so few turns that a loop is quicker than NumPy.
    made: list[int] = []
    numbers: list[float] = []
    for row, end, s, q, kind in zip(*(fact.tolist() for fact in facts), strict=True):
        tip, base, q1, q2 = s[end], s[1 - end], q[1], q[2 - 2 * end]
        y = q2**0.5
        if kind == LINE:
            if abs(base - tip) > 1e-12 * y or y == 0:
                continue
            weight, apex = 1.0, base
        elif 1.6 * q1 <= q2 < 4 * q1:
            weight = (q2 - q1) / q1
            apex = tip - (base - tip) / weight
        else:
            continue
        made.append(row)
        numbers += (y, base, 0.0, apex, -y, base, weight) if end else (-y, base, 0.0, apex, y, base, weight)
    if made:
        rows, table = np.array(made), np.array(numbers).reshape(-1, 7)
        arcs.points[rows], arcs.weight[rows], nose[rows] = table[:, :6].reshape(-1, 3, 2), table[:, 6], True
    return nose
