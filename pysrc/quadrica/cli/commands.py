"""The commands. One that asks a query needs only its arguments, a function that makes the query, and a row here."""

import argparse
import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from quadrica.cli.inputs import Input, declare_settings, declare_source
from quadrica.cli.output import Output, declare_output
from quadrica.cli.parser import Command, Options, as_flags, split
from quadrica.cli.progress import ProgressBar
from quadrica.errors import QuadricaError, in_field
from quadrica.io.write.figure import Label
from quadrica.numerics.planes import read_direction
from quadrica.numerics.values import count, floats
from quadrica.results.saving import FLAT_FORMATS, Contents, check_format, contents_of
from quadrica.scene import in_query
from quadrica.scene.answers import file_contents
from quadrica.scene.runner import result_document

#: Makes a query, and any others that it takes curves from.
Ask = Callable[[Options, Input], Sequence[Mapping[str, Any]]]

_AXES = {"x": "1,0,0", "y": "0,1,0", "z": "0,0,1"}
_PLANE = "A,B,C,D for the plane Ax + By + Cz = D; or a normal and a point, as six numbers; or such as z=2"


def _direction(text: str) -> list[str]:
    return split(_AXES.get(text.strip().lower(), text))


def _plane(text: str, source: Input, field: str) -> dict[str, Any]:
    axis, equals, offset = text.partition("=")
    entries = [*_direction(axis), offset] if equals else split(text)
    with in_field(field):
        if len(entries) not in (4, 6):
            raise QuadricaError(f"must be {_PLANE}")
        numbers = floats(entries, len(entries), source.scene.values)
        normal = read_direction(numbers[:3], "normal")
    point = numbers[3:] if len(numbers) == 6 else [numbers[3] / math.hypot(*numbers[:3]) * part for part in normal]
    return {"normal": numbers[:3], "point": point}


def _answer(ask: Ask, options: Options, bar: ProgressBar, **renamed: str) -> list[str]:
    output, source = Output(options, bar), Input(options)
    with as_flags("", options, **renamed):
        query, scene = source.ask(*ask(options, source))
        bar.begin(query.type)
        return output.write(lambda name: file_contents(query, scene, name, bar), source)


