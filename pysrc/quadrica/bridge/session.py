"""The worker's requests: run a scene, snap a plane to a tangent, and write a drawing."""

import json
from collections.abc import Callable
from typing import Any

import numpy as np

from quadrica.api import Canal, Revolution, Surface
from quadrica.api.sheets import Parametric, SheetSurface
from quadrica.bridge.mesh import describe_sheet
from quadrica.bridge.payload import Payload
from quadrica.bridge.section import describe_cut
from quadrica.bridge.shape import describe_shape
from quadrica.bridge.slices import Progress, Stacks
from quadrica.bridge.tube import describe_tube
from quadrica.bridge.views import describe_contour, describe_drawing, describe_isophotes
from quadrica.errors import QuadricaError
from quadrica.numerics.frames import Vector, along, cross, square_to
from quadrica.scene import (
    ContourQuery,
    DrawingQuery,
    IsophoteQuery,
    Query,
    Runner,
    Scene,
    SectionQuery,
    SlicesQuery,
    in_query,
)
from quadrica.scene.answers import drawing_of


def _answer(work: Callable[[Payload], dict[str, Any]]) -> tuple[str, bytes]:
    payload = Payload()
    try:
        with np.errstate(all="ignore"):
            return payload.reply(work(payload))
    except QuadricaError as error:
        return Payload().reply({"error": {"field": error.field, "cause": error.cause, "position": error.position}})


def _describe_surface(
    surface: Surface[Any], key: str, scene: Scene, have: list[str], payload: Payload
) -> dict[str, Any]:
    if isinstance(surface, SheetSurface):
        sheet, kind = surface._sheet, "parametric" if isinstance(surface, Parametric) else "patches"
        placed = {"type": kind, "key": key, "origin": sheet.centre.tolist(), "frame": np.eye(3).tolist()}
        name = "parametric surface" if kind == "parametric" else "Bézier patch"
        mesh = {} if key in have else {"shape": describe_sheet(sheet, name, payload)}
        return {**placed, "count": sheet.count, "maxError": 0, "warnings": [], **mesh}
    key = f"{key}:{scene.tolerance!r}"
    if isinstance(surface, Canal):
        tube = surface._fit(scene.tolerance)
        entry = {
            "type": "canal",
            "origin": tube.spine.centre.tolist(),
            "frame": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
            "spheres": len(tube.joints) - 2 * (not tube.spine.closed and not tube.spine.caps),
            "overlaps": len(tube.overlapping),
            "folds": surface.folds,
            "warnings": tube.spine.warnings,
        }
        shape = {} if key in have else {"shape": describe_tube(tube, payload)}
    else:
        assert isinstance(surface, Revolution)
        fit, first = surface._fit(scene.tolerance), square_to(surface.axis)
        frame = first, cross(surface.axis, first), surface.axis
        entry = {"type": "revolution", "origin": surface.origin, "frame": frame, "warnings": fit.meridian.warnings}
        shape = {} if key in have else {"shape": describe_shape(fit, payload)}
    return {**entry, "key": key, **_describe_fit(surface, scene), **shape}


def _describe_fit(surface: Surface[Any], scene: Scene) -> dict[str, Any]:
    fit = surface._fit(scene.tolerance)
    return {"count": len(fit.error), "maxError": fit.max_error}


def _describe_result(query: Query, scene: Scene, centre: Vector, payload: Payload) -> dict[str, Any]:
    if isinstance(query, DrawingQuery):
        return {"type": query.type, **describe_drawing(query, scene, payload)}
    surface = scene.surfaces[query.surface]
    entry = {"type": query.type, "surface": query.surface}
    if isinstance(query, ContourQuery):
        return entry | describe_contour(query, scene, centre, payload)
    if isinstance(query, IsophoteQuery):
        return entry | describe_isophotes(query, scene, centre, payload)
    if isinstance(query, SectionQuery):
        return describe_cut(query.surface, query.plane, scene, payload)
    if isinstance(surface, SheetSurface):
        surface.decompose()  # which says why there is none
    return entry | _describe_fit(surface, scene)


class Session:
    """Answers one page. Each reply is a JSON header and the bytes of the arrays that it names."""

    def __init__(self) -> None:
        self._runner, self._stacks = Runner(), Stacks()
        self.on_progress: Progress = None

    def run(self, scene_text: str, have: str, idle: str = "[]") -> tuple[str, bytes]:
        """All that the page draws of a scene.

        `have` lists, in JSON, the keys of the shapes and stacks that the page already holds, and `idle` the indices
        of the queries that it does not show.
        """
        return _answer(
            lambda payload: self._run(self._runner.load(scene_text), json.loads(have), json.loads(idle), payload)
        )

    def snap(self, scene_text: str, query_index: int) -> tuple[str, bytes]:
        """A section's plane, moved along its normal to the nearest offset at which the topology changes."""
        return _answer(lambda _: self._snap(self._runner.load(scene_text), query_index))

    def svg(self, scene_text: str, query_index: int) -> tuple[str, bytes]:
        """A drawing as the text of a file."""
        return _answer(lambda _: self._svg(self._runner.load(scene_text), query_index))

    @staticmethod
    def _svg(scene: Scene, index: int) -> dict[str, Any]:
        query = scene.queries[index] if 0 <= index < len(scene.queries) else None
        with in_query(index):
            if not isinstance(query, DrawingQuery):
                raise QuadricaError("is not a drawing")
            return {"svg": drawing_of(query, scene).to_svg(scene.title, scene.units)}

    def _run(self, scene: Scene, have: list[str], idle: list[int], payload: Payload) -> dict[str, Any]:
        centre, bounds = scene.centre, scene.bounds.tolist()
        surfaces = {
            name: _describe_surface(surface, scene.shape_keys[name], scene, have, payload)
            for name, surface in scene.surfaces.items()
        }
        self._stacks.keep_those_of(scene)
        results: list[dict[str, Any]] = []
        for index, query in enumerate(scene.queries):
            with in_query(index):
                if index in idle:
                    results.append({"type": "idle"})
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
