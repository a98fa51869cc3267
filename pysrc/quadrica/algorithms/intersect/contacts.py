"""What the true surfaces do in the doubtful tiles: touch in a point, along a curve or over an area; or not at all."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.subdivision import Pairs, Tiles
from quadrica.algorithms.intersect.tangency_points import APART, AREA, CURVE, POINT, Sites, nearest, settled
from quadrica.numerics.arrays import Indices, Mask
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.vectors import crosses, norms, perpendiculars


def _coincide(chains: Chains, sites: Sites, one: Indices) -> Mask:
    """Whether three of eight points around each site lie on both surfaces. A curve of contact holds two at most."""
    normal = chains.feet(sites.point, one).normal
    first, turn = perpendiculars(normal), np.arange(0.382, 8)[:, None, None] * np.pi / 4
    around = np.cos(turn) * first + np.sin(turn) * crosses(normal, first)
    probes = (sites.point + sites.scale[:, None] * around).reshape(-1, 3)
    own = chains.feet(probes, np.tile(one, 8))
    shared = chains.holds(own.point, chains.feet(own.point, np.tile(sites.other, 8)), chains.precision.touch)
    return (shared & (norms(own.point - probes) < 0.3 * np.tile(sites.scale, 8))).reshape(8, -1).sum(axis=0) >= 3


def _kinds(chains: Chains, sites: Sites) -> Indices:
    """For sites of contact, how far it extends."""
    area = _coincide(chains, sites, sites.one)
    if (crease := (sites.edge >= 0) & ~np.append(chains.edges.rim, True)[sites.edge]).any():
        area[crease] |= _coincide(chains, sites[crease], chains.following[sites.one[crease]])
    kind, rest = np.where(area, AREA, POINT), (~area & (np.append(chains.edges.radius, 1)[sites.edge] > 0)).nonzero()[0]
    if len(rest):
        both = sites[np.tile(rest, 2)]
        ahead = both.point + both.tangent * (both.scale * np.repeat((1, -1), len(rest)))[:, None]
        kind[rest[settled(chains, replace(both, point=ahead), both.tangent).touch.reshape(2, -1).any(axis=0)]] = CURVE
    return kind


class Contacts:
    """The verdict on the doubtful tiles.

    Attributes:
        sites: Where the surfaces touch, about one for each `scale` of length.
        centre, reach, error_band, on_edge: Of each tile.
        site: For each tile, the site that accounts for it, or -1 if only finer quadrics can tell.
    """

    def __init__(self, pairs: Pairs, tiles: Tiles, patience: float) -> None:
        """A contact accounts for the tiles within `patience` times its scale."""
        chains, pair = pairs.chains, tiles.pair
        self.centre = pairs.points(pair, (tiles.low + tiles.high) / 2)
        self.reach, self.error_band = 0.55 * norms(pairs.lengths(tiles)), pairs.error_band[pair]
        one, other, edge = pairs.one[pair], pairs.other[pair], pairs.edge[pair]
        scale = np.minimum(0.01 * chains.small, 0.3 * np.minimum(chains.girth[one], chains.girth[other]))
        self.on_edge, self.site = edge >= 0, np.full(len(pair), -1)
        self.sites = Sites(self.centre, one, other, edge, self.centre, self.centre, scale, self.site)
        if not len(pair):
            return
        # One tile speaks for all in its cell of a grid.
        octave = np.floor(np.log2(scale))
        cell = labels(np.column_stack((edge, octave, np.floor(self.centre / 2 ** octave[:, None]))))
        sites = self.sites[one_of_each(cell)]
        sites = settled(chains, replace(sites, normal=chains.feet(sites.point, sites.one).normal))
        self.sites, kind = sites[sites.touch], sites.kind[cell]
        if len(self.sites):
            self.sites.kind[:] = _kinds(chains, self.sites)
            site = (sites.touch.cumsum() - 1)[cell]
            lost = (kind < POINT) | (norms(self.centre - self.sites.point[site]) > self.reach + scale)
            site[lost] = nearest(self.centre[lost], self.sites.point)[0]
            near = norms(self.centre - self.sites.point[site]) <= self.reach + patience * scale
            # An area's sites may lie a whole tile further in.
            near |= (self.sites.kind[site] == AREA) & (
                norms(self.centre - self.sites.point[site]) <= 0.1 * chains.small
            )
            self.site = np.where(near & (kind != APART), site, -1)
