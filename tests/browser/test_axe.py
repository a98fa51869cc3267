"""axe-core finds no serious or critical fault, in any mode or dialog, in either theme."""

import pytest
from playwright.sync_api import expect

from file_actions import dismiss, upload
from page_actions import ball, button, click, enter, radio, run_package, show, unfold

AUDIT = """async (rules) => {
    const { violations, passes } = await axe.run(document, { preload: false, resultTypes: ["violations"], ...rules });
    const faults = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    return {
        faults: faults.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
        passed: passes.map(({ id }) => id),
    };
}"""

# The theme changes nothing but colours.
RULES = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}


@pytest.fixture
def page(shared_page):
    if not shared_page.evaluate("'axe' in window"):
        run_package(shared_page, "axe-core/axe.min.js")
    yield shared_page
    dismiss(shared_page)


def audit(page):
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        report = page.evaluate(AUDIT, RULES[theme])
        assert not report["faults"], "\n".join([theme, *report["faults"]])
        assert "color-contrast" in report["passed"]


@pytest.mark.parametrize(
    "example", ["chalice", "hills", "knot-outline", "vase-isophotes", "pipe-tee", "tilted-torus&embed=1"]
)
def test_each_mode(page, example):
    audit(show(page, f"#example={example}"))


def test_unfolded_options_a_table_and_a_fault(page):
    show(page, "#example=bezier-tube")
    for name in ("Axis and origin", "Title and notes", "Scene as JSON"):
        unfold(page, name)
    enter(page, "Notes", "Look.")
    enter(page, "Plane normal x", "1 +", "error")
    audit(page)
    button(page, "Scene as JSON").click()


def test_presenting(page):
    click(show(page, "#example=tilted-torus"), button(page, "Present"))
    audit(page)


def test_the_gallery(page):
    button(show(page, ball()), "Examples").click()
    audit(page)


def test_the_share_dialog(page):
    button(show(page, ball()), "Share…").click()
    expect(page.get_by_role("img", name="QR code")).to_be_visible()
    audit(page)


def test_the_export_dialog(page):
    button(show(page, "#example=tilted-torus"), "Export…").click()
    audit(page)
    radio(page, "Sheets for cutting").check()
    expect(page.get_by_role("dialog").get_by_role("img")).to_be_visible()
    audit(page)


def test_the_dialog_that_opens_a_file(page):
    upload(show(page, ball()), "cells.csv", "1\t2\n2\t5\n4\t6\n")
    expect(page.get_by_role("group", name="not clear which columns")).to_be_visible()
    audit(page)
