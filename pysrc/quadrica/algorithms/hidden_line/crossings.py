"""The places at which a curve's visibility can change: where it passes another in the picture or meets one in space."""

import numpy as np

from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.numerics.arrays import Floats, Indices, Mask, in_batches
from quadrica.numerics.boxes import meeting_boxes
from quadrica.numerics.budget import spend
from quadrica.numerics.tolerances import PARAMETER_INSET
from quadrica.numerics.vectors import crosses, dots, nearest_on_segments, norms, units

_COARSE = 3e-4  # how far chords may stray, as a fraction of the size: they only give Newton's method its start
_CHORDS_PER_RADIAN = 20  # as seen from an eye, so that a chord's image on the unit sphere is nearly straight
_BULGE = 0.01  # of its length, by which such an image may leave the box of its ends
_OVERHANG = 0.05  # of a chord or an arc: how far beyond its end, or from its last estimate, a crossing may be
_GLANCING = 0.02  # curves that meet in the picture at a smaller sine only touch there, as they do near a cusp
#: Pairs of chords, and cuts, beyond which the pieces are more than rays can decide in time. A chord has two pairs.
_MOST_PAIRS, _MOST_CUTS = 4_000_000, 800_000
MOST_CHORDS = _MOST_PAIRS // 2
_IN_FRONT = 0.01  # of the size: a curve that is so much nearer to the viewer than another is not hidden by that one
_PAIR_COST = 0.8  # of finding where two chords cross
_BATCH = 16_384  # pairs at once, which bounds the working memory


def chord_counts(network: CurveNetwork, sight: Sight, size: float) -> Indices:
    """The steps for a `CurveNetwork.polyline` that is fine enough to find crossings by."""
    steps = network.arcs.steps(_COARSE * size)
    if sight.eye is not None:  # a straight line that passes near the eye is a long way round in the picture
        seen = sight.picture(network.arcs.points)
        steps = np.maximum(steps, (_CHORDS_PER_RADIAN * norms(np.diff(seen, axis=1)).sum(axis=1)).astype(np.intp))
    return steps


def _steps_to_cross(
    sight: Sight, a: Floats, along_a: Floats, b: Floats, along_b: Floats
) -> tuple[Floats, Floats, Floats]:
    """How many times each direction to go from a and from b until they are seen in one place; and the sine there."""
    plane_a, plane_b = crosses(sight.toward(a), along_a), crosses(sight.toward(b), along_b)
    sine = norms(crosses(units(plane_a), units(plane_b)))
    return dots(b - a, plane_b) / dots(along_a, plane_b), dots(a - b, plane_a) / dots(along_b, plane_a), sine


def _polish(network: CurveNetwork, starts: Indices, sight: Sight, places: Floats, lead: float) -> Floats:
    """Crossings (2, m) of chords moved onto the arcs, by Newton's method. Those that are no crossings are dropped.

    `starts` holds the first arc of each curve, and then the number of arcs. A place that is more than `lead` in
    front of the other is dropped too.
    """
    arc, u = network.locate(places.ravel())
    half = places.shape[1]
    for _ in range(2):
        points, rate = network.arcs.at(arc, u), network.arcs.velocities(arc, u)
        one, other, sine = _steps_to_cross(sight, points[:half], rate[:half], points[half:], rate[half:])
        step = np.concatenate((one, other))
        # A crossing may lie just past the end of its arc, where the arc's own formula is as good as the next one's.
        u = np.fmin(np.fmax(u + step, -0.25), 1.25)
    real = np.tile((sine > _GLANCING) & (abs(step) < _OVERHANG).reshape(2, -1).all(axis=0), 2)
    if lead < np.inf:
        real &= dots(np.roll(points, half, axis=0) - points, units(sight.toward(points))) < lead
    curve = starts.searchsorted(arc, "right")
    return np.minimum(np.maximum(arc + u, starts[curve - 1]), starts[curve])[real]


def crossings(
    network: CurveNetwork, edges: Mask, sight: Sight, size: float, polyline: tuple[Floats, Floats, Indices]
) -> Floats | None:
    """The places at which curves pass or meet those arcs that are `edges`. None if there are too many to find."""
    ends, places, arc = polyline
    seen = sight.picture(ends)
    margin = _COARSE * size * (1 if sight.eye is None else 1 / norms(sight.toward(ends[:, :1])))
    margin += _BULGE * norms(seen[:, 1:] - seen[:, :1])
    low, high = np.minimum(seen[:, 0], seen[:, 1]), np.maximum(seen[:, 0], seen[:, 1])
    pairs = meeting_boxes(low - margin, high + margin, _MOST_PAIRS)
    if pairs is None:
        return None
    starts = np.array([own.start for own in network.curves] + [len(network.arcs)])
    curve, start, along = starts.searchsorted(arc, "right"), ends[:, 0], ends[:, 1] - ends[:, 0]
    lead = _IN_FRONT * size if len(pairs) > _BATCH else np.inf  # a few needless cuts cost less than finding them
    spend(_PAIR_COST * len(pairs))

    def batch(rows: slice) -> Floats:
        i, j = pairs[rows].T
        i, j = pairs[rows][(edges[arc[i]] | edges[arc[j]]) & ((j > i + 1) | (curve[i] != curve[j]))].T
        segments = start.take(i, axis=0), along.take(i, axis=0), start.take(j, axis=0), along.take(j, axis=0)

        def located(rows: Mask, u: Floats, v: Floats) -> Floats:
            spans = places[np.array([i[rows], j[rows]])]
            return spans[..., 0] + np.clip([u[rows], v[rows]], 0, 1 - PARAMETER_INSET) * (spans[..., 1] - spans[..., 0])

        u, v, _ = _steps_to_cross(sight, *segments)
        near = np.maximum(abs(u - 0.5), abs(v - 0.5)) <= 0.5 + _OVERHANG
        passing = _polish(network, starts, sight, located(near, u, v), lead)
        # A curve that goes round a silhouette only touches it in the picture, but crosses it in space.
        u, v, distance = nearest_on_segments(*segments)
        touching = (distance <= 2 * _COARSE * size) & (curve[i] != curve[j])
        touching &= norms(crosses(units(segments[1]), units(segments[3]))) > _GLANCING
        return np.concatenate((passing, located(touching, u, v).ravel()))

    cuts = in_batches(batch, len(pairs), _BATCH)
    return cuts if len(cuts) <= _MOST_CUTS else None
