"""What formulas and patches have in common."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.rectangles import Rectangles, grid
from quadrica.numerics.tolerances import LARGEST, Precision
from quadrica.numerics.vectors import crosses, norms

_MOST_CELLS = 12_000


@dataclass(frozen=True)
class Boxes(Rectangles):
    """Rectangles, each on its `patch` (n,)."""

    patch: Indices
    low: Floats
    high: Floats

    def at(self, fractions: Floats) -> Floats:
        return self.low * (1 - fractions) + self.high * fractions


class Field(Protocol):
    """A number at each point of a sheet."""

    def at(self, patch: Indices, uv: Floats) -> tuple[Floats, Floats]:
        """The values (n,) and the derivatives (n, 2)."""

    def slopes(self, boxes: Boxes) -> tuple[Floats, Floats]:
        """The least and the greatest derivatives (n, 2) in each box."""


class ParametricSurface(ABC):
    """Patches over the unit square. Positions are measured from `centre`, which keeps their digits."""

    count: int
    centre: Floats

    @abstractmethod
    def _jet(self, patch: Indices, uv: Floats, order: int) -> Floats: ...

    @abstractmethod
    def height(self, normal: Floats) -> Field:
        """The distance along a unit normal."""

    def kinks(self) -> list[Field]:
        """Fields at whose zeros a patch may be creased."""
        return []

    def where(self, patch: int, uv: Floats) -> str:
        """A place, in the user's terms."""
        return "the point ({:.6g}, {:.6g}, {:.6g})".format(*self.points(np.array([patch]), uv[None])[0] + self.centre)

    def jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        """(k, ..., 3): the points; from order 1 their derivatives by u and v; at order 2 also by uu, uv and vv."""
        shape = uv.shape[:-1]
        patches = np.empty(shape, np.intp)
        patches[...] = patch
        found = self._jet(patches.ravel(), uv.reshape(-1, 2), order)
        return found.reshape(len(found), *shape, 3)

    def points(self, patch: Indices, uv: Floats) -> Floats:
        return self.jet(patch, uv, 0)[0]

    def regular_jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        """As `jet`, but from just beside a pole or an apex, where there is no normal."""
        jet = self.jet(patch, uv, order)
        area = norms(crosses(jet[1], jet[2]))
        if (lost := ~((area > 1e-6 * (jet[1:3] ** 2).sum(axis=(0, -1))) & (area < np.inf))).any():
            beside = uv[lost] + np.where(uv[lost] < 0.5, 1e-6, -1e-6) * (np.minimum(uv[lost], 1 - uv[lost]) < 1e-6)
            beside += 1e-9 * ~np.isfinite(area[lost, None])
            jet[1:, lost] = self.jet(np.broadcast_to(patch, lost.shape)[lost], beside.clip(0, 1), order)[1:]
        return jet

    @cached_property
    def cells(self) -> Boxes:
        """Boxes that bend little, and in which bounds leave no room for a spike that samples would miss."""
        boxes = Boxes(np.arange(self.count), np.zeros((self.count, 2)), np.ones((self.count, 2)))
        for _ in range(3 if self.count == 1 else 1):
            boxes = boxes.split(np.ones((len(boxes), 2), bool))
        done: list[Boxes] = []
        axes, size = [self.height(axis) for axis in np.eye(3)], 0.0
        for _ in range(24):
            width, jet = boxes.high - boxes.low, self.jet(boxes.patch, places := boxes.at(grid(3)), 1)
            if not (usable := (abs(jet[0]) <= LARGEST).all(axis=-1)).all():
                sample, box = np.argwhere(~usable)[0]
                raise QuadricaError(f"is beyond {LARGEST:g} at {self.where(boxes.patch[box], places[sample, box])}")
            size = max(size, float(norms(np.ptp(jet[0], axis=(0, 1)))))
            seen = np.nan_to_num(norms(np.ptp(jet[1:], axis=1)).T * width, posinf=0)
            room = norms(np.stack([np.subtract(*axis.slopes(boxes)) for axis in axes], axis=-1)) * width
            ways = (seen > 0.04 * size) | (np.where(np.isfinite(room), room, 0) > 6 * seen + 4e-5 * size)
            if not ways.any() or sum(map(len, done)) + len(boxes) + 2 * ways.sum() > _MOST_CELLS + 4 * self.count:
                break
            # A derivative by u that changes with v needs the other cut.
            ways |= ways[:, ::-1] & (width > 8 * width[:, ::-1])
            again = ways.any(axis=1)
            done.append(boxes[~again])
            boxes = boxes[again].split(ways[again])
        return Boxes.join([*done, boxes])

    def least(self, cost: Callable[[Floats], Floats], start: Boxes, uv: Floats, rounds: int) -> tuple[Floats, Floats]:
        """Local minima of a cost of points (k, n, 3), sought from uv in ever smaller grids: their places and values."""
        reach, fractions, column = (start.high - start.low) / 2, 2 * grid(5) - 1, np.arange(len(uv))
        for done in range(rounds):
            margin = 0.01 * reach * (2 * done < rounds)  # on a pole itself nothing tells which way round to go
            tried = (uv + fractions * reach).clip(margin, 1 - margin)
            values = cost(self.points(start.patch, tried)) + 1e-300 * norms(fractions)
            best = values.argmin(axis=0)
            uv, reach = tried[best, column], reach * 0.6
        return uv, values[best, column]

    @cached_property
    def samples(self) -> tuple[Indices, Floats, Floats]:
        """Points all over the sheet: the cell, the parameters and the position of each."""
        places = self.cells.at(grid(4))
        points = self.points(self.cells.patch, places)
        return np.tile(np.arange(len(self.cells)), 16), places.reshape(-1, 2), points.reshape(-1, 3)

    @cached_property
    def bounds(self) -> Floats:
        """The box (2, 3) around it, from the centre."""
        cell, uv, points = self.samples
        ways = np.concatenate((np.eye(3), -np.eye(3)))
        best = (points @ ways.T).argmin(axis=0)
        _, least = self.least(lambda at: (at * ways).sum(axis=-1), self.cells[cell[best]], uv[best], 16)
        return least.reshape(2, 3) * ((1,), (-1,))

    @cached_property
    def precision(self) -> Precision:
        precision = Precision(math.dist(*self.bounds.tolist()), float(abs(self.bounds + self.centre).max()))
        cell, uv, _ = self.samples
        _, along, across = self.jet(self.cells.patch[cell], uv, 1) / precision.size
        if not (norms(crosses(along, across)) > 1e-12).any():
            raise QuadricaError("has no area: it is a curve, not a surface")
        return precision
