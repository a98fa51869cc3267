"""Plane curves as SVG in millimetres: a group for each kind of line, and nothing that is not text or a path."""

import math

import numpy as np

from quadrica.curves.arcs import LINE, Arcs
from quadrica.io.write.figure import Figure, Group, Label, Stroke
from quadrica.numerics.arrays import Floats, counted_off
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE
from quadrica.numerics.vectors import norms

#: Line weights in units of the thinnest.
_WEIGHTS = {"isophote": 1.4, "slice": 1.4, "crease": 2, "section": 2.8, "rim": 2.8, "silhouette": 2.8}

#: The thinnest line as a fraction of the picture's extent. On a page 180 mm wide it is 0.18 mm.
_THIN = 1e-3

#: Laser software tells cutting from scoring by these colours, and takes only a fine line, in mm, for either.
_COLOURS, _HAIRLINE = {"cut": "#ff0000", "score": "#0000ff"}, 0.025

#: The longer side of a picture in a notebook, in pixels.
_SCREEN = 480
_CUBIC_FRACTION = 0.25  # of the tolerance, for cubics in place of conics; the rest is for rounding the numbers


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
        step, arc = counted_off(1 + halve)
        arcs = arcs.parts(arc, step / (1 + halve[arc]), (step + 1) / (1 + halve[arc]))
    start, apex, end = arcs.points.transpose(1, 0, 2)
    fraction = (4 / 3 * arcs.weight / (1 + arcs.weight))[:, None]
    cubics = np.stack((start, start + fraction * (apex - start), end + fraction * (apex - end), end), axis=1)
    return cubics, (arcs.kind == LINE).tolist()


class _Page:
    """The figure's place on the page. One user unit is one millimetre, and y runs down."""

    def __init__(self, figure: Figure, scale: float, screen: bool) -> None:
        low, high = np.array([(0, 0), figure.page]) if figure.page else figure.bounds()
        extent = float((high - low).max()) or 10 / scale
        margin = 0 if figure.page else 30 * _THIN * extent
        self._scale, self._screen, self._thin = scale, screen, _THIN * extent * scale
        self._tolerance = min(figure.tolerance, DEFAULT_TOLERANCE * extent)
        self._digits = max(1, 2 - math.floor(math.log10(self._tolerance * scale)))
        self._corner = np.array([low[0] - margin, high[1] + margin])
        self._size: list[float] = ((high - low + 2 * margin) * scale).tolist()

    def _text(self, *values: float) -> str:
        digits = self._digits
        return " ".join(f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".") for value in values)

    def _placed(self, points: Floats) -> Floats:
        return (points - self._corner) * (self._scale, -self._scale)

    def _path(self, stroke: Stroke) -> str:
        cubics, straight = _cubics(stroke.arcs, _CUBIC_FRACTION * self._tolerance)
        rows, text = self._placed(cubics).reshape(-1, 8).tolist(), self._text
        steps = (f"L{text(*r[6:])}" if line else f"C{text(*r[2:])}" for r, line in zip(rows, straight, strict=True))
        return f'    <path d="M{text(*rows[0][:2])}{"".join(steps)}{"Z" * stroke.closed}"/>'

    def opening(self) -> str:
        size = 'width="{}mm" height="{}mm"'.format(*map(self._text, self._size))
        if self._screen:
            pixels = (max(_SCREEN * side / max(self._size), 1) for side in self._size)
            size = 'width="{:.0f}" height="{:.0f}" style="background:white"'.format(*pixels)
        pen = 'fill="none" stroke="black" stroke-linecap="round" stroke-linejoin="round"'
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {self._text(*self._size)}" {pen}>'

    def group(self, group: Group) -> list[str]:
        weight = min(_WEIGHTS.get(group.pen, 1), 1.4 if group.hidden else math.inf)
        width = self._thin * weight * (1.5 if self._screen else 1)
        style = f'stroke-width="{self._text(width)}"'
        if group.pen in _COLOURS:
            style = f'stroke="{_COLOURS[group.pen]}" ' + (style if self._screen else f'stroke-width="{_HAIRLINE}"')
        if dashes := (24, 5, 1, 5) if group.pen == "axis" else (8, 7) if group.hidden else ():
            style += f' stroke-dasharray="{self._text(*(self._thin * dash for dash in dashes))}"'
        dots = [
            f'    <path d="M{self._text(*self._placed(point).tolist())}h0" stroke-width="{self._text(4 * width)}"/>'
            for point in group.points
        ]
        return [f'  <g id="{group.name}" {style}>', *map(self._path, group.strokes), *dots, "  </g>"]


def to_svg(figure: Figure, label: Label, screen: bool = False) -> str:
    """The text of a file at true size; or for the `screen`, at a size that is good to look at."""
    page = _Page(figure, label.millimetres, screen)
    title = [f"  <title>{_escaped(label.title)}</title>"] if label.title else []
    groups = [line for group in figure.groups if group.strokes or group.points for line in page.group(group)]
    return "\n".join([page.opening(), *title, *groups, "</svg>", ""])


def write(figure: Figure, label: Label) -> bytes:
    return to_svg(figure, label).encode()
