"""To be removed."""

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.numerics.arrays import Indices, Mask
from quadrica.numerics.vectors import dots, norms

_MOST_TIPS = 64


def go_straight(arcs: Arcs, partner: Indices, tips: Indices, alike: Mask) -> None:
    """Pair the tips that meet at one point anew, straightest first. Only arcs equal in `alike` are paired."""
    if len(tips) > _MOST_TIPS:
        return
    arc, end = np.divmod(tips, 2)
    leaving = arcs.points[arc, 1] - arcs.points[arc, 2 * end]
    leaving /= norms(leaving)[:, None]
    cosine = dots(leaving[:, None], leaving)
    partner[tips] = -1
    for one, other in zip(*np.divmod(cosine.argsort(axis=None), len(tips)), strict=True):
        if (
            one != other
            and alike[arc[one]] == alike[arc[other]]
            and partner[tips[one]] < 0
            and partner[tips[other]] < 0
        ):
            partner[tips[one]], partner[tips[other]] = tips[other], tips[one]


def walk(partner: Indices) -> tuple[Indices, list[tuple[int, int, bool]]]:
    """The tips by which the arcs are entered, curve after curve; and each curve's start, stop and whether it closes."""
    onward = partner[np.arange(len(partner)) ^ 1].tolist()
    seen = bytearray(len(onward) // 2)
    free = (partner < 0).nonzero()[0]
    waiting = [*free.tolist(), *free[free % 2 == 0][::-1].tolist()]  # from the end: starts come first
    order: list[int] = []
    curves = []
    unseen = 0
    while len(order) < len(seen):
        tip = waiting.pop() if waiting else 2 * (unseen := seen.index(0, unseen))
        start = len(order)
        while tip >= 0 and not seen[tip >> 1]:
            seen[tip >> 1] = 1
            order.append(tip)
            tip = onward[tip]
        if len(order) > start:
            curves.append((start, len(order), tip >= 0))
    return np.array(order, np.intp), curves


def in_order(arcs: Arcs, entered: Indices) -> Arcs:
    """The arcs as `walk` passes them."""
    arcs = arcs[entered >> 1]
    if (backward := (entered & 1) == 1).any():
        arcs.points[backward] = arcs.points[backward, ::-1]
    return arcs


def pairing(place: Indices) -> Indices:
    """For each tip the other one at its place, or -1 unless there are just two."""
    partner, order = np.full(len(place), -1), place.argsort()
    one, other = order[np.bincount(place)[place[order]] == 2].reshape(-1, 2).T
    partner[one], partner[other] = other, one
    return partner
