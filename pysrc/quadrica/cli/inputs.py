"""Where a command's surfaces come from: a data file, a scene, or formulas."""

import argparse
import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from quadrica import limits
from quadrica.cli.parser import Options, as_flags, assignments, flag_for, split
from quadrica.errors import QuadricaError
from quadrica.io import link
from quadrica.io.read.source import is_scene
from quadrica.numerics.values import choice, number, renaming
from quadrica.scene import Query, Runner, Scene
from quadrica.scene.document import DocumentReader
from quadrica.scene.queries import read_queries
from quadrica.scene.reading import read
from quadrica.surfaces.kinds import KINDS

_FORMULAS = {
    "r": "a profile's distance from the axis, or a tube's radius, in t",
    "z": "the height, in t; or in u and v; or for a graph in x and y",
    "t": "the range of t, such as 0,2pi",
    "x": "in t for a tube, or in u and v; or for a graph, the range of x",
    "y": "likewise",
    "u": "the range of u",
    "v": "the range of v",
}

#: The keys of a scene that a flag of the same name sets.
_SETTINGS = ("tolerance", "units", "title")

#: The options of `quadrica.read` that take a value, each with its name in the help, and its help.
_READING = {
    "kind": ("KIND", "profile, spine or patches"),
    "columns": ("r=2,z=1", "a table's columns r or d, z, x and y, by name or by number from 1"),
    "decimal": ("MARK", "the decimal mark, . or ,"),
    "skip": ("N", "lines to pass over at the top of a table"),
    "file_units": ("UNIT", "the unit of the file's numbers, whatever it says itself"),
    "axis": ("LINE", "the line of a drawing to turn about, such as x=0, left or bottom"),
    "path": ("PATH", "which path of a drawing: a name, or a number from 1"),
    "radius": ("R", "one radius for a whole spine"),
    "deviation": ("D", "smooth noisy points to a curve within this distance of each"),
}


