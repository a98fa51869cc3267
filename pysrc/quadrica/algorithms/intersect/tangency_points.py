"""Places at which the true surfaces have a common normal, found by Newton's method."""

from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.patches import about
from quadrica.algorithms.intersect.proxy import Edges
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, in_batches
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars, units

#: The surfaces have a common normal but are apart; or none was found; or they touch, in one of three ways.
APART, UNKNOWN, POINT, CURVE, AREA = range(5)


@dataclass(frozen=True)
class Sites(Table):
    """Points of one surface, near another.

    Attributes:
        one, other: The bands of both there.
        edge: The edge of the first that the point keeps to, or -1.
        normal: That of the first.
        tangent: The direction in which the gap changes least.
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


def _ways(sites: Sites, on_edge: Indices, edges: Edges, keep_to: Floats | None) -> Floats:
    """(2, n, 3) unit vectors along which the sites are free to move, and zero for each freedom that one lacks."""
    first = perpendiculars(sites.normal) if keep_to is None else units(crosses(sites.normal, keep_to))
    ways = np.array((first, crosses(sites.normal, first) * (keep_to is None)))
    ways[:, on_edge] = 0
    if keep_to is None and len(on_edge):
        along = crosses(edges.axis, about(edges.centre, edges.axis, sites.point[on_edge])[1])
        ways[0, on_edge] = along * (edges.radius[:, None] > 0)
    return ways


def _newton(lean: Floats, ways: Floats, delta: Floats, scale: Floats) -> tuple[Floats, Floats, Floats]:
    """From the gap's gradient `lean` (3, n, 3) at the sites and `delta` along either way: the move toward where it
    vanishes (n, 3), its size (n,), and the direction in which it changes least (n, 3)."""
    slope = np.nan_to_num(np.einsum("pnx,wnx->npw", lean, ways))  # (n, probe, way)
    bends, axes = np.linalg.eigh((slope[:, 1:] - slope[:, :1]) / delta[..., None])  # of the Hessian
    damping = (1e-6 * abs(bends).max(axis=1) + 1e-9 / scale)[:, None] ** 2
    axes, steep = np.einsum("nwk,wnx->nkx", axes, ways), dots(slope[:, :1], axes.transpose(0, 2, 1))
    # Beside a curve of contact the step along it is large and idle, so it waits until the step across has been made.
    waits = (abs(bends) < 0.1 * abs(bends[:, ::-1])) & (abs(steep) < 3 * abs(steep[:, ::-1]))
    move, size = -np.einsum("nk,nkx->nx", ~waits * steep * bends / (bends * bends + damping), axes), norms(steep)
    move *= np.fmin(1, scale / norms(move))[:, None] * (size > 1e-11)[:, None]
    return move, size, axes[np.arange(len(axes)), abs(bends).argmin(axis=1)]


def _step(chains: Chains, sites: Sites, keep_to: Floats | None) -> tuple[Sites, Floats]:
    """The sites put on their surface and judged, and a step of Newton's method toward parallel normals."""
    count, precision, on_edge = len(sites), chains.precision, (sites.edge >= 0).nonzero()[0]
    edges, delta = chains.edges[sites.edge[on_edge]], 1e-4 * sites.scale[:, None]
    ways = _ways(sites, on_edge, edges, keep_to)

    # Each site and a probe along either way, put on the first surface or on its edge: `at` (3, n, 3).
    probes = (sites.point + delta * np.concatenate((0 * ways[:1], ways))).reshape(-1, 3)
    own = chains.feet(probes, np.tile(sites.one, 3))
    at = (probes - dots(probes - own.point, own.normal)[:, None] * own.normal).reshape(3, count, 3)
    if len(on_edge):
        outward = about(edges.centre, edges.axis, probes.reshape(at.shape)[:, on_edge])[1]
        at[:, on_edge], along = edges.centre + edges.radius[:, None] * outward, crosses(edges.axis, outward)
    far = chains.feet(at.reshape(-1, 3), np.tile(sites.other, 3))
    normals = np.array((own.normal, far.normal)).reshape(2, 3, count, 3)  # (surface, probe, n, 3)
    normals *= np.copysign(1, dots(normals, normals[:, :1]))[..., None]
    lean = normals[1] * np.copysign(1, dots(*normals[:, 0]))[:, None] - normals[0]
    offset = at - far.point.reshape(at.shape)
    aside = offset - dots(offset, normals[1])[..., None] * normals[1]
    if len(on_edge):  # one that lies beyond the other surface's rim is drawn toward it
        pull = (normals[1] + aside / sites.scale[:, None])[:, on_edge]
        lean[:, on_edge] = along * dots(along, pull)[..., None]
    move, steepness, tangent = _newton(lean, ways, delta, sites.scale)
    if len(on_edge):
        tangent[on_edge] = along[0]

    own, far = own[:count], far[:count]
    on_own = (chains.holds(at[0], own, 2 * precision.touch) | (sites.edge >= 0)) & ~chains.hides(at[0], own.band)
    beside = norms(aside[0]) <= 2 * precision.touch
    touch = (abs(dots(offset[0], far.normal)) <= precision.touch) & ~chains.hides(far.point, far.band)
    kind = np.where((steepness <= 1e-6) & on_own & beside, np.where(touch, POINT, APART), UNKNOWN)
    one = np.where(sites.edge >= 0, sites.one, own.band)
    return Sites(at[0], one, far.band, sites.edge, normals[0, 0], tangent, sites.scale, kind), move


def settled(chains: Chains, sites: Sites, keep_to: Floats | None = None) -> Sites:
    """The sites moved to where the true surfaces have a common normal, or an edge is parallel to the other surface.

    With `keep_to` they move only square to those directions.
    """
    live, done, rows = np.arange(len(sites)), [], []
    for remaining in range(24, -1, -1):
        sites, move = _step(chains, sites, keep_to if keep_to is None else keep_to[live])
        goes = (norms(move) > 1e-9 * sites.scale + chains.precision.rounding) & (remaining > 0)
        done.append(sites[~goes])
        rows.append(live[~goes])
        if not goes.any():
            break
        sites, live = replace(sites, point=sites.point + move)[goes], live[goes]
    return Sites.join(done)[np.concatenate(rows).argsort()]


def nearest(points: Floats, among: Floats) -> tuple[Indices, Floats]:
    """For each point, the nearest among others, and the distance."""
    centred = among - among[0]

    def batch(rows: slice) -> Indices:
        return (dots(centred, centred) - 2 * (points[rows] - among[0]) @ centred.T).argmin(axis=1)

    found = in_batches(batch, len(points), 1 + 2_000_000 // len(among))
    return found, norms(points - among[found])
