"""The two branches of a contour or an isophote over each interval of circles, as arcs."""

import numpy as np

from quadrica.algorithms.circles.family import CircleFamily, TangentCircles
from quadrica.algorithms.circles.intervals import Intervals
from quadrica.algorithms.quadrics.arc_pairs import TURN
from quadrica.algorithms.silhouette.conditions import Condition
from quadrica.algorithms.silhouette.keys import WHOLE
from quadrica.curves.fitting import ARC_FRACTION, SHORTEST_FRACTION, FittedArcs, eased
from quadrica.curves.runs import fit_in_batches
from quadrica.numerics.arrays import Floats, Indices, Mask, in_batches
from quadrica.numerics.roots import narrowed
from quadrica.numerics.tolerances import DIFFERENCE_STEP, NEARLY_PARALLEL, PARAMETER_INSET, PARAMETER_MARGIN
from quadrica.numerics.vectors import crosses, dots, norms, units

_CROSSING_STEP = 1e-2  # the difference step where two branches cross, since rounding blurs them for longer there
_STEP_IN_SPAN = 0.05  # A direction is taken over no more of its span, so that it is that of the span's end.
_CUSP_SLACK = 0.01  # of the cosine that picks arcs to search for cusps: an arc's tangents are only near the curve's
_ALONG_ARC = np.linspace(0, 1, 257)  # a cusp is put at the nearest of these places on its arc, closer than shows


class Branches:
    """Each runs over its interval with a parameter from 0 to 1. A line that only touches has one branch, not two."""

    def __init__(self, family: CircleFamily, condition: Condition, intervals: Intervals, touching: Mask) -> None:
        self._family, self._condition = family, condition
        second = (~touching).nonzero()[0]
        self._intervals = intervals[np.concatenate((np.arange(len(intervals)), second))]
        self._side = np.concatenate((1.0 - touching, -np.ones(len(second))))
        # On a circle that meets the condition all round the line is 0 / 0, so it is taken from a little way off.
        self._margin = PARAMETER_MARGIN * (self._intervals.node == WHOLE)
        self._crossing = (self._intervals.side != 0) & (self._intervals.node != TURN)

    def __len__(self) -> int:
        return len(self._side)

    def at(self, branch: Indices, fraction: Floats) -> tuple[Floats, Floats, TangentCircles]:
        """The points at parameters (k, n), their unit directions from the centres, and their circles.

        Beyond a turning point, a branch continues as the other branch of its interval.
        """
        own = self._intervals[branch]
        turns = own.node == TURN
        beyond = ((fraction < 0) & turns[:, 0]) | ((fraction > 1) & turns[:, 1])
        fraction = np.where(beyond, fraction, np.minimum(np.maximum(fraction, 0), 1))
        along = held = eased(fraction)  # at a turning point the point moves as the square root of t
        circles = aimed = self._family.rings(own.t[:, 0] * (1 - along) + own.t[:, 1] * along, own.smooth_span)
        if (margin := self._margin[branch]).any():
            held = np.minimum(np.maximum(along, margin[:, 0]), 1 - margin[:, 1])
            aimed = self._family.rings(own.t[:, 0] * (1 - held) + own.t[:, 1] * held, own.smooth_span)
        touched = ((held == 0) & (own.side[:, 0] != 0)) | ((held == 1) & (own.side[:, 1] != 0))
        outward = self._condition.directions(aimed, np.where(touched, 0.0, self._side[branch] * (1 - 2 * beyond)))
        return circles.points(outward), outward, circles

    def _around(self, branch: Indices, fraction: Floats, step: Floats | float = DIFFERENCE_STEP) -> Floats:
        """Parameters (2k, n) just before and then just after those given (k, n), to take directions over."""
        crossing = self._crossing.take(branch, axis=0)
        wide = ((fraction == 0) & crossing[:, 0]) | ((fraction == 1) & crossing[:, 1])
        step = np.where(wide, _CROSSING_STEP, step)
        return np.concatenate((fraction - step, fraction + step))

    def fit(self, tolerance: float) -> FittedArcs:
        def source(branch: Indices, fraction: Floats) -> tuple[Floats, Floats, Floats]:
            # A branch may swing half round a circle that is all but a contour, within less than the usual step.
            step = np.minimum(DIFFERENCE_STEP, _STEP_IN_SPAN * (fraction[-1] - fraction[0]))
            points = self.at(branch, np.concatenate((fraction, self._around(branch, fraction[[0, -1]], step))))[0]
            return points[:-4], units(points[-2:] - points[-4:-2]), np.full(fraction.shape, ARC_FRACTION * tolerance)

        return fit_in_batches(source, np.full(len(self), SHORTEST_FRACTION))

    def _advance(self, branch: Indices, fraction: Floats) -> Floats:
        """At parameters (k, n), the signed sine from the tangent to the line of sight, about the normal."""
        points, outward, circles = self.at(branch, np.concatenate((fraction, self._around(branch, fraction))))
        here, before, after = points.reshape(3, *fraction.shape, 3)
        normals = (circles.lean[..., None] * circles.axis + circles.flare[..., None] * outward)[: len(fraction)]
        return dots(crosses(units(after - before), units(self._condition.sight.toward(here))), normals)

    def cusps(self, fitted: FittedArcs) -> Floats:
        """The places on the arcs at which a contour runs along the line of sight, and so turns back in the picture."""
        arcs, branch, span, _ = fitted
        sides, toward = units(np.diff(arcs.points, axis=1)), units(self._condition.sight.toward(arcs.points[:, 1:2]))
        # With a cusp, a side of the control polygon makes no greater angle with the line of sight than with the other.
        arc = (abs(dots(sides, toward)).max(axis=1) >= dots(sides[:, 0], sides[:, 1]) - _CUSP_SLACK).nonzero()[0]
        start, end = self._advance(branch[arc], span[arc].T) if len(arc) else np.empty((2, 0))
        changes = (start * end < 0) & (abs(start - end) > NEARLY_PARALLEL)
        if not len(arc := arc[changes]):
            return np.empty(0)
        brackets = span[arc, 0], span[arc, 1], start[changes], end[changes]
        a, b, fa, fb = narrowed(lambda x, rows: self._advance(branch[arc[rows]], x[None])[0], *brackets)
        point, u = self.at(branch[arc], (a + (b - a) * fa / (fa - fb))[None])[0][0], _ALONG_ARC

        def nearest(rows: slice) -> Indices:
            samples = arcs.at(arc[rows].repeat(len(u)), np.tile(u, len(arc[rows]))).reshape(-1, len(u), 3)
            return norms(samples - point[rows, None]).argmin(axis=1)

        return arc + np.minimum(u[in_batches(nearest, len(arc), len(u))], 1 - PARAMETER_INSET)
