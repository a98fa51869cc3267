"""Linking conic arc pairs into loops and branches.

Consecutive pairs that share a circle, with y > 0 there, form a *run*. A run is two edges for the linker: the half with
y > 0 along the profile, and its mirror image against it. Where y = 0 between two runs the curves cross, and each goes
on in the other half. Where y = 0 and no run follows, the two halves join in a *turn*.

One plane whose runs do not meet skips the linker, whose NumPy calls would add two fifths to the time of the section.
"""

from bisect import bisect_left

import numpy as np

from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs
from quadrica.algorithms.quadrics.conic_arcs import merge_turns, split_at_waists, upper_arcs
from quadrica.algorithms.quadrics.stacks import fill_sections, sorted_chains
from quadrica.curves.arcs import Arcs
from quadrica.curves.linking import link
from quadrica.curves.network import CurveRange, SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, groups, ranges
from quadrica.numerics.tolerances import HUGE

_MIRROR = np.array([-1.0, 1.0])


def _vertices(following: Indices, onward: Mask, crosses: Mask, turns: Mask) -> Indices:
    """The vertices (2n, 2) of the two edges of each run. Run i starts at 2i and 2i + 1, or at a turn at 2i alone."""
    run = np.arange(len(following))
    start, end = 2 * run, 2 * np.where(onward, following, run + len(run))
    return columns(start, end + crosses, end + ~(turns[:, 1] | crosses), start + ~turns[:, 0]).reshape(-1, 2)


def _even_odd(plane: Indices, s: Floats, run: Indices, start: Indices) -> Indices:
    """For each curve, 1 if it is an outline and -1 if it is a hole.

    `s` (n, 2) is where the runs that enclose an area meet y = 0, and otherwise `HUGE`. A hole has an odd number of
    such points below its lowest. Complex numbers sort by plane first, and each earlier plane has an even number.
    """
    ends = plane[:, None] + 1j * s
    lowest = np.minimum.reduceat(ends.take(run, 0).ravel(), 2 * start)
    return 1 - 2 * (np.sort(ends, axis=None).searchsorted(lowest) & 1)


def _apart(pairs: ArcPairs, first: Indices, last: Indices) -> bool:
    """Whether no run ends where the next begins, and none is a touching line."""
    starts, ends = pairs.node[first, 0].tolist(), pairs.node[last, 1].tolist()
    meet = any(end == start != TURN for end, start in zip(ends, starts[1:] + starts[:1], strict=True))
    return not meet and all(map(any, pairs.q.take(first, 0).tolist()))


def _trace_apart(pairs: ArcPairs, first: Indices, last: Indices, section: PlaneSection) -> None:
    """`trace` for one plane whose runs neither meet nor touch: the usual section, which needs no linker.

    Each run is a loop, a branch or two branches. There are so few that a loop is quicker than NumPy.
    """
    arcs, count = upper_arcs(pairs), len(pairs)
    rows = columns(first, last)
    turns, s = pairs.q[rows, (0, 2)] == 0, pairs.s[rows, (0, 1)].tolist()
    loops = [run for run, ends in enumerate(turns.tolist()) if all(ends)]
    halves = np.add.reduceat(arcs.swept_areas(), first).tolist() if loops else []
    turning, end = turns.nonzero()
    whole = merge_turns(arcs, pairs, rows[turning, end], end).tolist()
    sides, area, on_axis = [1.0] * len(first), 0.0, sorted(at for run in loops for at in s[run])
    for run in loops:
        sign = -1.0 if bisect_left(on_axis, min(s[run])) % 2 else 1.0
        sides[run], area = -sign if halves[run] < 0 else sign, area + 2 * sign * abs(halves[run])
    if min(sides) < 0:
        arcs.points[..., 0] *= np.repeat(sides, last + 1 - first)[:, None]

    # Row i stands for an arc, and count + i for its mirror image passed backward.
    order: list[int] = []
    curves = []
    for (start, stop), (opens, closes) in zip(rows.tolist(), turns.tolist(), strict=True):
        forth = list(range(start, stop + 1))
        back = list(range(count + stop - whole[stop], count + start - 1 + whole[start], -1))
        for curve in [forth + back] if closes else [back + forth] if opens else [forth, back]:
            curves.append(CurveRange(len(order), len(order) + len(curve), opens and closes))
            order += curve
    row = np.array(order)
    points, source = np.concatenate((arcs.points, arcs.points[:, ::-1] * _MIRROR)).take(row, 0), row % count
    section.arcs = Arcs(points, arcs.weight[source], arcs.kind[source])
    section.curves, section.area = curves, max(area, 0.0)
    section.weld()


