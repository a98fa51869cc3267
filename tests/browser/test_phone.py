"""A screen 375 pixels wide, by touch."""

import pytest
from playwright.sync_api import expect

from page_actions import ball, button, drawn_curves, field, radio, settle, show, slider, spot, summary, view

# Controls that stick out of the screen, or are too small for a finger. Handles on the picture have a wider reach.
AWKWARD = """() => [...document.querySelectorAll("button:not(.view-handle), select, input, textarea")]
    .filter((control) => control.checkVisibility())
    .filter((control) => {
        const { left, right, width, height } = (control.closest("label") ?? control).getBoundingClientRect();
        return left < 0 || right > 375 || Math.min(width, height) < 24;
    })
    .map((control) => control.outerHTML.slice(0, 120))"""


@pytest.fixture(scope="module")
def phone(new_page, site_url):
    page = new_page(viewport={"width": 375, "height": 667}, has_touch=True, is_mobile=True)
    page.goto(site_url)
    yield page
    page.context.close()


def swipe(page, *fingers):
    """Each finger is its first pixel, and how far it goes."""
    session = page.context.new_cdp_session(page)
    for kind, fraction in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1), ("touchMove", 1)):
        points = [{"x": x + fraction * dx, "y": y + fraction * dy} for (x, y), (dx, dy) in fingers]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    session.detach()
    settle(page)


def test_every_mode_and_dialog_fits(phone):
    page = show(phone, ball())
    for mode in ("Slices", "Outline", "Isophotes", "Intersect", "Section"):
        radio(page, mode).tap()
        settle(page)
        expect(radio(page, mode)).to_be_checked()
        assert page.evaluate("document.documentElement.scrollWidth") == 375
        assert page.evaluate(AWKWARD) == []
    for name in ("Share…", "Export…"):
        button(page, name).tap()
        expect(button(page, "Done")).to_be_in_viewport(ratio=1)
        assert page.evaluate(AWKWARD) == []
        button(page, "Done").tap()


def test_fingers_move_the_plane_and_sliders_while_the_picture_stays_in_sight(phone):
    page = show(phone, "#example=chalice")
    for control in (button(page, "Move the plane"), slider(page, "knop"), button(page, "Point 9")):
        before = drawn_curves(page)
        control.evaluate("(control) => control.scrollIntoView({ block: 'nearest' })")
        swipe(page, (spot(control), (24, 0)))
        assert drawn_curves(page) != before
        expect(view(page)).to_be_in_viewport(ratio=0.99)
    expect(summary(page)).to_be_visible()


def test_one_finger_turns_and_two_zoom(phone):
    page = show(phone, "#example=torus-cusps")
    swipe(page, (spot(view(page), 0.2, 0.8), (60, 0)))
    expect(field(page, "Direction y")).not_to_have_value("0")
    show(page, "#example=bottle")

    def plane_height():
        top, bottom = (button(page, f"Tilt the plane by its {edge} edge").bounding_box() for edge in ("top", "bottom"))
        return abs(top["y"] - bottom["y"])

    before = plane_height()
    swipe(page, (spot(view(page), 0.1, 0.3), (0, 25)), (spot(view(page), 0.1, 0.8), (0, -25)))
    assert plane_height() < 0.8 * before
