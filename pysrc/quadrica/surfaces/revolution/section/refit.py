"""Near a tangency, new quadrics that agree with the true surface wherever the topology is decided.

They are bi-conics through the true roots and extrema of the clearances. At the ends of a run they take over the
chain's own radius and slope, so the section stays G1.
"""

from functools import partial

import numpy as np

from quadrica.algorithms.circles.intervals import Intervals, Keys, run_keys, settled, true_intervals
from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs, conic_kinds, minus_square
from quadrica.algorithms.quadrics.conic_arcs import INNER
from quadrica.curves.arcs import LINE
from quadrica.curves.network import SingularPoint
from quadrica.curves.section import PlaneSection
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, ranges
from quadrica.surfaces.revolution.cells import ProfileSpans
from quadrica.surfaces.revolution.decomposition.distance import distances
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.decomposition.interpolants import end_steps, hermite, in_pairs
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches
from quadrica.surfaces.revolution.section.plane import AxialPlane
from quadrica.surfaces.revolution.section.tangency import extrema

#: The error allowed, as a fraction of how deep the plane cuts there, so that a loop below the tolerance has its shape.
_SHAPE = 2e-3
#: How often an interval may be halved, which bounds the work beside a contact of high order.
_ROUNDS = 24
#: A knot of the chain is kept if it leaves this fraction of the patch on both sides, which avoids very short arcs.
_LEAST_PART = 0.2
#: A depth of up to this many `touch` may be a tangency: no knot is kept there, and branches leave as lines.
_TANGENT_DEPTH = 4
#: Below this fraction of `touch`, a depth is too small for halving to improve anything.
_LEAST_DEPTH = 1e-2
#: The knot of a bi-conic stays this fraction of its height away from both ends, so that neither half degenerates.
_KNOT_MARGIN = 0.05
#: The least y² / r² at an end that is cut. It is below rounding, and keeps the end from being taken for a turn.
_LEAST_WIDTH = 1e-16
#: The middle coefficient stays this fraction above the value at which y would reach 0 inside a pair.
_WAIST_MARGIN = 1e-9


def _cut_circles(fit: RevolutionFit, view: AxialPlane, index: Indices) -> tuple[Intervals, Mask, Keys]:
    """As `true_intervals`, for the given patches. A key's place is its (r, z)."""
    meridian, patches = fit.meridian, fit.patches
    stationary = partial(extrema, meridian, view.across, view.along)
    t, run, patch, end = run_keys(patches.t, patches.smooth_span, index, stationary)
    smooth_span, (first, last) = patches.smooth_span[patch], patch[end].reshape(2, -1)
    ends = meridian.spans(t[end].reshape(2, -1).T, patches.smooth_span[first])
    r, z = meridian.profile.derivatives(t[~end], 0)[0]
    node = np.concatenate((fit.joints[first, 0], fit.joints[last, 1], 2 * len(patches) + np.arange(len(r))))
    r, z = np.concatenate((*ends.r.T, abs(r))), np.concatenate((*ends.z.T, z))
    clearance = settled(columns(*view.clearances(r, z)), r, meridian.precision.touch)

    def clearances(t: Floats) -> tuple[Floats, Floats]:
        r, z = meridian.profile.derivatives(t, 0)[0]
        return view.clearances(abs(r), z)

    return true_intervals(
        Keys(t, columns(r, z), run, smooth_span, node, end, clearance), clearances, meridian.precision
    )


def _depth(view: AxialPlane, r: Floats, z: Floats) -> Floats:
    return np.minimum(*view.clearances(r, z))


def _contacts(node: Indices, side: Floats) -> Mask:
    """Which intervals have an end at which the plane is tangent."""
    return ((side != 0) & (node != TURN)).any(axis=1)


def _cut(intervals: Intervals, knot: Floats, owner: Indices) -> Intervals:
    """The intervals cut at rising knots, each inside the interval `owner`."""
    pieces = intervals[np.sort(np.concatenate((np.arange(len(intervals)), owner)))]
    before = owner + np.arange(len(owner))
    for values, value in ((pieces.t, knot), (pieces.node, INNER), (pieces.side, 0)):
        values[before, 1] = values[before + 1, 0] = value
    return pieces


