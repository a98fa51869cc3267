"""A stack of slices as users see it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from quadrica.algorithms.level_curves.morse import MorseAnalysis
from quadrica.algorithms.level_curves.reeb import ReebGraph
from quadrica.algorithms.level_curves.stack import Stack
from quadrica.algorithms.level_curves.transitions import Transition
from quadrica.curves.nesting import parents
from quadrica.curves.section import PlaneSection, arcs_in_space
from quadrica.errors import within_memory
from quadrica.io.write.figure import Figure, Group
from quadrica.numerics.budget import sampled_batches, spend
from quadrica.results.curve import document_budget, parts_of
from quadrica.results.curve_sets import Section, curve_contents, flat_axes
from quadrica.results.saving import CURVE_FORMATS, FLAT_FORMATS, Contents, Saveable, check_format, picture

_BATCH = 100_000  # about so many arcs are carried into space at once, which bounds the working memory
#: The costs of a layer's entry: for an arc, for a curve, and for matching a curve's seed with an arc.
_ARC_COST, _CURVE_COST, _PAIR_COST = 14, 350, 0.05


@dataclass(frozen=True, eq=False)
class Layer(Section):
    """One slice: a section with its `height`."""

    height: float
    _section: PlaneSection = field(repr=False)
    _analysis: MorseAnalysis | None = field(default=None, repr=False, kw_only=True)

    @cached_property
    @within_memory
    def edges(self) -> tuple[int | None, ...]:
        """For each curve, the index of its edge in the Reeb graph; None if the layer passes through a transition."""
        with np.errstate(all="ignore"):
            found = self._analysis.reeb_edges(self._section, self.height) if self._analysis else []
        return (*found, *[None] * len(self.curves))[: len(self.curves)]

    @cached_property
    def areas(self) -> tuple[float, ...]:
        """For each curve, the area within it: negative for a hole, and 0 if it is open or only touches."""
        areas = self._section.arcs.swept_areas()
        paths = [path for path in self._section.curves if path.region is None]
        return tuple(float(areas[p.start : p.stop].sum()) if p.closed and not p.touching else 0.0 for p in paths)

    @cached_property
    @within_memory
    def parents(self) -> tuple[int | None, ...]:
        """For each curve, the index of the smallest loop around it; None if it is outermost, or no loop."""
        paths = [path for path in self._section.curves if path.region is None]
        loops = [row for row, area in enumerate(self.areas) if area]
        arcs = [self._section.arcs[paths[row].start : paths[row].stop] for row in loops]
        with np.errstate(all="ignore"):
            found, _ = parents(arcs, [self.areas[row] for row in loops], self._tolerance)
        parent = {row: loops[outer] for row, outer in zip(loops, found, strict=True) if outer is not None}
        return tuple(parent.get(row) for row in range(len(paths)))

    def to_dict(self) -> dict[str, Any]:
        """The layer as it stands in a result document."""
        arcs = len(self._section.arcs)
        spend(_ARC_COST * arcs + len(self.curves) * (_CURVE_COST + _PAIR_COST * arcs))
        entry = super().to_dict()
        for curve, area, parent, edge in zip(entry["curves"], self.areas, self.parents, self.edges, strict=True):
            curve |= {"area": area, "parent": parent, "edge": edge}
        return {"height": self.height, **entry}


class Slices(Saveable):
    """Parallel sections, and the places at which they change. A notebook shows them as a contour map.

    Attributes:
        layers: In the order asked.
        transitions: Highest first.
    """

    def __init__(self, stack: Stack) -> None:
        sections, heights, self._analysis, self._normal, self._tolerance = stack
        facts: dict[str, Any] = {"_tolerance": stack.tolerance, "_normal": stack.normal, "_analysis": stack.analysis}
        step = 1 + _BATCH * len(sections) // (1 + sum(len(own.arcs) for own in sections))
        placed = (table for row in range(0, len(sections), step) for table in arcs_in_space(sections[row : row + step]))
        self.layers = tuple(
            Layer(*parts_of(own, arcs, own.points_in_space(), first), own.area, height, own, **facts)
            for own, height, (arcs, first) in zip(sections, heights, placed, strict=True)
        )
        self.transitions: tuple[Transition, ...] = stack.analysis.transitions

    def __repr__(self) -> str:
        return f"<Slices: {len(self.layers)} layers, {len(self.transitions)} transitions>"

    @property
    def graph(self) -> ReebGraph:
        """How curves are born, join, split and die."""
        return self._analysis.graph

    @property
    def warnings(self) -> tuple[str, ...]:
        """What could not be made sure of in the transitions. Each layer has its own."""
        return self._analysis.warnings

    @within_memory
    def to_dict(self) -> dict[str, Any]:
        """The slices as they stand in a result document."""
        entries: dict[int, dict[str, Any]] = {}
        with document_budget([curve for layer in self.layers for curve in layer.curves]):
            for rows in sampled_batches(len(self.layers), len(self.layers), 1):
                entries |= {row: self.layers[row].to_dict() for row in rows.tolist()}
        return self._analysis.to_dict() | {"layers": [entries[row] for row in range(len(entries))]}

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
