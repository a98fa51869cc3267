"""The whole intersection: quadrics are met, and refined where the surfaces all but touch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quadrica.algorithms.intersect.assembly import Network, network
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.clearance import nearest_points
from quadrica.algorithms.intersect.contacts import Contacts
from quadrica.algorithms.intersect.edge_chains import in_words
from quadrica.algorithms.intersect.pieces import find_pieces, unveiled
from quadrica.algorithms.intersect.proxy import QuadricProxy
from quadrica.algorithms.intersect.refinement import points_on, sketched, smoothed
from quadrica.algorithms.intersect.regions import regions
from quadrica.algorithms.intersect.subdivision import Pairs, Tiles, subdivide
from quadrica.algorithms.intersect.tangency_points import AREA, CURVE
from quadrica.algorithms.intersect.tangential_curves import ridges
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.graphs import members
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

#: Each round of refinement divides the doubt by 16. It stops early when the work would grow out of proportion.
_ROUNDS, _MOST_BANDS, _MOST_DOUBTFUL = 7, 40_000, 50_000
_MANY = 2500


@dataclass(frozen=True)
class IntersectionSolution:
    """Where surfaces meet.

    Attributes:
        curves: The curves of the `network`, then those of contact, then the boundaries of the common `areas`.
        pairs: The candidates of the last round.
        contacts: (n, 3) some points at which the surfaces touch.
    """

    curves: CurveNetwork
    areas: int
    network: Network
    pairs: Pairs
    contacts: Floats
    tolerance: float

    @property
    def with_itself(self) -> bool:
        return len(self.pairs.chains.skins) == 1

    @cached_property
    def nearest(self) -> tuple[Vector, Vector] | None:
        """A point of each surface, as near to each other as any. None for a surface that does not meet itself."""
        common = [*(point.at for point in self.curves.points[:1]), *self.curves.arcs.points[:1, 0], *self.contacts[:1]]
        if not common and self.with_itself:
            return None
        with np.errstate(all="ignore"):
            one, other = (np.array([common[0]] * 2) if common else nearest_points(self.pairs.chains)).tolist()
        return tuple(one), tuple(other)

    @property
    def distance(self) -> float | None:
        return float(np.linalg.norm(np.subtract(*self.nearest))) if self.nearest else None

    @property
    def collides(self) -> bool:
        return self.distance is not None and self.distance <= self.pairs.chains.precision.touch

    def pair_counts(self) -> tuple[int, int]:
        """How many pairs of quadric patches clipping left, and how many there are."""
        counts = np.diff(self.pairs.chains.first).tolist()
        return int((self.pairs.edge < 0).sum()), math.comb(counts[0], 2) if self.with_itself else math.prod(counts)

    def edges_by_curve(self) -> list[list[int]]:
        """The edges of each curve along which the surfaces cross."""
        return [edges.tolist() for edges in members(self.network.curve)]

    def quadrics_of(self, edge: int) -> Floats | None:
        """(2, 4, 4) the matrices of the quadrics that meet along an edge. None for one that leads into a contact."""
        legs = self.network.legs
        return None if legs.piece[edge] < 0 else self.pairs.chains.bands[legs.bands[edge]].matrices()

    def points_on(self, edge: int, fractions: Floats) -> Floats:
        """The points at fractions (n,) of an edge, exact to rounding."""
        with np.errstate(all="ignore"):
            return points_on(
                self.pairs, self.network.pieces, self.network.legs[np.full(len(fractions), edge)], fractions
            )


def _exposed(pairs: Pairs, tiles: Tiles) -> Tiles:
    """The tiles but for those inside a mitre or a fold."""
    centre = pairs.points(tiles.pair, (tiles.low + tiles.high) / 2)
    return tiles[~pairs.chains.hides(centre, pairs.one[tiles.pair])]


def _decided(chains: Chains, rounds: int) -> tuple[Pairs, Tiles, Tiles, Contacts]:
    """The simple and the doubtful tiles, once a contact accounts for each of the latter or refining has to stop."""
    precision, swapped = chains.precision, False
    floor = max(1e-6 * chains.small, 4 * precision.touch, 8 * precision.rounding)
    for turn in range(rounds + 1):
        pairs = Pairs(chains, floor, swapped)
        simple, doubtful = subdivide(pairs)
        # A contact that runs aslant over one surface takes many tiles, and may follow a circle of the other.
        if not turn and len(doubtful) > _MANY and len(pairs.one) < _MANY:
            others = subdivide(other_way := Pairs(chains, floor, True))
            if swapped := len(others[1]) < len(doubtful):
                pairs, (simple, doubtful) = other_way, others
        doubtful = _exposed(pairs, doubtful)
        contacts = Contacts(pairs, doubtful, 1 + turn * turn)
        open_pairs = doubtful.pair[contacts.site < 0]
        if not len(open_pairs) or turn == rounds or len(open_pairs) > _MOST_DOUBTFUL or len(chains.bands) > _MOST_BANDS:
            break
        finer = chains.refined(np.unique(np.append(pairs.one[open_pairs], pairs.other[open_pairs])))
        # A gap that counts as a contact has to stay in doubt, or the quadrics would resolve it.
        finest = max(precision.touch / (2 if len(contacts.sites) else 1000), 8 * precision.rounding)
        if floor <= finest and finer.skins == chains.skins:
            break
        chains, floor = finer, max(floor / 16, finest)
    return pairs, simple, doubtful, contacts


def _places(points: Floats, apart: float) -> str:
    """A few of the points, well apart, in words."""
    named: list[str] = []
    while len(points) and len(named) < 3:
        named.append(in_words(points[0]))
        points = points[norms(points - points[0]) > apart]
    return ", ".join(named) + " and elsewhere" * bool(len(points))


def intersect_proxies(
    skins: Sequence[QuadricProxy], precision: Precision, tolerance: float, draft: bool = False
) -> IntersectionSolution:
    """Two skins within half the tolerance, or one with itself. A `draft` refines and fits nothing."""
    pairs, simple, doubtful, contacts = _decided(Chains(list(skins), precision), 0 if draft else _ROUNDS)
    chains, sites = pairs.chains, contacts.sites
    touching = ridges(
        chains, sites[sites.kind == CURVE], 4 * float(contacts.reach.max(initial=0)) + 0.04 * chains.small, tolerance
    )
    shared = doubtful.pair[(np.append(sites.kind, -1)[contacts.site] == AREA) & ~contacts.on_edge]
    boundaries, areas = regions(chains, sites[sites.kind == AREA], np.append(pairs.one[shared], pairs.other[shared]))
    pieces = unveiled(pairs, find_pieces(pairs, simple))
    joined = network(pairs, pieces, contacts, touching.arcs, boundaries.arcs)
    lines = CurveNetwork.join(
        [sketched(pairs, joined) if draft else smoothed(pairs, joined, tolerance), touching, boundaries]
    )

    warnings = tuple(dict.fromkeys(warning for skin in skins for warning in skin.family.warnings)) + lines.warnings
    if len(undecided := contacts.centre[contacts.site < 0]):
        where = _places(undecided, 0.1 * chains.small)
        warnings += (
            f"The surfaces all but touch near {where}, and it could not be decided whether or how they meet there.",
        )
    elif len(joined.loose):
        warnings += (
            f"A curve ends near {_places(joined.loose, 0.1 * chains.small)}, where it could not be followed further.",
        )
    return IntersectionSolution(
        replace(lines, points=joined.points, warnings=warnings), areas, joined, pairs, sites.point, tolerance
    )
