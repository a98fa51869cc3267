"""The Morse analysis of a tube by probes, which are made denser wherever two of them differ."""

from bisect import bisect
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.level_curves.morse import MorseAnalysis
from quadrica.algorithms.level_curves.reeb import ReebEdge, ReebGraph, ReebNode
from quadrica.algorithms.level_curves.transitions import Transition
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.frames import Vector
from quadrica.numerics.graphs import components, members, one_of_each
from quadrica.numerics.planes import Plane
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.layered.events import Side, events
from quadrica.surfaces.canal.layered.probes import Probe, partners, probe
from quadrica.surfaces.canal.mitres import mitre_saddles
from quadrica.surfaces.canal.section.plane import CanalPlane
from quadrica.surfaces.canal.section.tangency import tangent_offsets
from quadrica.surfaces.canal.spine import Spine

_MOST_SPANS, _MOST_ARCS = 40, 150_000  # smooth spans, and arcs in all probes: either takes a few seconds
_FIRST = (np.arange(-1, 42) + 0.381) / 41  # the first probes, as fractions of the height, off any plane of symmetry
_BETWEEN = (np.arange(5) + 0.93) / 6  # where an interval is probed again
_BESIDE = 1.3  # in `touch`: a plane this far from a tangency is just clear of it
_ROUNDINGS = 28  # nearer to a tangency than this, the two sides of a thin loop are within one vertex of each other
_SAME_PLACE = 0.05  # of the radius: beside a transition its vertices part, as the root of the distance in height
_BRIEFEST = 1e-4  # of the size: where curves correspond, a hole that lives for less than this is not sought


class _Interval(NamedTuple):
    """Two probes, and for each curve of the upper the curve that it becomes; None if they do not correspond."""

    upper: Probe
    lower: Probe
    becomes: Indices | None


def can_be_probed(spine: Spine) -> bool:
    """Whether a tube has corners, but not too many, and neither folds nor pinches, where its sections are rough."""
    spans = spine.smooth_spans
    return 1 < len(spans) <= _MOST_SPANS and not len(spine.folds) and bool(spans.ball[1:, 0, 3].all())


def _links(upper: Probe, lower: Probe, down: Indices, up: Indices) -> Indices:
    """(2, n) the distinct pairs of an upper and a lower curve, from the partners of their arcs."""
    pairs = {
        *zip(upper.curve.tolist(), down.tolist(), strict=True),
        *zip(up.tolist(), lower.curve.tolist(), strict=True),
    }
    return np.array(sorted(pair for pair in pairs if min(pair) >= 0), np.intp).reshape(-1, 2).T


