"""What all formats share: titles, failures, and a short start."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import quadrica
from quadrica import Plane, QuadricaError, Revolution
from quadrica.io.units import MILLIMETRES
from written import SVG, read_dxf, read_step

pytestmark = pytest.mark.native

CAN = Revolution(points=[(0, 0), (5, 0), (5, 9), (0, 9)])
CUT = CAN.section(Plane((0, 0, 1), (0, 0, 1)))
TITLE = "=1+1 </title><b a='\"'>&amp;\n  0\r\nEOF\n');ENDSEC;/* \\P^J é 🏺\x00\ud800"


def test_a_title_stays_text(tmp_path):
    import trimesh
    from ezdxf.lldxf.encoding import decode_dxf_unicode

    for suffix in ("svg", "dxf", "step", "csv", "json"):
        CUT.save(tmp_path / f"a.{suffix}", TITLE)
    for suffix in ("stl", "glb"):
        CAN.save(tmp_path / f"a.{suffix}", "solid " + TITLE)
        assert trimesh.load_scene(tmp_path / f"a.{suffix}").to_mesh().is_volume
    CUT.save(tmp_path / "plain.dxf", TITLE * 30, format="dxf-polyline")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert [element.tag for element in root.iter()] == [SVG + tag for tag in ("svg", "title", "g", "path")]
    assert root[0].text == TITLE[:-2].replace("\r", "")
    assert [len(read_dxf(tmp_path / name).modelspace()) for name in ("a.dxf", "plain.dxf")] == [1, 1]
    named = decode_dxf_unicode(read_dxf(tmp_path / "a.dxf").header["$PROJECTNAME"])
    assert named == " ".join(TITLE[:-3].split()) + " ?"
    assert read_step(tmp_path / "a.step").length == pytest.approx(CUT.length)
    assert (tmp_path / "a.step").read_text().count("ENDSEC;") == 2
    assert "=" not in (tmp_path / "a.csv").read_text()
    assert json.loads((tmp_path / "a.json").read_text())["title"] == TITLE
    assert not (tmp_path / "a.stl").read_bytes().startswith(b"solid")


def test_a_failed_write_leaves_all_the_old_files_whole(tmp_path, monkeypatch):
    sheets, old = CAN.sheets(thickness=3, size=(18, 18)), {f"a-{n}.svg": "old" for n in (1, 2, 3)}
    for name, text in old.items():
        (tmp_path / name).write_text(text)
    room = iter([True, True, False])

    def flush(descriptor):
        if not next(room):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", flush)
    with pytest.raises(OSError, match=r"No space left.*a-3\.svg"):
        sheets.save(tmp_path / "a.svg")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == old


@pytest.mark.skipif(sys.platform == "win32", reason="links and modes are those of POSIX")
def test_a_link_and_a_mode_survive(tmp_path):
    (tmp_path / "real.svg").touch(0o640)
    (tmp_path / "link.svg").symlink_to("real.svg")
    CUT.save(tmp_path / "link.svg")
    assert (tmp_path / "real.svg").read_text().startswith("<svg")
    assert (tmp_path / "real.svg").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.png", {}, "path: .* must end in .svg, .dxf"),
        ("a.stl", {}, "format: curves cannot be written as stl"),
        ("a.svg", {"format": "pdf"}, "format: must be svg"),
        ("a.svg", {"units": "cubits"}, "units: .* is no known length"),
        ("a.svg", {"title": 3}, "title: must be text"),
    ],
)
def test_bad_arguments_write_nothing(name, options, message, tmp_path):
    with pytest.raises(QuadricaError, match=message):
        CUT.save(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("unit", MILLIMETRES)
def test_every_unit_that_is_read_can_be_written(unit, tmp_path):
    reading = quadrica.read(f"r ({unit}),z ({unit})\n1,0\n1,3\n".encode(), name="pipe")
    reading.surfaces["pipe"].section(Plane((0, 0, 1), (0, 0, 1))).save(tmp_path / "a.dxf", units=reading.units)
    ring = quadrica.read(tmp_path / "a.dxf", radius=MILLIMETRES[unit] / 2, units="mm").surfaces["a"]
    assert ring.bounds[1, 0] == pytest.approx(1.5 * MILLIMETRES[unit], rel=1e-3)


def test_without_ezdxf_only_true_curves_are_lost(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf.filemanagement", None)
    with pytest.raises(QuadricaError, match="needs the package ezdxf"):
        CUT.save(tmp_path / "a.dxf")
    CUT.save(tmp_path / "a.dxf", format="dxf-polyline")


def test_the_manual_prints_what_it_says(tmp_path, monkeypatch, capsys):
    text = (Path(__file__).parents[2] / "docs" / "writing.md").read_text(encoding="utf-8")
    code = "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE) != []


def test_no_writer_is_imported_at_the_start():
    code = "import sys, quadrica, quadrica.bridge.writing; print(*sys.modules)"
    environment = {**os.environ, "PYTHONPATH": str(Path(quadrica.__file__).parents[1])}
    loaded = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()
    heavy = ("ezdxf", "formats.svg", "formats.dxf", "formats.step", "operations.meshes", "operations.faces", "layout")
    assert [name for name in loaded if any(word in name for word in heavy)] == []
