"""The manual's examples print what it says, and its links lead somewhere."""

import contextlib
import io
import json
import re
import runpy
import shlex
from pathlib import Path

import pytest

import quadrica
from quadrica.cli import main

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("page", ["README.md", "docs/getting-started.md", "docs/python.md"])
def test_examples_print_what_the_manual_says(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL))
    (tmp_path / "example.py").write_text(code, encoding="utf-8")
    with contextlib.redirect_stdout(io.StringIO()) as output:
        runpy.run_path(str(tmp_path / "example.py"))
    assert output.getvalue().splitlines() == re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE) != []


def test_the_first_command_writes_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (line,) = re.findall(r"^    quadrica (.*)$", (ROOT / "docs/getting-started.md").read_text("utf-8"), re.MULTILINE)
    assert main(shlex.split(line)) == 0
    assert (tmp_path / "cut.dxf").read_text("utf-8").count("AcDbSpline") == 2


def test_the_manuals_scene_runs_also_from_the_link_that_it_makes(capsys):
    text = (ROOT / "docs/scenes.md").read_text(encoding="utf-8")
    names = {"scene": json.loads(re.search(r"```json\n(.*?)```", text, re.DOTALL)[1])}
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], names)
    assert main(["run", names["fragment"]]) == 0
    assert json.loads(capsys.readouterr().out) == quadrica.run(names["scene"])


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_the_manuals_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose)
    targets = [(page.parent / name if name else page, anchor) for name, anchor in links]
    assert [own for own in targets if not own[0].exists() or (own[1] and own[1] not in anchors(own[0]))] == []
