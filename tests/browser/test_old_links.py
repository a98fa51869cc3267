"""The page opens the version 1 links that tests/scene/test_links_v1.py keeps."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from page_actions import button, radio, show, summary

LINKS = json.loads((Path(__file__).parents[1] / "scene" / "links_v1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", LINKS, ids=lambda case: case["name"])
def test_an_old_link_opens(shared_page, case):
    page = show(shared_page, case["link"])
    expect(radio(page, case["mode"])).to_be_checked()
    if case["summary"]:
        expect(summary(page).get_by_role("strong")).to_have_text(case["summary"])
    else:
        expect(button(page, "Add a cutting plane")).to_be_enabled()
    assert page.url.endswith(case["link"])
