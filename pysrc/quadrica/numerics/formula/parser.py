"""The grammar, by recursive descent.

sum      = product {("+" | "-") product}
product  = factor {["*" | "/"] factor}
factor   = {"+" | "-"} atom {superscript | "°"} ["^" factor]
atom     = number | name | "(" sum ")" | "|" sum "|" | "√" factor | function [power] (arguments | bare)
bare     = factor {factor}, up to the next function, operator or detached bracket
"""

import math
from collections.abc import Mapping, Sequence

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.formula.functions import CONSTANTS, INVERSES, OF_RECIPROCALS, RECIPROCALS, SPELLINGS
from quadrica.numerics.formula.graph import Graph
from quadrica.numerics.formula.guards import Guard, guard_of
from quadrica.numerics.formula.messages import quote
from quadrica.numerics.formula.tokens import STARTS, Token, number_of, tokenize

_PARTNERS = {"(": ")", "[": "]", "{": "}", "|": "|"}


def parse(text: str, variables: Sequence[str] = ("t",), parameters: Mapping[str, float] | None = None) -> Formula:
    """Read a formula in `variables`, with the values of `parameters` put in.

    Raises:
        QuadricaError: With the position of the character at fault.
    """
    if not isinstance(text, str):
        raise QuadricaError("must be a formula, written as text")
    if len(text) > limits.FORMULA_CHARACTERS:
        cause = f"has {len(text):,} characters; the limit for a formula is {limits.FORMULA_CHARACTERS:,}"
        raise QuadricaError(cause, position=limits.FORMULA_CHARACTERS)
    return _Parser(text, variables, parameters or {}).formula()


