"""The axis of a drawn profile: the lines that it might be, and the half of the path that is revolved."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from quadrica.errors import in_field
from quadrica.io.read.job import Job, ask
from quadrica.io.read.paths import DrawnPath, Net, divided, lifted, points_on, welded
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.messages import quote
from quadrica.numerics.tolerances import PARAMETER_INSET, ROUNDOFF
from quadrica.numerics.values import number

#: As fractions of the path's size: the rounding of a drawing program, and the error of drawing by hand.
ROUNDED, NEARLY = 2e-5, 1e-2

_FAR = 5  # in sizes of the path: a line farther from it is not taken for its axis unasked
_ALIASES = {"y": "x=0", "x": "y=0", "center": "centre"}


@dataclass(frozen=True)
class DrawnAxis:
    """A line in the drawing, with the value of the option that chooses it. z grows along the unit `direction`."""

    value: str
    meaning: str
    point: Floats
    direction: Floats

    def profile(self, points: Floats) -> Floats:
        """Rows of r and z. The drawing's origin has z = 0."""
        across = np.array([self.direction[1], -self.direction[0]])
        across *= np.sign(across[abs(across).argmax()])
        return np.column_stack(((points[:, :2] - self.point) @ across, points[:, :2] @ self.direction))


class Axes:
    """The candidates for one path. In a drawing whose y runs down the page, `up` is -1."""

    def __init__(self, path: DrawnPath, others: Sequence[tuple[int, DrawnPath]], up: int) -> None:
        self._path, self._up = path, up
        self._points = _with_extremes(path)
        low, high = self._points.min(axis=0), self._points.max(axis=0)
        self.size = math.dist(low, high)
        self._tall = high[1] - low[1] >= (1 - NEARLY) * (high[0] - low[0])
        self._guides = {f"path {index}" for index, other in others if other.guide}
        bottom, top = (low[1], high[1])[::up]
        found = [
            self._level("x=0", "the upright line x = 0", 0, 0.0),
            self._level("y=0", "the level line y = 0", 1, 0.0),
            self._level("left", "the path's left edge", 0, low[0]),
            self._level("right", "its right edge", 0, high[0]),
            self._level("bottom", "its bottom edge", 1, bottom),
            self._level("top", "its top edge", 1, top),
            self._level("centre", "its upright centre line", 0, (low[0] + high[0]) / 2),
            self._level("middle", "its level centre line", 1, (low[1] + high[1]) / 2),
        ]
        if not path.closed:
            found += self._through("ends", "the line through its ends", path.ends)
        for index, other in others:
            found += self._through(f"path {index}", f"the straight line {quote(other.name)}", other.ends)
        self.all = {axis.value: axis for axis in found}

    def _level(self, value: str, meaning: str, coordinate: int, place: float) -> DrawnAxis:
        direction = np.array([1.0, 0.0] if coordinate else [0.0, self._up])
        return DrawnAxis(value, meaning, np.eye(2)[coordinate] * place, direction)

    def _through(self, value: str, meaning: str, ends: Floats) -> Iterator[DrawnAxis]:
        step = (ends[1] - ends[0])[:2]
        if step.any():
            forward = step[1] * self._up if abs(step[1]) >= abs(step[0]) else step[0]
            yield DrawnAxis(value, meaning, ends[0, :2], step / math.hypot(*step) * np.sign(forward))

    def choose(self, job: Job) -> DrawnAxis:
        choices = [(axis.value, axis.meaning) for axis in self.all.values()]
        if (wanted := job.options.axis) is None:
            if not (axis := self._evident()):
                raise ask("axis", "the drawing does not show which line the profile turns about", choices)
            job.note(f"The axis was taken to be {axis.meaning}.")
            return axis
        if (name := _ALIASES.get(wanted, wanted)) in self.all:
            return self.all[name]
        if not (found := re.fullmatch(r"([xy]) ?=(.+)", wanted)):
            raise ask("axis", f"{quote(wanted)} is no line here; give x= or y= and a number", choices)
        with in_field("axis"):
            return self._level(wanted, f"the line {wanted}", "xy".index(found[1]), number(found[2]))

    def _radii(self, axis: DrawnAxis) -> Floats:
        """Signed distances from a line, as fractions of the size, positive on the side that reaches farther."""
        radii = axis.profile(self._points)[:, 0] / self.size
        return radii if radii.max() >= -radii.min() else -radii

    def _rests_on(self, axis: DrawnAxis) -> bool:
        """Whether the path lies on one side, with both its ends on the line or, if it is closed, a straight piece."""
        pieces = [net for net in self._path.nets if len(net) == 2] if self._path.closed else [self._path.ends]
        near = (ROUNDED if self._path.closed else NEARLY) * self.size
        touches = any(abs(axis.profile(piece)[:, 0]).max() <= near for piece in pieces)
        return touches and self._radii(axis).min() >= -NEARLY and self._radii(axis).max() > NEARLY

    def _evident(self) -> DrawnAxis | None:
        if guides := [axis for axis in self.all.values() if axis.value in self._guides]:
            return guides[0] if len(guides) == 1 else None
        upright, level = self.all["x=0"], self.all["y=0"]
        across, along = self._radii(upright), self._radii(level)
        on_page, closed = self._up < 0, self._path.closed
        halved = abs(across.min() + across.max()) <= ROUNDED
        # A flat base or an open rim may lie on y = 0 and still turn about x = 0.
        on_level = not on_page and self._rests_on(level)
        if self._rests_on(upright) and (self._tall or not on_level):
            return upright
        if on_level and not (closed or halved or self._tall):
            return level
        edges = [self.all[side] for side in ("left", "right") if self._rests_on(self.all[side])]
        if on_page and len(edges) == 1:
            return edges[0] if closed else self.all["ends"]
        # Far from the origin, or anywhere on a page, a path's distance from x = 0 is likely to mean nothing.
        beside = -ROUNDED <= across.min() <= (NEARLY if on_page else _FAR)
        if (beside or halved) and across.max() > NEARLY and (self._tall or (beside and along.min() < -NEARLY)):
            return upright
        return None


