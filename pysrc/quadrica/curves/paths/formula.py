"""A path given by a formula in t for each coordinate."""

from collections.abc import Mapping

import numpy as np

from quadrica import limits
from quadrica.curves.paths.path import Grid
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.arrays import Floats, Mask
from quadrica.numerics.budget import spend
from quadrica.numerics.formula import Formula, Program, parse, survey
from quadrica.numerics.tolerances import (
    EPSILON,
    HUGE,
    NEGLIGIBLE_STEP,
    PARAMETER_INSET,
    PARAMETER_MARGIN,
    RELATIVE_NOISE,
)
from quadrica.numerics.values import Parameters, number, vector

_FIRST_CELLS = 512  # resolves most formulas at once, at little more than the cost of the calls
_SPLIT, _MOST_DEPTH = 4, 20  # which together reach the shortest cell
_MOST_SUSPECTS = 40_000  # with more, the interval bounds are too loose to be worth following
_ROUNDINGS_IN_CELL = 1e4  # a shorter cell has too few digits for a difference of slopes
_RIPPLE = 2e-3  # a cell ripples if Simpson's rule misses its change of slope by this fraction of the curvature
_SAMPLES = np.array([[PARAMETER_MARGIN], [0.5], [1 - PARAMETER_MARGIN]])
_COST = 0.01  # of one value of a short formula, or of a derivative


def read_formula(value: object, parameters: Parameters) -> Formula:
    """A formula in t from text, or from a plain number."""
    return parse(value if isinstance(value, str) else repr(number(value)), ("t",), parameters)


def read_range(value: object, parameters: Parameters) -> tuple[float, float]:
    """The two ends of a range of t."""
    start, end = vector(value, 2, parameters).tolist()
    if not start < end:
        raise QuadricaError(f"the range from {start:g} to {end:g} is empty; its end must be greater than its start")
    if max(-start, end) > HUGE or end - start < max(1 / HUGE, PARAMETER_INSET * max(-start, end)):
        raise QuadricaError(f"the range from {start!r} to {end!r} is too long or too short for floating point")
    return start, end


class FormulaPath:
    """Formulas that are known to be defined and bounded on their range."""

    def __init__(self, coordinates: Mapping[str, object], t: object, parameters: Parameters) -> None:
        with in_field("t"):
            self._range = read_range(t, parameters)
        self.span = self._range[1] - self._range[0]
        formulas, kinks = [], []
        for name, value in coordinates.items():
            with in_field(name):
                formulas.append(read_formula(value, parameters))
                kinks.append(survey(formulas[-1], "t", *self._range))
        self._kinks = np.sort(np.concatenate(kinks))
        self._dimension = len(formulas)
        first = [formula.derivative("t") for formula in formulas]
        second = [formula.derivative("t") for formula in first]
        self._programs = Program(formulas), Program(formulas + first), Program(formulas + first + second)
        self._second = Program(second)

    def derivatives(self, t: Floats, order: int) -> list[Floats]:
        spend(_COST * t.size * self._dimension * (order + 1))
        values, count = self._programs[order](t=t), self._dimension
        return [values[row : row + count] for row in range(0, len(values), count)]

    def label(self, t: Floats) -> Floats:
        return t

    def grid(self) -> Grid:
        (start, end), span, kinks = self._range, self.span, self._kinks
        kinks = kinks[(np.diff(kinks, prepend=start) > RELATIVE_NOISE * span) & (end - kinks > RELATIVE_NOISE * span)]
        even = np.linspace(start, end, _FIRST_CELLS + 1)
        crowded = np.rint((kinks - start) / span * _FIRST_CELLS).astype(np.intp)
        t, warnings = self._resolve(
            np.sort(np.concatenate((np.delete(even, crowded[crowded % _FIRST_CELLS > 0]), kinks)))
        )
        blurred = np.zeros(len(t), bool)
        blurred[t.searchsorted(kinks)] = True
        return Grid(t, blurred | (t == start) | (t == end), blurred, warnings)

    def _resolve(self, t: Floats) -> tuple[Floats, tuple[str, ...]]:
        """Split the cells of t until each is free of ripples and of hidden spikes."""
        span = t[-1] - t[0]
        shortest = max(NEGLIGIBLE_STEP * span, _ROUNDINGS_IN_CELL * EPSILON * abs(t).max())
        found, start, end = [t], t[:-1], t[1:]
        position = self.derivatives(t, 0)[0]
        gentle = (np.ptp(position, axis=1).max() + PARAMETER_INSET * abs(position).max()) / span**2
        warnings: tuple[str, ...] = ()
        for depth in range(_MOST_DEPTH):
            rippled, suspect = self._unresolved(start, end, gentle, depth)
            if suspect.sum() > _MOST_SUSPECTS:
                place = start[suspect & ~rippled]
                if len(place) > _MOST_SUSPECTS / 2:
                    warnings = (f"A very narrow spike between t = {place[0]:.6g} and {place[-1]:.6g} would go unseen.",)
                    suspect = rippled
            split = (rippled | suspect) & (end - start > shortest)
            if not split.any():
                break
            if sum(map(len, found)) + (_SPLIT - 1) * split.sum() > 3 * limits.POINTS:
                raise QuadricaError(f"turns too often to follow, from about t = {start[split][0]:.6g}")
            cuts = np.linspace(start[split], end[split], _SPLIT + 1, axis=1)
            found.append(cuts[:, 1:-1].ravel())
            start, end = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
        return np.sort(np.concatenate(found)), warnings

    def _unresolved(self, start: Floats, end: Floats, gentle: float, depth: int) -> tuple[Mask, Mask]:
        """Which cells ripple faster than three samples can follow, and which may hide something between them."""
        width = end - start
        _, first, second = self.derivatives(start + width * _SAMPLES, 2)  # (d, 3, n)
        least, most = second.min(axis=1), second.max(axis=1)
        scale = np.maximum(np.maximum(most, -least), gentle)
        if depth == 0:  # where the curvature passes through zero, judge by the neighbourhood
            scale = np.maximum(scale, np.sort(scale)[:, len(width) // 2, None])
        simpson = (second[:, 0] + 4 * second[:, 1] + second[:, 2]) / 6
        rippled = abs((first[:, 2] - first[:, 0]) / width - simpson) > _RIPPLE * scale
        low, high = np.array(self._second.bounds(t=(start, end))).transpose(1, 0, 2)
        excess = np.maximum(high - most, least - low)
        # Nothing matters that could move the curve by less than its rounding.
        matters = np.maximum(high, -low) * width**2 > RELATIVE_NOISE * gentle * self.span**2
        # Beside a root's singular point the bound stays infinite however small the cell.
        matters &= np.isfinite(excess) | (depth < 3)
        return (rippled & matters).any(axis=0), ((excess > 0.5 * scale) & matters).any(axis=0)
