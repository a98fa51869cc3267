"""A file's bytes: getting them within the limit, decoding them, and telling the format from the contents."""

import codecs
import json
import os
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.numerics.formula.messages import quote
from quadrica.numerics.values import describe, read_text

BINARY_DXF = b"AutoCAD Binary DXF"
COMMENT_MARKS = ("#", "%", "//", "!")

_GZIP = b"\x1f\x8b"
_FOREIGN = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "a workbook or an archive; save the table as CSV",
    (b"AC10",): "a DWG drawing; save it as DXF",
    (b"%PDF", b"%!PS"): "a PDF or PostScript document; save the drawing as SVG or DXF",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): "a picture made of pixels; trace it, and save the path as SVG",
    (b"ISO-10303",): "a STEP model; save its profile as DXF",
    (b"{\\rtf",): "formatted text; save it as plain text",
}
_MARKS = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)}
_LONGEST_LINE = 100_000
_HEAD = 4_000  # the bytes at the start from which the encoding and the kind of file are told

#: A brace and a key, be it misquoted or behind a comment. A brace before a number begins a row of a table.
_JSON_OBJECT = re.compile(r"""\s*+\{\s*+(["'/}]|\w++\s*+:)""")

#: East Asian keyboards type wide forms of ASCII.
_NARROW = {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)} | {0x3000: " ", 0x339C: "mm", 0x339D: "cm"}


@dataclass(frozen=True)
class Source:
    """A file, decoded.

    Attributes:
        stem: The file's name without folder and suffix; it may be empty.
        text: The contents, with \\n for every line break. Empty for a binary DXF.
        legacy: Whether the text is in some code page, which is then a guess.
        format: ``table``, ``svg``, ``dxf``, ``swc`` or ``patches``.
    """

    stem: str
    data: bytes
    text: str
    legacy: bool
    format: str

    def lines(self) -> list[tuple[int, str]]:
        """The lines that hold more than separators, each with its number from 1."""
        lines = list(islice(_lines(self.text), 2 * limits.POINTS + 1))
        if len(lines) > 2 * limits.POINTS:
            raise too_many("points")
        return lines


def too_many(what: str, limit: int = limits.POINTS) -> QuadricaError:
    return QuadricaError(f"has more than {limit:,} {what}, which is the limit", "file")


def at_line(number: int, cause: str) -> QuadricaError:
    return QuadricaError(f"line {number}: {cause}", "file")


def is_scene(data: bytes, name: str) -> bool:
    """Whether a file is meant as a scene, valid or not."""
    start = data[:_HEAD].decode(json.detect_encoding(data), "ignore")
    return name.lower().endswith(".json") or bool(_JSON_OBJECT.match(start))


def open_source(source: object, name: object = None) -> Source:
    """From a path, or from the contents as bytes."""
    name = "" if name is None else read_text(name, "name")
    if isinstance(source, str | os.PathLike):
        data, name = _load(os.fsdecode(source)), name or os.fsdecode(source)
    elif isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    else:
        raise QuadricaError(f"must be a path or bytes, not {describe(source)}", "file")
    if _within_limit(data).startswith(_GZIP):
        data = _inflated(data)
    for starts, what in _FOREIGN.items():
        if data.startswith(starts):
            raise QuadricaError(f"is {what}", "file")
    stem, suffix = os.path.splitext(re.split(r"[/\\]", name)[-1].removesuffix(".gz"))
    stem = " ".join("".join(letter if letter.isprintable() else " " for letter in stem[:60]).split())
    if data.startswith(BINARY_DXF):
        return Source(stem, data, "", False, "dxf")
    text, legacy = _decoded(data)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\x00")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:_HEAD])) > 4:
        raise QuadricaError("is not text: Quadrica reads tables, SVG, DXF, SWC and lists of patches", "file")
    text = text.replace("\ufeff", "").replace("\u200b", "").replace("\x00", "\ufffd")
    if not text.strip():
        raise QuadricaError("is empty", "file")
    return Source(stem, data, text, legacy, _format_of(text, suffix.lower()))


def _load(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "not a file name"
        raise QuadricaError(f"cannot read {quote(os.path.basename(path) or path)}: {cause}", "file") from None


def _within_limit(data: bytes) -> bytes:
    if len(data) > limits.FILE_BYTES:
        raise QuadricaError(f"is larger than {limits.FILE_BYTES // limits.MEGABYTE} MB, which is the limit", "file")
    return data


def _inflated(data: bytes) -> bytes:
    inflater = zlib.decompressobj(wbits=31)
    try:
        data = _within_limit(inflater.decompress(data, limits.FILE_BYTES + 1))
    except zlib.error:
        raise QuadricaError("is damaged: it cannot be unpacked", "file") from None
    if not inflater.eof:
        raise QuadricaError("is cut short: it cannot be unpacked to its end", "file")
    return data


def _decoded(data: bytes) -> tuple[str, bool]:
    # Without a mark, UTF-16 shows in the zero half of every digit.
    even, odd = data[:_HEAD:2].count(0), data[1:_HEAD:2].count(0)
    unmarked = None if abs(even - odd) * 4 <= min(len(data), _HEAD) else "utf-16-be" if even > odd else "utf-16-le"
    wide = next((encoding for encoding, marks in _MARKS.items() if data.startswith(marks)), unmarked)
    try:
        return data.decode(wide or "utf-8"), False
    except UnicodeDecodeError:
        if wide:
            raise QuadricaError(f"is cut short or damaged: it is not whole {wide.upper()} text", "file") from None
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace"), True


def _lines(text: str) -> Iterator[tuple[int, str]]:
    number, position = 1, 0
    for found in re.finditer(r"^[^\n\w#.-]*+[\w#.-].*", text, re.MULTILINE):
        number, position = number + text.count("\n", position, found.start()), found.start()
        if len(found[0]) > _LONGEST_LINE:
            raise at_line(number, f"is longer than {_LONGEST_LINE:,} characters, so this is no table")
        yield number, found[0] if found[0].isascii() else found[0].translate(_NARROW)


def _format_of(text: str, suffix: str) -> str:
    start = text.lstrip()[:20_000]
    if suffix in (".svg", ".svgz") or re.match(r"<(\?xml|!--|!DOCTYPE|(\w+:)?svg)", start, re.IGNORECASE):
        return "svg"
    if suffix == ".dxf" or re.match(r"(\s*+999[ \t]*\n.*\n)*+\s*+0[ \t]*\nSECTION", start):
        return "dxf"
    if _JSON_OBJECT.match(start):
        raise QuadricaError("is JSON: a scene is run, and not read as a shape", "file")
    lines = (line.strip() for _, line in islice(_lines(text), 2_000))
    numeric = (line for line in lines if line.lstrip('"')[:1].isdecimal())
    rows = [re.findall(r'[^\s,;"]+', line) for line in islice(numeric, 20)]
    if suffix == ".swc" or (rows and _like_swc(rows)):
        return "swc"
    indices = len(rows) > 1 and len(rows[0]) == 1 and len(rows[1]) == 16
    return "patches" if indices and all(cell.isdecimal() for cell in rows[0] + rows[1]) else "table"


def _like_swc(rows: list[list[str]]) -> bool:
    whole = all(len(row) == 7 and (row[0] + row[1] + row[6].lstrip("-")).isdecimal() for row in rows)
    return whole and rows[0][6] == "-1"
