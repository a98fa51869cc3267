"""Linking segments, also where more than two meet."""

import numpy as np

from quadrica.algorithms.level_curves.cell_complex import IN_LEVEL
from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.segments import (
    ACROSS,
    ALONG,
    STRAIGHT,
    TOUCHING,
    LevelSegments,
    parameters_at,
    points_at,
)
from quadrica.algorithms.level_curves.solvers import steepness
from quadrica.curves.linking import EdgeChains, link, pair_ends
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import labels
from quadrica.numerics.vectors import crosses, norms, units

#: A branch is straightened within this fraction of the size of a junction, if that moves it by less than this fraction
#: of the tolerance. A longer reach removes more zigzags, and gives more of the true curve away.
_REACH, _SLACK = 2e-2, 0.3
_CHORD = 1e-4  # A branch's direction is taken over this fraction of the size, since its first segments may be tiny.


def _branch(partner: Indices, points: Floats, end: int, reach: float) -> Indices:
    """The far ends of the segments that lead away from an end, up to the first one beyond `reach`."""
    far = [end ^ 1]
    while partner[far[-1]] >= 0 and norms(points[far[-1]] - points[end]) <= reach:
        far.append(int(partner[far[-1]]) ^ 1)
    return np.array(far)


def _straighten(grid: ContouringGrid, segments: LevelSegments, partner: Indices, ends: Indices, slack: float) -> Mask:
    """Extend the segments at these ends, in place, over the inexact ones that follow closely. Returns those replaced.

    Near a saddle, corners that only just lie in the level make a curve zigzag as far as it advances.
    """
    points, vertex, replaced = segments.points.reshape(-1, 3), segments.vertex.ravel(), np.zeros(len(segments), bool)
    inexact = (segments.level[:, 0] != segments.level[:, 1]) | np.isin(segments.kind, (ACROSS, STRAIGHT))
    size = grid.chart.precision.size
    for end in ends.tolist():
        far = _branch(partner, points, end, 3 * _REACH * size)
        offsets = points[far] - points[end]
        near = np.maximum.accumulate(norms(offsets)) <= min(_REACH * size, norms(offsets).max() / 3)
        if (count := (near & inexact[far >> 1]).nonzero()[0].max(initial=0) + 1) == 1:
            continue
        far, offsets, own, half = far[:count], offsets[:count], segments[far[:count] >> 1], np.full(count, 0.5)
        # Where the slope is slight, a corner may lie in the level and yet be far from the curve.
        slope = steepness(grid, grid.cells.patch[own.cell], segments.uv.reshape(-1, 2)[far])
        allowed = np.maximum(slack, 2 * IN_LEVEL * grid.resolution * size / slope)
        # A long segment bulges between its ends, so its middle is tested too.
        middles = points_at(grid, own, half, parameters_at(grid, own, half)) - points[end]
        tested = np.array((offsets, np.where(((own.kind < ACROSS) | (own.kind == ALONG))[:, None], middles, offsets)))
        while count > 1 and (norms(crosses(tested, units(offsets[count - 1]))) > allowed)[:, :count].any():
            count -= 1 + count // 8
        if count > 1 and not replaced[far[:count] >> 1].any():
            points[end ^ 1], vertex[end ^ 1] = points[far[count - 1]], vertex[far[count - 1]]
            segments.kind[end >> 1], replaced[far[1:count] >> 1] = STRAIGHT, True
            partner[end ^ 1] = onward = partner[far[count - 1]]
            if onward >= 0:
                partner[onward] = end ^ 1
    return replaced


def _fragments(segments: LevelSegments, chains: EdgeChains, size: float) -> Mask:
    """The segments of tiny chains that hang on a junction and lie wholly in a contact. They are cells' outlines."""
    points, chain = segments.points[chains.edge], np.arange(len(chains.start)).repeat(chains.stop - chains.start)
    extent = norms(
        np.maximum.reduceat(points.max(axis=1), chains.start) - np.minimum.reduceat(points.min(axis=1), chains.start)
    )
    hangs = np.bincount(chain, np.isin(chains.edge, np.concatenate(chains.junctions) >> 1)) > 0
    tiny = hangs & (extent < _CHORD * size) & (np.bincount(chain, segments.kind[chains.edge] < ALONG) == 0)
    spare = np.zeros(len(segments), bool)
    spare[chains.edge] = tiny[chain] & ~tiny.all()
    return spare


def linked(
    grid: ContouringGrid, segments: LevelSegments, tolerance: float, axes: Floats
) -> tuple[LevelSegments, EdgeChains]:
    """The segments that remain, and their chains, as seen along `axes`. Only curves of one role are linked."""

    def vertices() -> Indices:
        return labels(np.column_stack((segments.vertex.ravel(), np.maximum(segments.role, 1).repeat(2))))

    def directions(ends: Indices) -> Floats:
        points, reach = segments.points.reshape(-1, 3), _CHORD * grid.chart.precision.size
        return units((points[[_branch(partner, points, end, reach)[-1] for end in ends]] - points[ends]) @ axes.T)

    partner, junctions = pair_ends(vertex := vertices())
    if junctions:
        segments = segments[np.arange(len(segments))]  # a contiguous copy
        segments = segments[~_straighten(grid, segments, partner, np.concatenate(junctions), _SLACK * tolerance)]
        partner, _ = pair_ends(vertex := vertices())
    while True:
        chains = link(vertex.reshape(-1, 2), directions, segments.role == TOUCHING)
        if not chains.junctions or not (spare := _fragments(segments, chains, grid.chart.precision.size)).any():
            return segments, chains
        segments = segments[~spare]
        partner, _ = pair_ends(vertex := vertices())
