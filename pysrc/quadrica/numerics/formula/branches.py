"""A piecewise formula as smooth branches, of which further variables choose one."""

from collections.abc import Callable, Mapping

from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.formula.graph import Node
from quadrica.numerics.formula.guards import guard_of

_SWITCHES, _ROOTS = ("abs", "min", "max"), ("sqrt", "cbrt", "power")


def _rewritten(formula: Formula, rule: Callable[[Node, tuple[int, ...]], int | None]) -> Formula:
    """`rule` is given each operation and its new arguments, and may give a node to stand for it."""
    graph, copies = formula.graph, dict[int, int]()
    for index in graph.needed_by([formula.root]):
        node = graph.nodes[index]
        args = tuple(copies[argument] for argument in node.args)
        found = rule(node, args) if args else index
        copies[index] = graph.intern(Node(node.op, args)) if found is None else found
    return formula.part(copies[formula.root])


def branched(formula: Formula, sides: Mapping[int, str]) -> Formula:
    """With each abs, min and max decided by a variable. `sides` names the one that is the sign of each switch."""
    graph = formula.graph

    def rule(node: Node, args: tuple[int, ...]) -> int | None:
        if node.op not in _SWITCHES:
            return None
        guard = guard_of(graph, node.op, node.args, 0)
        if not guard or guard.node not in sides:
            return None
        side = graph.variable(sides[guard.node])
        if node.op == "abs":
            return graph.mul(side, args[0])
        return graph.select(side, *(args if node.op == "min" else args[::-1]))

    return _rewritten(formula, rule)


def radicands(formula: Formula) -> list[int]:
    """The nodes of a formula that stand under a root, and may be zero all along a switch."""
    graph, chosen, found = formula.graph, set[int](), []
    for index in graph.needed_by([formula.root]):
        node = graph.nodes[index]
        if node.op in _SWITCHES or node.name.startswith("_") or not chosen.isdisjoint(node.args):
            chosen.add(index)
        if node.op == "cbrt" or (node.op in _ROOTS and node.args[0] in chosen):
            found.append(node.args[0])
    return found


def rounded_under_roots(formula: Formula, noise: Mapping[int, float], to_zero: bool) -> Formula:
    """A radicand within its `noise` of zero becomes zero, for values; or else that noise, so that slopes are finite."""
    graph = formula.graph

    def rule(node: Node, args: tuple[int, ...]) -> int | None:
        if node.op not in _ROOTS or node.args[0] not in noise:
            return None
        least = graph.constant(noise[node.args[0]])
        excess = graph.sub(graph.apply("abs", args[0]) if node.op == "cbrt" else args[0], least)
        radicand = graph.select(excess, graph.constant(0) if to_zero else least, args[0])
        return graph.intern(Node(node.op, (radicand, *args[1:])))

    return _rewritten(formula, rule)
