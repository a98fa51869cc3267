"""Near a tangency, arcs fitted to the true section in place of those of the chain."""

from functools import partial

import numpy as np

from quadrica.algorithms.circles.intervals import Intervals, Keys, run_keys, settled, true_intervals
from quadrica.algorithms.quadrics.arc_pairs import TURN
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.curves.arcs import Arcs, circle_arcs
from quadrica.curves.fitting import eased
from quadrica.curves.runs import fit_in_batches
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.tolerances import SMOOTH_ANGLE
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.envelope import circles_of
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.segments import SAME_VERTEX, SHORTEST_ARC, SectionArcs, on_spheres
from quadrica.surfaces.canal.section.tangency import extrema
from quadrica.surfaces.canal.spine import Spine
from quadrica.surfaces.canal.spine_checks import in_words

#: At a crossing the direction is taken this fraction of the radius away, where the surface has left the plane again.
_CLEAR = 2e-3
#: That step is at most this fraction of its interval, so that it skips no part of the curve's shape.
_MOST_CLEAR = 0.01
#: The plane is tangent at a point within this fraction of the radius of the ball's top or bottom: a tenth of the step.
_AT_POLE = _CLEAR / 10
#: An arc below this fraction of its own path is no part of its shape.
_NEGLIGIBLE = 1e-3
#: A loop on balls with a radius below this many `touch` is given as a point.
_POINT_RADIUS = 10


def true_points(
    spine: Spine, view: CanalPlane, t: Floats, smooth_span: Indices, side: Floats, hand: Floats
) -> tuple[Floats, Floats, Floats]:
    """Where the true circles meet the plane, on the right (`hand` 1) or the left (-1) of the spine's projection.

    Where `side` is ±1 the plane touches the circle there. Also returns the balls and headings in the view.
    """
    ball, heading = spine.within(t, smooth_span)
    ball, heading = view.see(ball), view.turn(heading)
    centre, axis, radius = circles_of(ball, heading)
    tilt = np.hypot(axis[..., 0], axis[..., 1])
    forward = np.where(tilt[..., None] > 0, axis[..., :2] / tilt[..., None], 0.0)
    up = np.where(side != 0, side * radius, np.fmin(np.fmax(-centre[..., 2] / tilt, -radius), radius))
    sideways = hand * np.sqrt((radius - up) * (radius + up))
    points = (
        centre[..., :2] - (axis[..., 2] * up)[..., None] * forward + sideways[..., None] * forward[..., ::-1] * (1, -1)
    )
    return points, ball, heading


def _keys(fit: CanalFit, view: CanalPlane, index: Indices) -> tuple[Keys, Keys]:
    """The ends of the runs of pieces and the extrema between them; and those ends whose circle lies in the plane."""
    spine, pieces, touch = fit.spine, fit.pieces, fit.spine.precision.touch
    t, run, piece, end = run_keys(pieces.t, pieces.smooth_span, index, partial(extrema, spine, view.normal))
    smooth_span = pieces.smooth_span[piece]
    ball, heading = spine.within(t, smooth_span)
    clearance, radius = columns(*view.clearances(ball, heading)), circles_of(ball, heading).radius
    in_plane = end & (abs(clearance).max(axis=1) <= touch) & (radius > touch)
    clearance = settled(clearance, radius, touch) * ~in_plane[:, None]
    keys = Keys(t, ball, run, smooth_span, in_plane.astype(np.intp), end, clearance)
    return keys, keys[in_plane]


def _circles(fit: CanalFit, view: CanalPlane, t: Floats, smooth_span: Indices) -> SectionArcs:
    """The true circles at t, which lie in the plane. One that the spine passes again is given once."""
    ball, heading = fit.spine.within(t, smooth_span)
    centre, _, radius = circles_of(view.see(ball), view.turn(heading))
    once = one_of_each(labels(np.column_stack((centre[:, :2], radius)), SAME_VERTEX * fit.resolution))
    centre, radius, t, smooth_span = centre[once], radius[once], t[once], smooth_span[once]
    arcs, row = circle_arcs(centre[:, :2], radius, np.zeros(len(t)), np.full(len(t), 2 * np.pi))
    return _segments(fit, arcs, columns(t, t)[row], smooth_span[row], np.zeros(len(row), bool))