def declare_settings(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("settings")
    group.add_argument("--tolerance", metavar="D", help="a distance; by default 1e-4 of the size")
    group.add_argument("--units", metavar="UNIT", help="of all lengths: mm (the default), cm, m, in, ...")
    group.add_argument("--title", metavar="TEXT", help="goes into the file")
    group.add_argument("--set", metavar="a=1", action="append", default=[], help="a parameter's value; may be repeated")


def declare_source(parser: argparse.ArgumentParser) -> None:
    words = "a table, an SVG, DXF or SWC file, a patch list, a scene, a link, or - for standard input"
    parser.add_argument("source", metavar="SOURCE", nargs="?", help=words)
    parser.add_argument("--surface", metavar="NAME", action="append", help="which, if the source has several")
    group = parser.add_argument_group("formulas, in place of SOURCE")
    for name, words in _FORMULAS.items():
        group.add_argument(f"--{name}", metavar="A,B" if name in "tuv" else "F", help=words)
    group = parser.add_argument_group("reading a data file")
    for name, (value, words) in _READING.items():
        group.add_argument(flag_for(name), metavar=value, help=words)
    switch = argparse.BooleanOptionalAction
    group.add_argument("--smooth", action=switch, help="join points by a spline, or by straight lines")
    group.add_argument("--close", action=switch, help="close a profile with flat ends, or a tube with round ones")
    declare_settings(parser)


def _is_link(source: str) -> bool:
    looks = source.startswith(("http://", "https://")) or "#s=" in source or "#example=" in source
    return looks and not os.path.exists(source)


def _contents(source: str) -> str | bytes:
    """One byte past the limit is enough to refuse a file, so no more is read."""
    if _is_link(source):
        return link.decode(source)
    try:
        if source != "-":
            with open(source, "rb") as file:
                return file.read(limits.SCENE_BYTES + 1)
        return sys.stdin.buffer.read(limits.SCENE_BYTES + 1) if sys.stdin else b""
    except OSError as error:
        raise QuadricaError(f'cannot read "{source[:200]}": {error.strerror}') from None


def _refuse(options: Options, names: Sequence[str], cause: str) -> None:
    for name in names:
        if getattr(options, name, None) is not None:
            raise QuadricaError(cause, flag_for(name))


def _from_formulas(options: Options) -> dict[str, Any]:
    given: dict[str, Any] = {name: text for name in _FORMULAS if (text := getattr(options, name)) is not None}
    if not given:
        raise QuadricaError("give a file, or formulas such as --r '2 + sin t' --z t --t 0,12")
    forms = [(kind, form) for kind, row in KINDS.items() for form in row.forms]
    meant = [(kind, form) for kind, form in forms if all(given.keys() & set(group) for group in form.cues)]
    kind, (formulas, ranges, _) = max(meant, key=lambda pair: len(pair[1].cues))
    for name in formulas + ranges:
        if name not in given:
            raise QuadricaError("is missing", flag_for(name))
    row = KINDS[kind]
    caps = {"caps": bool(options.close)} if "caps" in row.optional else {}
    _refuse(options, [*_READING, "smooth", *["close"] * (not caps)], "is for data files, not for formulas")
    if ranges == "t":
        _refuse(options, ["u", "v"], "does not go with --r and --t")
    given |= {name: split(given[name]) for name in ranges}
    return {"type": kind, **({row.required[0]: given} if row.coordinates else given), **caps}


def _from_data(contents: bytes, options: Options) -> tuple[dict[str, Any], tuple[str, ...]]:
    given = {name: getattr(options, name) for name in (*_READING, "smooth", "close", "units")}
    if options.columns is not None:
        columns = assignments([options.columns], "--columns", "r=2,z=1")
        given["columns"] = {name: int(text) if text.isdecimal() else text for name, text in columns.items()}
    for name in ("skip", "path"):
        given[name] = int(given[name]) if given[name] and given[name].isdecimal() else given[name]
    with as_flags("", options, file=options.source[-200:]):
        reading = read(contents, name=None if options.source == "-" else os.path.basename(options.source), **given)
    return reading.scene, reading.notes


def _from_source(options: Options, scenes_only: bool) -> tuple[object, tuple[str, ...]]:
    """The document of a scene or a data file, and what was assumed in reading it."""
    _refuse(options, list(_FORMULAS), "give either a file or formulas, not both")
    contents = _contents(options.source)
    if isinstance(contents, str) or scenes_only or is_scene(contents, options.source):
        _refuse(options, [*_READING, "smooth", "close"], "is for data files, and this is a scene")
        return DocumentReader().read(contents), ()
    return _from_data(contents, options)


def _settings(options: Options) -> dict[str, Any]:
    return {name: value for name in _SETTINGS if (value := getattr(options, name)) is not None}


def _with_settings(document: Any, options: Options) -> Any:
    """What is no scene at all is left for the runner to refuse."""
    if not isinstance(document, Mapping) or not isinstance(known := document.get("parameters", {}), Mapping):
        return document
    settings = _settings(options)
    for name, text in assignments(options.set, "--set", "a=1").items():
        if options.source is not None and name not in known:
            raise QuadricaError(f'the source has no parameter "{name[:40]}"', "--set")
        try:
            value = number(text)
        except QuadricaError as error:
            raise QuadricaError(f"{name[:40]}: {error.cause}", "--set") from None
        slider = known[name] if isinstance(known.get(name), Mapping) else None
        settings["parameters"] = known = {**known, name: {**slider, "value": value} if slider else value}
    return {**document, **settings}


class Input:
    """The scene that the arguments describe.

    Attributes:
        document: As JSON values.
        scene: Checked.
        notes: What was assumed in reading it.
    """

    def __init__(self, options: Options, scenes_only: bool = False) -> None:
        self._options, self.notes = options, tuple[str, ...]()
        if options.source is None:
            document: object = {"version": 1, "surfaces": {"surface": _from_formulas(options)}, "queries": []}
            # Every field comes from a flag, or from the formulas together.
            paths = "|".join(kind.required[0] for kind in KINDS.values() if kind.coordinates)
            flagged, renamed = rf"(?:surfaces\.surface(?:\.(?:{paths}))?)?", {"": "formulas", "parameters": "set"}
        else:
            document, self.notes = _from_source(options, scenes_only)
            # Only the settings that were given come from flags.
            flagged, renamed = f"(?=(?:{'|'.join(_settings(options)) or '(?!)'})$)", {}
        self.document = _with_settings(document, options)
        with as_flags(flagged, options, **renamed):
            self.scene: Scene = Runner().load(self.document)

    def pair_with(self, source: str, place: Mapping[str, Any]) -> None:
        """Make the scene one of two surfaces: this input's, and that of another source, put in this place."""
        other = Input(argparse.Namespace(**vars(self._options) | {"source": source}))
        if (units := self.scene.units or "mm") != (others := other.scene.units or "mm"):
            cause = f"is needed, since one source is in {units[:20]} and the other in {others[:20]}"
            raise QuadricaError(cause, "--units")
        values = self.scene.values
        if any(values.get(name, value) != value for name, value in other.scene.values.items()):
            raise QuadricaError("the two sources give a parameter different values; put both surfaces in one scene")
        first, second = (own.document["surfaces"][own.names(1)[0]] for own in (self, other))
        parameters = {**other.document.get("parameters", {}), **self.document.get("parameters", {})}
        surfaces = {"first": first, "second": {**second, **place}}
        self.document = {**self.document, "parameters": parameters, "surfaces": surfaces, "queries": []}
        with as_flags(r"surfaces\.second", self._options, origin="move", axis="turn"):
            self.scene = Runner().load(self.document)
        self.notes = tuple(dict.fromkeys(self.notes + other.notes))
        self._options = argparse.Namespace(**vars(self._options) | {"surface": None})

    def names(self, count: int | None = None) -> list[str]:
        """The surfaces that --surface names, or else all; and just `count` of them, if that is given."""
        with as_flags("", self._options, **{"": "surface"}):
            names = [choice(name, self.scene.surfaces) for name in self._options.surface or self.scene.surfaces]
        if count and len(names) != count:
            known = ", ".join(f'"{name[:40]}"' for name in list(self.scene.surfaces)[:8])
            known += ", ..." * (len(self.scene.surfaces) > 8)
            raise QuadricaError(f"must name {'one' if count == 1 else count} of the surfaces {known}", "--surface")
        return names

    def ask(self, entry: Mapping[str, Any], *others: Mapping[str, Any]) -> tuple[Query, Scene]:
        """A query, checked, and the scene with it and the `others` in place of its own."""
        with renaming(lambda field: field.partition("].")[2]):
            queries = read_queries([entry, *others], self.scene)
        return queries[0], replace(self.scene, queries=queries)
