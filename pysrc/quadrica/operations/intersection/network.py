"""Pieces joined into whole curves, through the places at which the surfaces touch."""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.curve_set import SingularPoint
from quadrica.curves.joining import go_straight, walk
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.graphs import components, labels, members
from quadrica.numerics.roots import lowest
from quadrica.numerics.vectors import norms
from quadrica.operations.intersection.chains import Chains
from quadrica.operations.intersection.contacts import POINT, Contacts, nearest
from quadrica.operations.intersection.pieces import Pieces, cut, points_at
from quadrica.operations.intersection.ridges import thinned
from quadrica.operations.intersection.tiles import Pairs
from quadrica.surfaces.circles import Circles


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


@dataclass(frozen=True)
class Network:
    """The `legs` in order, with the `curve` of each; and the `loose` ends that nothing accounts for."""

    pieces: Pieces
    legs: Legs
    curve: Indices
    closed: list[bool]
    points: list[SingularPoint]
    loose: Floats


def _feet_on(arcs: Arcs, points: Floats) -> Floats:
    """The nearest point of any arc to each point."""
    every = np.arange(len(arcs)).repeat(8)
    arc = every[nearest(points, arcs.at(every, np.tile(np.arange(8) + 0.5, len(arcs)) / 8))[0]]

    def distance(u: Floats) -> Floats:
        return norms(arcs.at(np.tile(arc, len(u)), u.ravel()).reshape(*u.shape, 3) - points)

    return arcs.at(arc, lowest(distance, 0.0 * arc, 0.0 * arc + 1)[0])


def _from_edges(chains: Chains, edge: Indices, points: Floats) -> Floats:
    """The distance of points (..., 3) from the nearest of these edges."""
    edges = chains.edges[edge]
    return Circles(edges.centre, edges.axis, edges.radius).distances(points[..., None, :]).min(axis=-1, initial=np.inf)


def _cleared(pairs: Pairs, pieces: Pieces, centres: Floats, radii: Floats) -> Pieces:
    """The pieces, cut where they pass the centre of a ball within its radius, and without those that lie in one."""
    chords = pieces.ends[:, 1] - pieces.ends[:, 0]
    piece, ball = (norms(pieces.ends[:, None, 0] - centres) <= 1.5 * norms(chords)[:, None] + radii).nonzero()

    def distance(share: Floats) -> Floats:
        points = points_at(pairs, pieces[np.tile(piece, len(share))], share.ravel())
        return norms(points.reshape(*share.shape, 3) - centres[ball])

    share, least = lowest(distance, 0.0 * piece, 0.0 * piece + 1, 8)
    passes = (least <= radii[ball]) & (share > 0) & (share < 1)
    pieces = cut(pairs, pieces, piece[passes], share[passes])
    return pieces[~(norms(pieces.ends[:, :, None] - centres).max(axis=1) <= radii).any(axis=1)]


class _Hubs:
    """The points of contact, each once.

    Attributes:
        at: Where each is.
        of_tile: For each doubtful tile, its hub, or -1.
        radius: For one on an edge, how near a curve must pass to belong to it; else 0.
        tangent: Whether the surfaces themselves are tangent there.
    """

    def __init__(self, contacts: Contacts, extended: Arcs) -> None:
        sites = contacts.sites
        lone = (sites.kind == POINT).nonzero()[0]
        if len(extended) and len(lone):  # where a curve of contact forks or ends, it may not look like one
            lone = lone[norms(_feet_on(extended, sites.point[lone]) - sites.point[lone]) > sites.scale[lone]]
        leaders, hub = np.unique(thinned(sites[lone]), return_inverse=True)
        self.at, of_site = sites.point[lone[leaders]], np.full(len(sites) + 1, -1)
        of_site[lone] = hub
        self.of_tile, self.radius = of_site[contacts.site], np.zeros(len(leaders))
        row = ((self.of_tile >= 0) & contacts.on_edge).nonzero()[0]
        reach = (
            norms(contacts.centre[row] - self.at[self.of_tile[row]]) + contacts.reach[row] + 20 * contacts.doubt[row]
        )
        np.maximum.at(self.radius, self.of_tile[row], reach)
        self.tangent = np.bincount(hub, sites.edge[lone] < 0, len(leaders)) > 0