class LayeredAnalysis(MorseAnalysis):
    """The same answers as from a cell complex, but it has no sweep."""

    def __init__(self, fit: CanalFit, normal: Vector) -> None:
        self._fit, self._precision, self._warnings = fit, fit.spine.precision, fit.spine.warnings
        self._offset = float(fit.spine.centre @ normal)
        self._view = CanalPlane(Plane(normal, fit.spine.centre), fit.spine.centre)
        self._finest = max(self._precision.touch, _ROUNDINGS * self._precision.rounding)

    def _interval(self, upper: Probe, lower: Probe) -> _Interval:
        count, pieces = len(upper.closed), len(self._fit.pieces)
        if count != len(lower.closed):
            return _Interval(upper, lower, None)
        one = other = np.arange(count)
        if count:
            one, other = _links(upper, lower, partners(upper, lower, pieces), partners(lower, upper, pieces))
        same = one.tolist() == sorted(other.tolist()) == list(range(count))
        return _Interval(upper, lower, other if same and (upper.closed == lower.closed[other]).all() else None)

    def _is_settled(self, interval: _Interval) -> bool:
        """Whether probes between its two could tell no more. A hole may open where a crease appears, or close for a
        while where it is narrow."""
        upper, lower, becomes = interval
        height = upper.lift - lower.lift
        if becomes is None:
            return height <= self._finest
        alike = upper.creases == lower.creases and min(upper.narrowest_hole, lower.narrowest_hole) > height
        return alike or height <= _BRIEFEST * self._precision.size

    def _refined(self, probes: list[Probe], tangent: Floats) -> list[_Interval] | None:
        """Settled intervals from the first of some falling probes to the last; None if they would be too many."""
        done, waiting, arcs = list[_Interval](), list(pairwise(probes)), 0
        while waiting:
            intervals = [self._interval(*pair) for pair in waiting]
            done += [own for own in intervals if self._is_settled(own)]
            intervals = [own for own in intervals if not self._is_settled(own)]
            high, low = np.reshape([(own.upper.lift, own.lower.lift) for own in intervals], (-1, 2)).T[..., None]
            found = self._probes((high + _BETWEEN * (low - high)).ravel(), tangent) if intervals else []
            if (arcs := arcs + sum(len(own.curve) for own in found)) > _MOST_ARCS:
                return None
            waiting, depths = [], [-own.lift for own in found]
            for own in intervals:
                if inner := found[bisect(depths, -own.upper.lift) : bisect(depths, -own.lower.lift)]:
                    waiting += pairwise([own.upper, *inner, own.lower])
                else:
                    done.append(own)
        return sorted(done, key=lambda own: -own.upper.lift)

    def _probes(self, lifts: Floats, tangent: Floats) -> list[Probe]:
        """Falling, and clear of the sorted `tangent` lifts."""
        near = (1 + _BESIDE) / 2 * self._finest
        lifts = np.unique(lifts[tangent.searchsorted(lifts - near) == tangent.searchsorted(lifts + near)])[::-1]
        return probe(self._fit, self._view, lifts) if len(lifts) else []

    def run(self, known: Floats) -> bool:
        """Find the transitions and the graph, given heights at which transitions are likely. False if that fails."""
        tangent, ball = np.sort(known - self._offset), self._view.see(self._fit.joints.ball)
        low, high = (ball[:, 2] - ball[:, 3]).min(), (ball[:, 2] + ball[:, 3]).max()
        beside = tangent + _BESIDE * self._finest * np.array([[-1], [1]])
        first = self._probes(np.append(low + _FIRST * (high - low), beside), tangent)
        if not (intervals := self._refined(first, tangent)):
            return False
        self._intervals, self._tangent = intervals, tangent
        self._build()
        return bool(self.transitions)

    def _build(self) -> None:
        transitions, nodes, edges = list[Transition](), list[ReebNode](), list[list[int]]()
        self._edges = [passing := np.empty(0, np.intp)]  # for each probe, the edge of each curve
        for upper, lower, becomes in self._intervals:
            onward = np.empty(len(lower.closed), np.intp)
            if becomes is not None:
                onward[becomes] = passing
            for above, below, found in self._changes(upper, lower) if becomes is None else ():
                if not found:
                    onward[below] = passing[above]
                    continue
                for edge in passing[above].tolist():
                    edges[edge][1] = len(nodes)
                onward[below] = len(edges) + np.arange(len(below))
                edges += [[len(nodes), -1, closed] for closed in lower.closed[below].tolist()]
                own = self._placed(found, upper.lift, lower.lift)
                nodes.append(ReebNode(own[0].height, tuple(range(len(transitions), len(transitions) + len(own)))))
                transitions += own
            self._edges.append(passing := onward)
        self.transitions = tuple(transitions)
        self._reeb = ReebGraph(tuple(nodes), tuple(ReebEdge(a, b, bool(closed)) for a, b, closed in edges)), None

    def _placed(self, found: list[tuple[complex, str]], high: float, low: float) -> list[Transition]:
        """The events between two lifts, at the height of a tangency if there is one."""
        exact = self._tangent[(self._tangent < high) & (self._tangent > low)]
        lift = float(exact[len(exact) // 2]) if len(exact) else (high + low) / 2
        places = self._view.at(self._view.height + lift).in_space(np.array([(at.real, at.imag) for at, _ in found]))
        return [
            Transition(tuple(at), lift + self._offset, own[1]) for at, own in zip(places.tolist(), found, strict=True)
        ]

    def _changes(self, upper: Probe, lower: Probe) -> list[tuple[Indices, Indices, list[tuple[complex, str]]]]:
        """For two probes about one height, the groups of curves that meet: those above, those below, and the events."""
        count, pieces, found = len(upper.closed), len(self._fit.pieces), []
        down, up = (
            partners(one, other, pieces, np.minimum(one.lengths[one.curve], self._precision.extended))
            for one, other in ((upper, lower), (lower, upper))
        )
        one, other = _links(upper, lower, down, up)
        twins = np.concatenate((self._twins(upper, one), count + self._twins(lower, other)), axis=1)
        links = np.concatenate(((one, count + other), twins), axis=1)
        for group in members(components(count + len(lower.closed), *links)):
            above, below = group[group < count], group[group >= count] - count
            sides = Side(upper, np.isin(upper.curve, above), down), Side(lower, np.isin(lower.curve, below), up)
            same = len(above) == len(below) == 1 and upper.closed[above[0]] == lower.closed[below[0]]
            found.append(
                (above, below, [] if same else events(*sides, _SAME_PLACE * self._fit.widest, self._precision.extended))
            )
        return found

    def _twins(self, own: Probe, linked: Indices) -> Indices:
        """(2, n) the pairs of curves, none of them `linked`, that run beside each other, as along a level ring."""
        arc = (~np.isin(own.curve, linked)).nonzero()[0]
        near = abs(own.points[arc, :1] - own.points[arc, -1]) <= _SAME_PLACE * self._fit.widest
        return own.curve[arc[np.array(near.nonzero())]]

    def seeds(self, height: float) -> tuple[list[int], Floats]:
        lift = height - self._offset
        row = bisect([-own.upper.lift for own in self._intervals], -lift) - 1
        upper, lower, becomes = self._intervals[row]
        regular = row >= 0 and lift > lower.lift and becomes is not None
        for own in self._probes(np.array([lift]), self._tangent) if regular else ():
            edges, steps = self._edges[row], self._refined([upper, own], self._tangent) or []
            for step in steps:
                edges = edges[:0] if step.becomes is None or not len(edges) else edges[step.becomes.argsort()]
            if steps and len(edges):
                at = own.points[one_of_each(own.curve), 1]
                return edges.tolist(), self._view.at(self._view.height + lift).in_space(np.array((at.real, at.imag)).T)
        return [], np.empty((0, 3))


def analyse_layers(fit: CanalFit, normal: Vector, rough: MorseAnalysis) -> MorseAnalysis | None:
    """With the `rough` analysis of its balls for a start. None if it would take too many probes."""
    offsets = tangent_offsets(fit.spine, np.array(normal), mitre_saddles(fit.spine, np.array(normal), lambda: fit)[0])
    known = np.append(offsets, [own.height for own in rough.transitions])
    analysis = LayeredAnalysis(fit, normal)
    return analysis if analysis.run(known) else None
