"""Editing the surface: its profile, sliders, method and tolerance."""

import math

import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    click,
    current_profile,
    current_scene,
    drag,
    drawn_curves,
    enter,
    fact,
    field,
    scene_of,
    settle,
    show,
    slider,
    spot,
    summary,
    switch,
    unfold,
    wavy,
)

TABLE = {"points": [[1, 0], [2, 1], [1.2, 2], [1.6, 3], [1, 4]], "smooth": True, "corners": [2]}


def drawing(page):
    return page.get_by_role("group", name="Profile drawing")


def test_dragging_a_point_reshapes_the_surface_and_snaps_to_the_axis(shared_page):
    page = show(shared_page, scene_of(TABLE))
    before = drawn_curves(page)
    start, other = spot(button(page, "Point 2")), spot(button(page, "Point 1"))
    unit = start[0] - other[0]
    drag(page, start, (-unit / 2, 0))
    assert current_profile(page)["points"][1] == pytest.approx([1.5, 1], abs=0.03)
    assert drawn_curves(page) != before
    drag(page, spot(button(page, "Point 5")), (3 - unit, 0))
    assert current_profile(page)["points"][4][0] == 0


def test_adding_and_deleting_points_keeps_the_corners_in_place(shared_page):
    page = show(shared_page, scene_of(TABLE))
    button(page, "Point 1").click()
    click(page, button(page, "Add point"))
    profile = current_profile(page)
    assert (profile["points"][1], profile["corners"]) == ([1.5, 0.5], [3])
    click(page, button(page, "Corner"))
    assert current_profile(page)["corners"] == [1, 3]
    click(page, button(page, "Delete point"))
    assert current_profile(page) == TABLE

    (x3, y3), (x4, y4) = spot(button(page, "Point 4")), spot(button(page, "Point 5"))
    page.mouse.dblclick((x3 + x4) / 2 + 12, (y3 + y4) / 2)
    settle(page)
    assert current_profile(page)["points"][4][1] == pytest.approx(3.5, abs=0.05)


def test_the_keyboard_and_the_table_edit_points(shared_page):
    page = show(shared_page, scene_of({**TABLE, "points": [["1/1", 0], *TABLE["points"][1:]]}))
    button(page, "Point 1").press("ArrowUp")
    settle(page)
    r, z = current_profile(page)["points"][0]
    assert r == "1/1"
    assert 0 < z < 0.2
    button(page, "Point 4").press("Delete")
    unfold(page, "Table of 4 points")
    enter(page, "Point 2 r", "2.50")
    expect(field(page, "Point 2 r")).to_have_value("2.50")
    assert current_profile(page)["points"][1:] == [[2.5, 1], [1.2, 2], [1, 4]]


def test_smooth_and_closed_can_be_switched_back(shared_page):
    page = show(shared_page, scene_of({**TABLE, "points": [[1, 0], *TABLE["points"][1:4], [0.5, 4]]}))
    original = current_profile(page)
    smooth, closed = switch(page, "Smooth"), switch(page, "Closed")
    click(page, smooth)
    assert fact(page, "Quadric patches") == 4
    click(page, closed)
    assert fact(page, "Quadric patches") == 5
    button(page, "Point 1").press("ArrowDown")
    points = current_profile(page)["points"]
    assert points[0] == points[-1] != [1, 0]
    button(page, "Point 1").press("ArrowUp")
    click(page, closed)
    click(page, smooth)
    assert current_profile(page) == original


def test_two_points_cannot_be_closed(shared_page):
    page = show(shared_page, scene_of({"points": [[1, 0], [2, 4]]}))
    expect(switch(page, "Closed")).to_be_disabled()
    click(page, button(page, "Add point"))
    expect(switch(page, "Closed")).to_be_enabled()


def test_drawing_a_closed_profile_by_clicks(shared_page):
    page = show(shared_page, wavy())
    button(page, "Draw new").click()
    for place in [(0.6, 0.7), (0.8, 0.7), (0.8, 0.35), (0.6, 0.35), (0.6, 0.7)]:
        page.mouse.click(*spot(drawing(page), *place))
    settle(page)
    expect(switch(page, "Closed")).to_be_checked()
    assert len(current_profile(page)["points"]) == 5


def test_drawing_a_profile_in_one_stroke(shared_page):
    page = show(shared_page, wavy())
    before = drawn_curves(page)
    button(page, "Draw new").click()
    button(page, "Keep the old one").click()
    assert current_scene(page) == wavy()

    button(page, "Draw new").click()
    x, y = spot(drawing(page), 0.7, 0.85)
    page.mouse.move(x, y)
    page.mouse.down()
    for step in range(1, 25):
        page.mouse.move(x + 25 * math.sin(step / 3), y - 7 * step)
    page.mouse.up()
    settle(page)
    profile = current_profile(page)
    assert profile["smooth"]
    assert 4 < len(profile["points"]) < 16
    assert drawn_curves(page) != before


