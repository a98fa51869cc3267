"""Pieces linked into edge chains, and led into the singular vertices, near which the proxies are not accurate."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.intersect.edges import CurveEdges
from quadrica.algorithms.intersect.pieces import ExactPieces, cut, passing, points_at
from quadrica.algorithms.intersect.subdivision import Pairs
from quadrica.algorithms.intersect.tangency import POINT, Contacts, nearest
from quadrica.curves.arcs import Arcs
from quadrica.curves.linking import EdgeChains
from quadrica.curves.network import SingularPoint
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.graphs import components, labels
from quadrica.numerics.roots import lowest
from quadrica.numerics.vectors import norms

#: In `near_contact`. Where a curve grazes a border its vertex is ill-conditioned, and leaves a gap or a spur so long.
_GRAZING = 10
#: In error bands. Where a surface edge touches, the proxies may cross this far from it though the surfaces do not:
#: at a slope of 1 in 20. Pieces so near are dropped.
_SPURIOUS = 20
#: In error bands. A loose end this near to a contact is led into it. It exceeds `_SPURIOUS`, which makes such ends.
_CAPTURE = 30
#: At a distance d from a tangential curve the gap is d² / 2R, where R may be several radii of curvature. So the gap is
#: within the error band while d² is below this many error bands times the radius.
_BESIDE = 8
#: A fragment that runs straight past a vertex is as long as its two bridges, and a true loop is far longer.
_FALSE_LOOP = 1.25


@dataclass(frozen=True)
class Assembly:
    """The `edges` in the order in which they are `linked`, and the `loose` ends (m, 3) that nothing accounts for.

    Of the singular vertices, the first so many are `contacts` in a point. The others lie on a contact that extends.
    """

    pairs: Pairs
    pieces: ExactPieces
    edges: CurveEdges
    linked: EdgeChains
    points: list[SingularPoint]
    loose: Floats
    contacts: int

    def points_on(self, edge: Indices, fraction: Floats, enough: float = 0.0) -> Floats:
        """The point at a fraction of each edge, within `enough` of both quadrics or else to rounding."""
        ends, piece = self.edges.ends[edge], self.edges.piece[edge]
        points = ends[:, 0] * (1 - fraction[:, None]) + ends[:, 1] * fraction[:, None]
        row = ((piece >= 0) & (fraction > 0) & (fraction < 1)).nonzero()[0]
        fraction = np.where(self.linked.backward[edge], 1 - fraction, fraction)
        points[row] = points_at(self.pairs, self.pieces[piece[row]], fraction[row], enough)
        return points


def onto_arcs(arcs: Arcs, points: Floats) -> Floats:
    """The nearest point of any arc to each point (n, 3)."""
    every, step = np.divmod(np.arange(8 * len(arcs)), 8)
    arc = every[nearest(points, arcs.at(every, (step + 0.5) / 8))[0]]

    def distance(u: Floats) -> Floats:
        return norms(arcs.at(np.tile(arc, len(u)), u.ravel()).reshape(*u.shape, 3) - points)

    return arcs.at(arc, lowest(distance, 0.0 * arc, 0.0 * arc + 1)[0])


def _without_false_loops(edges: CurveEdges) -> CurveEdges:
    """Without the fragments of a branch whose two ends were led to one vertex, by bridges about as long as they are."""
    inner = np.where(edges.vertex < 0, edges.vertex[:, ::-1], edges.vertex).clip(0)
    part = components(inner.max(initial=0) + 1, *inner.T)[inner[:, 0]]
    length, bridge = norms(edges.ends[:, 1] - edges.ends[:, 0]), edges.piece < 0
    goal = np.zeros(part.max(initial=0) + 1, np.intp)
    goal[part[bridge]] = edges.vertex[bridge, 1]
    returns = np.bincount(part, bridge & (edges.vertex[:, 1] == goal[part])) == 2
    return edges[
        ~(returns & (np.bincount(part, length * ~bridge) < _FALSE_LOOP * np.bincount(part, length * bridge)))[part]
    ]


def _off_tangential_curves(pairs: Pairs, pieces: ExactPieces, edges: CurveEdges, tangential: Arcs) -> CurveEdges:
    """Without the curves that stay where the gap beside a tangential curve is within the proxies' error band."""
    if not (len(edges) and len(tangential)):
        return edges
    band, radius = pairs.error_band[pieces.pair[edges.piece]], pairs.chains.curvature_radius[edges.patches].min(axis=1)
    ends = edges.ends.reshape(-1, 3)
    clear = norms(onto_arcs(tangential, ends) - ends).reshape(-1, 2).max(axis=1) ** 2 > _BESIDE * band * radius
    part = components(edges.vertex.max() + 1, *edges.vertex.T)[edges.vertex[:, 0]]
    return edges[np.bincount(part, clear)[part] > 0]


