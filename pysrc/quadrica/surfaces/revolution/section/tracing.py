"""Joining bands into loops and branches.

Bands that share a node form a *ribbon*: two mirrored paths. Where y falls to 0 inside a ribbon the paths cross, and
each goes straight on. Where it does so at a ribbon's end they join. Between two such places they enclose a *lobe*.
"""

import math
from bisect import bisect_left

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs
from quadrica.algorithms.quadrics.conic_arcs import make_noses, split_at_waists, upper_arcs
from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveRange, SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask, groups

_MIRROR = np.array([-1.0, 1.0])


def _links(bands: ArcPairs) -> Mask:
    """Whether each band ends where the next begins. The first band follows the last."""
    end = bands.node[:, 1]
    return (end == np.concatenate((bands.node[1:, 0], bands.node[:1, 0]))) & (end != TURN)


def _from_a_break(bands: ArcPairs) -> ArcPairs:
    """The bands of a closed profile, turned round to begin with a ribbon, or failing that with a lobe."""
    linked, touching = _links(bands), bands.touching()
    breaks = 2 * (~linked | (touching != np.roll(touching, -1))) + (bands.q[:, 2] == 0)
    return bands[np.roll(np.arange(len(bands)), -1 - breaks.argmax())]


def _enclose(bands: ArcPairs, upper: Arcs, wide: Mask, heads: Indices) -> tuple[float, Floats]:
    """The area within the lobes, and for each ribbon the side (±1) that makes it run the right way round.

    `wide` tells whether the next band is in the same lobe, and `heads` are the first bands of the ribbons.
    """
    way = [1.0] * len(heads)
    first, last = groups(wide[:-1])
    lobes = (((bands.q[first, 0] == 0) & (bands.q[last, 2] == 0)) | (wide[-1] & (len(first) == 1))).nonzero()[0]
    if not len(lobes):
        return 0.0, np.array(way)
    halves = np.add.reduceat(upper.swept_areas(), first)
    facts = heads.searchsorted(first, "right") - 1, halves, bands.s[first, 0], bands.s[last, 1]

    # Within a ribbon, a lobe inside another runs the other way, so the sum takes it off. A lobe meets the line of
    # symmetry only at its ends, so those intervals tell whether a whole ribbon is a hole. There are few, so a loop is
    # quicker than NumPy.
    ribbons: dict[int, tuple[float, float]] = {}
    ends: list[float] = []
    for ribbon, half, start, end in zip(*(fact[lobes].tolist() for fact in facts), strict=True):
        area, lowest = ribbons.get(ribbon, (0.0, start))
        ribbons[ribbon] = area + 2 * half, min(lowest, start, end)
        ends += start, end
    ends.sort()
    total = 0.0
    for ribbon, (area, lowest) in ribbons.items():
        sign = -1 if bisect_left(ends, lowest) % 2 else 1
        way[ribbon], total = sign * math.copysign(1, area), total + sign * abs(area)
    return max(total, 0.0), np.array(way)


def trace_bands(bands: ArcPairs) -> PlaneSection:
    """The curves, the crossings and the area of bands that stand in the order of the profile."""
    if bands.node[-1, 1] == bands.node[0, 0] != TURN:
        bands = _from_a_break(bands)
    bands = split_at_waists(bands)
    count = len(bands)
    linked = _links(bands)
    following = np.arange(1 - count, 1)
    np.copyto(bands.s[:, 1], bands.s[:, 0][following], where=linked)
    np.copyto(bands.q[:, 2], bands.q[:, 0][following], where=linked)

    pinched, touching = bands.q[:, ::2] == 0, bands.touching()
    touching_next = touching[following]
    crossing = linked & pinched[:, 1] & ~(touching & touching_next)
    onward = linked & (touching == touching_next)
    first, last = groups(onward[:-1])

    arcs = upper_arcs(bands)
    area, way = _enclose(bands, arcs, linked & ~pinched[:, 1], first)
    turns = pinched & ~touching[:, None]
    turns[:, 1] &= ~onward
    turns[:, 0] &= ~np.concatenate((onward[-1:], onward[:-1]))
    nose = make_noses(arcs, bands, turns)
    side, crossings = way.repeat(last + 1 - first), crossing.nonzero()[0]
    if len(crossings):
        crossed = crossing.cumsum() - crossing
        side *= 1 - 2 * ((crossed - crossed[first].repeat(last + 1 - first)) % 2)
    arcs.points[..., 0] *= side[:, None]

    # Row i stands for an arc, count + i for its mirror image run backward, and 2 * count + i for that run forward.
    order: list[int] = []
    paths: list[CurveRange] = []

    def add(rows: list[int], closed: bool, touches: bool = False) -> None:
        paths.append(CurveRange(len(order), len(order) + len(rows), closed, touches))
        order.extend(rows)

    for start, end in zip(first.tolist(), last.tolist(), strict=True):
        forth = list(range(start, end + 1))
        back = list(range(count + end - int(nose[end]), count + start - 1 + int(nose[start]), -1))
        opens, closes = bool(turns[start, 0]), bool(turns[end, 1])
        if touching[start]:
            add(forth, False, touches=True)
        elif onward[end] and len(crossings) % 2:
            add(forth + [row + 2 * count for row in forth], True)
        elif opens or closes:
            add(forth + back if closes else back + forth, opens and closes)
        else:
            add(forth, bool(onward[end]))
            add(back, bool(onward[end]))

    mirrored = arcs.points * _MIRROR
    picked = np.array(order)
    points, source = np.concatenate((arcs.points, mirrored[:, ::-1], mirrored)).take(picked, 0), picked % count
    marks = [SingularPoint((0.0, s), "crossing") for s in bands.s[:, 1][crossings].tolist()]
    return PlaneSection(Arcs(points, arcs.weight[source], arcs.kind[source]), paths, marks, area=area)
