"""The measured distance between a chain of pieces and the true canal surface."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, in_batches
from quadrica.numerics.quadratics import with_peaks
from quadrica.numerics.tolerances import PARAMETER_MARGIN
from quadrica.numerics.vectors import crosses, norms, perpendiculars, units
from quadrica.surfaces.canal.decomposition.pieces import CanalPieces
from quadrica.surfaces.canal.envelope import circles_of
from quadrica.surfaces.canal.spine import Spine
from quadrica.surfaces.canal.spine_checks import jets

_FRACTIONS = np.clip(np.linspace(0, 1, 9), PARAMETER_MARGIN, 1 - PARAMETER_MARGIN)[:, None]
_OFFSET_NOISE = 1e3  # an offset from the axis of fewer roundings than this gives no reliable direction
_BATCH = 512  # pieces measured at once, which bounds the working memory


def _sideways(spine: Spine, axis: Floats, offset: Floats) -> Floats:
    """A unit vector perpendicular to each axis, and to its offset unless that is mere rounding."""
    return units(crosses(axis, offset) + _OFFSET_NOISE * spine.precision.rounding * perpendiculars(axis))


def _errors(spine: Spine, pieces: CanalPieces, piece: Indices, t: Floats, later: Mask | bool) -> Floats:
    """The distance from the chain of the true circles at t (k, n), which lie in the earlier or later half of a piece.

    Each circle is taken toward and away from the piece's axis, where the error has its extremes, and at both sides.
    """
    own = pieces[piece]
    ball, heading = spine.at(t)
    circle, (u, offset) = circles_of(ball, heading), own.project(ball)
    sideways = _sideways(spine, circle.axis, offset)
    outward = crosses(sideways, circle.axis)
    toward = np.array([outward, -outward, sideways, -sideways])
    points = circle.centre + circle.radius[..., None] * toward

    neighbour = np.minimum(np.maximum(piece + (2 * later - 1), 0), len(pieces) - 1)
    neighbour = np.where(pieces.smooth_span[neighbour] == own.smooth_span, neighbour, piece)
    error = abs(np.minimum(own.gaps(points), pieces[neighbour].gaps(points)))
    if (folded := spine.folded(own.t)).any():
        # In a fold the circles do not tell what shows. But two solids differ by no more than their balls do.
        radius = np.sqrt(abs(own.ball[:, 0, 3] ** 2 + u * (own.growth() + (1 - u) * own.k)))
        error = np.where(folded, norms(offset) + abs(radius - ball[..., 3]), error)
    return error


def _waist_errors(spine: Spine, pieces: CanalPieces, t: Floats) -> Floats:
    """How far the quadrics lie inside the balls at t (k, n), on the outside of the bend.

    Close to a fold a quadric is a narrow groove between its spheres, which the true circles can step over.
    """
    ball, chord = jets(spine.path, t, 0)[0], pieces.chords()
    offset = ball[len(t) // 2, :, :3] - pieces.ball[:, 0, :3]
    quadrics = pieces.quadrics()
    outward = crosses(_sideways(spine, quadrics.axis, offset), quadrics.axis)
    radius = np.sqrt(quadrics.w @ (0.25, 0.5, 0.25))
    point = quadrics.origin + quadrics.z.mean(axis=1)[:, None] * quadrics.axis + radius[:, None] * outward
    depth = with_peaks(ball[..., 3] - norms(point - ball[..., :3])).max(axis=0)
    return np.fmax(depth * (norms(chord) < radius), 0)


def _distances(spine: Spine, pieces: CanalPieces, piece: Indices) -> Floats:
    spans = pieces.t[piece]
    t, half = spans[:, 0] + (spans[:, 1] - spans[:, 0]) * _FRACTIONS, len(_FRACTIONS) // 2
    gaps = np.concatenate(
        (_errors(spine, pieces, piece, t[:half], False), _errors(spine, pieces, piece, t[half:], True)), axis=1
    ).transpose(1, 0, 2)
    error = np.maximum(with_peaks(gaps).max(axis=0), np.maximum(gaps[0], gaps[-1])).max(axis=0)

    error = np.maximum(error, _waist_errors(spine, pieces[piece], t) * ~spine.folded(spans))

    # The cells catch bulges that the samples step over. Only long pieces can hide one.
    cell, owner = spine.cells_in(spans, inner=True)
    hiding = np.bincount(owner, minlength=len(piece))[owner] > 3
    t, owner = spine.cells.t[cell[hiding], 0], owner[hiding]
    if len(t):
        late = t > spans[owner].sum(axis=1) / 2
        np.fmax.at(error, owner, _errors(spine, pieces, piece[owner], t, late).max(axis=0))
    return error


def distances(spine: Spine, pieces: CanalPieces) -> Floats:
    """For each piece, the greatest distance between its part of the true surface and the chain."""
    index = np.arange(len(pieces))
    return in_batches(lambda rows: _distances(spine, pieces, index[rows]), len(pieces), _BATCH)
