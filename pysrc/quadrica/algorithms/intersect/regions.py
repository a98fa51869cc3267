"""The regions over which two surfaces coincide. Such a region ends on circles of one surface or the other."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, TangentCircles
from quadrica.algorithms.intersect.broad_phase import HollowCylinders
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.patches import Planar, radial
from quadrica.algorithms.intersect.subdivision import Pairs
from quadrica.algorithms.intersect.tangency import REGION, Contacts
from quadrica.curves.arcs import Arcs, circle_parts
from quadrica.curves.linking import link_runs
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.cylinders import Cylinders, CylinderTree
from quadrica.numerics.graphs import components, labels
from quadrica.numerics.roots import bisect
from quadrica.numerics.vectors import crosses, norms, perpendiculars

_SAMPLES = 96  # round a circle: a boundary arc that is shorter than their spacing can be missed
_ANGLES = (np.arange(_SAMPLES)[:, None] + 0.3) * (2 * np.pi / _SAMPLES)  # offset from the directions of symmetry
_COARSE = _ANGLES[::16]  # within a smooth span a circle bounds all round or not at all, so six samples tell
_PARTS, _ROUNDS = 16, 5  # these narrow the end of a boundary arc to a millionth of the samples' spacing
_CORNER = 1e-4  # of the size: the error of such an end, which is found by probes beside the circle
_END_STEP, _INNER_STEP = 1e-6, 1e-3  # of the size: probes beside a circle. Within a smooth span surfaces part slowly
_OF_SPACING, _OF_RADIUS = 0.3, 0.03  # such a step stays short of the next circle, and near the tangent plane
_SLACK = 0.1  # of its step: a probe beyond a rim is a whole step off the surface, and any other far less


def _common(chains: Chains, tree: CylinderTree, points: Floats, slack: Floats) -> Indices:
    """(n, 2) a patch of either surface at each point that is within its slack of a region, and else -1."""
    row, patch = tree.search(len(points), lambda row, found: found.holds(points[row]))
    projected = chains.project(points[row], patch)
    near = chains.holds(points[row], projected, slack[row])
    row, projected, found = row[near], projected[near], np.full((len(points), 2), -1)
    for step in range(1, np.bincount(row).max(initial=0)):
        one, other = projected[:-step], projected[step:]
        same = (row[step:] == row[:-step]) & chains.distinct(one.patch, other.patch)
        same &= norms(one.point - other.point) <= 2 * chains.precision.touch
        same &= chains.same_normal(one, other)
        found[row[step:][same]] = np.sort(np.column_stack((one.patch, other.patch))[same])
    return found


def _candidates(family: CircleFamily, size: float) -> tuple[TangentCircles, Planar, Mask]:
    """The circles between a surface's cells, the steps (2, n) in rz to both sides, and which end a smooth span."""
    nodes, rings = family.nodes
    tangent, spacing = 1j * rings.flare - rings.lean, rings.apart(rings[np.roll(np.arange(len(rings)), -1)])
    ahead = rings.centre[1] - rings.centre[0]
    if (tangent[0].conj() * (rings.radius[1] - rings.radius[0] + 1j * (ahead @ rings.axis[0]))).real < 0:
        tangent = -tangent
    # At a crease of a profile, the far side goes on in its own direction.
    creased = nodes.end & (spacing <= family.precision.touch) & (rings.axis == np.roll(rings.axis, -1, 0)).all(axis=1)
    ways = np.array((-tangent, np.where(creased, np.roll(tangent, -1), tangent)))
    inner = np.minimum(_INNER_STEP * size, _OF_SPACING * np.minimum(spacing, np.roll(spacing, 1)))
    length = np.where(nodes.end, _END_STEP * size, np.minimum(inner, _OF_RADIUS * rings.radius))
    keep = (rings.radius > 0) & ~np.roll(creased, 1) & (length > 0)
    return rings[keep], (ways * length)[:, keep], nodes.end[keep]


