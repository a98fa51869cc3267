"""Choosing what is shown, contours that follow the camera, and the frozen view."""

import math
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import quadrica
from page_actions import (
    button,
    click,
    current_query,
    current_scene,
    drawn_curves,
    drawn_lines,
    enter,
    example,
    examples_of,
    expect_alert,
    fact,
    field,
    orbit,
    radio,
    settle,
    show,
    slider,
    spot,
    summary,
    unlink,
    view,
    wavy,
)

BALL = {"type": "revolution", "profile": {"r": "sin(t)", "z": "-cos(t)", "t": [0, "pi"]}}


def ball(**viewpoint):
    return {"version": 1, "surfaces": {"ball": BALL}, "queries": [{"type": "contour", "surface": "ball", **viewpoint}]}


def legend(page):
    return page.get_by_role("list", name="Contour")


def compass(page):
    """How the x, y and z axes look on screen, which tells where the camera is."""
    paths = page.locator(".compass path").evaluate_all("(paths) => paths.map((p) => p.getAttribute('d'))")
    return np.array([path.partition("L")[2].split() for path in paths], float) / 20


def camera_direction(page):
    right, down = compass(page).T
    return np.cross(right, down)


def unit(vector):
    return np.array(vector) / np.linalg.norm(vector)


@pytest.mark.parametrize("name", examples_of("contour"))
def test_an_example_opens_at_its_view_with_the_native_numbers(shared_page, name):
    page = show(shared_page, f"#example={name}")
    scene = example(name)
    contour = quadrica.run(scene)["results"][0]
    assert fact(page, "Length of the contour") == pytest.approx(contour["length"], rel=1e-4)
    expect(summary(page)).to_contain_text(f"{sum(curve['visible'] for curve in contour['curves'])} visible curve")
    assert camera_direction(page) == pytest.approx(unit(scene["queries"][0]["direction"]), abs=1e-3)
    assert "silhouette visible" in drawn_lines(page)
    assert page.url.endswith(f"#example={name}")


def test_switching_what_is_shown_loses_nothing(shared_page):
    page = show(shared_page, wavy())
    section = drawn_curves(page)
    click(page, radio(page, "Outline"))
    expect(summary(page)).to_contain_text("visible curve")
    enter(page, "Parallels", "3")
    click(page, radio(page, "Isophotes"))
    enter(page, "Angles", "40")
    before = current_scene(page)["queries"]
    click(page, radio(page, "Section"))
    assert drawn_curves(page) == section
    after = current_scene(page)["queries"]
    assert after[0] == wavy()["queries"][0]
    assert sorted(after, key=str) == sorted(before, key=str)
    click(page, radio(page, "Isophotes"))
    expect(field(page, "Angles")).to_have_value("40")
    expect(field(page, "Parallels")).to_have_value("3")


def test_a_bad_query_is_refused_even_when_it_is_not_shown(shared_page):
    scene = wavy()
    scene["queries"].append({"type": "contour", "surface": "vase", "direction": [0, 0, 0]})
    page = show(shared_page, scene, "error")
    expect_alert(page, "queries[1].direction")
    expect(field(page, "Scene as JSON")).to_be_visible()


def test_the_contour_follows_the_camera_during_a_drag_and_the_address_keeps_the_view(shared_page):
    page = show(shared_page, "#example=torus-cusps")
    expect(legend(page)).to_have_text(re.compile(r"visible 3\s*hidden 2\s*cusp 4"))
    x, y = spot(view(page), 0.9, 0.3)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y + 90, steps=4)
    expect(summary(page)).to_contain_text("2 visible curves,")
    expect(legend(page)).not_to_contain_text("cusp")
    page.mouse.up()
    settle(page)
    contour, drawing = current_scene(page)["queries"]
    assert drawing["projection"] == {"type": "orthographic", "direction": contour["direction"]}
    assert camera_direction(page) == pytest.approx(contour["direction"], abs=2e-3)

    page.wait_for_url(lambda url: "#s=" in url and unlink(url)["queries"][0] == contour)
    address, lines = page.url, drawn_lines(page).keys()
    click(page, button(page, "Reset view"))
    expect(summary(page)).to_contain_text("4 cusps")
    show(page, "#" + address.partition("#")[2])
    assert camera_direction(page) == pytest.approx(contour["direction"], abs=2e-3)
    assert drawn_lines(page).keys() == lines


def test_zooming_a_parallel_view_leaves_the_scene_alone(shared_page):
    page = show(shared_page, "#example=paper-paraboloid")
    page.mouse.move(*spot(view(page), 0.6, 0.4))
    page.mouse.wheel(0, -300)
    settle(page)
    assert current_scene(page) == example("paper-paraboloid")


def test_a_slider_tilts_the_torus_until_its_cusps_appear(shared_page):
    page = show(shared_page, "#example=torus-cusps")
    enter(page, "tilt value", "55")
    expect(summary(page)).not_to_contain_text("cusp")
    enter(page, "tilt value", "65")
    expect(summary(page)).to_contain_text("4 cusps")


