"""Near a tangency, new quadrics that agree with the true surface wherever the topology is decided.

They are bi-conics through the true roots and extrema of the clearances. At the ends of a run they take over the
chain's own radius and slope, so the section stays G1.
"""

from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.circles.intervals import Intervals
from quadrica.algorithms.quadrics.arc_pairs import TURN, ArcPairs, conic_kinds, minus_square
from quadrica.curves.arcs import LINE
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, ranges
from quadrica.surfaces.revolution.cells import ProfileSpans
from quadrica.surfaces.revolution.decomposition.distance import distances
from quadrica.surfaces.revolution.decomposition.fit import RevolutionFit
from quadrica.surfaces.revolution.decomposition.interpolants import end_steps, hermite, in_pairs
from quadrica.surfaces.revolution.decomposition.patches import CoaxialPatches
from quadrica.surfaces.revolution.section.intervals import cut_circles
from quadrica.surfaces.revolution.section.plane import AxialPlane

#: The node of a knot inside an interval, where bands always meet.
_INNER = 2**30

#: The error allowed, as a share of how deep the plane cuts there. It gives a loop below the tolerance its true shape.
_SHAPE = 2e-3
_ROUNDS = 24


@dataclass(frozen=True)
class RevolutionRefit:
    """The section within the doubtful patches.

    Attributes:
        bands: Its bands, in no order.
        contact_node, contact_s: The nodes at which the plane touches a circle, and where.
        warnings: Where the tolerance could not be kept.
    """

    bands: list[ArcPairs]
    contact_node: Indices
    contact_s: Floats
    warnings: tuple[str, ...]


def _depth(view: AxialPlane, r: Floats, z: Floats) -> Floats:
    return np.minimum(*view.clearances(r, z))


def _contacts(node: Indices, side: Floats) -> Mask:
    """Which intervals have an end at which the plane is tangent."""
    return ((side != 0) & (node != TURN)).any(axis=1)


def _cut(intervals: Intervals, knot: Floats, owner: Indices) -> Intervals:
    """The intervals cut at rising knots, each inside the interval `owner`."""
    pieces = intervals[np.sort(np.concatenate((np.arange(len(intervals)), owner)))]
    before = owner + np.arange(len(owner))
    for values, value in ((pieces.t, knot), (pieces.node, _INNER), (pieces.side, 0)):
        values[before, 1] = values[before + 1, 0] = value
    return pieces


def _cut_at_joints(fit: RevolutionFit, view: AxialPlane, intervals: Intervals) -> Intervals:
    """Keep those knots of the chain that are well inside an interval: they already suit the tolerance."""
    start, end = intervals.t.T
    patch, owner = ranges(fit.starts.searchsorted(start, "right"), fit.starts.searchsorted(end))
    t = fit.starts[patch]
    roomy = (t - start[owner] > 0.2 * (t - fit.starts[patch - 1])) & (
        end[owner] - t > 0.2 * (fit.patches.t[patch, 1] - t)
    )
    r, z = fit.meridian.profile.derivatives(t, 0)[0]
    keep = roomy & (_depth(view, abs(r), z) > 4 * fit.meridian.precision.touch)
    return _cut(intervals, t[keep], owner[keep])


def _blend(fit: RevolutionFit, intervals: Intervals, spans: ProfileSpans) -> Mask:
    """Give the ends that meet the chain in mid-stretch the chain's radius and tangent. Returns the rows changed."""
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


def _bands(
    s: Floats, x: Floats, w: Floats, node: Indices, side: Floats, t: Floats, touch: float
) -> tuple[ArcPairs, Mask]:
    """The bands of patches that are known to be cut throughout, and which of them had to be forced to be."""
    q = minus_square(w, x)
    radius = np.sqrt(w[:, ::2].max(axis=1))
    q[:, ::2] = np.where(side != 0, 0.0, np.maximum(q[:, ::2], 1e-16 * w[:, ::2]))
    # At a tangency the branches leave as lines.
    contact = _contacts(node, side) & (q[:, ::2].max(axis=1) > 0)
    q[contact & (abs(q[:, 1]) <= 4 * touch * radius), 1] = 0
    least = -(1 - 1e-9) * np.sqrt(q[:, 0] * q[:, 2])
    forced = q[:, 1] < least
    q[:, 1] = np.maximum(q[:, 1], least)
    return ArcPairs(s, q, conic_kinds(s, q, radius), node, t), forced


