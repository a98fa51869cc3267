"""Leading curves into the places at which the surfaces touch, where the quadrics cannot be trusted."""

import numpy as np

from quadrica.algorithms.intersect.contacts import Contacts
from quadrica.algorithms.intersect.edges import Legs, linked, loose_tips
from quadrica.algorithms.intersect.pieces import ExactPieces, cut, passing, points_at
from quadrica.algorithms.intersect.subdivision import Pairs
from quadrica.algorithms.intersect.tangency_points import POINT, nearest
from quadrica.algorithms.intersect.tangential_curves import thinned
from quadrica.curves.arcs import Arcs
from quadrica.curves.network import SingularPoint
from quadrica.numerics.arrays import Floats
from quadrica.numerics.graphs import components
from quadrica.numerics.roots import lowest
from quadrica.numerics.vectors import norms


def _feet_on(arcs: Arcs, points: Floats) -> Floats:
    """The nearest point of any arc to each point."""
    every = np.arange(len(arcs)).repeat(8)
    arc = every[nearest(points, arcs.at(every, np.tile(np.arange(8) + 0.5, len(arcs)) / 8))[0]]

    def distance(u: Floats) -> Floats:
        return norms(arcs.at(np.tile(arc, len(u)), u.ravel()).reshape(*u.shape, 3) - points)

    return arcs.at(arc, lowest(distance, 0.0 * arc, 0.0 * arc + 1)[0])


def _cleared(pairs: Pairs, pieces: ExactPieces, centres: Floats, radii: Floats) -> ExactPieces:
    """The pieces, cut where they pass the centre of a ball within its radius, and without those that lie in one."""
    pieces = cut(pairs, pieces, *passing(pairs, pieces, centres, radii, 8))
    return pieces[~(norms(pieces.ends[:, :, None] - centres).max(axis=1) <= radii).any(axis=1)]


def _without_strays(legs: Legs) -> Legs:
    """A stray bit of a branch, between doubtful tiles, has had both its ends led to the same place."""
    inner = np.where(legs.node < 0, legs.node[:, ::-1], legs.node).clip(0)
    part = components(inner.max(initial=0) + 1, *inner.T)[inner[:, 0]]
    length, link = norms(legs.ends[:, 1] - legs.ends[:, 0]), legs.piece < 0
    goal = np.zeros(part.max(initial=0) + 1, np.intp)
    goal[part[link]] = legs.node[link, 1]
    returns = np.bincount(part, link & (legs.node[:, 1] == goal[part])) == 2
    return legs[~(returns & (np.bincount(part, length * ~link) < np.bincount(part, length * link)))[part]]


class Hubs:
    """The points of contact, each once, and the arcs of `extended` contact. Hub i is the node -1 - i of the legs."""

    def __init__(self, pairs: Pairs, contacts: Contacts, extended: Arcs) -> None:
        self._pairs, self._contacts, self._extended, sites = pairs, contacts, extended, contacts.sites
        lone = (sites.kind == POINT).nonzero()[0]
        if len(extended) and len(lone):  # where a curve of contact forks or ends, it may not look like one
            lone = lone[norms(_feet_on(extended, sites.point[lone]) - sites.point[lone]) > sites.scale[lone]]
        leaders, hub = np.unique(thinned(sites[lone]), return_inverse=True)
        self._at, of_site = sites.point[lone[leaders]], np.full(len(sites) + 1, -1)
        self._tangent = np.bincount(hub, sites.edge[lone] < 0, len(leaders)) > 0
        of_site[lone] = hub
        self._of_tile = of_site[contacts.site]
        # No tiles are left out where only an edge touches, so there a ball is cleared instead.
        row, self._radius = ((self._of_tile >= 0) & contacts.on_edge).nonzero()[0], np.zeros(len(leaders))
        away = norms(contacts.centre[row] - self._at[self._of_tile[row]])
        np.maximum.at(self._radius, self._of_tile[row], away + contacts.reach[row] + 20 * contacts.error_band[row])

    def cleared(self, pieces: ExactPieces) -> ExactPieces:
        """The pieces, but for those along an edge that lies in the other surface, or beside a point of one."""
        pairs, sites = self._pairs, self._contacts.sites
        if len(lying := np.unique(sites.edge[(sites.edge >= 0) & (sites.kind > POINT)])):
            points = np.concatenate((pieces.ends, points_at(pairs, pieces, np.full(len(pieces), 0.5))[:, None]), axis=1)
            pieces = pieces[pairs.chains.from_edges(lying, points).max(axis=1) > 20 * pairs.error_band[pieces.pair]]
        return _cleared(pairs, pieces, self._at, self._radius) if self._radius.any() else pieces

    def reached(self, legs: Legs) -> Legs:
        """The legs, with the curves that end in a ball or in a doubtful tile led on to their contacts."""
        chains, contacts = self._pairs.chains, self._contacts
        inside, ball = (norms(legs.ends.reshape(-1, 1, 3) - self._at) <= self._radius).nonzero()
        inside, first = np.unique(inside, return_index=True)
        legs = linked(chains, legs, inside, self._at[ball[first]], -1 - ball[first])
        tips, known = loose_tips(chains, legs), (contacts.site >= 0).nonzero()[0]
        if not len(tips) or not len(known):
            return legs
        points = legs.ends.reshape(-1, 3)[tips]
        beyond = norms(points[:, None] - contacts.centre[known]) - (contacts.reach + 30 * contacts.error_band)[known]
        hub = self._of_tile[known[beyond.argmin(axis=1)]]
        near = (beyond.min(axis=1) <= 0) & ((hub >= 0) | (len(self._extended) > 0))  # an area may have no boundary
        tips, points, hub = tips[near], points[near], hub[near]
        goals = np.append(self._at, points[:1], axis=0)[hub]
        if len(onto := (hub < 0).nonzero()[0]):
            # Branches that reach a curve of contact from both its sides meet it in one point.
            feet = _feet_on(self._extended, points[onto])
            spread = norms(feet - points[onto]) + chains.precision.near_contact
            group = components(len(onto), *(norms(feet[:, None] - feet) <= spread[:, None] + spread).nonzero())
            middle = np.array([feet[group == own].mean(axis=0) for own in group])
            goals[onto], hub[onto] = _feet_on(self._extended, middle), len(self._at) + group
        return _without_strays(linked(chains, legs, tips, goals, -1 - hub))

    def marks(self, legs: Legs, boundaries: Arcs) -> list[SingularPoint]:
        """The singular points. A curve that ends on one of the `boundaries` of areas makes none."""
        count = np.bincount(-1 - legs.node[legs.node < 0], minlength=len(self._at))
        own = count[: len(self._at)]
        later = count[len(own) :].nonzero()[0] + len(own)
        forks = np.reshape([legs.ends[legs.node == -1 - hub][0] for hub in later], (-1, 3))
        if len(forks) and len(boundaries):
            forks = forks[norms(_feet_on(boundaries, forks) - forks) > self._pairs.chains.precision.near_contact]
        crossings = np.concatenate((self._at[own + self._tangent > 2], forks))
        return [
            *(SingularPoint((x, y, z), "isolated") for x, y, z in self._at[own == 0].tolist()),
            *(SingularPoint((x, y, z), "crossing") for x, y, z in crossings.tolist()),
        ]
