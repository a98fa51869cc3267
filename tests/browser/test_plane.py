"""The plane and the 3D view."""

import math
import re

import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    click,
    current_plane,
    drag,
    drawn_curves,
    enter,
    fact,
    link,
    scene_of,
    settle,
    show,
    slider,
    spot,
    summary,
    switch,
    view,
    wavy,
)

SPHERE = {"r": "2 sin(t)", "z": "-2 cos(t)", "t": [0, "pi"]}
TORUS = {"r": "3 + cos(t)", "z": "sin(t)", "t": [0, "2pi"]}


def test_dragging_the_handle_slides_the_plane_along_its_normal(shared_page):
    page = show(shared_page, scene_of(SPHERE, normal=("2/2", 0, 0), point=(0.2, 0, 0)))
    before = drawn_curves(page)
    drag(page, spot(button(page, "Move the plane")), (40, 0))
    plane = current_plane(page)
    assert plane["normal"] == ["2/2", 0, 0]
    assert plane["point"][0] > 0.4
    assert plane["point"][1:] == [0, 0]
    assert drawn_curves(page) != before
    assert fact(page, "Length") == pytest.approx(2 * math.pi * math.sqrt(4 - plane["point"][0] ** 2), rel=1e-5)


def test_the_plane_itself_can_be_grabbed_and_the_background_turns_the_view(shared_page):
    page = show(shared_page, scene_of(SPHERE, normal=(1, 0, 0), point=(0, 0, 0)))
    x, y = spot(button(page, "Move the plane"))
    drag(page, (x - 22, y + 28), (30, 0))
    moved = current_plane(page)
    assert moved["point"][0] > 0.1

    button(page, "Reset view").click()
    settle(page)
    home = spot(button(page, "Move the plane"))
    drag(page, spot(view(page), 0.04, 0.5), (60, 10))
    assert current_plane(page) == moved
    assert spot(button(page, "Move the plane")) != pytest.approx(home, abs=3)
    button(page, "Reset view").click()
    settle(page)
    assert spot(button(page, "Move the plane")) == pytest.approx(home, abs=1)


def test_an_edge_handle_tilts_the_plane(shared_page):
    page = show(shared_page, wavy(normal=(1, 0, 0)))
    before = drawn_curves(page)
    drag(page, spot(button(page, "Tilt the plane by its top edge")), (50, 0))
    x, y, z = current_plane(page)["normal"]
    assert x > 0.5
    assert y == 0
    assert z < -0.05
    assert drawn_curves(page) != before


def test_the_keyboard_and_the_fields_move_the_plane(shared_page):
    page = show(shared_page, scene_of(SPHERE, normal=(0, 0, 1), point=(0, 0, 0)))
    button(page, "Move the plane").press("ArrowUp")
    settle(page)
    assert current_plane(page)["point"][2] > 0
    enter(page, "Plane point z", "sqrt(3)")
    assert fact(page, "Enclosed area") == pytest.approx(math.pi, rel=1e-5)
    slider(page, "Plane offset").press("End")
    settle(page)
    expect(summary(page)).to_have_text("The plane misses the surface")


@pytest.mark.parametrize(("start", "words"), [(1.9, "1 crossing"), (3.9, "1 isolated point")])
def test_snap_to_tangent(shared_page, start, words):
    page = show(shared_page, scene_of(TORUS, normal=(3, 1, 0), point=(start * 10**0.5 / 3, 0, 0)))
    expect(summary(page)).not_to_contain_text(words)
    button(page, "Snap to tangent").click()
    settle(page)
    expect(summary(page)).to_contain_text(words)
    x, y, _ = current_plane(page)["point"]
    assert (3 * x + y) / 10**0.5 == pytest.approx(round(start), abs=1e-9)


def test_hovering_names_the_patch_and_cutting_away_shows_what_is_behind(shared_page):
    # A ball with a thin cone standing inside it.
    ball_and_cone = {
        "arcs": [
            {"points": [[0, 2], [2, 2], [2, 0]], "weights": [1, "sqrt(0.5)", 1]},
            {"points": [[2, 0], [2, -1], [1, -1.5]]},
            {"points": [[1, -1.5], [0, 1.5]]},
        ]
    }
    page = show(shared_page, scene_of(ball_and_cone, normal=(1, 0, 0), point=(0, 0, 0)))
    expect(page.get_by_role("list", name="Kinds of patch")).to_contain_text("cone")
    above_middle = spot(view(page), 0.5, 0.47)
    page.mouse.move(*above_middle)
    expect(page.get_by_role("tooltip")).to_contain_text(re.compile(r"(sphere|ellipsoid).*patch 1 of"))
    click(page, switch(page, "Cut away"))
    page.mouse.move(*above_middle)
    expect(page.get_by_role("tooltip")).to_contain_text("cone")


def test_moving_the_plane_neither_resends_the_surface_nor_leaks_buffers(page, site_url):
    page.add_init_script(
        """
        window.seen = { buffers: 0, textures: 0, shapes: 0 };
        const gl = WebGL2RenderingContext.prototype;
        for (const [name, count, change] of [
          ["createBuffer", "buffers", 1], ["deleteBuffer", "buffers", -1], ["createTexture", "textures", 1],
        ]) {
          const original = gl[name];
          gl[name] = function (...args) { seen[count] += change; return original.apply(this, args); };
        }
        window.Worker = class extends Worker {
          constructor(...args) {
            super(...args);
            this.addEventListener("message", ({ data }) => (seen.shapes += data.header?.includes("meridian") ? 1 : 0));
          }
        };
        """
    )
    # Python writes 2.0 where JavaScript would write 2, which must not count as a change of the surface.
    page.goto(site_url + link(scene_of({"points": [[1.0, 0.0], [2.0, 2.0], [1.0, 4.0]], "smooth": True})))
    settle(page)
    before, curves = page.evaluate("seen"), drawn_curves(page)
    assert before["shapes"] == 1
    for _ in range(3):
        slider(page, "Plane offset").press("ArrowLeft")
        settle(page)
    assert drawn_curves(page) != curves
    assert page.evaluate("seen") == before
