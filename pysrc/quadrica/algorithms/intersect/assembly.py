"""Pieces joined into whole curves."""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.intersect.contacts import Contacts
from quadrica.algorithms.intersect.edges import Legs, legs_of, loose_tips, mended, without_spurs
from quadrica.algorithms.intersect.pieces import ExactPieces
from quadrica.algorithms.intersect.singular_vertices import Hubs
from quadrica.algorithms.intersect.subdivision import Pairs
from quadrica.curves.arcs import LINE, Arcs
from quadrica.curves.network import SingularPoint
from quadrica.curves.old_linking import go_straight, pairing, walk
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.graphs import labels, members
from quadrica.numerics.vectors import norms


@dataclass(frozen=True)
class Network:
    """The `legs` in order, with the `curve` of each; and the `loose` ends that nothing accounts for."""

    pieces: ExactPieces
    legs: Legs
    curve: Indices
    closed: list[bool]
    points: list[SingularPoint]
    loose: Floats


def _partners(legs: Legs) -> Indices:
    """For each tip the one that it meets, and straight on where several do."""
    node = labels(legs.node.reshape(-1, 1) + 0.0)
    partner, forks = pairing(node), (np.bincount(node)[node] > 2).nonzero()[0]
    if not len(forks):
        return partner
    halfway = np.stack((legs.ends[:, 0], legs.ends.mean(axis=1), legs.ends[:, 1]), axis=1)
    chords = Arcs(halfway, np.ones(len(legs)), np.full(len(legs), LINE))
    for rows in members(node[forks]):
        go_straight(chords, partner, forks[rows], np.ones(len(legs), bool))
    return partner


def network(pairs: Pairs, pieces: ExactPieces, contacts: Contacts, touching: Arcs, boundaries: Arcs) -> Network:
    """`touching` are the curves of contact, and `boundaries` those of common areas."""
    chains, hubs = pairs.chains, Hubs(pairs, contacts, Arcs.join([touching, boundaries]))
    pieces = hubs.cleared(pieces)
    legs = hubs.reached(legs_of(pairs, pieces)) if len(contacts.sites) else legs_of(pairs, pieces)
    reaches = [10 * chains.precision.near_contact]  # where a curve grazes a border, its vertices are known less well
    if len(undecided := contacts.centre[contacts.site < 0]):
        reaches.append(3 * float(norms(np.ptp(undecided, axis=0)) + contacts.reach.max()))
    legs = without_spurs(legs, reaches[0])
    tips = loose_tips(chains, legs)
    for reach in reaches if len(tips) else ():
        legs = mended(chains, legs, tips, reach)
        tips = loose_tips(chains, legs)
    # Where a tube meets itself in a fold, the crease ends of itself.
    folded = chains.facts.folded[legs.bands[tips >> 1]].any(axis=1) & (len(chains.skins) == 1)
    loose, points = legs.ends.reshape(-1, 3)[tips[~folded]], hubs.marks(legs, boundaries)

    entered, curves = walk(_partners(legs))
    legs = replace(legs[entered >> 1], reverse=(entered & 1) == 1)
    legs.ends[legs.reverse], legs.node[legs.reverse] = legs.ends[legs.reverse, ::-1], legs.node[legs.reverse, ::-1]
    curve = np.arange(len(curves)).repeat([stop - start for start, stop, _ in curves])
    return Network(pieces, legs, curve, [closed for _, _, closed in curves], points, loose)
