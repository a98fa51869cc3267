"""Where an expression of one variable is positive, negative or zero, by interval bisection."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices
from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.formula.intervals import ROUNDING
from quadrica.numerics.formula.program import Program
from quadrica.numerics.tolerances import EPSILON, TINY

_MOST_LEVELS = 40  # each narrows a cell at least fourfold, which exhausts the digits well before this
#: A level has about `_LEVEL_SIZE` knots, which are spread over at most so many undecided cells of so many pieces.
_LEVEL_SIZE, _MOST_CELLS, _MOST_PIECES = 16_384, 4_096, 32
_SEARCH_SIZE = 100_000  # knots after which only the most suspect cells are followed
_MOST_ZEROS = 10_000  # each becomes a breakpoint of the surface
#: Work is counted in nodes times cells, and starting a NumPy call costs about as much as this many cells.
_CALL_COST = 500
_MOST_WORK = 60_000_000
_VALUES_PER_BOUND = 10  # a value costs about a tenth of what bounds do

#: The places that a round of `_narrow` tries, as fractions of the bracket.
_EVEN_STEPS = np.arange(17) / 16
_CLOSE_STEPS = np.array([0.0, *(sign * 8.0**-power for sign in (1, -1) for power in range(1, 17))])


class Budget:
    """The work that one survey may spend."""

    def __init__(self) -> None:
        self._left = _MOST_WORK

    def spend(self, program: Program, cells: int) -> None:
        self._left -= len(program) * (cells + _CALL_COST)
        if self._left < 0:
            raise QuadricaError("is too intricate to check on this range; simplify it or shorten the range")


class _Level(NamedTuple):
    """One level of bisection: the cells' ends with their signs, and the undecided cells, most suspect first."""

    knots: Floats
    signs: Floats  # 0 within the noise, 1 or -1 just beyond it, and 2 or -2 well beyond it.
    starts: Floats
    stops: Floats


def subdivide(starts: Floats, stops: Floats, pieces: int) -> Floats:
    """(n, pieces + 1) evenly spaced knots, with exactly the given ends."""
    return _between(starts, stops, np.arange(pieces + 1) / pieces)


def _between(starts: Floats, stops: Floats, fractions: Floats) -> Floats:
    knots = np.minimum(starts[:, None] + (stops - starts)[:, None] * fractions, stops[:, None])
    knots[:, -1] = stops
    return knots


