"""A tree of bounding cylinders over a chain of quadrics."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.tolerances import ROUNDOFF
from quadrica.numerics.trees import Tree, descend
from quadrica.numerics.vectors import dots, norms, units

_LEAST_SINE_SQUARED = 1e-15  # what rounding may take from 1 - cos², so that a reach is never too short


@dataclass(frozen=True)
class Cylinders(Table):
    """Solid cylinders: the middle (n, 3), the unit axis (n, 3), half the length, and the radius."""

    middle: Floats
    axis: Floats
    half: Floats
    radius: Floats

    @classmethod
    def between(cls, origin: Floats, axis: Floats, low: Floats, high: Floats, radius: Floats) -> "Cylinders":
        return cls(origin + ((low + high) / 2)[:, None] * axis, axis, abs(high - low) / 2, radius)

    def reach(self, direction: Floats) -> Floats:
        """How far each extends from its middle along a unit direction."""
        cosine = abs(dots(self.axis, direction))
        return self.half * cosine + self.radius * np.sqrt(np.maximum(1 - cosine * cosine, _LEAST_SINE_SQUARED))

    def around(self, count: int) -> "Cylinders":
        """One cylinder around every `count` of these, along the chord from the first to the last."""
        first = np.arange(0, len(self), count)
        last, owner = np.minimum(first + count, len(self)) - 1, np.arange(len(self)) // count
        axis = units(self.middle[last] - self.middle[first])
        axis = np.where(np.isfinite(axis).all(axis=1, keepdims=True), axis, self.axis[first])
        origin = np.add.reduceat(self.middle, first) / (last + 1 - first)[:, None]
        offset, direction = self.middle - origin[owner], axis[owner]
        height, reach = dots(offset, direction), self.reach(direction)
        sideways = self.axis - dots(self.axis, direction)[:, None] * direction
        radius = norms(offset - height[:, None] * direction) + self.half * norms(sideways) + self.radius
        low, high = np.minimum.reduceat(height - reach, first), np.maximum.reduceat(height + reach, first)
        return Cylinders.between(origin, axis, low, high, np.maximum.reduceat(radius, first))

    def met_by(self, normal: Floats, point: Floats) -> Mask:
        """Whether a plane meets each."""
        return abs((self.middle - point) @ normal) <= self.reach(normal)

    def holds(self, points: Floats) -> Mask:
        """Whether each holds its point."""
        offset = points - self.middle
        height = dots(offset, self.axis)
        return (abs(height) <= self.half) & (dots(offset, offset) - height * height <= self.radius**2)

    def hit_by(self, start: Floats, direction: Floats, length: Floats) -> Mask:
        """Whether each is met by its ray, with a unit direction, within that length. Rounding errs toward yes."""
        offset = start - self.middle
        height, climb, squared = dots(offset, self.axis), dots(direction, self.axis), dots(offset, offset)
        one, other = (-self.half - height) / climb, (self.half - height) / climb
        enter, leave = np.fmax(np.fmin(one, other), 0), np.fmin(np.fmax(one, other), length)
        # Between the two ends, the squared distance from the axis is a quadratic in the way travelled.
        drift, closing = 1 - climb * climb, height * climb - dots(offset, direction)
        way = np.fmin(np.fmax(closing / abs(drift), enter), leave)
        nearest = squared - height * height + way * (way * drift - 2 * closing)
        return (enter <= leave) & (nearest <= self.radius**2 + ROUNDOFF * (squared + way * way))


#: Cylinders within one cylinder, and at the top. A wide tree has few levels, and each level is one batch of calls.
BRANCHES = 8
#: Testing this many cylinders at once is quicker than going down one more level to them.
WIDE = 256


class CylinderTree(Tree[Cylinders]):
    """Each cylinder is fitted to its own run of leaves, not to its children."""

    def __init__(self, leaves: Cylinders) -> None:
        super().__init__(Tree.over(leaves, BRANCHES, BRANCHES, Cylinders.around).levels, BRANCHES)

    def search(self, count: int, meets: Callable[[Indices, Cylinders], Mask], wide: int = WIDE) -> Sequence[Indices]:
        """The pairs of one of `count` queries and a leaf that pass `meets` at every level, in order.

        It starts at the lowest level that takes no more than `wide` tests, or else at the top.
        """
        levels = self.levels[max(sum(len(level) * count <= wide for level in self.levels) - 1, 0) :]
        trees: list[Tree[Any]] = [Tree([range(count)]), Tree(levels, BRANCHES)]
        *_, last = descend(trees, lambda depths, nodes: meets(nodes[0], levels[depths[1]][nodes[1]]))
        return last.nodes

    def cut_by(self, normal: Floats, point: Floats) -> Indices:
        """The leaves that a plane meets."""
        return self.search(1, lambda _, found: found.met_by(normal, point))[1]
