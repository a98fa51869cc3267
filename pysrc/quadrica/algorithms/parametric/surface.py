"""A chart that is a whole surface: what formulas and patches have in common."""

import math
from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from quadrica.algorithms.parametric.chart import Boxes, Chart, Field
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.rectangles import grid
from quadrica.numerics.tolerances import (
    LARGEST,
    NEARLY_PARALLEL,
    PARAMETER_INSET,
    PARAMETER_MARGIN,
    RELATIVE_NOISE,
    TINY,
    Precision,
)
from quadrica.numerics.vectors import crosses, norms

_MOST_CELLS, _MOST_SPLITS = 12_000, 24  # These bound the work at a singularity, where cells never bend little.
#: As fractions of the size: how far a cell may bend, and by how much more bounds may exceed what its samples show.
#: Smaller values give more cells, and find lower spikes.
_BEND, _UNSEEN = 0.04, 4e-5
#: A pattern search shrinks its grid by this factor, which leaves it room to travel, and at first keeps this fraction of
#: the grid off the sides, since on a pole nothing tells in which direction to go.
_SHRINK, _OFF_SIDES = 0.6, 0.01
#: The ways to step off a point without a normal, and how the areas that they find are weighted.
_MOVES, _PREFERENCE = np.array([[(1, 0)], [(0, 1)], [(1, 1)]]), np.array([[1], [1], [0.01]])
_BOUNDS_ROUNDS = 16  # These take a search within 3e-4 of a cell, and so the value at an extremum within 1e-7.


