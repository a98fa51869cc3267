"""A surface as a family of circles, along each of which the normal keeps one angle to the circle's axis."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from quadrica.algorithms.quadrics.patches import Joints
from quadrica.curves.arcs import circle_parts
from quadrica.curves.network import CurveNetwork, CurveRange
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.tolerances import Precision
from quadrica.numerics.vectors import crosses, dots, norms, perpendiculars

FLAT_SPHERE = 20  # a touching sphere of so many times the surface's size looks like a plane, and is not drawn
MANY_SPANS = 2000  # with more smooth spans, it is they and not the tolerance that set the number of pieces


class Circles(NamedTuple):
    """Circles in space: centres (..., 3), unit axes (..., 3) and radii."""

    centre: Floats
    axis: Floats
    radius: Floats

    def distances(self, points: Floats) -> Floats:
        offset = points - self.centre
        height = dots(offset, self.axis)
        return np.hypot(height, norms(offset - height[..., None] * self.axis) - self.radius)


class Extremes(NamedTuple):
    """The highest and the lowest points of a row of circles, for one direction.

    Attributes:
        points, heights: (n, 2, 3) and (n, 2), the top and then the bottom.
        linked: (n,) whether the surface goes on from each circle to the next, and from the last to the first.
        capped: Whether the first and the last circle are closed off.
    """

    points: Floats
    heights: Floats
    linked: Mask
    capped: bool = False
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class TangentCircles(Table):
    """Circles of a surface. At the point in the unit direction e from the centre, the outward normal is
    ``lean * axis + flare * e``."""

    centre: Floats
    axis: Floats
    radius: Floats
    lean: Floats
    flare: Floats

    def apart(self, other: "TangentCircles") -> Floats:
        """How far each is from the other, by centre and radius."""
        return np.hypot(norms(self.centre - other.centre), self.radius - other.radius)

    def points(self, outward: Floats) -> Floats:
        """The point of each circle in a unit direction (..., 3) from its centre."""
        return self.centre + self.radius[..., None] * outward

    def network(self, kind: str) -> CurveNetwork:
        """The circles as curves of this kind."""
        first, whole = perpendiculars(self.axis), np.full(len(self), 2 * np.pi)
        arcs, _ = circle_parts(self.centre, first, crosses(self.axis, first), self.radius, 0 * whole, whole)
        return CurveNetwork(arcs, [CurveRange(4 * row, 4 * row + 4, True, kind=kind) for row in range(len(self))])

    def touching_spheres(self) -> tuple[Floats, Floats]:
        """The centres and the radii of the spheres that touch the surface along the circles."""
        radius = np.where(self.radius > 0, self.radius / self.flare, 0.0)
        return self.centre - (radius * self.lean)[..., None] * self.axis, abs(radius)


@dataclass(frozen=True)
class FamilyNodes(Table):
    """Places (n,) along a family: the parameter, the smooth span, and whether it is an end of that span."""

    t: Floats
    smooth_span: Indices
    end: Mask

    def ordered(self) -> "FamilyNodes":
        return self[np.lexsort((self.t, self.smooth_span))]

    @cached_property
    def continues(self) -> Mask:
        """(n - 1,) whether each is in the same smooth span as the next."""
        return self.smooth_span[1:] == self.smooth_span[:-1]

    def after(self, node: Indices, fractions: Floats) -> tuple[Floats, Indices]:
        """The t (..., m) at these fractions of the way from nodes (m,) to the next, and the smooth spans (m,)."""
        return self.t[node] * (1 - fractions) + self.t[node + 1] * fractions, self.smooth_span[node]


class CircleFamily(ABC):
    """The circles of a true surface, by their parameter t and their smooth span."""

    precision: Precision
    warnings: tuple[str, ...]
    #: So many samples of a cell, with its ends, separate the extrema of the height along any direction.
    height_samples = 2

    def extremes(self, own: Extremes, t: Floats, smooth_span: Indices, origin: Floats, normal: Floats) -> Extremes:
        """The extremes that decide the topology of slices, given those of the circles at t themselves."""
        return own

    @abstractmethod
    def rings(self, t: Floats, smooth_span: Indices) -> TangentCircles:
        """The circles at t of any shape, which may be the very ends of their smooth spans."""

    @abstractmethod
    def spheres(self) -> Joints:
        """The parts of spheres that fill corners and caps."""

    @abstractmethod
    def edges(self) -> tuple[TangentCircles, TangentCircles]:
        """The circles at which the surface ends, and those at which it is creased."""

    @abstractmethod
    def _ranges(self) -> tuple[Floats, Floats]:
        """The ranges (n, 2) of t of the cells, and of the smooth spans."""

    @property
    def spans(self) -> Floats:
        """(n, 2) the range of t of each smooth span."""
        return self._ranges()[1]

    @cached_property
    def nodes(self) -> tuple[FamilyNodes, TangentCircles]:
        """The ends of the cells in order, with a corner once for each side; and their circles."""
        cells, ends = self._ranges()
        smooth_span = np.concatenate((ends[:, 0].searchsorted(cells[:, 0], "right") - 1, np.arange(len(ends))))
        t = np.concatenate((cells[:, 0], ends[:, 1]))
        nodes = FamilyNodes(t, smooth_span, (t == ends[smooth_span, 0]) | (t == ends[smooth_span, 1])).ordered()
        return nodes, self.rings(nodes.t, nodes.smooth_span)

    def spread(self, fractions: Floats) -> tuple[Floats, Indices]:
        """The t and the smooth span at these fractions of the distance along the surface."""
        nodes, circles = self.nodes
        steps = circles[1:].apart(circles[:-1]) * nodes.continues
        travelled = np.append(0, steps.cumsum())
        node = np.minimum(travelled.searchsorted(fractions * travelled[-1], "right") - 1, len(nodes) - 2)
        return nodes.after(node, np.fmin((fractions * travelled[-1] - travelled[node]) / steps[node], 1))

    def evenly(self, count: int) -> TangentCircles:
        """So many circles at equal distances along the surface, leaving out its ends."""
        return self.rings(*self.spread((np.arange(count) + 0.5) / count))
