"""The worker's requests: run a scene, snap a plane to a tangent, explain a method, and compare the fits."""

import json
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from quadrica.algorithms.level_curves.stack import Progress
from quadrica.bridge.intersections import describe_intersection
from quadrica.bridge.section import describe_cut
from quadrica.bridge.slices import Stacks
from quadrica.bridge.views import describe_contour, describe_drawing, describe_isophotes
from quadrica.errors import QuadricaError
from quadrica.io.payload import Payload
from quadrica.numerics.frames import Vector, along
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE
from quadrica.scene import (
    ContourQuery,
    DrawingQuery,
    IntersectionQuery,
    IsophoteQuery,
    Query,
    Runner,
    Scene,
    SectionQuery,
    SlicesQuery,
    in_query,
)
from quadrica.scene.answers import KeptIntersections

if TYPE_CHECKING:  # These are imported when they are used, to keep the start short.
    from quadrica.lessons.comparison import Comparison
    from quadrica.lessons.guide import Guide


def _answer(work: Callable[[Payload], dict[str, Any]]) -> tuple[str, bytes]:
    payload = Payload()
    try:
        with np.errstate(all="ignore"):
            return payload.reply(work(payload))
    except QuadricaError as error:
        return Payload().reply({"error": {"field": error.field, "cause": error.cause, "position": error.position}})


def _drawing_tolerance(scene: Scene) -> float | None:
    """What the shapes are fitted to. The default follows the scene's size, and moving a surface is to refit nothing."""
    moving = any(isinstance(query, IntersectionQuery) for query in scene.queries[:1])
    return None if moving and scene.tolerance == DEFAULT_TOLERANCE * scene.size else scene.tolerance


def _describe_result(query: Query, scene: Scene, centre: Vector, payload: Payload) -> dict[str, Any]:
    if isinstance(query, DrawingQuery):
        return {"type": query.type, **describe_drawing(query, scene, payload)}
    assert not isinstance(query, IntersectionQuery)
    surface = scene.surfaces[query.surface]
    entry = {"type": query.type, "surface": query.surface}
    if isinstance(query, ContourQuery):
        return entry | describe_contour(query, scene, centre, payload)
    if isinstance(query, IsophoteQuery):
        return entry | describe_isophotes(query, scene, centre, payload)
    if isinstance(query, SectionQuery):
        return describe_cut(query.surface, query.plane, scene, payload)
    chain = surface.chain(scene.tolerance)
    return entry | {"count": chain.count, "maxError": chain.max_error}


class Session:
    """Answers one page. Each reply is a JSON header and the bytes of the arrays that it names."""

    def __init__(self) -> None:
        self.runner, self._stacks, self._intersections = Runner(), Stacks(), KeptIntersections()
        self.on_progress: Progress = None

    def run(self, scene_text: str, have: str, idle: str = "[]", draft: bool = False) -> tuple[str, bytes]:
        """All that the page draws of a scene.

        `have` lists, in JSON, the keys of the shapes and stacks that the page already holds, and `idle` the indices
        of the queries that it does not show. With `draft`, intersections may be coarse.
        """
        return _answer(
            lambda payload: self._run(self.runner.load(scene_text), json.loads(have), json.loads(idle), draft, payload)
        )

    def snap(self, scene_text: str, query_index: int) -> tuple[str, bytes]:
        """A section's plane, moved along its normal to the nearest offset at which the topology changes."""
        return _answer(lambda _: self._snap(self.runner.load(scene_text), query_index))

    def explain(self, scene_text: str, request: str) -> tuple[str, bytes]:
        """One step of a lesson on the scene. The request is a `lessons.guide.Request` in JSON."""
        return _answer(
            lambda payload: self._guide.answer(self.runner.load(scene_text), scene_text, json.loads(request), payload)
        )

    def compare(self, scene_text: str, surface: str) -> tuple[str, bytes]:
        """The fits of the named surface by every method, as far as they are known. Each call makes one more."""
        return _answer(lambda payload: self._comparison.advance(self.runner.load(scene_text), surface, payload))

    @cached_property
    def _guide(self) -> "Guide":
        from quadrica.lessons.guide import Guide

        return Guide(self._intersections)

    @cached_property
    def _comparison(self) -> "Comparison":
        from quadrica.lessons.comparison import Comparison

        return Comparison()

    def _run(self, scene: Scene, have: list[str], idle: list[int], draft: bool, payload: Payload) -> dict[str, Any]:
        centre, bounds = scene.centre, scene.bounds.tolist()
        surfaces = {
            name: surface.display(scene.shape_keys[name], _drawing_tolerance(scene), have, payload)
            for name, surface in scene.surfaces.items()
        }
        self._stacks.keep_those_of(scene)
        self._intersections.keep_those_of(scene)
        results: list[dict[str, Any]] = []
        for index, query in enumerate(scene.queries):
            with in_query(index):
                if index in idle:
                    results.append({"type": "idle"})
                elif isinstance(query, IntersectionQuery):
                    results.append(describe_intersection(query, scene, self._intersections, draft, payload))
                elif isinstance(query, SlicesQuery):
                    stack = self._stacks.describe(query, scene, have, payload, self.on_progress)
                    results.append({"type": query.type, "surface": query.surface, **stack})
                else:
                    results.append(_describe_result(query, scene, centre, payload))
        return {
            "size": scene.size,
            "tolerance": scene.tolerance,
            "centre": centre,
            "bounds": bounds,
            "parameters": {name: vars(parameter) for name, parameter in scene.parameters.items()},
            "surfaces": surfaces,
            "results": results,
        }

    @staticmethod
    def _snap(scene: Scene, index: int) -> dict[str, Any]:
        query = scene.queries[index] if 0 <= index < len(scene.queries) else None
        if not isinstance(query, SectionQuery):
            raise QuadricaError("is not a section, so it has no plane to move", f"queries[{index}]")
        plane = query.plane
        offsets = scene.surfaces[query.surface].tangent_offsets(plane.normal)
        offset = float(offsets[abs(offsets - plane.offset).argmin()])
        return {"point": along(plane.point, offset - plane.offset, plane.normal), "offset": offset}
