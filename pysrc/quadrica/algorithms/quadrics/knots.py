"""Dividing stretches into spans of equal error."""

from dataclasses import dataclass

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Table, columns, counted_off, groups


@dataclass(frozen=True)
class Division(Table):
    """Spans that cover some stretches, in order.

    Attributes:
        t: (n, 2) the ends of each span.
        smooth_span: (n,) the stretch that it lies in.
    """

    t: Floats
    smooth_span: Indices

    def by_smooth_span(self) -> tuple[Indices, Indices]:
        """The first and the last span of each stretch."""
        return groups(self.smooth_span[1:] == self.smooth_span[:-1])

    def redivide(self, demand: Floats, counts: Indices, first: Indices | None = None) -> "Division":
        """`counts` new spans for each group, which hold equal shares of the old spans' `demand`.

        `first` is the first span of each group. By default the groups are the stretches.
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


def demand_of(error: Floats, chord: Floats, goal: float, order: int) -> Floats:
    """How many spans each span should become for its error to reach the goal, if error goes as length ** order.

    The law holds only once a span follows the profile closely, so a rough span asks for no more than eight.
    """
    demand = np.maximum(error / goal, 0) ** (1 / order)
    return np.maximum(np.where(error < 0.02 * chord, demand, np.fmin(demand, 8)), 0.1)


def check_count(count: float, estimated: bool = False) -> None:
    """Refuse a chain that is, or clearly would be, longer than the limit."""
    if count > limits.PATCHES * (1.05 if estimated else 1):
        number = f"about {float(f'{count:.2g}'):,.0f}" if estimated else f"at least {count:,.0f}"
        raise QuadricaError(f"would need {number} patches; the limit is {limits.PATCHES:,}")
