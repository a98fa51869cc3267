"""A drawing as SVG: one group for each kind of line, and nothing that is not text or a path."""

from collections.abc import Mapping, Sequence

import numpy as np

from quadrica.curves.arcs import LINE, Arcs
from quadrica.numerics.arrays import Floats, ranges
from quadrica.numerics.vectors import norms

#: Each kind's line weight in units of the thinnest, in the order of drawing.
_WEIGHTS = {
    "hatch": 1,
    "axis": 1,
    "parallel": 1,
    "meridian": 1,
    "isophote": 1.4,
    "crease": 2,
    "section": 2.8,
    "rim": 2.8,
    "silhouette": 2.8,
}

#: The thinnest line as a share of the picture's extent. On a sheet 180 mm wide it is 0.18 mm.
_THIN = 1e-3

_UNITS = ("mm", "cm", "in", "pt")


def _escaped(text: str) -> str:
    """As character data, with what XML cannot hold left out."""
    allowed = "".join(c for c in text if c in "\t\n" or " " <= c < "\ud800" or "\ue000" <= c < "\ufffe" or c > "\uffff")
    return allowed.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _cubics(arcs: Arcs, tolerance: float) -> tuple[Floats, list[bool]]:
    """SVG has no rational arcs: control points (m, 4, 2) of cubics within `tolerance`, and which are straight."""
    for _ in range(12):
        start, apex, end = arcs.points.transpose(1, 0, 2)
        # The cubic with the same end tangents and the same middle misses by less than this.
        miss = 0.03 * (arcs.weight - 1) ** 2 * norms(start - 2 * apex + end)
        if not (halve := miss > tolerance).any():
            break
        step, arc = ranges(np.zeros(len(arcs), np.intp), 1 + halve)
        arcs = arcs.parts(arc, step / (1 + halve[arc]), (step + 1) / (1 + halve[arc]))
    start, apex, end = arcs.points.transpose(1, 0, 2)
    share = (4 / 3 * arcs.weight / (1 + arcs.weight))[:, None]
    return np.stack((start, start + share * (apex - start), end + share * (apex - end), end), axis=1), (
        arcs.kind == LINE
    ).tolist()


def to_svg(
    groups: Mapping[tuple[str, bool], Sequence[tuple[Arcs, bool]]],
    bounds: Floats,
    tolerance: float,
    title: str,
    units: str,
) -> str:
    """The file for curves (arcs, closed), grouped by kind and visibility. One user unit is one model unit."""
    extent = float((bounds[1] - bounds[0]).max()) or 1.0
    thin, digits = _THIN * extent, max(0, 2 - int(np.floor(np.log10(min(tolerance, 1e-4 * extent)))))

    def text(*values: float) -> str:
        return " ".join(
            f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".") if digits else f"{value:.0f}"
            for value in values
        )

    def path(arcs: Arcs, closed: bool) -> str:
        cubics, straight = _cubics(arcs, tolerance / 4)
        rows = ((cubics - corner) * (1, -1)).reshape(-1, 8).tolist()
        steps = [
            f"L{text(*row[6:])}" if line else f"C{text(*row[2:])}" for row, line in zip(rows, straight, strict=True)
        ]
        return f'    <path d="M{text(*rows[0][:2])}{"".join(steps)}{"Z" * closed}"/>'

    corner = np.array([bounds[0, 0] - 30 * thin, bounds[1, 1] + 30 * thin])
    width, height = (bounds[1] - bounds[0] + 60 * thin).tolist()
    scale, unit = (1.0, units) if units in _UNITS else (180 / extent, "mm")
    size = f'width="{width * scale:.7g}{unit}" height="{height * scale:.7g}{unit}" viewBox="0 0 {text(width, height)}"'
    pen = 'fill="none" stroke="black" stroke-linecap="round" stroke-linejoin="round"'
    out = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} {pen}>']
    out += [f"  <title>{_escaped(title)}</title>"] if title else []
    for visible in (False, True):
        for kind, weight in _WEIGHTS.items():
            if curves := groups.get((kind, visible)):
                dashes = (24, 5, 1, 5) if kind == "axis" else () if visible else (8, 7)
                style = f'stroke-width="{text(thin * (weight if visible else min(weight, 1.4)))}"'
                style += f' stroke-dasharray="{text(*(thin * dash for dash in dashes))}"' if dashes else ""
                out.append(f'  <g id="{"visible" if visible else "hidden"}-{kind}" {style}>')
                out += [*(path(*curve) for curve in curves), "  </g>"]
    return "\n".join([*out, "</svg>", ""])
