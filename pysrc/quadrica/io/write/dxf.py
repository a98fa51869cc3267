"""Curves as DXF 2004, each as one entity of its true kind. The file itself is put together by ezdxf."""

import io
import math
from typing import Any

import numpy as np

from quadrica.curves.arcs import LINE, Arcs
from quadrica.curves.recognition import Ellipse, as_bulges, as_ellipse, as_spline, in_space
from quadrica.errors import QuadricaError
from quadrica.io.write.dxf_common import colour_of, title_of, unit_of
from quadrica.io.write.figure import Figure, Group, Label, Stroke

#: In hundredths of a millimetre. Other lines are 0.25 mm.
_WEIGHTS = {"crease": 35, "section": 50, "rim": 50, "silhouette": 50, "cut": 0, "score": 0}

#: Dashes and gaps, in thousandths of the figure's extent.
_DASHES = {"HIDDEN": (8, -7), "CENTER": (24, -5, 1, -5)}
_FULL_TURN = math.tau - 1e-9  # the ends of a longer arc coincide to rounding, so it is written as a whole ellipse


def _add_ellipse(space: Any, ellipse: Ellipse, closed: bool, height: float, attributes: dict[str, Any]) -> None:
    """DXF's arcs run counter-clockwise about +Z, so a clockwise one is written from its end to its start."""
    (x, y), (across, up) = ellipse.major.tolist(), ellipse.minor.tolist()
    start = ellipse.start if x * up > y * across else -ellipse.start - ellipse.sweep
    centre, radius = in_space(ellipse.centre, height).tolist(), math.hypot(x, y)
    if not ellipse.circular:
        ends = (0, math.tau) if closed else (start % math.tau, (start + ellipse.sweep) % math.tau)
        space.add_ellipse(centre, (x, y, 0), math.hypot(across, up) / radius, *ends, dxfattribs=attributes)
    elif closed:
        space.add_circle(centre, radius, dxfattribs=attributes)
    else:
        degrees = (math.degrees(math.atan2(y, x) + angle) % 360 for angle in (start, start + ellipse.sweep))
        space.add_arc(centre, radius, *degrees, dxfattribs=attributes)


def _add_stroke(space: Any, stroke: Stroke, tolerance: float, height: float, attributes: dict[str, Any]) -> None:
    arcs, closed = stroke
    flat, straight = arcs.points.shape[2] == 2, bool((arcs.kind == LINE).all())
    corners = arcs.points[:, 0] if closed else np.concatenate((arcs.points[:, 0], arcs.points[-1:, 2]))
    if straight and len(arcs) == 1:
        space.add_line(*in_space(arcs.points[0, ::2], height).tolist(), dxfattribs=attributes)
    elif flat and (ellipse := as_ellipse(arcs, tolerance)):
        _add_ellipse(space, ellipse, ellipse.sweep > _FULL_TURN or closed, height, attributes)
    elif flat and (bulges := as_bulges(arcs, tolerance)) is not None:
        rows = np.column_stack((corners, np.append(bulges, 0)[: len(corners)])).tolist()
        space.add_lwpolyline(rows, format="xyb", close=closed, dxfattribs=attributes | {"elevation": height})
    elif straight:
        space.add_polyline3d(corners.tolist(), close=closed, dxfattribs=attributes)
    else:
        points, weights, breaks = as_spline(arcs)
        knots = np.pad(breaks.repeat(2), 1, "edge").tolist()
        rows = in_space(points, height).tolist()
        entity = space.add_rational_spline(rows, weights.tolist(), 2, knots, dxfattribs=attributes)
        if flat:
            entity.dxf.extrusion = (0, 0, 1)
            entity.set_flag_state(entity.PLANAR, True)


def _add_group(document: Any, group: Group, tolerance: float, scale: float) -> None:
    dashes = "CENTER" if group.pen == "axis" else "HIDDEN" if group.hidden else "Continuous"
    weight = 25 if group.hidden else _WEIGHTS.get(group.pen, 25)
    document.layers.add(group.name, color=colour_of(group), linetype=dashes, lineweight=weight)
    space, attributes, height = document.modelspace(), {"layer": group.name}, group.height * scale
    for arcs, closed in group.strokes:
        scaled = Stroke(Arcs(arcs.points * scale, arcs.weight, arcs.kind), closed)
        _add_stroke(space, scaled, tolerance * scale, height, attributes)
    for point in group.points:
        space.add_point(in_space(point * scale, height).tolist(), dxfattribs=attributes)


def write(figure: Figure, label: Label) -> bytes:
    code, scale = unit_of(label)
    try:
        from ezdxf.filemanagement import new
    except ImportError:
        cause = 'DXF with true curves needs the package ezdxf; install it, or choose the format "dxf-polyline"'
        raise QuadricaError(cause, "format") from None
    document = new("R2004", units=code)
    document.header["$PROJECTNAME"] = title_of(label)
    low, high = figure.bounds() * scale
    extent = float((high - low).max()) or 1.0
    for name, dashes in _DASHES.items():
        document.linetypes.add(name, [extent * dash / 1000 for dash in (sum(map(abs, dashes)), *dashes)])
    for group in figure.groups:
        _add_group(document, group, figure.tolerance, scale)
    document.modelspace().reset_extents(in_space(low).tolist(), in_space(high).tolist())
    document.set_modelspace_vport(1.1 * extent, ((low + high) / 2)[:2].tolist())
    document.write(text := io.StringIO())
    return text.getvalue().encode("ascii")
