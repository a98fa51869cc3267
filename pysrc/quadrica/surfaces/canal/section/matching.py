"""Which arc of a canal surface's section follows which, by where they end."""

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, ranges
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.segments import SAME_VERTEX, SectionArcs

#: A unit direction to sort along, to which no line of a scene is likely to be perpendicular.
_SLANT = np.array([0.8126, 0.5828])
#: The arcs of different planes are moved this many sizes apart, which is more than a section measures.
_APART = 4
#: An end within this many resolutions of an end sphere, beyond twice the chain's error, lies on it.
_ON_RIM = 8
#: Ends that are left over and not on a rim are joined across this many resolutions, rather than left open.
_WIDEST_GAP = 1e3


def _nearest_first(ends: Floats, starts: Floats, radius: Floats | float) -> Indices:
    """For each end (m, 2), a start (n, 2) within its radius, or -1. No start is given twice."""
    key, sought = starts @ _SLANT, ends @ _SLANT
    order = key.argsort()
    key = key[order]
    place, end = ranges(key.searchsorted(sought - radius), key.searchsorted(sought + radius, "right"))
    start = order[place]
    distance = norms(starts.take(start, 0) - ends.take(end, 0))
    near = (distance <= (radius if isinstance(radius, float) else radius[end])).nonzero()[0]
    end, start, found = end[near], start[near], np.full(len(ends), -1)
    found[end] = start
    if len(contested := (np.bincount(end)[end] + np.bincount(start)[start] > 2).nonzero()[0]):
        contested, taken = contested[distance[near[contested]].argsort(kind="stable")], set()
        found[end[contested]] = -1
        for one, other in zip(end[contested].tolist(), start[contested].tolist(), strict=True):
            if found[one] < 0 and other not in taken:
                found[one] = other
                taken.add(other)
    return found


def successors(fit: CanalFit, view: CanalPlane, segments: SectionArcs) -> tuple[SectionArcs, Indices, Indices]:
    """The arcs of curves; the one that follows each in its plane, or -1; and those that end where no curve can."""
    spine, plane, touching = fit.spine, segments.plane, segments.touching
    points = segments.points[:, ::2] + (_APART * spine.precision.size * (2 * plane + touching))[:, None, None]
    following = _nearest_first(points[:, 1], points[:, 0], SAME_VERTEX * fit.resolution)
    # An arc that is shorter than a vertex is wide may be passed over, and is then left to follow itself.
    if (stray := following == np.arange(len(following))).any():
        return successors(fit, view, segments[~stray])

    def off_the_rims(arc: Indices, end: int) -> Indices:
        """An open tube is the capped one less its caps, so it also ends where a corner or a fold enters a cap."""
        if spine.closed or spine.caps or not len(arc):
            return arc
        ball, at = fit.joints.ball[[0, -1]], view.of_rows(plane[arc]).in_space(segments.points[arc, 2 * end])
        distance = abs(norms(at[:, None] - ball[:, :3]) - ball[:, 3]).min(axis=1)
        return arc[distance > _ON_RIM * fit.resolution + 2 * fit.max_error]

    if len(ends := off_the_rims(((following < 0) & ~touching).nonzero()[0], 1)):
        unmatched = np.bincount(following + 1, minlength=len(following) + 1)[1:] == 0
        starts = off_the_rims((unmatched & ~touching).nonzero()[0], 0)
        # Arcs on the true surface are trimmed by the chain, so at a crease they miss each other by up to the chord
        # whose sagitta is the tolerance.
        slack = (np.bincount(plane, ~segments.exact)[plane[ends]] > 0) * (8 * fit.widest * fit.tolerance) ** 0.5
        found = _nearest_first(points[ends, 1], points[starts, 0], _WIDEST_GAP * fit.resolution + slack)
        following[ends], ends = np.append(starts, -1)[found], ends[found < 0]
    return segments, following, ends
