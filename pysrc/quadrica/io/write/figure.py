"""What the writers are given: curves in groups, and the title and the unit of a file."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from quadrica.curves.arcs import Arcs
from quadrica.errors import QuadricaError
from quadrica.io.units import MILLIMETRES, unit_named
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.messages import quote
from quadrica.numerics.tolerances import TINY
from quadrica.numerics.values import read_text

_BENT = 0.05  # an arc whose weight is this far from 1 gets two chords, so that even a tiny loop keeps some area


class Label(NamedTuple):
    """A file's title, and the name of the model's unit of length."""

    title: str = ""
    units: str = ""

    @property
    def unit(self) -> str:
        """The unit's symbol. A model without one is in millimetres."""
        given = self.units.strip().lower() or "mm"
        # In a table a "point" is a row, so `unit_named` does not know the word.
        if unit := unit_named("pt" if given in ("point", "points") else given):
            return unit
        cause = f"{quote(self.units)} is no known length, so the file cannot have its true size"
        raise QuadricaError(f"{cause}; use one of {', '.join(MILLIMETRES)}", "units")

    @property
    def millimetres(self) -> float:
        """The length of the model's unit."""
        return MILLIMETRES[self.unit]

    @property
    def line(self) -> str:
        """The title as one line of at most 200 printable characters."""
        return " ".join("".join(c if c.isprintable() else " " for c in self.title).split())[:200]


def read_label(title: object, units: object) -> Label:
    return Label(*(read_text("" if own is None else own, key) for key, own in (("title", title), ("units", units))))


class Stroke(NamedTuple):
    """One curve."""

    arcs: Arcs
    closed: bool

    def polyline(self, tolerance: float) -> Floats:
        """Points whose chords stay within `tolerance`. A loop repeats its first point."""
        arcs = self.arcs
        steps = np.maximum(arcs.steps(tolerance), 1 + (abs(arcs.weight - 1) > _BENT))
        return arcs.sample(steps, (np.arange(len(arcs)) == len(arcs) - 1).astype(np.intp))


class Group(NamedTuple):
    """Curves that are drawn alike, and isolated points.

    Attributes:
        name: Letters, digits and hyphens; unique in its figure.
        pen: The kind of line: one of a drawing's, or ``cut`` or ``score`` on a sheet.
        height: How far above the figure's plane it lies, in formats that can say so.
    """

    name: str
    pen: str
    strokes: Sequence[Stroke]
    points: Sequence[Floats] = ()
    hidden: bool = False
    height: float = 0.0


class Figure(NamedTuple):
    """Curves in the plane or in space.

    Attributes:
        tolerance: How far they may move in a format that has no conics.
        page: The width and the height of the sheet that they lie on, from the origin; or None.
    """

    groups: Sequence[Group]
    tolerance: float
    page: tuple[float, float] | None = None

    def bounds(self, dimension: int = 2) -> Floats:
        """The least and the greatest coordinates, as two rows."""
        points = [np.reshape(point, (1, -1)) for group in self.groups for point in group.points]
        if parts := [stroke.arcs for group in self.groups for stroke in group.strokes]:
            arcs = Arcs.join(parts)
            points.append(_extremes(arcs))
        every = np.concatenate(points) if points else np.zeros((1, dimension))
        return np.array([every.min(axis=0), every.max(axis=0)])


def box_of(arcs: Arcs) -> Floats:
    """The least and the greatest coordinates of plane arcs, as two rows. Unlike sampling, it is linear in the arcs."""
    return Figure([Group("", "", [Stroke(arcs, False)] if len(arcs) else [])], 0.0).bounds()


def _extremes(arcs: Arcs) -> Floats:
    """The ends of the arcs, and the points at which a coordinate turns back."""
    first, second = np.diff(arcs.points, axis=1).transpose(1, 0, 2)
    arc, axis = (first * second < 0).nonzero()
    a, b, weight = first[arc, axis], second[arc, axis], arcs.weight[arc]
    a, b = abs(a), b * np.sign(a)
    # The derivative vanishes where w a + (a + b) s + w b s² does, with s = u / (1 - u).
    ratio = 2 * weight * a / (np.sqrt((a + b) ** 2 - 4 * weight**2 * a * b) - (a + b) + TINY)
    return np.concatenate((arcs.points[:, 0], arcs.points[:, 2], arcs.at(arc, ratio / (1 + ratio))))