def _cut_at_joints(fit: RevolutionFit, view: AxialPlane, intervals: Intervals) -> Intervals:
    """Keep those knots of the chain that are well inside an interval: they already suit the tolerance."""
    start, end = intervals.t.T
    patch, owner = ranges(fit.starts.searchsorted(start, "right"), fit.starts.searchsorted(end))
    t = fit.starts[patch]
    inside = np.minimum(
        (t - start[owner]) / (t - fit.starts[patch - 1]), (end[owner] - t) / (fit.patches.t[patch, 1] - t)
    )
    r, z = fit.meridian.profile.derivatives(t, 0)[0]
    keep = (inside > _LEAST_PART) & (_depth(view, abs(r), z) > _TANGENT_DEPTH * fit.meridian.precision.touch)
    return _cut(intervals, t[keep], owner[keep])


def _blend(fit: RevolutionFit, intervals: Intervals, spans: ProfileSpans) -> Mask:
    """Give the ends that meet the chain inside a smooth span its radius and tangent. Returns the rows changed."""
    inner = intervals.t != fit.meridian.smooth_spans.t[intervals.smooth_span]
    row, end = (inner & (intervals.node >= 0) & (intervals.node < len(fit.patches))).nonzero()
    patch = fit.patches[intervals.node[row, end]]  # the one that starts there; the chain is G1, or has no slope to keep
    r = np.sqrt(patch.w[:, 0])
    dr, dz = (patch.w[:, 1] - patch.w[:, 0]) / r, patch.z[:, 1] - patch.z[:, 0]
    speed = np.hypot(dr, dz)
    spans.r[row, end], spans.dr[row, end], spans.dz[row, end] = r, dr / speed, dz / speed
    return np.bincount(row, minlength=len(intervals)) > 0


def _ends(view: AxialPlane, spans: ProfileSpans, side: Floats) -> tuple[Floats, Floats]:
    """s and x at both ends. Where the plane touches the circle, x is exact and gives s without a division."""
    s = np.where(side != 0, view.across * spans.z - view.along * side * spans.r, view.s_at_height(spans.z))
    return s, np.where(side != 0, side * spans.r, view.x_at(s))


def _pairs(
    s: Floats, x: Floats, w: Floats, node: Indices, side: Floats, t: Floats, touch: float
) -> tuple[ArcPairs, Mask]:
    """The arc pairs of patches that are known to be cut throughout, and which of them had to be forced to be."""
    q = minus_square(w, x)
    radius = np.sqrt(w[:, ::2].max(axis=1))
    q[:, ::2] = np.where(side != 0, 0.0, np.maximum(q[:, ::2], _LEAST_WIDTH * w[:, ::2]))
    # At a tangency the branches leave as lines.
    contact = _contacts(node, side) & (q[:, ::2].max(axis=1) > 0)
    q[contact & (abs(q[:, 1]) <= _TANGENT_DEPTH * touch * radius), 1] = 0
    least = -(1 - _WAIST_MARGIN) * np.sqrt(q[:, 0] * q[:, 2])
    forced = q[:, 1] < least
    q[:, 1] = np.maximum(q[:, 1], least)
    return ArcPairs(s, q, conic_kinds(s, q, radius), node, t), forced


def _exact_pairs(fit: RevolutionFit, view: AxialPlane, intervals: Intervals, patch: Indices) -> ArcPairs:
    """The arc pairs of intervals on which the chain is the true surface, from the digits at their own ends."""
    spans = fit.meridian.spans(intervals.t, intervals.smooth_span)
    whole = fit.patches[patch]
    bend = whole.w @ (1, -2, 1) * (np.diff(spans.z) / np.diff(whole.z))[:, 0] ** 2
    w0, w2 = spans.r.T**2
    w1 = np.where(fit.meridian.smooth_spans.straight[intervals.smooth_span], spans.r.prod(axis=1), (w0 + w2 - bend) / 2)
    s, x = _ends(view, spans, intervals.side)
    touch = fit.meridian.precision.touch
    return _pairs(s, x, columns(w0, w1, w2), intervals.node, intervals.side, intervals.t[:, 0], touch)[0]


