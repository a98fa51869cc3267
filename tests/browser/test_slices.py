"""The Slices mode: the stack, its transitions, and the height slider."""

import math
import re
from itertools import combinations

import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    click,
    current_query,
    drag,
    enter,
    example,
    field,
    radio,
    scene_of,
    settle,
    show,
    slider,
    spot,
    summary,
    tube_of,
    wavy,
)
from pictures import view_pixels

RISE, TUBE = 3 * math.sin(math.radians(50)), 1.1  # of the tilted torus


def happening(page):
    return page.get_by_role("status", name="At this height")


def stack(page):
    return page.get_by_role("row", name="Stack")


def height(page):
    return float(slider(page, "Height").get_attribute("aria-valuenow"))


def press(page, key):
    slider(page, "Height").press(key)
    settle(page)


def marks(page):
    return page.get_by_role("img", name="Transitions")


def test_keys_stop_exactly_at_the_transitions(shared_page):
    page = show(shared_page, "#example=tilted-torus")
    expect(page.get_by_role("img", name="Reeb graph: 4 nodes, 4 edges")).to_be_visible()
    expect(summary(page)).to_contain_text("2 loops")
    expect(happening(page)).to_contain_text("No transition")
    press(page, "End")
    expect(summary(page)).to_have_text("1 isolated point")
    expect(happening(page)).to_contain_text("a loop is born")
    expect(button(page, "Transition above")).to_be_disabled()
    press(page, "PageDown")
    expect(summary(page)).to_contain_text("1 crossing")
    assert current_query(page, "section")["plane"]["point"][2] == pytest.approx(RISE - TUBE, abs=1e-12)
    press(page, "ArrowDown")
    assert height(page) == 1.1
    press(page, "ArrowUp")
    expect(slider(page, "Height")).to_have_attribute("aria-valuetext", "1.198, saddle")
    click(page, button(page, "Transition below"))
    assert height(page) == pytest.approx(TUBE - RISE, abs=1e-12)


def test_a_drag_snaps_and_sends_no_stack(shared_page):
    page = show(shared_page, "#example=paper-saddle")
    enter(page, "Height value", "0.6")
    expect(summary(page)).to_contain_text("2 branches")
    page.evaluate(
        """() => {
            const parse = JSON.parse;
            window.replies = [];
            JSON.parse = (text, revive) => (revive && replies.push(text), parse(text, revive));
            window.restore = () => (JSON.parse = parse);
        }"""
    )
    x, middle = spot(slider(page, "Height"), 0.3)
    drag(page, (x, middle - 40), (0, 37))
    replies = page.evaluate("restore(), replies")
    assert height(page) == pytest.approx(0, abs=1e-9)
    expect(summary(page)).to_contain_text("1 crossing")
    assert replies
    assert not any('"stack"' in reply or '"shape"' in reply for reply in replies)


def test_the_transitions_are_named_and_no_name_covers_another(shared_page):
    page = show(shared_page, "#example=hills")
    legend = page.get_by_role("list", name="Kinds of transition").get_by_role("listitem")
    expect(legend).to_have_count(7)
    boxes = [name.bounding_box() for name in marks(page).locator("text").all()]
    assert len(boxes) == 9
    for a, b in combinations(boxes, 2):
        assert any(a[at] + a[by] <= b[at] or b[at] + b[by] <= a[at] for at, by in (("x", "width"), ("y", "height")))
    legend.filter(has_text="peak").focus()
    expect(marks(page)).to_have_accessible_name("Transitions: peak, peak")


def test_a_kind_is_no_longer_singled_out_once_its_legend_is_gone(shared_page):
    page = show(shared_page, "#example=tilted-torus")
    page.get_by_role("list", name="Kinds of transition").get_by_role("listitem").filter(has_text="pit").hover()
    expect(marks(page)).to_have_accessible_name("Transitions: pit")
    show(page, scene_of({"r": "2", "z": "t", "t": [0, 4]}))
    page.mouse.move(0, 0)
    settle(page)
    red, green, _ = view_pixels(page).T
    assert ((red > green + 30) & (green > 100)).sum() > 20_000, "The cylinder is pink, and not greyed"


def test_a_surface_is_sliced_whatever_spaces_its_name_has(shared_page):
    scene = wavy()
    scene["surfaces"]["my  vase"] = scene["surfaces"]["vase"]
    page = show(shared_page, scene)
    click(page, radio(page, "Slices"))
    page.get_by_role("combobox", name="Slices of").select_option(index=1)
    settle(page)
    assert current_query(page, "slices")["surface"] == "my  vase"


def test_a_hidden_transition_is_faint(shared_page):
    scene = example("tilted-torus")
    scene["surfaces"]["torus"] = {"type": "revolution", "profile": {"r": "sin(t)", "z": "cos(t)", "t": [0, "pi"]}}
    page = show(shared_page, scene)
    expect(marks(page).locator(".name.hidden")).to_have_text("pit")


def test_heights_count_and_spacing_and_their_errors(shared_page):
    page = show(shared_page, "#example=paper-sphere")
    expect(radio(page, "Heights")).to_be_checked()
    expect(stack(page)).to_contain_text("11 layers")
    enter(page, "Heights of the layers", "4.5, 4.2, 3.5, -1")
    expect(stack(page)).to_contain_text("4 layers, 7 curves")
    click(page, radio(page, "Count"))
    assert current_query(page, "slices") == {"type": "slices", "surface": "cap", "normal": [0, 0, 1], "count": 4}
    panel = page.get_by_role("region", name="Stack")
    enter(page, "Number of layers", "10001", "error")
    expect(panel).to_contain_text("10,000")
    click(page, radio(page, "Spacing"))
    enter(page, "Spacing of the layers", "0", "error")
    expect(field(page, "Spacing of the layers")).to_have_accessible_description(re.compile("positive distance"))
    enter(page, "Spacing of the layers", "0.1")
    expect(stack(page)).to_contain_text("19 layers")
    enter(page, "Direction z", "0", "error")
    expect(panel).to_contain_text("zero vector")


@pytest.mark.parametrize(
    "scene", [wavy(), tube_of({"x": "2 cos(t)", "y": "2 sin(t)", "z": "t/2", "r": "0.5", "t": [0, 2]})]
)
def test_the_section_becomes_the_slice(shared_page, scene):
    page = show(shared_page, scene)
    before = summary(page).locator("strong").inner_text()
    click(page, radio(page, "Slices"))
    expect(summary(page)).to_contain_text(before)
    expect(stack(page)).to_contain_text("24 layers")
    click(page, radio(page, "Along y"))
    click(page, radio(page, "Section"))
    expect(field(page, "Plane normal y")).to_have_value("1")


def test_a_long_stack_shows_its_progress(shared_page):
    scene = example("paper-saddle")
    scene["queries"][0]["count"] = 1000
    shared_page.evaluate(
        """() => {
            const notices = document.querySelector(".notices");
            window.said = [];
            window.listener = new MutationObserver(() => said.push(notices.textContent));
            listener.observe(notices, { subtree: true, childList: true, characterData: true });
        }"""
    )
    page = show(shared_page, scene)
    assert any(" of 1,000 layers" in words for words in page.evaluate("listener.disconnect(), said"))
    expect(stack(page)).to_contain_text("1,000 layers (250 drawn), 2,000 curves")