def trace(pairs: ArcPairs, sections: list[PlaneSection]) -> None:
    """Give the sections their curves, crossings and areas. The pairs are in order, and their `t` is their plane."""
    pairs = split_at_waists(pairs)
    node, width = pairs.node, pairs.q[:, ::2]
    first, last = groups((node[:-1, 1] == node[1:, 0]) & (width[:-1, 1] > 0) & (pairs.t[:-1] == pairs.t[1:]))
    if len(sections) == 1 and _apart(pairs, first, last):
        return _trace_apart(pairs, first, last, sections[0])
    ends = columns(first, last), (0, 1)
    plane, node, pinched = pairs.t[first], node[ends], width[ends] == 0
    touching = ~np.asarray(pairs.q.take(first, 0).any(axis=1))

    # The first run of a plane follows its last, which matters if the profile is closed.
    head, tail = groups(plane[:-1] == plane[1:])
    following = np.arange(1, len(first) + 1)
    following[tail] = head
    meets = (node[:, 1] == node[:, 0][following]) & (node[:, 1] != TURN)
    onward = meets & (touching == touching[following])
    crossing = meets & pinched[:, 1] & ~(touching & onward)
    for row in last[crossing].tolist():
        section = sections[pairs.t[row]]
        section.points = [*section.points, SingularPoint((0.0, float(pairs.s[row, 1])), "crossing")]
    joined = columns(onward, onward)
    joined[following, 0] = onward
    pinched &= ~touching[:, None]
    turns = pinched & ~joined

    chains = link(_vertices(following, onward, crossing & onward, turns))
    chains = sorted_chains(chains, chains.entered[chains.start])
    run, mirrored = chains.entered >> 2, chains.edge & 1
    backward, leading = mirrored != chains.backward, run[chains.start]

    # Both halves of a run count with the same sign, so a loop inside another of the same curve is taken off.
    arcs, side = upper_arcs(pairs), 1 - 2 * mirrored
    area: Floats = np.zeros(len(sections))
    encloses = (pinched | joined).all(axis=1)
    if np.count_nonzero(encloses):
        signed = np.add.reduceat((np.add.reduceat(arcs.swept_areas(), first) * encloses)[run], chains.start)
        sign = _even_odd(plane, np.where(pinched & encloses[:, None], pairs.s[ends], HUGE), run, chains.start)
        area = np.bincount(plane[leading], sign * abs(signed), len(sections)).astype(float)
        side *= np.where(signed < 0, -sign, sign).repeat(chains.stop - chains.start)  # mirroring reverses a loop

    # An arc that covers both halves of a turn is passed forward only, and a touching line has no second half.
    turning, end = turns.nonzero()
    whole = merge_turns(arcs, pairs, ends[0][turning, end], end)
    first, last = first[run], last[run]
    begin = np.where(backward, 2 * len(pairs) - 1 - last + whole[last], first)
    counts = np.maximum(last + 1 - first - backward * whole[first] - backward * whole[last], 0)
    counts[touching[run] & backward] = 0
    row, edge = ranges(begin, begin + counts)
    arcs = Arcs.join([arcs, arcs.reversed()])[row]
    arcs.points[..., 0] *= side[edge, None]
    stop = counts.cumsum()[chains.stop - 1]
    fill_sections(sections, arcs, plane[leading], stop, chains.closed, touching[leading], area)
    for section in sections:
        section.weld()
