"""What each operation needs of its arguments in order to be defined, bounded and smooth."""

from typing import NamedTuple

from quadrica.numerics.formula.graph import Graph


class Guard(NamedTuple):
    """An expression whose sign decides whether an operation is defined. Its zeros are never assumed smooth.

    Attributes:
        node: The expression.
        position: Where the operation stands in the text.
        negative: What is wrong where the expression is negative; empty if nothing is.
        zero: What is wrong where it is zero; empty if nothing is.
        exponent: For the base of a varying power, the exponent: a zero is a pole only where that is negative.
    """

    node: int
    position: int
    negative: str = ""
    zero: str = ""
    exponent: int | None = None


ZERO_TO_NEGATIVE = "zero to a negative power"
_THIRDS = 1e-9  # an exponent this near to a multiple of 1/3 was typed as one


def guard_of(graph: Graph, op: str, args: tuple[int, ...], position: int) -> Guard | None:
    """The guard of an operation, or None if it is smooth everywhere."""
    x = args[0]
    match op:
        case "div":
            return Guard(args[1], position, zero="division by zero")
        case "power":
            return _of_power(graph, x, args[1], position)
        case "abs" | "cbrt":
            return Guard(x, position)
        case "min" | "max":
            return Guard(graph.sub(x, args[1]), position)
        case "sqrt":
            return Guard(x, position, "the square root of a negative number")
        case "ln" | "log10" | "log2":
            return Guard(x, position, "the logarithm of a negative number", "the logarithm of zero")
        case "tan":
            return Guard(graph.apply("cos", x), position, zero="the tangent of a right angle")
        case "asin" | "acos" | "atanh":
            room = graph.sub(graph.constant(1), graph.mul(x, x))
            pole = "atanh of 1 or -1" if op == "atanh" else ""
            return Guard(room, position, f"{op} of a number outside -1 to 1", pole)
        case "acosh":
            return Guard(graph.sub(x, graph.constant(1)), position, "acosh of a number below 1")
    return None


def _of_power(graph: Graph, base: int, exponent: int, position: int) -> Guard | None:
    value = graph.value(exponent)
    if value is None:
        return Guard(base, position, "a negative number to a varying power", exponent=exponent)
    pole = ZERO_TO_NEGATIVE if value < 0 else ""
    if graph.whole_number(exponent) is not None:
        return Guard(base, position, zero=pole) if pole else None
    hint = " (cbrt takes negative numbers)" if abs(3 * value % 1 - 0.5) > 0.5 - _THIRDS else ""
    return Guard(base, position, "a negative number to a fractional power" + hint, pole)
