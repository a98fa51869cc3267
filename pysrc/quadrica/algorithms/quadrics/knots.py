"""Dividing smooth spans into spans of equal error."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from quadrica import limits
from quadrica.errors import SIMPLIFY, QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Table, columns, counted_off, groups

_CLOSE_FIT = 0.02  # the power law of the error holds once that is below this fraction of the chord
_LEAST_DEMAND, _MOST_DEMAND = 0.1, 8  # these bound one round's change of length where the law cannot be trusted
_ESTIMATE_MARGIN = 1.05  # an estimated count may be this much too high, so it is refused only beyond that


@dataclass(frozen=True)
class Division(Table):
    """Spans that cover some smooth spans, in order. A table of fitted pieces is one too.

    Attributes:
        t: (n, 2) the ends of each span.
        smooth_span: (n,) the smooth span that it lies in.
    """

    t: Floats
    smooth_span: Indices

    def by_smooth_span(self) -> tuple[Indices, Indices]:
        """The first and the last span of each smooth span."""
        return groups(self.smooth_span[1:] == self.smooth_span[:-1])

    def redivide(self, demand: Floats, counts: Indices, first: Indices | None = None) -> "Division":
        """`counts` new spans for each group, which hold equal parts of the old spans' `demand`.

        `first` is the first span of each group. By default the groups are the smooth spans.
        """
        first = self.by_smooth_span()[0] if first is None else first
        last = np.append(first[1:], len(self)) - 1
        edges = np.concatenate(([0], demand.cumsum()))
        step, owner = counted_off(counts)
        goal = edges[first][owner] + step * ((edges[last + 1] - edges[first]) / counts)[owner]
        old = np.minimum(edges.searchsorted(goal, "right") - 1, last[owner])
        start = self.t[old, 0] + (goal - edges[old]) / demand[old] * (self.t[old, 1] - self.t[old, 0])
        end = np.append(start[1:], 0)
        end[counts.cumsum() - 1] = self.t[last, 1]
        return Division(columns(start, end), self.smooth_span[first][owner])


Pieces = TypeVar("Pieces", bound=Division)


def in_order(parts: Sequence[tuple[Pieces, Floats]]) -> tuple[Pieces, Floats]:
    """Several tables of pieces with their errors, as one in the order of the path."""
    tables, errors = zip(*parts, strict=True)
    pieces = type(parts[0][0]).join(tables)
    order = np.lexsort((pieces.t[:, 0], pieces.smooth_span))
    return pieces[order], np.concatenate(errors)[order]


def demand_of(error: Floats, chord: Floats, goal: float, order: int) -> Floats:
    """How many spans each span should become for its error to reach the goal, if error goes as length ** order."""
    demand = np.maximum(error / goal, 0) ** (1 / order)
    return np.maximum(np.where(error < _CLOSE_FIT * chord, demand, np.fmin(demand, _MOST_DEMAND)), _LEAST_DEMAND)


def check_count(count: float, estimated: bool = False) -> None:
    """Refuse a chain that is, or clearly would be, longer than the limit."""
    if count > limits.PATCHES * (_ESTIMATE_MARGIN if estimated else 1):
        number = f"about {float(f'{count:.2g}'):,.0f}" if estimated else f"at least {count:,.0f}"
        raise QuadricaError(f"would need {number} patches; the limit is {limits.PATCHES:,}; {SIMPLIFY}")
