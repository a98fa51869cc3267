"""What all readers share: sources, options, refusals, and the page's view of a file."""

import gzip
import json
import os
import re
import runpy
import subprocess
import sys
import time
from pathlib import Path

import pytest

import quadrica
from quadrica.bridge.reading import packages_for, read_file
from reading_cases import NEURON, PATCHES, TABLE, dxf, read, refusal, svg

ROOT = Path(__file__).parents[2]
CONE = svg('<path d="M0 0 L5 9 H0"/>')
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
COPIES = "".join(f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 10 + "</g>" for n in range(9))


def cone(space):
    space.add_lwpolyline([(0, 0), (5, 0), (0, 9)])


def test_path_and_scene(tmp_path):
    (tmp_path / "my vase.csv").write_text(TABLE)
    reading = quadrica.read(tmp_path / "my vase.csv")
    assert list(reading.surfaces) == ["my vase"]
    assert quadrica.run(json.dumps(reading.scene)) == {"version": 1, "results": []}
    for source in (tmp_path / "none.csv", tmp_path, "\0", 3):
        with pytest.raises(quadrica.QuadricaError, match=r"^file: "):
            quadrica.read(source)


HOSTILE = {
    "large": (lambda: b"1,2\n" * 5_000_001, "20 MB"),
    "large when unpacked": (lambda: gzip.compress(bytes(20_000_001), 1), "20 MB"),
    "many points": (lambda: b"1,2\n" * 4_000_000, "200,000 points"),
    "one line": (lambda: b"1 " * 9_000_000, "longer than"),
    "laughs": (lambda: f'<!DOCTYPE svg [<!ENTITY e0 "ha">{LAUGHS}]><svg id="&e9;"/>', "entity"),
    "laughs in UTF-16": (lambda: f'<!DOCTYPE svg [{LAUGHS}]><svg id="&e9;"/>'.encode("utf-16"), "entity"),
    "outside entity": (lambda: '<!DOCTYPE svg [<!ENTITY ns_a SYSTEM "other.txt">]><svg>&ns_a;</svg>', "entity"),
    "copies": (lambda: svg(f'<path id="g0" d="M0 0L1 1"/>{COPIES}'), "copies"),
    "copy of itself": (lambda: svg('<g id="a"><use href="#a"/></g>'), "levels"),
    "deep": (lambda: svg("<g>" * 5_000), "levels"),
    "block in itself": (
        lambda: dxf(lambda s: [to.add_blockref("a", (0, 0)) for to in (s.doc.blocks.new("a"), s)]),
        "levels",
    ),
    "half an SVG": (lambda: CONE[:-12], "cut short"),
    "half a DXF": (lambda: dxf(cone)[:9_000], "cut short"),
    "half a binary DXF": (lambda: dxf(cone, binary=True)[:5_000], "cut short"),
    "half a letter": (lambda: TABLE.encode("utf-16")[:-1], "cut short"),
    "half a gzip": (lambda: gzip.compress(CONE.encode())[:-9], "cut short"),
    "workbook": (lambda: b"PK\x03\x04rest", "as CSV"),
    "web page": (lambda: "<!DOCTYPE html><html></html>", "not an SVG"),
    "nothing drawn": (lambda: svg("<text>vase</text>"), "no lines or curves"),
    "empty": (lambda: "\ufeff\n", "empty"),
    "binary": (lambda: bytes(range(256)), "not text"),
}


@pytest.mark.parametrize("case", HOSTILE)
def test_refusal_is_quick_and_clear(case):
    make, words = HOSTILE[case]
    contents, start = make(), time.process_time()
    error = refusal(contents)
    assert (error.field, words in error.cause) == ("file", True), error
    assert time.process_time() - start < 3


@pytest.mark.parametrize(
    "options",
    [{"kind": "cone"}, {"units": "cubit"}, {"decimal": ";"}, {"axis": "left"}, {"smooth": "yes"}, {"skip": -1}],
)
def test_bad_option_is_named(options):
    assert [refusal(TABLE, **options).field] == list(options)


@pytest.mark.parametrize(
    ("package", "contents"), [("svgelements", CONE), ("ezdxf", "0\nSECTION\n0\nEOF"), ("scipy", TABLE)]
)
def test_missing_package_is_named(package, contents, monkeypatch):
    for module in (package, "scipy.interpolate"):
        monkeypatch.setitem(sys.modules, module, None)
    options = {"deviation": 0.1} if package == "scipy" else {}
    assert f"pip install {package}" in refusal(contents, **options).cause
    assert packages_for(contents.encode(), "shape", options) == [package]


def test_picture_of_a_table_imports_none_of_them():
    code = f"""import sys, quadrica
assert "quadrica.io.read" not in sys.modules
quadrica.draw(list(quadrica.read({TABLE.encode()!r}).surfaces.values())).to_svg()
assert not {{"scipy", "ezdxf", "svgelements"}} & set(sys.modules)"""
    subprocess.run([sys.executable, "-c", code], env={**os.environ, "PYTHONPATH": str(ROOT / "pysrc")}, check=True)


def for_the_page(contents, **options):
    return json.loads(json.dumps(read_file(contents.encode(), "shape", options), allow_nan=False))


def test_page_sees_the_table_while_a_choice_is_open():
    table = "a;b;note\n1;0;foot\n2;5;lip\n"
    reply = for_the_page(table)
    assert reply["table"]["rows"] == [["1", "0", "foot"], ["2", "5", "lip"]]
    assert (reply["scene"], reply["error"], reply["choice"]["option"]) == (None, None, "columns")
    reply = for_the_page(table, columns=reply["choice"]["choices"][1]["value"])
    assert [column["role"] for column in reply["table"]["columns"]] == ["z", "r", None]
    assert reply["scene"] == read(table, columns={"r": 2, "z": 1}).scene


def test_page_sees_paths_and_axes():
    drawing, options = svg('<circle cx="30" cy="50" r="5"/><rect x="50" y="9" width="8" height="4"/>'), {}
    for option in ("path", "axis"):
        reply = for_the_page(drawing, **options)
        assert reply["choice"]["option"] == option
        options[option] = reply["choice"]["choices"][1]["value"]
    assert reply["drawing"]["paths"][1]["points"] == [[50, 9], [58, 9], [58, 13], [50, 13], [50, 9]]
    reply = for_the_page(drawing, **options)
    assert reply["drawing"]["axis"] in reply["drawing"]["axes"]
    assert reply["scene"]


def test_page_gets_other_formats_and_errors():
    assert [for_the_page(text)["format"] for text in (NEURON, PATCHES, dxf(cone))] == ["swc", "patches", "dxf"]
    assert for_the_page(TABLE, colums={})["error"]["field"] == "colums"
    assert for_the_page("")["error"] == {"field": "file", "cause": "is empty"}


def test_manual_prints_what_it_says(capsys, tmp_path):
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/reading.md").read_text("utf-8"), re.DOTALL))
    (tmp_path / "example.py").write_text(code, "utf-8")
    runpy.run_path(str(tmp_path / "example.py"))
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE) != []
