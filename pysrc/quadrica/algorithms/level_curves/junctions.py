"""Where more than two segments meet."""

import numpy as np

from quadrica.algorithms.level_curves.grid import ContouringGrid
from quadrica.algorithms.level_curves.polishing import steepness
from quadrica.algorithms.level_curves.segments import ACROSS, ALONG, STRAIGHT, LevelSegments, parameters_at, points_at
from quadrica.curves.old_linking import pairing
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import labels, members
from quadrica.numerics.vectors import crosses, norms, units


def _arm(partner: Indices, points: Floats, tip: int, reach: float) -> list[int]:
    """The far tips of the segments that lead away from a tip, up to the first one beyond `reach`."""
    far = [tip ^ 1]
    while partner[far[-1]] >= 0 and norms(points[far[-1]] - points[tip]) <= reach:
        far.append(int(partner[far[-1]]) ^ 1)
    return far


def _places(segments: LevelSegments) -> tuple[Indices, list[Indices]]:
    """For each tip the one that it meets, if only one does; and the tips at each fork."""
    place = labels(np.column_stack((segments.tips.ravel(), np.maximum(segments.role, 1).repeat(2))))
    tips = (np.bincount(place)[place] > 2).nonzero()[0]
    return pairing(place), [tips[rows] for rows in members(place[tips])]


def _middles(chart: ContouringGrid, segments: LevelSegments, ends: Floats) -> Floats:
    """The middle of each segment that has a true shape of its own, and else its point among the `ends`."""
    half, shaped = np.full(len(segments), 0.5), (segments.way < ACROSS) | (segments.way == ALONG)
    return np.where(shaped[:, None], points_at(chart, segments, half, parameters_at(chart, segments, half)), ends)


def _straighten(
    chart: ContouringGrid, segments: LevelSegments, partner: Indices, tips: Indices, tolerance: float
) -> Mask:
    """Stretch the segments at these tips over the rough ones that follow closely. Returns those passed over.

    Near a saddle, corners that only just lie in the level make a curve wander as far as it advances.
    """
    points, numbers, passed = segments.points.reshape(-1, 3), segments.tips.reshape(-1), np.zeros(len(segments), bool)
    rough = (segments.level[:, 0] != segments.level[:, 1]) | np.isin(segments.way, (ACROSS, STRAIGHT))
    size = chart.surface.precision.size
    reach = 2e-2 * size
    for tip in tips.tolist():
        far = np.array(_arm(partner, points, tip, 3 * reach))
        offsets = points[far] - points[tip]
        near = np.maximum.accumulate(norms(offsets)) <= min(reach, norms(offsets).max() / 3)
        count = (near & rough[far >> 1]).nonzero()[0].max(initial=0) + 1
        if count == 1:
            continue
        far, offsets = far[:count], offsets[:count]
        # Where the slope is slight, a corner may lie in the level and yet be far from the curve.
        slope = steepness(chart, chart.cells.patch[segments.cell[far >> 1]], segments.uv.reshape(-1, 2)[far])
        slack = np.maximum(0.3 * tolerance, 20 * chart.level * size / slope)
        # A long segment bulges between its ends.
        tested = np.array((offsets, _middles(chart, segments[far >> 1], offsets + points[tip]) - points[tip]))
        while count > 1 and (norms(crosses(tested, units(offsets[count - 1]))) > slack)[:, :count].any():
            count -= 1 + count // 8
        if count > 1 and not passed[far[:count] >> 1].any():
            points[tip ^ 1], numbers[tip ^ 1] = points[far[count - 1]], numbers[far[count - 1]]
            segments.way[tip >> 1], passed[far[1:count] >> 1] = STRAIGHT, True
            partner[tip ^ 1] = onward = partner[far[count - 1]]
            partner[onward] = tip ^ 1
    return passed


def linked(
    chart: ContouringGrid, segments: LevelSegments, tolerance: float
) -> tuple[LevelSegments, Indices, list[tuple[int, Floats]]]:
    """The segments; the tip that each tip meets, straight on at a crossing; and each crossing's layer and place."""
    partner, forks = _places(segments)
    if forks:
        segments = segments[np.arange(len(segments))]  # a copy
        segments = segments[~_straighten(chart, segments, partner, np.concatenate(forks), tolerance)]
        partner, forks = _places(segments)
    points, size, crossings = segments.points.reshape(-1, 3), chart.surface.precision.size, []
    # The first segments may be too short to have a direction.
    directions = [
        units(points[[_arm(partner, points, tip, 1e-4 * size)[-1] for tip in tips]] - points[tips]) for tips in forks
    ]
    for tips, leaving in zip(forks, directions, strict=True):
        pairs = np.divmod((leaving @ leaving.T).argsort(axis=None), len(tips))
        for a, b in zip(tips[pairs[0]].tolist(), tips[pairs[1]].tolist(), strict=True):
            if a != b and partner[a] < 0 and partner[b] < 0:
                partner[a], partner[b] = b, a
        if segments.role[tips[0] >> 1] < 2:
            crossings.append((int(segments.layer[tips[0] >> 1]), points[tips[0]]))
    return segments, partner, crossings
