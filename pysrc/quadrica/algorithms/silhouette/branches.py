"""The two branches of a contour or an isophote over each interval of circles, as arcs."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, TangentCircles
from quadrica.algorithms.circles.intervals import Intervals
from quadrica.algorithms.quadrics.arc_pairs import TURN
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.algorithms.silhouette.keys import WHOLE
from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import fit_arcs
from quadrica.numerics.arrays import Floats, Indices, Mask
from quadrica.numerics.vectors import crosses, dots, norms, units

#: The step in a branch's parameter over which its direction is taken.
_STEP = 1e-4

#: Where the line's place on the circle is 0 / 0, or two branches cross, it is taken this share of the interval away.
_CLEAR = 1e-6


class Branches:
    """Each runs over its interval with a parameter from 0 to 1. A line that only touches has one branch, not two."""

    def __init__(self, family: CircleFamily, condition: Condition, intervals: Intervals, touching: Mask) -> None:
        self._family, self._condition = family, condition
        second = (~touching).nonzero()[0]
        self._intervals = intervals[np.concatenate((np.arange(len(intervals)), second))]
        self._hand = np.concatenate((1.0 - touching, -np.ones(len(second))))
        self._unclear = _CLEAR * (self._intervals.node == WHOLE)
        self._crossing = (self._intervals.side != 0) & (self._intervals.node != TURN)

    def __len__(self) -> int:
        return len(self._hand)

    def at(self, branch: Indices, fraction: Floats) -> tuple[Floats, Floats, TangentCircles]:
        """The points at parameters (k, n), their unit directions from the centres, and their circles.

        Beyond a turn a branch goes on as its twin.
        """
        own = self._intervals[branch]
        turns = own.node == TURN
        beyond = ((fraction < 0) & turns[:, 0]) | ((fraction > 1) & turns[:, 1])
        fraction = np.where(beyond, fraction, np.minimum(np.maximum(fraction, 0), 1))
        ease = (1 - np.cos(np.pi * fraction)) / 2  # at a turn the point moves as the square root of t
        touched = ((ease == 0) & (own.side[:, 0] != 0)) | ((ease == 1) & (own.side[:, 1] != 0))
        rings = aimed = self._family.rings(own.t[:, 0] * (1 - ease) + own.t[:, 1] * ease, own.smooth_span)
        if (unclear := self._unclear[branch]).any():
            held = np.minimum(np.maximum(ease, unclear[:, 0]), 1 - unclear[:, 1])
            aimed, touched = (
                self._family.rings(own.t[:, 0] * (1 - held) + own.t[:, 1] * held, own.smooth_span),
                touched & (held == ease),
            )
        outward = self._condition.directions(aimed, np.where(touched, 0.0, self._hand[branch] * (1 - 2 * beyond)))
        return rings.centre + rings.radius[..., None] * outward, outward, rings

    def _around(self, branch: Indices, fraction: Floats) -> Floats:
        """Parameters (2k, n) just before and then just after those given (k, n), to take directions over."""
        # Where two branches cross, their distance apart is lost in rounding for longer.
        crossing = self._crossing.take(branch, axis=0)
        step = np.where(((fraction == 0) & crossing[:, 0]) | ((fraction == 1) & crossing[:, 1]), 100 * _STEP, _STEP)
        return np.concatenate((fraction - step, fraction + step))

    def arcs(self, tolerance: float) -> tuple[Arcs, Indices, Floats, bool]:
        """The arcs in order, the branch and the parameters (m, 2) of each, and whether any missed the tolerance."""

        def evaluate(branch: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
            points = self.at(branch, np.concatenate((fraction, self._around(branch, fraction[[0, -1]]))))[0]
            return points[:-4], units(points[-2:] - points[-4:-2]), np.full(fraction.shape, 0.8 * tolerance)

        arcs, branch, fraction, missed = fit_arcs(evaluate, np.full(len(self), 1e-5))
        return arcs, branch, fraction, bool(missed.any())

    def cusps(self, arcs: Arcs, branch: Indices, fraction: Floats) -> Floats:
        """The places on the arcs at which a contour runs along the line of sight, and so turns back in the picture."""

        def advance(branch: Indices, fraction: Floats) -> Floats:
            points, outward, rings = self.at(branch, np.concatenate((fraction, self._around(branch, fraction))))
            here, before, after = points.reshape(3, *fraction.shape, 3)
            normals = (rings.lean[..., None] * rings.axis + rings.flare[..., None] * outward)[: len(fraction)]
            return dots(crosses(units(after - before), units(self._condition.sight.toward(here))), normals)

        legs, toward = units(np.diff(arcs.points, axis=1)), units(self._condition.sight.toward(arcs.points[:, 1:2]))
        # An arc with a cusp has a leg no further from the line of sight than the arc turns.
        arc = (abs(dots(legs, toward)).max(axis=1) >= dots(legs[:, 0], legs[:, 1]) - 0.01).nonzero()[0]
        if len(arc):
            start, end = advance(branch[arc], fraction[arc].T)
            arc = arc[(start * end < 0) & (abs(start - end) > 1e-6)]
        if not len(arc):
            return np.empty(0)
        fractions = np.linspace(fraction[arc, 0], fraction[arc, 1], 9)
        values = advance(branch[arc], fractions)
        step, column = (values[1:] * values[:-1] <= 0).argmax(axis=0), np.arange(len(arc))
        before, after = values[step, column], values[step + 1, column]
        root = fractions[step, column] + (fractions[1] - fractions[0]) * before / (before - after)
        point, u = self.at(branch[arc], root[None])[0][0], np.linspace(0, 1, 257)
        distance = norms(arcs.at(arc.repeat(len(u)), np.tile(u, len(arc))).reshape(len(arc), -1, 3) - point[:, None])
        return arc + np.minimum(u[distance.argmin(axis=1)], 1 - 1e-9)
