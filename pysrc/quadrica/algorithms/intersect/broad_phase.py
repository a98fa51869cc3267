"""The pairs of bands that may meet, found by clipping trees of hollow cylinders against each other."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quadrica import limits
from quadrica.algorithms.intersect.patches import Planar, QuadricPatches
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, columns, in_batches, ranges
from quadrica.numerics.cylinders import Cylinders
from quadrica.numerics.vectors import crosses, dots, nearest_on_segments, norms, perpendiculars, units

BRANCHES = 6


@dataclass(frozen=True)
class Poses(Table):
    """How one axis stands to another, in frames whose y is their common perpendicular and whose z is each axis.

    Attributes:
        x, y: (n, 3) the first frame's other two directions.
        turn, shift, lift: A point of the first frame has ``turn (x + iz) + shift`` and ``y + lift`` in the second.
    """

    x: Floats
    y: Floats
    turn: Planar
    shift: Planar
    lift: Floats

    @classmethod
    def between(cls, origin: Floats, axis: Floats, other_origin: Floats, other_axis: Floats) -> "Poses":
        cosine = dots(axis, other_axis)
        lean = other_axis - cosine[:, None] * axis
        if (parallel := dots(lean, lean) < 1e-26).any():
            lean[parallel] = perpendiculars(axis[parallel])
        y = units(crosses(axis, lean))
        x, offset = crosses(y, axis), origin - other_origin
        turn = cosine + 1j * dots(x, other_axis)
        return cls(x, y, turn, turn * (dots(offset, x) + 1j * dots(offset, axis)), dots(offset, y))

    def outward(self, angle: Floats) -> Floats:
        return np.cos(angle)[..., None] * self.x + np.sin(angle)[..., None] * self.y


@dataclass(frozen=True)
class HollowCylinders(Cylinders):
    """Cylinders with a hole of the radius `inner`."""

    inner: Floats

    @classmethod
    def of(cls, bands: QuadricPatches, margin: Floats) -> "HollowCylinders":
        control = bands.controls()
        low, high = control.imag.min(axis=0) - margin, control.imag.max(axis=0) + margin
        middle = bands.origin + ((low + high) / 2)[:, None] * bands.axis
        inner = np.maximum(control.real.min(axis=0) - margin, 0)
        return cls(middle, bands.axis, (high - low) / 2, control.real.max(axis=0) + margin, inner)

    def around(self, count: int) -> "HollowCylinders":
        outer = Cylinders.around(self, count)
        owner = outer[np.arange(len(self)) // count]
        offset, cosine = self.middle - owner.middle, abs(dots(self.axis, owner.axis))
        aside = norms(offset - dots(offset, owner.axis)[:, None] * owner.axis)
        inner = self.inner * cosine - aside - self.half * norms(crosses(self.axis, owner.axis))
        inner = np.maximum(np.minimum.reduceat(inner, np.arange(0, len(self), count)), 0)
        return HollowCylinders(outer.middle, outer.axis, outer.half, outer.radius, inner)

    def clipped(self, other: "HollowCylinders") -> tuple[Floats, Mask]:
        """The angles (n, 2) from `Poses.x` between which each is level with the other, on either side of x; and
        whether on each side (n, 2) it is also at the right distance from the other's axis."""
        pose = Poses.between(self.middle, self.axis, other.middle, other.axis)
        radius, wall = (self.radius + self.inner) / 2, (self.radius - self.inner) / 2
        cosine, sine = pose.turn.real, abs(pose.turn.imag)
        reach = other.half + self.half * abs(cosine) + wall * sine
        ends = (np.array((reach, -reach)) - pose.shift.imag) / (radius * sine + 1e-300)
        level = (ends[0] >= -1) & (ends[1] <= 1)
        ends = np.minimum(np.maximum(ends, -1), 1)
        x, sines = pose.shift.real + radius * cosine * ends, np.sqrt(1 - ends * ends)
        sines = np.array((np.minimum(*sines), np.where(ends[0] * ends[1] < 0, 1, np.maximum(*sines))))
        y = pose.lift + (radius * sines)[:, None] * ((1,), (-1,))
        nearest, farthest = (np.hypot(*pair) for pair in zip(_spread(x), _spread(y), strict=True))
        room = self.half * sine + wall
        return np.arccos(ends).T, (level & (nearest <= other.radius + room) & (farthest >= other.inner - room)).T

    def meet(self, other: "HollowCylinders") -> Mask:
        axes = ((own.middle - own.half[:, None] * own.axis, 2 * own.half[:, None] * own.axis) for own in (self, other))
        met = nearest_on_segments(*next(axes), *next(axes))[2] <= self.radius + other.radius
        for one, two in ((self, other), (other, self)):
            met[met] = one[met].clipped(two[met])[1].any(axis=1)
        return met


def _spread(ends: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest absolute value between two ends."""
    one, other = abs(ends)
    return np.minimum(one, other) * (ends[0] * ends[1] > 0), np.maximum(one, other)


def tree(leaves: HollowCylinders) -> list[HollowCylinders]:
    """Levels from the leaves up. A shell of level k holds `BRANCHES` ** k of them."""
    levels = [leaves]
    while len(levels[-1]) > 2 * BRANCHES:
        levels.append(leaves.around(BRANCHES ** len(levels)))
    return levels


#: Is shown each round of a search: the trees, the level of each, how many pairs were tested, and those that meet.
Watch = Callable[[list[list[HollowCylinders]], list[int], int, Indices], None] | None


def search(
    trees: list[list[HollowCylinders]], wanted: Callable[[Indices, Indices], Mask] | None = None, watch: Watch = None
) -> Indices:
    """(n, 2) the pairs of leaves whose shells meet. `wanted` is asked about runs, by first and last leaves."""
    depth = [len(levels) - 1 for levels in trees]
    pairs = columns(*np.divmod(np.arange(len(trees[0][-1]) * len(trees[1][-1])), len(trees[1][-1])))
    while True:
        if wanted:
            width = BRANCHES ** np.array(depth)
            pairs = pairs[wanted(pairs * width, np.minimum((pairs + 1) * width, [len(own[0]) for own in trees]) - 1)]
        one, other = (levels[own] for levels, own in zip(trees, depth, strict=True))

        def meet(
            rows: slice, pairs: Indices = pairs, one: HollowCylinders = one, other: HollowCylinders = other
        ) -> Mask:
            return one[pairs[rows, 0]].meet(other[pairs[rows, 1]])

        tested, pairs = len(pairs), pairs[in_batches(meet, len(pairs), 50_000)]
        if watch:
            watch(trees, depth.copy(), tested, pairs)
        if not any(depth) or not len(pairs):
            return pairs
        if len(pairs) > limits.PAIRS:
            raise QuadricaError(
                f"would leave more than {limits.PAIRS:,} pairs of patches to intersect; "
                "use a coarser one or fewer points",
                "tolerance",
            )
        # While there are few pairs, going down both trees at once saves a round.
        for side in (0, 1) if len(pairs) < 30 else (int(depth[1] > depth[0]),):
            if depth[side]:
                depth[side] -= 1
                first = pairs[:, side] * BRANCHES
                child, row = ranges(first, np.minimum(first + BRANCHES, len(trees[side][depth[side]])))
                pairs = pairs[row]
                pairs[:, side] = child
