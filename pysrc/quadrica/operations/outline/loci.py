"""Where a true surface meets a condition on its normal: contours and isophotes, joined into whole curves."""

from dataclasses import replace

import numpy as np

from quadrica.curves.arcs import Arcs, circle_parts
from quadrica.curves.curve_set import SingularPoint
from quadrica.curves.joining import go_straight, in_order, walk
from quadrica.numerics.arrays import Floats, Indices, groups
from quadrica.numerics.graphs import labels, members, one_of_each
from quadrica.numerics.vectors import crosses, dots, norms, squares_to
from quadrica.operations.outline.branches import Branches
from quadrica.operations.outline.conditions import Condition
from quadrica.operations.outline.keys import TOUCH, WHOLE, find_keys
from quadrica.operations.outline.lines import Line, Lines
from quadrica.operations.section.bands import TURN
from quadrica.operations.section.canal.segments import between_rims
from quadrica.operations.section.intervals import Intervals, Keys, true_intervals
from quadrica.surfaces.families import Family, Rings


def _clusters(points: Floats, radius: float) -> list[Indices]:
    """The groups of points that coincide within about `radius`."""
    return members(labels(points, radius))


def _on_spheres(family: Family, condition: Condition) -> tuple[Arcs, Indices, Floats]:
    """The arcs on corners and caps, a number for each run of them, and the points to which a circle has shrunk."""
    joints, touch = family.spheres(), family.precision.touch
    if not len(joints):
        return Arcs.none(3), np.empty(0, np.intp), np.empty((0, 3))
    height, axis, radius = condition.on_spheres(joints.ball)
    centre, first = joints.ball[:, :3] + height[:, None] * axis, squares_to(axis)
    second, inward = crosses(axis, first), joints.axis * ((1,), (-1,))
    least = joints.height * (1, -1) - height[:, None] * dots(inward, axis[:, None])
    slant = np.stack((dots(inward, first[:, None]), dots(inward, second[:, None])), axis=-1)
    row, start, end = between_rims(radius, least, slant, touch, np.zeros(least.shape, bool))
    wide = (end - start) * radius[row] > 1e3 * touch
    row = row[wide]
    arcs, run = circle_parts(centre[row], first[row], second[row], radius[row], start[wide], end[wide])
    return arcs, run, centre[(abs(abs(height) - joints.ball[:, 3]) <= touch) & joints.shows(centre, 1e3 * touch)]


def joined(arcs: Arcs, run: Indices, cusps: Floats, radius: float, kind: str) -> Lines:
    """Runs of arcs joined where their ends meet, and straight on where more than two do."""
    if len(arcs):  # a run too short to tell its ends apart would look like a crossing
        first, last = groups(run[1:] == run[:-1])
        extent = np.maximum.reduceat(arcs.points.max(axis=1), first) - np.minimum.reduceat(
            arcs.points.min(axis=1), first
        )
        keep = (extent.max(axis=1) > radius).repeat(last + 1 - first)
        arc = cusps.astype(np.intp)
        arcs, run, cusps = arcs[keep], run[keep], (cusps - (~keep).cumsum()[arc])[keep[arc]]
    if not len(arcs):
        return Lines()
    first, last = groups(run[1:] == run[:-1])
    partner = np.arange(2 * len(arcs)) + np.tile((-1, 1), len(arcs))
    tips = np.concatenate((2 * first, 2 * last + 1))
    partner[tips] = -1
    crossings = []
    for cluster in _clusters(arcs.points[tips >> 1, 2 * (tips & 1)], radius):
        meeting = tips[cluster]
        if len(meeting) > 1:
            point = arcs.points[meeting >> 1, 2 * (meeting & 1)] = arcs.points[meeting[0] >> 1, 2 * (meeting[0] & 1)]
            if len(meeting) == 2:
                partner[meeting] = meeting[::-1]
            else:
                go_straight(arcs, partner, meeting, np.ones(len(arcs), bool))
                crossings.append(SingularPoint(tuple(point.tolist()), "crossing"))
    entered, curves = walk(partner)
    row = (entered >> 1).argsort()[cusps.astype(np.intp)]
    cusps = row + np.where(entered[row] & 1, 1 - cusps % 1 - 1e-9, cusps % 1).clip(0)
    return Lines(in_order(arcs, entered), [Line(*curve, kind) for curve in curves], cusps, crossings)


