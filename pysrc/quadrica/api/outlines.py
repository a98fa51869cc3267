"""Contours and isophotes as users see them, and the checks on what they ask."""

from quadrica import limits
from quadrica.api.curve_sets import CurveSet
from quadrica.curves.curve_set import Curve, Region
from quadrica.errors import QuadricaError, in_field
from quadrica.numerics.values import Parameters, describe, floats, is_list
from quadrica.operations.outline.lines import Lines
from quadrica.operations.outline.sight import Sight
from quadrica.surfaces.plane import read_direction, read_point


def read_sight(direction: object, eye: object, parameters: Parameters = None) -> Sight:
    if (direction is None) == (eye is None):
        raise QuadricaError('needs exactly one of "direction" and "eye"')
    if eye is None:
        return Sight(read_direction(direction, "direction", parameters))
    return Sight(eye=read_point(eye, "eye", parameters))


def read_angles(angles: object, parameters: Parameters = None) -> list[float]:
    with in_field("angles"):
        if not is_list(angles):
            raise QuadricaError(f"must be a list of angles in degrees, not {describe(angles)}")
        if len(angles) > limits.FAMILY_LINES:
            raise QuadricaError(f"has {len(angles):,} entries; the limit is {limits.FAMILY_LINES}")
        values = floats(angles, len(angles), parameters)
        for index, value in enumerate(values):
            if not 0 <= value <= 180:
                raise QuadricaError(f"must be from 0 to 180 degrees, not {value:g}", f"[{index}]")
    return values


def curve_set(lines: Lines, tolerance: float = 0.0) -> CurveSet:
    curves: dict[int | None, list[Curve]] = {None: []}
    for line in lines.lines:
        curve = Curve(lines.arcs, slice(line.start, line.stop), line.closed, visible=line.visible)
        curves.setdefault(line.region, []).append(curve)
    loose = tuple(curves.pop(None))
    regions = tuple(Region(tuple(boundary)) for boundary in curves.values())
    return CurveSet(loose, tuple(lines.points), regions, lines.warnings, _tolerance=tolerance)
