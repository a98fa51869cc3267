"""Checking that a formula is defined and bounded on a range, and finding where it may not be smooth."""

import math
import operator
from collections.abc import Callable

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.formula.guards import ZERO_TO_NEGATIVE, Guard
from quadrica.numerics.formula.intervals import ROUNDING
from quadrica.numerics.formula.program import Program
from quadrica.numerics.formula.signs import Budget, SignTable, subdivide
from quadrica.numerics.tolerances import TINY

_FIRST_CELLS = 64  # so few cost no more than one, and they clear most guards at once
#: The search for an overflow has so many levels, each of so many cells in so many pieces. This bounds its cost.
_OVERFLOW_LEVELS, _OVERFLOW_CELLS, _OVERFLOW_PIECES = 8, 64, 16
#: Three groups of ever smaller distances from a pole, as fractions of the range; many each, as a value may oscillate.
_POLE_DISTANCES = np.outer([1e-3, 1e-5, 1e-7], np.linspace(1, 2, 16))
_POLE_GROWTH = 1.05  # from the farthest group to the nearest; so little, since a logarithm grows slowly

#: The operations that can turn finite arguments into an infinite result.
_GROWING = frozenset({"add", "sub", "mul", "div", "whole_power", "power", "exp", "sinh", "cosh"})
#: A bound on the size of a result, from those of its arguments. A divisor must be constant.
_SIZE_BOUNDS: dict[str, Callable[..., float]] = {
    "add": operator.add, "sub": operator.add, "mul": operator.mul, "div": operator.truediv, "whole_power": math.pow,
}  # fmt: skip
_SIZE_BOUNDS |= dict.fromkeys(("exp", "sinh", "cosh"), math.exp)
_SIZE_BOUNDS |= dict.fromkeys(("sin", "cos", "tanh", "atan"), lambda _: 2.0)


def survey(formula: Formula, name: str, lo: float, hi: float) -> Floats:
    """The values strictly between `lo` and `hi`, in order, at which a formula of one variable may not be smooth.

    They are the switches of abs, min and max, the zeros under roots, and the ends of the domains of asin and its
    like. `formula` is one that `parse` gave, not a derivative.

    Raises:
        QuadricaError: If the formula is undefined, unbounded or overflows anywhere on the range, ends included.
            Leaving a function's domain by no more than rounding is allowed.
    """
    lo, hi = sorted((float(lo), float(hi)))
    if not math.isfinite(hi - lo):
        raise QuadricaError(f"the range of {name} is too long")
    with np.errstate(all="ignore"):
        return _Survey(formula, name, lo, hi).run()


