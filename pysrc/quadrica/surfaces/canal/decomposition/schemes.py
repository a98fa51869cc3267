"""The two ways to cover a divided spine: cones between its spheres, or quadrics that do not overlap."""

import numpy as np

from quadrica.algorithms.quadrics.knots import Division
from quadrica.numerics.arrays import Floats, Mask, columns
from quadrica.numerics.tolerances import PARALLEL
from quadrica.numerics.vectors import angles, norms, units
from quadrica.surfaces.canal.decomposition.pieces import CanalPieces, cone_parameters
from quadrica.surfaces.canal.envelope import leans
from quadrica.surfaces.canal.spine import Spine, SpineSpans
from quadrica.surfaces.canal.spine_checks import jets

_FRACTIONS = np.array([0.15, 0.3, 0.5, 0.7, 0.85])[:, None]  # where the radius is fitted; the ends are exact
_SLACK = 0.005  # the fraction of its width that a sphere's zone keeps inside a bend, where it would otherwise vanish
_WIDEST_ZONE = 0.1  # on a straight spine that width is at most this fraction of the shorter piece
_LEAST_LENGTH = 1e-3  # the fraction of the cone's length that a narrowed quadric keeps
_TIE_BREAK = 1e-3  # times goal over length: small enough to count only between pieces that follow the spine exactly
_CLEAR = 1e-8  # rims that cross by a smaller angle are clear; it is below the angle at which they are trimmed


def cones(spans: SpineSpans, division: Division) -> CanalPieces:
    """The common tangent cones of spheres that lie on the spine."""
    return CanalPieces(division.t, division.smooth_span, spans.ball, cone_parameters(spans.ball))


def _least_squares(spine: Spine, pieces: CanalPieces) -> tuple[Floats, Floats]:
    """The k that fits the true radii best, and (n, 3) how far the spine stands off the middle of the chord."""
    start, end = pieces.t.T
    ball = jets(spine.path, start + _FRACTIONS * (end - start), 0)[0]
    u, offset = pieces.project(ball)
    basis = u * (1 - u)
    excess = ball[..., 3] ** 2 - pieces.ball[:, 0, 3] ** 2 - u * pieces.growth()
    return (basis * excess).sum(axis=0) / (basis * basis).sum(axis=0), offset[len(_FRACTIONS) // 2]


def _moved_outward(spans: SpineSpans, sag: Floats, inner: Mask) -> Floats:
    """The spheres, with those at the `inner` joints (n - 1,) moved so as to halve the error.

    Quadrics that do not overlap are exact on the inside of a bend, and short by twice the sag on its outside. A
    sphere that moves outward by half the sag, and grows by as much, keeps the first and splits the second.
    """
    shift = (sag[:-1] + sag[1:]) / 4 * inner[:, None]
    size = norms(shift)
    scale = np.fmin(1, spans.ball[1:, 0, 3] / (4 * size))
    change = np.column_stack((shift, size * np.sqrt(1 - leans(spans.heading[1:, 0]) ** 2))) * scale[:, None]
    ball = spans.ball.copy()
    ball[:-1, 1] += change
    ball[1:, 0] += change
    return ball


def _overlap_angles(pieces: CanalPieces, spans: SpineSpans, inner: Mask) -> tuple[Floats, Floats]:
    """(n, 2) by what angle the rims on each end sphere cross, and the angle between their axes.

    This is the paper's test: seen in the plane of the two axes, the rims are chords that must not meet. At the end of
    a smooth span the other rim is the true circle.
    """
    axis, own = units(pieces.chords()), pieces.rim_angles()
    other_axis, other = spans.heading[..., :3].copy(), np.arccos(leans(spans.heading))
    joint = inner.nonzero()[0]
    other_axis[joint, 1], other[joint, 1] = axis[joint + 1], own[joint + 1, 0]
    other_axis[joint + 1, 0], other[joint + 1, 0] = axis[joint], own[joint, 1]
    turn = angles(axis[:, None], other_axis)
    return np.where(pieces.ball[..., 3] > 0, (own - other) * (1, -1) + turn, -np.pi), turn


def quadrics(spine: Spine, spans: SpineSpans, division: Division, goal: float) -> tuple[CanalPieces, Mask]:
    """The least-squares quadrics, each narrowed just enough to clear its neighbours; and those that still overlap."""
    folded = spine.folded(division.t)
    movable = (division.smooth_span[1:] == division.smooth_span[:-1]) & ~folded[1:] & ~folded[:-1]
    k, sag = _least_squares(spine, cones(spans, division))
    for _ in range(4):
        pieces = CanalPieces(division.t, division.smooth_span, _moved_outward(spans, sag, movable), k.copy())
        overlapping = _narrow(pieces, spans, folded, goal)
        # Close to a fold there is no room for the kinks that moving the spheres adds.
        cramped = movable & (overlapping[1:] | overlapping[:-1])
        if not cramped.any():
            break
        movable &= ~cramped
    return pieces, overlapping


def _narrow(pieces: CanalPieces, spans: SpineSpans, folded: Mask, goal: float) -> Mask:
    """Lower each k in place until the rims no longer cross, and tell where they still do. A fold gets cones."""
    ball, k, inner = pieces.ball, pieces.k, pieces.smooth_span[1:] == pieces.smooth_span[:-1]

    # k must leave a rim on each sphere, and a quadric of some length between them.
    length, growth, cone = norms(pieces.chords()), pieces.growth(), cone_parameters(ball)
    reach = 2 * length[:, None] * ball[..., 3]
    shortest = _LEAST_LENGTH * cone - (1 - _LEAST_LENGTH) * length**2
    least = np.maximum(np.maximum(-reach[:, 0] - growth, growth - reach[:, 1]), shortest)
    most = np.minimum(reach[:, 0] - growth, reach[:, 1] + growth)
    least, most = np.where(folded, cone, least), np.where(folded, cone, most)
    k[:] = np.fmax(np.fmin(k, most), least)

    # Two neighbours divide a crossing by how far each strays from the spine's direction; if neither does, the short
    # one takes more, as that costs less error.
    strays = angles(units(pieces.chords())[:, None], spans.heading[..., :3]) + (_TIE_BREAK * goal / length)[:, None]
    ahead = np.where(inner, strays[:-1, 1] / (strays[:-1, 1] + strays[1:, 0]), 1.0)
    fraction = columns(np.append(1, np.where(inner, 1 - ahead, 1)), np.append(ahead, 1))
    shorter, longer = np.minimum(length[1:], length[:-1]), np.maximum(length[1:], length[:-1])
    room = _SLACK * np.fmin(goal / longer, _WIDEST_ZONE * shorter / ball[1:, 0, 3]) * inner  # for a straight spine
    room = columns(np.append(0, room), np.append(room, 0))
    for _ in range(2):  # in the second pass each makes up for a neighbour that could not do its part
        overlap, turn = _overlap_angles(pieces, spans, inner)
        excess = overlap + _SLACK * turn + room
        wanted = np.clip(pieces.rim_angles() + fraction * excess * (-1, 1), 0, np.pi)
        bound = np.where(excess > PARALLEL, (reach * np.cos(wanted) + growth[:, None]) * (-1, 1), np.inf)
        k[:] = np.fmax(np.fmin(k, bound.min(axis=1)), least)
        fraction = np.ones_like(fraction)
    return _overlap_angles(pieces, spans, inner)[0].max(axis=1) > _CLEAR
