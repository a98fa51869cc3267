"""Where a true surface meets a condition on its normal: contours and isophotes, joined into whole curves."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, Circles, TangentCircles
from quadrica.algorithms.circles.intervals import Intervals, Keys, true_intervals
from quadrica.algorithms.quadrics.arc_pairs import TURN
from quadrica.algorithms.quadrics.spheres import between_rims
from quadrica.algorithms.silhouette.branches import Branches
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.algorithms.silhouette.keys import WHOLE, WHOLE_COSINE, ZERO_COSINE, find_keys
from quadrica.curves.arcs import Arcs, circle_parts
from quadrica.curves.linking import link_runs
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.numerics.arrays import Floats, Indices, groups
from quadrica.numerics.boxes import near_pairs
from quadrica.numerics.budget import spend
from quadrica.numerics.graphs import labels, members, one_of_each
from quadrica.numerics.vectors import crosses, dots, perpendiculars

_LINK_RADIUS = 1e-5  # of the size; at a turning point, an end is known only to the square root of the error in t
_END_ON = 100 * ZERO_COSINE  # a circle whose `a` is below this is seen along its axis: its branches would be noise
_SLANT = np.array([0.6, -0.64, 0.48])  # a unit vector; so far along it from their centres, concentric circles differ
_REGION_COST = 600  # of the boundary of one region
_MOST_CIRCLES = 100  # crossings are sought on so many whole circles, which bounds the work on a noisy profile


def _on_spheres(family: CircleFamily, condition: Condition) -> tuple[Arcs, Indices, Floats]:
    """The arcs on corners and caps, a number for each run of them, and the points to which a circle has shrunk."""
    joints, touch, near = family.spheres(), family.precision.touch, family.precision.near_contact
    if not len(joints):
        return Arcs.none(3), np.empty(0, np.intp), np.empty((0, 3))
    height, axis, radius = condition.on_spheres(joints.ball)
    centre, first = joints.ball[:, :3] + height[:, None] * axis, perpendiculars(axis)
    second, inward = crosses(axis, first), joints.axis * ((1,), (-1,))
    least = joints.height * (1, -1) - height[:, None] * dots(inward, axis[:, None])
    slant = np.stack((dots(inward, first[:, None]), dots(inward, second[:, None])), axis=-1)
    row, start, end = between_rims(radius, least, slant, touch, np.zeros(least.shape, bool))
    wide = (end - start) * radius[row] > near
    row = row[wide]
    arcs, run = circle_parts(centre[row], first[row], second[row], radius[row], start[wide], end[wide])
    return arcs, run, centre[(abs(abs(height) - joints.ball[:, 3]) <= touch) & joints.shows(centre, near)]


def _distinct(circles: TangentCircles, radius: float) -> TangentCircles:
    """One of each group of circles that coincide within `radius`, without those that are points."""
    circles = circles[circles.radius > radius]
    return circles[np.sort(one_of_each(labels(np.column_stack((circles.centre, circles.radius)), radius)))]


def _whole_circles(family: CircleFamily, regions: Intervals, circles: TangentCircles, kind: str) -> CurveNetwork:
    """The circles that meet the condition all round, and the boundaries of the intervals of such circles."""
    radius = family.precision.near_contact
    circles = _distinct(circles, radius)
    if not len(regions):
        return circles.network(kind)
    starts, ends = (family.rings(t, regions.smooth_span) for t in regions.t.T)
    first, last = groups(starts[1:].apart(ends[:-1]) <= radius)
    spend(_REGION_COST * len(first))
    rims = [TangentCircles.join([starts[a, None], ends[b, None]]) for a, b in zip(first, last, strict=True)]
    parts = [_distinct(own, radius).network(kind).labelled(region=region) for region, own in enumerate(rims)]
    edges = TangentCircles.join([starts, ends])
    marks, edge_marks = (own.centre + own.radius[:, None] * _SLANT for own in (circles, edges))
    circle, edge = near_pairs(marks, edge_marks, 2 * radius)
    loose = np.bincount(circle, circles[circle].apart(edges[edge]) <= radius, len(circles)) == 0
    return CurveNetwork.join([circles[loose].network(kind), *parts])


def isolated(points: Floats, network: CurveNetwork, radius: float) -> list[SingularPoint]:
    """Those of the points (n, 3) that no arc ends near, with one for all that coincide."""
    ends = network.arcs.points[:, ::2].reshape(-1, 3)
    alone = np.delete(points, near_pairs(points, ends, radius)[0], axis=0)
    return [SingularPoint(tuple(point), "isolated") for point in alone[one_of_each(labels(alone, radius))].tolist()]


def _singular_points(
    family: CircleFamily, condition: Condition, contacts: Keys, more: Floats, branches: CurveNetwork, radius: float
) -> list[SingularPoint]:
    """The contacts that no branch reaches, and the places where branches cross a whole circle."""
    circles = family.rings(contacts.t, contacts.smooth_span)
    whole = contacts.node == WHOLE
    points = circles.points(np.nan_to_num(condition.directions(circles, np.zeros(len(circles)))))
    found = isolated(np.concatenate((points[~whole | (circles.radius <= radius)], more)), branches, radius)
    ends, circles = branches.arcs.points[:, ::2].reshape(-1, 3), _distinct(circles[whole], radius)[:_MOST_CIRCLES]
    for circle in map(Circles, circles.centre, circles.axis, circles.radius):
        on = ends[circle.distances(ends) <= radius]
        shared = [group[0] for group in members(labels(on, radius)) if len(group) > 1]
        found += [SingularPoint(tuple(point), "crossing") for point in on[shared].tolist()]
    return found


def locus(family: CircleFamily, condition: Condition, tolerance: float, kind: str) -> CurveNetwork:
    """The curves on which the surface meets the condition, within `tolerance` of the true ones."""
    size = family.precision.size
    keys = find_keys(family, condition)

    def clearances(t: Floats) -> tuple[Floats, Floats]:
        above, below = condition.clearances(family.rings(t, np.zeros(t.shape, np.intp)))
        return size * above, size * below

    intervals, touching, contacts = true_intervals(keys, clearances, family.precision)
    ends_and_middle = np.column_stack((intervals.t, intervals.t.sum(axis=1) / 2))
    _, a, b = condition.line(family.rings(ends_and_middle, intervals.smooth_span[:, None]))
    # Seen along its axis, a circle meets the condition all round or nowhere, and its interval has no length.
    end_on = (intervals.node == TURN).all(axis=1) & (abs(a[:, :2]).max(axis=1) <= _END_ON)
    region = touching & (intervals.node == WHOLE).all(axis=1) & (abs(b[:, 2]) <= WHOLE_COSINE)
    whole = contacts[contacts.node == WHOLE]
    t = np.concatenate((ends_and_middle[end_on, 2], whole.t))
    smooth_span = np.concatenate((intervals.smooth_span[end_on], whole.smooth_span))
    parts = [_whole_circles(family, intervals[region], family.rings(t, smooth_span), kind)] if len(t) else []

    arcs, run, shrunk = _on_spheres(family, condition)
    cusps, warnings, radius = None, family.warnings, _LINK_RADIUS * size
    branches = Branches(family, condition, intervals[~end_on & ~region], touching[~end_on & ~region])
    if len(branches):
        fitted = branches.fit(tolerance)
        cusps = branches.cusps(fitted) if kind == "silhouette" else None
        arcs, run = Arcs.join([fitted.arcs, arcs]), np.concatenate((fitted.curve, len(branches) + run))
        warnings += (f"A {kind} may be outside the tolerance where it turns sharply.",) * bool(fitted.missed.any())
    linked = link_runs(arcs, run, radius, kind, cusps)
    if len(contacts) or len(shrunk):
        parts.append(CurveNetwork(points=_singular_points(family, condition, contacts, shrunk, linked, radius)))
    return CurveNetwork.join([linked, *parts, CurveNetwork(warnings=warnings)])
