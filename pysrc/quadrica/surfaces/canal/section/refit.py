"""Near a tangency, arcs fitted to the true section in place of those of the chain."""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.circles.intervals import Intervals, Keys, settled, true_intervals
from quadrica.algorithms.quadrics.arc_pairs import TURN
from quadrica.curves.arcs import Arcs, circle_arcs
from quadrica.curves.fitting import fit_arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, groups
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.envelope import circles_of
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.segments import SectionArcs
from quadrica.surfaces.canal.section.tangency import extrema
from quadrica.surfaces.canal.spine import Spine
from quadrica.surfaces.canal.spine_checks import in_words

#: At a crossing the direction is taken this share of the radius away, where the surface again leaves the plane.
_CLEAR = 2e-3


@dataclass(frozen=True)
class CanalRefit:
    """The section within the doubtful pieces: arcs, points (k, 2) of tangency with their pieces, and warnings."""

    segments: list[SectionArcs]
    contacts: Floats
    contact_piece: Indices
    warnings: tuple[str, ...]


def _points(
    spine: Spine, view: CanalPlane, t: Floats, smooth_span: Indices, side: Floats, hand: Floats
) -> tuple[Floats, Floats, Floats]:
    """Where the true circles meet the plane, on the right (`hand` 1) or the left (-1) of the spine's shadow.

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
    smooth_span = pieces.smooth_span[index]
    first, last = (
        index[place] for place in groups((index[1:] == index[:-1] + 1) & (smooth_span[1:] == smooth_span[:-1]))
    )
    ends = columns(pieces.t[first, 0], pieces.t[last, 1])
    inner, _, run = extrema(spine, view.normal, ends)
    t, run = np.concatenate((*ends.T, inner)), np.concatenate((np.arange(2 * len(first)) % len(first), run))
    smooth_span, end = pieces.smooth_span[first][run], np.arange(len(t)) < 2 * len(first)
    ball, heading = spine.within(t, smooth_span)
    clearance, radius = columns(*view.clearances(ball, heading)), circles_of(ball, heading).radius
    level = end & (abs(clearance).max(axis=1) <= touch) & (radius > touch)
    keys = Keys(
        t, ball, run, smooth_span, level.astype(np.intp), end, settled(clearance, radius, touch) * ~level[:, None]
    )
    return keys, keys[level]


def _circles(fit: CanalFit, view: CanalPlane, t: Floats, smooth_span: Indices) -> SectionArcs:
    """The true circles at t, which lie in the plane."""
    ball, heading = fit.spine.within(t, smooth_span)
    centre, _, radius = circles_of(view.see(ball), view.turn(heading))
    arcs, row = circle_arcs(centre[:, :2], radius, np.zeros(len(t)), np.full(len(t), 2 * np.pi))
    return _segments(fit, arcs, columns(t, t)[row], smooth_span[row], np.zeros(len(row), bool))


def _pieces(fit: CanalFit, t: Floats, smooth_span: Indices) -> Indices:
    """The piece at each t, within its stretch."""
    owners = fit.pieces.smooth_span
    piece = fit.pieces.holding(t)
    return np.minimum(
        np.maximum(piece, owners.searchsorted(smooth_span)), owners.searchsorted(smooth_span, "right") - 1
    )


def _segments(fit: CanalFit, arcs: Arcs, t: Floats, smooth_span: Indices, touching: Mask) -> SectionArcs:
    piece = _pieces(fit, np.sort(t), smooth_span[:, None]) + np.arange(2)
    return SectionArcs(arcs.points, arcs.weight, arcs.kind, piece, touching, np.zeros(len(arcs), bool))


def _fitted(fit: CanalFit, view: CanalPlane, intervals: Intervals, touching: Mask) -> tuple[SectionArcs, Floats]:
    """Arcs forward along the right of each interval and back along its left; and the ranges that missed the goal."""
    spine = fit.spine
    right = np.arange(len(intervals))
    left = right[~touching]
    hand = np.concatenate((1.0 - touching, -np.ones(len(left))))
    paths = intervals[np.concatenate((right, left))]
    for values in (paths.t, paths.node, paths.side):
        values[len(right) :] = values[len(right) :, ::-1]
    ends, ball, _ = _points(spine, view, paths.t, paths.smooth_span[:, None], paths.side, hand[:, None])
    radius = ball[..., 3].max(axis=1)
    clear = np.fmin(_CLEAR * radius / norms(ball[:, 1] - ball[:, 0]), 0.01)
    tangent = (paths.side != 0) & (norms(ends - ball[..., :2]) <= 0.1 * _CLEAR * ball[..., 3]) & (hand != 0)[:, None]
    clear = np.arccos(1 - 2 * clear)[:, None] / np.pi * (tangent & (paths.node != TURN))

    def parameter(path: Indices, fraction: Floats) -> Floats:
        ease = (1 - np.cos(np.pi * fraction)) / 2  # at a turn the point moves as the square root of t
        return paths.t[path, 0] * (1 - ease) + paths.t[path, 1] * ease

    def evaluate(path: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
        held = np.minimum(np.maximum(fraction, clear[path, 0]), 1 - clear[path, 1])
        side = paths.side[path, 0] * (held == 0) + paths.side[path, 1] * (held == 1)
        points, ball, heading = _points(spine, view, parameter(path, held), paths.smooth_span[path], side, hand[path])
        outward, touches = points - ball[..., :2], hand[path] == 0
        tangents = np.where(touches[:, None], heading[..., :2], outward[..., ::-1] * (-1, 1))
        # Where the plane grazes, a miss within it is a much smaller distance from the surface.
        steepness = np.where(
            touches, 1.0, np.fmin(norms(outward) / ball[..., 3] + np.sqrt(fit.tolerance / ball[..., 3]), 1)
        )
        points = np.where(touches[:, None], ball[..., :2], points)
        points = np.where(
            (fraction == 0)[..., None], ends[path, 0], np.where((fraction == 1)[..., None], ends[path, 1], points)
        )
        return points, tangents / norms(tangents)[..., None], fit.tolerance / (2 * steepness)

    # Arcs are joined by their ends, so they have to stay longer than the distance at which ends are the same.
    fraction_of_spine = abs(paths.t[:, 1] - paths.t[:, 0]) / (spine.smooth_spans.t[-1, 1] - spine.smooth_spans.t[0, 0])
    girth = np.sqrt(2 * radius * np.minimum(paths.depth, radius)) + spine.precision.size * fraction_of_spine
    shortest = np.fmax(2 * clear.max(axis=1), np.fmin(16 * fit.resolution / girth, 0.25))
    arcs, path, fraction, missed = fit_arcs(evaluate, shortest)
    segments = _segments(fit, arcs, parameter(path, fraction.T).T, paths.smooth_span[path], hand[path] == 0)
    return segments, np.sort(paths.t[missed])


def refit(fit: CanalFit, view: CanalPlane, index: Indices) -> CanalRefit:
    """The section within the given pieces, with the true surface's topology."""
    spine = fit.spine
    keys, rims = _keys(fit, view, index)
    intervals, touching, contacts = true_intervals(keys, lambda t: view.clearances(*spine.at(t)), spine.precision)
    contacts = contacts[contacts.node == 0]

    # A plane square to the spine holds a whole circle, and the interval between its two turns has no length.
    sweeps = spine.sweeps(intervals.t, intervals.smooth_span)
    loop = (intervals.node == TURN).all(axis=1)
    speck = loop & (sweeps.ball[..., 3].max(axis=1) <= 10 * spine.precision.touch)
    level = loop & ~speck & (norms(view.turn(sweeps.heading)[..., :2]).max(axis=1) <= 1e-7)
    rims = rims[rims.t.argsort()]
    # Two stretches that meet smoothly share their circle.
    twin = norms(rims.place - np.roll(rims.place, 1, axis=0)) <= spine.precision.touch
    twin[:1] = False
    t = np.concatenate((intervals.t[level].sum(axis=1) / 2, rims.t[~twin]))
    segments = [_circles(fit, view, t, np.concatenate((intervals.smooth_span[level], rims.smooth_span[~twin])))]

    warnings: tuple[str, ...] = ()
    if (rest := ~level & ~speck).any():
        fitted, missed = _fitted(fit, view, intervals[rest], touching[rest])
        segments.append(fitted)
        if len(missed):
            warnings = (f"The section may be outside the tolerance {in_words(spine.path, missed)}.",)
    if speck.any():
        warnings += (
            f"A loop {in_words(spine.path, intervals.t[speck])} is too small to draw, and is given as a point.",
        )
    points, _, _ = _points(spine, view, contacts.t, contacts.smooth_span, contacts.sides(), np.zeros(len(contacts)))
    points = np.concatenate((points, view.see(sweeps.ball[speck, 0])[:, :2]))
    t, smooth_span = (
        np.append(contacts.t, intervals.t[speck, 0]),
        np.append(contacts.smooth_span, intervals.smooth_span[speck]),
    )
    return CanalRefit(segments, points, _pieces(fit, t, smooth_span), warnings)
