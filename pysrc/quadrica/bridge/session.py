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
from quadrica.errors import DEVIATION, QuadricaError, within_memory
from quadrica.io.payload import Payload
from quadrica.numerics.frames import along
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE
from quadrica.scene import Query, Runner, Scene, in_query, model
from quadrica.scene.answers import KeptIntersections

if TYPE_CHECKING:  # These are imported when they are used, to keep the start short.
    from quadrica.lessons.comparison import Comparison
    from quadrica.lessons.guide import Guide


def reply_of(work: Callable[[Payload], dict[str, Any]], *facts: str) -> tuple[str, bytes]:
    """The reply with the header that `work` makes; or for bad input, with the field, the cause and these `facts`."""
    payload = Payload()
    try:
        with np.errstate(all="ignore"):
            return within_memory(lambda: payload.reply(work(payload)))()
    except QuadricaError as error:
        error.cause = error.cause.replace(DEVIATION, "“Smooth to within” when opening their file")
        return Payload().reply({"error": {key: getattr(error, key) for key in ("field", "cause", *facts)}})


def _drawing_tolerance(scene: Scene) -> float | None:
    """What the shapes are fitted to. The default follows the scene's size, and moving a surface is to refit nothing."""
    moving = any(isinstance(query, model.IntersectionQuery) for query in scene.queries[:1])
    return None if moving and scene.tolerance == DEFAULT_TOLERANCE * scene.size else scene.tolerance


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
        held, hidden = json.loads(have), json.loads(idle)
        return self._reply(scene_text, lambda scene, payload: self._run(scene, held, hidden, draft, payload))

    def snap(self, scene_text: str, query_index: int) -> tuple[str, bytes]:
        """A section's plane, moved along its normal to the nearest offset at which the topology changes."""
        return self._reply(scene_text, lambda scene, _: self._snap(scene, query_index))

    def explain(self, scene_text: str, request: str) -> tuple[str, bytes]:
        """One step of a lesson on the scene. The request is a `lessons.guide.Request` in JSON."""
        step = json.loads(request)
        return self._reply(scene_text, lambda scene, payload: self._guide.answer(scene, scene_text, step, payload))

    def compare(self, scene_text: str, surface: str) -> tuple[str, bytes]:
        """The fits of the named surface by every method, as far as they are known. Each call makes one more."""
        return self._reply(scene_text, lambda scene, payload: self._comparison.advance(scene, surface, payload))

    def _reply(self, scene_text: str, work: Callable[[Scene, Payload], dict[str, Any]]) -> tuple[str, bytes]:
        return reply_of(lambda payload: work(self.runner.load(scene_text), payload), "position")

    @cached_property
    def _guide(self) -> "Guide":
        from quadrica.lessons.guide import Guide

        return Guide(self._intersections)

    @cached_property
    def _comparison(self) -> "Comparison":
        from quadrica.lessons.comparison import Comparison

        return Comparison()

    def _run(self, scene: Scene, have: list[str], idle: list[int], draft: bool, payload: Payload) -> dict[str, Any]:
        surfaces = {
            name: surface.display(scene.shape_keys[name], _drawing_tolerance(scene), have, payload)
            for name, surface in scene.surfaces.items()
        }
        self._stacks.keep_those_of(scene)
        self._intersections.keep_those_of(scene)
        results = []
        for index, query in enumerate(scene.queries):
            with in_query(index):
                results.append({"type": "idle"} if index in idle else self._result(query, scene, have, draft, payload))
        return {
            "size": scene.size,
            "tolerance": scene.tolerance,
            "centre": scene.centre,
            "bounds": scene.bounds.tolist(),
            "parameters": {name: vars(parameter) for name, parameter in scene.parameters.items()},
            "surfaces": surfaces,
            "results": results,
        }

    def _result(self, query: Query, scene: Scene, have: list[str], draft: bool, payload: Payload) -> dict[str, Any]:
        match query:
            case model.IntersectionQuery():
                return describe_intersection(query, scene, self._intersections, draft, payload)
            case model.DrawingQuery():
                return {"type": query.type, **describe_drawing(query, scene, payload)}
            case model.SectionQuery():
                return describe_cut(query.surface, query.plane, scene, payload)
            case model.SlicesQuery():
                facts = self._stacks.describe(query, scene, have, payload, self.on_progress)
            case model.ContourQuery():
                facts = describe_contour(query, scene, scene.centre, payload)
            case model.IsophoteQuery():
                facts = describe_isophotes(query, scene, scene.centre, payload)
            case _:
                chain = scene.surfaces[query.surface].chain(scene.tolerance)
                facts = {"count": chain.count, "maxError": chain.max_error}
        return {"type": query.type, "surface": query.surface, **facts}

    @staticmethod
    def _snap(scene: Scene, index: int) -> dict[str, Any]:
        query = scene.queries[index] if 0 <= index < len(scene.queries) else None
        if not isinstance(query, model.SectionQuery):
            raise QuadricaError("is not a section, so it has no plane to move", f"queries[{index}]")
        plane = query.plane
        offsets = scene.surfaces[query.surface].tangent_offsets(plane.normal)
        offset = float(offsets[abs(offsets - plane.offset).argmin()])
        return {"point": along(plane.point, offset - plane.offset, plane.normal), "offset": offset}
