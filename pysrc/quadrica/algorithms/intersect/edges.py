"""Pieces as legs of curves, and the links that join them across gaps."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.pieces import ExactPieces
from quadrica.algorithms.intersect.subdivision import Pairs
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.graphs import labels
from quadrica.numerics.vectors import norms


@dataclass(frozen=True)
class Legs(Table):
    """Pieces, and the straight links that bridge doubtful tiles.

    Attributes:
        piece: Which piece, or -1 for a link.
        reverse: Whether it runs against that piece.
        bands: (n, 2) the two that meet there.
        ends: (n, 2, 3) its ends.
        node: (n, 2) a number for each end, the same for those that are joined. It is negative at a contact.
    """

    piece: Indices
    reverse: Mask
    bands: Indices
    ends: Floats
    node: Indices


def legs_of(pairs: Pairs, pieces: ExactPieces) -> Legs:
    every, node = np.arange(len(pieces)), labels(pieces.ends.reshape(-1, 3), pairs.chains.coincident).reshape(-1, 2)
    legs = Legs(every, every < 0, np.column_stack((pairs.one, pairs.other))[pieces.pair], pieces.ends, node)
    return legs[node[:, 0] != node[:, 1]]


def without_spurs(legs: Legs, reach: float) -> Legs:
    """Without the legs of at most this length that lead from the middle of a curve to nowhere.

    Where a curve grazes a border, rounding can give it to both sides for a short way.
    """
    node = np.maximum(legs.node, -1) + 1
    meeting = np.sort(np.bincount(node.ravel(), minlength=1)[node] * (node > 0))
    spur = (meeting[:, 0] == 1) & (meeting[:, 1] == 3) & (norms(legs.ends[:, 1] - legs.ends[:, 0]) <= reach)
    return legs[~spur]


def linked(chains: Chains, legs: Legs, tips: Indices, goals: Floats, nodes: Indices) -> Legs:
    """The legs, with each of these tips led to its goal: by a new link, unless it is all but there."""
    row, end = np.divmod(tips, 2)
    there = norms(legs.ends[row, end] - goals) <= chains.coincident
    legs.node[row, end] = np.where(there, nodes, legs.node.max(initial=0) + 1 + np.arange(len(tips)))
    legs.ends[row[there], end[there]] = goals[there]
    ends, node = np.stack((legs.ends[row, end], goals), axis=1), np.column_stack((legs.node[row, end], nodes))
    return Legs.join([legs, Legs(0 * row - 1, row < 0, legs.bands[row], ends, node)[~there]])


def loose_tips(chains: Chains, legs: Legs) -> Indices:
    """The tips at which a curve stops short of any rim or contact."""
    node = np.maximum(legs.node.ravel(), -1) + 1
    tips = ((np.bincount(node)[node] % 2 == 1) & (node > 0)).nonzero()[0]
    error = chains.facts.error[legs.bands[tips >> 1]].sum(axis=1)
    from_rim = chains.from_rims(legs.ends.reshape(-1, 3)[tips])
    return tips[from_rim > 2 * error + chains.precision.near_contact]


def mended(chains: Chains, legs: Legs, tips: Indices, reach: float) -> Legs:
    """The legs, with these tips joined in pairs, nearest first, as far as `reach`."""
    points, taken = legs.ends.reshape(-1, 3)[tips[:2000]], set()
    distance = norms(points[:, None] - points)
    found = []
    for one, other in sorted(zip(*np.triu(distance <= reach, 1).nonzero(), strict=True), key=distance.__getitem__):
        if one not in taken and other not in taken:
            taken |= {one, other}
            found.append((one, other))
    one, other = np.array(found, np.intp).reshape(-1, 2).T
    return linked(chains, legs, tips[one], points[other], legs.node.ravel()[tips[other]])
