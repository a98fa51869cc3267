"""Intersections of surfaces of any kind that has a quadric proxy."""

import math
from collections.abc import Sequence

import numpy as np

from quadrica.algorithms.intersect.solve import IntersectionSolution, intersect_proxies
from quadrica.errors import SIMPLIFY, QuadricaError, in_field
from quadrica.numerics.budget import WorkLimit
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE, Precision, check_tolerance
from quadrica.numerics.values import describe, number
from quadrica.surfaces.model import SurfaceModel, common_bounds

#: The coarsest chain that is intersected, as a fraction of its surface's size. A coarser one would only be refined.
_COARSEST = 2e-4
#: Errors are rounded down to one of so many in each octave, so that a fit outlives a move that changes the tolerance.
_STEPS_IN_OCTAVE = 4


def check_intersectable(surface: object, field: str) -> None:
    """Refuse anything but the model of a surface that has a proxy."""
    if not (isinstance(surface, SurfaceModel) and surface.has_quadrics):
        found = "a parametric surface or patches" if isinstance(surface, SurfaceModel) else describe(surface)
        raise QuadricaError(f"must be a surface of revolution or a canal surface to be intersected, not {found}", field)


def _rounded(error: float) -> float:
    return 2 ** (math.floor(_STEPS_IN_OCTAVE * math.log2(error)) / _STEPS_IN_OCTAVE)


def intersect(surfaces: Sequence[SurfaceModel], tolerance: float | None, draft: bool = False) -> IntersectionSolution:
    """Of two surfaces, or of one with itself. A `draft` is twice as coarse, and is not refined at near contacts."""
    size = float(np.linalg.norm(np.ptp(common_bounds(surfaces), axis=0)))
    reach, coarsest = max(surface.reach for surface in surfaces), _COARSEST * (1 + draft)
    with in_field("tolerance"):
        tolerance = DEFAULT_TOLERANCE * size if tolerance is None else number(tolerance)
        check_tolerance(tolerance, size, reach)
    if draft:
        tolerance = max(tolerance, 2 * coarsest * size)
    with np.errstate(all="ignore"), WorkLimit("the intersection", f"use a coarser tolerance, {SIMPLIFY}"):
        with in_field("tolerance"):
            proxies = [own.proxy(_rounded(min(tolerance / 2, coarsest * own.size))) for own in surfaces]
        precision = Precision(max(proxy.family.precision.size for proxy in proxies), reach)
        return intersect_proxies(proxies, precision, tolerance, draft)