def _zeros(values: Floats) -> list[float]:
    """Where between 0 and 1 the polynomial with these Bézier coefficients is zero."""
    if values.min() >= 0 or values.max() <= 0:
        return []
    # In s = t / (1 - t), the coefficients times the binomials are those of the powers.
    powers = values * [math.comb(len(values) - 1, index) for index in range(len(values))]
    roots = np.roots(np.where(abs(powers) > ROUNDOFF * abs(powers).max(), powers, 0)[::-1])
    found = roots.real[(roots.imag == 0) & (roots.real > 0)]
    return sorted(t for t in (found / (1 + found)).tolist() if PARAMETER_INSET < t < 1 - PARAMETER_INSET)


def _with_extremes(path: DrawnPath) -> Floats:
    """Its samples (n, 2), and its very outermost points, which an axis along an edge must touch."""
    points = [path.samples[:, :2]]
    low, high = points[0].min(axis=0), points[0].max(axis=0)
    for net in path.nets:
        if len(net) > 2 and ((net[:, :2] < low) | (net[:, :2] > high)).any():
            points.append(points_on(net, np.linspace(0, 1, 2001))[:, :2])
    return np.concatenate(points)


def halves(path: DrawnPath, axis: DrawnAxis, size: float, job: Job) -> list[list[Net]]:
    """The runs of arcs, in rows of r, z and weight, that lie on one side of the axis."""
    radii = axis.profile(path.samples)[:, 0]
    side = 1 if radii.max() >= -radii.min() - ROUNDED * size else -1
    runs: list[list[Net]] = [[]]
    for own in path.nets:
        net = np.column_stack((axis.profile(own) * (side, 1), own[:, 3]))
        for piece in _between_crossings(net, ROUNDED * size):
            middle = points_on(piece, np.array([0.3, 0.5, 0.7]))[:, 0] if piece[:, 0].min() < 0 else piece[:, 0]
            if middle.max() > 0 and piece[:, 0].max() > ROUNDED * size:
                runs[-1].append(piece)
                continue
            runs.append([])
            across = middle.min() < -ROUNDED * size
            job.note(f"The part of the path {'across' if across else 'along'} the axis was left out.")
    if path.closed and len(runs) > 1:
        runs[0] = runs.pop() + runs[0]
    return [welded(run, 0) for run in runs if run]


def _between_crossings(net: Net, near: float) -> list[Net]:
    """An arc cut where it crosses the axis, with ends that are `near` the axis put on it."""
    for end in (0, -1):
        if abs(net[end, 0]) <= near:
            net[end, 0] = 0
    pieces, done = [], 0.0
    for t in _zeros(lifted(net)[:, 0]) if net[:, 0].min() < -near else ():
        if t - done > PARAMETER_INSET:
            piece, net = divided(net, (t - done) / (1 - done))
            piece[-1, 0] = net[0, 0] = 0
            pieces.append(piece)
            done = t
    return [*pieces, net]
