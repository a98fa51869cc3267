"""The curves of a network, moved from the quadrics onto the true surfaces and fitted with arcs."""

import numpy as np

from quadrica.algorithms.intersect.assembly import Network
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.edge_chains import Course, fit_course
from quadrica.algorithms.intersect.edges import Legs
from quadrica.algorithms.intersect.pieces import ExactPieces, points_at
from quadrica.algorithms.intersect.subdivision import Pairs
from quadrica.curves.arcs import PARABOLA, Arcs
from quadrica.curves.network import CurveNetwork, CurveRange
from quadrica.numerics.arrays import Floats, Indices, groups
from quadrica.numerics.vectors import crosses, dots, norms, units


def points_on(pairs: Pairs, pieces: ExactPieces, legs: Legs, fraction: Floats, enough: float = 0.0) -> Floats:
    """The point at a share of each leg."""
    points = legs.ends[:, 0] * (1 - fraction[:, None]) + legs.ends[:, 1] * fraction[:, None]
    row = ((legs.piece >= 0) & (fraction > 0) & (fraction < 1)).nonzero()[0]
    points[row] = points_at(pairs, pieces[legs.piece[row]], np.where(legs.reverse, 1 - fraction, fraction)[row], enough)
    return points


def _on_both(chains: Chains, points: Floats, bands: Indices, tolerance: float) -> tuple[Floats, Floats, Floats]:
    """Points near the curve moved onto it by Newton's method, the tangents there, and how far each is still off."""
    best, tangents, off = points.copy(), np.zeros_like(points), np.full(len(points), np.inf)
    live, bands, girth = np.arange(len(points)), bands.T, chains.girth[bands].min(axis=1)
    enough = 0.1 * tolerance
    for turn in range(16):
        feet = chains.feet(np.tile(points, (2, 1)), bands.ravel(), enough)
        normals = feet.normal.reshape(2, -1, 3)
        gaps, across = dots(feet.point.reshape(normals.shape) - points, normals), crosses(*normals)
        squared = dots(across, across)
        sideways = (gaps[1] - dots(*normals) * gaps[0]) / squared
        step = gaps[0, :, None] * normals[0] + sideways[:, None] * crosses(across, normals[0])
        length, sine, miss = norms(step), np.sqrt(squared), abs(gaps).max(axis=0)
        # After so short a step, the next would move neither the point nor its tangent enough to matter.
        done = (length**2 <= 0.04 * tolerance * girth) & (length <= 1e-3 * girth * sine) & (sine > 0.05 * (turn == 0))
        row = (done | (miss < off[live])).nonzero()[0]
        best[live[row]] = np.where(done[:, None], points + step, points)[row]
        tangents[live[row]], off[live[row]] = across[row] / sine[row, None], (miss * ~done)[row]
        goes = ~done & np.isfinite(length)
        if not goes.any():
            break
        points = (points + step * np.minimum(1, 0.05 * girth / length)[:, None])[goes]
        enough = min(enough, 1e-5 * (girth * sine)[goes].min())
        live, bands, girth = live[goes], feet.band.reshape(2, -1)[:, goes], girth[goes]
    return best, tangents, off


def sketched(pairs: Pairs, network: Network) -> CurveNetwork:
    """A parabola through the middle of each leg, which is quick, and rough."""
    legs, count = network.legs, len(network.legs)
    middle = points_on(pairs, network.pieces, legs, np.full(count, 0.5), pairs.chains.precision.near_contact)
    points = np.stack((legs.ends[:, 0], 2 * middle - legs.ends.mean(axis=1), legs.ends[:, 1]), axis=1)
    first = network.curve.searchsorted(np.arange(len(network.closed) + 1)).tolist()
    lines = [CurveRange(*own, kind="intersection") for own in zip(first, first[1:], network.closed, strict=False)]
    return CurveNetwork(Arcs(points, np.ones(count), np.full(count, PARABOLA)), lines)


def smoothed(pairs: Pairs, network: Network, tolerance: float) -> CurveNetwork:
    chains, legs, curve = pairs.chains, network.legs, network.curve
    if not len(legs):
        return CurveNetwork()

    def regular(leg: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        own = legs[leg]
        return _on_both(chains, points_on(pairs, network.pieces, own, fraction, 0.01 * tolerance), own.bands, tolerance)

    # At a contact the normals give no tangent. That of a point nearby is mirrored in the chord, as on a circle.
    leg, end = (legs.node < 0).nonzero()
    leaving = np.zeros_like(legs.ends)
    if len(leg):
        fraction = np.minimum(
            0.5, 2e-3 * chains.girth[legs.bands[leg]].min(axis=1) / norms(np.diff(legs.ends[leg], axis=1))[:, 0]
        )
        points, tangents, _ = regular(leg, abs(end - fraction))
        chord = units(points - legs.ends[leg, end])
        leaving[leg, end] = 2 * dots(tangents, chord)[:, None] * chord - tangents

    def evaluate(leg: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        end = (fraction > 0.5).astype(np.intp)
        points, tangents, off = legs.ends[leg, end], leaving[leg, end], np.zeros(len(leg))
        row = ((legs.node[leg, end] >= 0) | (abs(fraction - end) > 1e-9)).nonzero()[0]
        points[row], tangents[row], off[row] = regular(leg[row], fraction[row])
        return points, tangents, off

    head, tail = groups(curve[1:] == curve[:-1])
    before = np.arange(len(legs)) - 1
    before[head] = tail
    run, bands = np.sort(chains.run[legs.bands]), legs.bands
    # On the inside of a mitre, a curve passes from one quadric to the next without the sphere between them.
    bare = chains.facts.veiled[bands] & ~chains.facts.trim[bands, :3].any(axis=2)
    mitred = bare & bare[before] & (chains.facts.piece[bands] != chains.facts.piece[bands[before]])
    pinned = ((run != run[before]) | mitred).any(axis=1) | (legs.node[:, 0] < 0)
    return fit_course(chains, Course(legs.ends, bands, curve, network.closed, pinned), evaluate, tolerance)
