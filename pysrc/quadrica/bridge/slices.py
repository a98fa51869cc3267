"""A stack of slices as the page draws it."""

from collections.abc import Sequence
from hashlib import blake2b
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from quadrica.api import Plane
from quadrica.api.slices import Layer, Progress
from quadrica.bridge.payload import Payload
from quadrica.bridge.polylines import samples
from quadrica.bridge.section import describe_cut
from quadrica.curves.arcs import Arcs
from quadrica.numerics.arrays import Floats
from quadrica.numerics.frames import Vector, along
from quadrica.scene import Scene, SlicesQuery

#: How far what is drawn may stray, as a share of the size.
_FINENESS = 3e-4

#: More layers than this would be drawn as one solid colour.
_MOST_DRAWN = 300


class _Stack(NamedTuple):
    """`key` changes with anything that the page is sent."""

    key: str
    space: Floats
    facts: dict[str, Any]
    middle: Plane


def _sampled(layers: Sequence[Layer], size: float) -> tuple[Floats, list[dict[str, int]]]:
    """Samples of the layers' curves and of their regions' boundaries, and the run of each."""
    groups = [group for layer in layers for group in (layer.curves, *(region.boundary for region in layer.regions))]
    parts = [curve._arcs for group in groups for curve in group]
    arcs, stops = Arcs.join([Arcs.none(3), *parts]), np.cumsum([0, *map(len, parts)])
    points, first = samples(arcs, stops, _FINENESS * size)
    return points, [{"start": a, "count": b - a} for a, b in pairwise(first[stops].tolist())]


def _stack_of(query: SlicesQuery, scene: Scene, progress: Progress) -> _Stack:
    slices = scene.surfaces[query.surface]._slices(query.normal, query.spacing, scene.tolerance, progress)
    layers = sorted(slices.layers, key=lambda layer: layer.height)
    drawn = layers[:: len(layers) // (_MOST_DRAWN + 1) + 1]
    points, runs = _sampled(drawn, scene.size)
    curves = [curve for layer in layers for curve in layer.curves]
    low, high = slices.transitions[-1].height, slices.transitions[0].height
    foot: Vector = along(scene.centre, -float(np.dot(scene.centre, query.normal)), query.normal)
    doubts = dict.fromkeys(warning for layer in layers for warning in layer.warnings if warning not in slices.warnings)
    facts = slices._topology() | {
        "normal": query.normal,
        "foot": foot,
        "range": (low, high),
        "heights": [layer.height for layer in layers],
        "drawn": len(drawn),
        "curves": runs,
        "loops": sum(curve.closed for curve in curves),
        "branches": sum(not curve.closed for curve in curves),
        "layerWarnings": list(doubts),
    }
    space = points - scene.centre
    key = blake2b(space.tobytes() + repr((facts, scene.tolerance)).encode(), digest_size=12).hexdigest()
    inside = [layer.height for layer in layers if low < layer.height < high] or [(low + high) / 2]
    return _Stack(key, space, facts, Plane(query.normal, along(foot, inside[len(inside) // 2], query.normal)))


class Stacks:
    """Keeps the stacks of the last scene, since the page asks again whenever its height slider moves."""

    def __init__(self) -> None:
        self._kept: dict[object, _Stack] = {}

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
            self._kept[inputs] = _stack_of(query, scene, progress)
        key, space, facts, middle = self._kept[inputs]
        key = f"{key}:{query.surface}"
        if key in have:
            return {"key": key}
        section = describe_cut(query.surface, middle, scene, payload)
        return {"key": key, "stack": {"space": payload.add("f32", space), "middle": section, **facts}}
