"""Hidden-line drawings of surfaces of any kind."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from quadrica import limits
from quadrica.algorithms.hidden_line.drawing import Extras, drawing, section_lines
from quadrica.algorithms.hidden_line.projection import Projection, read_projection
from quadrica.algorithms.silhouette.sight import Sight
from quadrica.curves.network import CurveNetwork
from quadrica.errors import QuadricaError, in_field, within_memory
from quadrica.numerics.planes import Plane, VectorLike, read_direction
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE
from quadrica.numerics.values import choice, count, describe, flag
from quadrica.numerics.vectors import crosses, norms, units
from quadrica.results.drawing import Drawing
from quadrica.surfaces.arguments import read_angles
from quadrica.surfaces.intersecting import check_intersectable, intersect
from quadrica.surfaces.model import SurfaceModel, common_bounds
from quadrica.surfaces.surface import Surface, model_of

HIDDEN = ("dashed", "none")
_END_ON = 1e-3  # A curve that is foreshortened to this fraction is a dot, whose length is only the error of its fit.


def seams(surfaces: Sequence[SurfaceModel], tolerance: float) -> CurveNetwork:
    """An intersection as creases, fine enough for rays to tell whether they are seen."""
    fine = min(tolerance, max(surface.drawable.error for surface in surfaces))
    return replace(intersect(surfaces, fine).curves, points=()).labelled(kind="crease")


def flat_drawing(
    surfaces: Sequence[SurfaceModel], projection: Projection, extras: Extras, hidden: bool, tolerance: float
) -> CurveNetwork:
    """The lines in the plane of the picture, from checked arguments. The arcs of those left out stay in the table."""
    with in_field("projection"):
        for surface in surfaces:
            surface.check_eye(projection.sight)
    with np.errstate(all="ignore"):
        network = drawing([surface.drawable for surface in surfaces], projection, extras, tolerance)
        # A straight line that is seen end-on is no curve in the picture.
        legs, toward = np.diff(network.arcs.points, axis=1), projection.sight.toward(network.arcs.points[:, 1:])
        across = norms(crosses(legs, units(toward))) - _END_ON * norms(legs)
        along = np.append(0, across.sum(axis=1).cumsum()).tolist()
        kept = [own for own in network.curves if (own.visible or hidden) and not along[own.stop] <= along[own.start]]
        return CurveNetwork(projection.flatten(network.arcs), kept, (), network.warnings)


@within_memory
def draw(
    surfaces: Surface | Sequence[Surface],
    projection: str | Mapping[str, Any] = "isometric",
    *,
    hidden: str = "dashed",
    axis: bool = False,
    parallels: int = 0,
    meridians: int = 0,
    sections: Sequence[Plane] = (),
    intersections: bool = False,
    cut: Plane | None = None,
    light: VectorLike | None = None,
    angles: VectorLike = (),
    tolerance: float | None = None,
) -> Drawing:
    """The line drawing of surfaces that hide one another: silhouettes, rims and creases.

    Args:
        projection: ``front``, ``top``, ``side``, ``isometric``, ``cavalier``, ``cabinet``, or an object as in a scene.
        hidden: ``dashed``, or ``none`` to leave hidden lines out.
        axis, parallels, meridians: Whether to add each surface's axis or spine, and how many of its lines.
        sections: Planes whose sections are drawn too.
        intersections: Whether to draw where the surfaces meet one another, as creases.
        cut: A plane in front of which all is taken away. The cut faces are hatched.
        light, angles: Isophotes to draw too.
        tolerance: By default 1e-4 of the size of all the surfaces.
    """
    given: list[Any] = list(surfaces) if isinstance(surfaces, list | tuple) else [surfaces]
    if not given or not all(isinstance(surface, Surface) for surface in given):
        raise QuadricaError("must be a surface, or a list of at least one", "surfaces")
    if not isinstance(sections, list | tuple) or not all(isinstance(plane, Plane) for plane in sections):
        raise QuadricaError("must be a list of quadrica.Plane", "sections")
    if not isinstance(cut, Plane | None):
        raise QuadricaError(f"must be a quadrica.Plane, not {describe(cut)}", "cut")
    models = [model_of(surface) for surface in given]
    low, high = common_bounds(models)
    default = DEFAULT_TOLERANCE * float(np.hypot.reduce(high - low))
    tolerance = max(surface.checked_tolerance(default if tolerance is None else tolerance) for surface in models)
    with in_field("projection"):
        projected = read_projection(projection, tuple(((low + high) / 2).tolist()))
    with in_field("hidden"):
        dashed = choice(hidden, HIDDEN) == "dashed"
    degrees = read_angles(angles)
    lit = Sight(read_direction(light, "light")) if degrees or light is not None else Sight()
    with np.errstate(all="ignore"):
        curves = [section_lines(surface.drawable.section(plane, tolerance)) for surface in models for plane in sections]
        for surface in models:
            curves += surface.drawable.isophotes(lit, degrees, min(tolerance, surface.drawable.error))
    for pair in combinations(models, 2) if flag(intersections, "intersections") else ():
        for surface in pair:
            check_intersectable(surface, "intersections")
        curves.append(seams(pair, tolerance))
    axis, most = flag(axis, "axis"), limits.FAMILY_LINES
    extras = Extras(axis, count(parallels, "parallels", most), count(meridians, "meridians", most), cut, curves)
    return Drawing(flat_drawing(models, projected, extras, dashed, tolerance), tolerance)
