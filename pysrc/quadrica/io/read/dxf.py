"""Paths from DXF. ezdxf reads the entities; lines, arcs, ellipses, bulges and splines all stay exact."""

import io
import logging
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np

from quadrica import limits
from quadrica.curves.paths.bezier import bezier_spans
from quadrica.errors import QuadricaError
from quadrica.io.read.drawing import collect, surfaces_of
from quadrica.io.read.job import Entries, Job, library, refusing
from quadrica.io.read.paths import DrawnPath, Net, ellipse_nets, is_guide, lifted, lowered, plain_net
from quadrica.io.read.source import Source, too_many
from quadrica.io.units import DXF_CODES
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.messages import shorten
from quadrica.numerics.tolerances import RELATIVE_NOISE

_UNITS = {code: unit for unit, code in DXF_CODES.items()}
_MOST_LEVELS = 32  # of blocks within blocks, which also stops a block that holds itself
_MOST_FIT_POINTS = 2_000  # ezdxf solves for a spline's control points, which is slow for more
_LEAST_BULGE = 1e-7  # a flatter arc has its centre so far off that a straight line is more accurate


def read_dxf(source: Source, job: Job) -> Entries:
    if not _is_whole(source):
        raise QuadricaError("is cut short, or is no DXF: it does not end with EOF", "file")
    ezdxf = library("ezdxf", "reading DXF")
    with refusing("it is not valid DXF"), _quietly():
        if source.text:
            document = ezdxf.read(io.StringIO(re.sub(r"(?<![ \t])[ \t]++\n", "\n", source.text.lstrip())))
        else:
            document = ezdxf.document.Drawing.load(ezdxf.lldxf.tagger.binary_tags_loader(source.data))
        walk = _Walk(document)
        paths = collect(walk.paths(document.modelspace(), np.eye(4), "0", 0))
        # ezdxf supplies a header, in metres, where the file has none.
        stated = "$INSUNITS" in source.text or b"$INSUNITS" in source.data
        code = document.header.get("$INSUNITS", 0) if stated else 0
    if walk.passed:
        listed = ", ".join(f"{count:,} {shorten(kind)}" for kind, count in walk.passed.most_common(8))
        job.note(f"Entities that are hidden or are no curves went unused: {listed}.")
    if code and code not in _UNITS:
        job.note(f"The drawing's unit, number {code} in DXF, is not one that Quadrica converts.")
    return surfaces_of(paths, source.stem, job.scale(_UNITS.get(code)), 1, job)


def _is_whole(source: Source) -> bool:
    """Whether it ends with EOF. In a text file, comments (code 999) may follow that."""
    if not source.text:
        return b"EOF" in source.data[-9:]
    return bool(re.search(r"\nEOF\s*+(999\s.*\s*)*\Z", source.text[-1_000:]))


@contextmanager
def _quietly() -> Iterator[None]:
    """Keep ezdxf's remarks on a file off standard error, unless the program has set up logging."""
    logger, handler = logging.getLogger("ezdxf"), logging.NullHandler()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