def _declare_section(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plane", metavar="A,B,C,D", required=True, help=_PLANE)


def _section(options: Options, source: Input) -> list[dict[str, Any]]:
    return [{"type": "section", "surface": source.names(1)[0], "plane": _plane(options.plane, source, "plane")}]


def _declare_normal(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--normal", metavar="X,Y,Z", default="z", help="of the layers; or x, y or z (the default)")


def _declare_slices(parser: argparse.ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group(required=True)
    group.add_argument("--count", metavar="N", help="how many layers")
    group.add_argument("--spacing", metavar="D", help="the distance between them")
    group.add_argument("--heights", metavar="A,B,...", type=split, help="where they are, along the unit normal")


def _slices(options: Options, source: Input) -> list[dict[str, Any]]:
    layers = {key: value for key in ("count", "spacing", "heights") if (value := getattr(options, key)) is not None}
    return [{"type": "slices", "surface": source.names(1)[0], "normal": _direction(options.normal), **layers}]


def _declare_drawing(parser: argparse.ArgumentParser) -> None:
    views = parser.add_mutually_exclusive_group()
    presets = "front, side, top, isometric (the default), cavalier or cabinet"
    views.add_argument("--projection", metavar="NAME", help=presets)
    views.add_argument("--direction", metavar="X,Y,Z", type=_direction, help="to look in, for an orthographic view")
    views.add_argument("--eye", metavar="X,Y,Z", type=split, help="for a perspective view")
    parser.add_argument("--hidden", metavar="STYLE", default="dashed", help="dashed (the default) or none")
    parser.add_argument("--centre-lines", action="store_true", help="draw each axis or spine")
    parser.add_argument("--parallels", metavar="N", default=0, help="how many to draw")
    parser.add_argument("--meridians", metavar="N", default=0, help="likewise")
    parser.add_argument("--cut", metavar="A,B,C,D", help="a plane, in front of which all is taken away")
    parser.add_argument("--plane", metavar="A,B,C,D", action="append", default=[], help="a section to draw too")


def _drawing(options: Options, source: Input) -> list[dict[str, Any]]:
    projection: object = "isometric" if options.projection is None else options.projection
    if options.direction:
        projection = {"type": "orthographic", "direction": options.direction}
    elif options.eye:
        projection = {"type": "perspective", "eye": options.eye}
    names, planes = source.names(), [_plane(text, source, "plane") for text in options.plane]
    entry = {"type": "drawing", "surfaces": names, "projection": projection, "axis": options.centre_lines}
    entry |= {key: getattr(options, key) for key in ("hidden", "parallels", "meridians")}
    entry |= {} if options.cut is None else {"cut": _plane(options.cut, source, "cut")}
    return [entry, *({"type": "section", "surface": name, "plane": plane} for name in names for plane in planes)]


def _draw(options: Options, bar: ProgressBar) -> list[str]:
    view = "direction" if options.direction else "eye" if options.eye else "projection"
    return _answer(_drawing, options, bar, projection=view)


def _declare_intersect(parser: argparse.ArgumentParser) -> None:
    words = "a second source, read with the same options; without it, two surfaces of the first, or one with itself"
    parser.add_argument("other", metavar="OTHER", nargs="?", help=words)
    parser.add_argument("--move", metavar="X,Y,Z", type=split, help="where the origin of OTHER is put")
    parser.add_argument("--turn", metavar="X,Y,Z", type=_direction, help="where the z axis of OTHER points")


def _intersection(options: Options, source: Input) -> list[dict[str, Any]]:
    if options.other is not None:
        place = {key: value for key, value in (("origin", options.move), ("axis", options.turn)) if value}
        source.pair_with(options.other, place)
    elif options.move or options.turn:
        raise QuadricaError("needs a second source to place", "--move" if options.move else "--turn")
    if options.other is None and len(names := source.names()) == 1:
        return [{"type": "self-intersection", "surface": names[0]}]
    return [{"type": "intersection", "surfaces": source.names(2)}]


def _declare_sheets(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--thickness", metavar="D", required=True, help="of the material, and so of a layer")
    parser.add_argument("--size", metavar="WxH", help="of a sheet; by default there is one, as large as it must be")
    parser.add_argument("--kerf", metavar="D", default=0, help="the width of the cut")
    parser.add_argument("--gap", metavar="D", help="between parts, and as a margin; by default the thickness")
    rods = parser.add_mutually_exclusive_group()
    rods.add_argument("--holes", metavar="N", default=0, help="for rods that hold the stack in line")
    rods.add_argument("--hole", metavar="X,Y", action="append", type=split, help="the place of one; may be repeated")
    parser.add_argument("--hole-diameter", metavar="D", help="by default the thickness")


def _sheets(options: Options, bar: ProgressBar) -> list[str]:
    from quadrica.results.stock_sheets import lay_out, read_cutting

    output, source = Output(options, bar, "svg"), Input(options)

    def contents(name: str) -> Contents:
        check_format(name, FLAT_FORMATS, "sheets")
        size = None if options.size is None else split(re.sub(r"(?<=[\d.]) *[xX×] *(?=[\d.])", ",", options.size))
        given = options.thickness, size, options.kerf, options.gap, options.hole or options.holes, options.hole_diameter
        cutting = read_cutting(*given, source.scene.values)
        normal = read_direction(_direction(options.normal), "normal", source.scene.values)
        surface = source.scene.surfaces[source.names(1)[0]]
        return contents_of(lay_out(surface, normal, cutting, source.scene.tolerance, bar), name)

    bar.begin("sheets")
    with as_flags("", options, holes="hole" if options.hole else "holes"):
        return output.write(contents, source)


def _convert(options: Options, bar: ProgressBar) -> list[str]:
    output, source = Output(options, bar), Input(options)
    if output.format == "json":
        document = source.document
        if options.surface:
            surfaces = {name: document["surfaces"][name] for name in source.names()}
            document = {**document, "surfaces": surfaces, "queries": []}
        return output.write(lambda _: Contents([document]), source, Label())
    surface = source.scene.surfaces[source.names(1)[0]]
    bar.begin("converting")
    with as_flags("", options):
        return output.write(lambda name: surface.contents(name, source.scene.tolerance), source)


def _declare_run(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="SCENE", help="a JSON file, - for standard input, or a link from the page")
    parser.add_argument("--query", metavar="N", help="answer only this one, counted from 0")


def _run(options: Options, bar: ProgressBar) -> list[str]:
    output, source = Output(options, bar), Input(options, scenes_only=True)
    scene, chosen = source.scene, list(range(len(source.scene.queries)))
    if options.query is not None and chosen:
        chosen = [count(options.query, "--query", len(chosen) - 1)]
    bar.begin("queries")
    if output.format == "json":
        results = result_document(scene, chosen, bar)
        return output.write(lambda _: Contents([results]), source, Label())
    if not chosen:
        raise QuadricaError("is empty; to write a surface, use quadrica convert", "queries")
    if len(chosen) > 1:
        kinds = ", ".join(f"{index} ({query.type})" for index, query in enumerate(scene.queries[:8]))
        raise QuadricaError(f"is needed, since a {output.format} file holds one answer: {kinds}", "--query")

    def answer(name: str) -> Contents:
        with in_query(chosen[0]):
            return file_contents(scene.queries[chosen[0]], scene, name, bar)

    return output.write(answer, source)


COMMANDS = (
    Command(
        ("section",),
        "Cut a surface with a plane.",
        (
            "section vase.csv --plane 1,0,0.3,2.5 -o cut.dxf",
            'section --r "20 + 10cos t" --z "10sin t" --t 0,2pi --plane x=-10 -o eight.svg',
            "section vase.csv --plane z=30 --format dxf-polyline -o ring.dxf",
        ),
        (_declare_section, declare_output, declare_source),
        partial(_answer, _section),
    ),
    Command(
        ("slices",),
        "Cut a surface with parallel planes.",
        ("slices vase.csv --spacing 5 -o layers.dxf", 'slices --z "x^2 - y^2" --x -1,1 --y -1,1 --count 12 -o map.svg'),
        (_declare_normal, _declare_slices, declare_output, declare_source),
        partial(_answer, _slices),
    ),
    Command(
        ("sheets",),
        "Lay numbered slices out on sheets, to be cut and stacked.",
        (
            "sheets vase.csv --thickness 3 --size 600x400 --kerf 0.2 --holes 2 -o parts.svg",
            "sheets vase.csv --close --normal x --thickness 4 --hole 0,30 --hole-diameter 6 -o ribs.dxf",
        ),
        (_declare_normal, _declare_sheets, declare_output, declare_source),
        _sheets,
    ),
    Command(
        ("drawing",),
        "Draw surfaces with their hidden lines.",
        (
            "drawing vase.csv --projection front --centre-lines -o vase.svg",
            "drawing vase.json --eye 200,-100,150 --hidden none -o view.dxf",
        ),
        (_declare_drawing, declare_output, declare_source),
        _draw,
    ),
    Command(
        ("intersect",),
        "Intersect two surfaces, or one with itself.",
        (
            "intersect vase.csv vase.csv --turn x --move -20,0,30 -o seam.step",
            'intersect --x "20sin t" --y "10sin(2t)" --z "cos t" --r 3 --t 0,2pi -o crossing.dxf',
        ),
        (declare_output, declare_source, _declare_intersect),
        partial(_answer, _intersection),
    ),
    Command(
        ("convert", "export"),
        "Write a surface as STEP, STL, glTF or CSV, or as a scene.",
        (
            "convert vase.csv --close -o vase.stl",
            'convert --x "20cos t" --y "20sin t" --z 3t --r 5 --t 0,2pi --close -o spring.step',
            "convert vase.csv -o scene.json",
        ),
        (declare_output, declare_source),
        _convert,
    ),
    Command(
        ("run",),
        "Answer the queries of a scene.",
        ("run vase.json", "run vase.json --query 0 --set a=2 -o cut.step"),
        (_declare_run, declare_output, declare_settings),
        _run,
    ),
)
