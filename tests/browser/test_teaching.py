"""Playing sliders, presenting, and the title and notes."""

import re

import pytest
from playwright.sync_api import expect

from page_actions import (
    ball,
    button,
    click,
    current_scene,
    drawn_curves,
    enter,
    fact,
    field,
    radio,
    settle,
    show,
    slider,
    summary,
    unfold,
    unlink,
    wavy,
)
from pictures import CURVE, near, view_pixels

# The first values that a slider takes from now on.
WATCH = """(slider, count) => {
    const values = [slider.valueAsNumber];
    window.watched = new Promise((done) => requestAnimationFrame(function look() {
        if (slider.valueAsNumber !== values.at(-1)) values.push(slider.valueAsNumber);
        if (values.length > count) done(values.slice(1));
        else requestAnimationFrame(look);
    }));
}"""


def played(page, name, count):
    slider(page, name).evaluate(WATCH, count)
    button(page, f"Play {name}").click()
    values = page.evaluate("window.watched")
    click(page, button(page, f"Pause {name}"))
    return values


def test_a_slider_plays_by_its_steps_turns_at_its_end_and_is_undone_at_once(shared_page):
    page = show(shared_page, ball(value=2.9, min=1, max=3, step=0.1))
    before = drawn_curves(page)
    assert played(page, "R", 4) == [3, 2.9, 2.8, 2.7]
    radius = float(field(page, "R value").input_value())
    assert fact(page, "Length") == pytest.approx(6.2832 * radius, rel=1e-3)
    click(page, button(page, "Undo"))
    expect(field(page, "R value")).to_have_value("2.9")
    assert drawn_curves(page) == before


def test_reduced_motion_plays_a_series_of_stills(shared_page):
    page = show(shared_page, ball(value=1, min=1, max=3))
    page.emulate_media(reduced_motion="reduce")
    assert played(page, "R", 2) == [1.25, 1.5]


@pytest.mark.parametrize(
    ("mode", "name"), [("Section", "Plane offset"), ("Slices", "Height"), ("Isophotes", "Light azimuth")]
)
def test_every_slider_can_play(shared_page, mode, name):
    page = show(shared_page, wavy())
    click(page, radio(page, mode))
    expect(page.get_by_role("button", name=re.compile("^Play "))).to_have_count(page.get_by_role("slider").count())
    facts = page.locator(".facts")
    before = facts.text_content()
    button(page, f"Play {name}").click()
    expect(facts).not_to_have_text(before)
    click(page, button(page, f"Pause {name}"))
    expect(button(page, f"Play {name}")).to_be_visible()


def test_one_slider_plays_at_a_time_and_typing_stops_it(shared_page):
    page = show(shared_page, ball())
    pauses = page.get_by_role("button", name=re.compile("^Pause "))
    button(page, "Play Plane offset").click()
    button(page, "Play R").click()
    expect(pauses).to_have_accessible_name("Pause R")
    enter(page, "R value", "2.25")
    expect(pauses).to_have_count(0)
    expect(field(page, "R value")).to_have_value("2.25")


def type_size(locator):
    return locator.evaluate("(element) => parseFloat(getComputedStyle(element).fontSize)")


def curve_width(page):
    """The usual thickness of the section in the 3D view, in pixels."""
    columns = near(view_pixels(page), CURVE).sum(axis=0)
    return sorted(columns[columns > 0])[(columns > 0).sum() // 4]


def test_presenting_has_large_type_thick_lines_and_the_sliders(shared_page):
    page = show(shared_page, ball())
    size, width = type_size(summary(page)), curve_width(page)
    click(page, button(page, "Present"))
    expect(field(page, "r(t)")).to_be_hidden()
    assert type_size(summary(page)) >= 1.35 * size
    assert curve_width(page) >= 1.4 * width
    slider(page, "R").press("Home")
    expect(page.get_by_role("region", name="Sliders")).to_have_text("R1")
    settle(page)
    page.keyboard.press("Escape")
    expect(field(page, "r(t)")).to_be_visible()
    assert type_size(summary(page)) == size


def test_the_title_and_notes_are_shown_and_saved_in_the_scene(shared_page):
    page = show(shared_page, ball())
    unfold(page, "Title and notes")
    enter(page, "Title", "Week 3")
    enter(page, "Notes", "Move the plane.\nWhen is the circle largest?")
    expect(page.get_by_role("heading", name="Week 3")).to_be_visible()
    expect(page).to_have_title("Week 3 – Quadrica")
    assert page.get_by_role("note").inner_text() == "Move the plane.\nWhen is the circle largest?"
    button(page, "Share…").click()
    expect(field(page, "Link")).to_have_value(re.compile("#s="))
    saved = unlink(field(page, "Link").input_value())
    button(page, "Done").click()
    assert saved == {**ball(), "title": "Week 3", "notes": "Move the plane.\nWhen is the circle largest?"}
    enter(page, "Notes", "")
    expect(page.get_by_role("note")).to_have_count(0)
    assert "notes" not in current_scene(page)


def test_notes_that_are_not_text_are_refused_beside_their_field(shared_page):
    page = show(shared_page, {**ball(), "notes": ["a"]}, "error")
    expect(field(page, "Notes")).to_have_attribute("aria-invalid", "true")
    enter(page, "Notes", "a")
    expect(page.get_by_role("note")).to_have_text("a")