class _Walk:
    """Goes through the visible entities, and into blocks."""

    def __init__(self, document: Any) -> None:
        self._layers = {layer.dxf.name.lower(): layer for layer in document.layers}
        self._steps = 0
        self.passed: Counter[str] = Counter()

    def _step(self) -> None:
        self._steps += 1
        if self._steps > limits.POINTS // 2:
            raise too_many("entities, with the copies of its blocks", limits.POINTS // 2)

    def paths(self, entities: Iterable[Any], matrix: Floats, outer_layer: str, level: int) -> Iterator[DrawnPath]:
        if level > _MOST_LEVELS:
            raise too_many("levels of blocks", _MOST_LEVELS)
        for entity in entities:
            self._step()
            kind = entity.dxftype()
            if kind not in _CURVES and kind != "INSERT":
                self.passed[kind] += 1
                continue
            name = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
            layer = self._layers.get(name.lower())
            if entity.dxf.invisible or (layer and (layer.is_off() or layer.is_frozen())):
                self.passed[kind] += 1
            elif kind == "INSERT":
                yield from self._inserted(entity, matrix, name, level)
            elif nets := _CURVES[kind](entity):
                for net in nets:
                    net[:, :3] = net[:, :3] @ matrix[:3, :3] + matrix[3, :3]
                linetype = entity.dxf.linetype
                guide = is_guide(name, layer.dxf.linetype if layer and linetype.upper() == "BYLAYER" else linetype)
                yield DrawnPath(nets, name, guide)
            else:
                self.passed[kind] += 1

    def _inserted(self, insert: Any, matrix: Floats, layer: str, level: int) -> Iterator[DrawnPath]:
        if insert.mcount > limits.POINTS // 2:
            raise too_many("copies of a block", limits.POINTS // 2)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            self._step()
            placed = np.array(list(copy.matrix44().rows())) @ matrix
            yield from self.paths(copy.block() or (), placed, layer, level + 1)


def _in_world(entity: Any, nets: list[Net], elevation: float = 0.0) -> list[Net]:
    """From the entity's own plane. A mirrored entity has the normal -z, and so its x runs the other way."""
    plane = entity.ocs()
    frame = np.array([plane.ux.xyz, plane.uy.xyz, plane.uz.xyz])
    for net in nets:
        net[:, :3] = (net[:, :3] + np.array([0, 0, elevation])) @ frame
    return nets


def _sweep(start: float, end: float) -> float:
    sweep = (end - start) % math.tau
    return sweep if sweep > RELATIVE_NOISE else math.tau


def _circle(entity: Any) -> list[Net]:
    given, radius = entity.dxf, abs(entity.dxf.radius)
    start, end = map(math.radians, (given.start_angle, given.end_angle) if entity.dxftype() == "ARC" else (0, 360))
    if start == end:
        return []
    return _in_world(entity, ellipse_nets(given.center.xyz, (radius, 0, 0), (0, radius, 0), start, _sweep(start, end)))


def _ellipse(entity: Any) -> list[Net]:
    given = entity.dxf
    sweep = _sweep(given.start_param, given.end_param)
    return ellipse_nets(given.center.xyz, given.major_axis.xyz, entity.minor_axis.xyz, given.start_param, sweep)


def _bulged(vertices: list[tuple[float, float, float]], closed: bool) -> list[Net]:
    """Rows of x, y and the bulge: the tangent of a quarter of the angle that the arc to the next row turns through."""
    nets = []
    for (*start, bulge), (*end, _) in pairwise(vertices + vertices[:1] * closed):
        if abs(bulge) < _LEAST_BULGE or start == end:
            nets.append(plain_net([start, end]))
            continue
        chord = complex(*end) - complex(*start)
        spoke = -chord / 2 * (1 + 1j * (1 / bulge - bulge) / 2)
        centre = complex(*start) - spoke
        frame = [(point.real, point.imag) for point in (centre, spoke, spoke * 1j)]
        arcs = ellipse_nets(frame[0], frame[1], frame[2], 0, 4 * math.atan(bulge))
        arcs[0][0, :2], arcs[-1][-1, :2] = start, end
        nets += arcs
    return nets


def _light_polyline(entity: Any) -> list[Net]:
    return _in_world(entity, _bulged(list(entity.get_points("xyb")), entity.closed), entity.dxf.elevation)


def _polyline(entity: Any) -> list[Net]:
    given = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & 16]  # 16: a fitted spline's frame
    if entity.is_2d_polyline:
        rows = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in given]
        return _in_world(entity, _bulged(rows, entity.is_closed), entity.dxf.elevation.z)
    points = [vertex.location.xyz for vertex in given] if entity.is_3d_polyline else []
    return [plain_net(pair) for pair in pairwise(points + points[:1] * entity.is_closed)]


def _spline(entity: Any) -> list[Net]:
    if entity.dxf.degree >= limits.ARC_POINTS:
        raise QuadricaError(f"has a spline of degree {entity.dxf.degree}; the limit is {limits.ARC_POINTS - 1}", "file")
    if not len(entity.control_points) and len(entity.fit_points) > _MOST_FIT_POINTS:
        raise too_many("fit points in one spline", _MOST_FIT_POINTS)
    spline = entity.construction_tool()
    net, knots = plain_net([point.xyz for point in spline.control_points]), np.array(spline.knots())
    net[:, 3] = spline.weights() or 1
    if net[:, 3].min() <= 0 or (np.diff(knots) < 0).any():
        raise QuadricaError("is damaged: a spline's weights must be positive, and its knots in order", "file")
    return list(lowered(bezier_spans(lifted(net), knots)))


_CURVES = {
    "LINE": lambda entity: [plain_net([entity.dxf.start.xyz, entity.dxf.end.xyz])],
    "ARC": _circle,
    "CIRCLE": _circle,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}
