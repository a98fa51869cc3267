"""The panes "How it works" and "Compare"."""

import re

import pytest
from playwright.sync_api import expect

import quadrica
from page_actions import (
    button,
    current_scene,
    current_surface,
    enter,
    field,
    follow,
    link,
    python_held,
    radio,
    run_axe,
    scene_of,
    settle,
    show,
    slider,
    summary,
    switch,
    unfold,
    wavy,
)
from pictures import view_pixels

SHORT = {"r": "2 + sin(t)", "z": "t", "t": [0, 1]}


def pane(page, name="How it works"):
    return page.get_by_role("region", name=name, exact=True)


def answered(page, name="How it works"):
    settle(page)
    expect(pane(page, name)).to_have_attribute("aria-busy", "false", timeout=60_000)
    return pane(page, name)


def opened(page, name="How it works"):
    button(page, name).click()
    return answered(page, name)


def lessons(page):
    return page.get_by_role("combobox", name="Lesson")


def take(page, title, step=1):
    lessons(page).select_option(label=title)
    answered(page)
    if step > 1:
        page.get_by_role("button", name=f"Step {step}:").click()
    return answered(page)


def test_the_fit_is_stepped_through_by_keyboard_with_the_scene_s_numbers(shared_page):
    count = quadrica.Revolution(r="2 + sin(t)", z="t", t=(0, 6)).decompose(1e-3).count
    page = show(shared_page, wavy(tolerance=1e-3, units="mm"))
    button(page, "How it works").press("Enter")
    lesson = answered(page)
    expect(lesson.get_by_role("heading")).to_have_text("Split the profile")
    button(page, "Next").focus()
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    expect(lesson).to_contain_text("Round 1 has 4 patches")
    slider(page, "Round").press("End")
    expect(lesson).to_contain_text(f"has {count} patches on the curved spans, with none over the tolerance")
    button(page, "Next").press("Enter")
    expect(lesson).to_contain_text(re.compile(rf"With {count} patches it is at most 0\.000\d+ mm"))
    expect(lesson.get_by_role("img", name="The error along the profile")).to_be_visible()
    expect(lesson.get_by_role("math")).to_contain_text("≤ε=0.001")
    page.keyboard.press("Enter")
    expect(lesson.get_by_role("heading")).to_have_text("A shell round each patch")
    button(page, "Back to the result").press("Enter")
    expect(button(page, "How it works")).to_be_focused()
    expect(summary(page)).to_contain_text("conic arcs")


def test_a_step_follows_edits_and_outlasts_a_fault(shared_page):
    page = show(shared_page, scene_of({"r": "2 + sin(t)", "z": "t", "t": [0, 12]}, (1, 0, 0), (2.5, 0, 0)))
    opened(page)
    lesson = take(page, "Tracing arcs into loops", 4)
    expect(lesson).to_contain_text("The section has 2 loops")
    enter(page, "r(t)", "2 + sin(", "error")
    expect(lesson).to_contain_text("The section has 2 loops")
    enter(page, "r(t)", "2 + sin(1.5t)")
    expect(lesson).to_contain_text("The section has 3 loops")
    enter(page, "r(t)", "1")
    expect(lesson).to_contain_text("The plane misses the surface")


def test_a_step_draws_in_the_view_and_closing_puts_the_picture_back(shared_page):
    def picture():
        settle(page)
        return view_pixels(page).astype(int)

    def differs(other):
        return abs(picture() - other).max() > 2  # the corners of buttons may be rounded a shade differently

    page = show(shared_page, wavy())
    button(page, "Reset view").click()
    before = picture()
    button(page, "How it works").click()
    take(page, "Fitting quadrics to a profile", 2)
    one = picture()
    slider(page, "Patch").press("Home")
    answered(page)
    assert differs(one)
    take(page, "Clipping shells by a plane")
    button(page, "How it works").click()
    button(page, "Reset view").click()
    assert not differs(before)


def test_big_patches_raise_the_tolerance_and_put_it_back(shared_page):
    page = show(shared_page, wavy(tolerance=1e-4))
    opened(page)
    switch(page, "Big patches").check()
    answered(page)
    expect(field(page, "Tolerance value")).to_have_value("0.003")
    switch(page, "Big patches").uncheck()
    assert current_scene(page)["tolerance"] == 1e-4


def test_a_lesson_brings_its_mode_and_a_mode_its_lesson(shared_page):
    page = show(shared_page, wavy())
    opened(page)
    lesson = take(page, "Sweeping through transitions", 2)
    expect(radio(page, "Slices")).to_be_checked()
    expect(lesson.get_by_role("img", name="The Reeb graph")).to_be_visible()
    radio(page, "Outline").check()
    expect(lesson.get_by_role("heading")).to_have_text("A sphere touches each circle")


