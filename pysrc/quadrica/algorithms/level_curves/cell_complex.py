"""A cell complex: polygons with heights at their corners, whose level sets have the topology of the true ones."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, columns, groups, ranges
from quadrica.numerics.graphs import components, labels
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import crosses, norms

IN_LEVEL = 10  # A corner within so many resolutions of a value lies in that level. For a height, that is `touch`.
IN_REGULAR_LEVEL = 0.05  # The same for a level that is clear of all transitions, and so has no tangency to find.
NOISE = 1e-3  # A change of the height below this fraction of the resolution is rounding.
#: Level faces are a region if they are wider than this fraction of the size: the first if their heights are equal to
#: rounding, and else the second, which the top of a smooth peak is not.
_WIDE_IF_EXACT, _WIDE = 1e-5, 1e-2
#: A line or a region is level to rounding over its whole extent. On a peak of order up to 12, the part that is level
#: to rounding has less than the first fraction of the extent, and that is less than the second of the size.
_PEAK_CORE, _LARGEST_PEAK = 0.6, 0.2
#: Gives the true height halfway between two corners of a face.
Between = Callable[[Indices, Indices], Floats]


def following(face: Indices) -> Indices:
    """For items listed face by face, the next one around each face."""
    after = np.arange(len(face)) + 1
    if len(face):
        first, last = groups(face[1:] == face[:-1])
        after[last] = first
    return after


def _levelled(heights: Floats, one: Indices, other: Indices, flat: Mask) -> tuple[Indices, Floats]:
    """The clusters of nodes that the `flat` edges join, and heights that are equal within each."""
    rise = heights[other] - heights[one]
    while True:
        cluster = components(len(heights), one[flat], other[flat])
        even = (np.bincount(cluster, heights) / np.maximum(np.bincount(cluster), 1))[cluster]
        inverted = ((even[other] - even[one]) * np.sign(rise) <= 0) & (cluster[one] != cluster[other])
        if not inverted.any():
            return cluster, even
        flat |= inverted


class CellComplex:
    """Faces that each rise once and fall once along their outline, so that a level passes each in one arc at most.

    A *side* is an edge as one face has it. Sides are listed face by face, in order around it.

    Args:
        heights, points: Of the corners. Those with the same `node` are one, as on the two sides of a seam.
        tail, face: The corner at which each side starts, and its face.
        resolution: An edge that rises by no more than this is level.
        between: Needed if a face may rise twice.
        only: The one level that will be traced, if that is known.

    Attributes:
        tail, head, face, edge: For each side. A face that rose twice has been cut into triangles.
        source: For each side, the face that it was given in.
        ends: (edges, 2) the nodes of each edge, the higher first.
        free: Which edges are boundary.
        cluster: For each corner, the least node that level edges lead to.
        heights: For each corner, the height of its cluster.
        pinches: The nodes at which the surface is known to narrow to a point and widen again.
    """

    def __init__(
        self,
        heights: Floats,
        points: Floats,
        node: Indices,
        tail: Indices,
        face: Indices,
        resolution: float,
        between: Between | None = None,
        only: float | None = None,
    ) -> None:
        # Chains of level edges may lead far from a value, and must not take the corners that lie in it along.
        in_level = abs(heights - only) <= IN_LEVEL * resolution if only is not None else False
        self._snapped = np.where(in_level, only or 0.0, heights)
        self.true_heights, self.points, self.node, self.resolution = heights, points, node, resolution
        self.pinches: Indices = node[:0]
        self.tail, self.face, self.source = tail, face, face
        one, other = node[tail], node[tail[following(face)]]
        self.edge = labels(np.sort(np.array((one, other)).T) + 0.0)
        self._level()
        if between and self._cut_into_fans(between):
            self._level()
        self._list_edges()

    def _list_edges(self) -> None:
        self.ends = np.zeros((self.edge.max(initial=-1) + 1, 2), np.intp)
        both = self.node[np.array((self.tail, self.head)).T]
        self.ends[self.edge] = np.where(self.rise[:, None] > 0, both[:, ::-1], both)
        self.free: Mask = (np.bincount(self.edge) == 1) & (self.ends[:, 0] != self.ends[:, 1])

    def _level(self, more: Mask | bool = False) -> None:
        self.head = self.tail[following(self.face)]
        one, other = self.node[self.tail], self.node[self.head]
        flat = (abs(self._snapped[other] - self._snapped[one]) <= self.resolution) | more
        cluster, heights = _levelled(self._snapped, one, other, flat)
        self.cluster, self.heights = cluster[self.node], heights[self.node]
        self.rise = np.sign(self.heights[self.head] - self.heights[self.tail])

    def merge(self, clusters: Indices) -> bool:
        """Merge those of the clusters that are connected within one level. Returns whether there were any."""
        own, reach = np.sort(self.heights[clusters]), IN_LEVEL * self.resolution
        first, last = groups(np.diff(own) <= reach)
        slab = np.array((own[first] - reach / 2, own[last] + reach / 2)).T.ravel().searchsorted(self.heights)
        within = (slab[self.tail] == slab[self.head]) & (slab[self.tail] % 2 == 1)
        part = components(len(slab), self.node[self.tail[within]], self.node[self.head[within]])
        within &= np.bincount(part[clusters], minlength=len(part))[part[self.node[self.tail]]] > 1
        if within.any():
            self._level(within | (self.rise == 0))
            self._list_edges()
        return bool(within.any())

    def turns(self) -> tuple[Indices, Indices]:
        """The sides that are not level, and the next such side around the face of each."""
        sloping = self.rise.nonzero()[0]
        return sloping, sloping[following(self.face[sloping])]

    def _apexes(self, between: Between) -> Indices:
        """For each face that rises twice, the side that leads to its highest corner if the true height is nearer to
        linear between its two maxima than between its two minima, and else to its lowest corner."""
        side, after = self.turns()
        turn = side[self.rise[side] != self.rise[after]]
        turn = turn[np.bincount(self.face[turn])[self.face[turn]] > 2]
        if not len(turn):
            return turn
        sides = np.isin(self.face, self.face[turn]).nonzero()[0]
        sides = sides[np.lexsort((self.true_heights[self.head[sides]], self.face[sides]))]
        bottom, top = (sides[end] for end in groups(np.diff(self.face[sides]) == 0))
        turn = turn[np.lexsort((self.heights[self.head[turn]], self.face[turn]))]
        pit, peak = groups(np.diff(self.face[turn]) == 0)

        def sag(one: Indices, other: Indices) -> Floats:
            a, b = self.head[turn[one]], self.head[turn[other]]
            return abs((self.true_heights[a] + self.true_heights[b]) / 2 - between(a, b))

        return np.where(sag(peak, peak - 1) <= sag(pit, pit + 1), top, bottom)

    def _cut_into_fans(self, between: Between) -> bool:
        """Cut the faces that rise twice into triangles about an apex, if there are any."""
        if not len(apex := self._apexes(between)):
            return False
        start, stop = self.face.searchsorted(self.face[apex]), self.face.searchsorted(self.face[apex], "right")
        step, fan = ranges(np.ones_like(start), stop - start - 1)
        count = (stop - start)[fan]
        # Each triangle has the corners at which these three sides start.
        first, outer, last = (start[fan] + ((apex - start)[fan] + 1 + by) % count for by in (0, step, step + 1))
        spoke = self.edge.max() + 1 + (step < count - 2).cumsum() - 1
        leaving = np.where(step == 1, self.edge[first], np.roll(spoke, 1))
        returning = np.where(step == count - 2, self.edge[last], spoke)
        kept = ~np.isin(self.face, self.face[apex])
        self.tail = np.append(self.tail[kept], self.tail[columns(first, outer, last)])
        self.edge = np.append(self.edge[kept], columns(leaving, self.edge[outer], returning))
        self.source = np.append(self.source[kept], self.source[outer].repeat(3))
        self.face = np.append(self.face[kept], self.face[-1] + 1 + np.arange(len(fan)).repeat(3))
        return True

    @cached_property
    def areas(self) -> Floats:
        """Of each face."""
        start = self.points[self.tail[self.face.searchsorted(self.face)]]
        twice = crosses(self.points[self.tail] - start, self.points[self.head] - start)
        return norms(np.array([np.bincount(self.face, values) for values in twice.T], float).T) / 2

    def outline(self, sides: Indices) -> Indices:
        """Those of the sides of some faces that no two of these faces share."""
        return sides[np.bincount(self.edge[sides])[self.edge[sides]] == 1]

    def width(self, sides: Indices) -> float:
        """The mean width of the faces with these sides, taken together as a strip."""
        if not len(sides):
            return 0.0
        outline = self.outline(sides)
        length = norms(self.points[self.head[outline]] - self.points[self.tail[outline]]).sum()
        return float(2 * self.areas[np.unique(self.face[sides])].sum() / length)

    def is_peak(self, corners: Indices, sign: int, precision: Precision) -> bool:
        """Whether level corners, above all around them or for `sign` -1 below, surround one extremum of high order."""
        depth, points = sign * self.true_heights[corners], self.points[corners]
        core = points[depth >= depth.max() - max(NOISE * self.resolution, precision.rounding)]
        inner, outer = (norms(np.ptp(own, axis=0)) for own in (core, points))
        on_boundary = np.isin(self.node[corners], self.ends[self.free]).any()
        return bool(inner < _PEAK_CORE * outer and outer < _LARGEST_PEAK * precision.size and not on_boundary)

    def is_wide(self, sides: Indices, size: float) -> bool:
        """Whether the level faces with these sides are a region, and not just a smooth extremum."""
        exact = len(sides) and np.ptp(self.true_heights[self.tail[sides]]) <= NOISE * self.resolution
        return self.width(sides) > (_WIDE_IF_EXACT if exact else _WIDE) * size
