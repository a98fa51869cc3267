"""The answer to a query as the contents of a file."""

from ..api.curve_sets import Isophotes
from ..api.outlines import curve_set
from ..api.saving import Contents, Saveable
from ..api.slices import Progress
from .answers import contour_of, drawing_of, intersection_of, isophotes_of
from .model import (
    ContourQuery,
    DecomposeQuery,
    DrawingQuery,
    IntersectionQuery,
    IsophoteQuery,
    Query,
    Scene,
    SlicesQuery,
)


def contents_of(query: Query, scene: Scene, name: str, progress: Progress = None) -> Contents:
    """What to write in the format of this name. A decomposition stands for its surface."""
    answer: Saveable
    tolerance = scene.tolerance
    if isinstance(query, DecomposeQuery):
        return scene.surfaces[query.surface]._contents(name, tolerance)
    if isinstance(query, DrawingQuery):
        answer = drawing_of(query, scene)
    elif isinstance(query, IntersectionQuery):
        answer = intersection_of(query, scene)
    elif isinstance(query, ContourQuery):
        answer = curve_set(contour_of(query, scene), tolerance)
    elif isinstance(query, IsophoteQuery):
        answer = Isophotes(query.angles, [curve_set(lines) for lines in isophotes_of(query, scene)], tolerance)
    elif isinstance(query, SlicesQuery):
        answer = scene.surfaces[query.surface]._slices(query.normal, query.spacing, tolerance, progress)
    else:
        answer = scene.surfaces[query.surface].section(query.plane, tolerance)
    return answer._contents(name)
