"""The answer to each kind of query, as the inner values and as the results that wrap them."""

from typing import Any

import numpy as np

from quadrica.algorithms.hidden_line.drawing import Extras, section_lines
from quadrica.algorithms.intersect.solve import IntersectionSolution
from quadrica.algorithms.level_curves.stack import Progress, Stack
from quadrica.curves.network import CurveNetwork
from quadrica.results.curve_sets import CurveSet, Isophotes, curve_set_of, section_of
from quadrica.results.drawing import Drawing
from quadrica.results.intersection import intersection_of
from quadrica.results.saving import Contents, contents_of
from quadrica.results.slices import Slices
from quadrica.scene import model
from quadrica.scene.model import Query, Scene
from quadrica.surfaces.drawing import flat_drawing, seams
from quadrica.surfaces.intersecting import intersect


def contour_of(query: model.ContourQuery, scene: Scene) -> CurveNetwork:
    others = [scene.surfaces[name] for name in query.hidden_by]
    return scene.surfaces[query.surface].contour(query.sight, others, scene.tolerance)


def isophotes_of(query: model.IsophoteQuery, scene: Scene) -> list[CurveNetwork]:
    return scene.surfaces[query.surface].isophotes(query.light, query.angles, scene.tolerance)


def solution_of(query: model.IntersectionQuery, scene: Scene, draft: bool = False) -> IntersectionSolution:
    return intersect([scene.surfaces[name] for name in query.surfaces], scene.tolerance, draft)


def drawing_of(query: model.DrawingQuery, scene: Scene) -> CurveNetwork:
    """The drawing, with the curves of the scene's other queries on its surfaces."""
    curves = []
    for other in scene.queries:
        if isinstance(other, model.SectionQuery | model.IsophoteQuery) and other.surface in query.surfaces:
            surface = scene.surfaces[other.surface]
            if isinstance(other, model.IsophoteQuery):
                fine = min(scene.tolerance, surface.drawable.error)
                curves += surface.isophotes(other.light, other.angles, fine) if query.isophotes else []
            elif query.sections and other.plane != query.cut:
                with np.errstate(all="ignore"):
                    curves.append(section_lines(surface.drawable.section(other.plane, scene.tolerance)))
        elif (
            isinstance(other, model.IntersectionQuery) and query.sections and set(other.surfaces) <= set(query.surfaces)
        ):
            curves.append(seams([scene.surfaces[name] for name in other.surfaces], scene.tolerance))
    extras = Extras(query.axis, query.parallels, query.meridians, query.cut, curves)
    surfaces = [scene.surfaces[name] for name in query.surfaces]
    return flat_drawing(surfaces, query.projection, extras, query.hidden, scene.tolerance)


def stack_of(query: model.SlicesQuery, scene: Scene, progress: Progress = None) -> Stack:
    return scene.surfaces[query.surface].stack(query.normal, query.spacing, scene.tolerance, progress)


def _answer(query: Query, scene: Scene, progress: Progress = None) -> CurveSet | Drawing | Isophotes | Slices:
    tolerance = scene.tolerance
    match query:
        case model.SectionQuery():
            return section_of(scene.surfaces[query.surface].section(query.plane, tolerance), tolerance)
        case model.SlicesQuery():
            return Slices(stack_of(query, scene, progress))
        case model.ContourQuery():
            return curve_set_of(contour_of(query, scene), tolerance)
        case model.IsophoteQuery():
            return Isophotes(query.angles, [curve_set_of(own) for own in isophotes_of(query, scene)], tolerance)
        case model.DrawingQuery():
            return Drawing(drawing_of(query, scene), tolerance)
    assert isinstance(query, model.IntersectionQuery)
    return intersection_of(solution_of(query, scene))


def result_of(query: Query, scene: Scene) -> dict[str, Any]:
    """The query's entry in the result document."""
    if isinstance(query, model.DecomposeQuery):
        return {"type": query.type, **scene.surfaces[query.surface].chain(scene.tolerance).to_dict()}
    return {"type": query.type, **_answer(query, scene).to_dict()}


def file_contents(query: Query, scene: Scene, name: str, progress: Progress = None) -> Contents:
    """What to write in the format of this name. A decomposition stands for its surface."""
    with np.errstate(all="ignore"):
        if isinstance(query, model.DecomposeQuery):
            return scene.surfaces[query.surface].contents(name, scene.tolerance)
        return contents_of(_answer(query, scene, progress), name)


class KeptIntersections:
    """Keeps the last scene's intersections, so that an edit which moves neither surface computes nothing."""

    def __init__(self) -> None:
        self._found: dict[tuple[object, ...], IntersectionSolution] = {}

    @staticmethod
    def _key(query: model.IntersectionQuery, scene: Scene) -> tuple[object, ...]:
        return *(scene.surfaces[name] for name in query.surfaces), scene.tolerance

    def keep_those_of(self, scene: Scene) -> None:
        keys = {self._key(query, scene) for query in scene.queries if isinstance(query, model.IntersectionQuery)}
        self._found = {key: found for key, found in self._found.items() if key in keys}

    def has(self, query: model.IntersectionQuery, scene: Scene) -> bool:
        return self._key(query, scene) in self._found

    def exact(self, query: model.IntersectionQuery, scene: Scene) -> IntersectionSolution:
        if not self.has(query, scene):
            self._found[self._key(query, scene)] = solution_of(query, scene)
        return self._found[self._key(query, scene)]
