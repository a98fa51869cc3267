"""Arcs along curves that are given as short legs, each of which can be evaluated anywhere."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from quadrica.algorithms.intersect.chains import Chains
from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import fit_arcs
from quadrica.curves.network import CurveNetwork, CurveRange
from quadrica.curves.runs import EdgeRuns, portioned
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.vectors import dots, norms, units

#: Gives, at a share of each leg: the point, the unit tangent of either sign, and how far the point may be off.
Evaluate = Callable[[Indices, Floats], tuple[Floats, Floats, Floats]]

#: A fit starts from spans of at most so many legs and so much turning, so that its first samples miss nothing.
_LEGS, _TURN = 48, 1.3


@dataclass(frozen=True)
class Course:
    """Legs that follow one another.

    Attributes:
        ends, bands: (n, 2, 3) and (n, 2), where each is.
        curve: The curve that it is part of; `closed` tells for each curve whether it is a loop.
        pinned: Whether the curve may have a kink at its start. It passes through such points, and through its own
            ends, exactly; they may be off by half the tolerance.
    """

    ends: Floats
    bands: Indices
    curve: Indices
    closed: Sequence[bool]
    pinned: Mask


def in_words(point: Floats) -> str:
    return "({:.6g}, {:.6g}, {:.6g})".format(*(point.round(12 - int(np.log10(abs(point).max() or 1))) + 0.0))


class _Spans:
    """Runs of legs to be fitted as one, each with a parameter from 0 to 1."""

    def __init__(self, course: Course, evaluate: Evaluate, tolerance: float) -> None:
        curve, chords = course.curve, course.ends[:, 1] - course.ends[:, 0]
        self._evaluate, self._tolerance = evaluate, tolerance
        self._heading, self._along = units(chords), np.append(0, norms(chords).cumsum())
        self.head, tail = groups(curve[1:] == curve[:-1])
        self.loop, after, pinned = np.array(course.closed)[curve[tail]], np.arange(len(curve)) + 1, course.pinned.copy()
        after[tail], pinned[self.head[~self.loop]] = self.head, True

        turn = norms(self._heading[after] - self._heading) * ~pinned[after]
        load = np.append(0, np.maximum(turn / _TURN, 1 / _LEGS).cumsum())
        goes_on = (curve[1:] == curve[:-1]) & ~pinned[1:]
        self.first, self._last = first, last = groups(portioned(goes_on, load, 1))
        self.lengths, self.unsure = self._along[last + 1] - self._along[first], np.zeros(len(first), bool)

        # What a pinned point is off by fades out along its span.
        self._offset = np.zeros((2, len(first), 3))
        end, row = np.array((pinned[first], pinned[after[last]])).nonzero()
        if len(row):
            leg = np.where(end, last[row], first[row])
            self._offset[end, row] = course.ends[leg, end] - evaluate(leg, end + 0.0)[0]
        self._allowed = 0.9 * tolerance - np.minimum(norms(self._offset).max(axis=0), tolerance / 2)

    def locate(self, span: Indices, fractions: Floats) -> tuple[Indices, Floats]:
        leg, fraction = EdgeRuns(self.first, self._last, self._along, self.lengths).locate(span, fractions)
        return leg, np.where(fractions == 1, 1, fraction)

    def at(self, span: Indices, fractions: Floats) -> tuple[Floats, Floats, Floats]:
        leg, fraction = self.locate(span, fractions)
        points, tangents, off = self._evaluate(leg.ravel(), fraction.ravel())
        points, tangents, off = points.reshape(*leg.shape, 3), tangents.reshape(*leg.shape, 3), off.reshape(leg.shape)
        self.unsure[span[off.max(axis=0) > self._tolerance / 3]] = True
        step = np.minimum(np.arange(len(leg)), len(leg) - 2)
        heading = units(points[step + 1] - points[step])
        forward = dots(tangents, heading)[..., None]
        tangents = np.where(abs(forward) > 0.05, tangents * np.sign(forward), self._heading[leg])
        start, stop = self._offset[:, span]
        points, tangents = (
            points + start + fractions[..., None] * (stop - start),
            tangents + (stop - start) / self.lengths[span, None],
        )
        return points, units(tangents), self._allowed[span] - np.minimum(off, self._tolerance / 3)


def _strays(chains: Chains, arcs: Arcs, bands: Indices, tolerance: float) -> Floats:
    """The points of arcs near these bands (n, 2) that are further than the tolerance from a true surface."""
    arc, step = np.divmod(np.arange(3 * len(arcs)), 3)
    points = np.tile(arcs.at(arc, (step + 1) / 4), (2, 1))
    return points[~(norms(points - chains.feet(points, bands[arc].T.ravel()).point) <= tolerance)]


def fit_course(chains: Chains, course: Course, evaluate: Evaluate, tolerance: float) -> CurveNetwork:
    if not len(course.curve):
        return CurveNetwork()
    spans = _Spans(course, evaluate, tolerance)
    shortest = np.clip(0.5 * tolerance / spans.lengths, 1e-7, 0.13)
    arcs, span, fractions, missed = fit_arcs(spans.at, shortest, 24)
    starts = spans.first[span].searchsorted(spans.head)
    stops = np.append(starts[1:], len(arcs))

    # An arc that cuts the tip of a thin loop misses the curve, but hardly the surfaces. So those are asked.
    warnings: tuple[str, ...] = ()
    if len(row := (missed | spans.unsure)[span].nonzero()[0]):
        leg, _ = spans.locate(span[row], fractions[row].mean(axis=1))
        strays = _strays(chains, arcs[row], course.bands[leg], tolerance)
        warnings = tuple(f"A curve is outside the tolerance near {in_words(place)}." for place in strays[:1])
    rows = zip(starts.tolist(), stops.tolist(), spans.loop.tolist(), strict=True)
    return (CurveNetwork(arcs, [CurveRange(*own, kind="intersection") for own in rows], warnings=warnings)).weld()
