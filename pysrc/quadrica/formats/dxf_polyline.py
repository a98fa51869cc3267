"""Curves as polylines in DXF release 12, which the plainest of cutters' programs read."""

from collections.abc import Iterator

import numpy as np

from quadrica.formats.figure import Figure, Group, Label

#: The values of $INSUNITS.
_UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "km": 7, "nm": 12, "um": 13, "dm": 14}


def unit_of(label: Label) -> tuple[int, float]:
    """The code of the file's unit, and the model's unit in it. What DXF has no code for becomes millimetres."""
    return (_UNIT_CODES[label.unit], 1.0) if label.unit in _UNIT_CODES else (_UNIT_CODES["mm"], label.millimetres)


def colour_of(group: Group) -> int:
    """Red to cut, blue to score, grey if hidden, and otherwise black or white."""
    return {"cut": 1, "score": 5}.get(group.pen, 8 if group.hidden else 7)


def title_of(label: Label) -> str:
    """The title as one short value in ASCII. A backslash or a caret would begin an escape, so they are escaped too."""
    text = ""
    for character in label.line:
        code = ord(character)
        part = character if code < 127 and character not in "\\^" else f"\\U+{code:04X}" if code < 0x10000 else "?"
        if len(text) + len(part) > 250:
            break
        text += part
    return text


def _pairs(*items: object) -> str:
    """Group codes and their values, in turn."""
    return "".join(f"{code:>3}\r\n{value}\r\n" for code, value in zip(items[::2], items[1::2], strict=True))


def _entities(group: Group, tolerance: float, scale: float) -> Iterator[str]:
    digits, height = max(6, 3 - int(np.log10(tolerance * scale))), group.height * scale

    def place(x: float, y: float, z: float = height) -> str:
        return _pairs(8, group.name, 10, f"{x:.{digits}f}", 20, f"{y:.{digits}f}", 30, f"{z:.{digits}f}")

    for stroke in group.strokes:
        points = stroke.polyline(tolerance) * scale
        spatial = points.shape[1] == 3
        yield _pairs(0, "POLYLINE") + place(0, 0) + _pairs(66, 1, 70, stroke.closed + 8 * spatial)
        before, after = _pairs(0, "VERTEX"), _pairs(70, 32) * spatial
        yield from (before + place(*row) + after for row in points[: len(points) - stroke.closed].tolist())
        yield _pairs(0, "SEQEND", 8, group.name)
    yield from (_pairs(0, "POINT") + place(*(point * scale).tolist()) for point in group.points)


def write(figure: Figure, label: Label) -> bytes:
    code, scale = unit_of(label)
    parts = [
        _pairs(0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1009", 9, "$INSUNITS", 70, code),
        _pairs(9, "$MEASUREMENT", 70, int(code > 2), *((999, title_of(label)) if label.line else ()), 0, "ENDSEC"),
        _pairs(0, "SECTION", 2, "TABLES", 0, "TABLE", 2, "LTYPE", 70, 1),
        _pairs(0, "LTYPE", 2, "CONTINUOUS", 70, 0, 3, "Solid line", 72, 65, 73, 0, 40, 0.0, 0, "ENDTAB"),
        _pairs(0, "TABLE", 2, "LAYER", 70, len(figure.groups)),
        *(_pairs(0, "LAYER", 2, group.name, 70, 0, 62, colour_of(group), 6, "CONTINUOUS") for group in figure.groups),
        _pairs(0, "ENDTAB", 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES"),
        *(entity for group in figure.groups for entity in _entities(group, figure.tolerance, scale)),
        _pairs(0, "ENDSEC", 0, "EOF"),
    ]
    return "".join(parts).encode("ascii")