def _exact_bands(fit: RevolutionFit, view: AxialPlane, intervals: Intervals, patch: Indices) -> ArcPairs:
    """The bands of intervals on which the chain is the true surface, from the digits at their own ends."""
    spans = fit.meridian.spans(intervals.t, intervals.smooth_span)
    whole = fit.patches[patch]
    bend = whole.w @ (1, -2, 1) * (np.diff(spans.z) / np.diff(whole.z))[:, 0] ** 2
    w0, w2 = spans.r.T**2
    w1 = np.where(fit.meridian.smooth_spans.straight[intervals.smooth_span], spans.r.prod(axis=1), (w0 + w2 - bend) / 2)
    s, x = _ends(view, spans, intervals.side)
    touch = fit.meridian.precision.touch
    return _bands(s, x, columns(w0, w1, w2), intervals.node, intervals.side, intervals.t[:, 0], touch)[0]


def _biconic_bands(fit: RevolutionFit, view: AxialPlane, intervals: Intervals) -> tuple[ArcPairs, Floats, Mask]:
    """Two bands for each interval, the interval's error, and whether halving it would be worth while."""
    meridian, touch = fit.meridian, fit.meridian.precision.touch
    spans = meridian.spans(intervals.t, intervals.smooth_span)
    blended = _blend(fit, intervals, spans)
    t = intervals.t.sum(axis=1) / 2
    r, z, _, _ = meridian.at(t)
    u = (z - spans.z[:, 0]) / (spans.z[:, 1] - spans.z[:, 0])
    fraction = np.fmin(np.fmax(u, 0.05), 0.95)

    def halves(ends: Floats) -> Floats:
        return in_pairs(ends, ends[:, 0] + fraction * (ends[:, 1] - ends[:, 0]))

    s, x = (halves(ends) for ends in _ends(view, spans, intervals.side))
    leave, knot, arrive = hermite(spans.r**2, end_steps(spans, u, r), fraction)
    w = columns(spans.r[:, 0] ** 2, leave, knot, knot, arrive, spans.r[:, 1] ** 2).reshape(-1, 3)
    # A bi-conic that swings clear of the plane gives way to the cone, which cannot.
    swings, radii = knot <= x[::2, 1] ** 2, halves(spans.r)
    w = np.where(swings.repeat(2)[:, None], radii[:, [0, 0, 1]] * radii[:, [0, 1, 1]], w)
    pieces = _cut(intervals, t, np.arange(len(t)))
    bands, forced = _bands(s, x, w, pieces.node, pieces.side, pieces.t[:, 0], touch)
    forced = forced[::2] | forced[1::2] | swings

    patches = CoaxialPatches(halves(spans.z), bands.q - minus_square(np.zeros(3), x), pieces.t, pieces.smooth_span)
    error = distances(meridian, patches).reshape(-1, 2).max(axis=1)
    goal = np.minimum(np.maximum(_SHAPE * intervals.depth, 2 * touch), fit.tolerance)
    depth = _depth(view, r, z)
    # Forcing a band costs a kink. Next to a contact of high order that cannot be avoided, only made too small to see.
    contact = _contacts(intervals.node, intervals.side)
    poor = (forced & (depth > np.where(contact, goal, touch))) | ~(error <= np.where(blended, fit.tolerance, goal))
    return bands, error, poor & (depth > touch / 100)


def refit(fit: RevolutionFit, view: AxialPlane, index: Indices) -> RevolutionRefit:
    """The section within the given patches, with the true surface's topology."""
    intervals, touching, contacts = cut_circles(fit, view, index)
    patch = np.maximum(fit.starts.searchsorted(intervals.t[:, 0], "right") - 1, 0)
    exact = fit.exact[patch] & ~touching
    bands = []
    if touching.any():
        lines = intervals[touching]
        s, _ = _ends(view, fit.meridian.spans(lines.t, lines.smooth_span), lines.side)
        bands.append(ArcPairs(s, np.zeros((len(s), 3)), np.full(len(s), LINE), lines.node, lines.t[:, 0]))
    if exact.any():
        bands.append(_exact_bands(fit, view, intervals[exact], patch[exact]))

    warnings: tuple[str, ...] = ()
    intervals = intervals[~exact & ~touching]
    if len(intervals):
        intervals = _cut_at_joints(fit, view, intervals)
    for remaining in range(_ROUNDS, -1, -1):
        if not len(intervals):
            break
        pairs, error, halve = _biconic_bands(fit, view, intervals)
        halve &= remaining > 0
        bands.append(pairs[~halve.repeat(2)])
        if (missed := ~halve & ~(error <= fit.tolerance + fit.meridian.precision.touch)).any():
            r, z, _, _ = fit.meridian.at(intervals.t[missed][:1].mean(axis=1))
            warnings = (f"Near r = {r[0]:.6g}, z = {z[0]:.6g} the section may be outside the tolerance.",)
        intervals = intervals[halve]
        intervals = _cut(intervals, intervals.t.sum(axis=1) / 2, np.arange(len(intervals)))
    r, z = contacts.place.T
    return RevolutionRefit(bands, contacts.node, view.across * z - view.along * contacts.sides() * r, warnings)
