"""The areas that two surfaces have in common. Such an area ends on circles of one surface or the other."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, TangentCircles
from quadrica.algorithms.intersect.broad_phase import HollowCylinders
from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.patches import Planar
from quadrica.algorithms.intersect.tangency_points import Sites
from quadrica.curves.arcs import Arcs, circle_parts
from quadrica.curves.linking import link_runs
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.cylinders import Cylinders, CylinderTree
from quadrica.numerics.graphs import components, labels
from quadrica.numerics.vectors import crosses, norms, perpendiculars

_SAMPLES = 96
_ANGLES = (np.arange(_SAMPLES)[:, None] + 0.3) * (2 * np.pi / _SAMPLES)


class _Common:
    """Tells which points lie in an area that the surfaces share."""

    def __init__(self, chains: Chains) -> None:
        self._chains = chains
        shells = HollowCylinders.of(chains.bands, 2 * chains.facts.error + 1e-4 * chains.small)
        self._tree = CylinderTree(Cylinders(shells.middle, shells.axis, shells.half, shells.radius))

    def bands(self, points: Floats, slack: Floats) -> Indices:
        """(n, 2) a band of either surface at each point that is within its slack of such an area, and else -1."""
        chains = self._chains
        row, band = self._tree.search(len(points), lambda row, found: found.holds(points[row]))
        feet = chains.feet(points[row], band)
        near = chains.holds(points[row], feet, slack[row])
        row, feet = row[near], feet[near]
        found = np.full((len(points), 2), -1)
        for step in range(1, np.bincount(row).max(initial=0)):
            one, other = feet[:-step], feet[step:]
            same = (row[step:] == row[:-step]) & chains.apart(one.band, other.band)
            same &= norms(one.point - other.point) <= 2 * chains.precision.touch
            same &= (
                norms(crosses(one.normal, other.normal)) <= 5e-8 + chains.precision.rounding / chains.girth[one.band]
            )
            found[row[step:][same]] = np.sort(np.column_stack((one.band, other.band))[same])
        return found

    def sides(self, rings: TangentCircles, ways: Planar, angle: Floats) -> tuple[Mask, Indices]:
        """At angles (k, n) of circles: whether the area lies on just one of their sides, and its bands there.

        `ways` (2, n) are the steps to either side in the meridian plane.
        """
        first = perpendiculars(rings.axis)
        outward = np.cos(angle)[..., None] * first + np.sin(angle)[..., None] * crosses(rings.axis, first)
        step = ways[:, None, :, None]
        points = rings.centre + (rings.radius[:, None] + step.real) * outward + step.imag * rings.axis
        slack = np.broadcast_to(0.1 * abs(step[..., 0]), points.shape[:-1])
        bands = self.bands(points.reshape(-1, 3), slack.ravel()).reshape(2, *angle.shape, 2)
        return (bands[0, ..., 0] < 0) != (bands[1, ..., 0] < 0), bands.max(axis=0)


def _candidates(family: CircleFamily, small: float) -> tuple[TangentCircles, Planar, Mask]:
    """The circles between a surface's cells, the steps to both their sides, and which ones end a stretch."""
    nodes, rings = family.nodes
    tangent, steps = 1j * rings.flare - rings.lean, rings.apart(rings[np.roll(np.arange(len(rings)), -1)])
    ahead = rings.centre[1] - rings.centre[0]
    if (tangent[0].conj() * (rings.radius[1] - rings.radius[0] + 1j * (ahead @ rings.axis[0]))).real < 0:
        tangent = -tangent
    # At a crease of a profile, the far side goes on in its own direction.
    creased = nodes.end & (steps <= family.precision.touch) & (norms(rings.axis - np.roll(rings.axis, -1, axis=0)) == 0)
    ways = np.array((-tangent, np.where(creased, np.roll(tangent, -1), tangent)))
    # Within a stretch, surfaces part so gently that it shows only further on.
    length = np.where(nodes.end, 1e-6 * small, np.minimum(1e-3 * small, 0.3 * np.minimum(steps, np.roll(steps, 1))))
    keep = (rings.radius > 0) & ~np.roll(creased, 1) & (length > 0)
    return (
        rings[keep],
        (ways * np.where(nodes.end, length, np.minimum(length, 0.03 * rings.radius)))[:, keep],
        nodes.end[keep],
    )