class ParametricSurface(Chart):
    """`count` patches. Positions are measured from `centre`, which keeps their digits."""

    count: int
    centre: Floats
    warnings: tuple[str, ...] = ()
    steep_at_kinks = False  # whether a root may be taken of something that is zero all along a kink
    source: "ParametricSurface | None" = None  # the same surface in other patches, if this one stands for that

    @abstractmethod
    def _jet(self, patch: Indices, uv: Floats, order: int) -> Floats: ...

    @abstractmethod
    def height(self, normal: Floats) -> Field:
        """The distance along a unit normal."""

    def kinks(self) -> list[Field]:
        """Fields at whose zeros a patch may be creased."""
        return []

    def branches(self, patch: Indices, signs: Floats) -> "ParametricSurface":
        """These patches (n,), each continued smoothly from where the `kinks` have these signs (n, k)."""
        raise NotImplementedError

    def in_source(self, patch: Indices, uv: Floats) -> tuple[Indices, Floats]:
        """The patches (n,) and the parameters (n, 2) of the same points on the `source`."""
        raise NotImplementedError

    def as_given(self, patch: Indices, uv: Floats) -> tuple[Indices, Floats]:
        """The same on the surface that was `given`."""
        return self.source.as_given(*self.in_source(patch, uv)) if self.source else (patch, uv)

    @property
    def given(self) -> "ParametricSurface":
        """The same surface in the user's patches and parameters."""
        return self.source.given if self.source else self

    def stand_for(self, source: "ParametricSurface", count: int) -> None:
        """Take over what is known of the same surface in other patches."""
        self.source, self.count, self.centre, self.warnings = source, count, source.centre, source.warnings
        self.bounds, self.precision = source.bounds, source.precision

    def where(self, patch: int, uv: Floats) -> str:
        """A place, in the user's terms."""
        return "the point ({:.6g}, {:.6g}, {:.6g})".format(*self.points(np.array([patch]), uv[None])[0] + self.centre)

    def jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        """As for any chart. Order 2 adds the derivatives by uu, uv and vv."""
        shape = uv.shape[:-1]
        patches = np.empty(shape, np.intp)
        patches[...] = patch
        found = self._jet(patches.ravel(), uv.reshape(-1, 2), order)
        return found.reshape(len(found), *shape, 3)

    def regular_jet(self, patch: Indices, uv: Floats, order: int) -> Floats:
        """As `jet`, but from just beside a pole or an apex, where there is no normal."""
        jet = self.jet(patch, uv, order)
        area = norms(crosses(jet[1], jet[2]))
        if (lost := ~((area > NEARLY_PARALLEL * (jet[1:3] ** 2).sum(axis=(0, -1))) & (area < np.inf))).any():
            own = uv[lost]
            way = 1.0 * (own < PARAMETER_MARGIN) - (1 - own < PARAMETER_MARGIN)
            # Under a root the speed is infinite, and a far shorter step moves a point as far.
            steep = np.where(way, RELATIVE_NOISE * way, PARAMETER_INSET)
            inward = np.where(np.isfinite(area[lost, None]), PARAMETER_MARGIN * way, steep)
            # If a move in u or in v alone finds a normal, it keeps the point on its side, and any symmetry there.
            beside = self.jet(np.broadcast_to(patch, lost.shape)[lost], (own + inward * _MOVES).clip(0, 1), order)
            area = np.nan_to_num(norms(crosses(beside[1], beside[2])), posinf=0) * _PREFERENCE
            jet[1:, lost] = beside[1:, area.argmax(axis=0), np.arange(len(own))]
        return jet

    @cached_property
    def first_cells(self) -> Boxes:
        """A coarse grid, whatever the shape."""
        boxes = Boxes(np.arange(self.count), np.zeros((self.count, 2)), np.ones((self.count, 2)))
        for _ in range(3 if self.count == 1 else 1):
            boxes = boxes.split(np.ones((len(boxes), 2), bool))
        return boxes

    @cached_property
    def cells(self) -> Boxes:
        """Boxes that bend little, and in which bounds leave no room for a spike that samples would miss."""
        boxes, done = self.first_cells, list[Boxes]()
        axes, size = [self.height(axis) for axis in np.eye(3)], 0.0
        for _ in range(_MOST_SPLITS):
            width, jet = boxes.high - boxes.low, self.jet(boxes.patch, places := boxes.at(grid(3)), 1)
            if not (usable := (abs(jet[0]) <= LARGEST).all(axis=-1)).all():
                sample, box = np.argwhere(~usable)[0]
                raise QuadricaError(f"is beyond {LARGEST:g} at {self.where(boxes.patch[box], places[sample, box])}")
            size = max(size, float(norms(np.ptp(jet[0], axis=(0, 1)))))
            seen = np.nan_to_num(norms(np.ptp(jet[1:], axis=1)).T * width, posinf=0)
            room = norms(np.stack([np.subtract(*axis.slopes(boxes)) for axis in axes], axis=-1)) * width
            cut = (seen > _BEND * size) | (np.where(np.isfinite(room), room, 0) > 6 * seen + _UNSEEN * size)
            if not cut.any() or sum(map(len, done)) + len(boxes) + 2 * cut.sum() > _MOST_CELLS + 4 * self.count:
                break
            # A derivative by u that changes with v needs the other cut.
            cut |= cut[:, ::-1] & (width > 8 * width[:, ::-1])
            again = cut.any(axis=1)
            done.append(boxes[~again])
            boxes = boxes[again].split(cut[again])
        return Boxes.join([*done, boxes])

    def least(self, cost: Callable[[Floats], Floats], start: Boxes, uv: Floats, rounds: int) -> Floats:
        """Local minima of a cost of points (k, n, 3), by a pattern search from uv (n, 2)."""
        reach, fractions, column = (start.high - start.low) / 2, 2 * grid(5) - 1, np.arange(len(uv))
        for done in range(rounds):
            margin = _OFF_SIDES * reach * (2 * done < rounds)
            tried = (uv + fractions * reach).clip(margin, 1 - margin)
            values = cost(self.points(start.patch, tried)) + TINY * norms(
                fractions
            )  # of equal values, the nearest wins
            best = values.argmin(axis=0)
            uv, reach = tried[best, column], reach * _SHRINK
        return values[best, column]

    @cached_property
    def bounds(self) -> Floats:
        """The box (2, 3) around it, from the centre."""
        cells, axes = self.cells, np.concatenate((np.eye(3), -np.eye(3)))
        uv = cells.at(grid(4))
        sample, cell = np.divmod((self.points(cells.patch, uv).reshape(-1, 3) @ axes.T).argmin(axis=0), len(cells))
        least = self.least(lambda at: (at * axes).sum(axis=-1), cells[cell], uv[sample, cell], _BOUNDS_ROUNDS)
        return least.reshape(2, 3) * ((1,), (-1,))

    @cached_property
    def precision(self) -> Precision:
        precision = Precision(math.dist(*self.bounds.tolist()), float(abs(self.bounds + self.centre).max()))
        _, along, across = self.jet(self.cells.patch, self.cells.at(grid(4)), 1) / precision.size
        if not (norms(crosses(along, across)) > RELATIVE_NOISE).any():
            raise QuadricaError("has no area: it is a curve, not a surface")
        return precision
