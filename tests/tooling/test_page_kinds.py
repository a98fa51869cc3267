"""Only web/surfaces/ knows the kinds of surface: the rest of the page asks its table."""

import re

import pytest

from tools.project import ROOT

SURFACES = ROOT / "web/surfaces"
TABLE = SURFACES / "kinds.js"
KINDS = sorted(path.name for path in SURFACES.iterdir() if path.is_dir())
OUTSIDE = [
    path
    for folder in ("web", "tools")
    for path in sorted((ROOT / folder).rglob("*"))
    if path.suffix in {".js", ".jsx", ".mjs"} and SURFACES not in path.parents
]
#: The same word in another sense: a plural, and a format of files.
HOMONYMS = ['"patch" : "patches"', '"swc" | "patches"']


def imports(path):
    addresses = re.findall(r'(?m)^(?:import .*|\}) from "(\.[^"]+\.jsx?)";', path.read_text("utf-8"))
    return {(path.parent / address).resolve() for address in addresses}


def test_each_folder_is_a_row_of_the_table():
    rows = re.search(r"export const KINDS = \[(.*?)\]", TABLE.read_text("utf-8"), re.DOTALL)[1]
    assert sorted(re.findall(r"\w+", rows)) == KINDS
    for kind in KINDS:
        assert f'\n  type: "{kind}",' in (SURFACES / kind / "kind.js").read_text("utf-8")


def test_no_other_code_names_a_kind():
    name = re.compile(rf"""(["'`])({"|".join(KINDS)})\1""")
    found = []
    for path in OUTSIDE:
        text = re.sub("|".join(map(re.escape, HOMONYMS)), "", path.read_text("utf-8"))
        found += [f"{path.relative_to(ROOT)}: {line.strip()}" for line in text.splitlines() if name.search(line)]
    assert OUTSIDE
    assert found == []


def test_no_other_code_imports_from_the_folder_of_a_kind():
    assert [path for path in OUTSIDE if any(other.parent.parent == SURFACES for other in imports(path))] == []


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_does_not_import_the_table(kind):
    """In such a cycle, the order of imports would decide whether the page loads."""
    reached, waiting = set(), {SURFACES / kind / "kind.js"}
    while waiting:
        reached |= waiting
        waiting = set().union(*map(imports, waiting)) - reached
    assert len(reached) > 1
    assert TABLE not in reached