def test_a_typed_direction_turns_the_camera(shared_page):
    page = show(shared_page, ball(direction=[-1, 0, 0]) | {"parameters": {"lean": 0.5}})
    enter(page, "Direction y", "2 lean")
    assert camera_direction(page) == pytest.approx(unit([-1, 1, 0]), abs=1e-3)
    enter(page, "lean value", "0")
    assert camera_direction(page) == pytest.approx([-1, 0, 0], abs=1e-3)


def test_perspective_puts_the_eye_where_the_camera_is(shared_page):
    page = show(shared_page, ball(direction=[-1, 0, 0]))
    assert fact(page, "Length of the contour") == pytest.approx(2 * math.pi, rel=1e-3)
    click(page, radio(page, "Perspective"))
    orbit(page)
    eye = current_query(page, "contour")["eye"]
    assert current_query(page, "drawing")["projection"]["eye"] == eye
    assert camera_direction(page) == pytest.approx(-unit(eye), abs=2e-3)
    radius = math.sqrt(1 - 1 / np.dot(eye, eye))
    assert fact(page, "Length of the contour") == pytest.approx(2 * math.pi * radius, rel=1e-3)
    click(page, radio(page, "Parallel"))
    assert current_query(page, "contour").keys() == {"type", "surface", "direction"}


def test_a_bad_viewpoint_is_refused_beside_its_field_and_an_eye_inside_works(shared_page):
    page = show(shared_page, ball(eye=[3, 0, 0]))
    expect(radio(page, "Perspective")).to_be_checked()
    lines = drawn_lines(page)
    enter(page, "Eye x", "1", "error")
    expect(field(page, "Eye x")).to_have_accessible_description(re.compile("surface"))
    assert drawn_lines(page) == lines
    enter(page, "Eye x", "0.5")
    expect(summary(page)).to_contain_text("No contour from here")
    show(page, ball(direction=[0, 1, 0]))
    enter(page, "Direction y", "0", "error")
    expect(field(page, "Direction y")).to_have_accessible_description(re.compile("zero"))


@pytest.mark.parametrize(("camera", "mark"), [("Parallel", "viewing direction"), ("Perspective", "eye")])
def test_a_frozen_contour_stays_while_the_camera_walks_round(shared_page, camera, mark):
    page = show(shared_page, "#example=knot-outline")
    click(page, radio(page, camera))
    expect(slider(page, "Touching sphere")).to_be_disabled()
    click(page, button(page, "Freeze the view"))
    scene, seen_from = current_scene(page), camera_direction(page)
    assert scene["queries"][0]["frozen"] is True
    orbit(page, (-150, 0))
    assert np.dot(camera_direction(page), seen_from) < 0.7
    assert current_scene(page) == scene
    expect(legend(page)).to_contain_text("polar cylinder")
    expect(page.locator(".viewer")).to_contain_text(mark)

    click(page, button(page, "Freeze the view"))
    contour = current_query(page, "contour")
    assert "frozen" not in contour
    assert camera_direction(page) == pytest.approx(contour.get("direction") or -unit(contour["eye"]), abs=0.05)
    expect(legend(page)).not_to_contain_text("polar cylinder")


def test_a_frozen_scene_has_no_say_in_how_the_next_is_framed(shared_page):
    page = show(shared_page, "#example=torus-cusps")
    cusps = page.locator(".cusps").get_attribute("d")
    large = ball(direction=[-1, 0, -1], frozen=True)
    large["surfaces"]["ball"] = {**BALL, "profile": {"r": "50", "z": "t", "t": [0, 90]}}
    show(page, large)
    show(page, "#example=torus-cusps")
    assert page.locator(".cusps").get_attribute("d") == cusps


def test_the_touching_sphere_slides_along_the_axis(shared_page):
    page = show(shared_page, ball(direction=[-1, 0, -1], frozen=True))
    expect(button(page, "Freeze the view")).to_have_attribute("aria-pressed", "true")
    sphere, points = slider(page, "Touching sphere"), page.locator(".contour-point")
    expect(sphere).to_have_attribute("aria-valuetext", re.compile("two contour points"))
    expect(points).to_have_count(2)
    height = float(points.first.get_attribute("cy")) + float(points.last.get_attribute("cy"))
    sphere.press("PageUp")
    settle(page)
    assert float(points.first.get_attribute("cy")) + float(points.last.get_attribute("cy")) < height - 10
    sphere.press("End")
    sphere.press("PageDown")
    expect(sphere).to_have_attribute("aria-valuetext", re.compile("no contour point"))
    expect(points).to_have_count(0)


def test_one_surface_hides_another(shared_page):
    scene = {"version": 1, "surfaces": {"near": BALL, "far": {**BALL, "origin": [-3, 1, 0]}}, "queries": []}
    page = show(shared_page, scene)
    click(page, radio(page, "Outline"))
    for axis, value in zip("xyz", ("-1", "0", "0"), strict=True):
        enter(page, f"Direction {axis}", value)
    assert fact(page, "Length of the contour") == pytest.approx(4 * math.pi, rel=1e-3)
    assert fact(page, "Visible part") == pytest.approx(4 * math.pi - 2 * math.pi / 3, rel=1e-3)
