"""Intersections: the handles, the coarse and the exact answer, and what is drawn."""

import math

import numpy as np
import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    click,
    current_scene,
    drag,
    enter,
    example,
    fact,
    orbit,
    radio,
    settle,
    show,
    spot,
    summary,
    switch,
    tube_of,
    view,
    wavy,
)


def ball(radius=2, t=("-pi/2", "pi/2"), **placement):
    return {
        "type": "revolution",
        "profile": {"r": f"{radius} cos t", "z": f"{radius} sin t", "t": list(t)},
        **placement,
    }


def rod(radius, **placement):
    return {"type": "revolution", "profile": {"r": str(radius), "z": "t", "t": [-3, 3]}, **placement}


def with_ball(other):
    query = {"type": "intersection", "surfaces": ["a", "b"]}
    return {"version": 1, "surfaces": {"a": ball(), "b": other}, "queries": [query]}


def curves(page):
    return page.get_by_role("img", name="Curves of the intersection")


def legend(page):
    return page.get_by_role("list", name="Surfaces and curves")


def test_dragging_shows_a_coarse_answer_and_releasing_the_exact_one(shared_page):
    page = show(shared_page, with_ball(ball(1.5, origin=["1 + 1", 0, 0])))
    x, y = spot(button(page, "Move b"))
    page.mouse.move(x, y - 50)
    page.mouse.down()
    page.mouse.move(x, y - 100, steps=2)
    expect(summary(page)).to_contain_text("coarse")
    expect(page.get_by_text("Coarse while you drag")).to_be_visible()
    page.mouse.up()
    settle(page)
    assert "coarse" not in summary(page).inner_text()
    formula, _, z = current_scene(page)["surfaces"]["b"]["origin"]
    assert (formula, z > 0.2) == ("1 + 1", True)
    apart = math.hypot(2, z)
    along = (apart**2 + 2**2 - 1.5**2) / (2 * apart)
    assert fact(page, "Length") == pytest.approx(2 * math.pi * math.sqrt(2**2 - along**2), rel=1e-3)
    expect(page.get_by_role("heading", name="Curves in true shape")).to_be_visible()


def test_keys_move_and_turn_a_surface_and_a_ring_turns_it(shared_page):
    page = show(shared_page, with_ball(rod(1, origin=[1.5, 0, 0])))
    button(page, "Move b").press("Shift+ArrowUp")
    settle(page)
    origin = current_scene(page)["surfaces"]["b"]["origin"]
    assert origin[:2] == [1.5, 0] and origin[2] > 0
    click(page, radio(page, "Turn"))
    for _ in range(2):
        button(page, "Turn b").press("Shift+PageUp")
    settle(page)
    turned = current_scene(page)["surfaces"]["b"]
    assert (turned["origin"], turned["axis"]) == (origin, pytest.approx([0, -0.5, math.sqrt(0.75)], abs=2e-4))
    x, y = spot(button(page, "Turn b"))
    drag(page, (x, y - 78), (40, 30))
    assert current_scene(page)["surfaces"]["b"]["axis"] != turned["axis"]


def test_the_keys_move_a_surface_as_the_camera_sees_it_now(shared_page):
    page = show(shared_page, with_ball(rod(1, origin=[1.5, 0, 0])))
    handle = button(page, "Move b")
    before = spot(handle)
    orbit(page, (-250, 0))
    assert spot(handle) != pytest.approx(before, abs=20)
    handle.press("ArrowRight")
    settle(page)
    x, y, z = current_scene(page)["surfaces"]["b"]["origin"]
    assert (x < 1.5, y, z) == (True, 0, 0)


@pytest.mark.parametrize(
    ("other", "words", "entry"),
    [
        (rod(1, origin=[1, 0, 0]), "1 crossing", "crossing"),
        (rod(1, origin=[3, 0, 0]), "1 isolated point", "isolated point"),
        (rod(2), "1 tangent curve", "tangent curve"),
        (ball(t=(0.5, "pi/2")), "1 common region", "edge of a common region"),
    ],
)
def test_each_kind_of_contact_is_named(shared_page, other, words, entry):
    page = show(shared_page, with_ball(other))
    expect(summary(page)).to_contain_text(words)
    expect(legend(page)).to_contain_text(entry)


