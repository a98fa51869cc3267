"""The page's downloads, read back by other programs."""

import json
import math
import re
import struct
import zipfile
from xml.etree import ElementTree

import ezdxf
import pytest
import trimesh
from playwright.sync_api import expect

from file_actions import dismiss, export
from page_actions import button, field, radio, scene_of, show

TITLE = '=<img src=x onerror="alert(1)">\n../A & B'
CAN = {"points": [[0, 0], [5, 0], [5, 9], [0, 9]]}
SCENE = scene_of(CAN, (0, 0, 1), (0, 0, 2), title=TITLE, units="mm", tolerance=0.01)
SVG = "{http://www.w3.org/2000/svg}"


def test_a_section_its_surface_the_view_and_the_scene(shared_page):
    page = show(shared_page, SCENE)
    svg = export(page, "Section", "SVG")
    assert svg.suggested_filename == "img-src-x-onerror-alert-1-a-b-section.svg"
    assert ElementTree.parse(svg.path()).findtext(f"{SVG}title") == TITLE

    drawing = ezdxf.readfile(export(page, "Section", "DXF").path())
    assert not drawing.audit().has_errors
    assert [circle.dxf.radius for circle in drawing.modelspace()] == pytest.approx([5])

    mesh = trimesh.load(str(export(page, "Surface", "STL").path()), "stl")
    assert mesh.is_watertight
    assert mesh.volume == pytest.approx(math.pi * 25 * 9, rel=0.01)

    png = export(page, "3D view", "PNG").path().read_bytes()
    assert max(struct.unpack(">2I", png[16:24])) in (1999, 2000)
    assert len(png) > 100_000, "A blank picture packs smaller"

    scene = export(page, "Scene", "JSON")
    assert scene.suggested_filename == "img-src-x-onerror-alert-1-a-b.json"
    assert json.loads(scene.path().read_bytes()) == SCENE
    dismiss(page)
    expect(button(page, "Export…")).to_be_focused()


@pytest.mark.parametrize(
    ("query", "row"),
    [
        ({"type": "slices", "normal": [0, 0, 1], "count": 3}, "Slice"),
        ({"type": "isophote", "light": [1, 0, 1], "angles": [60]}, "Isophotes in space"),
        ({"type": "intersection", "surfaces": ["vase", "rod"]}, "Intersection"),
    ],
)
def test_each_mode_exports_what_it_shows(shared_page, query, row):
    rod = {"type": "revolution", "profile": {"points": [[1, -8], [1, 8]]}, "origin": [0, 0, 4], "axis": [1, 0, 0]}
    asked = query if "surfaces" in query else {**query, "surface": "vase"}
    page = show(shared_page, SCENE | {"surfaces": SCENE["surfaces"] | {"rod": rod}, "queries": [asked]})
    assert len(export(page, row, "CSV").path().read_text().splitlines()) > 3


def test_a_writers_warning_is_shown(shared_page):
    page = show(shared_page, scene_of({"points": [[5, 0], [5, 9]]}, tolerance=0.05))
    export(page, "Surface", "STL")
    expect(page.get_by_role("dialog").get_by_role("group", name="Surface")).to_contain_text("not watertight")


def test_sheets_are_previewed_and_a_part_that_does_not_fit_is_an_error(shared_page):
    page = show(shared_page, SCENE)
    button(page, "Export…").click()
    radio(page, "Sheets for cutting").check()
    for name, text in {"Thickness": "3", "Kerf": "0.2", "Sheet width": "18", "Sheet height": "5"}.items():
        field(page, name).fill(text)
    expect(field(page, "Sheet height")).to_have_accessible_description(re.compile("fit"))
    expect(button(page, "SVG")).to_have_count(0)
    field(page, "Sheet height").fill("18")
    expect(page.get_by_text("3 parts on 3 sheets of 18 × 18 mm")).to_be_visible()
    assert page.get_by_role("img", name="The parts").evaluate("(image) => image.decode().then(() => true)")
    with zipfile.ZipFile(export(page, "Sheets", "SVG").path()) as archive:
        assert [ElementTree.fromstring(archive.read(name)).get("width") for name in archive.namelist()] == ["18mm"] * 3
