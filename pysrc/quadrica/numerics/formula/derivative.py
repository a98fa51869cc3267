"""Exact derivatives, added to the graph of the expression so that they share its nodes."""

import math
from collections.abc import Callable

from quadrica.numerics.formula.graph import Graph
from quadrica.numerics.formula.guards import guard_of

#: Operations that stay finite where their slope does not.
_STEEP = frozenset({"sqrt", "cbrt", "power", "asin", "acos", "acosh"})

#: The derivative of y = op(x), from the graph and the nodes of x, y, dx and 1.
_RULES: dict[str, Callable[[Graph, int, int, int, int], int]] = {
    "sin": lambda g, x, y, dx, one: g.mul(dx, g.apply("cos", x)),
    "cos": lambda g, x, y, dx, one: g.mul(g.scale(-1, dx), g.apply("sin", x)),
    "tan": lambda g, x, y, dx, one: g.mul(dx, g.add(one, g.mul(y, y))),
    "asin": lambda g, x, y, dx, one: g.div(dx, g.apply("sqrt", g.sub(one, g.mul(x, x)))),
    "acos": lambda g, x, y, dx, one: g.div(g.scale(-1, dx), g.apply("sqrt", g.sub(one, g.mul(x, x)))),
    "atan": lambda g, x, y, dx, one: g.div(dx, g.add(one, g.mul(x, x))),
    "sinh": lambda g, x, y, dx, one: g.mul(dx, g.apply("cosh", x)),
    "cosh": lambda g, x, y, dx, one: g.mul(dx, g.apply("sinh", x)),
    "tanh": lambda g, x, y, dx, one: g.mul(dx, g.sub(one, g.mul(y, y))),
    "asinh": lambda g, x, y, dx, one: g.div(dx, g.apply("sqrt", g.add(g.mul(x, x), one))),
    "acosh": lambda g, x, y, dx, one: g.div(dx, g.apply("sqrt", g.sub(g.mul(x, x), one))),
    "atanh": lambda g, x, y, dx, one: g.div(dx, g.sub(one, g.mul(x, x))),
    "exp": lambda g, x, y, dx, one: g.mul(dx, y),
    "ln": lambda g, x, y, dx, one: g.div(dx, x),
    "log10": lambda g, x, y, dx, one: g.div(g.scale(1 / math.log(10), dx), x),
    "log2": lambda g, x, y, dx, one: g.div(g.scale(1 / math.log(2), dx), x),
    "sqrt": lambda g, x, y, dx, one: g.div(g.scale(0.5, dx), y),
    "cbrt": lambda g, x, y, dx, one: g.div(g.scale(1 / 3, dx), g.mul(y, y)),
    "abs": lambda g, x, y, dx, one: g.mul(dx, g.apply("sign", x)),
}


def differentiate(graph: Graph, root: int, variable: str) -> int:
    """The node for the derivative of `root`. At a corner it takes the value from one of the two sides."""
    zero = graph.constant(0)
    rates: dict[int, int] = {}
    piecewise: set[int] = set()
    for index in graph.needed_by([root]):
        node = graph.nodes[index]
        inner = [rates[argument] for argument in node.args]
        if node.op in ("min", "max", "abs") or not piecewise.isdisjoint(node.args):
            piecewise.add(index)
        if node.op == "variable" and node.name == variable:
            rates[index] = graph.constant(1)
        elif node.op == "sign" or all(rate == zero for rate in inner):
            rates[index] = zero
        elif node.op == "select":
            rates[index] = graph.select(node.args[0], inner[1], inner[2])
        elif len(inner) == 1:
            rates[index] = _RULES[node.op](graph, node.args[0], index, inner[0], graph.constant(1))
        else:
            rates[index] = _of_operator(graph, index, inner[0], inner[1])
        if node.op in _STEEP and node.args[0] in piecewise:
            rates[index] = _zero_where_held(graph, index, inner[0], rates[index])
    return rates[root]


def _zero_where_held(g: Graph, y: int, dx: int, rate: int) -> int:
    """`rate`, but 0 where the argument is held at the steep point: for t < 0, sqrt(max(t, 0)) would give 0/0."""
    guard = guard_of(g, g.nodes[y].op, g.nodes[y].args, 0)
    assert guard is not None
    return g.select(g.add(g.apply("abs", guard.node), g.apply("abs", dx)), g.constant(0), rate)


def _of_operator(g: Graph, y: int, da: int, db: int) -> int:
    """The derivative of y = op(a, b)."""
    op, (a, b) = g.nodes[y].op, g.nodes[y].args
    match op:
        case "add":
            return g.add(da, db)
        case "sub":
            return g.sub(da, db)
        case "mul":
            return g.add(g.mul(da, b), g.mul(a, db))
        case "div":  # This form reuses the quotient, and has no square of b to overflow.
            return g.div(g.sub(da, g.mul(y, db)), b)
        case "min":
            return g.select(g.sub(a, b), da, db)
        case "max":
            return g.select(g.sub(a, b), db, da)
    by_base = g.mul(g.mul(b, da), g.power(a, g.sub(b, g.constant(1))))
    if g.value(db) == 0 or g.value(a) == 0:
        return by_base
    return g.add(by_base, g.mul(y, g.mul(g.apply("ln", a), db)))