class _SingularVertices:
    """The points of contact, each once, then those at which branches reach the arcs of `extended` contact.

    The one in row i has the number -1 - i.
    """

    def __init__(self, pairs: Pairs, contacts: Contacts, extended: Arcs) -> None:
        self._pairs, self._contacts, self._extended, found = pairs, contacts, extended, contacts.tangencies
        lone = (found.kind == POINT).nonzero()[0]
        if len(extended) and len(lone):  # where a tangential curve forks or ends, it may be classed as a point
            lone = lone[norms(onto_arcs(extended, found.point[lone]) - found.point[lone]) > found.scale[lone]]
        kept, vertex = np.unique(found[lone].representatives(), return_inverse=True)
        self._at, of_tangency = found.point[lone[kept]], np.full(len(found) + 1, -1)
        self._tangent = np.bincount(vertex, found.edge[lone] < 0, len(kept)) > 0
        of_tangency[lone] = vertex
        self._of_cell = of_tangency[contacts.tangency]
        # Where only a surface edge touches, the patches' cells are monotone and hold pieces, so a ball is cleared.
        row, self._radius = ((self._of_cell >= 0) & contacts.on_edge).nonzero()[0], np.zeros(len(kept))
        away = norms(contacts.centre[row] - self._at[self._of_cell[row]]) + contacts.radius[row]
        np.maximum.at(self._radius, self._of_cell[row], away + _SPURIOUS * contacts.error_band[row])

    def __len__(self) -> int:
        """How many are points of contact."""
        return len(self._at)

    def cleared(self, pieces: ExactPieces) -> ExactPieces:
        """The pieces, but for those along a surface edge that lies in the other surface, and those in the balls."""
        pairs, found = self._pairs, self._contacts.tangencies
        if len(lying := np.unique(found.edge[(found.edge >= 0) & (found.kind > POINT)])):
            points = np.concatenate((pieces.ends, points_at(pairs, pieces, np.full(len(pieces), 0.5))[:, None]), axis=1)
            away = pairs.chains.from_edges(lying, points).max(axis=1)
            pieces = pieces[away > _SPURIOUS * pairs.error_band[pieces.pair]]
        if not self._radius.any():
            return pieces
        pieces = cut(pairs, pieces, *passing(pairs, pieces, self._at, self._radius, 8))
        return pieces[~(norms(pieces.ends[:, :, None] - self._at).max(axis=1) <= self._radius).any(axis=1)]

    def reached(self, edges: CurveEdges) -> CurveEdges:
        """The edges, with the curves that end in a ball or in a near-tangent cell led on to their contacts."""
        chains, contacts = self._pairs.chains, self._contacts
        inside, ball = (norms(edges.ends.reshape(-1, 1, 3) - self._at) <= self._radius).nonzero()
        inside, first = np.unique(inside, return_index=True)
        edges = edges.bridged(chains, inside, self._at[ball[first]], -1 - ball[first])
        (ends, points), known = edges.loose_ends(chains), (contacts.tangency >= 0).nonzero()[0]
        if not len(ends) or not len(known):
            return edges
        reach = contacts.radius + _CAPTURE * contacts.error_band
        beyond = norms(points[:, None] - contacts.centre[known]) - reach[known]
        vertex = self._of_cell[known[beyond.argmin(axis=1)]]
        near = (beyond.min(axis=1) <= 0) & ((vertex >= 0) | (len(self._extended) > 0))  # a region may have no boundary
        ends, points, vertex = ends[near], points[near], vertex[near]
        goals = np.append(self._at, points[:1], axis=0)[vertex]
        if len(onto := (vertex < 0).nonzero()[0]):
            # Branches that reach a tangential curve from both its sides meet it in one point.
            met = onto_arcs(self._extended, points[onto])
            spread = norms(met - points[onto]) + chains.precision.near_contact
            group = components(len(onto), *(norms(met[:, None] - met) <= spread[:, None] + spread).nonzero())
            middle = np.array([met[group == own].mean(axis=0) for own in group])
            goals[onto], vertex[onto] = onto_arcs(self._extended, middle), len(self._at) + group
        return _without_false_loops(edges.bridged(chains, ends, goals, -1 - vertex))

    def points(self, edges: CurveEdges, boundaries: Arcs) -> list[SingularPoint]:
        """The singular points. A curve that ends on one of the `boundaries` of regions makes none."""
        degree = np.bincount(-1 - edges.vertex[edges.vertex < 0], minlength=len(self._at))
        own = degree[: len(self._at)]
        later = degree[len(own) :].nonzero()[0] + len(own)
        forks = np.reshape([edges.ends[edges.vertex == -1 - row][0] for row in later], (-1, 3))
        if len(forks) and len(boundaries):
            forks = forks[norms(onto_arcs(boundaries, forks) - forks) > self._pairs.chains.precision.near_contact]
        crossings = np.concatenate((self._at[own + self._tangent > 2], forks))
        isolated = [SingularPoint(tuple(at), "isolated") for at in self._at[own == 0].tolist()]
        return isolated + [SingularPoint(tuple(at), "crossing") for at in crossings.tolist()]


