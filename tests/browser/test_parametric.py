"""Parametric surfaces and patches: their editors, and every mode on them."""

import json
import math
import re

import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    click,
    current_surface,
    drawn_lines,
    enter,
    fact,
    field,
    radio,
    settle,
    show,
    spot,
    summary,
    view,
    wavy,
)

DOME = {"type": "parametric", "x": [-1, 1], "y": [-1, 1], "z": "1 - x^2 - y^2"}
PATCH = {"type": "patches", "patches": [{"points": [[[0, 0, 0], [0, 2, 0]], [[2, 0, 0], [2, 2, 2]]]}]}


def cut_level(surface):
    return wavy(normal=(0, 0, 1), point=(0, 0, 0.75)) | {"surfaces": {"vase": surface}}


def test_editing_a_graph(shared_page):
    page = show(shared_page, cut_level(DOME))
    assert fact(page, "Length") == pytest.approx(math.pi, rel=1e-3)
    expect(page.get_by_text("Quadric patches")).to_have_count(0)
    enter(page, "x from", "0")
    assert fact(page, "Length") == pytest.approx(math.pi / 2, rel=1e-3)
    enter(page, "z(x, y)", "sqrt(y)", "error")
    expect(field(page, "z(x, y)")).to_have_accessible_description(re.compile("y = "))
    expect(button(page, "Scene as JSON")).to_have_attribute("aria-expanded", "false")
    enter(page, "z(x, y)", "k x", "error")
    click(page, button(page, "Make a slider for k"))
    assert fact(page, "Length") == pytest.approx(2)


def test_switching_types_and_forms_loses_none(shared_page):
    page = show(shared_page, wavy())
    click(page, radio(page, "Parametric surface"))
    enter(page, "z(u, v)", "u + v")
    click(page, radio(page, "Graph"))
    graph = current_surface(page)
    click(page, radio(page, "Surface of patches"))
    expect(page.get_by_role("status", name="Patches")).to_have_text("1 Bézier patch, 16 control points")
    click(page, radio(page, "Parametric surface"))
    assert current_surface(page) == graph
    click(page, radio(page, "x, y, z in u, v"))
    expect(field(page, "z(u, v)")).to_have_value("u + v")
    click(page, radio(page, "Surface of revolution"))
    assert current_surface(page) == wavy()["surfaces"]["vase"]


def test_editing_patches_as_text(shared_page):
    page = show(shared_page, cut_level(PATCH))
    inputs = page.get_by_role("region", name="Surface")
    enter(page, "Patches as JSON", "[{")
    expect(inputs).to_contain_text("Not valid JSON")
    button(page, "Discard this text").click()
    assert json.loads(field(page, "Patches as JSON").input_value()) == PATCH["patches"]
    enter(page, "Patches as JSON", '[{"points": [[[0, 0, 0], [0, 2]], [[2, 0, 2], [2, 2, 2]]]}]', "error")
    expect(inputs).to_contain_text("patches[0].points[0]")
    enter(page, "Patches as JSON", '[{"points": [[[0, 0, 0], [0, 2, 0]], [[2, 0, 2], [2, 2, 2]]]}]')
    assert fact(page, "Length") == pytest.approx(2)
    page.mouse.move(*spot(view(page)))
    expect(page.get_by_role("tooltip")).to_contain_text("Bézier patch")


@pytest.mark.parametrize("surface", [DOME, PATCH])
def test_every_mode_works(shared_page, surface):
    page = show(shared_page, cut_level(surface))
    click(page, radio(page, "Slices"))
    expect(page.get_by_role("row", name="Stack")).to_contain_text("24 layers")
    click(page, radio(page, "Outline"))
    assert any(kind.startswith("rim") and path for kind, path in drawn_lines(page).items())
    field(page, "Parallels").fill("3")
    settle(page)
    click(page, radio(page, "Isophotes"))
    expect(summary(page)).to_contain_text("branch")
    click(page, radio(page, "Section"))
    assert fact(page, "Length") > 0