def test_surfaces_that_are_apart_show_their_distance(shared_page):
    page = show(shared_page, with_ball(rod(1, origin=[1.5, 0, 0])))
    drawn = curves(page).inner_html()
    orbit(page)
    assert curves(page).inner_html() != drawn
    enter(page, "Origin x", "4.25")
    expect(summary(page)).to_have_text("The surfaces do not meet")
    assert (fact(page, "Least distance"), page.locator(".gap text").text_content()) == (1.25, "1.25")


def test_translucency_is_in_the_scene_and_a_click_selects_a_surface(shared_page):
    page = show(shared_page, with_ball(rod(0.3, origin=[0, 1.9, 0])))
    opaque = view(page).screenshot()
    click(page, switch(page, "Translucent"))
    assert view(page).screenshot() != opaque
    assert current_scene(page)["queries"][0]["translucent"] is True
    page.mouse.click(*spot(view(page), 0.35, 0.5))
    expect(button(page, "Move a")).to_be_attached()


def test_a_lone_surface_meets_itself_and_is_offered_a_pipe(shared_page):
    page = show(shared_page, wavy())
    click(page, radio(page, "Intersect"))
    expect(summary(page)).to_have_text("No self-intersection")
    click(page, button(page, "Add a pipe through it"))
    expect(summary(page)).to_contain_text("2 loops")
    page.get_by_role("combobox", name="Second surface").select_option(label="itself")
    settle(page)
    assert current_scene(page)["queries"][0] == {"type": "self-intersection", "surface": "vase"}
    # A surface without quadrics leaves the intersection, which would be refused in every mode.
    click(page, radio(page, "Parametric surface"))
    expect(radio(page, "Section")).to_be_checked()


def test_queries_follow_a_surface_that_is_renamed_duplicated_or_removed(shared_page):
    scene = with_ball(rod(1))
    scene["queries"].append({"type": "section", "surface": "b", "plane": {"normal": [0, 0, 1]}})
    page = show(shared_page, scene)
    button(page, "Rename the surface").click()
    name = page.get_by_role("textbox", name="Name of the surface")
    for text in ("a", "drill"):
        name.fill(text)
        name.press("Enter")
        expect(page.get_by_text("Another surface has this name.")).to_have_count(int(text == "a"))
    click(page, button(page, "Duplicate the surface"))
    renamed = current_scene(page)
    assert list(renamed["surfaces"]) == ["a", "drill", "drill 2"]
    assert (renamed["queries"][0]["surfaces"], renamed["queries"][1]["surface"]) == (["a", "drill"], "drill")
    page.get_by_role("combobox", name="Surface", exact=True).select_option("drill")
    click(page, button(page, "Remove the surface"))
    left = current_scene(page)["queries"]
    assert [(query["type"], query["surface"]) for query in left] == [("self-intersection", "a"), ("section", "a")]
    click(page, button(page, "Put it back"))
    assert current_scene(page) == renamed


def test_a_placed_canals_point_follows_the_pointer(shared_page):
    spine = {"points": [[0, 0, 0, 0.4], [2, 1, 0, 0.4], [4, 0, 1, 0.4]], "smooth": True}
    page = show(shared_page, tube_of(spine, origin=[5, -3, 2], axis=[1, 0, 0], across=[0, 1, 1]))
    point = button(page, "Point 2")
    start = spot(point)
    drag(page, start, (20, -15))
    assert np.subtract(spot(point), start) == pytest.approx([20, -15], abs=3)


def test_the_modes_fit_on_one_line_and_a_canal_example_opens(shared_page):
    page = show(shared_page, example("two-canals"))
    assert radio(page, "Section").bounding_box()["y"] == radio(page, "Intersect").bounding_box()["y"]
    expect(summary(page)).to_contain_text("1 loop")
    assert float(page.get_by_role("row", name="Ruled out").get_by_role("cell").inner_text().rstrip("%")) > 90
