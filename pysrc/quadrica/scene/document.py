"""From bytes or text to JSON values, within the limits and with errors that say where."""

import json
import math
import re
from collections import Counter
from contextlib import suppress
from typing import Any

import numpy as np

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.numerics.formula.messages import quote
from quadrica.numerics.values import key_field

#: A valid scene has fewer than ten levels. Thousands would overflow the decoder's stack, in a browser fatally.
MOST_LEVELS = 64

#: Enough for several of the longest profiles. A scene's text has room for millions more, which would take half a
#: gigabyte to decode.
MOST_CONTAINERS = 6 * limits.POINTS

#: A shorter text is decoded and compared whole. Of a longer one, the surfaces are remembered.
LONG_TEXT = 10_000
#: All bytes but quotation marks and brackets.
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


class DocumentReader:
    """Decodes scenes. It remembers a long ``surfaces`` object, so a large table is not decoded for each plane move."""

    def __init__(self) -> None:
        self._surfaces_text = ""
        self._surfaces: object = None

    def read(self, source: str | bytes | bytearray) -> object:
        """The JSON value in `source`. Parts of it may be handed out again, so it must not be changed."""
        text = _text_of(source)
        document = self._with_known_surfaces(text)
        if document is None:
            document = _decode(text)
            self._remember_surfaces(text)
        return document

    def _with_known_surfaces(self, text: str) -> object:
        """Decode `text` with NaN standing in for the remembered object. None if that cannot be done."""
        if not self._surfaces_text:
            return None
        before, found, after = text.partition(self._surfaces_text)
        if found and "NaN" not in before and "NaN" not in after:
            with suppress(QuadricaError):  # Decoding it whole gives the right line and column.
                document = _decode(f"{before}NaN{after}")
                stand_in = document.get("surfaces") if isinstance(document, dict) else None
                if isinstance(stand_in, float) and math.isnan(stand_in):
                    return {**document, "surfaces": self._surfaces}
        return None

    def _remember_surfaces(self, text: str) -> None:
        self._surfaces_text, self._surfaces = "", None
        if len(text) > LONG_TEXT and (found := re.search(r'[{,]\s*"surfaces"\s*:\s*(?=\{)', text)):
            with suppress(ValueError):
                self._surfaces, end = json.JSONDecoder().raw_decode(text, found.end())
                self._surfaces_text = text[found.end() : end]


def _text_of(source: str | bytes | bytearray) -> str:
    size = len(source)
    if isinstance(source, str) and size <= limits.SCENE_BYTES and not source.isascii():
        size = len(source.encode(errors="surrogatepass"))
    if size > limits.SCENE_BYTES:
        raise QuadricaError(f"is larger than the limit of {limits.SCENE_BYTES // limits.MEGABYTE} MB", "scene")
    if not isinstance(source, str):
        encoding = json.detect_encoding(source)
        try:
            source = source.decode(encoding)
        except UnicodeDecodeError as error:
            line = error.object[: error.start].decode(encoding, "replace").count("\n") + 1
            name = "-".join(encoding.upper().split("-")[:2])
            cause = f"is not {name} text: line {line} has the byte 0x{error.object[error.start]:02X}; save it as UTF-8"
            raise QuadricaError(cause, "scene") from None
    return source.lstrip("\ufeff")


def _decode(text: str) -> Any:
    _check_structure(text)
    repeats: list[tuple[object, str]] = []

    def collect(pairs: list[tuple[str, object]]) -> dict[str, object]:
        mapping = dict(pairs)
        if len(mapping) < len(pairs):
            repeats.append((mapping, Counter(key for key, _ in pairs).most_common(1)[0][0]))
        return mapping

    try:
        # NaN and Infinity pass here, so that the reader of numbers can refuse them by field.
        document = json.loads(text, object_pairs_hook=collect)
    except json.JSONDecodeError as error:
        raise QuadricaError(_syntax_cause(text, error), "scene") from None
    except ValueError:
        raise QuadricaError("has a whole number with too many digits", "scene") from None
    if repeats:
        holder, key = repeats[-1]  # An earlier one may lie in a value that a later repeat has replaced.
        raise QuadricaError("is given twice", f"{_path_to(holder, document)}.{key_field(key)}".removeprefix("."))
    return document


def _check_structure(text: str) -> None:
    """Refuse what would be too deep or too large to decode, without decoding it."""
    if text.count("[") + text.count("{") <= MOST_LEVELS:
        return
    unescaped = text.encode("ascii", "replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    counted = opens[: 2 * MOST_CONTAINERS + 2].astype(np.int8)
    if np.cumsum(2 * counted - 1, dtype=np.int32).max(initial=0) > MOST_LEVELS:
        raise QuadricaError(f"is nested more than {MOST_LEVELS} levels deep", "scene")
    if np.count_nonzero(opens) > MOST_CONTAINERS:
        cause = f"has more than {MOST_CONTAINERS:,} lists and objects; a profile has at most {limits.POINTS:,} points"
        raise QuadricaError(cause, "scene")


def _syntax_cause(text: str, error: json.JSONDecodeError) -> str:
    if not text.strip():
        return "is empty"
    here, before = text[error.pos : error.pos + 2], text[: error.pos].rstrip()[-1:]
    if not here:
        reason = "it ends too soon"
    elif "trailing comma" in error.msg or (before == "," and here[0] in "]}"):
        reason = "the last item must not have a comma after it"
    elif error.msg.startswith("Invalid control"):
        reason = f"text in quotation marks cannot hold {quote(here[0])}; is a closing mark missing?"
    elif here == "``":
        reason = "remove the ``` lines around it"
    elif here in ("//", "/*") or here[0] == "#":
        reason = "JSON has no comments"
    elif here[0] in "'‘’“”„":
        reason = 'text goes between straight double quotation marks (")'
    else:
        reason = f"{error.msg[0].lower()}{error.msg[1:].removesuffix(' at')} at {quote(here[0])}"
    return f"is not valid JSON: line {error.lineno}, column {error.colno}: {reason}"


def _path_to(target: object, value: object) -> str | None:
    """The path from `value` to the object `target`, with a leading dot; None if it is not inside."""
    if value is target:
        return ""
    steps = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for step, child in steps:
        if (rest := _path_to(target, child)) is not None:
            return (f".{key_field(step)}" if isinstance(step, str) else f"[{step}]") + rest
    return None
