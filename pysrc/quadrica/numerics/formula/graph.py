"""Expressions as a graph in which equal subexpressions are one node, simplified as they are built."""

import math
import operator
from collections.abc import Callable, Iterable
from typing import NamedTuple

from quadrica.numerics.formula.functions import FUNCTIONS
from quadrica.numerics.tolerances import EPSILON, RELATIVE_NOISE

_ARITHMETIC: dict[str, Callable[..., float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "whole_power": math.pow,
    "power": lambda base, exponent: math.pow(max(base, 0.0), exponent),
    "min": min,
    "max": max,
}


class Node(NamedTuple):
    """One operation on earlier nodes.

    `op` is ``constant``, ``variable``, a key of FUNCTIONS or _ARITHMETIC, ``sign`` (1 or -1, never 0), or
    ``select`` (its second argument where the first is at most 0, and its third elsewhere).
    """

    op: str
    args: tuple[int, ...] = ()
    value: float = 0.0
    name: str = ""


class Graph:
    """A growing list of nodes, referred to by index.

    Arguments come before their users, so every walk is a loop and no depth of formula can exhaust the stack.
    """

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self._indices: dict[Node, int] = {}
        self._noise: dict[int, float] = {}

    def intern(self, node: Node) -> int:
        """The index of `node`, which is added as it stands if it is new."""
        if node.op in ("add", "mul") and node.args[0] > node.args[1]:
            node = Node(node.op, node.args[::-1])
        index = self._indices.setdefault(node, len(self.nodes))
        if index == len(self.nodes):
            self.nodes.append(node)
        return index

    def needed_by(self, roots: Iterable[int]) -> list[int]:
        """The nodes that `roots` depend on, themselves included, arguments first."""
        waiting = list(roots)
        seen = set(waiting)
        while waiting:
            for argument in self.nodes[waiting.pop()].args:
                if argument not in seen:
                    seen.add(argument)
                    waiting.append(argument)
        return sorted(seen)

    def constant(self, value: float, noise: float = 0.0) -> int:
        """A number, known to within `noise` besides its own rounding, but never to worse than RELATIVE_NOISE."""
        value = float(value) + 0.0  # Adding zero turns -0 into 0.
        index = self.intern(Node("constant", (), value))
        if not value.is_integer():
            noise += EPSILON * abs(value)
        if noise > self._noise.get(index, 0.0):
            self._noise[index] = min(noise, RELATIVE_NOISE * abs(value))
        return index

    def variable(self, name: str) -> int:
        return self.intern(Node("variable", name=name))

    def value(self, index: int) -> float | None:
        """The number that a node stands for, or None if it varies."""
        node = self.nodes[index]
        return node.value if node.op == "constant" else None

    def apply(self, op: str, *args: int) -> int:
        """`op` of the arguments: folded if they are all constant, and otherwise not simplified."""
        if any(self.nodes[index].op != "constant" for index in args):
            return self.intern(Node(op, args))
        values = [self.nodes[index].value for index in args]
        value = _fold(op, values)
        noise = 0.0
        for place, index in enumerate(args):
            if self._noise.get(index) and (op, place) != ("whole_power", 1):
                moved = values.copy()
                moved[place] += self._noise[index]
                noise += abs(_fold(op, moved) - value)
        if not math.isfinite(noise):
            noise = 0.0
        # A result within its own rounding error of zero is zero, so that cos(pi/2) is 0 and tan(pi/2) is refused.
        return self.constant(0.0) if abs(value) <= noise else self.constant(value, noise)

    def add(self, a: int, b: int) -> int:
        return self._combine(a, b, 1.0)

    def sub(self, a: int, b: int) -> int:
        return self._combine(a, b, -1.0)

    def scale(self, factor: float, a: int) -> int:
        return self.mul(self.constant(factor), a)

    def mul(self, a: int, b: int) -> int:
        if self.value(b) is not None:
            a, b = b, a
        factor = self.value(a)
        if factor is None:
            return self.power(a, self.constant(2)) if a == b else self.apply("mul", a, b)
        if factor in (0, 1):
            return b if factor else a
        inner, term = self._as_multiple(b)
        if term != b and 0 < abs(factor * inner) < math.inf:
            return self.scale(factor * inner, term)
        return self.apply("mul", a, b)

    def div(self, a: int, b: int) -> int:
        return a if self.value(a) == 0 or self.value(b) == 1 else self.apply("div", a, b)

    def power(self, base: int, exponent: int) -> int:
        whole = self.whole_number(exponent)
        if whole in (0, 1):
            return base if whole else self.constant(1)
        if whole is not None:
            return self.apply("whole_power", base, self.constant(whole))
        if self.value(base) == math.e:
            return self.apply("exp", exponent)
        if self.value(exponent) == 0.5:
            return self.apply("sqrt", base)
        return self.apply("power", base, exponent)

    def select(self, test: int, at_most_zero: int, above_zero: int) -> int:
        known = self.value(test)
        if known is not None:
            return at_most_zero if known <= 0 else above_zero
        if at_most_zero == above_zero:
            return above_zero
        return self.intern(Node("select", (test, at_most_zero, above_zero)))

    def whole_number(self, index: int) -> float | None:
        """The whole number that a node equals to within rounding, if there is one."""
        value = self.value(index)
        if value is None or not math.isfinite(value):
            return None
        return float(round(value)) if abs(value - round(value)) <= self._noise.get(index, 0.0) else None

    def _as_multiple(self, index: int) -> tuple[float, int]:
        """A node as a constant factor times a term."""
        node = self.nodes[index]
        if node.op == "mul":
            for factor, term in (node.args, node.args[::-1]):
                if self.nodes[factor].op == "constant":
                    return self.nodes[factor].value, term
        return 1.0, index

    def _combine(self, a: int, b: int, sign: float) -> int:
        """a + sign * b, with like terms collected and negations absorbed."""
        if self.value(b) == 0:
            return a
        if self.value(a) == 0:
            return self.scale(sign, b)
        (factor_a, term_a), (factor_b, term_b) = self._as_multiple(a), self._as_multiple(b)
        if term_a == term_b and math.isfinite(factor_a + sign * factor_b):
            return self.scale(factor_a + sign * factor_b, term_a)
        if factor_b == -1:
            b, sign = term_b, -sign
        if factor_a == -1 and sign > 0:
            return self.apply("sub", b, term_a)
        return self.apply("add" if sign > 0 else "sub", a, b)


def _fold(op: str, values: list[float]) -> float:
    """An operation on plain numbers. Where it fails the result is not finite."""
    try:
        if op == "sign":
            return math.copysign(1.0, values[0])
        if op in FUNCTIONS:
            function = FUNCTIONS[op]
            return function.scalar(min(max(values[0], function.least), function.greatest))
        return _ARITHMETIC[op](*values)
    except (ArithmeticError, ValueError):
        return math.inf
