"""The short level edges that zigzag along a tangential curve, replaced by a few long segments on the curve itself."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.segments import ALONG, TANGENTIAL, LevelSegments, parameters_at
from quadrica.algorithms.level_curves.solvers import onto_critical, onto_tangential, steepness
from quadrica.curves.linking import link
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.graphs import components, labels, members
from quadrica.numerics.tolerances import PARAMETER_MARGIN
from quadrica.numerics.vectors import norms

_SAME_SIDE = 0.2  # Junctions that are close in space, but farther apart than this in (u, v), have a seam between them.
_LOOK_AHEAD = 4000  # The next point is sought among so many, which keeps the work linear in a chain's length.
_SEARCH = 0.4  # The curve is sought this fraction of a step to either side of the chain: too little to fold it.
#: A segment is noise if, at one of these fractions, a negligible step along it moves a point by this much of its chord.
_PROBES, _NOISY = np.array([0.1, 0.37, 0.63, 0.9]), 1e-3


def _on_sides(segments: LevelSegments) -> Mask:
    """Which run along a side of their patch, and so are exact already."""
    return ((segments.uv[:, 0] == segments.uv[:, 1]) & (segments.uv[:, 0] % 1 == 0)).any(axis=1)


def _extent(segments: LevelSegments) -> float:
    return float(norms(np.ptp(segments.points, axis=(0, 1))))


def _without_offsets(edges: LevelSegments, fixed: Floats, step: float) -> LevelSegments:
    """Without the short runs along a side of a patch, which arise where the curve meets that side."""
    vertex, node = np.unique(edges.vertex, return_inverse=True)
    node, on_side, kept = node.reshape(-1, 2), _on_sides(edges).nonzero()[0], np.ones(len(edges), bool)
    for run in members(components(len(vertex), *node[on_side].T)[node[on_side, 0]]):
        if _extent(own := edges[on_side[run]]) < step and not np.isin(own.vertex, fixed).any():
            kept[on_side[run]], vertex[node[on_side[run]]] = False, own.vertex[0, 0]
    return replace(edges, vertex=vertex[node])[kept]


def _chains(edges: LevelSegments, stops: Floats) -> list[LevelSegments]:
    """The edges in order, from a seam or one of the vertices in `stops` to the next."""
    places = np.column_stack((edges.vertex.ravel(), edges.uv.reshape(-1, 2), 1.0 * _on_sides(edges).repeat(2)))
    chains = link(np.where(np.isin(edges.vertex, stops), -1, labels(places).reshape(-1, 2)))
    edges = edges.between(chains.entered, chains.entered ^ 1)
    return [edges[chain.start : chain.stop] for chain in chains.ranges()]


def _merge_junctions(
    grid: ContouringGrid, chains: list[LevelSegments], junctions: Floats, step: float
) -> tuple[list[LevelSegments], LevelSegments]:
    """Make one junction of those less than a step apart. Returns the remaining chains, and each junction's move."""
    stop = 2 * np.cumsum([0, *map(len, chains)])
    ends = LevelSegments.join(chains).between(stop[:-1], stop[1:] - 1)
    at_junction, junction = np.isin(ends.vertex, junctions), junctions.searchsorted(ends.vertex)
    short = at_junction.all(axis=1) & np.array([_extent(chain) < step for chain in chains])
    group, (row, end) = components(len(junctions), *junction[short].T), at_junction.nonzero()
    moves = ends.between(2 * row + end, 2 * row + end)
    patch = grid.cells.patch[moves.cell]
    for rows in members(group[junction[row, end]]):
        best = rows[steepness(grid, patch[rows], moves.uv[rows, 0]).argmin()]
        near = rows[(patch[rows] == patch[best]) & (norms(moves.uv[rows, 0] - moves.uv[best, 0]) < _SAME_SIDE)]
        middle = moves.uv[near, 0].mean(axis=0, keepdims=True) if len(near) == len(rows) else moves.uv[[best], 0]
        moves.uv[near, 1] = centre = onto_critical(grid, patch[[best]], middle)
        moves.points[rows, 1], moves.vertex[rows, 1] = grid.chart.points(patch[[best]], centre), moves.vertex[best, 0]
    for move, (chain, which) in enumerate(zip(row.tolist(), end.tolist(), strict=True)):
        own = chains[chain]
        for changed, source in ((own.uv, moves.uv), (own.points, moves.points), (own.vertex, moves.vertex)):
            changed[-which, which] = source[move, 1]
    return [chain for chain, gone in zip(chains, short, strict=True) if not gone], moves


def _coarse(grid: ContouringGrid, chain: LevelSegments, step: float, fixed: Floats) -> LevelSegments:
    """Segments about a step long, with their ends on the true curve unless their vertices are `fixed`."""
    points = np.concatenate((chain.points[:, 0], chain.points[-1:, 1]))
    step, chosen = min(step, _extent(chain) / 4), [0]
    while (far := norms(points[chosen[-1] : chosen[-1] + _LOOK_AHEAD] - points[chosen[-1]]) > step).any():
        chosen.append(chosen[-1] + int(far.argmax()))
    if len(chosen) > 1 and norms(points[-1] - points[chosen[-1]]) < step:
        chosen.pop()
    lines = chain.between(2 * np.array(chosen), 2 * np.array([*chosen[1:], len(chain)]) - 1)
    uv = np.concatenate((lines.uv[:, 0], lines.uv[-1:, 1]))
    across = _SEARCH * np.gradient(uv, axis=0)[:, ::-1] * (1, -1)
    for end in (0, -1):
        across[end] *= 2 * (uv[end] % 1 != 0) if (uv[end] % 1 == 0).any() else 1  # an end on a side stays on it
        across[end] *= lines.vertex[end, end] not in fixed
    patch, pairs = grid.cells.patch[lines.cell[:1]].repeat(len(uv)), np.arange(len(lines))[:, None] + (0, 1)
    uv = onto_tangential(grid, patch, np.full(len(uv), lines.level[0, 0]), uv, across)
    points = np.where(np.isin(lines.vertex, fixed)[..., None], lines.points, grid.chart.points(patch, uv)[pairs])
    lines = replace(lines, kind=np.full(len(lines), TANGENTIAL), uv=uv[pairs], points=points)
    # Where the field is level to rounding right across the search, there is no curve to follow, and chords serve.
    fractions = (_PROBES[:, None] + (0, PARAMETER_MARGIN)).ravel().repeat(len(lines))
    probes = parameters_at(grid, lines[np.tile(np.arange(len(lines)), 2 * len(_PROBES))], fractions)
    jumps = norms(np.diff(probes.reshape(len(_PROBES), 2, -1, 2), axis=1)).max(axis=(0, 1))
    lines.kind[jumps > _NOISY * norms(lines.across)] = ALONG
    return lines


def smoothed(grid: ContouringGrid, edges: LevelSegments, held: Floats, step: float) -> tuple[LevelSegments, ...]:
    """Segments about a step long in place of level edges; and segments from each junction to where it was moved.

    Other curves end at the `held` vertices.
    """
    vertex, count = np.unique(np.append(edges.vertex, held), return_counts=True)
    stops = np.append(junctions := vertex[count > 2], held)
    if not len(edges := _without_offsets(edges, stops, step)):
        return edges, edges
    fixed = np.append(stops, edges.vertex[_on_sides(edges)])
    chains, moves = _merge_junctions(grid, _chains(edges, stops), junctions, step)
    parts = [chain if _on_sides(chain).any() else _coarse(grid, chain, step, fixed) for chain in chains]
    return LevelSegments.join([edges[:0], *parts]), moves
