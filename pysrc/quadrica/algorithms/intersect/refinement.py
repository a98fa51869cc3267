"""The assembled curves, moved from the proxies onto the true surfaces and fitted with arcs."""

import numpy as np

from quadrica.algorithms.intersect.assembly import Assembly
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.edge_chains import fit_chains
from quadrica.curves.arcs import PARABOLA, Arcs
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.tolerances import PARAMETER_INSET
from quadrica.numerics.vectors import crosses, dots, norms, units

_ON_PROXY, _PROJECTED = 0.01, 0.1  # of the tolerance: how well a start is solved, and how well it is first projected
_NEWTON_STEPS = 16  # near a tangency Newton's method converges only linearly
_LEFT_OVER = 0.04  # of the tolerance: a step of length s leaves about s² / R, with R the radius of curvature
_TANGENT_ERROR = 1e-3  # radians: a step of length s turns the tangent by about s / (R sine)
_NORMAL_ERROR = 1e-5  # radians: later projections are so good that they turn the tangent by less
_TRANSVERSAL = 0.05  # at a smaller sine between the normals, the first, rough projection gives no good tangent
_LONGEST_STEP = 0.05  # of R: a longer step leaves the tangent planes behind, and may reach another branch
_BESIDE = 2e-3  # of R: this far from a singular vertex the normals give a tangent, and the curve is nearly a circle


def _on_both(chains: Chains, points: Floats, patches: Indices, tolerance: float) -> tuple[Floats, Floats, Floats]:
    """Points (n, 3) moved onto the curve by Newton's method, the tangents there, and how far each is still off."""
    best, tangents, off = points.copy(), np.zeros_like(points), np.full(len(points), np.inf)
    live, patches, radius = np.arange(len(points)), patches.T, chains.curvature_radius[patches].min(axis=1)
    enough = _PROJECTED * tolerance
    for turn in range(_NEWTON_STEPS):
        projected = chains.project(np.array((points, points)), patches, enough)
        normals = projected.normal
        gaps, across = dots(projected.point - points, normals), crosses(*normals)
        squared = dots(across, across)
        sideways = (gaps[1] - dots(*normals) * gaps[0]) / squared
        step = gaps[0, :, None] * normals[0] + sideways[:, None] * crosses(across, normals[0])
        length, sine, miss = norms(step), np.sqrt(squared), abs(gaps).max(axis=0)
        done = (length**2 <= _LEFT_OVER * tolerance * radius) & (length <= _TANGENT_ERROR * radius * sine)
        done &= sine > _TRANSVERSAL * (turn == 0)
        row = (done | (miss < off[live])).nonzero()[0]
        best[live[row]] = np.where(done[:, None], points + step, points)[row]
        tangents[live[row]], off[live[row]] = across[row] / sine[row, None], (miss * ~done)[row]
        if not (goes := ~done & np.isfinite(length)).any():
            break
        points = (points + step * np.minimum(1, _LONGEST_STEP * radius / length)[:, None])[goes]
        enough = min(enough, _NORMAL_ERROR * (radius * sine)[goes].min())
        live, patches, radius = live[goes], projected.patch[:, goes], radius[goes]
    return best, tangents, off


def _laid(chains: Chains, chords: Floats, fraction: Floats, patches: Indices) -> tuple[Floats, Floats, Floats]:
    """As `_on_both`, for points at fractions of chords (n, 2, 3) that are only moved to between the surfaces."""
    chord = chords[:, 1] - chords[:, 0]
    points = chords[:, 0] + fraction[:, None] * chord
    both = chains.project(np.array((points, points)), patches.T)
    tangents = units(chord - dots(chord, both.normal[0])[:, None] * both.normal[0])
    return both.point.mean(axis=0), tangents, norms(both.point[0] - both.point[1]) / 2


def draft_curves(assembly: Assembly) -> CurveNetwork:
    """A parabola through the middle of each edge, on the proxies."""
    ends, count = assembly.edges.ends, len(assembly.edges)
    middle = assembly.points_on(np.arange(count), np.full(count, 0.5), assembly.pairs.chains.precision.near_contact)
    points = np.stack((ends[:, 0], 2 * middle - ends.mean(axis=1), ends[:, 1]), axis=1)
    arcs = Arcs(points, np.ones(count), np.full(count, PARABOLA))
    return CurveNetwork(arcs, assembly.linked.ranges(kind="intersection"))


def true_curves(assembly: Assembly, tolerance: float) -> CurveNetwork:
    """Arcs within the tolerance of both true surfaces."""
    chains, edges, linked, patches = assembly.pairs.chains, assembly.edges, assembly.linked, assembly.edges.patches
    if not len(edges):
        return CurveNetwork()

    # Beside a tangential curve Newton's method is drawn onto that, so a bridge to one is only laid on the surfaces.
    laid, chords = (edges.piece < 0) & (edges.vertex.min(axis=1) < -assembly.contacts), edges.ends.copy()
    if laid.any():
        row, end = (laid[:, None] & (edges.vertex >= 0)).nonzero()
        chords[row, end] = _on_both(chains, chords[row, end], patches[row], tolerance)[0]

    def regular(edge: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        found = _on_both(chains, assembly.points_on(edge, fraction, _ON_PROXY * tolerance), patches[edge], tolerance)
        if len(row := laid[edge].nonzero()[0]):
            found[0][row], found[1][row], found[2][row] = _laid(
                chains, chords[edge[row]], fraction[row], patches[edge[row]]
            )
        return found

    # At a singular vertex the normals give no tangent. That of a point nearby is mirrored in the chord, as on a circle.
    (edge, end), leaving = (edges.vertex < 0).nonzero(), np.zeros_like(edges.ends)
    if len(edge):
        beside = _BESIDE * chains.curvature_radius[patches[edge]].min(axis=1)
        fraction = np.minimum(0.5, beside / norms(edges.ends[edge, 1] - edges.ends[edge, 0]))
        points, tangents, _ = regular(edge, abs(end - fraction))
        chord = units(points - edges.ends[edge, end])
        leaving[edge, end] = 2 * dots(tangents, chord)[:, None] * chord - tangents

    def evaluate(edge: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        end = (fraction > 0.5).astype(np.intp)
        points, tangents, off = edges.ends[edge, end], leaving[edge, end], np.zeros(len(edge))
        row = ((edges.vertex[edge, end] >= 0) | (abs(fraction - end) > PARAMETER_INSET)).nonzero()[0]
        points[row], tangents[row], off[row] = regular(edge[row], fraction[row])
        return points, tangents, off

    before, face = np.arange(len(edges)) - 1, np.sort(chains.face[patches])
    before[linked.start] = linked.stop - 1
    # On the inside of a mitre, a curve passes from one quadric to the next without the sphere between them.
    quadric = chains.facts.overlapped[patches] & ~chains.facts.trim[patches, :3].any(axis=2)
    mitred = quadric & quadric[before] & (chains.facts.fitted[patches] != chains.facts.fitted[patches[before]])
    pinned = ((face != face[before]) | mitred).any(axis=1) | (edges.vertex[:, 0] < 0)
    return fit_chains(chains, edges, linked, pinned, evaluate, tolerance)
