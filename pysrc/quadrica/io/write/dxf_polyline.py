"""Curves as polylines in DXF release 12, which the plainest of cutters' programs read."""

from collections.abc import Iterator

import numpy as np

from quadrica.io.write.dxf_common import colour_of, title_of, unit_of
from quadrica.io.write.figure import Figure, Group, Label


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
        number, corners = f"%.{digits}f", points[: len(points) - stroke.closed]
        z = number if spatial else number % height
        vertex = _pairs(0, "VERTEX", 8, group.name, 10, number, 20, number, 30, z) + _pairs(70, 32) * spatial
        yield vertex * len(corners) % tuple(corners.ravel().tolist())
        yield _pairs(0, "SEQEND", 8, group.name)
    yield from (_pairs(0, "POINT") + place(*(point * scale).tolist()) for point in group.points)


def write(figure: Figure, label: Label) -> bytes:
    code, scale = unit_of(label)
    metric = label.unit not in ("mil", "in", "ft", "yd")
    parts = [
        _pairs(0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1009", 9, "$INSUNITS", 70, code),
        _pairs(9, "$MEASUREMENT", 70, int(metric), *((999, title_of(label)) if label.line else ()), 0, "ENDSEC"),
        _pairs(0, "SECTION", 2, "TABLES", 0, "TABLE", 2, "LTYPE", 70, 1),
        _pairs(0, "LTYPE", 2, "CONTINUOUS", 70, 0, 3, "Solid line", 72, 65, 73, 0, 40, 0.0, 0, "ENDTAB"),
        _pairs(0, "TABLE", 2, "LAYER", 70, len(figure.groups)),
        *(_pairs(0, "LAYER", 2, group.name, 70, 0, 62, colour_of(group), 6, "CONTINUOUS") for group in figure.groups),
        _pairs(0, "ENDTAB", 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES"),
        *(entity for group in figure.groups for entity in _entities(group, figure.tolerance, scale)),
        _pairs(0, "ENDSEC", 0, "EOF"),
    ]
    return "".join(parts).encode("ascii")
