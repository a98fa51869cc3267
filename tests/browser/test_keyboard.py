"""Using the page by keyboard alone, and hearing its results."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from page_actions import ball, button, current_plane, drawn_lines, field, press, radio, show, slider, view
from pictures import CURVE, near, view_pixels

CONTROLS = "button, a[href], select, textarea, input, [role=button], [role=slider], canvas"

# Controls that can be seen and used, and that the focus has not been on. A radio group is one stop.
MISSED = """(selector) => [...document.querySelectorAll(selector)]
    .filter((control) => control.checkVisibility() && !control.matches(":disabled, [type=radio]:not(:checked)"))
    .filter((control) => !window.visited.has(control))
    .map((control) => control.outerHTML.slice(0, 120))"""


@pytest.mark.parametrize("example", ["chalice", "pipe-tee"])
def test_tab_reaches_every_control(shared_page, example):
    page = show(shared_page, f"#example={example}")
    page.evaluate("window.visited = new Set()")
    page.evaluate("void addEventListener('focusin', (window.visit ??= ({ target }) => window.visited.add(target)))")
    page.locator(CONTROLS).first.focus()
    page.evaluate("window.visited.add(document.activeElement)")
    for _ in range(page.locator(f"{CONTROLS}, [tabindex]").count()):
        page.keyboard.press("Tab")
    assert page.evaluate(MISSED, CONTROLS) == []


def test_keys_turn_zoom_and_pan_the_view(shared_page):
    page = show(shared_page, ball())

    def circle():
        """The section's width, height and left end on screen."""
        rows, columns = np.nonzero(near(view_pixels(page), CURVE))
        return np.ptp(columns), np.ptp(rows), columns.min()

    button(page, "Skip to the picture").press("Enter")
    expect(view(page)).to_be_focused()
    expect(page.get_by_text("Arrow keys turn")).to_be_visible()
    width, height, _ = circle()
    press(page, "ArrowDown", "ArrowDown")
    assert circle()[1] > 1.2 * height
    press(page, "-", "-")
    smaller, _, left = circle()
    assert smaller == pytest.approx(0.757 * width, rel=0.06)
    press(page, "Shift+ArrowRight", "Shift+ArrowRight")
    assert circle()[2] == pytest.approx(left + 48, abs=5)


def test_keys_move_and_tilt_the_plane_by_its_handles(shared_page):
    page = show(shared_page, ball())
    view(page).focus()
    press(page, "Tab", "ArrowUp", "Tab", "ArrowUp")
    expect(button(page, "Tilt the plane by its top edge")).to_be_focused()
    plane = current_plane(page)
    assert plane["point"][2] > 0
    assert plane["normal"][:2] != [0, 0]


def test_the_outline_follows_the_keys(shared_page):
    page = show(shared_page, "#example=torus-cusps")
    before = drawn_lines(page)
    view(page).focus()
    press(page, "ArrowLeft")
    expect(field(page, "Direction y")).not_to_have_value("0")
    assert drawn_lines(page) != before


def test_the_focus_stays_through_modes_dialogs_and_presenting(shared_page):
    page = show(shared_page, ball())
    button(page, "Skip to the result").press("Enter")
    press(page, "ArrowRight")
    expect(radio(page, "Slices")).to_be_focused()
    expect(slider(page, "Height")).to_be_visible()
    for name in ("Share…", "Present"):
        button(page, name).focus()
        press(page, "Enter", "Escape")
        expect(button(page, name)).to_be_focused()


def test_results_are_announced_in_words(shared_page):
    page = show(shared_page, ball())
    result = page.get_by_role("status", name="Result")
    expect(result).to_contain_text(re.compile(r"^1 loop, .* Length 12\.56"))
    field(page, "Plane point z").fill("2")
    expect(result).to_contain_text("1 isolated point")
    radio(page, "Outline").press("Space")
    expect(result).to_contain_text("1 visible curve")
