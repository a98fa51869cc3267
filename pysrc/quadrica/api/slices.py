"""A stack of slices as users see it, and the checks on what they ask."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from quadrica import limits
from quadrica.api.curve_sets import Section, curve_contents, flat_axes
from quadrica.api.saving import CURVE_FORMATS, FLAT_FORMATS, Contents, Saveable, check_format, picture
from quadrica.errors import QuadricaError, in_field
from quadrica.formats.figure import Figure, Group
from quadrica.numerics import values
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector
from quadrica.numerics.precision import LARGEST
from quadrica.operations.section.trace import Trace
from quadrica.operations.slices.nesting import parents
from quadrica.operations.slices.reeb import ReebGraph
from quadrica.operations.slices.relief import Relief
from quadrica.operations.slices.transitions import Transition

#: Is told how many layers are done, and of how many.
Progress = Callable[[int, int], object] | None


@dataclass(frozen=True)
class Spacing:
    """Where the layers go. Exactly one of the three is given."""

    heights: tuple[float, ...] | None = None
    count: int = 0
    step: float = 0.0

    def between(self, low: float, high: float) -> Floats:
        """The heights asked for; or rising ones, each in the middle of its share of a surface's height."""
        if self.heights is not None:
            return np.array(self.heights)
        if self.count:
            return low + (np.arange(self.count) + 0.5) * (high - low) / self.count
        if (wanted := (high - low) / self.step - 0.5) > limits.LAYERS:
            cause = f"{self.step:g} gives {wanted + 0.5:,.6g} layers from {low:g} to {high:g}"
            raise QuadricaError(f"{cause}; the limit is {limits.LAYERS:,}", "spacing")
        return low + (np.arange(math.ceil(wanted)) + 0.5) * self.step if wanted > 0 else np.array([(low + high) / 2])


def read_spacing(heights: object, count: object, spacing: object, parameters: values.Parameters = None) -> Spacing:
    if sum(value is not None for value in (heights, count, spacing)) != 1:
        raise QuadricaError('needs exactly one of "heights", "count" and "spacing"')
    if count is not None:
        if not (layers := values.count(count, "count", limits.LAYERS, parameters)):
            raise QuadricaError("must be at least 1", "count")
        return Spacing(count=layers)
    if spacing is not None:
        with in_field("spacing"):
            if (step := values.number(spacing, parameters)) <= 0:
                raise QuadricaError(f"must be a positive distance, not {step:g}")
        return Spacing(step=step)
    with in_field("heights"):
        if not values.is_list(heights):
            raise QuadricaError(f"must be a list of heights, not {values.describe(heights)}")
        if len(heights) > limits.LAYERS:
            raise QuadricaError(f"has {len(heights):,} entries; the limit is {limits.LAYERS:,}")
        listed = values.floats(heights, len(heights), parameters)
        if max(map(abs, listed), default=0) > LARGEST:
            raise QuadricaError(f"must be below {LARGEST:g}")
    return Spacing(tuple(listed))


@dataclass(frozen=True, eq=False)
class Layer(Section):
    """One slice: a section with its `height`."""

    height: float
    _trace: Trace = field(repr=False)

    @cached_property
    def areas(self) -> tuple[float, ...]:
        """For each curve, the area within it: negative for a hole, and 0 if it is open or only touches."""
        swept = self._trace.arcs.swept_areas()
        paths = [path for path in self._trace.paths if path.region is None]
        return tuple(float(swept[p.start : p.stop].sum()) if p.closed and not p.touching else 0.0 for p in paths)

    @cached_property
    def parents(self) -> tuple[int | None, ...]:
        """For each curve, the index of the smallest loop around it; None if it is outermost, or no loop."""
        paths = [path for path in self._trace.paths if path.region is None]
        loops = [row for row, area in enumerate(self.areas) if area]
        arcs = [self._trace.arcs[paths[row].start : paths[row].stop] for row in loops]
        with np.errstate(all="ignore"):
            found, _ = parents(arcs, [self.areas[row] for row in loops], self._tolerance)
        parent = {row: loops[outer] for row, outer in zip(loops, found, strict=True) if outer is not None}
        return tuple(parent.get(row) for row in range(len(paths)))

    def to_dict(self) -> dict[str, Any]:
        """The layer as it stands in a result document."""
        entry = super().to_dict()
        for curve, area, parent in zip(entry["curves"], self.areas, self.parents, strict=True):
            curve |= {"area": area, "parent": parent}
        return {"height": self.height, **entry}


class Slices(Saveable):
    """Parallel sections, and the places at which they change. A notebook shows them as a contour map.

    Attributes:
        layers: In the order asked.
        transitions: Highest first.
    """

    def __init__(self, layers: Sequence[Layer], relief: Relief, normal: Vector, tolerance: float) -> None:
        self._normal, self._tolerance = normal, tolerance
        self.layers, self._relief = tuple(layers), relief
        self.transitions: tuple[Transition, ...] = relief.transitions

    def __repr__(self) -> str:
        return f"<Slices: {len(self.layers)} layers, {len(self.transitions)} transitions>"

    @property
    def graph(self) -> ReebGraph:
        """How curves are born, join, split and die."""
        return self._relief.graph

    @property
    def warnings(self) -> tuple[str, ...]:
        """What could not be made sure of in the transitions. Each layer has its own."""
        return self._relief.warnings

    def _topology(self) -> dict[str, Any]:
        node = {index: row for row, each in enumerate(self.graph.nodes) for index in each.transitions}
        transitions = [
            {"at": list(own.at), "height": own.height, "kind": own.kind, "words": own.words, "node": node.get(index)}
            for index, own in enumerate(self.transitions)
        ]
        nodes = [{"height": each.height, "transitions": list(each.transitions)} for each in self.graph.nodes]
        graph = {"nodes": nodes, "edges": [edge._asdict() for edge in self.graph.edges]}
        return {"transitions": transitions, "graph": graph, "warnings": list(self.warnings)}

    def to_dict(self) -> dict[str, Any]:
        """The slices as they stand in a result document."""
        return self._topology() | {"layers": [layer.to_dict() for layer in self.layers]}

    def _groups(self, flat: bool) -> list[Group]:
        axes, width = flat_axes(self._normal) if flat else None, len(str(len(self.layers)))
        return [
            layer._groups(f"layer-{number:0{width}}", "slice", axes, layer.height if flat else 0.0)[-1]
            for number, layer in enumerate(self.layers, 1)
        ]

    def _contents(self, name: str) -> Contents:
        check_format(name, CURVE_FORMATS, "slices")
        warnings = self.warnings + tuple(dict.fromkeys(warning for layer in self.layers for warning in layer.warnings))
        if name == "json":
            return Contents([self.to_dict()], warnings)
        return curve_contents(self._groups(name in FLAT_FORMATS), self._tolerance, warnings)

    def _repr_svg_(self) -> str:
        return picture(Figure(self._groups(True), self._tolerance))
