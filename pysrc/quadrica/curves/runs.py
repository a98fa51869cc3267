"""The fitting step for linked edges: they are gathered into smooth runs, and each run is one curve for the fitter."""

from typing import NamedTuple

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import CurveSource, FittedArcs, fit_arcs
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.budget import sampled_batches, spend

#: No run is cut into parts below half the tolerance, but always into eighths if need be, and never below the least.
_SHORTEST_RANGE = 1e-7, 0.13
#: Enough halvings to reach that least fraction.
_ROUNDS = 24
#: Curves that are fitted at once, which bounds the working memory; and the costs of a round and of each span in it.
_BATCH, _ROUND_COST, _SPAN_COST = 4096, 1000, 8


def fit_in_batches(source: CurveSource, shortest: Floats, *rounds: int) -> FittedArcs:
    """As `fit_arcs`, for any number of curves."""

    def batch(rows: Indices) -> FittedArcs:
        def own(curve: Indices, fractions: Floats) -> tuple[Floats, Floats, Floats]:
            spend(_ROUND_COST + _SPAN_COST * len(curve))
            return source(rows[curve], fractions)

        return fit_arcs(own, shortest[rows], *rounds)

    parts = [(rows, batch(rows)) for rows in sampled_batches(len(shortest), _BATCH)]
    if len(parts) == 1:
        return parts[0][1]
    curve, missed = np.concatenate([rows[own.curve] for rows, own in parts]), np.zeros(len(shortest), bool)
    missed[np.concatenate([rows[own.missed] for rows, own in parts])] = True
    order, span = curve.argsort(kind="stable"), np.concatenate([own.span for _, own in parts])
    return FittedArcs(Arcs.join([own.arcs for _, own in parts])[order], curve[order], span[order], missed)


def portioned(goes_on: Mask, load: Floats, most: float) -> Mask:
    """`goes_on` (n - 1,), with its runs broken into even portions of about `most` at most.

    `load` (n + 1,) is the sum of what the parts weigh, at the start of each and at the end of the last.
    """
    first, last = groups(goes_on)
    run, total = np.arange(len(first)).repeat(last + 1 - first), load[last + 1] - load[first]
    portion = (load[:-1] - load[first][run]) // (total / np.ceil(total / most))[run]
    return goes_on & (portion[1:] == portion[:-1])


class EdgeRuns(NamedTuple):
    """Runs of edges that follow one another smoothly, each with a parameter from 0 to 1.

    Attributes:
        first, last: (k,) the edges at both ends of each run.
        along: (n + 1,) a rising parameter, at the start of each edge and at the end of the last.
        lengths: (k,) about how long each run is.
    """

    first: Indices
    last: Indices
    along: Floats
    lengths: Floats

    def locate(self, run: Indices, fractions: Floats) -> tuple[Indices, Floats]:
        """The edge at fractions (..., m) of runs (m,), and the fraction of that edge."""
        along, first, last = self.along, self.first[run], self.last[run]
        place = along[first] * (1 - fractions) + along[last + 1] * fractions
        edge = np.minimum(np.maximum(along.searchsorted(place, "right") - 1, first), last)
        start = along[edge]
        return edge, np.minimum(np.maximum((place - start) / (along[edge + 1] - start), 0), 1)

    def fit(self, source: CurveSource, tolerance: float) -> tuple[FittedArcs, Indices]:
        """The arcs along all runs, and the `first_arc` that `EdgeChains.ranges` takes."""
        fitted = fit_in_batches(source, np.clip(tolerance / 2 / self.lengths, *_SHORTEST_RANGE), _ROUNDS)
        return fitted, self.first[fitted.curve].searchsorted(np.arange(len(self.along)))
