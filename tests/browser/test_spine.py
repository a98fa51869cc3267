"""Editing a canal surface: its type, and its spine by formula, points and arcs."""

import math
import re

import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    click,
    current_scene,
    current_surface,
    drag,
    drawn_curves,
    enter,
    expect_alert,
    fact,
    field,
    radio,
    settle,
    show,
    spot,
    summary,
    switch,
    tube_of,
    wavy,
)

TABLE = {"points": [[0, -3, 0, 0.4], [0, -1, 1.5, 0.6], [0, 1, 1.5, 0.5], [0, 3, 0, 0.4]], "smooth": True}
BEND = {"x": "0", "y": "3 cos(t)", "z": "3 sin(t)", "r": "0.5", "t": [0, 3]}


def points(page):
    return current_surface(page)["spine"]["points"]


def changed(before, after):
    """The names of the coordinates that differ."""
    return "".join(name for name, old, new in zip("xyzr", before, after, strict=True) if old != new)


def test_switching_the_type_of_surface_loses_nothing(shared_page):
    scene = wavy(tolerance=0.01)
    scene["surfaces"]["vase"] |= {"axis": [0, 0.1, 1], "method": "biconic"}
    page = show(shared_page, scene)
    click(page, radio(page, "Canal surface"))
    expect(summary(page)).to_contain_text("conic arcs")
    expect(page.get_by_role("note")).to_have_count(0)
    click(page, switch(page, "Caps"))
    canal = current_surface(page)
    click(page, radio(page, "Surface of revolution"))
    assert current_scene(page) == scene
    click(page, radio(page, "Canal surface"))
    assert current_surface(page) == canal


def test_switching_the_kind_of_spine_loses_nothing(shared_page):
    page = show(shared_page, tube_of(BEND))
    length = fact(page, "Length")
    click(page, button(page, "Edit as points"))
    assert fact(page, "Length") == pytest.approx(length, rel=0.02)
    table = current_surface(page)["spine"]
    click(page, radio(page, "Arcs"))
    enter(page, "Arc 1 point 2 weight", "0.8")
    click(page, button(page, "Add arc"))
    arcs = current_surface(page)["spine"]
    assert len(arcs["arcs"]) == 2
    for kind, spine in [("Formula", BEND), ("Points", table), ("Arcs", arcs)]:
        click(page, radio(page, kind))
        assert current_surface(page)["spine"] == spine


def test_formulas_and_caps_shape_the_tube_and_editing_shows_the_spine(shared_page):
    page = show(shared_page, tube_of({"x": "0", "y": "t", "z": "0", "r": "0.5", "t": [0, 4]}))
    spine = page.get_by_role("group", name="Spine", exact=True)
    expect(spine).to_have_count(0)
    expect(summary(page)).to_contain_text("2 branches")
    enter(page, "r(t)", "1")
    expect(spine).to_be_visible()
    click(page, switch(page, "Caps"))
    assert fact(page, "Enclosed area") == pytest.approx(8 + math.pi, rel=1e-5)
    switch(page, "Show the spine").uncheck()
    expect(spine).to_have_count(0)


def test_a_dragged_point_follows_the_pointer(shared_page):
    page = show(shared_page, tube_of(TABLE))
    before, (x, y) = drawn_curves(page), spot(button(page, "Point 2"))
    drag(page, (x, y), (-20, -30))
    assert spot(button(page, "Point 2")) == pytest.approx((x - 20, y - 30), abs=1.5)
    assert changed(TABLE["points"][1], points(page)[1]) == "xyz"
    assert drawn_curves(page) != before


@pytest.mark.parametrize(("name", "coordinate"), [("Move along x", 0), ("Move along z", 2), ("Change the radius", 3)])
def test_an_arrow_or_the_ring_changes_one_coordinate(shared_page, name, coordinate):
    page = show(shared_page, tube_of(TABLE))
    button(page, "Point 3").click()
    centre, tip = spot(button(page, "Point 3")), spot(button(page, name))
    drag(page, tip, [(end - start) / 4 for start, end in zip(centre, tip, strict=True)])
    point = points(page)[2]
    assert changed(TABLE["points"][2], point) == "xyzr"[coordinate]
    assert point[coordinate] > TABLE["points"][2][coordinate] + 0.05
    button(page, name).press("ArrowDown")
    assert points(page)[2][coordinate] < point[coordinate]