def _bounding(chains: Chains, common: _Common) -> tuple[TangentCircles, Planar, Mask, Indices]:
    """The circles that bound an area, each once, and the steps (2, n) to their sides; at which of the `_ANGLES` each
    does so (k, n), and the bands there (k, n, 2)."""
    found = [_candidates(skin.family, chains.small) for skin in chains.skins]
    rings = TangentCircles.join([own[0] for own in found])
    ways, end = (np.concatenate([own[k] for own in found], axis=-1) for k in (1, 2))
    inner = (~end).nonzero()[0]
    inner = inner[common.sides(rings[inner], ways[:, inner], _ANGLES[::16] + 0 * inner)[0].sum(axis=0) >= 4]
    chosen = np.append(end.nonzero()[0], inner)
    bounds, bands = common.sides(rings[chosen], ways[:, chosen], _ANGLES + 0 * chosen)
    bounds[:, ~end[chosen]] = True
    kept: list[int] = []
    for row in np.flatnonzero(bounds.any(axis=0)).tolist():  # both surfaces may have the circle
        own, earlier = rings[chosen[[row]]], rings[chosen[kept]]
        apart = own.apart(earlier) + own.radius * norms(crosses(own.axis, earlier.axis))
        if not (apart <= 3 * abs(ways[0, chosen[row]])).any():
            kept.append(row)
    return rings[chosen[kept]], ways[:, chosen[kept]], bounds[:, kept], bands[:, kept]


def _boundary(chains: Chains) -> tuple[Arcs, Indices, Indices]:
    """Arcs around the common areas; the run of arcs that each is in; and (runs, 2) the bands beside each run."""
    common = _Common(chains)
    rings, ways, bounds, bands = _bounding(chains, common)
    # The angles at which a circle starts or `stops` being boundary are narrowed down.
    ring, sample = (bounds != np.roll(bounds, -1, axis=0)).T.nonzero()
    low, width, stops = _ANGLES[sample, 0], 2 * np.pi / _SAMPLES, bounds[sample, ring]
    for _ in range(5 if len(ring) else 0):
        width /= 16
        same = common.sides(rings[ring], ways[:, ring], low + width * np.arange(1, 16)[:, None])[0] == stops
        low = low + width * same.cumprod(axis=0).sum(axis=0)
    # Each start is paired with the next stop around its circle.
    row = (~stops).nonzero()[0]
    stop = np.where(np.append(ring, -1)[row + 1] == ring[row], row + 1, ring.searchsorted(ring[row]))
    whole = np.flatnonzero(bounds.all(axis=0))
    ring, start = np.append(ring[row], whole), np.append(low[row], 0 * whole)
    sweep = np.append((low[stop] - low[row]) % (2 * np.pi), np.full(len(whole), 2 * np.pi))
    beside = np.concatenate((bands[(sample[row] + 1) % _SAMPLES, ring[: len(row)]], bands[:, whole].max(axis=0)))
    rings, first = rings[ring], perpendiculars(rings.axis[ring])
    return *circle_parts(rings.centre, first, crosses(rings.axis, first), rings.radius, start, start + sweep), beside


def regions(chains: Chains, sites: Sites, shared: Indices) -> tuple[CurveNetwork, int]:
    """The boundaries of the areas that hold these sites and cover the bands `shared`, and how many there are."""
    if not len(sites):
        return CurveNetwork(), 0
    arcs, run, beside = _boundary(chains)
    # An area is known by the runs of bands that it covers on both surfaces. A sphere between two may be a mere sliver.
    covered = np.isin(np.arange(len(chains.bands)), np.append(shared, beside))
    covered |= chains.facts.trim[:, :3].any(axis=1) & covered[chains.following]
    last = chains.first[1:][[not skin.closed for skin in chains.skins]] - 1
    linked = np.setdiff1d((covered & covered[chains.following]).nonzero()[0], last)
    part = components(len(covered), linked, chains.following[linked])
    inner = sites[sites.edge < 0] if (sites.edge < 0).any() and not len(beside) else sites[:0]
    area = labels(np.sort(part[np.concatenate((beside, np.column_stack((inner.one, inner.other))))]) + 0.0)
    outlines = []
    for own in np.unique(area[: len(beside)]).tolist():
        found = link_runs(arcs[area[run] == own], run[area[run] == own], 1e-4 * chains.small, "boundary")
        lines = sorted(found.curves, key=lambda line: -found.arcs.lengths[line.start : line.stop].sum())
        outlines.append(replace(found, curves=[line._replace(region=own) for line in lines], points=()))
    return CurveNetwork.join(outlines).weld(), max(int(area.max(initial=0)) + 1, 1)
