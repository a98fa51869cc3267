"""Sections of a tube reduced to samples, and which curve of one lies beside which curve of another."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quadrica.algorithms.intersect.patches import Planar
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.graphs import components, members
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.section.cut import arcs_in_planes
from quadrica.surfaces.canal.section.matching import successors
from quadrica.surfaces.canal.section.plane import CanalPlane

_CHORDS = 8  # on each arc: they stay within 0.5% of its radius


@dataclass(frozen=True)
class Probe:
    """The arcs of a section, which have the tube on their left. Points of the plane are complex numbers.

    Attributes:
        points: (n, `_CHORDS` + 1) along each arc.
        way: (n, 2) the directions at both ends.
        piece: (n, 2) as for `SectionArcs`.
        following: The arc after each, or -1.
        curve: The curve of each, numbered from 0.
        creases: The smooth spans before and after each vertex at which they differ, sorted. A rim counts as one.
    """

    lift: float
    points: Planar
    way: Planar
    piece: Indices
    following: Indices
    curve: Indices
    creases: list[tuple[int, int]]

    @cached_property
    def closed(self) -> Mask:
        """For each curve."""
        return np.bincount(self.curve, self.following < 0) == 0

    @cached_property
    def lengths(self) -> Floats:
        """Of each curve."""
        return np.bincount(self.curve, abs(np.diff(self.points)).sum(axis=1)).astype(float)

    @cached_property
    def narrowest_hole(self) -> float:
        """About its width, or infinity if there is none."""
        points = self.points - self.points[np.unique(self.curve, return_index=True)[1][self.curve], :1]
        area = np.bincount(self.curve, (points[:, :-1].conj() * points[:, 1:]).imag.sum(axis=1)) / 2
        return float((-4 * area / self.lengths)[self.closed & (area < 0)].min(initial=np.inf))


def probe(fit: CanalFit, view: CanalPlane, lifts: Floats) -> list[Probe]:
    """The sections at these lifts, but for those that touch the tube or have a broken curve."""
    none = np.empty(0, np.intp)
    found = {
        plane: Probe(
            lift, np.empty((0, _CHORDS + 1), complex), np.empty((0, 2), complex), none.reshape(0, 2), none, none, []
        )
        for plane, lift in enumerate(lifts.tolist())
    }
    for arcs, contacts, _ in arcs_in_planes(fit, view, lifts):
        segments, following, broken = successors(fit, view.at(view.height + lifts), arcs)
        every, steps = np.arange(len(segments)), np.full(len(segments), _CHORDS)
        points = (segments.arcs().sample(steps, 1 + 0 * steps) @ (1, 1j)).reshape(-1, _CHORDS + 1)
        way = np.diff(segments.points @ (1, 1j))
        curve = components(len(every), every[following >= 0], following[following >= 0])
        span = fit.pieces.smooth_span[segments.piece[:, 0]]
        beyond = np.append(span, -1)[following]
        for own in members(segments.plane):
            plane, turns = int(segments.plane[own[0]]), own[span[own] != beyond[own]]
            after = np.where(following[own] < 0, -1, own.searchsorted(following[own]))
            creases = sorted(zip(span[turns].tolist(), beyond[turns].tolist(), strict=True))
            number = np.unique(curve[own], return_inverse=True)[1]
            found[plane] = Probe(found[plane].lift, points[own], way[own], segments.piece[own], after, number, creases)
        touched = [plane for plane, at in contacts.items() if len(at)]
        for plane in {*touched, *segments.plane[broken].tolist(), *segments.plane[segments.touching].tolist()}:
            del found[plane]
    return list(found.values())


def partners(one: Probe, other: Probe, pieces: int, reach: Floats | float = np.inf) -> Indices:
    """For each arc of `one`, the curve of the `other` that is nearest to its middle; -1 if none is within `reach`.

    Only arcs count that run the same way, on the same or the next of the tube's so many `pieces`.
    """
    middle, way = one.points[:, _CHORDS // 2], one.points[:, _CHORDS // 2 + 1] - one.points[:, _CHORDS // 2 - 1]
    (first, stop), (other_first, other_stop) = one.piece.T[..., None], other.piece.T
    between = np.maximum(other_first - stop, first - other_stop)
    around = pieces - np.maximum(stop - other_first, other_stop - first)
    arc, near = (np.minimum(between, around) <= 0).nonzero()
    chord, offset = np.diff(other.points)[near], middle[arc, None] - other.points[near, :-1]
    distance = abs(offset - chord * np.fmin(np.fmax((offset / chord).real, 0), 1))
    distances = np.full((len(middle), len(other.curve) + 1), np.inf)
    distances[arc, near + 1] = np.where((chord * way[arc, None].conj()).real > 0, distance, np.inf).min(axis=1)
    distances[:, 0] = reach
    return np.append(-1, other.curve)[distances.argmin(axis=1)]
