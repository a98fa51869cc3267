"""The net of short level edges that zigzag along a crest, as a few long segments on the crest itself."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.polishing import flattest, onto_crest, steepness
from quadrica.algorithms.level_curves.segments import CREST, LevelSegments
from quadrica.curves.old_linking import pairing, walk
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import components, labels, members
from quadrica.numerics.vectors import norms


def _on_sides(segments: LevelSegments) -> Mask:
    """Which run along a side of their patch, and so are exact already."""
    return ((segments.uv[:, 0] == segments.uv[:, 1]) & (segments.uv[:, 0] % 1 == 0)).any(axis=1)


def _without_jogs(edges: LevelSegments, fixed: Floats, step: float) -> LevelSegments:
    """Without the short runs along a side of a patch, which a crest makes where it meets that side."""
    tips, node = np.unique(edges.tips, return_inverse=True)
    node, on_side, kept = node.reshape(-1, 2), _on_sides(edges).nonzero()[0], np.ones(len(edges), bool)
    for run in members(components(len(tips), *node[on_side].T)[node[on_side, 0]]):
        own = edges[on_side[run]]
        if norms(np.ptp(own.points, axis=(0, 1))) < step and not np.isin(own.tips, fixed).any():
            kept[on_side[run]], tips[node[on_side[run]]] = False, own.tips[0, 0]
    return replace(edges, tips=tips[node])[kept]


def _chains(segments: LevelSegments, stops: Mask) -> list[LevelSegments]:
    """The segments in order, from one of the tips that `stops` marks, or from a seam, to the next."""
    places = np.column_stack((segments.tips.ravel(), segments.uv.reshape(-1, 2), 1.0 * _on_sides(segments).repeat(2)))
    partner = pairing(labels(places))
    entered, curves = walk(np.where(stops.ravel(), -1, partner))
    segments = segments.in_order(entered)
    return [segments[start:stop] for start, stop, _ in curves]


def _join_forks(
    chart: ContouringGrid, chains: list[LevelSegments], forks: Floats, step: float
) -> tuple[list[LevelSegments], LevelSegments]:
    """Make one fork of those less than a step apart. Returns the other chains, and each fork's move."""
    ends = LevelSegments.join([chain.spanned(np.array([0, len(chain)])) for chain in chains])
    at_fork, fork = np.isin(ends.tips, forks), forks.searchsorted(ends.tips)
    short = at_fork.all(axis=1) & np.array([norms(np.ptp(chain.points, axis=(0, 1))) < step for chain in chains])
    group, (row, end) = components(len(forks), *fork[short].T), at_fork.nonzero()
    moves = ends[row].in_order(2 * np.arange(len(row)) + end)
    patch = chart.cells.patch[moves.cell]
    for rows in members(group[fork[row, end]]):
        best = rows[steepness(chart, patch[rows], moves.uv[rows, 0]).argmin()]
        near = rows[(patch[rows] == patch[best]) & (norms(moves.uv[rows, 0] - moves.uv[best, 0]) < 0.2)]
        middle = moves.uv[near, 0].mean(axis=0, keepdims=True) if len(near) == len(rows) else moves.uv[[best], 0]
        moves.uv[rows, 1] = moves.uv[rows, 0]
        moves.uv[near, 1] = centre = flattest(chart, patch[[best]], middle)
        moves.points[rows, 1], moves.tips[rows, 1] = chart.surface.points(patch[[best]], centre), moves.tips[best, 0]
    for move, (chain, tip) in enumerate(zip(row.tolist(), end.tolist(), strict=True)):
        own = chains[chain]
        for changed, source in ((own.uv, moves.uv), (own.points, moves.points), (own.tips, moves.tips)):
            changed[-tip, tip] = source[move, 1]
    return [chain for chain, gone in zip(chains, short, strict=True) if not gone], moves


def _stations(chain: LevelSegments, step: float) -> Indices:
    """Nodes about a step apart, from the first to the last."""
    points = np.concatenate((chain.points[:, 0], chain.points[-1:, 1]))
    step, chosen = min(step, float(norms(np.ptp(points, axis=0))) / 4), [0]
    while (far := norms(points[chosen[-1] : chosen[-1] + 4000] - points[chosen[-1]]) > step).any():
        chosen.append(chosen[-1] + int(far.argmax()))
    if len(chosen) > 1 and norms(points[-1] - points[chosen[-1]]) < step:
        chosen.pop()
    return np.array([*chosen, len(chain)])


def _coarse(chart: ContouringGrid, chain: LevelSegments, step: float, fixed: Floats) -> LevelSegments:
    """Long segments along the chain, with their ends on the crest unless their tips are `fixed`."""
    lines = chain.spanned(_stations(chain, step))
    uv, patch = np.concatenate((lines.uv[:, 0], lines.uv[-1:, 1])), chart.cells.patch[lines.cell[:1]]
    ahead = np.gradient(uv, axis=0)
    across = 0.4 * ahead[:, ::-1] * (1, -1)
    for end, number in ((0, lines.tips[0, 0]), (-1, lines.tips[-1, 1])):
        # An end on a side of the patch stays on it.
        across[end] *= 2 * (uv[end] % 1 != 0) if (uv[end] % 1 == 0).any() else 1
        across[end] *= number not in fixed
    patch = patch.repeat(len(uv))
    uv = onto_crest(chart, patch, np.full(len(uv), lines.level[0, 0]), uv, across)
    pairs = np.arange(len(lines))[:, None] + (0, 1)
    points = np.where(np.isin(lines.tips, fixed)[..., None], lines.points, chart.surface.points(patch, uv)[pairs])
    return replace(lines, way=np.full(len(lines), CREST), uv=uv[pairs], points=points)


def smoothed(
    chart: ContouringGrid, edges: LevelSegments, held: Floats, step: float
) -> tuple[LevelSegments, LevelSegments]:
    """Segments about a step long instead of level edges, at some of whose tips other curves are `held`.

    Also returns segments from each fork to the place that it was moved to.
    """
    tips, count = np.unique(np.append(edges.tips, held), return_counts=True)
    forks, fixed = tips[count > 2], np.append(tips[count > 2], held)
    edges = _without_jogs(edges, fixed, step)
    if not len(edges):
        return edges, edges
    fixed = np.append(fixed, edges.tips[_on_sides(edges)])
    chains, moves = _join_forks(chart, _chains(edges, np.isin(edges.tips, np.append(forks, held))), forks, step)
    parts = [chain if _on_sides(chain).any() else _coarse(chart, chain, step, fixed) for chain in chains]
    return LevelSegments.join([edges[:0], *parts]), moves
