"""Both kinds of surface as a family of circles in space, along each of which the normal leans by one angle."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.frames import Vector
from quadrica.numerics.precision import Precision
from quadrica.numerics.vectors import norms
from quadrica.surfaces.circles import Circles, circles_of, leans
from quadrica.surfaces.meridian import Meridian
from quadrica.surfaces.quadrics import Joints
from quadrica.surfaces.spine import Spine


@dataclass(frozen=True)
class Rings(Table):
    """Circles of a surface. At the point in the unit direction e from the centre, the outward normal is
    ``lean * axis + flare * e``."""

    centre: Floats
    axis: Floats
    radius: Floats
    lean: Floats
    flare: Floats

    def apart(self, other: "Rings") -> Floats:
        """How far each is from the other, by centre and radius."""
        return np.hypot(norms(self.centre - other.centre), self.radius - other.radius)

    def each(self) -> list[Circles]:
        return [Circles(*circle) for circle in zip(self.centre, self.axis, self.radius, strict=True)]

    def touching_spheres(self) -> tuple[Floats, Floats]:
        """The centres and the radii of the spheres that touch the surface along the circles."""
        radius = np.where(self.radius > 0, self.radius / self.flare, 0.0)
        return self.centre - (radius * self.lean)[..., None] * self.axis, abs(radius)


@dataclass(frozen=True)
class Nodes(Table):
    """The ends of a family's cells in order, with those at a corner given once for each side.

    Attributes:
        t, stretch: Where each is.
        end: Whether it is an end of its stretch.
    """

    t: Floats
    stretch: Indices
    end: Mask


class Family(ABC):
    """A true surface."""

    precision: Precision
    warnings: tuple[str, ...]

    @abstractmethod
    def rings(self, t: Floats, stretch: Indices) -> Rings:
        """The circles at t of any shape, which may be the very ends of their stretches."""

    @abstractmethod
    def spheres(self) -> Joints:
        """The parts of spheres that fill corners and caps."""

    @abstractmethod
    def edges(self) -> tuple[Rings, Rings]:
        """The circles at which the surface ends, and those at which it is creased."""

    @abstractmethod
    def _ranges(self) -> tuple[Floats, Floats]:
        """The ranges (n, 2) of t of the cells, and of the stretches."""

    @property
    def spans(self) -> Floats:
        """(n, 2) the range of t of each stretch."""
        return self._ranges()[1]

    @cached_property
    def nodes(self) -> tuple[Nodes, Rings]:
        cells, ends = self._ranges()
        stretch = np.concatenate((ends[:, 0].searchsorted(cells[:, 0], "right") - 1, np.arange(len(ends))))
        t = np.concatenate((cells[:, 0], ends[:, 1]))
        nodes = Nodes(t, stretch, (t == ends[stretch, 0]) | (t == ends[stretch, 1]))[np.lexsort((t, stretch))]
        return nodes, self.rings(nodes.t, nodes.stretch)

    def spread(self, shares: Floats) -> tuple[Floats, Indices]:
        """The t and the stretch at these shares of the way along the surface."""
        nodes, rings = self.nodes
        steps = rings[1:].apart(rings[:-1]) * (nodes.stretch[1:] == nodes.stretch[:-1])
        travelled = np.append(0, steps.cumsum())
        node = np.minimum(travelled.searchsorted(shares * travelled[-1], "right") - 1, len(nodes) - 2)
        share = np.fmin((shares * travelled[-1] - travelled[node]) / steps[node], 1)
        return nodes.t[node] * (1 - share) + nodes.t[node + 1] * share, nodes.stretch[node]


class Turned(Family):
    """A meridian about an axis in space."""

    def __init__(self, meridian: Meridian, origin: Vector, axis: Vector) -> None:
        self.precision, self.warnings = meridian.precision, meridian.warnings
        self._meridian, self._origin, self._axis = meridian, np.array(origin), np.array(axis)
        # Outward is the side that makes the swept volume positive; for a flat disc, it is along the axis.
        cells = meridian.cells
        volume = (cells.r**2).sum(axis=1) @ np.diff(cells.z)[:, 0]
        flat = abs(volume) <= self.precision.rounding * meridian.radius**2
        self._outward = -np.sign(cells.dr[0, 0] or 1) if flat else np.sign(volume)

    def rings(self, t: Floats, stretch: Indices) -> Rings:
        whole = self._meridian.stretches
        r, z, dr, dz = values = self._meridian.at(t)
        for end in (0, 1):
            if np.count_nonzero(there := t == whole.t[:, end][stretch]):
                for value, known in zip(values, (whole.r, whole.z, whole.dr, whole.dz), strict=True):
                    np.copyto(value, known[stretch, end], where=there)
        # In memory the components come first, which makes all later arithmetic on these vectors quicker.
        centre, axis = np.empty((2, 3, *t.shape)).transpose(0, *range(2, t.ndim + 2), 1)
        axis[...] = self._axis
        np.multiply(z[..., None], axis, out=centre)
        centre += self._origin
        return Rings(centre, axis, r, -self._outward * dr, self._outward * dz)

    def _ranges(self) -> tuple[Floats, Floats]:
        return self._meridian.cells.t, self._meridian.stretches.t

    def spheres(self) -> Joints:
        return Joints.none()

    def edges(self) -> tuple[Rings, Rings]:
        whole = self._meridian.stretches
        stretch, following = np.arange(len(whole)), whole.following
        starts, ends = self.rings(whole.t[:, 0], stretch), self.rings(whole.t[:, 1], stretch)
        sharp = np.hypot(whole.dr[following, 0] - whole.dr[:, 1], whole.dz[following, 0] - whole.dz[:, 1]) > 1e-4
        rims = Rings.join([starts[np.roll(following, 1) < 0], ends[following < 0]])
        return rims[rims.radius > 0], ends[(following >= 0) & sharp & (ends.radius > 0)]


class Swept(Family):
    """A spine with its balls."""

    def __init__(self, spine: Spine) -> None:
        self.precision, self.warnings = spine.precision, spine.warnings
        self._spine = spine

    def rings(self, t: Floats, stretch: Indices) -> Rings:
        ball, heading = self._spine.within(t, stretch)
        lean = leans(heading)
        return Rings(*circles_of(ball, heading), lean, np.sqrt(1 - lean * lean))

    def _ranges(self) -> tuple[Floats, Floats]:
        return self._spine.cells.t, self._spine.stretches.t

    def closure(self) -> tuple[bool, bool]:
        """Whether the spine is closed, and if not, whether the tube has caps."""
        return self._spine.closed, self._spine.caps and not self._spine.closed

    def spheres(self) -> Joints:
        return self._spine.joints()[self._spine.sharp_joints()]

    def edges(self) -> tuple[Rings, Rings]:
        spine = self._spine
        ends = self.rings(spine.stretches.t[[0, -1], [0, 1]], np.array([0, len(spine.stretches) - 1]))
        return ends[(ends.radius > 0) & (not spine.closed and not spine.caps)], ends[:0]
