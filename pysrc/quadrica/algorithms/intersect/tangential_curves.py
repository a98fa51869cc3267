"""The curves along which surfaces only touch, or along which an edge lies in the other surface."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.intersect.chains import Chains
from quadrica.algorithms.intersect.edge_chains import Course, fit_course
from quadrica.algorithms.intersect.tangency_points import Sites, nearest, settled
from quadrica.curves.network import CurveNetwork
from quadrica.curves.old_linking import walk
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.vectors import crosses, dots, norms, units

_STEPS = np.arange(1, 8)[:, None] / 8


def thinned(sites: Sites) -> Indices:
    """For each site, the one that stands for it. Those stand at least their scale apart, and edges come first."""
    leader = np.full(len(sites), -1)
    for row in (-sites.edge).argsort(kind="stable").tolist():
        if leader[row] < 0:
            leader[(leader < 0) & (norms(sites.point - sites.point[row]) <= sites.scale[row])] = row
    return leader


def _between(chains: Chains, sites: Sites, goal: Floats, fraction: Floats) -> Sites:
    """The sites of contact abreast of shares (k, n) of the way from each site to its goal."""
    every = np.tile(np.arange(len(sites)), len(fraction))
    step = (goal - sites.point)[every]
    return settled(
        chains, replace(sites[every], point=sites.point[every] + fraction.reshape(-1, 1) * step), units(step)
    )


def _unbroken(chains: Chains, sites: Sites, goal: Floats, fraction: Floats) -> Mask:
    return _between(chains, sites, goal, fraction).touch.reshape(fraction.shape).cumprod(axis=0) > 0


def _partners(chains: Chains, nodes: Sites, reach: float) -> Indices:
    """Node i has the tips 2i, behind it, and 2i + 1. Tips are joined if each is the nearest that the other faces."""
    facing = np.full(2 * len(nodes), -1)
    for row, (point, tangent) in enumerate(zip(nodes.point, nodes.tangent, strict=True)):
        offset = nodes.point - point
        distance, arrival = norms(offset), dots(offset, nodes.tangent)
        for end, ahead in enumerate((-offset @ tangent, offset @ tangent)):
            seen = ((np.minimum(ahead, abs(arrival)) > 0.8 * distance) & (distance < reach)).nonzero()[0]
            if len(seen):
                other = seen[distance[seen].argmin()]
                facing[2 * row + end] = 2 * other + (arrival[other] < 0)
    tip = ((facing > np.arange(len(facing))) & (facing[facing] == np.arange(len(facing)))).nonzero()[0]
    if len(tip):
        tip = tip[_unbroken(chains, nodes[tip >> 1], nodes.point[facing[tip] >> 1], _STEPS[1::2] + 0 * tip)[-1]]
    partner = np.full(len(facing), -1)
    partner[tip], partner[facing[tip]] = facing[tip], tip
    return partner


def _ends(chains: Chains, nodes: Sites, tips: Indices, reach: float) -> Floats:
    """Where the contact stops, beyond these tips."""
    sites = nodes[tips >> 1]
    heading = sites.tangent * (2 * (tips & 1) - 1)[:, None]
    goal = sites.point + heading * np.minimum(reach, 8 * sites.scale)[:, None]
    low = np.zeros(len(tips))
    for width in 8.0 ** -np.arange(8):
        low += width / 8 * _unbroken(chains, sites, goal, low + width * _STEPS).sum(axis=0)
    return _between(chains, sites, goal, low[None]).point


def ridges(chains: Chains, sites: Sites, reach: float, tolerance: float) -> CurveNetwork:
    """The curves through sites of contact that lie no more than `reach` apart along them."""
    if not len(sites):
        return CurveNetwork()
    nodes = sites[np.unique(thinned(sites))]
    partner = _partners(chains, nodes, reach)
    # Where a branch leaves a curve of contact, its first bit passes for one too.
    if (alone := (partner[::2] < 0) & (partner[1::2] < 0)).any() and not alone.all():
        alone[alone] = nearest(nodes.point[alone], nodes.point[~alone])[1] < 3 * nodes.scale[alone]
        nodes = nodes[~alone]
        partner = _partners(chains, nodes, reach)
    goals, loose = nodes.point[partner >> 1], (partner < 0).nonzero()[0]
    if len(loose):
        goals[loose] = _ends(chains, nodes, loose, reach)
    entered, curves = walk(partner)
    # A leg leads from a node to the next, but the first of an open curve leads back from its end.
    legs = [np.append(entered[start : start + 1 - closed], entered[start:stop] ^ 1) for start, stop, closed in curves]
    tips, curve = np.concatenate(legs), np.arange(len(legs)).repeat([len(own) for own in legs])
    back = np.array([not closed for _, _, closed in curves])[curve] & (np.diff(curve, prepend=-1) > 0)
    long = norms(goals[tips] - nodes.point[tips >> 1]) > 1e-4 * nodes.scale[tips >> 1]
    starts, goals, back, curve = nodes[tips[long] >> 1], goals[tips[long]], back[long], curve[long]

    def evaluate(leg: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        nearby = fraction + np.array([[0], [-1e-3], [1e-3]])
        found = _between(chains, starts[leg], goals[leg], np.where(back[leg], 1 - nearby, nearby))
        at, before, after = found.point.reshape(3, -1, 3)
        return at, units(after - before), tolerance * ~found.touch[: len(leg)]

    ends = np.stack((starts.point, goals), axis=1)
    ends[back] = ends[back, ::-1]
    closed = [own for _, _, own in curves]
    course = Course(ends, np.column_stack((starts.one, starts.other)), curve, closed, curve < 0)
    lines = fit_course(chains, course, evaluate, tolerance)
    tangent = norms(crosses(starts.normal, chains.feet(starts.point, starts.other).normal)) < 1e-5
    touching = np.bincount(curve, ~tangent)[np.unique(curve)] == 0
    flags = zip(lines.curves, touching.tolist(), strict=True)
    return replace(lines, curves=[line._replace(touching=own) for line, own in flags])
