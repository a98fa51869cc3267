"""A parsed formula."""

from dataclasses import dataclass, field

from quadrica.numerics.formula.derivative import differentiate
from quadrica.numerics.formula.graph import Graph
from quadrica.numerics.formula.guards import Guard


@dataclass(eq=False, repr=False)
class Formula:
    """A function of its variables, with its parameters already replaced by numbers. `Program` evaluates it.

    Attributes:
        graph: The nodes, shared with the formula's derivatives.
        root: The node that is the formula's value.
        guards: The conditions of every operation typed, innermost first, even one that was simplified away.
        positions: For the nodes that were typed, the index of the operator in the text.
    """

    graph: Graph
    root: int
    guards: tuple[Guard, ...] = ()
    positions: dict[int, int] = field(default_factory=dict)
    _derivatives: dict[str, "Formula"] = field(default_factory=dict)

    @property
    def constant(self) -> float | None:
        """The formula's value if it depends on no variable, and otherwise None."""
        return self.graph.value(self.root)

    def part(self, node: int) -> "Formula":
        """One of its subexpressions, with no guards of its own."""
        return Formula(self.graph, node)

    def derivative(self, name: str = "t") -> "Formula":
        """The exact derivative by the variable `name`. At a corner it takes the value from one of the two sides."""
        if name not in self._derivatives:
            root = differentiate(self.graph, self.root, name)
            self._derivatives[name] = Formula(self.graph, root, self.guards, self.positions)
        return self._derivatives[name]