@pytest.mark.parametrize("kind", ["Points", "Formula"])
def test_a_table_that_was_drawn_over_can_be_brought_back(shared_page, kind):
    page = show(shared_page, scene_of(TABLE))
    click(page, page.get_by_role("radio", name=kind))
    button(page, "Draw new").click()
    for place in [(0.6, 0.7), (0.8, 0.5), (0.7, 0.3)]:
        page.mouse.click(*spot(drawing(page), *place))
    click(page, button(page, "Finish"))
    drawn = current_profile(page)
    assert len(drawn["points"]) == 3
    for table in (TABLE, drawn):
        click(page, button(page, "Earlier table"))
        assert current_profile(page) == table


def test_switching_the_kind_of_profile_loses_nothing(shared_page):
    page = show(shared_page, wavy())
    length = fact(page, "Length")
    click(page, button(page, "Edit as points"))
    assert fact(page, "Length") == pytest.approx(length, rel=0.02)
    button(page, "Point 2").press("ArrowRight")
    table = current_profile(page)

    click(page, page.get_by_role("radio", name="Arcs"))
    enter(page, "Arc 1 point 2 weight", "0.5")
    drag(page, spot(button(page, "Arc 1 point 3")), (12, 0))
    click(page, button(page, "Add arc"))
    arcs = current_profile(page)
    assert arcs["arcs"][0]["weights"] == [1, 0.5, 1]
    assert len(arcs["arcs"]) == 3

    for kind, profile in [("Formula", wavy()["surfaces"]["vase"]["profile"]), ("Points", table), ("Arcs", arcs)]:
        click(page, page.get_by_role("radio", name=kind))
        assert current_profile(page) == profile


def test_an_unknown_name_becomes_a_slider(shared_page):
    page = show(shared_page, scene_of({"r": "1", "z": "t", "t": [0, 4]}, normal=(0, 0, 1)))
    enter(page, "r(t)", "1 + k", "error")
    click(page, button(page, "Make a slider for k"))
    assert fact(page, "Length") == pytest.approx(4 * math.pi, rel=1e-5)
    button(page, "Range of k").click()
    enter(page, "k max", "pi")
    page.mouse.click(*spot(slider(page, "k"), 0.75))
    settle(page)
    k = current_scene(page)["parameters"]["k"]["value"]
    assert 2 < k < math.pi
    assert fact(page, "Length") == pytest.approx(2 * math.pi * (1 + k), rel=1e-5)


def test_adding_and_removing_a_slider(shared_page):
    page = show(shared_page, wavy(parameters={"a": 3}))
    button(page, "New slider").click()
    field(page, "Name of the new slider").fill("a")
    expect(button(page, "Add")).to_be_disabled()
    field(page, "Name of the new slider").fill("depth")
    click(page, button(page, "Add"))
    expect(slider(page, "depth")).to_be_visible()
    button(page, "Range of depth").click()
    click(page, button(page, "Remove depth"))
    assert current_scene(page)["parameters"] == {"a": 3}


def test_the_tilt_slider_goes_through_the_conics(shared_page):
    page = show(shared_page, "#example=conic-sections")
    for tilt, kind in [("10", "ellipse"), ("55", "parabola"), ("80", "hyperbola")]:
        slider(page, "tilt").fill(tilt)
        expect(page.get_by_role("list", name="Kinds of arc").get_by_role("listitem")).to_contain_text([kind])


def test_method_and_tolerance_set_the_number_of_patches(shared_page):
    page = show(shared_page, wavy(tolerance=0.001))
    spline = fact(page, "Quadric patches")
    page.get_by_role("combobox", name="Method").select_option(label="Truncated cones")
    settle(page)
    cones = fact(page, "Quadric patches")
    assert cones > 2 * spline
    slider(page, "Tolerance").press("ArrowLeft")
    settle(page)
    expect(summary(page)).to_contain_text("within 0.0005")
    assert fact(page, "Quadric patches") > cones
    assert fact(page, "Measured error") <= 0.0005


def test_the_axis_can_be_turned(shared_page):
    page = show(shared_page, scene_of({"r": "1", "z": "t", "t": [-4, 4]}, normal=(0, 0, 1), point=(0, 0, 0)))
    unfold(page, "Axis and origin")
    enter(page, "Axis x", "1")
    assert fact(page, "Enclosed area") == pytest.approx(math.pi * math.sqrt(2), rel=1e-5)