def assemble(pairs: Pairs, pieces: ExactPieces, contacts: Contacts, tangential: Arcs, boundaries: Arcs) -> Assembly:
    """Link the pieces, given the arcs of the `tangential` curves and of the `boundaries` of regions."""
    chains, singular = pairs.chains, _SingularVertices(pairs, contacts, Arcs.join([tangential, boundaries]))
    pieces = singular.cleared(pieces)
    vertex = labels(pieces.ends.reshape(-1, 3), chains.coincident).reshape(-1, 2)
    edges = CurveEdges(np.arange(len(pieces)), pairs.patches[pieces.pair], pieces.ends, vertex)
    edges = edges[vertex[:, 0] != vertex[:, 1]]
    edges = _off_tangential_curves(pairs, pieces, edges, tangential)
    edges = singular.reached(edges) if len(contacts.tangencies) else edges
    reaches = [_GRAZING * chains.precision.near_contact]
    if len(contacts.undecided):  # ends are joined across all the undecided cells, which a warning reports
        reaches.append(3 * float(norms(np.ptp(contacts.undecided, axis=0)) + contacts.radius.max()))
    # Where a curve grazes a border, rounding can give it to both sides for a short way, which leaves a spur.
    spur = (np.sort(edges.degrees()) == (1, 3)).all(axis=1)
    edges = edges[~(spur & (norms(edges.ends[:, 1] - edges.ends[:, 0]) <= reaches[0]))]
    ends, loose = edges.loose_ends(chains)
    for reach in reaches if len(ends) else ():
        edges = edges.mended(chains, ends, reach)
        ends, loose = edges.loose_ends(chains)
    # Where a tube meets itself in a fold, the crease has true ends.
    folded = chains.facts.folded[edges.patches[ends >> 1]].any(axis=1) & chains.with_itself
    return Assembly(pairs, pieces, *edges.linked(), singular.points(edges, boundaries), loose[~folded], len(singular))
