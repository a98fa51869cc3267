"""Tangency points, where the true surfaces have a common normal, and what they tell about the near-tangent cells."""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.patches import about, radial
from quadrica.algorithms.intersect.subdivision import Cells, Pairs
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, in_batches
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.tolerances import DIFFERENCE_STEP, NEARLY_PARALLEL, PARALLEL
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars, units

#: The surfaces have a common normal but are apart; or none was found; or they touch, in one of three ways.
APART, UNKNOWN, POINT, CURVE, REGION = range(5)

_SCALE = 0.01  # of the size: a contact that is longer is a curve or a region, as for `Precision.extended`
_LOCAL = 0.3  # within this fraction of its radius of curvature, a surface is near its tangent plane
_DAMPING = 1e-6  # curvatures of the gap below this fraction of the larger one are noise of the differences
_FLAT_VALLEY = 0.1  # with a lower ratio of the gap's two curvatures, a point is taken to be beside a tangential curve
_SETTLED_SLOPE, _SETTLED_MOVE = 1e-11, 1e-9  # a slope of the gap, and a move as a fraction of the scale, that are noise
_NEWTON_STEPS = 24  # at a contact of higher order Newton's method converges only linearly
_PROBES = np.arange(0.382, 8)[:, None] * np.pi / 4  # angles round a point that avoid directions of symmetry
_REGION_REACH = 0.1  # of the size: the tangency points of a region may lie a whole cell further in
_MOST_DISTANCES = 2_000_000  # so many are computed at once, which bounds the working memory


@dataclass(frozen=True)
class TangencyPoints(Table):
    """Points of one surface at which it may touch another.

    Attributes:
        one, other: The patches of both there.
        edge: The edge of the first surface to which the point is confined, or -1.
        normal, tangent: The first surface's normal, and the direction in which the gap changes least.
        scale: A length that is small for both surfaces there.
        kind: One of the five above.
    """

    point: Floats
    one: Indices
    other: Indices
    edge: Indices
    normal: Floats
    tangent: Floats
    scale: Floats
    kind: Indices

    @property
    def touch(self) -> Mask:
        return self.kind >= POINT

    def representatives(self) -> Indices:
        """For each point, the one that stands for it. Those are at least their scale apart, and edges come first."""
        chosen = np.full(len(self), -1)
        for row in (-self.edge).argsort(kind="stable").tolist():
            if chosen[row] < 0:
                chosen[(chosen < 0) & (norms(self.point - self.point[row]) <= self.scale[row])] = row
        return chosen


def _newton(gradient: Floats, ways: Floats, delta: Floats, scale: Floats) -> tuple[Floats, Floats, Floats]:
    """From the gap's gradient (3, n, 3) at the points and `delta` along both `ways` (2, n, 3): the move toward where it
    vanishes (n, 3), its size (n,), and the direction in which it changes least (n, 3)."""
    slope = np.nan_to_num(np.einsum("pnx,wnx->npw", gradient, ways))  # (n, probe, way)
    hessian = (slope[:, 1:] - slope[:, :1]) / delta[..., None]
    bends, axes = np.linalg.eigh(hessian)
    damping = (_DAMPING * abs(bends).max(axis=1) + PARALLEL / scale)[:, None] ** 2
    axes, steep = np.einsum("nwk,wnx->nkx", axes, ways), dots(slope[:, :1], axes.transpose(0, 2, 1))
    # Beside a tangential curve the step along it is large and useless, so the step across is made first.
    waits = (abs(bends) < _FLAT_VALLEY * abs(bends[:, ::-1])) & (abs(steep) < 3 * abs(steep[:, ::-1]))
    move, size = -np.einsum("nk,nkx->nx", ~waits * steep * bends / (bends * bends + damping), axes), norms(steep)
    move *= np.fmin(1, scale / norms(move))[:, None] * (size > _SETTLED_SLOPE)[:, None]
    # Where the curvature jumps the differences are not symmetric, but the gradient still changes only across the joint.
    across = np.angle(((hessian @ (1, 1j)) ** 2).sum(axis=1))[:, None] / 2
    return move, size, np.cos(across) * ways[1] - np.sin(across) * ways[0]


