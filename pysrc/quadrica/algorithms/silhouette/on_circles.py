"""Where a true surface meets a condition on its normal: contours and isophotes, joined into whole curves."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, TangentCircles
from quadrica.algorithms.circles.intervals import Intervals, Keys, true_intervals
from quadrica.algorithms.quadrics.arc_pairs import TURN
from quadrica.algorithms.quadrics.spheres import between_rims
from quadrica.algorithms.silhouette.branches import Branches
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.algorithms.silhouette.keys import TOUCH, WHOLE, find_keys
from quadrica.curves.arcs import Arcs, circle_parts
from quadrica.curves.linking import link_runs
from quadrica.curves.network import CurveNetwork, SingularPoint
from quadrica.numerics.arrays import Floats, Indices, groups
from quadrica.numerics.graphs import labels, members, one_of_each
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars


def _clusters(points: Floats, radius: float) -> list[Indices]:
    """The groups of points that coincide within about `radius`."""
    return members(labels(points, radius))


def _on_spheres(family: CircleFamily, condition: Condition) -> tuple[Arcs, Indices, Floats]:
    """The arcs on corners and caps, a number for each run of them, and the points to which a circle has shrunk."""
    joints, touch = family.spheres(), family.precision.touch
    if not len(joints):
        return Arcs.none(3), np.empty(0, np.intp), np.empty((0, 3))
    height, axis, radius = condition.on_spheres(joints.ball)
    centre, first = joints.ball[:, :3] + height[:, None] * axis, perpendiculars(axis)
    second, inward = crosses(axis, first), joints.axis * ((1,), (-1,))
    least = joints.height * (1, -1) - height[:, None] * dots(inward, axis[:, None])
    slant = np.stack((dots(inward, first[:, None]), dots(inward, second[:, None])), axis=-1)
    row, start, end = between_rims(radius, least, slant, touch, np.zeros(least.shape, bool))
    wide = (end - start) * radius[row] > 1e3 * touch
    row = row[wide]
    arcs, run = circle_parts(centre[row], first[row], second[row], radius[row], start[wide], end[wide])
    return arcs, run, centre[(abs(abs(height) - joints.ball[:, 3]) <= touch) & joints.shows(centre, 1e3 * touch)]


def _distinct(rings: TangentCircles, radius: float) -> TangentCircles:
    rings = rings[rings.radius > radius]
    clusters = _clusters(np.column_stack((rings.centre, rings.radius)), radius)
    return rings[np.array(sorted(cluster[0] for cluster in clusters), np.intp)]


def _whole_circles(family: CircleFamily, bands: Intervals, t: Floats, smooth_span: Indices, kind: str) -> CurveNetwork:
    """The circles at t that meet the condition all round, and the bands of such circles as regions."""
    radius = family.precision.near_contact
    circles = _distinct(family.rings(t, smooth_span), radius)
    if not len(bands):
        return circles.network(kind)
    starts, ends = family.rings(bands.t[:, 0], bands.smooth_span), family.rings(bands.t[:, 1], bands.smooth_span)
    parts = []
    for region, (first, last) in enumerate(zip(*groups(starts[1:].apart(ends[:-1]) <= radius), strict=True)):
        rims = _distinct(TangentCircles.join([starts[first, None], ends[last, None]]), radius).network(kind)
        parts.append(rims.labelled(region=region))
    edges = TangentCircles.join([starts, ends])
    loose = [ring for ring in range(len(circles)) if edges.apart(circles[ring, None]).min() > radius]
    return CurveNetwork.join([circles[np.array(loose, np.intp)].network(kind), *parts])


def isolated(points: Floats, lines: CurveNetwork, radius: float) -> list[SingularPoint]:
    """Those of the points (n, 3) that no arc ends near, with one for all that coincide."""
    tips = lines.arcs.points[:, ::2].reshape(-1, 3)
    alone = np.reshape([point for point in points if norms(tips - point).min(initial=np.inf) > radius], (-1, 3))
    return [SingularPoint(tuple(point), "isolated") for point in alone[one_of_each(labels(alone, radius))].tolist()]


def _singular_points(
    family: CircleFamily, condition: Condition, contacts: Keys, more: Floats, branches: CurveNetwork, radius: float
) -> list[SingularPoint]:
    """The contacts that no branch reaches, and the places where branches cross a whole circle."""
    rings = family.rings(contacts.t, contacts.smooth_span)
    whole = contacts.node == WHOLE
    points = rings.centre + rings.radius[:, None] * np.nan_to_num(condition.directions(rings, np.zeros(len(rings))))
    points = np.concatenate((points[~whole | (rings.radius <= radius)], more))
    tips = branches.arcs.points[:, ::2].reshape(-1, 3)
    found = isolated(points, branches, radius)
    for ring in _distinct(rings[whole], radius)[:100].each():
        on = tips[ring.distances(tips) <= radius]
        found += [
            SingularPoint(tuple(on[group[0]].tolist()), "crossing") for group in _clusters(on, radius) if len(group) > 1
        ]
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
    # Seen along its axis a circle is all or nothing, and the interval between its two turns has no length.
    level = (intervals.node == TURN).all(axis=1) & (abs(a[:, :2]).max(axis=1) <= 100 * TOUCH)
    band = touching & (intervals.node == WHOLE).all(axis=1) & (abs(b[:, 2]) <= 4 * TOUCH)
    whole = contacts[contacts.node == WHOLE]
    t, smooth_span = (
        np.concatenate((intervals.t[level].sum(axis=1) / 2, whole.t)),
        np.concatenate((intervals.smooth_span[level], whole.smooth_span)),
    )
    circles = _whole_circles(family, intervals[band], t, smooth_span, kind) if len(t) else CurveNetwork()

    arcs, run, shrunk = _on_spheres(family, condition)
    cusps: Floats = np.empty(0)
    warnings = family.warnings
    branches = Branches(family, condition, intervals[~level & ~band], touching[~level & ~band])
    if len(branches):
        fitted, branch, fraction, missed = branches.arcs(tolerance)
        cusps = branches.cusps(fitted, branch, fraction) if kind == "silhouette" else cusps
        arcs, run = Arcs.join([fitted, arcs]), np.concatenate((branch, len(branches) + run))
        warnings += (f"A {kind} may be outside the tolerance where it turns sharply.",) * missed
    radius = 1e-5 * size
    lines = link_runs(arcs, run, radius, kind, cusps)
    points = (
        _singular_points(family, condition, contacts, shrunk, lines, radius) if len(contacts) or len(shrunk) else []
    )
    return CurveNetwork.join([lines, circles, CurveNetwork(points=points, warnings=warnings)])
