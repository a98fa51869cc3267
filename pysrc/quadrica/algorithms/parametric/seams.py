"""Which sides of patches are seams, which have shrunk to a point, and which are the surface's boundary."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.parametric.surface import Boxes, ParametricSurface
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask, ranges
from quadrica.numerics.boxes import meeting_boxes
from quadrica.numerics.graphs import labels, one_of_each
from quadrica.numerics.vectors import dots, norms

#: Sides closer than this share of the size are one.
_GLUE = 1e-7

_MOST_SAMPLES = 100_000

_SIDES = np.array([[0, 0, 1, 0], [0, 1, 1, 1], [0, 0, 0, 1], [1, 0, 1, 1]], float)
_FRACTIONS = np.linspace(0, 1, 9)[:, None, None]


def _side(runs: Boxes) -> Indices:
    """A number for the side of a patch that each lies on."""
    upright = runs.low[:, 0] == runs.high[:, 0]
    return 4 * runs.patch + 2 * upright + (np.where(upright, runs.low[:, 0], runs.low[:, 1]) == 1)


class Borders:
    """The sides of all patches, cut into runs that meet end to end. A run is a box with no width.

    Attributes:
        runs: All of them.
        pairs: (m, 2) the runs that coincide.
        free: Which runs are boundary.
        poles: (k, 3) the points to which runs have shrunk.
        gap: A distance that exceeds the rounding between runs that coincide.
    """

    def __init__(self, surface: ParametricSurface) -> None:
        self._surface, self._glue = surface, _GLUE * surface.precision.size + surface.precision.rounding
        ends = np.tile(_SIDES, (surface.count, 1))
        self.runs = Boxes(np.arange(surface.count).repeat(4), ends[:, :2], ends[:, 2:])
        self._cut(np.arange(len(ends)), np.full(len(ends), 0.5))  # so that a closed side has two ends
        self._pair()
        self._cut(*self._junctions())
        self._pair()

    def _cut(self, run: Indices, fraction: Floats) -> None:
        run, fraction = np.append(np.arange(len(self.runs)), run), np.append(np.zeros(len(self.runs)), fraction)
        order = np.lexsort((fraction, run))
        order = order[np.append(True, (np.diff(run[order]) > 0) | (np.diff(fraction[order]) > 1e-9))]
        runs, more = self.runs[run[order]], np.diff(run[order]) == 0
        low = runs.low + fraction[order, None] * (runs.high - runs.low)
        runs.high[:-1][more] = low[1:][more]
        self.runs = replace(runs, low=low)

    def project(self, runs: Boxes, points: Floats, retries: tuple[int, ...] = (200, 5000)) -> tuple[Floats, Floats]:
        """The share of each run at which it is nearest to its point, and how near.

        On a winding run the nearest of a few samples may lie in the wrong bend, so a miss is tried again from more.
        """
        fraction, distance = self._descend(runs, points, len(_FRACTIONS))
        for count in retries:
            missed = (distance > self._glue).nonzero()[0]
            if len(missed) and (count := min(count, _MOST_SAMPLES // len(missed))) > 2 * len(_FRACTIONS):
                fraction[missed], distance[missed] = self._descend(runs[missed], points[missed], count)
        return fraction, distance

    def _descend(self, runs: Boxes, points: Floats, count: int) -> tuple[Floats, Floats]:
        """Newton's method from the nearest of `count` samples. None is at an end, where a run may have no speed."""
        step, fractions = runs.high - runs.low, np.linspace(0.16 / count, 1 - 0.16 / count, count)
        samples = self._surface.points(runs.patch, runs.low + fractions[:, None, None] * step)
        fraction, distance = fractions[norms(samples - points).argmin(axis=0)], np.zeros(len(runs))
        live = np.arange(len(runs))
        for _ in range(30):
            at, du, dv = self._surface.jet(runs.patch[live], runs.low[live] + fraction[live, None] * step[live], 1)
            rate = np.where(step[live, :1] > 0, du, dv) * step[live].sum(axis=1, keepdims=True)
            offset = points[live] - at
            apart, ahead, speed = norms(offset), dots(offset, rate), norms(rate)
            move = np.where(np.isfinite(ahead / speed), ahead / speed**2, 0).clip(-0.2, 0.2)
            distance[live], moved = apart, (fraction[live] + move).clip(0, 1)
            # A point that lies off the run, square to it, needs no better foot.
            going = (abs(moved - fraction[live]) > 1e-14) & (abs(ahead) > 0.01 * apart * speed)
            going &= apart > self._surface.precision.rounding / 8
            if not len(live := live[going]):
                break
            fraction[live] = moved[going]
        return fraction, distance

    def _pair(self) -> None:
        runs = self.runs
        self._samples = samples = self._surface.points(runs.patch, runs.low + _FRACTIONS * (runs.high - runs.low))
        extent = norms(np.ptp(samples, axis=0))
        ends = labels(np.concatenate((samples[0], samples[-1])), self._glue).reshape(2, -1)
        key = np.where(extent > self._glue, labels(np.sort(ends, axis=0).T + 0.0), -1 - np.arange(len(runs)))
        order = key.argsort(kind="stable")
        later, earlier = ranges(np.arange(len(runs)) + 1, key[order].searchsorted(key[order], "right"))
        if len(later) > 50 * len(runs) + 10_000:
            raise QuadricaError("has too many patches that share one edge")
        one, other = order[earlier], order[later]
        # A side that goes round twice lies on itself, and is still a boundary.
        retraced = (_side(runs)[one] == _side(runs)[other]) & (ends[0, one] == ends[0, other])
        one, other = one[~retraced], other[~retraced]
        _, distance = self.project(runs[np.tile(other, 3)], samples[[1, 4, 6]][:, one].reshape(-1, 3))
        distance = distance.reshape(3, -1).max(axis=0)
        self.pairs = np.array((one, other)).T[distance <= self._glue]
        self.free: Mask = extent > self._glue
        self.free[self.pairs.ravel()] = False
        shrunk = samples[0, extent <= self._glue]
        self.poles = shrunk[one_of_each(labels(shrunk, self._glue))]
        misfits = np.concatenate((distance, extent))
        self.gap = 4 * misfits[misfits <= self._glue].max(initial=0) + 300 * self._surface.precision.rounding

    def _junctions(self) -> tuple[Indices, Floats]:
        """Where a run that has no partner yet ends on another such run."""
        loose = self.free.nonzero()[0]
        samples = self._samples[:, loose]
        margin = 0.1 * norms(np.ptp(samples, axis=0))[:, None]
        near = meeting_boxes(samples.min(axis=0) - margin, samples.max(axis=0) + margin, 2_000_000)
        if near is None:
            raise QuadricaError("has too many patches in one place")
        run, other = np.tile(np.concatenate((near, near[:, ::-1])), (2, 1)).T
        points = samples[np.repeat((0, -1), 2 * len(near)), other]
        fraction, distance = self.project(self.runs[loose[run]], points, (200,))
        inside = (distance <= self._glue) & (norms(samples[[0, -1]][:, run] - points).min(axis=0) > self._glue)
        return loose[run[inside]], fraction[inside]

    def on(self, runs: Indices, patch: Indices, uv: Floats) -> tuple[Indices, Indices]:
        """The pairs of a point and a place in `runs` such that the point lies on that run."""
        point, side = np.column_stack((uv[:, 1] == 0, uv[:, 1] == 1, uv[:, 0] == 0, uv[:, 0] == 1)).nonzero()
        key = 2.0 * (4 * patch[point] + side) + uv[point, side // 2]
        order, chosen = key.argsort(), self.runs[runs]
        number, row = _side(chosen), np.arange(len(runs))
        low, high = (2.0 * number + end[row, number % 4 // 2] for end in (chosen.low, chosen.high))
        found, run = ranges(key[order].searchsorted(low), key[order].searchsorted(high, "right"))
        return point[order[found]], run

    def twins(self, patch: Indices, uv: Floats) -> tuple[Indices, Indices, Floats]:
        """For the points that lie on seams: each one's index, and the patch and the parameters on the other side."""
        point, place = self.on(self.pairs.ravel(), patch, uv)
        other = self.runs[self.pairs.ravel()[place ^ 1]]
        fraction = self.project(other, self._surface.points(patch[point], uv[point]))[0][:, None]
        return point, other.patch, np.where(fraction == 1, other.high, other.low + fraction * (other.high - other.low))