class _Survey:
    def __init__(self, formula: Formula, name: str, lo: float, hi: float) -> None:
        self._formula, self._name, self._lo, self._hi = formula, name, lo, hi
        self._slack = ROUNDING * max(abs(lo), abs(hi))
        self._budget = Budget()

    def run(self) -> Floats:
        if not self._formula.guards and _largest_value(self._formula, max(abs(self._lo), abs(self._hi))) < math.inf:
            return np.empty(0)
        grid = subdivide(np.array([self._lo]), np.array([self._hi]), _FIRST_CELLS)[0]
        if self._lo < 0 < self._hi:  # Many guards vanish exactly at zero, which bisection would never reach.
            grid[1 + np.abs(grid[1:-1]).argmin()] = 0.0
        found = [self._check(guard, grid) for guard in self._undecided_guards(grid)]
        self._check_overflow(grid, self._formula.root)
        breaks = np.sort(np.concatenate([[self._lo], *found]))
        apart = 4 * self._slack
        return breaks[1:][(breaks[1:] - breaks[:-1] > apart) & (breaks[1:] < self._hi - apart)]

    def _undecided_guards(self, grid: Floats) -> list[Guard]:
        """The distinct guards that a first coarse enclosure does not clear."""
        distinct: dict[Guard, Guard] = {}
        for guard in self._formula.guards:
            distinct.setdefault(guard._replace(position=0), guard)
        program = Program(self._formula.part(guard.node) for guard in distinct)
        bounds = program.outer_bounds(**{self._name: (grid[:-1] - self._slack, grid[1:] + self._slack)})
        return [
            guard
            for guard, (least, greatest) in zip(distinct.values(), bounds, strict=True)
            if not (least.min() > 0 or (not guard.negative and greatest.max() < 0))
        ]

    def _check(self, guard: Guard, grid: Floats) -> Floats:
        """The zeros of a guard, if they and its signs are allowed."""
        try:
            # A pole is judged by relative rounding alone, so that ln(t) may start as near to 0 as it likes.
            slack = 0 if guard.zero else self._slack
            signs = SignTable(self._formula.part(guard.node), self._name, grid, slack, self._budget)
            if guard.negative and (interval := signs.negative_interval()):
                raise QuadricaError(f"is undefined for {self._interval(*interval)}: {guard.negative}")
            zeros = signs.zeros()
            if guard.zero and len(zeros):
                raise self._pole(float(zeros[0]), guard.zero)
            if guard.zero and (at := signs.undecided_near) is not None:
                raise QuadricaError(f"may be unbounded near {self._place(at)}: cannot rule out {guard.zero}")
            if guard.exponent is not None:
                poles = zeros[Program([self._formula.part(guard.exponent)])(**{self._name: zeros})[0] < -ROUNDING]
                if len(poles):
                    raise self._pole(float(poles[0]), ZERO_TO_NEGATIVE)
        except QuadricaError as error:
            self._check_overflow(grid, guard.node)  # An argument that overflows has no sign to judge.
            raise QuadricaError(error.cause, position=guard.position) from None
        return zeros

    def _pole(self, at: float, cause: str) -> QuadricaError:
        """The error for a pole. Growth on the way to it tells 1/t, which is unbounded, from sin(t)/t."""
        steps = (self._hi - self._lo) * _POLE_DISTANCES
        points = np.concatenate([at - steps, at + steps], axis=1)
        values = np.abs(Program([self._formula])(**{self._name: points})[0])
        far, nearer, near = np.where((points >= self._lo) & (points <= self._hi), values, 0.0).max(axis=1)
        grows = near == np.inf or (near > _POLE_GROWTH * far and near - nearer > 0.5 * (nearer - far) > 0)
        return QuadricaError(f"is {'unbounded near' if grows else 'undefined at'} {self._place(at)}: {cause}")

    def _check_overflow(self, grid: Floats, root: int) -> None:
        """Follow the cells in which some step has no finite bound, and look there for a value that overflows."""
        graph = self._formula.graph
        nodes = [index for index in graph.needed_by([root]) if graph.nodes[index].op in _GROWING]
        if not nodes:
            return
        program = Program(map(self._formula.part, nodes))
        knots = grid[None, :]
        for _ in range(_OVERFLOW_LEVELS):
            starts, stops = knots[:, :-1].ravel(), knots[:, 1:].ravel()
            suspect = np.flatnonzero(~np.isfinite(program.bounds(**{self._name: (starts, stops)})).all(axis=(0, 1)))
            if not len(suspect):
                return
            suspect = suspect[:: -(-len(suspect) // _OVERFLOW_CELLS)]
            knots = subdivide(starts[suspect], stops[suspect], _OVERFLOW_PIECES)
            infinite = ~np.isfinite(program(**{self._name: knots.ravel()}))
            if infinite.any():
                sample = infinite.any(axis=0).argmax()
                cause = f"overflows near {self._place(float(knots.flat[sample]))}: the result is too large a number"
                raise QuadricaError(cause, position=self._formula.positions.get(nodes[infinite[:, sample].argmax()]))

    def _place(self, at: float) -> str:
        return f"{self._name} = {self._shown(at, self._hi - self._lo)}"

    def _interval(self, start: float, stop: float) -> str:
        return f"{self._name} from {self._shown(start, stop - start)} to {self._shown(stop, stop - start)}"

    def _shown(self, value: float, span: float) -> str:
        """`value` with five digits, or with as many more as it takes to resolve `span`."""
        if abs(value) <= self._slack:
            return "0"
        digits = 2 + math.ceil(math.log10(abs(value) / max(span, self._slack, TINY) + 1))
        return f"{value:.{max(digits, 5)}g}"


def _largest_value(formula: Formula, reach: float) -> float:
    """A rough bound on the size of every step of a formula with no guards, found without NumPy."""
    graph = formula.graph
    sizes: dict[int, float] = {}
    try:
        for index in graph.needed_by([formula.root]):
            node = graph.nodes[index]
            if not node.args:
                sizes[index] = reach if node.op == "variable" else abs(node.value)
            elif node.op in _SIZE_BOUNDS and (node.op != "div" or graph.value(node.args[1])):
                sizes[index] = _SIZE_BOUNDS[node.op](*(sizes[argument] for argument in node.args))
            if not sizes.get(index, math.inf) < math.inf:
                return math.inf
    except OverflowError:
        return math.inf
    return max(sizes.values())
