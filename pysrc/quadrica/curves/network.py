"""The curve network: the one form in which every algorithm gives its curves, in a plane or in space."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, Literal, NamedTuple

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, counted_off, groups, in_batches, ranges
from quadrica.numerics.vectors import dots, norms

_NO_PLACES, _NO_ARCS = np.empty(0), Arcs.none(3)
#: A cut this near to an arc's end, in its parameter, is made at the end; cuts this near to each other are one.
_SNAP, _SAME_CUT = 1e-6, 1e-7
_MOST_DISTANCES = 500_000  # at once, which bounds the working memory


@dataclass(frozen=True)
class SingularPoint:
    """A point that stands alone (``isolated``), or at which curves meet (``crossing``)."""

    at: tuple[float, ...]
    kind: Literal["isolated", "crossing"]


class CurveRange(NamedTuple):
    """One curve of a network: the rows from `start` to `stop` of its arcs.

    Attributes:
        closed: Whether it is a loop.
        touching: Whether the surface only touches along it, without passing through.
        region: The number of the region that it bounds, if any.
        kind: What it shows in a drawing, such as ``silhouette``.
        visible: Whether it is seen, once that has been decided.
    """

    start: int
    stop: int
    closed: bool
    touching: bool = False
    region: int | None = None
    kind: str = ""
    visible: bool | None = None


@dataclass
class CurveNetwork:
    """Whole curves and their singular points. A *place* on the curves is an arc's index plus a parameter within it.

    Attributes:
        arcs: Those of all curves, curve after curve. Within a curve each begins exactly where the one before ends.
        warnings: What could not be made sure of, in words.
        cusps: The places at which a silhouette turns back in the picture.
    """

    arcs: Arcs = field(default_factory=lambda: _NO_ARCS)
    curves: Sequence[CurveRange] = ()
    points: Sequence[SingularPoint] = ()
    warnings: tuple[str, ...] = ()
    cusps: Floats = field(default_factory=lambda: _NO_PLACES)

    @staticmethod
    def join(parts: Sequence["CurveNetwork"]) -> "CurveNetwork":
        """All the parts as one. No curves are linked."""
        parts = [part for part in parts if len(part.arcs) or part.points or part.warnings]
        if len(parts) < 2:
            return parts[0] if parts else CurveNetwork()
        pairs = list(zip(parts, accumulate((len(part.arcs) for part in parts), initial=0), strict=False))
        return CurveNetwork(
            Arcs.join([part.arcs for part in parts]),
            [own._replace(start=own.start + by, stop=own.stop + by) for part, by in pairs for own in part.curves],
            [point for part in parts for point in part.points],
            tuple(dict.fromkeys(warning for part in parts for warning in part.warnings)),
            np.concatenate([part.cusps + by for part, by in pairs]),
        )

    @staticmethod
    def segments(ends: Floats, kind: str, visible: bool | None = None) -> "CurveNetwork":
        """A straight curve for each pair of ends (n, 2, 3)."""
        curves = [CurveRange(row, row + 1, False, kind=kind, visible=visible) for row in range(len(ends))]
        return CurveNetwork(Arcs.lines(ends[:, 0], ends[:, 1]), curves)

    def labelled(self, **facts: Any) -> "CurveNetwork":
        """With these fields of `CurveRange` set for every curve."""
        return replace(self, curves=[curve._replace(**facts) for curve in self.curves])

    def weld(self) -> "CurveNetwork":
        """Move the end of each arc onto the start of the next, in place. Returns the network."""
        points = self.arcs.points
        for start, stop, closed, *_ in self.curves:
            points[start : stop - 1, 2] = points[start + 1 : stop, 0]
            if closed:
                points[stop - 1, 2] = points[start, 0]
        return self

    def subdivided(self, parts: int) -> "CurveNetwork":
        """With each arc cut into so many parts."""
        arc, step = np.divmod(np.arange(parts * len(self.arcs)), parts)
        curves = [curve._replace(start=parts * curve.start, stop=parts * curve.stop) for curve in self.curves]
        return replace(
            self, arcs=self.arcs.parts(arc, step / parts, (step + 1) / parts), curves=curves, cusps=parts * self.cusps
        )

    def by_arc(self, flags: Sequence[bool]) -> Mask:
        """Something that is known of each curve, for each of its arcs."""
        return np.array(flags).repeat([curve.stop - curve.start for curve in self.curves])

    def locate(self, places: Floats) -> tuple[Indices, Floats]:
        arc = np.minimum(places.astype(np.intp), len(self.arcs) - 1)
        return arc, places - arc

    def at(self, places: Floats) -> Floats:
        return self.arcs.at(*self.locate(places))

    def pieces(self, cuts: Floats) -> tuple[Floats, Floats, Indices]:
        """The pieces between the cuts: the places at which each starts and ends, and its curve."""
        starts = np.array([curve.start for curve in self.curves], float)
        near = np.rint(cuts)
        places = np.sort(np.concatenate((starts, np.where(abs(cuts - near) < _SNAP, near, cuts), [len(self.arcs)])))
        places = places[np.append(True, np.diff(places) > _SAME_CUT)]
        return places[:-1], places[1:], starts.searchsorted(places[:-1], "right") - 1

    def split(
        self, start: Floats, end: Floats, owner: Indices, keep: Mask, visible: Mask | None = None
    ) -> "CurveNetwork":
        """The pieces to keep, as curves. Neighbours that are alike stay one, also across the start of a loop."""
        if not keep.any():
            return replace(self, arcs=_NO_ARCS, curves=(), cusps=_NO_PLACES)
        state = keep * (1 + (0 if visible is None else visible))
        first, last = groups((owner[1:] == owner[:-1]) & (state[1:] == state[:-1]))
        owners, states = owner[first].tolist(), state[first].tolist()
        order: list[int] = []
        found: list[tuple[int, CurveRange]] = []
        for head, tail in zip(*(ends.tolist() for ends in groups(owner[first][1:] == owner[first][:-1])), strict=True):
            curve = self.curves[owners[head]]
            wraps = curve.closed and tail > head and states[head] == states[tail]
            for run in range(head + wraps, tail + 1):
                if states[run]:
                    order += [run, head] if wraps and run == tail else [run]
                    seen = curve.visible if visible is None else states[run] == 2
                    found.append((len(order), curve._replace(closed=curve.closed and head == tail, visible=seen)))
        low, high = start[first][order], end[last][order]
        arc, run_of = ranges(low.astype(np.intp), np.ceil(high).astype(np.intp))
        u0, u1 = np.maximum(low[run_of] - arc, 0), np.minimum(high[run_of] - arc, 1)
        stops = run_of.searchsorted([stop for stop, _ in found]).tolist()
        curves = [curve._replace(start=a, stop=b) for (_, curve), a, b in zip(found, [0, *stops], stops, strict=False)]
        rising = (arc + u0).argsort()
        row = rising[(arc + u0)[rising].searchsorted(self.cusps, "right") - 1]
        cusp = (((arc + u0)[row] <= self.cusps) & (self.cusps < (arc + u1)[row])).nonzero()[0]
        row = row[cusp]
        cusps = row + (self.cusps[cusp] - (arc + u0)[row]) / (u1 - u0)[row]
        return replace(self, arcs=self.arcs.parts(arc, u0, u1), curves=curves, cusps=cusps)

    def distances(self, points: Floats, tolerance: float) -> Floats:
        """(n, curves) from each point to each curve, within the tolerance."""
        ends, _, arc = self.polyline(self.arcs.steps(tolerance))
        first, chords = arc.searchsorted([curve.start for curve in self.curves]), ends[:, 1] - ends[:, 0]

        def batch(rows: slice) -> Floats:
            offset = points[rows, None] - ends[:, 0]
            fraction = np.nan_to_num(dots(offset, chords) / dots(chords, chords)).clip(0, 1)
            return np.minimum.reduceat(norms(offset - fraction[..., None] * chords), first, axis=1)

        return in_batches(batch, len(points), 1 + _MOST_DISTANCES // len(arc))

    def polyline(self, steps: Indices) -> tuple[Floats, Floats, Indices]:
        """Chords along all arcs: their ends (m, 2, 3), their places (m, 2), and the arc of each."""
        step, arc = counted_off(steps + 1)
        u = step / steps[arc]
        points, first = self.arcs.at(arc, u), (step < steps[arc]).nonzero()[0]
        pair = first[:, None] + np.arange(2)
        return points.take(pair, axis=0), (arc + u)[pair], arc[first]
