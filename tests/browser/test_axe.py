"""axe-core finds no serious or critical fault, in any mode or dialog, in either theme."""

import pytest
from playwright.sync_api import expect

from file_actions import upload
from page_actions import ball, button, click, enter, radio, run_axe, show, unfold

# The theme changes nothing but colours.
RULES = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}


def audit(page):
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        faults, passed = run_axe(page, **RULES[theme])
        assert not faults, "\n".join([theme, *faults])
        assert "color-contrast" in passed


@pytest.mark.parametrize(
    "example", ["chalice", "hills", "knot-outline", "vase-isophotes", "pipe-tee", "tilted-torus&embed=1"]
)
def test_each_mode(shared_page, example):
    audit(show(shared_page, f"#example={example}"))


def test_unfolded_options_a_table_and_a_fault(shared_page):
    page = show(shared_page, "#example=bezier-tube")
    for name in ("Axis and origin", "Title and notes", "Scene as JSON"):
        unfold(page, name)
    enter(page, "Notes", "Look.")
    enter(page, "Plane normal x", "1 +", "error")
    audit(page)


def test_presenting(shared_page):
    page = show(shared_page, "#example=tilted-torus")
    click(page, button(page, "Present"))
    audit(page)


def test_the_gallery(shared_page):
    page = show(shared_page, ball())
    button(page, "Examples").click()
    audit(page)


def test_the_share_dialog(shared_page):
    page = show(shared_page, ball())
    button(page, "Share…").click()
    expect(page.get_by_role("img", name="QR code")).to_be_visible()
    audit(page)


def test_the_export_dialog(shared_page):
    page = show(shared_page, "#example=tilted-torus")
    button(page, "Export…").click()
    audit(page)
    radio(page, "Sheets for cutting").check()
    expect(page.get_by_role("dialog").get_by_role("img")).to_be_visible()
    audit(page)


def test_the_dialog_that_opens_a_file(shared_page):
    page = show(shared_page, ball())
    upload(page, "cells.csv", "1\t2\n2\t5\n4\t6\n")
    expect(page.get_by_role("group", name="not clear which columns")).to_be_visible()
    audit(page)