def _biconic_pairs(fit: RevolutionFit, view: AxialPlane, intervals: Intervals) -> tuple[ArcPairs, Floats, Mask]:
    """Two arc pairs for each interval, the interval's error, and whether halving it would be worth while."""
    meridian, touch = fit.meridian, fit.meridian.precision.touch
    spans = meridian.spans(intervals.t, intervals.smooth_span)
    blended = _blend(fit, intervals, spans)
    t = intervals.t.sum(axis=1) / 2
    r, z, _, _ = meridian.at(t)
    u = (z - spans.z[:, 0]) / (spans.z[:, 1] - spans.z[:, 0])
    fraction = np.fmin(np.fmax(u, _KNOT_MARGIN), 1 - _KNOT_MARGIN)

    def halves(ends: Floats) -> Floats:
        return in_pairs(ends, ends[:, 0] + fraction * (ends[:, 1] - ends[:, 0]))

    s, x = (halves(ends) for ends in _ends(view, spans, intervals.side))
    leave, knot, arrive = hermite(spans.r**2, end_steps(spans, u, r), fraction)
    w = columns(spans.r[:, 0] ** 2, leave, knot, knot, arrive, spans.r[:, 1] ** 2).reshape(-1, 3)
    # Where the knot of a bi-conic falls short of the plane, the cone is used, which is cut throughout.
    short, radii = knot <= x[::2, 1] ** 2, halves(spans.r)
    w = np.where(short.repeat(2)[:, None], radii[:, [0, 0, 1]] * radii[:, [0, 1, 1]], w)
    pieces = _cut(intervals, t, np.arange(len(t)))
    pairs, forced = _pairs(s, x, w, pieces.node, pieces.side, pieces.t[:, 0], touch)
    forced = forced[::2] | forced[1::2] | short

    patches = CoaxialPatches(pieces.t, pieces.smooth_span, halves(spans.z), pairs.q - minus_square(np.zeros(3), x))
    error = distances(meridian, patches).reshape(-1, 2).max(axis=1)
    goal = np.minimum(np.maximum(_SHAPE * intervals.depth, 2 * touch), fit.tolerance)
    depth = _depth(view, r, z)
    # A forced pair has a kink. Next to a contact of high order that cannot be avoided, only made too small to see.
    contact = _contacts(intervals.node, intervals.side)
    poor = (forced & (depth > np.where(contact, goal, touch))) | ~(error <= np.where(blended, fit.tolerance, goal))
    return pairs, error, poor & (depth > _LEAST_DEPTH * touch)


def refit(fit: RevolutionFit, view: AxialPlane, index: Indices, section: PlaneSection) -> list[ArcPairs]:
    """The arc pairs of the given patches, in no order. Isolated points and a warning go to the section."""
    intervals, touching, contacts = _cut_circles(fit, view, index)
    linked = set(intervals.node.ravel().tolist())
    alone = contacts[np.array([node not in linked for node in contacts.node.tolist()], bool)]
    s = view.across * alone.place[:, 1] - view.along * alone.sides() * alone.place[:, 0]
    section.points = [SingularPoint((0.0, own), "isolated") for own in s.tolist()]

    patch = np.maximum(fit.starts.searchsorted(intervals.t[:, 0], "right") - 1, 0)
    exact = fit.exact[patch] & ~touching
    found = []
    if touching.any():
        lines = intervals[touching]
        s, _ = _ends(view, fit.meridian.spans(lines.t, lines.smooth_span), lines.side)
        found.append(ArcPairs(s, np.zeros((len(s), 3)), np.full(len(s), LINE), lines.node, lines.t[:, 0]))
    if exact.any():
        found.append(_exact_pairs(fit, view, intervals[exact], patch[exact]))

    warnings: tuple[str, ...] = ()
    intervals = intervals[~exact & ~touching]
    if len(intervals):
        intervals = _cut_at_joints(fit, view, intervals)
    for remaining in range(_ROUNDS, -1, -1):
        if not len(intervals):
            break
        pairs, error, halve = _biconic_pairs(fit, view, intervals)
        halve &= remaining > 0
        found.append(pairs[~halve.repeat(2)])
        if (missed := ~halve & ~(error <= fit.tolerance + fit.meridian.precision.touch)).any():
            r, z, _, _ = fit.meridian.at(intervals.t[missed][:1].mean(axis=1))
            warnings = (f"Near r = {r[0]:.6g}, z = {z[0]:.6g} the section may be outside the tolerance.",)
        intervals = intervals[halve]
        intervals = _cut(intervals, intervals.t.sum(axis=1) / 2, np.arange(len(intervals)))
    section.warnings = warnings + section.warnings
    return found