def _distinct(rings: Rings, radius: float) -> Rings:
    rings = rings[rings.radius > radius]
    clusters = _clusters(np.column_stack((rings.centre, rings.radius)), radius)
    return rings[np.array(sorted(cluster[0] for cluster in clusters), np.intp)]


def _whole_circles(family: Family, bands: Intervals, t: Floats, stretch: Indices, kind: str) -> Lines:
    """The circles at t that meet the condition all round, and the bands of such circles as regions."""
    radius = family.precision.delicate
    circles = _distinct(family.rings(t, stretch), radius)
    if not len(bands):
        return Lines.circles(circles, kind)
    starts, ends = family.rings(bands.t[:, 0], bands.stretch), family.rings(bands.t[:, 1], bands.stretch)
    parts = []
    for region, (first, last) in enumerate(zip(*groups(starts[1:].apart(ends[:-1]) <= radius), strict=True)):
        rims = Lines.circles(_distinct(Rings.join([starts[first, None], ends[last, None]]), radius), kind)
        parts.append(replace(rims, lines=[line._replace(region=region) for line in rims.lines]))
    edges = Rings.join([starts, ends])
    loose = [ring for ring in range(len(circles)) if edges.apart(circles[ring, None]).min() > radius]
    return Lines.join([Lines.circles(circles[np.array(loose, np.intp)], kind), *parts])


def isolated(points: Floats, lines: Lines, radius: float) -> list[SingularPoint]:
    """Those of the points (n, 3) that no arc ends near, with one for all that coincide."""
    tips = lines.arcs.points[:, ::2].reshape(-1, 3)
    alone = np.reshape([point for point in points if norms(tips - point).min(initial=np.inf) > radius], (-1, 3))
    return [SingularPoint(tuple(point), "isolated") for point in alone[one_of_each(labels(alone, radius))].tolist()]


def _singular_points(
    family: Family, condition: Condition, contacts: Keys, more: Floats, branches: Lines, radius: float
) -> list[SingularPoint]:
    """The contacts that no branch reaches, and the places where branches cross a whole circle."""
    rings = family.rings(contacts.t, contacts.stretch)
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


def locus(family: Family, condition: Condition, tolerance: float, kind: str) -> Lines:
    """The curves on which the surface meets the condition, within `tolerance` of the true ones."""
    size = family.precision.size
    keys = find_keys(family, condition)

    def clearances(t: Floats) -> tuple[Floats, Floats]:
        above, below = condition.clearances(family.rings(t, np.zeros(t.shape, np.intp)))
        return size * above, size * below

    intervals, touching, contacts = true_intervals(keys, clearances, family.precision)
    ends_and_middle = np.column_stack((intervals.t, intervals.t.sum(axis=1) / 2))
    _, a, b = condition.line(family.rings(ends_and_middle, intervals.stretch[:, None]))
    # Seen along its axis a circle is all or nothing, and the interval between its two turns has no length.
    level = (intervals.node == TURN).all(axis=1) & (abs(a[:, :2]).max(axis=1) <= 100 * TOUCH)
    band = touching & (intervals.node == WHOLE).all(axis=1) & (abs(b[:, 2]) <= 4 * TOUCH)
    whole = contacts[contacts.node == WHOLE]
    t, stretch = (
        np.concatenate((intervals.t[level].sum(axis=1) / 2, whole.t)),
        np.concatenate((intervals.stretch[level], whole.stretch)),
    )
    circles = _whole_circles(family, intervals[band], t, stretch, kind) if len(t) else Lines()

    arcs, run, shrunk = _on_spheres(family, condition)
    cusps: Floats = np.empty(0)
    warnings = family.warnings
    branches = Branches(family, condition, intervals[~level & ~band], touching[~level & ~band])
    if len(branches):
        fitted, branch, share, missed = branches.arcs(tolerance)
        cusps = branches.cusps(fitted, branch, share) if kind == "silhouette" else cusps
        arcs, run = Arcs.join([fitted, arcs]), np.concatenate((branch, len(branches) + run))
        warnings += (f"A {kind} may be outside the tolerance where it turns sharply.",) * missed
    radius = 1e-5 * size
    lines = joined(arcs, run, cusps, radius, kind)
    points = (
        _singular_points(family, condition, contacts, shrunk, lines, radius) if len(contacts) or len(shrunk) else []
    )
    return Lines.join([lines, circles, Lines(points=points, warnings=warnings)])
