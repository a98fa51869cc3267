"""Interval arithmetic on arrays.

An end that is NaN (from 0 * inf, say) means "not known". Every operation here either passes it on or answers for
the worst case, so it needs replacing by an infinity only once, in the results.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.functions import FUNCTIONS, Function
from quadrica.numerics.formula.graph import Graph, Node
from quadrica.numerics.tolerances import EPSILON

Interval = tuple[Floats, Floats]
Operation = Callable[..., Interval]

#: Several times the relative error of any one operation.
ROUNDING = 4 * EPSILON


def operation_for(graph: Graph, node: Node) -> tuple[Operation, tuple[int, ...]]:
    """The interval form of a node, and the nodes to pass to it."""
    if node.op in _PERIODIC:
        return _PERIODIC[node.op], node.args
    if node.op in FUNCTIONS:
        return partial(_function, FUNCTIONS[node.op]), node.args
    if node.op == "mul":
        for factor, other in (node.args, node.args[::-1]):
            if (value := graph.value(factor)) is not None:
                return partial(_by_constant, np.multiply, value), (other,)
    if node.op in ("div", "whole_power") and (value := graph.value(node.args[1])) is not None:
        operation = partial(_by_constant, np.divide, value) if node.op == "div" else partial(_whole_power, value)
        return operation, node.args[:1]
    return _OPERATORS[node.op], node.args


def widened(x: Interval) -> Interval:
    """`x` with room for the rounding of the operation that gave it."""
    return x[0] - ROUNDING * np.abs(x[0]), x[1] + ROUNDING * np.abs(x[1])


def _hull(a: Floats, b: Floats, c: Floats, d: Floats) -> Interval:
    return np.minimum(np.minimum(a, b), np.minimum(c, d)), np.maximum(np.maximum(a, b), np.maximum(c, d))


def _by_constant(operation: np.ufunc, value: float, x: Interval) -> Interval:
    ends = operation(x[0], value), operation(x[1], value)
    return ends if value > 0 else (ends[1], ends[0])


def _multiply(a: Interval, b: Interval) -> Interval:
    return _hull(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1])


def _divide(a: Interval, b: Interval) -> Interval:
    # A divisor that only reaches zero keeps its sign, which the sign of that zero must say.
    lo, hi = b[0] + 0.0, -(0.0 - b[1])
    least, greatest = _hull(a[0] / lo, a[0] / hi, a[1] / lo, a[1] / hi)
    one_sign = (lo >= 0) | (hi <= 0)
    return np.where(one_sign, least, -np.inf), np.where(one_sign, greatest, np.inf)


def _magnitude(x: Interval) -> Interval:
    return np.maximum(np.maximum(x[0], -x[1]), 0.0), np.maximum(-x[0], x[1])


def _whole_power(exponent: float, x: Interval) -> Interval:
    lo, hi = x if exponent % 2 else _magnitude(x)
    raised = lo ** abs(exponent), hi ** abs(exponent)
    return raised if exponent > 0 else _divide((np.array(1.0), np.array(1.0)), raised)


def _power(base: Interval, exponent: Interval) -> Interval:
    lo, hi = np.fmax(base[0], 0.0), np.maximum(base[1], 0.0)
    return _hull(lo ** exponent[0], lo ** exponent[1], hi ** exponent[0], hi ** exponent[1])


def _function(function: Function, x: Interval) -> Interval:
    lo, hi = _magnitude(x) if function.shape == "even" else x
    if function.least > -math.inf:
        lo, hi = np.fmax(lo, function.least), np.maximum(hi, function.least)
    if function.greatest < math.inf:
        lo, hi = np.minimum(lo, function.greatest), np.fmin(hi, function.greatest)
    ends = function.array(lo), function.array(hi)
    return (ends[1], ends[0]) if function.shape == "falling" else ends


def _wave(function: np.ufunc, crest: float, x: Interval) -> Interval:
    """Sine or cosine, which has a crest at `crest`."""
    a, b = function(x[0]), function(x[1])
    start, stop = (x[0] - crest) / math.tau, (x[1] - crest) / math.tau
    no_trough, no_crest = np.ceil(start - 0.5) > stop - 0.5, np.ceil(start) > stop
    return np.where(no_trough, np.minimum(a, b), -1.0), np.where(no_crest, np.maximum(a, b), 1.0)


def _tangent(x: Interval) -> Interval:
    lo, hi = np.tan(x[0]), np.tan(x[1])
    one_branch = (x[1] - x[0] < 3.0) & (lo <= hi)
    return np.where(one_branch, lo, -np.inf), np.where(one_branch, hi, np.inf)


def _sign(x: Interval) -> Interval:
    return np.where(x[0] > 0, 1.0, -1.0), np.where(x[1] < 0, -1.0, 1.0)


def _select(test: Interval, a: Interval, b: Interval) -> Interval:
    only_a, only_b = test[1] <= 0, test[0] > 0
    return (
        np.where(only_a, a[0], np.where(only_b, b[0], np.minimum(a[0], b[0]))),
        np.where(only_a, a[1], np.where(only_b, b[1], np.maximum(a[1], b[1]))),
    )


_PERIODIC: dict[str, Operation] = {
    "sin": partial(_wave, np.sin, math.pi / 2),
    "cos": partial(_wave, np.cos, 0.0),
    "tan": _tangent,
}

_OPERATORS: dict[str, Operation] = {
    "add": lambda a, b: (a[0] + b[0], a[1] + b[1]),
    "sub": lambda a, b: (a[0] - b[1], a[1] - b[0]),
    "mul": _multiply,
    "div": _divide,
    "power": _power,
    "min": lambda a, b: (np.minimum(a[0], b[0]), np.minimum(a[1], b[1])),
    "max": lambda a, b: (np.maximum(a[0], b[0]), np.maximum(a[1], b[1])),
    "sign": _sign,
    "select": _select,
}
