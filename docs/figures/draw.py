"""Draws the figures of methods.md, and the pictures of examples.md from its own code. `build.py pictures` runs it."""

import contextlib
import re
import tempfile
import zlib
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from quadrica import Canal, Plane, Revolution, draw

Surface = Revolution | Canal
Strokes = list[tuple[str, NDArray[np.float64]]]  # A style and a polyline each.

FOLDER = Path(__file__).parent
SVG = "http://www.w3.org/2000/svg"
PANEL, MARGIN = 230, 14
EXAMPLE_WIDTH, EXAMPLE_HEIGHT = 380, 260  # The room for each file that an example saves.
RED = "#b3123c"
INK, ACCENT = 'stroke="#222" stroke-width="1.5"', f'stroke="{RED}" stroke-width="2"'
HIDDEN = 'stroke="#999" stroke-dasharray="4 3"'
TINTS = 'stroke="#0b63b6" stroke-width="3"', 'stroke="#e69f00" stroke-width="3"'
VIEW = {"type": "orthographic", "direction": (-1, -0.6, -0.6)}


def write_svg(name: str, width: float, height: float, parts: list[str]) -> None:
    """On white, so that the lines also show in a dark theme."""
    size = f'width="{width:g}" height="{height:g}"'
    head = f'<svg xmlns="{SVG}" {size} font-family="sans-serif" font-size="13">'
    text = "\n".join((head, f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"))
    (FOLDER / f"{name}.svg").write_text(text, encoding="utf-8")


def write_panels(name: str, panels: dict[str, Strokes], height: int = PANEL) -> None:
    """Panels side by side, each with its caption below."""
    parts = []
    for index, (caption, strokes) in enumerate(panels.items()):
        points = np.concatenate([line for _, line in strokes])
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        scale = (PANEL - 2 * MARGIN) / np.ptp(points, axis=0).max()
        centre = np.array(((index + 0.5) * PANEL, height / 2))
        for style, line in strokes:
            path = " ".join(f"{x:.1f},{y:.1f}" for x, y in (line - middle) * (scale, -scale) + centre)
            parts.append(f'<polyline points="{path}" fill="none" {style}/>')
        parts.append(f'<text x="{centre[0]:g}" y="{height + 14}" text-anchor="middle">{caption}</text>')
    write_svg(name, PANEL * len(panels), height + 26, parts)


def patches(method: str) -> tuple[str, Strokes]:
    chain = Revolution(r="2 + sin t", z="t", t=(0, "2pi"), method=method).decompose(0.01)
    u = np.linspace(0, 1, 7)
    heights = chain.z @ (1 - u, u)
    radii = np.sqrt(chain.w @ ((1 - u) ** 2, 2 * u * (1 - u), u * u))
    rows = enumerate(zip(radii, heights, strict=True))
    strokes = [(TINTS[row % 2], np.column_stack((side * r, z))) for row, (r, z) in rows for side in (1, -1)]
    return f"{method}: {chain.count} patches", [*strokes, (HIDDEN, np.array([(0, 0), (0, 2 * np.pi)]))]


def section(surface: Surface, x: float) -> Strokes:
    return [(ACCENT, curve.polyline(4e-3)[:, 1:]) for curve in surface.section(Plane((1, 0, 0), (x, 0, 0))).curves]


def drawing(surface: Surface, projection: dict[str, Any] = VIEW) -> Strokes:
    lines = draw(surface, projection)
    strokes = [(HIDDEN, curve) for curve in lines.hidden]
    strokes += [(INK, curve) for curve in lines.visible]
    return [(style, curve.polyline(6e-3)) for style, curve in strokes]


def draw_methods() -> None:
    torus = Revolution(r="2 + cos t", z="sin t", t=(0, "2pi"))
    wave = Revolution(r="2 + sin t", z="t", t=(0, "3pi"))
    knot = Canal(x="(2 + cos 3t)cos 2t", y="(2 + cos 3t)sin 2t", z="sin 3t", r=0.45, t=(0, "2pi"))
    write_panels("fits", dict(map(patches, ("cone", "conic", "spline"))))
    write_panels("topology", {f"x = {x}": section(torus, x) for x in (0.98, 1, 1.02)}, 100)
    steep = {"type": "orthographic", "direction": (-1, 0, -1.4)}
    outlines = {"A wave": drawing(wave, steep), "A torus": drawing(torus), "A knot": drawing(knot, steep)}
    write_panels("contours", outlines)


def saved_pictures(code: str) -> list[ElementTree.Element]:
    """Run an example, and return the SVG files that it saves, in order."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), contextlib.redirect_stdout(None):
        exec(code, {})
        return [ElementTree.parse(name).getroot() for name in re.findall(r'"(\w+\.svg)"', code)]


def restyled(picture: ElementTree.Element, scale: float, tinted: str) -> str:
    """The groups of a saved file, with lines that suit a screen and coordinates to a tenth of a pixel."""
    digits = max(0, int(np.ceil(np.log10(10 * scale))))
    for group in picture.iter(f"{{{SVG}}}g"):
        name = group.get("id", "")
        thin = re.search("hidden|axis|parallel|meridian|hatch|numbers", name)
        group.attrib.pop("id", None)
        group.set("stroke", RED if re.search(tinted, name) else "#777" if thin else "#222")
        group.set("stroke-width", f"{(0.8 if thin else 1.6) / scale:.3g}")
        if "hidden" in name:
            group.set("stroke-dasharray", f"{4 / scale:.3g} {3 / scale:.3g}")
    text = "".join(ElementTree.tostring(child, encoding="unicode") for child in picture)
    text = text.replace(f' xmlns="{SVG}"', "")
    return re.sub(r' d="[^"]*"', lambda path: re.sub(rf"(\.\d{{{digits}}})\d+", r"\1", path[0]), text)


def draw_examples() -> None:
    """Each picture records a checksum of its code, by which the tests tell that it is out of date."""
    ElementTree.register_namespace("", SVG)
    text = (FOLDER.parent / "examples.md").read_text(encoding="utf-8")
    for code, name in re.findall(r"```python\n(.*?)```\s*!\[[^]]*\]\(figures/([\w-]+)\.svg\)", text, re.DOTALL):
        parts, left = [f"<!-- code {zlib.crc32(code.encode()):08x} -->"], float(MARGIN)
        # A drawing files its intersections among the creases.
        tinted = "section|layer|isophote|outlines|holes" + "|crease" * ("intersections=True" in code)
        for picture in saved_pictures(code):
            width, height = map(float, picture.attrib["viewBox"].split()[2:])
            scale = min(EXAMPLE_WIDTH / width, EXAMPLE_HEIGHT / height)
            place = f"translate({left:.1f} {MARGIN + (EXAMPLE_HEIGHT - scale * height) / 2:.1f}) scale({scale:.5g})"
            groups = restyled(picture, scale, tinted)
            parts.append(f'<g transform="{place}" fill="none" stroke-linejoin="round">{groups}</g>')
            left += scale * width + 3 * MARGIN
        write_svg(name, round(left - 2 * MARGIN), EXAMPLE_HEIGHT + 2 * MARGIN, parts)


if __name__ == "__main__":
    draw_methods()
    draw_examples()
