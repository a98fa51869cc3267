"""Version 1 links, which are in people's course pages and must open for good.

Add to links_v1.json, but never change or remove a link in it. Its results are closed forms, by their paths.
tests/browser/test_old_links.py opens the same links in the page.
"""

import json
from pathlib import Path

import pytest

import quadrica
from quadrica.io.link import decode

LINKS = json.loads(Path(__file__).with_name("links_v1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", LINKS, ids=lambda case: case["name"])
def test_an_old_link_gives_its_answer(case):
    results = quadrica.run(decode(case["link"]))["results"]
    for path, expected in case["results"].items():
        found = results
        for key in path.split("."):
            found = found[int(key) if key.isdigit() else key]
        assert found == pytest.approx(expected, rel=2e-3), path


def test_they_cover_every_type_of_version_1():
    scenes = [json.loads(decode(case["link"])) for case in LINKS]
    surfaces = [surface for scene in scenes for surface in scene["surfaces"].values()]
    assert {scene["version"] for scene in scenes} == {1}
    assert {surface["type"] for surface in surfaces} >= {"revolution", "canal", "parametric", "patches"}
    assert {surface.get("method") for surface in surfaces} >= {"biconic", "conic", "cone", "rq-sphere", "cone-sphere"}
    assert {query["type"] for scene in scenes for query in scene["queries"]} >= {
        *("section", "slices", "contour", "drawing", "isophote", "intersection", "self-intersection", "decompose")
    }