@pytest.mark.parametrize(
    ("title", "why", "step", "words"),
    [
        ("Cone-spheres and RQ-spheres", "needs a canal surface", 2, r"Cones overlap at \d+ of \d+ joints"),
        ("Cylinders closing in on a plane", "needs a canal surface", 3, r"\d+ of \d+ pieces remain"),
        ("Two cylinder trees closing in", "needs two surfaces", 2, r"Round 1 tests \d+ pairs and keeps \d+"),
    ],
)
def test_a_lesson_that_does_not_suit_says_why_and_goes_on_in_an_example(shared_page, title, why, step, words):
    page = show(shared_page, wavy())
    opened(page)
    lesson = take(page, title)
    expect(lesson).to_contain_text(why)
    lesson.get_by_role("link", name="Open an example that suits it").press("Enter")
    page.get_by_role("button", name=f"Step {step}:").click()
    expect(lesson).to_contain_text(re.compile(words))


def test_the_last_scene_offers_no_steps_while_its_lesson_goes_on_in_an_example(shared_page):
    page = show(shared_page, wavy())
    opened(page)
    lesson = take(page, "Cone-spheres and RQ-spheres")
    way_on = lesson.get_by_role("link", name="Open an example that suits it")
    # The click comes some time before the address changes. Here they are parted for as long as Python needs.
    way_on.evaluate("(link) => link.addEventListener('click', (event) => event.preventDefault(), { once: true })")
    way_on.click()
    expect(answered(page)).to_contain_text("needs a canal surface")
    way_on.click()
    page.get_by_role("button", name="Step 2:").click()
    expect(lesson).to_contain_text("Cones overlap")

    with python_held(page):
        follow(page, link(wavy()))
        expect(lesson).to_contain_text("Waiting for the scene")
        expect(lesson.get_by_role("navigation", name="Steps")).to_have_count(0)
    expect(answered(page).get_by_role("heading")).to_have_text("Split the profile")


def test_a_press_too_many_on_next_lesson_does_not_return_to_the_last(shared_page):
    page = show(shared_page, wavy())
    opened(page)
    take(page, "Fitting quadrics to a profile", 4)
    with python_held(page):
        button(page, "Next lesson").click()
        button(page, "Next").click()
    answered(page)
    expect(lessons(page)).to_have_value("shells")


@pytest.mark.parametrize(("name", "words"), [("How it works", "Split the profile"), ("Compare", "Fewest here")])
def test_a_pane_is_filled_again_when_the_same_scene_is_opened_again(shared_page, name, words):
    page = show(shared_page, scene_of(SHORT, tolerance=1e-4))
    opened(page, name)
    show(page, scene_of(SHORT, tolerance=1e-4))
    expect(answered(page, name)).to_contain_text(words)


def test_the_methods_are_compared_and_one_is_taken(shared_page):
    page = show(shared_page, scene_of(SHORT, tolerance=1e-4))
    compare = opened(page, "Compare")

    def expect_counts(tolerance):
        for method, title in {"cone": "Cones", "conic": "Conics", "biconic": "Bi-conics", "spline": "Spline"}.items():
            count = quadrica.Revolution(**SHORT, method=method).decompose(tolerance).count
            expect(compare.get_by_role("group", name=title, exact=True)).to_contain_text(
                re.compile(rf"\D{count} patch")
            )

    expect_counts(1e-4)
    expect(compare.get_by_role("img", name="Patches against tolerance")).to_be_visible()
    unfold(page, "The plot as a table")
    cones = quadrica.Revolution(**SHORT, method="cone").decompose(1e-3).count
    expect(compare.get_by_role("row", name=re.compile(r"^0\.001 ")).get_by_role("cell").first).to_have_text(str(cones))
    enter(page, "Tolerance value", "1e-5")
    expect_counts(1e-5)
    radio(page, "Spline").press("ArrowLeft")
    assert current_surface(page)["method"] == "biconic"


def test_a_tube_has_two_schemes_and_a_graph_none(shared_page):
    page = show(shared_page, "#example=hills")
    button(page, "Compare").click()
    compare = pane(page, "Compare")
    expect(compare).to_contain_text("no methods to compare")
    compare.get_by_role("link", name="two schemes").click()
    expect(compare.get_by_role("group", name="RQ-sphere")).to_contain_text("0 overlaps")
    expect(compare).to_contain_text("Fewest here: RQ-sphere.")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_both_panes_fit_a_phone_and_pass_axe(shared_page, theme):
    def check():
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        assert run_axe(page, ".results")[0] == []

    shared_page.set_viewport_size({"width": 375, "height": 700})
    shared_page.emulate_media(color_scheme=theme)
    page = show(shared_page, scene_of(SHORT, tolerance=1e-4))
    opened(page)
    take(page, "Fitting quadrics to a profile", 3)
    check()
    button(page, "Compare").click()
    answered(page, "Compare")
    check()