def _step(chains: Chains, found: TangencyPoints, fixed: Floats | None) -> tuple[TangencyPoints, Floats]:
    """The points projected and classified, and a step of Newton's method toward parallel normals."""
    precision, on_edge = chains.precision, (found.edge >= 0).nonzero()[0]
    edges, delta = chains.edges[found.edge[on_edge]], DIFFERENCE_STEP * found.scale[:, None]
    # Unit vectors (2, n, 3) along which the points are free to move, and zero for each freedom that one lacks.
    first = perpendiculars(found.normal) if fixed is None else units(crosses(found.normal, fixed))
    ways = np.array((first, crosses(found.normal, first) * (fixed is None)))
    ways[:, on_edge] = 0
    if fixed is None and len(on_edge):
        along = crosses(edges.axis, about(edges.centre, edges.axis, found.point[on_edge])[1])
        ways[0, on_edge] = along * (edges.radius[:, None] > 0)

    # Each point and a probe along either way, put on the first surface or on its edge: `at` (3, n, 3).
    probes = found.point + delta * np.concatenate((0 * ways[:1], ways))
    own = chains.project(probes, found.one)
    at = probes - dots(probes - own.point, own.normal)[..., None] * own.normal
    if len(on_edge):
        outward = about(edges.centre, edges.axis, probes[:, on_edge])[1]
        at[:, on_edge], along = edges.centre + edges.radius[:, None] * outward, crosses(edges.axis, outward)
    far = chains.project(at, found.other)
    normals, offset = np.array((own.normal, far.normal)), at - far.point  # (surface, probe, n, 3)
    normals *= np.copysign(1, dots(normals, normals[:, :1]))[..., None]
    gradient = normals[1] * np.copysign(1, dots(*normals[:, 0]))[:, None] - normals[0]
    aside = offset - dots(offset, normals[1])[..., None] * normals[1]
    if len(on_edge):  # a point beyond the other surface's rim is drawn toward it
        pull = (normals[1] + aside / found.scale[:, None])[:, on_edge]
        gradient[:, on_edge] = along * dots(along, pull)[..., None]
    move, slope, tangent = _newton(gradient, ways, delta, found.scale)
    if len(on_edge):
        tangent[on_edge] = along[0]

    own, far = own[0], far[0]
    on_own = (chains.holds(at[0], own, 2 * precision.touch) | (found.edge >= 0)) & ~chains.hides(at[0], own.patch)
    opposite = norms(aside[0]) <= 2 * precision.touch
    touch = (abs(dots(offset[0], far.normal)) <= precision.touch) & ~chains.hides(far.point, far.patch)
    kind = np.where((slope <= NEARLY_PARALLEL) & on_own & opposite, np.where(touch, POINT, APART), UNKNOWN)
    one = np.where(found.edge >= 0, found.one, own.patch)
    return TangencyPoints(at[0], one, far.patch, found.edge, normals[0, 0], tangent, found.scale, kind), move


def converged(chains: Chains, found: TangencyPoints, fixed: Floats | None = None) -> TangencyPoints:
    """The points moved to where the true surfaces have a common normal, or an edge is parallel to the other surface.

    With `fixed` (n, 3) they move only perpendicular to those directions.
    """
    live, done, rows = np.arange(len(found)), [], []
    for remaining in range(_NEWTON_STEPS, -1, -1):
        found, move = _step(chains, found, fixed if fixed is None else fixed[live])
        goes = (norms(move) > _SETTLED_MOVE * found.scale + chains.precision.rounding) & (remaining > 0)
        done.append(found[~goes])
        rows.append(live[~goes])
        if not goes.any():
            break
        found, live = replace(found, point=found.point + move)[goes], live[goes]
    return TangencyPoints.join(done)[np.concatenate(rows).argsort()]


