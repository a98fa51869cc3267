"""The answer to each kind of query, as the library's own objects."""

from typing import Any

import numpy as np

from ..api.drawing import Drawing, make_drawing, seams
from ..api.intersection import Intersection, intersect
from ..api.outlines import curve_set
from ..operations.outline.lines import Lines
from ..operations.outline.pictures import Extras
from .model import ContourQuery, DrawingQuery, IntersectionQuery, IsophoteQuery, Query, Scene, SectionQuery, SlicesQuery


def contour_of(query: ContourQuery, scene: Scene) -> Lines:
    others = [scene.surfaces[name] for name in query.hidden_by]
    return scene.surfaces[query.surface]._contour(query.sight, others, scene.tolerance)


def isophotes_of(query: IsophoteQuery, scene: Scene) -> list[Lines]:
    return scene.surfaces[query.surface]._isophotes(query.light, query.angles, scene.tolerance)


def intersection_of(query: IntersectionQuery, scene: Scene, draft: bool = False) -> Intersection:
    return intersect([scene.surfaces[name] for name in query.surfaces], scene.tolerance, draft)


def drawing_of(query: DrawingQuery, scene: Scene) -> Drawing:
    """The drawing, with the curves of the scene's other queries on its surfaces."""
    curves = []
    for other in scene.queries:
        if isinstance(other, SectionQuery | IsophoteQuery) and other.surface in query.surfaces:
            surface = scene.surfaces[other.surface]
            if isinstance(other, IsophoteQuery):
                fine = min(scene.tolerance, surface._body.error)
                curves += surface._isophotes(other.light, other.angles, fine) if query.isophotes else []
            elif query.sections and other.plane != query.cut:
                with np.errstate(all="ignore"):
                    curves.append(surface._body.section(other.plane, scene.tolerance))
        elif isinstance(other, IntersectionQuery) and query.sections and set(other.surfaces) <= set(query.surfaces):
            curves.append(seams([scene.surfaces[name] for name in other.surfaces], scene.tolerance))
    extras = Extras(query.axis, query.parallels, query.meridians, query.cut, curves)
    return make_drawing(
        [scene.surfaces[name] for name in query.surfaces], query.projection, extras, query.hidden, scene.tolerance
    )


def result_of(query: Query, scene: Scene) -> dict[str, Any]:
    """The query's entry in the result document."""
    if isinstance(query, DrawingQuery):
        answer = drawing_of(query, scene).to_dict()
    elif isinstance(query, IntersectionQuery):
        answer = intersection_of(query, scene).to_dict()
    elif isinstance(query, ContourQuery):
        answer = curve_set(contour_of(query, scene)).to_dict()
    elif isinstance(query, IsophoteQuery):
        sets = zip(query.angles, isophotes_of(query, scene), strict=True)
        answer = {"isophotes": [{"angle": angle, **curve_set(lines).to_dict()} for angle, lines in sets]}
    elif isinstance(query, SlicesQuery):
        answer = scene.surfaces[query.surface]._slices(query.normal, query.spacing, scene.tolerance).to_dict()
    elif isinstance(query, SectionQuery):
        answer = scene.surfaces[query.surface].section(query.plane, scene.tolerance).to_dict()
    else:
        answer = scene.surfaces[query.surface].decompose(scene.tolerance).to_dict()
    return {"type": query.type, **answer}
