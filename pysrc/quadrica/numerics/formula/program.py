"""Evaluating formulas on arrays, from a flat list of NumPy calls."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.formula import Formula
from quadrica.numerics.formula.functions import FUNCTIONS
from quadrica.numerics.formula.graph import Graph, Node
from quadrica.numerics.formula.intervals import Interval, operation_for, widened
from quadrica.numerics.tolerances import EPSILON

#: Up to here a power takes at most four products, which together are quicker than np.power.
_HIGHEST_PRODUCT = 8

#: A sine or cosine below this fraction of its angle is zero. Under a cube root, sin(pi) would otherwise be 5e-6.
_ZERO_OF_ANGLE = 16 * EPSILON

_Ends = tuple[ArrayLike, ArrayLike]
_Call = tuple[Callable[..., Any], tuple[int, ...]]

_CALLS: dict[str, Callable[..., Any]] = {
    **{name: function.array for name, function in FUNCTIONS.items()},
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "whole_power": np.power,
    "power": np.power,
    "min": np.minimum,
    "max": np.maximum,
    "sign": lambda x: np.copysign(1.0, x),
    "exact_zero": lambda y, x: np.where(abs(y) > _ZERO_OF_ANGLE * abs(x), y, 0.0),
    "select": lambda test, a, b: np.where(test <= 0, a, b),
}


class Program:
    """Several formulas, evaluated together so that what they have in common is computed once."""

    def __init__(self, formulas: Iterable[Formula]) -> None:
        formulas = list(formulas)
        self._graph = Graph()
        copies: dict[Graph, dict[int, int]] = {}
        for graph in dict.fromkeys(formula.graph for formula in formulas):
            roots = [formula.root for formula in formulas if formula.graph is graph]
            copies[graph] = _copy(graph, roots, self._graph.intern)
        self._roots = [copies[formula.graph][formula.root] for formula in formulas]

    def __len__(self) -> int:
        """The number of distinct subexpressions, which measures the cost of a call."""
        return len(self._graph.nodes)

    def __getstate__(self) -> dict[str, object]:
        return {"_graph": self._graph, "_roots": self._roots}  # The tapes hold lambdas, and are rebuilt on demand.

    @np.errstate(all="ignore")
    def __call__(self, /, **variables: ArrayLike) -> Floats:
        """The values of the formulas as a new array: a row for each, of the variables' common shape.

        Arguments are clamped into each function's domain, so rounding cannot make a value NaN.
        """
        inputs = {name: np.asarray(value, np.float64) for name, value in variables.items()}
        values = np.empty((len(self._roots), *_common_shape(list(inputs.values()))))
        for row, value in enumerate(self._value_tape.run(inputs)):
            values[row] = value
        return values

    def bounds(self, /, **variables: _Ends) -> list[Interval]:
        """For each formula, (lo, hi) arrays that enclose its values, up to rounding, on the given intervals.

        Ends may be infinite, and are never NaN.
        """
        return self._enclose(variables, None)

    def outer_bounds(self, /, **variables: _Ends) -> list[Interval]:
        """As `bounds`, with room for the rounding of every step: the width at a single point measures its noise."""
        return self._enclose(variables, widened)

    def _enclose(self, variables: Mapping[str, _Ends], after: Callable[[Interval], Interval] | None) -> list[Interval]:
        inputs = {name: (np.asarray(lo, float), np.asarray(hi, float)) for name, (lo, hi) in variables.items()}
        shape = _common_shape([end for ends in inputs.values() for end in ends])
        with np.errstate(all="ignore"):
            results = self._interval_tape.run(inputs, after)
        return [(np.fmax(a, -np.inf, out=np.empty(shape)), np.fmin(b, np.inf, out=np.empty(shape))) for a, b in results]

    @cached_property
    def _value_tape(self) -> "_Tape":
        graph = Graph()
        nodes = self._graph.nodes
        under_roots = self._graph.needed_by([node.args[0] for node in nodes if node.op in ("sqrt", "cbrt", "power")])
        exact = {nodes[index].op for index in under_roots} & {"sin", "cos"}
        copies = _copy(self._graph, self._roots, lambda node: _lower(graph, node, exact))
        roots = [copies[root] for root in self._roots]
        return _Tape(graph, roots, np.array, lambda node: (_CALLS[node.op], node.args))

    @cached_property
    def _interval_tape(self) -> "_Tape":
        graph = self._graph
        return _Tape(graph, self._roots, lambda value: (np.array(value),) * 2, lambda node: operation_for(graph, node))


class _Tape:
    """Calls on numbered registers. A register is reused once its value is spent, so few arrays are alive at once."""

    def __init__(
        self, graph: Graph, roots: list[int], constant: Callable[[float], object], call: Callable[[Node], _Call]
    ) -> None:
        order = graph.needed_by(roots)
        last_use = {argument: index for index in order for argument in graph.nodes[index].args}
        last_use.update(dict.fromkeys(roots, -1))
        self._registers: list[Any] = []
        self._inputs: dict[str, int] = {}
        self._steps: list[tuple[Callable[..., Any], list[int], int]] = []
        places: dict[int, int] = {}
        free: list[int] = []
        for index in order:
            node = graph.nodes[index]
            free.extend(places[argument] for argument in set(node.args) if last_use[argument] == index)
            if node.args and free:
                places[index] = free.pop()
            else:
                places[index] = len(self._registers)
                self._registers.append(constant(node.value) if node.op == "constant" else None)
            if node.op == "variable":
                self._inputs[node.name] = places[index]
            elif node.args:
                function, arguments = call(node)
                self._steps.append((function, [places[argument] for argument in arguments], places[index]))
        self._outputs = [places[root] for root in roots]

    def run(self, inputs: Mapping[str, object], after: Callable[[Any], Any] | None = None) -> list[Any]:
        registers = self._registers.copy()
        for name, place in self._inputs.items():
            registers[place] = inputs[name]
        for function, sources, target in self._steps:
            if len(sources) == 2:
                result = function(registers[sources[0]], registers[sources[1]])
            elif len(sources) == 1:
                result = function(registers[sources[0]])
            else:
                result = function(*[registers[source] for source in sources])
            registers[target] = result if after is None else after(result)
        return [registers[place] for place in self._outputs]


def _copy(source: Graph, roots: list[int], add: Callable[[Node], int]) -> dict[int, int]:
    """Pass what `roots` need to `add`, and return the new index of each node."""
    copies: dict[int, int] = {}
    for index in source.needed_by(roots):
        node = source.nodes[index]
        copies[index] = add(Node(node.op, tuple(copies[argument] for argument in node.args)) if node.args else node)
    return copies


def _lower(graph: Graph, node: Node, exact: set[str]) -> int:
    """Add `node` as single NumPy calls: clamps made explicit, and small powers as products."""
    if node.op in exact:
        return graph.intern(Node("exact_zero", (graph.intern(node), node.args[0])))
    if node.op == "whole_power" and abs(exponent := int(graph.nodes[node.args[1]].value)) <= _HIGHEST_PRODUCT:
        product = _repeated_product(graph, node.args[0], abs(exponent))
        return product if exponent > 0 else graph.intern(Node("div", (graph.constant(1), product)))
    if node.op != "power" and node.op not in FUNCTIONS:
        return graph.intern(node)
    least, greatest = (0.0, math.inf) if node.op == "power" else (FUNCTIONS[node.op].least, FUNCTIONS[node.op].greatest)
    argument = node.args[0]
    for op, limit in (("max", least), ("min", greatest)):
        if math.isfinite(limit):
            argument = graph.apply(op, argument, graph.constant(limit))
    return graph.intern(Node(node.op, (argument, *node.args[1:])))


def _repeated_product(graph: Graph, base: int, count: int) -> int:
    if count == 1:
        return base
    if count % 2:
        return graph.intern(Node("mul", (_repeated_product(graph, base, count - 1), base)))
    half = _repeated_product(graph, base, count // 2)
    return graph.intern(Node("mul", (half, half)))


def _common_shape(arrays: list[Floats]) -> tuple[int, ...]:
    shapes = {array.shape for array in arrays}
    return shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
