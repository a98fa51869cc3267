"""The curves along which surfaces only touch, or along which a surface edge lies in the other surface."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.intersect.assembly import onto_arcs
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.edge_chains import fit_chains
from quadrica.algorithms.intersect.edges import CurveEdges
from quadrica.algorithms.intersect.tangency import CURVE, Contacts, TangencyPoints, converged, nearest
from quadrica.curves.arcs import Arcs
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.boxes import meeting_boxes
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.roots import bisect
from quadrica.numerics.vectors import crosses, dots, nearest_on_segments, norms, units

_SPACING = 0.04  # of the size: neighbours on a curve are at most four scales and four cell radii apart
_FACING = 0.8  # the least cosine between the chord to a neighbour and both tangents, which excludes a parallel curve
_QUARTERS = np.array([[0.25], [0.5], [0.75]])  # where the contact between neighbours is confirmed
_SHORTEST = 1e-4  # of the scale: an edge to the end of a curve that is shorter has no direction
_DIFFERENCE = 1e-3  # of an edge: the step for a tangent, long enough for the error of Newton's method not to show
_OFF_CHORD = 0.25  # of the shorter: the chords of two edges that cross are no further apart
_SHORTER = 1, 0.2, 0.04  # of the scale: chords about a crossing, each long beside the error that the last one left
_TANGENT_SINE = 1e-5  # ten times the sine that a tangency point is accepted at; above it, an edge lies across


def _between(chains: Chains, starts: TangencyPoints, goal: Floats, fraction: Floats) -> TangencyPoints:
    """The tangency points, row after row, level with fractions (k, n) of the way from each start to its goal."""
    every = np.tile(np.arange(len(starts)), len(fraction))
    starts, step = starts[every], (goal - starts.point)[every]
    return converged(chains, replace(starts, point=starts.point + fraction.reshape(-1, 1) * step), units(step))


def _in_contact(chains: Chains, probes: TangencyPoints) -> Mask:
    """Whether the surfaces touch there. Where they do so to a higher order, a probe may settle just beyond a rim."""
    if len(row := (~probes.touch).nonzero()[0]):
        points, precision = np.array((probes.point[row],) * 2), chains.precision
        both = chains.project(points, np.array((probes.one[row], probes.other[row])))
        close = abs(dots(both.point[0] - both.point[1], both.normal[0])) <= precision.touch
        return probes.touch | np.isin(
            np.arange(len(probes)), row[close & chains.holds(points, both, precision.near_contact).all(axis=0)]
        )
    return probes.touch


def _neighbours(chains: Chains, found: TangencyPoints, reach: float) -> Indices:
    """Point i has the sides 2i, behind it, and 2i + 1. For each, the side that it is joined to, or -1: each is the
    nearest that the other faces, and the surfaces touch between them."""
    facing, every = np.full(2 * len(found), -1), np.arange(2 * len(found))
    for row, (point, tangent) in enumerate(zip(found.point, found.tangent, strict=True)):
        offset = found.point - point
        distance, arrival = norms(offset), dots(offset, found.tangent)
        for end, ahead in enumerate((-offset @ tangent, offset @ tangent)):
            if len(seen := ((np.minimum(ahead, abs(arrival)) > _FACING * distance) & (distance < reach)).nonzero()[0]):
                other = seen[distance[seen].argmin()]
                facing[2 * row + end] = 2 * other + (arrival[other] < 0)
    if len(side := ((facing > every) & (facing[facing] == every)).nonzero()[0]):
        probes = _between(chains, found[side >> 1], found.point[facing[side] >> 1], _QUARTERS + 0 * side)
        side = side[_in_contact(chains, probes).reshape(3, -1).all(axis=0)]
    partner = np.full(len(facing), -1)
    partner[side], partner[facing[side]] = facing[side], side
    return partner


def _ends(chains: Chains, found: TangencyPoints, sides: Indices, reach: float) -> Floats:
    """Where the contact stops, on these sides of the points."""
    starts, zero = found[sides >> 1], np.zeros(len(sides))
    goal = starts.point + starts.tangent * ((2 * (sides & 1) - 1) * np.minimum(reach, 8 * starts.scale))[:, None]
    last, _ = bisect(lambda at: _between(chains, starts, goal, at).touch.reshape(at.shape), zero, zero + 1, 8, 8)
    return _between(chains, starts, goal, last[None]).point


def _crossings(edges: CurveEdges, arcs: Arcs, scale: float, tolerance: float) -> list[SingularPoint]:
    """Where the curves cross: first on the chords of their edges, and then on ever shorter chords of their arcs."""
    start, chord = edges.ends[:, 0], edges.ends[:, 1] - edges.ends[:, 0]
    margin = _OFF_CHORD * norms(chord)[:, None]
    pairs = meeting_boxes(edges.ends.min(axis=1) - margin, edges.ends.max(axis=1) + margin, len(edges) ** 2)
    assert pairs is not None
    one, other = pairs.T
    u, _, distance = nearest_on_segments(start[one], chord[one], start[other], chord[other])
    crossed = (distance <= margin[pairs, 0].min(axis=1)) & (abs(dots(*units(chord[pairs.T]))) < _FACING)
    crossed &= (edges.vertex[one, :, None] != edges.vertex[other, None]).all(axis=(1, 2))
    if not crossed.any():
        return []
    points, ways = (start[one] + u[:, None] * chord[one])[crossed], scale * units(chord[pairs[crossed].T])
    for fraction in _SHORTER:
        beside = points + fraction * np.array((ways, -ways))
        (a, b), (c, d) = onto_arcs(arcs, beside.reshape(-1, 3)).reshape(beside.shape)
        u, _, distance = nearest_on_segments(a, c - a, b, d - b)
        points = a + u[:, None] * (c - a)
    points = points[distance <= 2 * tolerance]
    points = points[one_of_each(labels(points, scale))]
    return [SingularPoint(tuple(at), "crossing") for at in points.tolist()]


def tangential_curves(chains: Chains, contacts: Contacts, tolerance: float) -> CurveNetwork:
    """The curves through the tangency points of the kind CURVE."""
    if not len(found := contacts.tangencies[contacts.tangencies.kind == CURVE]):
        return CurveNetwork()
    found, reach = found[np.unique(found.representatives())], 4 * float(contacts.radius.max()) + _SPACING * chains.size
    partner = _neighbours(chains, found, reach)
    # Where a branch leaves a tangential curve, its first point is classed as on such a curve too.
    if (alone := (partner[::2] < 0) & (partner[1::2] < 0)).any() and not alone.all():
        alone[alone] = nearest(found.point[alone], found.point[~alone])[1] < reach / 2
        partner = _neighbours(chains, found := found[~alone], reach)
    # An edge leads from a point to its neighbour, or to the end of the curve. It serves as its own piece.
    side = (partner < np.arange(len(partner))).nonzero()[0]
    starts, goals, free = found[side >> 1], found.point[partner[side] >> 1], partner[side] < 0
    if free.any():
        goals[free] = _ends(chains, found, side[free], reach)
    vertex = columns(side >> 1, np.where(free, len(found) + side, partner[side] >> 1))
    ends = np.stack((starts.point, goals), axis=1)
    edges = CurveEdges(np.arange(len(side)), columns(starts.one, starts.other), ends, vertex)
    edges, linked = edges[norms(goals - starts.point) > _SHORTEST * starts.scale].linked()
    if not len(edges):
        return CurveNetwork()
    starts, goals = starts[edges.piece], goals[edges.piece]

    def evaluate(edge: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        nearby = fraction + np.array([[0], [-_DIFFERENCE], [_DIFFERENCE]])
        probes = _between(chains, starts[edge], goals[edge], np.where(linked.backward[edge], 1 - nearby, nearby))
        at, before, after = probes.point.reshape(3, -1, 3)
        return at, units(after - before), tolerance * ~probes.touch[: len(edge)]

    network = fit_chains(chains, edges, linked, np.zeros(len(edges), bool), evaluate, tolerance)
    tangent = norms(crosses(starts.normal, chains.project(starts.point, starts.other).normal)) < _TANGENT_SINE
    flags = zip(network.curves, np.logical_and.reduceat(tangent, linked.start).tolist(), strict=True)
    curves = [curve._replace(touching=touching) for curve, touching in flags]
    return replace(network, curves=curves, points=_crossings(edges, network.arcs, float(found.scale.max()), tolerance))
