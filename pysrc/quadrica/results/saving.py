"""The `save` that results and surfaces share."""

import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from quadrica.errors import SIMPLIFY, QuadricaError, within_memory
from quadrica.io.write.exporters import EXPORTERS, format_of
from quadrica.io.write.figure import Figure, Label, read_label
from quadrica.io.write.files import replace_files
from quadrica.numerics.budget import WorkLimit
from quadrica.numerics.formula.messages import listed
from quadrica.numerics.values import describe

PathLike = str | os.PathLike[str]

#: The formats that lay curves flat, and with them all that curves can be written in.
FLAT_FORMATS = ("svg", "dxf", "dxf-polyline")
CURVE_FORMATS = (*FLAT_FORMATS, "step", "csv", "json")
#: The advice for an answer that is too large to be written.
LESS = f"ask for fewer curves or a coarser tolerance, {SIMPLIFY}"


class Saved(NamedTuple):
    """The files that were written, and what to know before using them, in words."""

    paths: tuple[str, ...]
    notes: tuple[str, ...]


class Contents(NamedTuple):
    """What a writer is given, once for each file; and the notes that go with it."""

    pages: Sequence[object]
    notes: tuple[str, ...] = ()


def check_format(name: str, formats: Sequence[str], subject: str) -> None:
    if name not in formats:
        raise QuadricaError(f"{subject} cannot be written as {name}, only as {listed(formats)}", "format")


def _check_size(pages: Sequence[object], name: str) -> None:
    exporter = EXPORTERS[name]
    advice = "choose a format with true curves, " * bool(exporter.costs[2]) + LESS
    WorkLimit(f"writing the curves as {name}", advice).foresee(sum(map(exporter.cost, pages)))


@within_memory
def render(contents: Contents, name: str, label: Label) -> list[bytes]:
    with np.errstate(all="ignore"):
        _check_size(contents.pages, name)
        return [EXPORTERS[name].write(page, label) for page in contents.pages]


def numbered(path: str, count: int) -> list[str]:
    """The names of `count` files: the one given, or it with -1, -2 and so on before its ending."""
    stem, suffix = os.path.splitext(path)
    return [path] if count == 1 else [f"{stem}-{page:0{len(str(count))}}{suffix}" for page in range(1, count + 1)]


def read_target(path: object, name: object) -> tuple[str, str]:
    """The file's name, and its format."""
    if not isinstance(path, str | os.PathLike) or not (text := os.fsdecode(path)) or "\0" in text:
        raise QuadricaError(f"must be the name of a file, not {describe(path)}", "path")
    return text, format_of(text, name)


def store(contents: Contents, path: str, name: str, label: Label) -> Saved:
    files = render(contents, name, label)
    paths = numbered(path, len(files))
    replace_files(dict(zip(paths, files, strict=True)))
    return Saved(tuple(paths), contents.notes)


@within_memory
def picture(figure: Figure) -> str:
    """SVG for a notebook."""
    from quadrica.io.write.svg import to_svg

    with np.errstate(all="ignore"):
        _check_size([figure], "svg")
        return to_svg(figure, Label(), screen=True)


class Saveable:
    """A result that can be written to a file."""

    def save(self, path: PathLike, title: str = "", units: str = "", *, format: str | None = None) -> Saved:
        """Write a file in the format that its name ends in. If that fails, an existing file stays whole.

        Args:
            title: Goes into the file as text, where the format has a place for it.
            units: The model's unit, such as ``mm``, ``cm``, ``m`` or ``in``; by default the millimetre.
            format: ``dxf-polyline`` for a DXF of plain polylines, or any other format's name to overrule the ending.

        Raises:
            QuadricaError: If the format cannot hold this result.
            OSError: If the file cannot be written.
        """
        (text, name), label = read_target(path, format), read_label(title, units)
        return store(contents_of(self, name), text, name, label)

    def _contents(self, name: str) -> Contents:
        """What to write in the format of this name."""
        raise NotImplementedError


@within_memory
def contents_of(result: Saveable, name: str) -> Contents:
    """What to write of a result in the format of this name."""
    with np.errstate(all="ignore"):
        return result._contents(name)
