"""A stack of slices as the page draws it."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from quadrica.algorithms.level_curves.stack import Progress
from quadrica.bridge.section import describe_cut
from quadrica.curves.network import CurveNetwork
from quadrica.curves.section import PlaneSection
from quadrica.io.display import samples
from quadrica.io.payload import Payload
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, along
from quadrica.numerics.planes import Plane
from quadrica.scene import Scene, SlicesQuery
from quadrica.scene.answers import stack_of
from quadrica.scene.surfaces import short_hash

#: How far what is drawn may stray, as a fraction of the size.
_FINENESS = 3e-4

#: More layers than this would be drawn as one patch of colour.
_MOST_DRAWN = 300
#: So would more arcs than this, and sending them would fill the page's memory.
_MOST_ARCS = 1_000_000


class _DescribedStack(NamedTuple):
    """`key` changes with anything that the page is sent."""

    key: str
    space: Floats
    facts: dict[str, Any]
    middle: Plane


def _sampled(sections: Sequence[PlaneSection], size: float) -> tuple[Floats, list[dict[str, int]]]:
    """Samples in space of the sections' curves, and the run of each."""
    joined = CurveNetwork.join([section.in_space() for section in sections])
    stops = np.array([0, *(curve.stop for curve in joined.curves)])
    points, first = samples(joined.arcs, stops, _FINENESS * size)
    return points, [{"start": a, "count": b - a} for a, b in pairwise(first[stops].tolist())]


def _described(query: SlicesQuery, scene: Scene, progress: Progress) -> _DescribedStack:
    stack = stack_of(query, scene, progress)
    analysis, order = stack.analysis, np.argsort(stack.heights, kind="stable").tolist()
    heights, layers = [stack.heights[row] for row in order], [stack.sections[row] for row in order]
    arcs = sum(len(layer.arcs) for layer in layers)
    drawn = layers[:: max(len(layers) // (_MOST_DRAWN + 1), arcs // _MOST_ARCS) + 1]
    points, runs = _sampled(drawn, scene.size)
    curves = [curve for layer in layers for curve in layer.curves if curve.region is None]
    low, high = analysis.transitions[-1].height, analysis.transitions[0].height
    base: Vector = along(scene.centre, -float(np.dot(scene.centre, query.normal)), query.normal)
    warnings = [warning for layer in layers for warning in layer.warnings if warning not in analysis.warnings]
    facts = analysis.to_dict() | {
        "normal": query.normal,
        "base": base,
        "range": (low, high),
        "heights": heights,
        "drawn": len(drawn),
        "curves": runs,
        "loops": sum(curve.closed for curve in curves),
        "branches": sum(not curve.closed for curve in curves),
        "layerWarnings": list(dict.fromkeys(warnings)),
    }
    space = points - scene.centre
    key = short_hash(space.tobytes() + repr((facts, scene.tolerance)).encode())
    inside = [height for height in heights if low < height < high] or [(low + high) / 2]
    return _DescribedStack(key, space, facts, Plane(query.normal, along(base, inside[len(inside) // 2], query.normal)))


class Stacks:
    """Keeps the stacks of the last scene, since the page asks again whenever its height slider moves."""

    def __init__(self) -> None:
        self._kept: dict[object, _DescribedStack] = {}

    @staticmethod
    def _inputs(query: SlicesQuery, scene: Scene) -> object:
        return scene.surfaces[query.surface], query, scene.tolerance, scene.centre, scene.size

    def keep_those_of(self, scene: Scene) -> None:
        wanted = {self._inputs(query, scene) for query in scene.queries if isinstance(query, SlicesQuery)}
        self._kept = {inputs: stack for inputs, stack in self._kept.items() if inputs in wanted}

    def describe(
        self, query: SlicesQuery, scene: Scene, have: list[str], payload: Payload, progress: Progress
    ) -> dict[str, Any]:
        """The stack's key and, unless the page has it, the stack with a section through its middle layer."""
        if (inputs := self._inputs(query, scene)) not in self._kept:
            self._kept[inputs] = _described(query, scene, progress)
        key, space, facts, middle = self._kept[inputs]
        key = f"{key}:{query.surface}"
        if key in have:
            return {"key": key}
        section = describe_cut(query.surface, middle, scene, payload)
        return {"key": key, "stack": {"space": payload.add("f32", space), "middle": section, **facts}}