class SignTable:
    """The signs of an expression at knots that are close enough for no zero to hide between them.

    A sign of 0 means zero to within the rounding of the expression and of the variable.

    Attributes:
        undecided_near: A place near which the search gave up and relied on samples; None if it did not.
    """

    def __init__(self, formula: Formula, name: str, grid: Floats, slack: float, budget: Budget) -> None:
        """Start from the knots `grid`. The variable is uncertain by `slack`, besides its relative rounding."""
        self._formula, self._name, self._slack, self._budget = formula, name, slack, budget
        self._program = Program([formula, formula.derivative(name)])
        self.undecided_near: float | None = None
        levels = [self._examine(grid[None, :])]
        while count := len(levels[-1].starts):
            spent = sum(level.knots.size for level in levels)
            keep = 0 if len(levels) == _MOST_LEVELS else _MOST_CELLS if spent < _SEARCH_SIZE else _MOST_PIECES
            starts, stops = levels[-1].starts, levels[-1].stops
            if count > keep:
                self.undecided_near = float(starts[0])
                if not keep:
                    break
            pieces = min(_MOST_PIECES, _LEVEL_SIZE // min(count, keep))
            levels.append(self._examine(subdivide(starts[:keep], stops[:keep], pieces)))
        self._knots, self._signs = levels[0].knots, levels[0].signs
        if len(levels) > 1:
            knots = np.concatenate([level.knots for level in levels])
            order = np.argsort(knots)
            self._knots, self._signs = knots[order], np.concatenate([level.signs for level in levels])[order]

    def negative_interval(self) -> tuple[float, float] | None:
        """The ends of the first interval on which the expression is negative, if there is one."""
        negative = self._signs < 0
        if not negative.any():
            return None
        first = int(negative.argmax())
        after = first + int(np.append(negative[first:], False).argmin())
        return self._edge(first, first - 1), self._edge(after - 1, after)

    def zeros(self) -> Floats:
        """The zeros in order, those at the ends of the range included. An interval of zeros is given once."""
        knots, signs = self._knots, self._signs
        # Only signs well beyond the noise separate zeros, or a zero of high order would count as many.
        definite = np.flatnonzero(np.abs(signs) == 2)
        passed = np.cumsum(np.append(False, signs[:-1] * signs[1:] <= 0))
        if not len(definite):
            return knots[[0, -1]] if passed[-1] else knots[:0]
        found = [knots[[0, -1]][[passed[definite[0]] > 0, passed[definite[-1]] < passed[-1]]]]
        left, right = definite[:-1], definite[1:]
        crosses = signs[left] != signs[right]
        touches = ~crosses & (passed[right] > passed[left])
        if np.count_nonzero(crosses | touches) > _MOST_ZEROS:
            raise QuadricaError(f"has more than {_MOST_ZEROS:,} corners or poles on this range")
        if crosses.any():
            found.append(self._sign_change(self._formula, knots[left[crosses]], knots[right[crosses]]))
        if touches.any():
            found.append(self._touching_points(left[touches], right[touches]))
        return np.sort(np.concatenate(found))

    def _examine(self, knots: Floats) -> _Level:
        """Decide the cells between neighbouring knots in each row."""
        self._budget.spend(self._program, 2 * knots.size)
        # The first layer holds each knot alone. The second holds the cell that it starts, and one spare a row.
        rounding = ROUNDING * np.abs(knots) + self._slack
        lo, hi = np.array([knots - rounding, knots]), np.array([knots + rounding, knots])
        hi[1, :, :-1] = knots[:, 1:]
        (least, greatest), slope = self._program.outer_bounds(**{self._name: (lo, hi)})
        margin = np.maximum(least[0], 0.0) + np.minimum(greatest[0], 0.0)
        noise = greatest[0] - least[0]
        fall, rise = slope[0][1, :, :-1], slope[1][1, :, :-1]
        width = knots[:, 1:] - knots[:, :-1]
        travel = np.maximum(-fall, rise) * width
        clearance = np.abs(margin[:, :-1] + margin[:, 1:])
        decided = (
            (least[1, :, :-1] > 0)
            | (greatest[1, :, :-1] < 0)
            | (fall >= 0)  # Where it is monotonic, the ends tell everything.
            | (rise <= 0)
            | (clearance > travel)  # It cannot reach zero and come back.
            | (2 * travel <= noise[:, :-1])
            | (width <= rounding[:, :-1])
        )
        undecided = ~decided
        order = np.argsort(clearance[undecided], kind="stable")
        starts, stops = knots[:, :-1][undecided][order], knots[:, 1:][undecided][order]
        signs = np.sign(margin) * np.where(np.abs(margin) < noise, 1, 2)
        return _Level(knots.ravel(), signs.ravel(), starts, stops)

    def _edge(self, inside: int, outside: int) -> float:
        """Where the expression stops being negative between two neighbouring knots."""
        if not 0 <= outside < len(self._knots):
            return float(self._knots[inside])
        if self._signs[outside] == 0:
            return float(self._knots[outside])
        ends = np.sort(self._knots[[inside, outside]])
        return float(self._sign_change(self._formula, ends[:1], ends[1:])[0])

    def _touching_points(self, left: Indices, right: Indices) -> Floats:
        """The touching points between pairs of knots. Values locate them to half the digits, the slope to all."""
        middle = self._knots[(left + right) // 2]
        turn = self._sign_change(self._formula.derivative(self._name), self._knots[left], self._knots[right])
        rounding = ROUNDING * np.abs(turn) + self._slack
        (least, greatest), _ = self._program.outer_bounds(**{self._name: (turn - rounding, turn + rounding)})
        return np.where((least <= 0) & (greatest >= 0), turn, middle)

    def _sign_change(self, formula: Formula, starts: Floats, stops: Floats) -> Floats:
        program = Program([formula])

        def evaluate(at: Floats) -> Floats:
            self._budget.spend(program, at.size // _VALUES_PER_BOUND)
            return program(**{self._name: at})[0]

        return _narrow(evaluate, starts, stops)


def _narrow(evaluate: Callable[[Floats], Floats], starts: Floats, stops: Floats) -> Floats:
    """In each bracket, a place where the function leaves the sign that it has at the start.

    Each round tries even steps, which narrow any bracket 16 times, and ever closer steps around the secant's
    root, which double the correct digits of a simple root. Unlike `roots.bracketed`, it gives a root such as 0 exactly.
    """
    rows = np.arange(len(starts))
    guess = np.where((starts < 0) & (stops > 0), 0.0, (starts + stops) / 2)
    for _ in range(_MOST_LEVELS):
        close = guess[:, None] + (stops - starts)[:, None] * _CLOSE_STEPS
        close = np.minimum(np.maximum(close, starts[:, None]), stops[:, None])
        knots = np.sort(np.concatenate([_between(starts, stops, _EVEN_STEPS), close], axis=1))
        values = evaluate(knots)
        changed = np.sign(values) != np.sign(values[:, :1])
        changed[:, -1] = True
        after = changed[:, 1:].argmax(axis=1) + 1
        starts, stops = knots[rows, after - 1], knots[rows, after]
        first, last = values[rows, after - 1], values[rows, after]
        guess = np.fmin(np.fmax(starts + (stops - starts) * (first / (first - last)), starts), stops)
        if (stops - starts <= 2 * EPSILON * np.abs(stops) + TINY).all() or not stops.any():
            break
    return np.where(np.abs(first) < np.abs(last), starts, stops)
