"""Draws the figures of methods.md with the library. Run it again after a change that would show in them."""

from pathlib import Path

import numpy as np

from quadrica import Canal, Parametric, Plane, Revolution, draw

PANEL, MARGIN = 230, 14
INK, ACCENT = 'stroke="#222" stroke-width="1.5"', 'stroke="#b3123c" stroke-width="2"'
HIDDEN = 'stroke="#999" stroke-dasharray="4 3"'
TINTS = 'stroke="#0b63b6" stroke-width="3"', 'stroke="#e69f00" stroke-width="3"'
VIEW = {"type": "orthographic", "direction": (-1, -0.6, -0.6)}


def write(name, panels, height=PANEL):
    """Panels side by side, each a caption with a list of strokes: a style and a polyline."""
    parts = []
    for index, (caption, strokes) in enumerate(panels.items()):
        points = np.concatenate([line for _, line in strokes])
        middle, scale = (
            (points.min(axis=0) + points.max(axis=0)) / 2,
            (PANEL - 2 * MARGIN) / np.ptp(points, axis=0).max(),
        )
        centre = np.array(((index + 0.5) * PANEL, height / 2))
        for style, line in strokes:
            path = " ".join(f"{x:.1f},{y:.1f}" for x, y in (line - middle) * (scale, -scale) + centre)
            parts.append(f'<polyline points="{path}" fill="none" {style}/>')
        parts.append(f'<text x="{centre[0]:g}" y="{height + 14}" text-anchor="middle">{caption}</text>')
    size = f'width="{PANEL * len(panels)}" height="{height + 26}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    text = "\n".join((head, f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"))
    Path(__file__).with_name(f"{name}.svg").write_text(text, encoding="utf-8")


def patches(method):
    chain = Revolution(r="2 + sin t", z="t", t=(0, "2pi"), method=method).decompose(0.01)
    u = np.linspace(0, 1, 7)
    heights = chain.z @ (1 - u, u)
    radii = np.sqrt(chain.w @ ((1 - u) ** 2, 2 * u * (1 - u), u * u))
    rows = enumerate(zip(radii, heights, strict=True))
    strokes = [(TINTS[row % 2], np.column_stack((side * r, z))) for row, (r, z) in rows for side in (1, -1)]
    return f"{method}: {chain.count} patches", [*strokes, (HIDDEN, np.array([(0, 0), (0, 2 * np.pi)]))]


def section(surface, x):
    return [(ACCENT, curve.polyline(4e-3)[:, 1:]) for curve in surface.section(Plane((1, 0, 0), (x, 0, 0))).curves]


def drawing(surfaces, projection=VIEW, **options):
    sheet = draw(surfaces, projection, **options)
    strokes = [(HIDDEN, curve) for curve in sheet.hidden]
    strokes += [(INK if curve.kind in ("silhouette", "rim") else ACCENT, curve) for curve in sheet.visible]
    return [(style, curve.polyline(6e-3)) for style, curve in strokes]


def layers(surface, normal, count):
    normal = np.array(Plane(normal).normal)
    planes = [Plane(normal, layer.height * normal) for layer in surface.slices(normal, count=count).layers]
    return drawing(surface, sections=planes, hidden="none")


def main():
    torus = Revolution(r="2 + cos t", z="sin t", t=(0, "2pi"))
    wave, hills = (
        Revolution(r="2 + sin t", z="t", t=(0, "3pi")),
        Parametric(x=(-2, 2), y=(-2, 2), z="sin(1.5x)cos(1.5y)"),
    )
    knot = Canal(x="(2 + cos 3t)cos 2t", y="(2 + cos 3t)sin 2t", z="sin 3t", r=0.45, t=(0, "2pi"))
    ball, drill = Revolution(r="2cos t", z="2sin t", t=("-pi/2", "pi/2")), Canal(points=[(1, 0, -3, 1), (1, 0, 3, 1)])
    ring = Revolution(r="2 + .5cos t", z=".5sin t", t=(0, "2pi"), origin=(0.5, 0.2, 0), axis=(0.3, 1, 0.3))
    write("fits", dict(map(patches, ("cone", "conic", "spline"))))
    write("topology", {f"x = {x}": section(torus, x) for x in (0.98, 1, 1.02)}, 100)
    write("slices", {"A torus": layers(torus, (0.3, -0.6, 1), 12), "Hills": layers(hills, (0, 0, 1), 8)}, 160)
    steep = {"type": "orthographic", "direction": (-1, 0, -1.4)}
    write("contours", {"A wave": drawing(wave, steep), "A torus": drawing(torus), "A knot": drawing(knot, steep)})
    pairs = {"Viviani's curve": [ball, drill], "Two tori": [torus, ring]}
    write("intersections", {name: drawing(pair, intersections=True) for name, pair in pairs.items()})


if __name__ == "__main__":
    main()
