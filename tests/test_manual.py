"""The manual is true: its examples print what it says, its table of surfaces holds, and its links lead somewhere."""

import contextlib
import io
import json
import re
import runpy
import shlex
import zlib
from pathlib import Path

import pytest

import quadrica
from quadrica import Canal, Parametric, Patches, Plane, QuadricaError, Revolution, draw
from quadrica.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
LARGEST_PICTURE = 90_000  # Bytes. Pictures are committed, so every version stays in the repository.


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def python_blocks(page):
    return re.findall(r"```python\n(.*?)```", text_of(page), re.DOTALL)


EXAMPLES = {f"example-{number}": code for number, code in enumerate(python_blocks("docs/examples.md"), 1)}
PROGRAMS = {"README": "\n".join(python_blocks("README.md")), **EXAMPLES}


@pytest.mark.parametrize("name", PROGRAMS)
def test_examples_print_what_the_manual_says(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = PROGRAMS[name]
    (tmp_path / "example.py").write_text(code, encoding="utf-8")
    with contextlib.redirect_stdout(io.StringIO()) as output:
        runpy.run_path(str(tmp_path / "example.py"))
    assert output.getvalue().splitlines() == re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE) != []


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_followed_by_the_picture_of_its_code(name):
    after = text_of("docs/examples.md").partition(EXAMPLES[name] + "```")[2]
    assert after.lstrip().splitlines()[0].endswith(f"](figures/{name}.svg)")
    checksum = f"<!-- code {zlib.crc32(EXAMPLES[name].encode()):08x} -->"
    assert checksum in text_of(f"docs/figures/{name}.svg"), "Run python3 build.py pictures"


def test_every_picture_is_shown_and_small():
    shown = {page.parent / name for page in PAGES for name in re.findall(r"!\[[^]]+\]\(([^)]+)\)", text_of(page))}
    assert shown == {*ROOT.glob("docs/figures/*.svg"), *ROOT.glob("docs/screenshots/*.webp")}
    assert [path.name for path in shown if path.stat().st_size > LARGEST_PICTURE] == []


def test_the_first_command_writes_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (line,) = re.findall(r"^    quadrica (.*)$", text_of("README.md"), re.MULTILINE)
    assert main(shlex.split(line)) == 0
    assert (tmp_path / "cut.dxf").read_text("utf-8").count("AcDbSpline") == 2


def test_the_manuals_scene_runs_also_from_the_link_that_it_makes(capsys):
    text = text_of("docs/scenes.md")
    names = {"scene": json.loads(re.search(r"```json\n(.*?)```", text, re.DOTALL)[1])}
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], names)
    assert main(["run", names["fragment"]]) == 0
    assert json.loads(capsys.readouterr().out) == quadrica.run(names["scene"])


# Each has a peak on the z axis, where its normal points up, and closed level curves around it.
SURFACES = {
    "Revolution": lambda: Revolution(r="t", z="1 - t^2", t=(0, 1)),
    "Canal": lambda: Canal(points=[(0, 0, 0, 1), (0, 0, 1, 0.8)], caps=True),
    "Parametric": lambda: Parametric(x="u cos v", y="u sin v", z="1 - u^2", u=(0, 1), v=(0, "2pi")),
    "Patches": lambda: Patches([{"points": [[(x, y, 4 * (x == y == 0)) for y in (-1, 0, 1)] for x in (-1, 0, 1)]}]),
}
UP = (0, 0, 1)


def saving(ending):
    return lambda surface: surface.save(f"surface.{ending}", tolerance=0.02).paths


# For each row of the table, calls that give something true for a surface that supports it.
OPERATIONS = {
    "Sections, slices and transitions": [
        lambda surface: surface.section(Plane((1, 0, 0.3))).curves,
        lambda surface: surface.slices(UP, count=3).transitions,
        lambda surface: len(surface.tangent_offsets(UP)),
    ],
    "Contours, isophotes and drawings": [
        lambda surface: surface.contour(direction=(1, 0.2, 0.1)).curves,
        lambda surface: surface.contour(eye=(9, 2, 1)).curves,
        lambda surface: surface.isophotes(UP, [40])[0].curves,
        lambda surface: draw(surface).visible,
    ],
    "Axis or spine in a drawing": [
        lambda surface: any(curve.kind == "axis" for curve in draw(surface, axis=True).visible)
    ],
    "Rays and distances": [
        lambda surface: len(surface.first_hits((0.1, 0.2, -5), UP).ray),
        lambda surface: surface.distance([(0, 0, 9)])[0] > 0,
    ],
    "Intersection and self-intersection": [
        lambda surface: surface.intersection(Canal(points=[(-3, 0, 0.5, 0.2), (3, 0, 0.5, 0.2)])).collides,
        lambda surface: not surface.self_intersection().collides,
    ],
    "Chain of quadrics, also as JSON": [lambda surface: surface.decompose().count, saving("json")],
    "Stacked parts, where layers are closed": [lambda surface: surface.sheets(thickness=0.3).parts],
    "Mesh: STL, glTF, CSV": [saving(ending) for ending in ("stl", "glb", "gltf", "csv")],
    "Surface in STEP": [saving("step")],
}


def answer(call, surface):
    try:
        return "yes" if call(surface) else "no"
    except QuadricaError:
        return "no"


@pytest.mark.parametrize("kind", SURFACES)
def test_each_kind_of_surface_supports_what_the_table_says(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = text_of("docs/surfaces.md").split("\n\n")[2]
    header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines())
    assert header[1:] == list(SURFACES)
    surface = SURFACES[kind]()
    found = {row: {answer(call, surface) for call in calls} for row, calls in OPERATIONS.items()}
    assert found == {row[0]: {row[header.index(kind)]} for row in rows}


def test_the_reference_names_every_public_name():
    text = text_of("docs/python.md")
    assert [name for name in quadrica.__all__ if not re.search(rf"`{name}[`(]", text)] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose)
    targets = [(page.parent / name if name else page, anchor) for name, anchor in links]
    assert [own for own in targets if not own[0].exists() or (own[1] and own[1] not in anchors(own[0]))] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_files_that_the_manual_names_exist(page):
    paths = re.findall(
        r"`((?:pysrc|web|tools|tests|bench|examples|requirements|\.ci|\.github)/[a-z_0-9/.]*)`", text_of(page)
    )
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_files_that_the_architecture_names_exist():
    paths = [f"/{path.relative_to(ROOT)}" for folder in ("pysrc", "web") for path in (ROOT / folder).rglob("*")]
    names = re.findall(r"`([\w/]+(?:/|\.py|\.js|\.css))`", text_of("docs/architecture.md"))
    assert len(names) > 30
    assert [name for name in names if not any(path.endswith("/" + name.rstrip("/")) for path in paths)] == []
