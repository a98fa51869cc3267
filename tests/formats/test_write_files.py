"""What all formats share: titles, failures, the page's downloads, and a short start."""

import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

import quadrica
from quadrica import Plane, QuadricaError, Revolution
from quadrica.bridge import writing
from quadrica.scene import Runner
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


def test_without_ezdxf_only_true_curves_are_lost(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf.filemanagement", None)
    with pytest.raises(QuadricaError, match="needs the package ezdxf"):
        CUT.save(tmp_path / "a.dxf")
    CUT.save(tmp_path / "a.dxf", format="dxf-polyline")


def test_no_writer_is_imported_at_the_start():
    code = "import sys, quadrica, quadrica.bridge.writing; print(*sys.modules)"
    environment = {**os.environ, "PYTHONPATH": str(Path(quadrica.__file__).parents[1])}
    loaded = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()
    heavy = ("ezdxf", "formats.svg", "formats.dxf", "formats.step", "operations.meshes", "operations.faces", "layout")
    assert [name for name in loaded if any(word in name for word in heavy)] == []


SCENE = {
    "version": 1,
    "title": "A tin/can\n",
    "parameters": {"a": 3},
    "surfaces": {
        "can": {"type": "revolution", "profile": {"points": [[0, 0], [5, 0], [5, 9], [0, 9]]}},
        "hill": {"type": "parametric", "z": "20 - x^2", "x": [-1, 1], "y": [-1, 1]},
    },
    "queries": [
        {"type": "section", "surface": "can", "plane": {"normal": [1, 0, 0]}},
        {"type": "slices", "surface": "can", "normal": [0, 0, 1], "count": 3},
        {"type": "decompose", "surface": "can"},
        {"type": "contour", "surface": "can", "direction": [1, 0, 1], "hidden_by": []},
        {"type": "isophote", "surface": "can", "light": [1, 0, 1], "angles": [60, 72.5]},
        {"type": "drawing", "surfaces": ["can"], "projection": "front"},
    ],
}
TARGETS = [{}, {"surface": "hill"}, {"query": 1, "sheets": {"thickness": "a"}}, *({"query": n} for n in range(6))]


@pytest.mark.parametrize("target", TARGETS, ids=str)
def test_the_page_gets_every_format_that_it_is_offered(target):
    scene = Runner().load(text := json.dumps(SCENE))
    for offer in writing.formats(scene, target):
        file = writing.write(scene, target, offer["name"], text)
        assert file.name.startswith("a-tin-can")
        assert file.name.endswith(offer["suffix"])
        assert len(file.data) > 50
        assert offer["packages"] == ["ezdxf"] * (offer["name"] == "dxf")
        assert target or json.loads(file.data) == SCENE


def test_the_page_gets_several_sheets_as_one_file_and_errors_with_their_fields():
    scene = Runner().load(SCENE)
    file = writing.write(scene, {"query": 1, "sheets": {"thickness": 3, "size": [18, 18]}}, "svg")
    assert (file.name, file.media_type) == ("a-tin-can-sheets.zip", "application/zip")
    assert zipfile.ZipFile(io.BytesIO(file.data)).namelist() == [f"a-tin-can-sheets-{n}.svg" for n in (1, 2, 3)]
    for target, name, field in [
        ({"query": 1, "sheets": {"thickness": 3, "size": [5, 5]}}, "svg", "sheets.size"),
        ({"query": 0, "sheets": {}}, "svg", "target.sheets"),
        ({"query": 9}, "svg", "target.query"),
        ({"surface": "hill"}, "step", "format"),
    ]:
        with pytest.raises(QuadricaError) as caught:
            writing.write(scene, target, name)
        assert caught.value.field == field
