"""The part of a plane that several sets of loops fill, each by the even-odd rule. It is found on scan lines."""

from collections.abc import Sequence

import numpy as np

from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Indices, in_batches, ranges

_LINES = 256  # scan lines at once, which bounds the working memory


def loop_chords(network: CurveNetwork, tolerance: float) -> Floats:
    """(n, 2, d) chords within the tolerance of the loops. A curve that only touches encloses nothing."""
    if not network.curves:
        return network.arcs.points[:0, :2]
    ends, _, arc = network.polyline(network.arcs.steps(tolerance))
    return ends[network.by_arc([curve.closed and not curve.touching for curve in network.curves])[arc]]


def filled_intervals(sets: Sequence[Floats], levels: Floats) -> tuple[Indices, Floats]:
    """Where lines y = level, sorted, are inside any set of plane chords (n, 2, 2): the line's index, and x (m, 2)."""
    rows, crossings = [], []
    for chords in sets:
        (x0, x1), (y0, y1) = chords.T
        row, chord = ranges(levels.searchsorted(np.minimum(y0, y1)), levels.searchsorted(np.maximum(y0, y1)))
        x = x0[chord] + (levels[row] - y0[chord]) / (y1 - y0)[chord] * (x1 - x0)[chord]
        order = np.lexsort((x, row))
        rows.append(row[order])
        crossings.append(x[order])
    # Each set has an even number of crossings on a line, so they enter and leave in turn.
    row, x = np.concatenate(rows), np.concatenate(crossings)
    order = np.lexsort((np.arange(len(x)) % 2, x, row))
    inside = (1 - 2 * (order % 2)).cumsum() > 0
    changes = order[np.diff(inside, prepend=False)].reshape(-1, 2)
    return row[changes[:, 0]], x[changes]


def filled_area(sets: Sequence[Floats]) -> float:
    """The area inside any set of plane chords. It is exact unless chords cross."""
    ends = np.unique(np.concatenate(sets)[..., 1])
    middles, heights = (ends[1:] + ends[:-1]) / 2, np.diff(ends)

    def batch(rows: slice) -> Floats:
        row, x = filled_intervals(sets, middles[rows])
        return np.diff(x).T @ heights[rows][row]

    return float(in_batches(batch, len(middles), _LINES).sum())
