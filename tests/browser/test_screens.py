"""Laptops and projectors show the picture, the result and the controls at once."""

import pytest
from playwright.sync_api import expect

from page_actions import button, click, section_drawing, show, slider, summary, view


@pytest.fixture
def no_full_screen(shared_page):
    """It would not have the size that is asked for."""
    shared_page.evaluate("void Object.defineProperty(document, 'fullscreenEnabled', { configurable: true })")
    yield
    shared_page.evaluate("delete document.fullscreenEnabled")


@pytest.mark.usefixtures("no_full_screen")
@pytest.mark.parametrize(("width", "height"), [(1024, 768), (1366, 768)])
def test_nothing_needs_scrolling_and_no_words_cover_a_presented_picture(shared_page, width, height):
    shared_page.set_viewport_size({"width": width, "height": height})
    page = show(shared_page, "#example=conic-sections")
    parts = [view(page), section_drawing(page), summary(page), slider(page, "Plane offset"), slider(page, "tilt")]
    parts += [button(page, "Examples"), button(page, "Share…")]
    for part in parts:
        expect(part).to_be_in_viewport(ratio=0.99)
    click(page, button(page, "Present"))
    for part in parts:
        expect(part).to_be_in_viewport(ratio=0.99)
    canvas = view(page).bounding_box()
    for words in (page.get_by_role("note"), page.get_by_role("list", name="Kinds of patch")):
        assert words.bounding_box()["y"] >= canvas["y"] + canvas["height"] - 1
