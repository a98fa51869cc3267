"""The whole intersection: the proxies are intersected, and refined where the surfaces are nearly tangent."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quadrica.algorithms.intersect.assembly import Assembly, assemble, onto_arcs
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.clearance import nearest_points
from quadrica.algorithms.intersect.edge_chains import in_words
from quadrica.algorithms.intersect.pieces import find_pieces
from quadrica.algorithms.intersect.proxy import QuadricProxy
from quadrica.algorithms.intersect.refinement import draft_curves, true_curves
from quadrica.algorithms.intersect.regions import find_regions
from quadrica.algorithms.intersect.subdivision import Cells, Pairs, subdivide
from quadrica.algorithms.intersect.tangency import CURVE, REGION, Contacts
from quadrica.algorithms.intersect.tangential_curves import tangential_curves
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats
from quadrica.numerics.budget import foresee
from quadrica.numerics.frames import Vector
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import norms

_GAIN, _ROUNDS = 16, 7  # quartering a quadric divides its error by 16, and seven rounds take it below `touch`
_MOST_PATCHES, _MOST_UNDECIDED = 40_000, 250_000  # with more of either, refinement would cost too much and stops
_MANY = 2500  # with more near-tangent cells from fewer pairs, it pays to try subdividing the other surface
_FIRST_FLOOR = 1e-6  # of the size: the error band of exact patches at first, which keeps the cells at a contact few
_TOUCHES, _ROUNDINGS = 4, 8  # the error band starts wide enough to hold a contact, and is never lost in rounding
_LAST_FLOOR = 1e-3  # of `touch`: with no contact, the error band shrinks until a gap just over `touch` is clear of it
_APART = 0.1  # of the size: places that are nearer are named once in a warning
_CELL_COST = 120  # of the memory that finding the pieces in a monotone cell takes


@dataclass(frozen=True)
class IntersectionSolution:
    """Where surfaces meet.

    Attributes:
        curves: Those of the `assembly`, then the tangential curves, then the boundaries of so many `regions`.
        pairs: The candidates of the last round.
        contacts: (n, 3) some points at which the surfaces touch.
        undecided: Whether a near-tangency is left at which they may or may not meet.
    """

    curves: CurveNetwork
    regions: int
    assembly: Assembly
    pairs: Pairs
    contacts: Floats
    tolerance: float
    undecided: bool

    @property
    def with_itself(self) -> bool:
        return self.pairs.chains.with_itself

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
        """Whether they cross or touch, or that could not be ruled out. So does a fold too slight for a curve."""
        chains = self.pairs.chains
        if self.undecided or (self.with_itself and chains.facts.folded.any()):
            return True
        return self.distance is not None and self.distance <= chains.precision.touch

    def pair_counts(self) -> tuple[int, int]:
        """How many pairs of quadric patches clipping left, and how many there are."""
        counts = np.diff(self.pairs.chains.first).tolist()
        return int((self.pairs.edge < 0).sum()), math.comb(counts[0], 2) if self.with_itself else math.prod(counts)


def _decided(chains: Chains, rounds: int) -> tuple[Pairs, Cells, Contacts]:
    """The monotone cells and the contacts, once those account for all near-tangent cells or refinement has to stop."""
    touch, noise, swapped = chains.precision.touch, _ROUNDINGS * chains.precision.rounding, False
    floor = max(_FIRST_FLOOR * chains.size, _TOUCHES * touch, noise)
    for turn in range(rounds + 1):
        try:
            monotone, near_tangent = subdivide(pairs := Pairs(chains, floor, swapped))
        except QuadricaError:
            if not turn:
                raise
            break  # finer proxies have too many pairs, so what the last round left stays undecided
        # A contact that runs diagonally over one surface takes many cells, and may follow a circle of the other.
        if not turn and len(near_tangent) > _MANY and len(pairs.one) < _MANY:
            others = subdivide(other_way := Pairs(chains, floor, True))
            if swapped := len(others[1]) < len(near_tangent):
                pairs, (monotone, near_tangent) = other_way, others
        foresee(_CELL_COST * len(monotone))
        contacts = Contacts(pairs, near_tangent, 1 + turn * turn)
        if not 0 < len(contacts.undecided) <= _MOST_UNDECIDED or turn == rounds or len(chains.patches) > _MOST_PATCHES:
            break
        finer = chains.refined(np.unique(pairs.patches[contacts.pair[contacts.tangency < 0]]))
        # A gap that counts as a contact has to stay within the error band, or the proxies would resolve it.
        finest = max(touch / 2 if len(contacts.tangencies) else _LAST_FLOOR * touch, noise)
        if floor <= finest and finer.proxies == chains.proxies:
            break
        chains, floor = finer, max(floor / _GAIN, finest)
    return pairs, monotone, contacts


def _places(points: Floats, size: float) -> str:
    """A few of the points (n, 3), well apart, in words."""
    named: list[str] = []
    while len(points) and len(named) < 3:
        named.append(in_words(points[0]))
        points = points[norms(points - points[0]) > _APART * size]
    return ", ".join(named) + " and elsewhere" * bool(len(points))


def _self_contacts(proxy: QuadricProxy, network: CurveNetwork, tolerance: float) -> list[SingularPoint]:
    """Those that the surface knows of, and that lie on no curve."""
    points = proxy.self_contacts()
    if len(points) and len(network.arcs):
        points = points[norms(onto_arcs(network.arcs, points) - points) > tolerance]
    return [SingularPoint(tuple(at), "isolated") for at in points.tolist()]


def intersect_proxies(
    proxies: Sequence[QuadricProxy], precision: Precision, tolerance: float, draft: bool = False
) -> IntersectionSolution:
    """Two proxies within half the tolerance, or one with itself. A `draft` is unrefined, and lies on the proxies."""
    pairs, monotone, contacts = _decided(Chains(list(proxies), precision), 0 if draft else _ROUNDS)
    (boundaries, regions), size, found = find_regions(pairs, contacts), pairs.chains.size, contacts.tangencies
    if len(boundaries.arcs) and len(row := (found.kind == CURVE).nonzero()[0]):  # a region's thin corner is no curve
        found.kind[row[norms(onto_arcs(boundaries.arcs, found.point[row]) - found.point[row]) <= found.scale[row]]] = (
            REGION
        )
    tangential = tangential_curves(pairs.chains, contacts, tolerance)
    assembly = assemble(pairs, find_pieces(pairs, monotone), contacts, tangential.arcs, boundaries.arcs)
    crossing = draft_curves(assembly) if draft else true_curves(assembly, tolerance)
    network = CurveNetwork.join([crossing, tangential, boundaries])

    warnings = [*dict.fromkeys(warning for proxy in proxies for warning in proxy.family.warnings), *network.warnings]
    if where := _places(contacts.undecided, size):
        fault = f"The surfaces all but touch near {where}"
        warnings.append(f"{fault}, and it could not be decided whether or how they meet there.")
    elif where := _places(assembly.loose, size):
        warnings.append(f"A curve ends near {where}, where it could not be followed further.")
    points = [*assembly.points, *tangential.points]
    if pairs.chains.with_itself:
        points += _self_contacts(proxies[0], network, tolerance)
    network = replace(network, points=points, warnings=tuple(warnings))
    # A draft leaves every near miss open, but that of two surfaces is then settled by their least distance.
    undecided = len(contacts.undecided) > 0 and (pairs.chains.with_itself or not draft)
    return IntersectionSolution(network, regions, assembly, pairs, found.point, tolerance, undecided)
