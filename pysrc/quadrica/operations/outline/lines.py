"""Curves in space on their way to a picture."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from quadrica.curves.arcs import LINE, Arcs, circle_parts
from quadrica.curves.curve_set import SingularPoint
from quadrica.numerics.arrays import Floats, Indices, Mask, counted_off, groups, ranges
from quadrica.numerics.vectors import crosses, squares_to
from quadrica.surfaces.families import Rings


class Line(NamedTuple):
    """One curve: rows `start` to `stop` of the arcs. `region` is the band that it bounds, if any."""

    start: int
    stop: int
    closed: bool
    kind: str
    visible: bool | None = None
    region: int | None = None


@dataclass(frozen=True)
class Lines:
    """Curves, with their arcs curve after curve. A *place* on them is an arc's index plus a parameter within it.

    Attributes:
        cusps: The places at which a silhouette turns back in the picture.
    """

    arcs: Arcs = field(default_factory=lambda: Arcs.none(3))
    lines: Sequence[Line] = ()
    cusps: Floats = field(default_factory=lambda: np.empty(0))
    points: Sequence[SingularPoint] = ()
    warnings: tuple[str, ...] = ()

    @classmethod
    def join(cls, parts: Sequence["Lines"]) -> "Lines":
        parts = [part for part in parts if len(part.arcs) or part.points or part.warnings]
        if len(parts) < 2:
            return parts[0] if parts else cls()
        offsets = np.cumsum([0] + [len(part.arcs) for part in parts]).tolist()
        pairs = list(zip(parts, offsets, strict=False))
        return cls(
            Arcs.join([part.arcs for part in parts]),
            [line._replace(start=line.start + by, stop=line.stop + by) for part, by in pairs for line in part.lines],
            np.concatenate([part.cusps + by for part, by in pairs]),
            [point for part in parts for point in part.points],
            tuple(dict.fromkeys(warning for part in parts for warning in part.warnings)),
        )

    @classmethod
    def circles(cls, rings: Rings, kind: str) -> "Lines":
        first = squares_to(rings.axis)
        whole = np.full(len(rings), 2 * np.pi)
        arcs, _ = circle_parts(rings.centre, first, crosses(rings.axis, first), rings.radius, 0 * whole, whole)
        return cls(arcs, [Line(4 * ring, 4 * ring + 4, True, kind) for ring in range(len(rings))])

    @classmethod
    def segments(cls, ends: Floats, kind: str, visible: bool | None = None) -> "Lines":
        """Straight lines with the ends (n, 2, 3)."""
        count = len(ends)
        points = np.stack((ends[:, 0], ends.sum(axis=1) / 2, ends[:, 1]), axis=1)
        return cls(
            Arcs(points, np.ones(count), np.full(count, LINE)),
            [Line(i, i + 1, False, kind, visible) for i in range(count)],
        )

    def named(self, kind: str) -> "Lines":
        return replace(self, lines=[line._replace(kind=kind) for line in self.lines])

    def seen(self) -> "Lines":
        return replace(self, lines=[line._replace(visible=True) for line in self.lines])

    def finer(self, parts: int) -> "Lines":
        """Each arc in so many."""
        arc, step = np.divmod(np.arange(parts * len(self.arcs)), parts)
        lines = [line._replace(start=parts * line.start, stop=parts * line.stop) for line in self.lines]
        return replace(
            self, arcs=self.arcs.parts(arc, step / parts, (step + 1) / parts), lines=lines, cusps=parts * self.cusps
        )

    def by_arc(self, flags: Sequence[bool]) -> Mask:
        """Something that is known of each curve, for each of its arcs."""
        return np.array(flags).repeat([line.stop - line.start for line in self.lines])

    def locate(self, places: Floats) -> tuple[Indices, Floats]:
        arc = np.minimum(places.astype(np.intp), len(self.arcs) - 1)
        return arc, places - arc

    def at(self, places: Floats) -> Floats:
        return self.arcs.at(*self.locate(places))

    def pieces(self, cuts: Floats) -> tuple[Floats, Floats, Indices]:
        """The pieces between the cuts: the places at which each starts and ends, and its curve."""
        starts = np.array([line.start for line in self.lines], float)
        near = np.rint(cuts)
        places = np.sort(np.concatenate((starts, np.where(abs(cuts - near) < 1e-6, near, cuts), [len(self.arcs)])))
        places = places[np.append(True, np.diff(places) > 1e-7)]
        return places[:-1], places[1:], starts.searchsorted(places[:-1], "right") - 1

    def split(self, start: Floats, end: Floats, owner: Indices, keep: Mask, visible: Mask | None = None) -> "Lines":
        """The pieces to keep, as curves. Neighbours that are alike stay one, also across the start of a loop."""
        if not keep.any():
            return replace(self, arcs=Arcs.none(3), lines=(), cusps=np.empty(0))
        state = keep * (1 + (0 if visible is None else visible))
        first, last = groups((owner[1:] == owner[:-1]) & (state[1:] == state[:-1]))
        owners, states = owner[first].tolist(), state[first].tolist()
        order: list[int] = []
        found: list[tuple[int, Line]] = []
        for head, tail in zip(*(ends.tolist() for ends in groups(owner[first][1:] == owner[first][:-1])), strict=True):
            line = self.lines[owners[head]]
            wraps = line.closed and tail > head and states[head] == states[tail]
            for run in range(head + wraps, tail + 1):
                if states[run]:
                    order += [run, head] if wraps and run == tail else [run]
                    seen = line.visible if visible is None else states[run] == 2
                    found.append((len(order), line._replace(closed=line.closed and head == tail, visible=seen)))
        low, high = start[first][order], end[last][order]
        arc, run_of = ranges(low.astype(np.intp), np.ceil(high).astype(np.intp))
        u0, u1 = np.maximum(low[run_of] - arc, 0), np.minimum(high[run_of] - arc, 1)
        stops = run_of.searchsorted([stop for stop, _ in found]).tolist()
        lines = [line._replace(start=a, stop=b) for (_, line), a, b in zip(found, [0, *stops], stops, strict=False)]
        cusp, row = ((arc + u0 <= self.cusps[:, None]) & (self.cusps[:, None] < arc + u1)).nonzero()
        cusps = row + (self.cusps[cusp] - (arc + u0)[row]) / (u1 - u0)[row]
        return replace(self, arcs=self.arcs.parts(arc, u0, u1), lines=lines, cusps=cusps)

    def polyline(self, steps: Indices) -> tuple[Floats, Floats, Indices]:
        """Chords along all arcs: their ends (m, 2, 3), their places (m, 2), and the arc of each."""
        step, arc = counted_off(steps + 1)
        u = step / steps[arc]
        points, first = self.arcs.at(arc, u), (step < steps[arc]).nonzero()[0]
        pair = first[:, None] + np.arange(2)
        return points.take(pair, axis=0), (arc + u)[pair], arc[first]
