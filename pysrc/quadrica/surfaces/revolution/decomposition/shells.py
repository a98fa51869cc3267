"""Cylindrical bounding shells, and their clipping by a plane."""

from collections.abc import Callable, Sequence

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, ranges
from quadrica.numerics.trees import Tree, descend

#: Shells within one shell, and at the top. A wide tree has few levels, and each level is one batch of NumPy calls.
_BRANCHES, _TOP = 16, 128


def _around(leaves: Floats, count: int) -> Floats:
    firsts = np.arange(0, len(leaves), count)
    level = np.minimum.reduceat(leaves, firsts)
    level[:, 1::2] = np.maximum.reduceat(leaves[:, 1::2], firsts)
    return level


class ShellTree(Tree[Floats]):
    """Hollow cylinders about the axis, as rows of inner radius, outer radius, lowest z and highest z.

    Each holds a run of patches, and each leaf holds one.
    """

    def __init__(self, leaves: Floats, branches: int = _BRANCHES, top: int = _TOP) -> None:
        super().__init__(Tree.over(leaves, branches, top, _around).levels, branches)

    def clip(
        self, across: float, along: float, offset: float, watch: Callable[[Floats, Mask, Mask], None] | None = None
    ) -> tuple[Indices, Indices]:
        """The valid intersection intervals of the plane ``across * x + along * z = offset``, with both factors >= 0.

        A shell that the plane misses is dropped, one whose inner cylinder it passes right through is definite, and
        any other is potential and is opened. Returns the definite patches, of which the plane cuts every circle
        twice, and the potential patches that remain at the bottom, in rising order. `watch` is shown the shells
        tested at each level, which of them are passed through, and which are met.
        """
        definite = []

        def potential(depths: Sequence[int], nodes: Sequence[Indices]) -> Mask:
            (depth,), (shell,) = depths, nodes
            shells = self.levels[depth][shell] if depth else self.levels[0]
            inner, outer, bottom, top = shells.T
            low, high = along * bottom - offset, along * top - offset
            through = np.maximum(-low, high) < across * inner
            met = np.maximum(low, -high) <= across * outer
            if watch:
                watch(shells, through, met)
            inside = shell[through]
            definite.append(inside if depth == len(self.levels) - 1 else ranges(*self.leaves_of(depth, inside))[0])
            return met & ~through

        *_, last = descend([self], potential)
        return np.concatenate(definite), last.nodes[0]
