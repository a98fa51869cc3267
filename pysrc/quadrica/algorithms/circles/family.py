"""Both kinds of surface as a family of circles in space, along each of which the normal leans by one angle."""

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

    def each(self) -> list[Circles]:
        return [Circles(*circle) for circle in zip(self.centre, self.axis, self.radius, strict=True)]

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
    """The ends of a family's cells in order, with those at a corner given once for each side.

    Attributes:
        t, smooth_span: Where each is.
        end: Whether it is an end of its stretch.
    """

    t: Floats
    smooth_span: Indices
    end: Mask


class CircleFamily(ABC):
    """A true surface."""

    precision: Precision
    warnings: tuple[str, ...]
    #: So many samples of a cell, with its ends, separate the turns of the height along any direction.
    height_samples = 2

    def extremes(self, own: Extremes, t: Floats, smooth_span: Indices, origin: Floats, normal: Floats) -> Extremes:
        """The extremes that decide the topology of slices, given those of the circles at t themselves."""
        return own

    @abstractmethod
    def rings(self, t: Floats, smooth_span: Indices) -> TangentCircles:
        """The circles at t of any shape, which may be the very ends of their stretches."""

    @abstractmethod
    def spheres(self) -> Joints:
        """The parts of spheres that fill corners and caps."""

    @abstractmethod
    def edges(self) -> tuple[TangentCircles, TangentCircles]:
        """The circles at which the surface ends, and those at which it is creased."""

    @abstractmethod
    def _ranges(self) -> tuple[Floats, Floats]:
        """The ranges (n, 2) of t of the cells, and of the stretches."""

    @property
    def spans(self) -> Floats:
        """(n, 2) the range of t of each stretch."""
        return self._ranges()[1]

    @cached_property
    def nodes(self) -> tuple[FamilyNodes, TangentCircles]:
        cells, ends = self._ranges()
        smooth_span = np.concatenate((ends[:, 0].searchsorted(cells[:, 0], "right") - 1, np.arange(len(ends))))
        t = np.concatenate((cells[:, 0], ends[:, 1]))
        nodes = FamilyNodes(t, smooth_span, (t == ends[smooth_span, 0]) | (t == ends[smooth_span, 1]))[
            np.lexsort((t, smooth_span))
        ]
        return nodes, self.rings(nodes.t, nodes.smooth_span)

    def spread(self, fractions: Floats) -> tuple[Floats, Indices]:
        """The t and the stretch at these shares of the way along the surface."""
        nodes, rings = self.nodes
        steps = rings[1:].apart(rings[:-1]) * (nodes.smooth_span[1:] == nodes.smooth_span[:-1])
        travelled = np.append(0, steps.cumsum())
        node = np.minimum(travelled.searchsorted(fractions * travelled[-1], "right") - 1, len(nodes) - 2)
        fraction = np.fmin((fractions * travelled[-1] - travelled[node]) / steps[node], 1)
        return nodes.t[node] * (1 - fraction) + nodes.t[node + 1] * fraction, nodes.smooth_span[node]