def nearest(points: Floats, among: Floats) -> tuple[Indices, Floats]:
    """For each point (n, 3), the nearest among others, and the distance."""
    centred = among - among[0]

    def batch(rows: slice) -> Indices:
        return (dots(centred, centred) - 2 * (points[rows] - among[0]) @ centred.T).argmin(axis=1)

    found = in_batches(batch, len(points), 1 + _MOST_DISTANCES // len(among))
    return found, norms(points - among[found])


def _coincide(chains: Chains, found: TangencyPoints, one: Indices) -> Mask:
    """Whether three of the probes round each point lie on both surfaces, with one normal. A tangential curve holds two
    at most. Beside a contact of higher order the gap may be lost in `touch`, but its slope is not."""
    probes = found.point + found.scale[:, None] * radial(chains.project(found.point, one).normal, _PROBES)
    own = chains.project(probes, one)
    far = chains.project(own.point, found.other)
    shared = chains.holds(own.point, far, chains.precision.touch) & chains.same_normal(own, far)
    return (shared & (norms(own.point - probes) < _LOCAL * found.scale)).sum(axis=0) >= 3


def _kinds(chains: Chains, found: TangencyPoints) -> Indices:
    """For points at which the surfaces touch, how far the contact extends."""
    region = _coincide(chains, found, found.one)
    if (crease := (found.edge >= 0) & ~np.append(chains.edges.rim, True)[found.edge]).any():
        region[crease] |= _coincide(chains, found[crease], chains.following[found.one[crease]])
    kind = np.where(region, REGION, POINT)
    if len(rest := (~region & (np.append(chains.edges.radius, 1)[found.edge] > 0)).nonzero()[0]):
        both = found[np.tile(rest, 2)]
        ahead = replace(both, point=both.point + both.tangent * (both.scale * np.repeat((1, -1), len(rest)))[:, None])
        kind[rest[converged(chains, ahead, both.tangent).touch.reshape(2, -1).any(axis=0)]] = CURVE
    return kind


class Contacts:
    """The classification of the near-tangent cells that are not hidden.

    Attributes:
        tangencies: Where the surfaces touch, about one point for each `scale` of length.
        pair, centre, radius, error_band, on_edge: Of each cell.
        tangency: For each cell, the point within `reach` times its scale that accounts for it, or -1.
        undecided: The centres of the cells with none, where only finer proxies can tell.
    """

    def __init__(self, pairs: Pairs, cells: Cells, reach: float) -> None:
        chains, (centre, radius) = pairs.chains, pairs.balls(cells)
        one, other = pairs.patches[cells.pair].T
        exposed = ~chains.hides(centre, one)
        if len(row := (exposed & chains.facts.overlapped[other]).nonzero()[0]):
            opposite = chains.project(centre[row], other[row])
            # It has to be hidden by more than the gap, or a surface that meets itself would hide its own contacts.
            step = (
                2 * (pairs.error_band[cells.pair[row]] + norms(opposite.point - centre[row]))[:, None] * opposite.normal
            )
            beside = opposite.point + np.array((step, -step))
            exposed[row] = ~chains.hides(beside, np.array((opposite.patch,) * 2)).all(axis=0)
        self.pair, self.centre, self.radius = cells.pair[exposed], centre[exposed], radius[exposed]
        pair, centre, radius = self.pair, self.centre, self.radius
        one, other, edge = pairs.one[pair], pairs.other[pair], pairs.edge[pair]
        scale = np.minimum(_SCALE * chains.size, _LOCAL * chains.curvature_radius[pairs.patches[pair]].min(axis=1))
        self.error_band, self.on_edge, self.tangency = pairs.error_band[pair], edge >= 0, np.full(len(pair), -1)
        self.tangencies = TangencyPoints(centre, one, other, edge, centre, centre, scale, self.tangency)
        self.undecided = centre
        if not len(pair):
            return
        # Newton's method starts from one cell in each voxel of about their scale.
        octave = np.floor(np.log2(scale))
        voxel = labels(np.column_stack((edge, octave, np.floor(centre / 2 ** octave[:, None]))))
        starts = self.tangencies[one_of_each(voxel)]
        starts = converged(chains, replace(starts, normal=chains.project(starts.point, starts.one).normal))
        self.tangencies = found = starts[starts.touch]
        if len(found):
            found.kind[:] = _kinds(chains, found)
            row, kind = (starts.touch.cumsum() - 1)[voxel], starts.kind[voxel]
            lost = (kind < POINT) | (norms(centre - found.point[row]) > radius + scale)
            row[lost] = nearest(centre[lost], found.point)[0]
            within = np.maximum(radius + reach * scale, (found.kind[row] == REGION) * _REGION_REACH * chains.size)
            self.tangency = np.where((norms(centre - found.point[row]) <= within) & (kind != APART), row, -1)
            self.undecided = centre[self.tangency < 0]
