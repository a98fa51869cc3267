"""The light, the list of angles, and where isophotes are drawn."""

import math
import re

import pytest
from playwright.sync_api import expect

import quadrica
from page_actions import (
    button,
    click,
    current_query,
    drag,
    drawn_lines,
    enter,
    example,
    fact,
    field,
    scene_of,
    settle,
    show,
    slider,
    spot,
    summary,
    switch,
    view,
)

LENGTH = "Length of the isophotes"


def lit_ball():
    query = {"type": "isophote", "surface": "vase", "light": [1, 0, 0], "angles": [30]}
    return scene_of({"r": "sin(t)", "z": "-cos(t)", "t": [0, "pi"]}) | {"queries": [query]}


def test_the_vase_has_the_native_isophotes_in_both_pictures(shared_page):
    page = show(shared_page, "#example=vase-isophotes")
    sets = quadrica.run(example("vase-isophotes"))["results"][0]["isophotes"]
    assert fact(page, LENGTH) == pytest.approx(sum(one["length"] for one in sets), rel=1e-4)
    entries = page.get_by_role("list", name="Isophotes").get_by_role("listitem")
    expect(entries).to_have_text(["15°", "30°", "45°", "60°", "75°", "90°"])
    x, y = spot(view(page))
    middle = {"x": x - 150, "y": y - 150, "width": 300, "height": 300}
    whole = page.screenshot(clip=middle)
    entries.first.hover()
    settle(page)
    assert page.screenshot(clip=middle) != whole
    assert "isophote visible" in drawn_lines(page)
    click(page, switch(page, "Isophotes"))
    assert "isophote visible" not in drawn_lines(page)


def test_the_list_of_angles_takes_numbers_and_formulas(shared_page):
    page = show(shared_page, lit_ball())
    assert fact(page, LENGTH) == pytest.approx(math.pi, rel=1e-3)
    enter(page, "Angles", "30° 90, max(100, 150),")
    expect(field(page, "Angles")).to_have_value("30° 90, max(100, 150),")
    assert current_query(page, "isophote")["angles"] == [30, 90, "max(100, 150)"]
    expect(summary(page)).to_contain_text("3 loops")
    assert fact(page, LENGTH) == pytest.approx(4 * math.pi, rel=1e-3)
    enter(page, "Angles", "30, 200", "error")
    expect(field(page, "Angles")).to_have_accessible_description(re.compile("180"))


def test_the_light_moves_by_its_handle_its_sliders_and_its_fields(shared_page):
    page = show(shared_page, lit_ball())
    sun, lines = button(page, "Move the light"), drawn_lines(page)
    start = spot(sun)
    drag(page, start, (40, -90))
    assert spot(sun) == pytest.approx((start[0] + 40, start[1] - 90), abs=2)
    assert current_query(page, "isophote")["light"][2] > 0.2
    assert drawn_lines(page)["isophote visible"] != lines["isophote visible"]
    azimuth = int(slider(page, "Light azimuth").input_value())
    sun.press("ArrowRight")
    expect(slider(page, "Light azimuth")).to_have_value(str(azimuth + 5))
    slider(page, "Light elevation").press("End")
    settle(page)
    assert current_query(page, "isophote")["light"] == [0, 0, 1]
    enter(page, "Light z", "0", "error")
    expect(field(page, "Light z")).to_have_accessible_description(re.compile("zero"))
