"""Which arc of a canal surface's section follows which, by where they end."""

import numpy as np

from quadrica.curves.arcs import LINE, Arcs
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.vectors import norms

#: A direction to sort along that no scene is likely to be square to.
_SLANT = np.array([0.8126, 0.5828, 0.3719])


_MOST_LOOSE = 2000


def successors(arcs: Arcs, radius: float) -> Indices:
    """For each arc, the one that starts within `radius` of its end, or -1. No arc is given twice."""
    starts, ends = arcs.points[:, 0], arcs.points[:, 2]
    slant = _SLANT[: starts.shape[1]]
    key = starts @ slant
    order = key.argsort()
    place = key[order].searchsorted(ends @ slant)
    near = order[np.array([np.maximum(place - 1, 0), np.minimum(place, len(key) - 1)])]
    before, after = norms(starts.take(near, axis=0) - ends)
    following = np.where(np.minimum(before, after) <= radius, np.where(before < after, near[0], near[1]), -1)
    # Where several starts have nearly the same key, as on a line square to the slant, look a little further.
    for step in (-2, 1, -3, 2) if following.min() < 0 else ():
        loose = (following < 0).nonzero()[0]
        other = order[(place[loose] + step) % len(key)]
        following[loose] = np.where(norms(starts[other] - ends[loose]) <= radius, other, -1)
    return np.where(np.bincount(following + 1)[following + 1] == 1, following, -1)


def loose_ends(following: Indices) -> tuple[Indices, Indices]:
    """The arcs that nothing follows, and those that follow nothing."""
    return (following < 0).nonzero()[0], (np.bincount(following + 1, minlength=len(following) + 1)[1:] == 0).nonzero()[
        0
    ]


def link_nearest(arcs: Arcs, following: Indices, ends: Indices, starts: Indices, radius: float) -> None:
    """Link the given ends to the given starts, nearest first, as far as `radius`."""
    if not len(ends) or not len(starts) or len(ends) > _MOST_LOOSE:
        return
    distance = norms(arcs.points[ends, None, 2] - arcs.points[starts, 0])
    end, start = (distance <= radius).nonzero()
    taken = set()
    for pair in distance[end, start].argsort().tolist():
        if following[ends[end[pair]]] < 0 and start[pair] not in taken:
            following[ends[end[pair]]] = starts[start[pair]]
            taken.add(start[pair])


def close_gaps(arcs: Arcs, following: Indices, radius: float) -> tuple[Arcs, Indices]:
    """Make each arc end exactly where the next starts: by moving its end, or beyond `radius` by a new line."""
    ends = arcs.points[:, 2]
    target = arcs.points[:, 0].take(following, axis=0)
    linked = following >= 0
    wide = linked & (norms(target - ends) > radius)
    np.copyto(ends, target, where=(linked & ~wide)[:, None])
    if wide.any():
        start, count = ends[wide], int(wide.sum())
        lines = Arcs(
            np.stack((start, (start + target[wide]) / 2, target[wide]), axis=1), np.ones(count), np.full(count, LINE)
        )
        following = np.concatenate((following, following[wide]))
        following[wide.nonzero()[0]] = len(arcs) + np.arange(count)
        arcs = Arcs.join([arcs, lines])
    return arcs, following


def partners(following: Indices) -> Indices:
    """The links without direction. Arc i has the tips 2i and 2i + 1, and each gets the tip that it meets, or -1."""
    partner = np.full(2 * len(following), -1)
    linked = (following >= 0).nonzero()[0]
    partner[2 * linked + 1], partner[2 * following[linked]] = 2 * following[linked], 2 * linked + 1
    return partner


def tips_at(arcs: Arcs, point: Floats, radius: float) -> Indices:
    """The tips within `radius` of a point."""
    return (norms(arcs.points[:, ::2] - point).ravel() <= radius).nonzero()[0]
