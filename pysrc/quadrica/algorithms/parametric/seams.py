"""Which sides of patches are seams, which have shrunk to a point, and which are the surface's boundary."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes, Chart
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask, columns, ranges
from quadrica.numerics.boxes import meeting_boxes
from quadrica.numerics.graphs import components, labels, one_of_each
from quadrica.numerics.roots import lowest
from quadrica.numerics.tolerances import DIFFERENCE_STEP, PARAMETER_INSET, PARAMETER_MARGIN, ROUNDOFF
from quadrica.numerics.vectors import crosses, dots, norms, units

_GLUE = 1e-7  # Sides closer than this fraction of the size are one.
_GAP_ROUNDINGS = 300  # Mates on an exact seam may differ by so many roundings, since one is found by projection.
#: A projection that misses is tried again from so many samples of its edge, with at most so many for all edges.
_RETRY_SAMPLES, _MOST_SAMPLES = (200, 5000), 100_000
_OFF_ENDS = 0.16  # Samples keep this fraction of their spacing from an edge's ends, where it may have no speed.
#: Newton's method takes so many steps, each below this fraction of the edge so as to stay in one bend. It stops for a
#: point off the edge once the offset's cosine with the edge is below the last number.
_ROUNDS, _LONGEST_STEP, _PERPENDICULAR = 30, 0.2, 0.01
_RETREAT = 1 / 16  # of a step that overshot: small, so that thirty rounds come within rounding of the end
_CONVERGED = 0.125  # It stops for a point on the edge within this fraction of `Precision.rounding`: a few roundings.
_BULGE = 0.1  # An edge may leave the box of its samples by this fraction of the diagonal.
#: Bounds on the memory: candidates for a seam, for each edge and besides; and candidates for a T-junction.
_PAIRS_PER_EDGE, _MORE_PAIRS, _MOST_NEAR = 50, 10_000, 2_000_000
_MOST_CUTS = 4  # Each round of cuts makes new ends, which may lie on other edges. Two rounds mostly settle that.
_REVERSAL_SAMPLES, _REVERSAL_ROUNDS = 400, 22  # So many samples of all edges find reversals, to rounding at a kink.
_STRAIGHT_BACK = 0.999  # The least cosine between the two ways from a reversal.
_SMOOTH = 5e-3  # Unit vectors into two patches are opposite within this where the surface goes on smoothly.
_SIDES = np.array([[0, 0, 1, 0], [0, 1, 1, 1], [0, 0, 0, 1], [1, 0, 1, 1]], float)
_FRACTIONS = np.linspace(0, 1, 9)[:, None, None]


def _side(edges: Boxes) -> Indices:
    """The side that each lies on: four times its patch, plus 0 to 3 for v = 0, v = 1, u = 0 and u = 1."""
    along_v = edges.low[:, 0] == edges.high[:, 0]
    return 4 * edges.patch + 2 * along_v + (np.where(along_v, edges.low[:, 0], edges.low[:, 1]) == 1)


class Borders:
    """The sides of all patches, cut into edges that meet end to end. An edge is a box with no width.

    Attributes:
        edges: All of them.
        pairs: (m, 2) the edges that coincide.
        sides: The number of the side that each is a part of.
        free: Which edges are boundary.
        poles: (k, 3) the points to which edges have shrunk.
        gap: A distance that exceeds the rounding between edges that coincide.
    """

    def __init__(self, chart: Chart) -> None:
        self._chart, self._glue = chart, _GLUE * chart.precision.size + chart.precision.rounding
        ends = np.tile(_SIDES, (chart.cells.patch.max() + 1, 1))
        self.edges = Boxes(np.arange(len(ends)) // 4, ends[:, :2], ends[:, 2:])
        self._cut(np.arange(len(ends)), np.full(len(ends), 0.5))  # so that a closed side has two ends
        edge, fraction = self._reversals()
        self._retraced = np.isin(np.arange(len(ends)), self.sides[edge])
        for _ in range(_MOST_CUTS):
            self._cut(edge, fraction)
            self._pair()
            edge, fraction = self._junctions()
            if not len(edge):
                break

    def _cut(self, edge: Indices, fraction: Floats) -> None:
        edge, fraction = np.append(np.arange(len(self.edges)), edge), np.append(np.zeros(len(self.edges)), fraction)
        order = np.lexsort((fraction, edge))
        order = order[np.append(True, (np.diff(edge[order]) > 0) | (np.diff(fraction[order]) > PARAMETER_INSET))]
        edges, more = self.edges[edge[order]], np.diff(edge[order]) == 0
        low = edges.low + fraction[order, None] * (edges.high - edges.low)
        edges.high[:-1][more] = low[1:][more]
        self.edges = replace(edges, low=low)
        self.sides = _side(self.edges)

    def _reversals(self) -> tuple[Indices, Floats]:
        """Where an edge turns straight back, as it does at the end of a double line."""
        edges, chart = self.edges, self._chart
        steps = np.linspace(0, 1, max(_REVERSAL_SAMPLES // len(edges), len(_FRACTIONS)))
        chords = np.diff(chart.points(edges.patch, edges.at(steps[:, None, None])), axis=0)
        chords *= norms(chords)[..., None] > self._glue
        step, edge = (dots(chords[:-2], chords[2:]) < 0).nonzero()
        if not len(edge):
            return edge, steps[:0]
        edges, way = edges[edge], chords[step, edge]

        def behind(fractions: Floats) -> Floats:
            return -dots(chart.points(edges.patch, edges.at(fractions[..., None])), way)

        fraction = lowest(behind, steps[step], steps[step + 3], _REVERSAL_ROUNDS)[0]
        beside = (fraction + np.array([-DIFFERENCE_STEP, 0, DIFFERENCE_STEP])[:, None]).clip(0, 1)
        before, at, after = chart.points(edges.patch, edges.at(beside[..., None]))
        turns = dots(units(before - at), units(after - at)) > _STRAIGHT_BACK
        once = one_of_each(labels(columns(edge, fraction)[turns], DIFFERENCE_STEP))
        return edge[turns][once], fraction[turns][once]

    def project(self, edges: Boxes, points: Floats, retries: tuple[int, ...] = _RETRY_SAMPLES) -> tuple[Floats, Floats]:
        """The fraction of each edge at which it is nearest to its point, and how near.

        On a winding edge the nearest of a few samples may lie in the wrong bend, so a miss is tried again from more.
        """
        fraction, distance = self._descend(edges, points, len(_FRACTIONS))
        for count in retries:
            missed = (distance > self._glue).nonzero()[0]
            if len(missed) and (count := min(count, _MOST_SAMPLES // len(missed))) > 2 * len(_FRACTIONS):
                fraction[missed], distance[missed] = self._descend(edges[missed], points[missed], count)
        return fraction, distance

    def _descend(self, edges: Boxes, points: Floats, count: int) -> tuple[Floats, Floats]:
        """Newton's method from the nearest of `count` samples."""
        step, fractions = edges.high - edges.low, np.linspace(_OFF_ENDS / count, 1 - _OFF_ENDS / count, count)
        samples = self._chart.points(edges.patch, edges.low + fractions[:, None, None] * step)
        fraction, distance = fractions[norms(samples - points).argmin(axis=0)], np.zeros(len(edges))
        live, before = np.arange(len(edges)), fraction.copy()
        for _ in range(_ROUNDS):
            at, du, dv = self._chart.jet(edges.patch[live], edges.low[live] + fraction[live, None] * step[live], 1)
            rate = np.where(step[live, :1] > 0, du, dv) * step[live].sum(axis=1, keepdims=True)
            offset = points[live] - at
            apart, ahead, speed = norms(offset), dots(offset, rate), norms(rate)
            # Under a root a step overshoots to the end, where the speed is infinite. It is then partly taken back.
            steep = ~(speed < np.inf)
            move = np.where(steep, (before - fraction)[live] * _RETREAT, np.nan_to_num(ahead / speed**2))
            move, before[live] = move.clip(-_LONGEST_STEP, _LONGEST_STEP), fraction[live]
            distance[live], moved = apart, (fraction[live] + move).clip(0, 1)
            going = (abs(moved - fraction[live]) > ROUNDOFF * moved) & (
                steep | (abs(ahead) > _PERPENDICULAR * apart * speed)
            )
            going &= apart > self._chart.precision.rounding * _CONVERGED
            if not len(live := live[going]):
                break
            fraction[live] = moved[going]
        return fraction, distance

    def _pair(self) -> None:
        edges = self.edges
        self._samples = samples = self._chart.points(edges.patch, edges.low + _FRACTIONS * (edges.high - edges.low))
        extent = norms(np.ptp(samples, axis=0))
        ends = labels(np.concatenate((samples[0], samples[-1])), self._glue).reshape(2, -1)
        key = np.where(extent > self._glue, labels(np.sort(ends, axis=0).T + 0.0), -1 - np.arange(len(edges)))
        order = key.argsort(kind="stable")
        later, earlier = ranges(np.arange(len(edges)) + 1, key[order].searchsorted(key[order], "right"))
        if len(later) > _PAIRS_PER_EDGE * len(edges) + _MORE_PAIRS:
            raise QuadricaError("has too many patches that share one edge")
        one, other = order[earlier], order[later]
        _, distance = self.project(edges[np.tile(other, 3)], samples[[1, 4, 6]][:, one].reshape(-1, 3))
        distance = distance.reshape(3, -1).max(axis=0)
        self.pairs = self._continuing(np.array((one, other)).T[distance <= self._glue], ends[0])
        self._forward = ends[0, self.pairs[:, 0]] == ends[0, self.pairs[:, 1]]
        self._closed = (ends[0] == ends[1]) & (extent > self._glue)
        self.free: Mask = extent > self._glue
        self.free[self.pairs.ravel()] = False
        self._shrunk = (extent <= self._glue).nonzero()[0]
        self._pole = labels(samples[0, self._shrunk], self._glue)
        self.poles = samples[0, self._shrunk[one_of_each(self._pole)]]
        misfits = np.concatenate((distance, extent))
        self.gap = 4 * misfits[misfits <= self._glue].max(initial=0) + _GAP_ROUNDINGS * self._chart.precision.rounding

    def smooth(self, pairs: Indices) -> Mask:
        """Whether the surface goes straight on across each pair of edges, with no crease and no cusp."""

        def inward(edge: Indices, fraction: Floats) -> Floats:
            edges, side = self.edges[edge], self.sides[edge, None] % 4
            step = (1 - 2 * (side % 2)) * (side // 2 != np.arange(2))
            _, du, dv = self._chart.jet(edges.patch, edges.at(fraction[:, None]) + PARAMETER_MARGIN * step, 1)
            along, across = np.where(side < 2, (du, dv), (dv, du))
            return units(crosses(along, crosses(across * step.sum(axis=1, keepdims=True), along)))

        one, other = pairs.T
        fraction = self.project(self.edges[other], self._samples[3, one])[0]
        return norms(inward(one, 0 * fraction + _FRACTIONS[3].item()) + inward(other, fraction)) < _SMOOTH

    def _continuing(self, pairs: Indices, start: Indices) -> Indices:
        """The pairs that are seams. Where several edges of one patch coincide, as on a double line, or a side goes
        round twice, these are the pairs across which the surface is smooth. `start` labels each edge's first point."""
        again = (np.diff(self.sides[pairs]) == 0)[:, 0] & (np.diff(start[pairs]) == 0)[:, 0]
        group = components(len(self.edges), *pairs.T)[pairs[:, 0]]
        alone = np.bincount(group, np.diff(self.edges.patch[pairs])[:, 0] == 0)[group] == 0
        if not len(row := (again | ((np.bincount(group)[group] > 1) & ~alone)).nonzero()[0]):
            return pairs

        smooth = self.smooth(pairs[row])
        unmatched = np.bincount(pairs[row[smooth]].ravel(), minlength=len(self.edges))[pairs[row]] != 1
        crossing = np.bincount(group[row], unmatched.any(axis=1))[group[row]] == 0
        return np.delete(pairs, row[(crossing | again[row]) & ~smooth], axis=0)

    def _junctions(self) -> tuple[Indices, Floats]:
        """The T-junctions, where an edge that may lack its partner ends on another; and the middles of closed edges."""
        free, closed = (self.free | self._retraced[self.sides]).nonzero()[0], self._closed.nonzero()[0]
        free = np.setdiff1d(free, self._shrunk)
        samples = self._samples[:, free]
        margin = _BULGE * norms(np.ptp(samples, axis=0))[:, None]
        near = meeting_boxes(samples.min(axis=0) - margin, samples.max(axis=0) + margin, _MOST_NEAR)
        if near is None:
            raise QuadricaError("has too many patches in one place")
        edge, other = np.tile(np.concatenate((near, near[:, ::-1])), (2, 1)).T
        points = samples[np.repeat((0, -1), 2 * len(near)), other]
        fraction, distance = self.project(self.edges[free[edge]], points, _RETRY_SAMPLES[:1])
        inside = (distance <= self._glue) & (norms(samples[[0, -1]][:, edge] - points).min(axis=0) > self._glue)
        return np.append(free[edge[inside]], closed), np.append(fraction[inside], 0 * closed + 0.5)

    def on(self, edges: Indices, patch: Indices, uv: Floats) -> tuple[Indices, Indices]:
        """The pairs of a point and a place in `edges` such that the point lies on that edge."""
        point, side = np.column_stack((uv[:, 1] == 0, uv[:, 1] == 1, uv[:, 0] == 0, uv[:, 0] == 1)).nonzero()
        key = 2.0 * (4 * patch[point] + side) + uv[point, side // 2]
        order, chosen = key.argsort(), self.edges[edges]
        number, row = self.sides[edges], np.arange(len(edges))
        low, high = (2.0 * number + end[row, number % 4 // 2] for end in (chosen.low, chosen.high))
        found, edge = ranges(key[order].searchsorted(low), key[order].searchsorted(high, "right"))
        return point[order[found]], edge

    def on_poles(self, patch: Indices, uv: Floats) -> tuple[Indices, Indices]:
        """The points that lie on poles, and the number of each one's pole."""
        point, place = self.on(self._shrunk, patch, uv)
        return point, self._pole[place]

    def mates(self, patch: Indices, uv: Floats) -> tuple[Indices, Indices, Floats]:
        """For the points that lie on seams: each one's index, and the patch and the parameters on the other side."""
        point, place = self.on(self.pairs.ravel(), patch, uv)
        own, other = (self.edges[self.pairs.ravel()[row]] for row in (place, place ^ 1))
        fraction = self.project(other, self._chart.points(patch[point], uv[point]))[0][:, None]
        for end, there in enumerate((own.low, own.high)):  # an end may be a double point, so its mate is known instead
            at_end = (uv[point] == there).all(axis=1)
            fraction[at_end, 0] = self._forward[place[at_end] >> 1] == end
        return point, other.patch, np.where(fraction == 1, other.high, other.low + fraction * (other.high - other.low))
