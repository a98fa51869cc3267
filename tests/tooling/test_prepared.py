"""What the build makes of the examples, and what it tells the service worker."""

import json
import re

import pytest

from tools import examples
from tools.node import ensure_node
from tools.packs import Packs
from tools.project import ROOT, BuildError


def test_example_that_python_refuses_fails_the_build(site_folder):
    packs = Packs(*(site_folder / "python" / name for name in ("stdlib.zip", "numpy.pack", "quadrica.pack")))
    with pytest.raises(BuildError, match=r"examples/bad\.json is refused\. version: "):
        examples.answered(ensure_node(), packs, {"bad": {"version": 7, "surfaces": {}, "queries": []}})


def test_answers_are_made_again_when_the_code_that_asks_for_them_changes():
    asker = ROOT / "web/document/queries.js"
    imported = {asker.with_name(name) for name in re.findall(r'from "\./([\w.]+)"', asker.read_text("utf-8"))}
    assert imported
    assert {asker, *imported} <= set(examples._ANSWER_RECIPE)


def test_service_worker_knows_every_file_by_the_address_that_is_asked_for(site_folder):
    listing = json.loads(re.match(r"const SITE_FILES = (.*);", (site_folder / "service.js").read_text("utf-8"))[1])
    files = {path.relative_to(site_folder).as_posix() for path in site_folder.rglob("*") if path.is_file()}
    assert {address.partition("?")[0] for part in listing.values() for address in part} == files - {"service.js"}
    manifest = json.loads((site_folder / "packages/manifest.json").read_bytes())
    assert {file["url"] for needs in manifest.values() for file in needs} == set(listing["onDemand"])
