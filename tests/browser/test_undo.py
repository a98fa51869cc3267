"""Undo, redo, and reloading."""

from playwright.sync_api import expect

from file_actions import open_large_scene
from page_actions import (
    ball,
    button,
    click,
    current_scene,
    drag,
    drawn_curves,
    drawn_lines,
    enter,
    field,
    link,
    orbit,
    press,
    radio,
    scene_of,
    settle,
    show,
    slider,
    spot,
)


def test_each_drag_is_one_step(shared_page):
    page = show(shared_page, scene_of({"points": [["R", 0], [3, 2], [1, 4]]}, parameters={"R": 2}))
    pictures = [drawn_curves(page)]
    point = page.get_by_role("button", name="Point 2", exact=True)
    for handle in (slider(page, "R"), button(page, "Move the plane"), point):
        drag(page, spot(handle), (18, 6), steps=3)
        pictures.append(drawn_curves(page))
    assert len(set(pictures)) == 4
    for expected in reversed(pictures[:-1]):
        press(page, "Control+z")
        assert drawn_curves(page) == expected
    for expected, keys in zip(pictures[1:], ("Control+Shift+z", "Control+y", "Meta+Shift+z"), strict=True):
        press(page, keys)
        assert drawn_curves(page) == expected
    expect(button(page, "Redo")).to_be_disabled()


def test_undo_mends_a_fault_and_a_new_edit_ends_redo(shared_page):
    page = show(shared_page, ball())
    enter(page, "r(t)", "R sin(", "error")
    click(page, button(page, "Undo"))
    expect(field(page, "r(t)")).to_have_value("R sin t")
    expect(button(page, "Redo")).to_be_enabled()
    click(page, radio(page, "Slices"))
    expect(button(page, "Redo")).to_be_disabled()
    click(page, button(page, "Undo"))
    assert current_scene(page) == ball()


def test_undo_brings_back_work_that_an_example_replaced(shared_page):
    page = show(shared_page, ball())
    enter(page, "z(t)", "-3 cos t")
    show(page, "#example=conic-sections")
    click(page, button(page, "Undo"))
    expect(field(page, "z(t)")).to_have_value("-3 cos t")
    click(page, button(page, "Redo"))
    expect(page.get_by_role("heading", name="Conic sections")).to_be_visible()


def test_turning_an_outline_is_one_step(shared_page):
    page = show(shared_page, "#example=torus-cusps")
    before = drawn_lines(page)
    orbit(page)
    turned = drawn_lines(page)
    assert turned != before
    click(page, button(page, "Undo"))
    assert drawn_lines(page) == before
    click(page, button(page, "Redo"))
    assert drawn_lines(page) == turned


def test_half_typed_work_survives_a_reload_straight_after_an_edit(page, site_url):
    page.goto(site_url + link(ball()))
    field(page, "z(t)").fill("-2 cos t")
    field(page, "z(t)").fill("-3 cos(")
    page.reload()
    expect(field(page, "z(t)")).to_have_value("-3 cos(")


def test_a_scene_too_large_for_the_address_asks_before_leaving_and_survives_a_reload(shared_page, site_url):
    page = show(shared_page, ball())
    open_large_scene(page)
    expect(page).to_have_url(site_url + "#")
    field(page, "z(t)").click()
    enter(page, "z(t)", "-3 cos t")
    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    settle(page)
    assert asked == ["beforeunload"]
    expect(field(page, "z(t)")).to_have_value("-3 cos t")
    expect(page.get_by_role("heading", name="Large")).to_be_visible()
