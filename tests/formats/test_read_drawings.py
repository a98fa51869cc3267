"""SVG and DXF: curves stay exact, and land where the drawing has them."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest

from reading_cases import along, dxf, path_of, read, refusal, said, surface_of, svg

HALF = 'd="M0 20 A10 10 0 0 1 0 40"'


def off_circle(reading, centre, radius):
    return abs(np.hypot(*(along(reading) - centre).T) - radius).max()


def ends(reading):
    return along(reading)[[0, -1]]


@pytest.mark.parametrize(
    ("size", "units", "radius"),
    [
        ('width="100mm" height="100mm" viewBox="0 0 100 100"', "mm", 10),
        ('width="5cm" height="50mm" viewBox="-7 3 100 100"', "cm", 0.5),
        ('width="2in" height="9in" viewBox="0 0 100 100"', "in", 0.2),
        ('width="72pt" viewBox="0 0 100 100"', "mm", 2.54),
        ('width="96" height="96"', "mm", 25.4 / 9.6),
        ('width="210mm" height="297mm"', "mm", 25.4 / 9.6),
        ('width="100%" viewBox="0 0 100 100"', None, 10),
    ],
)
def test_svg_has_its_true_size(size, units, radius):
    reading = read(svg(f"<path {HALF}/>", size))
    assert reading.units == units
    assert off_circle(reading, (0, radius), radius) < 1e-12


def test_svg_y_runs_down_and_corners_stay():
    reading = read(svg('<path d="M0 50 h10 l-6-20 q0-5-4-5"/>'))
    points = [arc["points"] for arc in path_of(reading)["arcs"]]
    assert points == [[[0, 0], [10, 0]], [[10, 0], [4, 20]], [[4, 20], [4, 25], [0, 25]]]


@pytest.fixture(scope="module")
def page(browser):
    with browser.new_page() as page:
        yield page


@pytest.mark.parametrize("flags", ["0 0", "0 1", "1 0", "1 1"])
@pytest.mark.parametrize("transform", ["", "skewX(30)", "scale(-1,2) rotate(20)", "matrix(1 .2 .5 -1 3 4)"])
def test_svg_arcs_agree_with_chromium(page, flags, transform):
    drawing = svg(
        f'<g transform="translate(200 5)"><path transform="{transform}" d="M0 0a14 9 25 {flags} 12 7"/></g>', ""
    )
    page.set_content(drawing)
    measured = page.evaluate("""() => {
        const path = document.querySelector("path");
        const at = (share) => path.getPointAtLength(share * path.getTotalLength()).matrixTransform(path.getCTM());
        return [0, 0.2, 0.5, 0.7, 1].map(at).map(({ x, y }) => [x, -y, 0]);
    }""")
    spine = along(read(drawing, radius=0.1), 2000)[:, :3]
    assert max(np.linalg.norm(spine - point, axis=1).min() for point in measured) < 0.03


@pytest.mark.parametrize(
    "body",
    [
        f'<defs><path id="a" {HALF}/></defs><use xlink:href="#a" x="7" y="3"/>',
        f'<symbol id="a"><path {HALF}/></symbol><use href="#a"/>',
        f'<path {HALF} fill="color(nonsense)"/><marker><circle r="1"/></marker><text>a &amp; b</text><image href="x"/>',
        f'<path {HALF}/><g class="off"><circle r="1"/></g><style>.off {{ fill: red; display: none }}</style>',
        f'<path {HALF}/><circle r="1" style="display:none"/><g visibility="hidden"><circle r="2"/></g>',
        '<path d="M0 20 A10 10 0 0 1 10 30"/><path d="M0 40 A10 10 0 0 0 10 30"/>',
        '<path d="M50 20 a10 10 0 0 0 0 20z"/>',
        '<circle cy="50%" r="10%"/>',
        '<circle cx="50" cy="50" r="10"/><line x1="50" x2="50" y2="99" stroke-dasharray="4 1"/>',
    ],
)
def test_svg_ways_to_draw_a_ball(body):
    reading = read(svg(body))
    assert off_circle(reading, (0, 10), 10) < 1e-9
    assert np.array(sorted(ends(reading).tolist())) == pytest.approx(np.array([[0, 0], [0, 20]]), abs=1e-9)
    assert said(reading, "The axis was taken")


def test_choice_of_path_and_axis():
    drawing = svg('<circle id="ring" cx="30" cy="50" r="5"/><rect id="box" x="50" y="10" width="8" height="4"/>')
    error = refusal(drawing)
    assert error.field == "path"
    assert '1 ("ring", closed, 10 by 10) or 2 ("box"' in error.cause
    error = refusal(drawing, path="ring")
    assert error.field == "axis"
    assert '"left"' in error.cause
    for axis, centre in {"x=0": 30, "y": 30, "x = 40": 10, "y=0": 50, "left": 5, "top": 5, "centre": 0}.items():
        assert off_circle(read(drawing, path=1, axis=axis), (centre, 5), 5) < 1e-5
    assert surface_of(read(drawing, path="box", axis="bottom")).bounds[1] == pytest.approx([4, 4, 8])
    assert refusal(drawing, path=3).field == "path"
    assert refusal(drawing, path=1, axis="z").field == "axis"


def test_ends_short_of_the_axis_are_said_and_can_be_closed():
    drawing = svg('<path d="M0.05 40 H10 L0.05 10"/>')
    assert said(read(drawing), "0.05 short of the axis")
    for options in ({"close": True}, {"axis": "ends"}):
        assert ends(read(drawing, **options))[:, 0].tolist() == [0, 0]


def test_namespaces_may_have_any_prefix():
    drawing = svg(f'<defs><path id="a" {HALF}/></defs><use xlink:href="#a"/>')
    rewritten = ElementTree.tostring(ElementTree.fromstring(drawing), "unicode")
    assert "<ns0:use ns1:href" in rewritten
    assert read(rewritten).scene == read(drawing).scene


def test_illustrator_names_its_namespaces_by_entities():
    header = '<?xml version="1.0" encoding="iso-8859-1"?><!DOCTYPE svg [<!ENTITY ns_svg "http://www.w3.org/2000/svg">]>'
    assert read(f'{header}<svg xmlns="&ns_svg;"><path id="é" {HALF}/></svg>'.encode("latin-1")).surfaces


@pytest.mark.parametrize(
    "data", ["M0 0 L5 5 X 0 9", "M0 0 L5 5 L0", "L5 5", "M0 0 L5 NaN", "M0 0 C1 1 2 2", "M0 0L5 1e999"]
)
def test_svg_path_is_not_read_in_part(data):
    assert "damaged" in refusal(svg(f'<path d="{data}"/>')).cause


def in_block(space):
    space.doc.blocks.new("half").add_arc((0, 0), 1, 90, 270)
    space.doc.blocks.new("outer").add_blockref("half", (0, 1), {"xscale": -1})
    space.add_blockref("outer", (0, -5), {"xscale": 5, "yscale": 5})


def in_pieces(space):
    space.add_arc((0, 0), 5, 20, 90)
    space.add_line((0, 5), (0, -5))
    for _ in range(2):
        space.add_arc((0, 0), 5, -90, 20)
    space.add_text("ball")
    space.doc.layers.add("old").off()
    space.add_circle((9, 9), 1, {"layer": "old"})


def with_centre_line(space):
    space.add_circle((0, 0), 5)
    space.add_line((-6, -6), (6, 6), {"layer": "Centre lines"})


def as_nurbs(space):
    points, weights = [(0, -5), (5, -5), (5, 0), (5, 5), (0, 5)], [1, 0.5**0.5, 1, 0.5**0.5, 1]
    space.add_rational_spline(points, weights, 2, [0, 0, 0, 1, 1, 2, 2, 2])


BALLS = {
    "arc": lambda space: space.add_arc((0, 0), 5, 270, 90),
    "mirrored arc": lambda space: space.add_arc((0, 0), 5, 90, 270, dxfattribs={"extrusion": (0, 0, -1)}),
    "upright in space": lambda space: space.add_arc((0, 0), 5, 270, 90, dxfattribs={"extrusion": (0, -1, 0)}),
    "ellipse": lambda space: space.add_ellipse((0, 0), (0, -5), 1, 0, math.pi),
    "bulge": lambda space: space.add_lwpolyline([(0, 5, -1), (0, -5, 0)], "xyb", close=True),
    "old polyline": lambda space: space.add_polyline2d([(0, -5, 2**0.5 - 1), (5, 0, 2**0.5 - 1), (0, 5, 0)], "xyb"),
    **{draw.__name__: draw for draw in (in_block, in_pieces, with_centre_line, as_nurbs)},
}


@pytest.mark.parametrize("form", BALLS)
def test_dxf_ways_to_draw_a_ball(form):
    reading = read(dxf(BALLS[form]))
    assert reading.units == "mm"
    assert off_circle(reading, (0, 0), 5) < 1e-9
    assert sorted(ends(reading)[:, 1]) == pytest.approx([-5, 5])
    assert along(reading)[:, 0].min() == 0


@pytest.mark.parametrize(
    ("points", "axis"),
    [
        ([(0, 0), (3, 0), (2, 10)], "x = 0"),
        ([(3, 0), (4, 4), (3, 10)], "x = 0"),
        ([(0, 0), (0, 3), (40, 2), (40, 0)], "y = 0"),
        ([(0, 2), (5, 3), (10, 2)], None),
        ([(-3, 5), (-2, 0), (2, 0), (3, 5)], None),
        ([(100, 50), (105, 50), (100, 60)], None),
    ],
)
def test_dxf_axis_is_assumed_only_where_it_is_evident(points, axis):
    drawing = dxf(lambda space: space.add_lwpolyline(points))
    assert said(read(drawing), axis) if axis else refusal(drawing).field == "axis"


def test_dxf_versions_and_units():
    assert read(dxf(BALLS["arc"], "R12")).units is None
    assert off_circle(read(dxf(BALLS["arc"], units=1, binary=True), units="mm"), (0, 0), 127) < 1e-9
    bare = "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n1\n20\n0\n11\n2\n21\n5\n0\nENDSEC\n0\nEOF\n"
    assert read(bare.replace("\n", "  \r\n")).units is None


@pytest.mark.parametrize("form", ["fit points", "control points", "periodic"])
def test_dxf_splines_agree_with_ezdxf(form):
    points, drawn = [(2, 0), (4, 1), (3, 3), (5, 6), (2, 8), (1, 4)], []

    def draw(space):
        drawn.append(space.add_spline(points) if form == "fit points" else space.add_open_spline(points, 4))
        if form == "periodic":
            drawn[0].set_closed([(x, y, 0) for x, y in points])

    surface = surface_of(read(dxf(draw), axis="x=0"))
    tool = drawn[0].construction_tool()
    span = np.linspace(tool.knots()[tool.degree], tool.knots()[tool.count], 30)
    assert surface.distance([(point.x, 0, point.y) for point in tool.points(span)]).max() < 1e-7


def test_dxf_gaps_are_closed_and_said():
    reading = read(dxf(lambda space: [space.add_line((0, 0), (4, 0)), space.add_line((0, 9), (4.0002, 0))]))
    assert len(path_of(reading)["arcs"]) == 2
    assert said(reading, "Gaps")


def test_dxf_path_in_space_is_a_spine():
    drawing = dxf(lambda space: space.add_polyline3d([(0, 0, 0), (5, 0, 0), (5, 5, 0), (5, 5, 5)]))
    assert refusal(drawing).field == "radius"
    assert ends(read(drawing, radius=1))[1].tolist() == [5, 5, 5, 1]
