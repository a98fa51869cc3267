"""The places at which a curve's visibility can change: where it passes another in the picture or meets one in space."""

import numpy as np

from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.boxes import meeting_boxes
from quadrica.numerics.vectors import crosses, dots, nearest_on_segments, norms, units

#: How far chords may stray from the curves, as a share of the scene's size.
_COARSE = 3e-4

#: Curves that meet in the picture at a smaller sine than this only touch there, as they do near a cusp.
_GLANCING = 0.02

_MOST_PAIRS = 4_000_000


def chords(lines: CurveNetwork, sight: Sight, size: float) -> tuple[Floats, Floats, Indices]:
    """As `CurveNetwork.polyline`, fine enough to find crossings by."""
    steps = lines.arcs.steps(_COARSE * size)
    if sight.eye is not None:  # a straight line that passes near the eye is a long way round in the picture
        seen = sight.picture(lines.arcs.points)
        steps = np.maximum(steps, (20 * norms(np.diff(seen, axis=1)).sum(axis=1)).astype(np.intp))
    return lines.polyline(steps)


def _steps_to_cross(
    sight: Sight, a: Floats, along_a: Floats, b: Floats, along_b: Floats
) -> tuple[Floats, Floats, Floats]:
    """How many times each direction to go from a and from b until they are seen in one place; and the sine there."""
    sheet_a, sheet_b = crosses(sight.toward(a), along_a), crosses(sight.toward(b), along_b)
    sine = norms(crosses(units(sheet_a), units(sheet_b)))
    return dots(b - a, sheet_b) / dots(along_a, sheet_b), dots(a - b, sheet_a) / dots(along_b, sheet_a), sine


def _polish(lines: CurveNetwork, sight: Sight, places: Floats) -> Floats:
    """Crossings (2, m) of chords moved onto the arcs, by Newton's method. Those that are no crossings are dropped."""
    arc, u = lines.locate(places.ravel())
    half = places.shape[1]
    for _ in range(2):
        points, rate = lines.arcs.at(arc, u), lines.arcs.velocities(arc, u)
        one, other, sine = _steps_to_cross(sight, points[:half], rate[:half], points[half:], rate[half:])
        step = np.concatenate((one, other))
        # A crossing may lie just past the end of its arc, where the arc's own formula is as good as the next one's.
        u = np.fmin(np.fmax(u + step, -0.25), 1.25)
    real = np.tile((sine > _GLANCING) & (abs(step) < 0.05).reshape(2, -1).all(axis=0), 2)
    starts = np.array([line.start for line in lines.curves] + [len(lines.arcs)])
    line = starts.searchsorted(arc, "right")
    return np.minimum(np.maximum(arc + u, starts[line - 1]), starts[line])[real]


def crossings(
    lines: CurveNetwork, edges: Mask, sight: Sight, size: float, polyline: tuple[Floats, Floats, Indices]
) -> Floats | None:
    """The places at which curves pass or meet those arcs that are `edges`. None if there are too many to find."""
    ends, places, arc = polyline
    seen = sight.picture(ends)
    margin = _COARSE * size * (1 if sight.eye is None else 1 / norms(sight.toward(ends[:, :1]))) + 0.01 * norms(
        seen[:, 1:] - seen[:, :1]
    )
    pairs = meeting_boxes(
        np.minimum(seen[:, 0], seen[:, 1]) - margin, np.maximum(seen[:, 0], seen[:, 1]) + margin, _MOST_PAIRS
    )
    if pairs is None:
        return None
    i, j = pairs.T
    line = np.array([line.start for line in lines.curves]).searchsorted(arc, "right")
    i, j = pairs[(edges[arc[i]] | edges[arc[j]]) & ((j > i + 1) | (line[i] != line[j]))].T
    start, along = ends[:, 0], ends[:, 1] - ends[:, 0]
    segments = start.take(i, axis=0), along.take(i, axis=0), start.take(j, axis=0), along.take(j, axis=0)

    def located(rows: Mask, u: Floats, v: Floats) -> Floats:
        spans = places[np.array([i[rows], j[rows]])]
        return spans[..., 0] + np.clip([u[rows], v[rows]], 0, 1 - 1e-9) * (spans[..., 1] - spans[..., 0])

    u, v, _ = _steps_to_cross(sight, *segments)
    passing = _polish(lines, sight, located((abs(u - 0.5) <= 0.55) & (abs(v - 0.5) <= 0.55), u, v))
    # A curve that goes round a silhouette only touches it in the picture, but crosses it in space.
    u, v, distance = nearest_on_segments(*segments)
    meeting = (distance <= 2 * _COARSE * size) & (line[i] != line[j])
    meeting &= norms(crosses(units(segments[1]), units(segments[3]))) > _GLANCING
    return np.concatenate((passing, located(meeting, u, v).ravel()))
