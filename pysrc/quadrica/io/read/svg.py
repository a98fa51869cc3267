"""Paths from SVG. svgelements reads the path data, shapes, styles and transforms; arcs stay exact."""

import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.read.drawing import collect, surfaces_of
from quadrica.io.read.job import Entries, Job, library, refusing
from quadrica.io.read.markup import Element, parse, spelt_out
from quadrica.io.read.paths import DrawnPath, Net, ellipse_nets, is_guide, plain_net
from quadrica.io.read.source import Source, too_many
from quadrica.io.units import MILLIMETRES
from quadrica.numerics.formula.messages import quote

_LONGEST_TRANSFORM = 1_000  # characters; far more than a drawing program writes
_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_TRANSFORM = re.compile(r"[\s,]*+(?:none|(?:(?:matrix|translate|scale|rotate|skew)[XY]?\s*+\([^()]++\)[\s,]*+)*+)")


def read_svg(source: Source, job: Job) -> Entries:
    root = parse(source.text)
    scale = _take_size(root, job)
    if next(islice(re.finditer(_NUMBER, spelt_out(root)), 2 * limits.POINTS, None), None):
        raise too_many("control points")
    _check_and_tidy(root)
    svgelements = library("svgelements", "reading SVG")
    with refusing("a shape or a transform cannot be read"):
        document = svgelements.SVG.parse(io.StringIO(spelt_out(root)), reify=False, on_error="raise")
        shapes = (element for element in document.elements() if isinstance(element, svgelements.Shape))
        paths = collect(path for shape in shapes for path in _paths(shape, svgelements))
    return surfaces_of(paths, source.stem, scale, -1, job)


def _length(text: str) -> tuple[float, str] | None:
    found = re.fullmatch(rf"({_NUMBER}) ?(mm|cm|in|pt|pc|px|)", text.strip().lower())
    return (float(found[1]), found[2] or "px") if found and 0 < float(found[1]) < np.inf else None


def _take_size(root: Element, job: Job) -> float:
    """The result's length for one user unit. The root loses its size, so that paths keep the file's own numbers."""
    sides = [_length(root.attributes.pop(key, "")) for key in ("width", "height")]
    box = [float(value) for value in re.findall(_NUMBER, root.attributes.pop("viewBox", ""))]
    aspect = root.attributes.pop("preserveAspectRatio", "")
    if box and not (len(box) == 4 and all(0 < side < np.inf for side in box[2:])):
        raise QuadricaError("is damaged: its viewBox must be four numbers, of which the last two are positive", "file")
    if box:
        root.attributes |= {"width": repr(box[2]), "height": repr(box[3])}  # For lengths in per cent.
    if job.options.file_units:
        return job.scale(None)
    if not any(sides):
        return job.scale("px" if job.options.units else None)
    unit = next(side[1] for side in sides if side)
    sizes = [side and side[0] * MILLIMETRES[side[1]] / MILLIMETRES[unit] for side in sides]
    scales = [size / extent for size, extent in zip(sizes, box[2:], strict=False) if size]
    if len(scales) == 2 and "none" in aspect:
        stretching = f"scale(1, {scales[1] / scales[0]!r})"
        root.attributes["transform"], scales = f"{root.attributes.get('transform', '')} {stretching}", scales[:1]
    scale = (max if "slice" in aspect else min)(scales, default=MILLIMETRES["px"] / MILLIMETRES[unit])
    if unit == "px" or not box:
        job.note("The drawing is measured in px, which were taken as 1/96 inch, as in CSS and Inkscape.")
    if unit in ("px", "pt", "pc"):
        job.units = job.options.units or "mm"
    return float(f"{scale * job.scale(unit):.15g}")


def _check_and_tidy(element: Element) -> None:
    """svgelements stops without a word at what it does not understand, which would give part of a path as the whole."""
    given = element.attributes
    name = quote(given.get("id", element.tag))
    for key, allowed in (("d", "MmZzLlHhVvCcSsQqTtAa"), ("points", "")):
        pattern = rf"[^{allowed}\d\s,.eE+-]|(?<![\d.])[eE]|[eE+-](?![\d.+-])|(?<!\d)\.(?!\d)"
        if (stray := re.search(pattern, given.get(key, ""))) and given[key] != "none":
            raise QuadricaError(f"is damaged: {quote(stray[0])} cannot stand in the coordinates of {name}", "file")
    if len(re.findall(_NUMBER, given.get("points", ""))) % 2:
        raise QuadricaError(f"is damaged: the last point of {name} has only one coordinate", "file")
    if element.tag == "path":
        given["d"] = re.sub(r"(?<=\d)\.(?!\d)", ".0", given.get("d", "").replace("none", ""))
        if given["d"].strip()[:1] not in "Mm":
            raise QuadricaError(f"is damaged: the path {name} does not begin with M", "file")
    if len(transform := given.get("transform", "")) > _LONGEST_TRANSFORM or not _TRANSFORM.fullmatch(transform):
        raise QuadricaError(f"is damaged: the transform of {name} cannot be read", "file")
    for child in element.children:
        _check_and_tidy(child)


def _paths(shape: Any, svgelements: Any) -> Iterator[DrawnPath]:
    if shape.values.get("visibility") in ("hidden", "collapse"):
        return
    own = shape.values["attributes"]
    name = own.get("label") or own.get("id") or own["tag"]
    dashed = shape.values.get("stroke-dasharray", "none").strip() not in ("none", "0", "")
    guide = dashed or is_guide(name, shape.values.get("label", ""))
    # svgelements gets sheared arcs wrong, so the transform is applied here, to control points.
    m = shape.transform
    matrix = np.array([[m.a, m.b], [m.c, m.d], [float(m.e), float(m.f)]])
    runs: list[list[Net]] = [[]]
    for segment in shape.segments(transformed=False):
        if isinstance(segment, svgelements.Move):
            runs.append([])
            continue
        for net in _nets(segment, svgelements):
            net[:, :2] = net[:, :2] @ matrix[:2] + matrix[2]
            runs[-1].append(net)
        if isinstance(segment, svgelements.Close):
            runs.append([])
    yield from (DrawnPath(run, name, guide) for run in runs if run)


def _nets(segment: Any, svgelements: Any) -> list[Net]:
    if not isinstance(segment, svgelements.Arc):
        return [plain_net([(point.x, point.y) for point in segment])]
    start, end, centre, first, _ = (np.array([point.x, point.y]) for point in segment)
    if not segment.sweep or not segment.rx or not segment.ry:
        return [plain_net([start, end])]
    first = first - centre
    second = np.array([-first[1], first[0]]) * (segment.ry / segment.rx)
    angle = np.arctan2((start - centre) @ second / (second @ second), (start - centre) @ first / (first @ first))
    nets = ellipse_nets(centre, first, second, angle, segment.sweep)
    nets[0][0, :2], nets[-1][-1, :2] = start, end
    return nets