def _links(legs: Legs, tips: Indices, goals: Floats, nodes: Indices, shortest: float) -> Legs:
    """The legs, with each of these tips led to its goal: by a new link, unless it is all but there."""
    row, end = np.divmod(tips, 2)
    there = norms(legs.ends[row, end] - goals) <= shortest
    legs.node[row, end] = np.where(there, nodes, legs.node.max(initial=0) + 1 + np.arange(len(tips)))
    legs.ends[row[there], end[there]] = goals[there]
    ends, node = np.stack((legs.ends[row, end], goals), axis=1), np.column_stack((legs.node[row, end], nodes))
    return Legs.join([legs, Legs(0 * row - 1, row < 0, legs.bands[row], ends, node)[~there]])


def _loose(chains: Chains, legs: Legs) -> Indices:
    """The tips at which a curve stops short of any rim or contact."""
    node = np.maximum(legs.node.ravel(), -1) + 1
    tips = ((np.bincount(node)[node] % 2 == 1) & (node > 0)).nonzero()[0]
    error = chains.facts.error[legs.bands[tips >> 1]].sum(axis=1)
    from_rim = _from_edges(chains, chains.edges.rim.nonzero()[0], legs.ends.reshape(-1, 3)[tips])
    return tips[from_rim > 2 * error + chains.precision.delicate]


def _mended(legs: Legs, tips: Indices, reach: float, shortest: float) -> Legs:
    """The legs, with these tips joined in pairs, nearest first, as far as `reach`."""
    points, taken = legs.ends.reshape(-1, 3)[tips[:2000]], set()
    distance = norms(points[:, None] - points)
    found = []
    for one, other in sorted(zip(*np.triu(distance <= reach, 1).nonzero(), strict=True), key=distance.__getitem__):
        if one not in taken and other not in taken:
            taken |= {one, other}
            found.append((one, other))
    one, other = np.array(found, np.intp).reshape(-1, 2).T
    return _links(legs, tips[one], points[other], legs.node.ravel()[tips[other]], shortest)


def _to_contacts(chains: Chains, legs: Legs, contacts: Contacts, hubs: _Hubs, extended: Arcs, shortest: float) -> Legs:
    """The legs, with the curves that end in doubtful tiles led on to their contacts."""
    points = legs.ends.reshape(-1, 3)
    inside, ball = (norms(points[:, None] - hubs.at) <= hubs.radius).nonzero()
    inside, first = np.unique(inside, return_index=True)
    legs = _links(legs, inside, hubs.at[ball[first]], -1 - ball[first], shortest)
    tips, known = _loose(chains, legs), (contacts.site >= 0).nonzero()[0]
    if not len(tips) or not len(known):
        return legs
    points = legs.ends.reshape(-1, 3)[tips]
    beyond = norms(points[:, None] - contacts.centre[known]) - (contacts.reach + 30 * contacts.doubt)[known]
    near = beyond.min(axis=1) <= 0
    tips, points, hub = tips[near], points[near], hubs.of_tile[known[beyond[near].argmin(axis=1)]]
    goals, onto = np.append(hubs.at, points[:1], axis=0)[hub], (hub < 0).nonzero()[0]
    if len(onto):
        # Branches that reach a curve of contact from both its sides meet it in one point.
        feet = _feet_on(extended, points[onto])
        spread = norms(feet - points[onto])
        group = components(len(onto), *(norms(feet[:, None] - feet) <= spread[:, None] + spread + shortest).nonzero())
        middle = np.array([feet[group == own].mean(axis=0) for own in group])
        goals[onto], hub[onto] = _feet_on(extended, middle), len(hubs.at) + group
    legs = _links(legs, tips, goals, -1 - hub, shortest)

    # A stray bit of a branch, between doubtful tiles, has both its ends led to the same place.
    inner = np.where(legs.node < 0, legs.node[:, ::-1], legs.node).clip(0)
    part = components(inner.max(initial=0) + 1, *inner.T)[inner[:, 0]]
    length, link = norms(legs.ends[:, 1] - legs.ends[:, 0]), legs.piece < 0
    stray = np.bincount(part, length * ~link) < np.bincount(part, length * link)
    stray &= (np.bincount(part, link) == 2) & (
        np.bincount(part, link * legs.node[:, 1]) ** 2 == 2 * np.bincount(part, link * legs.node[:, 1] ** 2.0)
    )
    return legs[~stray[part]]