class _Parser:
    def __init__(self, text: str, variables: Sequence[str], parameters: Mapping[str, float]) -> None:
        self._variables, self._parameters = variables, parameters
        self._tokens = tokenize(text, variables, parameters)
        self._at = 0
        self._level = -1
        self._graph = Graph()
        self._guards: list[Guard] = []
        self._positions: dict[int, int] = {}

    def formula(self) -> Formula:
        if self._next.kind == "end":
            raise QuadricaError("is empty; write a number or a formula", position=0)
        root = self._sum()
        if self._next.kind != "end":
            raise self._unexpected()
        return Formula(self._graph, root, tuple(self._guards), self._positions)

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def _take(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _sum(self) -> int:
        left = self._product()
        while self._next.kind in ("+", "-"):
            sign = self._take()
            left = self._build("add" if sign.kind == "+" else "sub", sign, left, self._product())
        return left

    def _product(self) -> int:
        left = self._factor()
        while self._next.kind in ("*", "/") or self._next.kind in STARTS:
            sign = self._implied_product() if self._next.kind in STARTS else self._take()
            left = self._build("div" if sign.kind == "/" else "mul", sign, left, self._factor())
        return left

    def _implied_product(self) -> Token:
        """Refuse ``t2`` and ``1 000``, which are more likely slips than products."""
        before, token = self._tokens[self._at - 1], self._next
        if token.kind == "number" and before.kind in ("number", "name"):
            hint = "; write * for a product or ^ for a power" if before.kind == "name" else ""
            raise token.error(f"an operator is missing between {quote(before.text)} and {quote(token.text)}{hint}")
        return token

    def _factor(self) -> int:
        self._descend()
        first = self._next
        negative = self._signs()
        value = self._call() if self._next.kind == "function" else self._atom()
        while self._next.kind in ("superscript", "°"):
            mark = self._take()
            if mark.kind == "°":
                value = self._build("mul", mark, value, self._graph.constant(math.pi / 180))
            else:
                value = self._build("power", mark, value, self._number(number_of(mark), mark))
        if self._next.kind == "^":
            value = self._build("power", self._take(), value, self._factor())
        self._level -= 1
        return self._build("mul", first, self._graph.constant(-1), value) if negative else value

    def _descend(self) -> None:
        self._level += 1
        if self._level > limits.FORMULA_LEVELS:
            raise self._next.error(f"is nested too deeply; the limit is {limits.FORMULA_LEVELS} levels")

    def _signs(self) -> bool:
        """Take any leading signs, and say whether they negate."""
        negative = False
        while self._next.kind in ("+", "-"):
            negative ^= self._take().kind == "-"
        return negative

    def _atom(self) -> int:
        if self._next.kind not in STARTS or self._next.kind == "function":
            raise self._missing_operand()
        token = self._take()
        if token.kind == "number":
            return self._number(number_of(token), token)
        if token.kind == "name":
            return self._name(token)
        if token.kind == "root":
            return self._build("sqrt" if token.text == "√" else "cbrt", token, self._factor())
        inside = self._sum()
        self._close(token)
        return inside if token.kind == "(" else self._build("abs", token, inside)

    def _name(self, token: Token) -> int:
        if token.text in self._variables:
            return self._graph.variable(token.text)
        if token.text in CONSTANTS:
            return self._graph.constant(CONSTANTS[token.text])
        return self._number(self._parameters[token.text], token)

    def _number(self, value: float, token: Token) -> int:
        if not math.isfinite(value):
            raise token.error(f"{quote(token.text)} is too large a number")
        return self._graph.constant(value)

    def _close(self, opening: Token) -> None:
        if self._next.text == _PARTNERS[opening.text]:
            self._take()
        elif self._next.kind == "end" or (self._next.kind == ")" and opening.text == "|"):
            raise opening.error(f"this {quote(opening.text)} is never closed")
        elif self._next.kind == ")":
            raise self._next.error(f"{quote(opening.text)} is closed by {quote(self._next.text)}")
        else:
            raise self._unexpected()

    def _call(self) -> int:
        token = self._take()
        name = SPELLINGS[token.text]
        mark = self._next
        exponent = self._function_power()
        if exponent is not None and self._graph.value(exponent) == -1:
            if name not in INVERSES:
                raise mark.error(f"{token.text}^-1 is ambiguous; write 1/{token.text}(...) or name the inverse")
            name, exponent = INVERSES[name], None
        if self._next.kind == "(":
            opening = self._take()
            arguments = [self._sum()]
            while name in ("min", "max") and self._next.kind == ",":
                self._take()
                arguments.append(self._sum())
            self._close(opening)
        else:
            arguments = [self._bare_argument(token)]
        value = self._function(name, token, arguments)
        return value if exponent is None else self._build("power", mark, value, exponent)

    def _function_power(self) -> int | None:
        """The exponent in ``sin^2 t`` or ``sin²t``, if there is one."""
        if self._next.kind not in ("superscript", "^"):
            return None
        mark = self._take()
        if mark.kind == "superscript":
            return self._number(number_of(mark), mark)
        self._descend()
        sign = self._graph.constant(-1 if self._signs() else 1)
        exponent = self._build("mul", mark, sign, self._atom())
        self._level -= 1
        return exponent

    def _bare_argument(self, function: Token) -> int:
        """The argument in ``sin 2t``. It stops short in ``sin t cos t`` and in ``sin t (1 + t)``."""
        if self._next.kind not in (*STARTS, "+", "-"):
            raise function.error(f"{function.text} needs an argument, as in {function.text}(...)")
        value = self._factor()
        while self._next.kind in STARTS and self._next.kind != "function":
            before = self._tokens[self._at - 1]
            if self._next.kind == "(" and self._next.position > before.position + len(before.text):
                break
            value = self._build("mul", self._implied_product(), value, self._factor())
        return value

    def _function(self, name: str, token: Token, arguments: list[int]) -> int:
        x = arguments[0]
        if name in ("min", "max"):
            if len(arguments) < 2:
                raise token.error(f"{name} needs two or more arguments, as in {name}(a, b)")
            for other in arguments[1:]:
                x = self._build(name, token, x, other)
            return x
        if name in RECIPROCALS:
            return self._build("div", token, self._graph.constant(1), self._build(RECIPROCALS[name], token, x))
        if name in OF_RECIPROCALS:
            return self._build(OF_RECIPROCALS[name], token, self._build("div", token, self._graph.constant(1), x))
        if name == "cot":
            return self._build("div", token, self._build("cos", token, x), self._build("sin", token, x))
        if name == "acot":  # The continuous branch, from pi down to 0.
            return self._build("sub", token, self._graph.constant(math.pi / 2), self._build("atan", token, x))
        return self._build(name, token, x)

    def _build(self, op: str, token: Token, *args: int) -> int:
        """Add an operation to the graph. Its guard is checked now if it is constant, and otherwise kept."""
        graph = self._graph
        guard = guard_of(graph, op, args, token.position)
        if guard is not None:
            value = graph.value(guard.node)
            if value is None or (value == 0 and guard.exponent is not None):
                self._guards.append(guard)
            elif value <= 0 and (cause := guard.negative if value < 0 else guard.zero):
                raise token.error(f"is undefined: {cause}")
        simplifying = {"add": graph.add, "sub": graph.sub, "mul": graph.mul, "div": graph.div, "power": graph.power}
        result = simplifying[op](*args) if op in simplifying else graph.apply(op, *args)
        if not math.isfinite(graph.nodes[result].value):
            raise token.error("overflows: the result is too large a number")
        self._positions.setdefault(result, token.position)
        return result

    def _missing_operand(self) -> QuadricaError:
        token = self._next
        if token.kind == "end":
            last = self._tokens[self._at - 1]
            if last.kind == "open bar":
                return last.error('this "|" has no partner')
            return last.error(f"something is missing after {quote(last.text)}")
        return token.error(f"something is missing before {quote(token.text)}")

    def _unexpected(self) -> QuadricaError:
        token = self._next
        cause = f"unexpected {quote(token.text)}"
        if token.kind == ")":
            cause = f"this {quote(token.text)} was never opened"
        elif token.kind == ",":
            before, after = self._tokens[self._at - 1], self._tokens[self._at + 1]
            if before.kind == after.kind == "number" and after.position == token.position + 1:
                cause = f"write a decimal point, not a comma: {quote(before.text + '.' + after.text)}"
            else:
                cause += ": only min and max take several arguments"
        return token.error(cause)