def _pieces(fit: CanalFit, t: Floats, smooth_span: Indices) -> Indices:
    """The piece at each t, within its smooth span."""
    owners = fit.pieces.smooth_span
    first, stop = owners.searchsorted(smooth_span), owners.searchsorted(smooth_span, "right")
    return np.minimum(np.maximum(fit.pieces.holding(t), first), stop - 1)


def _segments(fit: CanalFit, arcs: Arcs, t: Floats, smooth_span: Indices, touching: Mask) -> SectionArcs:
    piece = _pieces(fit, np.sort(t), smooth_span[:, None]) + np.arange(2)
    return SectionArcs(arcs.points, arcs.weight, arcs.kind, piece, touching, np.zeros(len(arcs), bool), 0 * arcs.kind)


def _fitted(fit: CanalFit, view: CanalPlane, intervals: Intervals, touching: Mask) -> tuple[SectionArcs, Floats]:
    """Arcs forward along the right of each interval and back along its left; and the ranges that missed the goal."""
    spine = fit.spine
    right = np.arange(len(intervals))
    left = right[~touching]
    hand = np.concatenate((1.0 - touching, -np.ones(len(left))))
    paths = intervals[np.concatenate((right, left))]
    for values in (paths.t, paths.node, paths.side):
        values[len(right) :] = values[len(right) :, ::-1]
    ends, ball, _ = true_points(spine, view, paths.t, paths.smooth_span[:, None], paths.side, hand[:, None])
    radius = ball[..., 3].max(axis=1)
    clear = np.fmin(_CLEAR * radius / norms(ball[:, 1] - ball[:, 0]), _MOST_CLEAR)
    tangent = (paths.side != 0) & (norms(ends - ball[..., :2]) <= _AT_POLE * ball[..., 3]) & (hand != 0)[:, None]
    clear = np.arccos(1 - 2 * clear)[:, None] / np.pi * (tangent & (paths.node != TURN))

    def parameter(path: Indices, fraction: Floats) -> Floats:
        ease = eased(fraction)  # at a turn the point moves as the square root of t
        return paths.t[path, 0] * (1 - ease) + paths.t[path, 1] * ease

    def evaluate(path: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        held = np.minimum(np.maximum(fraction, clear[path, 0]), 1 - clear[path, 1])
        side = paths.side[path, 0] * (held == 0) + paths.side[path, 1] * (held == 1)
        points, ball, heading = true_points(
            spine, view, parameter(path, held), paths.smooth_span[path], side, hand[path]
        )
        outward, touches = points - ball[..., :2], hand[path] == 0
        tangents = np.where(touches[:, None], heading[..., :2], outward[..., ::-1] * (-1, 1))
        # Where the plane grazes, a miss within it is a much smaller distance from the surface.
        steepness = np.fmin(norms(outward) / ball[..., 3] + np.sqrt(fit.tolerance / ball[..., 3]) + touches, 1)
        points = np.where(touches[:, None], ball[..., :2], points)
        for end in (0, 1):
            points = np.where((fraction == end)[..., None], ends[path, end], points)
        return points, tangents / norms(tangents)[..., None], fit.tolerance / (2 * steepness)

    # Arcs are joined by their ends, so they have to stay longer than the distance at which ends are the same.
    fraction_of_spine = abs(paths.t[:, 1] - paths.t[:, 0]) / (spine.smooth_spans.t[-1, 1] - spine.smooth_spans.t[0, 0])
    length = np.sqrt(2 * radius * np.minimum(paths.depth, radius)) + spine.precision.size * fraction_of_spine
    shortest = np.fmax(2 * clear.max(axis=1), np.fmin(SAME_VERTEX * fit.resolution / length, 0.25))
    arcs, path, fraction, missed = fit_in_batches(evaluate, shortest)
    segments = _segments(fit, arcs, parameter(path, fraction.T).T, paths.smooth_span[path], hand[path] == 0)
    # At a turn the eased parameter may still give arcs too short to be told apart. Matching bridges their gap.
    negligible = np.minimum(2 * SAME_VERTEX * fit.resolution, _NEGLIGIBLE * np.bincount(path, arcs.lengths)[path])
    return segments.longer_than(negligible), np.sort(paths.t[missed])


def _true_corners(fit: CanalFit, index: Indices) -> tuple[Joints, Indices]:
    """The spheres at the corners and caps of the given pieces, between the true circles; and a piece for each."""
    spine, pieces = fit.spine, fit.pieces
    piece = index[pieces.t[index, 0] == spine.smooth_spans.t[pieces.smooth_span[index], 0]]
    piece = piece[(piece > 0) | spine.closed | spine.caps]
    joint = pieces.smooth_span[piece]
    if spine.caps and index[-1] == len(pieces) - 1:
        joint, piece = np.append(joint, len(spine.smooth_spans)), np.append(piece, index[-1])
    return spine.joints()[joint], piece


def _on_corners(
    fit: CanalFit, view: CanalPlane, index: Indices, contacts: Floats, contact_piece: Indices
) -> tuple[SectionArcs, Floats]:
    """The arcs on the true corners and caps; and the points of tangency that show, of theirs and of those given."""
    precision = fit.spine.precision
    joints, piece = _true_corners(fit, index)
    arcs, row = on_spheres(joints, view, precision.touch, np.zeros((len(joints), 2), bool))
    segments = SectionArcs.of(arcs, piece[row], 0 * row, exact=False).longer_than(SHORTEST_ARC * fit.resolution)
    ball = view.see(joints.ball)
    depth = ball[:, 3] - abs(ball[:, 2])
    touched = (abs(depth) <= precision.touch) & joints.shows(view.in_space(ball[:, :2]), precision.near_contact)
    # A plane that cuts into a cap or a corner may graze the rim beside it, without being tangent to the surface there.
    entered = joints.ball[depth > precision.touch]
    from_spheres = norms(view.in_space(contacts)[:, None] - entered[:, :3]) - entered[:, 3]
    tangent = ~(abs(from_spheres) <= 2 * precision.touch + precision.rounding).any(axis=1)
    contacts = np.concatenate((contacts[tangent], ball[touched, :2]))
    piece = np.concatenate((contact_piece[tangent], piece[touched]))
    tested = view.in_space(contacts), piece, 2 * (fit.max_error + precision.touch)
    return segments, contacts[~(fit.overlaps.hide(*tested) | fit.overlaps.repeat(*tested))]


def refit(fit: CanalFit, view: CanalPlane, index: Indices) -> tuple[SectionArcs, Floats, tuple[str, ...]]:
    """The true section by one plane within the given pieces: its arcs, its points of tangency (k, 2), and warnings."""
    spine = fit.spine
    keys, rims = _keys(fit, view, index)
    intervals, touching, contacts = true_intervals(keys, lambda t: view.clearances(*spine.at(t)), spine.precision)
    contacts = contacts[contacts.node == 0]

    # A plane perpendicular to the spine holds a whole circle, and the interval between its two turns has no length.
    sweeps = spine.sweeps(intervals.t, intervals.smooth_span)
    loop = (intervals.node == TURN).all(axis=1)
    tiny = loop & (sweeps.ball[..., 3].max(axis=1) <= _POINT_RADIUS * spine.precision.touch)
    in_plane = loop & ~tiny & (norms(view.turn(sweeps.heading)[..., :2]).max(axis=1) <= SMOOTH_ANGLE)
    rims = rims[rims.t.argsort()]
    # Two smooth spans that meet smoothly share their circle.
    shared = norms(rims.place - np.roll(rims.place, 1, axis=0)) <= spine.precision.touch
    shared[:1] = False
    t = np.concatenate((intervals.t[in_plane].sum(axis=1) / 2, rims.t[~shared]))
    segments = [_circles(fit, view, t, np.concatenate((intervals.smooth_span[in_plane], rims.smooth_span[~shared])))]

    warnings: tuple[str, ...] = ()
    if (rest := ~in_plane & ~tiny).any():
        fitted, missed = _fitted(fit, view, intervals[rest], touching[rest])
        segments.append(fitted)
        if len(missed):
            warnings = (f"The section may be outside the tolerance {in_words(spine.path, missed)}.",)
    if tiny.any():
        where = in_words(spine.path, intervals.t[tiny])
        warnings += (f"A loop {where} is too small to draw, and is given as a point.",)
    points, _, _ = true_points(spine, view, contacts.t, contacts.smooth_span, contacts.sides(), np.zeros(len(contacts)))
    points = np.concatenate((points, view.see(sweeps.ball[tiny, 0])[:, :2]))
    t = np.append(contacts.t, intervals.t[tiny, 0])
    piece = _pieces(fit, t, np.append(contacts.smooth_span, intervals.smooth_span[tiny]))
    on_corners, points = _on_corners(fit, view, index, points, piece)
    return SectionArcs.join([*segments, on_corners]), points, warnings
