"""Charts, and fields on them: all that level curves and seams ask of a surface."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.rectangles import Rectangles, grid
from quadrica.numerics.tolerances import Precision


@dataclass(frozen=True)
class Boxes(Rectangles):
    """Rectangles of parameters, each on its `patch` (n,). One with no width is a part of an isoparametric line."""

    patch: Indices
    low: Floats
    high: Floats

    def at(self, fractions: Floats) -> Floats:
        return self.low * (1 - fractions) + self.high * fractions

    def samples(self) -> tuple[Indices, Floats]:
        """The patches (9 n,) and the parameters (9 n, 2) of 3 by 3 points in each box. The box varies fastest."""
        return np.tile(self.patch, 9), self.at(grid(3)).reshape(-1, 2)


class Chart(Protocol):
    """A continuous map into space from the unit square of (u, v), or from several squares: its *patches*."""

    @property
    def cells(self) -> Boxes:
        """Boxes that cover all patches, small enough for a few samples to show the shape of each."""

    @property
    def precision(self) -> Precision: ...

    def jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        """(k, ..., 3) at parameters (..., 2): the points, and from order 1 their derivatives by u and by v."""

    def points(self, patch: Indices, uv: Floats) -> Floats:
        return self.jet(patch, uv, 0)[0]


class Field(Protocol):
    """A number at each point of a chart, in any unit."""

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        """At parameters (n, 2): the values (n,), and the derivatives (n, 2) by u and by v."""

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        """Lower and upper bounds (n, 2) of the derivatives in each box. If they hold, no loop is missed."""


def sampled_slopes(field: Field, boxes: Boxes, kinks: Sequence[Field]) -> tuple[Floats, Floats]:
    """As `Field.slopes`, from samples, with room to spare. They are not proved, and rely on cells that bend little.

    The field may jump at the zeros of the `kinks`.
    """
    places = boxes.samples()
    rates = field.at(*places)[1].reshape(9, -1, 2)
    room = np.ptp(rates, axis=0) / 4
    for kink in kinks:
        sides = (kink.at(*places)[0] > 0).reshape(3, 3, -1)
        room[np.array([np.diff(sides, axis=axis).any(axis=(0, 1)) for axis in (0, 1)]).T] = np.inf
    return rates.min(axis=0) - room, rates.max(axis=0) + room