def _partners(legs: Legs) -> Indices:
    """For each tip the one that it meets, and straight on where several do."""
    node = labels(legs.node.reshape(-1, 1) + 0.0)
    count, partner, order = np.bincount(node)[node], np.full(len(node), -1), node.argsort()
    one, other = order[count[order] == 2].reshape(-1, 2).T
    partner[one], partner[other] = other, one
    forks, chords = (
        (count > 2).nonzero()[0],
        Arcs(legs.ends[:, [0, 0, 1]] / 2 + legs.ends[:, [0, 1, 1]] / 2, legs.piece + 0.0, legs.piece),
    )
    for rows in members(node[forks]):
        go_straight(chords, partner, forks[rows], np.ones(len(legs), bool))
    return partner


def network(pairs: Pairs, pieces: Pieces, contacts: Contacts, extended: Arcs, bounding: Mask) -> Network:
    """`extended` are the arcs of contact, of which those that are `bounding` an area make no crossings."""
    chains, sites, hubs = pairs.chains, contacts.sites, _Hubs(contacts, extended)
    if len(lying := np.unique(sites.edge[(sites.edge >= 0) & (sites.kind > POINT)])):  # these are curves already
        points = np.concatenate((pieces.ends, points_at(pairs, pieces, np.full(len(pieces), 0.5))[:, None]), axis=1)
        pieces = pieces[_from_edges(chains, lying, points).max(axis=1) > 20 * pairs.doubt[pieces.pair]]
    if hubs.radius.any():
        pieces = _cleared(pairs, pieces, hubs.at, hubs.radius)
    shortest, every = 3e-8 * chains.small + 16 * chains.precision.touch, np.arange(len(pieces))
    node = labels(pieces.ends.reshape(-1, 3), shortest).reshape(-1, 2)
    legs = Legs(every, every < 0, np.column_stack((pairs.one, pairs.other))[pieces.pair], pieces.ends, node)
    legs = legs[node[:, 0] != node[:, 1]]
    if len(sites):
        legs = _to_contacts(chains, legs, contacts, hubs, extended, shortest)
    if len(tips := _loose(chains, legs)):  # where a curve grazes a border, its vertices are known less well
        legs = _mended(legs, tips, 10 * chains.precision.delicate, shortest)
    if len(tips := _loose(chains, legs)) and (contacts.site < 0).any():
        legs = _mended(
            legs,
            tips,
            3 * float(norms(np.ptp(contacts.centre[contacts.site < 0], axis=0)) + contacts.reach.max()),
            shortest,
        )

    count = np.bincount(-1 - legs.node[legs.node < 0], minlength=len(hubs.at))
    own = count[: len(hubs.at)]
    marks = [(at, "isolated") for at in hubs.at[own == 0]] + [
        (at, "crossing") for at in hubs.at[own + hubs.tangent > 2]
    ]
    for hub in count[len(hubs.at) :].nonzero()[0] + len(hubs.at):
        at = legs.ends[legs.node == -1 - hub][:1]
        if not bounding.any() or norms(_feet_on(extended[bounding], at) - at)[0] > chains.precision.delicate:
            marks.append((at[0], "crossing"))
    tips = _loose(chains, legs)  # the crease of a fold ends of itself
    loose = legs.ends.reshape(-1, 3)[tips[~chains.facts.folded[legs.bands[tips >> 1]].any(axis=1)]]

    entered, curves = walk(_partners(legs))
    legs = replace(legs[entered >> 1], reverse=(entered & 1) == 1)
    legs.ends[legs.reverse], legs.node[legs.reverse] = legs.ends[legs.reverse, ::-1], legs.node[legs.reverse, ::-1]
    curve = np.arange(len(curves)).repeat([stop - start for start, stop, _ in curves])
    marked = [SingularPoint(tuple(at.tolist()), kind) for at, kind in marks]  # type: ignore[arg-type]
    return Network(pieces, legs, curve, [closed for _, _, closed in curves], marked, loose)
