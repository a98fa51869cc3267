"""The pairs of patches that may meet, found by clipping trees of hollow cylinders against each other."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from quadrica import limits
from quadrica.algorithms.intersect.patches import Planar, QuadricPatches
from quadrica.errors import SIMPLIFY, QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask, Table
from quadrica.numerics.budget import spend
from quadrica.numerics.cylinders import Cylinders
from quadrica.numerics.tolerances import NEGLIGIBLE_STEP, TINY
from quadrica.numerics.trees import Front, Tree, descend
from quadrica.numerics.vectors import crosses, dots, nearest_on_segments, norms, perpendiculars, units

BRANCHES = 6  # cylinders within one: a wide tree has few levels, and each level is one batch of calls
_FEW_PAIRS = 30  # while there are fewer pairs, going down both trees at once saves a round
_TEST_COST = 0.7  # of testing two hollow cylinders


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
        if (parallel := dots(lean, lean) < NEGLIGIBLE_STEP**2).any():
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
    def of(cls, patches: QuadricPatches, margin: Floats) -> "HollowCylinders":
        control = patches.controls()
        low, high = control.imag.min(axis=0) - margin, control.imag.max(axis=0) + margin
        middle = patches.origin + ((low + high) / 2)[:, None] * patches.axis
        inner = np.maximum(control.real.min(axis=0) - margin, 0)
        return cls(middle, patches.axis, (high - low) / 2, control.real.max(axis=0) + margin, inner)

    def around(self, count: int) -> "HollowCylinders":
        outer = Cylinders.around(self, count)
        owner = outer[np.arange(len(self)) // count]
        offset, cosine = self.middle - owner.middle, abs(dots(self.axis, owner.axis))
        aside = norms(offset - dots(offset, owner.axis)[:, None] * owner.axis)
        inner = self.inner * cosine - aside - self.half * norms(crosses(self.axis, owner.axis))
        inner = np.maximum(np.minimum.reduceat(inner, np.arange(0, len(self), count)), 0)
        return HollowCylinders(outer.middle, outer.axis, outer.half, outer.radius, inner)

    def tree(self) -> Tree["HollowCylinders"]:
        return Tree.over(self, BRANCHES, 2 * BRANCHES, HollowCylinders.around)

    def clipped(self, other: "HollowCylinders") -> tuple[Floats, Mask]:
        """The angles (n, 2) from `Poses.x` between which each is level with the other, on either side of x; and
        whether on each side (n, 2) it is also at the right distance from the other's axis."""
        pose = Poses.between(self.middle, self.axis, other.middle, other.axis)
        radius, wall = (self.radius + self.inner) / 2, (self.radius - self.inner) / 2
        cosine, sine = pose.turn.real, abs(pose.turn.imag)
        reach = other.half + self.half * abs(cosine) + wall * sine
        ends = (np.array((reach, -reach)) - pose.shift.imag) / (radius * sine + TINY)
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


def search(trees: Sequence[Tree[HollowCylinders]], wanted: Callable[..., Mask] | None = None) -> list[Front]:
    """The pairs of nodes whose cylinders meet, round by round, down to the leaves.

    `wanted` tells which pairs to test at all, from the start and the stop of the leaves under either node.
    """

    def meet(depths: Sequence[int], nodes: Sequence[Indices]) -> Mask:
        sides = list(zip(trees, depths, nodes, strict=True))
        met = np.ones(len(nodes[0]), bool)
        if wanted:
            met = wanted(*(end for tree, depth, own in sides for end in tree.leaves_of(depth, own)))
        one, other = (tree.levels[depth][own[met]] for tree, depth, own in sides)
        spend(_TEST_COST * len(one))
        met[met] = one.meet(other)
        return met

    rounds = []
    for front in descend(trees, meet, _FEW_PAIRS, limits.PAIRS):
        rounds.append(front)
        if len(front.nodes[0]) > limits.PAIRS:
            fault = f"would leave more than {limits.PAIRS:,} pairs of patches to intersect"
            raise QuadricaError(f"{fault}; use a coarser tolerance, {SIMPLIFY}", "tolerance")
    return rounds