def test_each_key_changes_one_coordinate_and_the_others_keep_their_formulas(shared_page):
    point = ["0/1", "-3/1", "0/2", "2/5"]
    page = show(shared_page, tube_of({**TABLE, "points": [point, *TABLE["points"][1:]]}))
    for key, name in [("ArrowUp", "z"), ("ArrowRight", "y"), ("PageDown", "x"), ("+", "r")]:
        button(page, "Point 1").press(key)
        settle(page)
        before, point = point, points(page)[0]
        assert changed(before, point) == name
    assert all(new > old for old, new in zip(TABLE["points"][0], point, strict=True))


def test_points_are_added_on_the_spine_and_deleted(shared_page):
    page = show(shared_page, tube_of(TABLE))
    length = fact(page, "Length")
    button(page, "Point 2").click()
    click(page, button(page, "Add point"))
    _, y, z, r = points(page)[2]
    assert y == pytest.approx(0, abs=0.1)
    assert z > 1.55
    assert 0.5 < r < 0.65
    assert fact(page, "Length") == pytest.approx(length, rel=0.01)
    place = spot(button(page, "Point 3"))
    button(page, "Point 3").press("Delete")
    button(page, "Point 3").press("Escape")
    settle(page)
    assert points(page) == TABLE["points"]
    page.mouse.dblclick(*place)
    settle(page)
    assert points(page)[2] == pytest.approx([0, y, z, r], abs=0.06)


def test_corners_polylines_and_closed_spines(shared_page):
    page = show(
        shared_page, tube_of({**TABLE, "points": [[0, -3, 0, 0.4], [0, 0, 3, 0.4], [0, 3, 0, 0.4], [0, 0, -3, 0.4]]})
    )
    button(page, "Point 2").press("c")
    settle(page)
    assert current_surface(page)["spine"]["corners"] == [1]
    click(page, switch(page, "Smooth"))
    assert fact(page, "Quadric patches") == 3
    click(page, switch(page, "Closed"))
    assert fact(page, "Quadric patches") == 4
    expect(summary(page)).to_contain_text("2 loops")
    button(page, "Point 1").press("+")
    settle(page)
    first, *_, last = points(page)
    assert first == last != [0, -3, 0, 0.4]


def test_a_control_point_is_dragged_with_its_radius(shared_page):
    page = show(shared_page, "#example=bezier-tube")
    before = current_surface(page)["spine"]["arcs"][0]["points"]
    drag(page, spot(button(page, "Arc 1 point 2")), (-12, 8))
    button(page, "Arc 1 point 2").press("-")
    settle(page)
    after = current_surface(page)["spine"]["arcs"][0]["points"]
    assert [changed(*pair) for pair in zip(before, after, strict=True)] == ["", "xyzr", "", ""]
    expect(field(page, "Arc 1 point 2 r")).to_have_value(str(after[1][3]))


@pytest.mark.parametrize(
    ("name", "text", "path", "cause"),
    [
        ("r(t)", "1 - t/2", "spine", "negative for t from 2 to 3"),
        ("r(t)", "1 + t^2", "spine", "faster.*t"),
        ("r(t)", "sqrt(t - 1)", "spine.r", "undefined"),
        ("y(t)", "3 coss(t)", "spine.y", "coss"),
    ],
)
def test_an_error_stands_beside_the_spine(shared_page, name, text, path, cause):
    page = show(shared_page, tube_of(BEND))
    picture = drawn_curves(page)
    enter(page, name, text, "error")
    expect_alert(page, f"surfaces.tube.{path}")
    expect(page.get_by_role("region", name="Surface").get_by_text(re.compile(cause)).first).to_be_visible()
    expect(field(page, name)).to_have_value(text)
    expect(field(page, "Scene as JSON")).to_have_count(0)
    assert drawn_curves(page) == picture


def test_a_refused_point_can_be_dragged_back(shared_page):
    page = show(shared_page, tube_of(TABLE))
    enter(page, "Point 2 r", "-0.01", "error")
    expect(page.get_by_role("region", name="Surface").get_by_text("negative")).to_be_visible()
    centre, tip = spot(button(page, "Point 2")), spot(button(page, "Change the radius"))
    drag(page, tip, [end - start for start, end in zip(centre, tip, strict=True)])
    assert points(page)[1][3] > 0.2
