"""Cylindrical bounding shells, and their clipping by a plane."""

from collections.abc import Callable

import numpy as np

from quadrica.numerics.arrays import Floats, Indices, Mask, ranges

#: Shells within one shell. A wide tree has few levels, and each level is one batch of NumPy calls.
_BRANCHES = 16
_TOP = 128


class Shells:
    """A tree of hollow cylinders about the axis. Each holds a run of patches, and each leaf holds one.

    Attributes:
        levels: From the top down, arrays (n, 4) of inner radius, outer radius, lowest z and highest z.
    """

    def __init__(self, leaves: Floats) -> None:
        self.levels = [leaves]
        while len(self.levels[0]) > _TOP:
            below = self.levels[0]
            firsts = np.arange(0, len(below), _BRANCHES)
            level = np.minimum.reduceat(below, firsts)
            level[:, 1::2] = np.maximum.reduceat(below[:, 1::2], firsts)
            self.levels.insert(0, level)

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
        count = len(self.levels[-1])
        shell: Indices = np.arange(len(self.levels[0]))
        for depth, level in enumerate(self.levels):
            inner, outer, bottom, top = (level if depth == 0 else level[shell]).T
            low, high = along * bottom - offset, along * top - offset
            through = np.maximum(-low, high) < across * inner
            met = np.maximum(low, -high) <= across * outer
            if watch:
                watch(level[shell], through, met)
            inside, shell = shell[through], shell[met & ~through]
            if below := len(self.levels) - 1 - depth:
                width = _BRANCHES**below
                inside, _ = ranges(inside * width, np.minimum((inside + 1) * width, count))
                shell, _ = ranges(shell * _BRANCHES, np.minimum((shell + 1) * _BRANCHES, len(self.levels[depth + 1])))
            definite.append(inside)
        return np.concatenate(definite), shell