def _boundary(chains: Chains) -> tuple[Arcs, Indices, Indices]:
    """Arcs around the regions; the run of arcs that each is in; and (runs, 2) the patches beside each run."""
    hollow = HollowCylinders.of(chains.patches, 2 * chains.facts.error + _CORNER * chains.size)
    tree = CylinderTree(Cylinders(hollow.middle, hollow.axis, hollow.half, hollow.radius))
    circles, steps, ends = zip(*(_candidates(proxy.family, chains.size) for proxy in chains.proxies), strict=True)
    rings, ways, end = TangentCircles.join(circles), np.concatenate(steps, axis=1), np.concatenate(ends)

    def bounding(ring: Indices, angle: Floats) -> tuple[Mask, Indices]:
        """At angles (k, n) or (k, 1) of circles: whether a region lies on just one side, and its patches (k, n, 2)."""
        own, step = rings[ring], ways[:, None, ring, None]
        points = own.centre + (own.radius[:, None] + step.real) * radial(own.axis, angle) + step.imag * own.axis
        slack = np.broadcast_to(_SLACK * abs(step[..., 0]), points.shape[:-1])
        patches = _common(chains, tree, points.reshape(-1, 3), slack.ravel()).reshape(*slack.shape, 2)
        return (patches[0, ..., 0] < 0) != (patches[1, ..., 0] < 0), patches.max(axis=0)

    inner = (~end).nonzero()[0]
    chosen = np.append(end.nonzero()[0], inner[bounding(inner, _COARSE)[0].sum(axis=0) > len(_COARSE) / 2])
    bounds, patches = bounding(chosen, _ANGLES)
    bounds[:, ~end[chosen]] = True
    kept: list[int] = []
    for row in np.flatnonzero(bounds.any(axis=0)).tolist():  # both surfaces may have the circle
        own, earlier = rings[chosen[[row]]], rings[chosen[kept]]
        apart = own.apart(earlier) + own.radius * norms(crosses(own.axis, earlier.axis))
        if not (apart <= 3 * abs(ways[0, chosen[row]])).any():
            kept.append(row)
    chosen, bounds, patches = chosen[kept], bounds[:, kept], patches[:, kept]

    # The angles at which a circle starts or `stops` being boundary are narrowed down.
    ring, sample = (bounds != np.roll(bounds, -1, axis=0)).T.nonzero()
    low, stops = _ANGLES[sample, 0], bounds[sample, ring]
    low, _ = bisect(lambda at: bounding(chosen[ring], at)[0] == stops, low, low + 2 * np.pi / _SAMPLES, _PARTS, _ROUNDS)
    # Each start is paired with the next stop around its circle.
    row, whole = (~stops).nonzero()[0], np.flatnonzero(bounds.all(axis=0))
    stop = np.where(np.append(ring, -1)[row + 1] == ring[row], row + 1, ring.searchsorted(ring[row]))
    own, start = rings[chosen[np.append(ring[row], whole)]], np.append(low[row], 0 * whole)
    sweep = np.append((low[stop] - low[row]) % (2 * np.pi), np.full(len(whole), 2 * np.pi))
    beside = np.concatenate((patches[(sample[row] + 1) % _SAMPLES, ring[row]], patches[:, whole].max(axis=0)))
    first = perpendiculars(own.axis)
    return *circle_parts(own.centre, first, crosses(own.axis, first), own.radius, start, start + sweep), beside


def find_regions(pairs: Pairs, contacts: Contacts) -> tuple[CurveNetwork, int]:
    """The boundaries of the regions that hold the tangency points of that kind, and how many regions there are."""
    chains, in_region = pairs.chains, contacts.tangencies.kind == REGION
    if not in_region.any():
        return CurveNetwork(), 0
    arcs, run, beside = _boundary(chains)
    # A region is known by the consecutive patches that it covers on both surfaces. A sphere may be too thin for a cell.
    shared = pairs.patches[contacts.pair[np.append(in_region, False)[contacts.tangency] & ~contacts.on_edge]]
    covered = np.isin(np.arange(len(chains.patches)), np.append(shared, beside))
    covered |= chains.facts.trim[:, :3].any(axis=1) & covered[chains.following]
    last = chains.first[1:][[not proxy.closed for proxy in chains.proxies]] - 1
    joined = np.setdiff1d((covered & covered[chains.following]).nonzero()[0], last)
    part = components(len(covered), joined, chains.following[joined])
    inner = contacts.tangencies[in_region & (contacts.tangencies.edge < 0)]
    region = labels(np.sort(part[beside if len(beside) else np.column_stack((inner.one, inner.other))]) + 0.0)
    outlines = []
    for own in np.unique(region[: len(beside)]).tolist():
        found = link_runs(arcs[region[run] == own], run[region[run] == own], _CORNER * chains.size, "boundary")
        curves = sorted(found.curves, key=lambda curve: -found.arcs.lengths[curve.start : curve.stop].sum())
        outlines.append(replace(found, curves=curves, points=()).labelled(region=own))
    return CurveNetwork.join(outlines).weld(), int(region.max(initial=0)) + 1
