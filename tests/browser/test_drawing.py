"""The line drawing: its projections, its options and its file."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    click,
    current_query,
    current_scene,
    drawn_lines,
    enter,
    field,
    line_drawing,
    orbit,
    radio,
    scene_of,
    settle,
    show,
    slider,
    switch,
    unfold,
)

CAN = {"points": [[0, 0], [1, 0], [1, 3], [0, 3]]}


def can(projection="isometric", **options):
    drawing = {"type": "drawing", "surfaces": ["vase"], "projection": projection, **options}
    return scene_of(CAN) | {"queries": [drawing]}


def project(page, label):
    page.get_by_role("combobox", name="Projection").select_option(label=label)
    settle(page)


def proportion(page):
    """The drawing's height over its width."""
    pairs = re.findall(r"([-\d.]+) ([-\d.]+)", "".join(drawn_lines(page).values()))
    width, height = np.ptp(np.array(pairs, float), axis=0)
    return height / width


def test_the_presets_and_the_camera(shared_page):
    page = show(shared_page, can())
    for label, expected in [("Front", 1.5), ("Top", 1), ("Side", 1.5), ("Isometric", (6**0.5 + 2 / 3**0.5) / 2)]:
        project(page, label)
        assert proportion(page) == pytest.approx(expected, rel=0.01), label
    assert np.abs(current_query(page, "contour")["direction"]) == pytest.approx([0.577] * 3)
    lines = drawn_lines(page)
    orbit(page)
    assert drawn_lines(page) == lines
    project(page, "As the camera sees it")
    rise = abs(current_query(page, "contour")["direction"][2])
    assert proportion(page) == pytest.approx(1.5 * math.sqrt(1 - rise**2) + rise, rel=0.01)


def test_an_oblique_projection_takes_lambda_and_phi(shared_page):
    # The drawing's scale is then set by its width, and stays as controls come and go above it.
    shared_page.set_viewport_size({"width": 1280, "height": 1100})
    page = show(shared_page, can("cabinet"))
    cabinet = proportion(page)
    project(page, "Oblique, with λ and φ")
    assert proportion(page) == pytest.approx(cabinet)
    enter(page, "phi value", "90")
    slider(page, "lambda").press("End")
    settle(page)
    assert current_query(page, "drawing")["projection"] == {"type": "oblique", "lambda": 1.5, "phi": 90}
    assert proportion(page) == pytest.approx(3, rel=0.01)
    enter(page, "lambda value", "1 +", "error")
    expect(field(page, "lambda value")).to_have_accessible_description(re.compile("character"))


def test_options_and_line_weights(shared_page):
    page = show(shared_page, can())
    assert drawn_lines(page).keys() == {"silhouette visible", "crease visible", "crease hidden"}
    style = "(path) => [parseFloat(getComputedStyle(path).strokeWidth), getComputedStyle(path).strokeDasharray]"
    thick, solid = line_drawing(page).locator(".silhouette").evaluate(style)
    thin, dashed = line_drawing(page).locator(".hidden").evaluate(style)
    assert thin < 0.6 * thick
    assert solid == "none" != dashed
    click(page, switch(page, "Hidden lines"))
    assert "crease hidden" not in drawn_lines(page)
    click(page, switch(page, "Axis"))
    enter(page, "Parallels", "4")
    enter(page, "Meridians", "6")
    assert {kind.split()[0] for kind in drawn_lines(page)} >= {"axis", "parallel", "meridian"}
    enter(page, "Meridians", "5000", "error")
    expect(field(page, "Meridians")).to_have_accessible_description(re.compile("200"))


def test_the_cut_is_hatched_and_follows_the_scenes_plane(shared_page):
    page = show(shared_page, scene_of(CAN, normal=(1, 0, 0), point=(0.2, 0, 0)))
    click(page, radio(page, "Outline"))
    assert "section visible" in drawn_lines(page)
    click(page, switch(page, "Sections"))
    assert "section visible" not in drawn_lines(page)
    click(page, switch(page, "Cut"))
    assert "hatch visible" in drawn_lines(page)
    click(page, radio(page, "Section"))
    enter(page, "Plane point x", "0.6")
    click(page, radio(page, "Outline"))
    unfold(page, "Plane of the cut")
    expect(field(page, "Cut point x")).to_have_value("0.6")
    enter(page, "Cut normal x", "0", "error")
    expect(field(page, "Cut normal x")).to_have_accessible_description(re.compile("zero"))
    click(page, button(page, "Use the section’s plane"))
    assert current_query(page, "drawing")["cut"] == current_query(page, "section")["plane"]


def test_a_contour_alone_is_drawn_and_saved_without_changing_the_scene(shared_page):
    contour = {"type": "contour", "surface": "vase", "direction": [-1, 0, -0.5]}
    scene = scene_of(CAN, title="A tin / can") | {"queries": [contour]}
    page = show(shared_page, scene)
    assert "crease hidden" in drawn_lines(page)
    button(page, "Export…").click()
    with page.expect_download() as saving:
        button(page.get_by_role("group", name="Drawing"), "SVG").click()
    button(page, "Done").click()
    assert saving.value.suggested_filename == "a-tin-can-drawing.svg"
    text = saving.value.path().read_text(encoding="utf-8")
    assert ElementTree.fromstring(text).findall(".//{http://www.w3.org/2000/svg}path")
    assert "stroke-dasharray" in text
    settle(page)
    assert current_scene(page) == scene
