"""Slices laid out for cutting, measured in the files."""

import io
import json
import zipfile
from itertools import combinations
from math import pi

import numpy as np
import pytest

from quadrica import Canal, QuadricaError, Revolution
from quadrica.bridge.files import Files
from quadrica.fabrication.kerf import offset
from quadrica.scene import Runner
from written import area, dxf_points, read_dxf, svg_paths

pytestmark = pytest.mark.native

CONE = Revolution(points=[(0, 0), (30, 0), (12, 36), (0, 36)])
TORUS = Revolution(r="20 + 10cos t", z="10sin t", t=(0, "2pi"))
SPOOL = Revolution(points=[(0, 0), (20, 0), (20, 5), (4, 5), (4, 25), (20, 25), (20, 30), (0, 30)])


def circles(path, layer):
    found = read_dxf(path).modelspace().query(f'CIRCLE[layer=="{layer}"]')
    return np.array([(*circle.dxf.center.vec2, circle.dxf.radius) for circle in found])


def test_layers_are_a_thickness_apart_and_cut_half_a_kerf_outside(tmp_path):
    sheets = CONE.sheets(thickness=3, kerf=0.4, holes=2, hole_diameter=4)
    assert [(part.name, part.height) for part in sheets.parts] == [(str(n + 1), 1.5 + 3 * n) for n in range(12)]
    assert sheets.save(tmp_path / "a.dxf").notes == ()
    outlines, holes = circles(tmp_path / "a.dxf", "outlines"), circles(tmp_path / "a.dxf", "holes")
    assert outlines[:, 2] == pytest.approx([30 - part.height / 2 + 0.2 for part in sheets.parts])
    assert holes[:, 2] == pytest.approx([1.8] * 24)
    for outline, pair in zip(outlines, holes.reshape(-1, 2, 3), strict=True):
        assert sorted(map(tuple, (pair[:, :2] - outline[:2]).round(6))) == sorted(map(tuple, np.round(sheets.holes, 6)))
    assert np.linalg.norm(np.subtract(*sheets.holes)) > 12


def test_parts_keep_apart_and_on_their_sheets_with_their_numbers_on_them(tmp_path):
    sheets = CONE.sheets(thickness=3, size=(130, 100), gap=2)
    saved = sheets.save(tmp_path / "parts.svg")
    assert saved.paths == tuple(str(tmp_path / f"parts-{n + 1}.svg") for n in range(sheets.count))
    assert 2 <= sheets.count <= 4
    for number, path in enumerate(saved.paths, 1):
        root, groups = svg_paths(path)
        assert (root.get("width"), root.get("height"), root.get("viewBox")) == ("130mm", "100mm", "0 0 130 100")
        assert [group.get("stroke") for group in root] == ["#0000ff", "#ff0000"]
        boxes = np.array([(points.min(axis=0), points.max(axis=0)) for points in groups["outlines"]])
        assert len(boxes) == sum(part.sheet == number for part in sheets.parts)
        assert (boxes > 1.98).all()
        assert (boxes < (128.02, 98.02)).all()
        assert all(max(*(a[0] - b[1]), *(b[0] - a[1])) > 1.98 for a, b in combinations(boxes, 2))
        apart = np.linalg.norm(np.concatenate(groups["numbers"])[:, None] - boxes.mean(axis=1), axis=2)
        on = apart < np.diff(boxes[..., 0])[:, 0] / 2
        assert on.any(axis=0).all()
        assert on.any(axis=1).all()
    assert "<svg" in sheets._repr_svg_()


@pytest.mark.parametrize("normal", [(0, 0, 1), (1, 0, 0), (-1, 0.5, 1)])
def test_the_parts_add_up_to_the_volume(normal, tmp_path):
    sheets = TORUS.sheets(normal, thickness=1.5, tolerance=0.01)
    sheets.save(tmp_path / "a.dxf", format="dxf-polyline")
    cuts = [entity for entity in read_dxf(tmp_path / "a.dxf").modelspace() if entity.dxf.layer != "numbers"]
    assert all(entity.is_closed for entity in cuts)
    assert 1.5 * sum(area(dxf_points(entity)) for entity in cuts) == pytest.approx(4000 * pi**2, rel=0.01)
    assert len({part.name for part in sheets.parts}) == len(sheets.parts)


def test_the_kerf_rounds_outer_corners_and_keeps_inner_ones(tmp_path):
    SPOOL.sheets((1, 0, 0), thickness=40, kerf=1, tolerance=1e-3).save(tmp_path / "a.svg")
    (outline,) = svg_paths(tmp_path / "a.svg")[1]["outlines"]
    assert area(outline) == pytest.approx(560 + 204 * 0.5 + 8 * pi / 16 - 4 * 0.25, abs=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_a_cutters_path_keeps_its_distance_from_a_ragged_outline(seed):
    random = np.random.default_rng(seed)
    angles = np.exp(2j * pi * np.arange(60) / 60)
    loops = [random.uniform(6, 10, 60) * angles, random.uniform(0.1, 4, 60) * angles.conj()]
    with np.errstate(all="ignore"):
        paths = offset(loops, 0.4, 1e-3)
    points = np.concatenate([(path + np.roll(path, 1)) / 2 for path in paths] + paths)
    banks = np.concatenate([np.linspace(loop, np.roll(loop, 1), 120).ravel() for loop in loops])
    assert abs(points[:, None] - banks).min(axis=1) == pytest.approx(0.4, abs=2e-3)
    assert max(abs(path).max() for path in paths) == pytest.approx(abs(loops[0]).max() + 0.4, abs=2e-3)


def test_a_layer_on_a_face_is_taken_above_it(tmp_path):
    SPOOL.sheets(thickness=10).save(tmp_path / "a.dxf")
    assert circles(tmp_path / "a.dxf", "outlines")[:, 2] == pytest.approx([4, 4, 20])


def test_what_cannot_be_done_as_asked_is_told():
    assert "No hole fits in parts 2, 3, 4, 5." in SPOOL.sheets(thickness=5, holes=[(12, 0)]).warnings
    pipe = Revolution(points=[(0.1, 0), (30, 0), (30, 3), (0.5, 3), (0.5, 6), (0.1, 6), (0.1, 0)])
    assert [text[:20] for text in pipe.sheets(thickness=3, kerf=0.3).warnings] == [
        "Parts 2 are too smal",
        "Parts 1, 2 have hole",
    ]


def test_a_part_is_turned_to_fit():
    rod = Canal(points=[(0, 0, 0, 2), (100, 0, 0, 2)], caps=True)
    assert rod.sheets(thickness=4, size=(20, 120)).count == rod.sheets(thickness=4, size=(90, 90)).count == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": (50, 500)}, "size: part 1 is 58.5 by 58.5, and does not fit on 50 by 500"),
        ({"size": (50,)}, "size: must be a list of 2"),
        ({"thickness": 0}, "thickness: must be a positive"),
        ({"thickness": 1e-5}, "thickness: .* the limit is"),
        ({"kerf": -1}, "kerf: must be 0 or a positive"),
        ({"holes": 2, "hole_diameter": 100}, "holes: the parts have room for 0"),
        ({"holes": [(99, 0)]}, "holes: no part has room"),
        ({"holes": [(0, 0), (1, 0)]}, "holes: are closer together"),
        ({"holes": 1, "kerf": 3}, "hole_diameter: must be more than the kerf"),
    ],
)
def test_refusals_name_the_option(options, message):
    with pytest.raises(QuadricaError, match=message):
        CONE.sheets(**{"thickness": 3, **options})


def test_an_open_layer_is_refused():
    with pytest.raises(QuadricaError, match=r"layer 1 .* open curve"):
        Revolution(points=[(5, 0), (5, 9)]).sheets((1, 0, 0), thickness=1)


def test_the_page_previews_and_writes_the_same_sheets():
    scene = {
        "version": 1,
        "parameters": {"card": 3},
        "surfaces": {"can": {"type": "revolution", "profile": {"points": [[0, 0], [5, 0], [5, 9], [0, 9]]}}},
        "queries": [{"type": "slices", "surface": "can", "normal": [0, 0, 1], "count": 1}],
    }

    def ask(do, **sheets):
        task = {"do": do, "scene": json.dumps(scene), "target": {"query": 0, "sheets": sheets}, "format": "svg"}
        header, data = Files(Runner(), lambda *_: None).answer(json.dumps(task))
        return json.loads(header), data

    preview, _ = ask("lay out", thickness="card", size=[18, 18])
    file, data = ask("write", thickness="card", size=[18, 18])
    assert (preview["parts"], preview["count"], file["name"]) == (3, 3, "sheets.zip")
    assert zipfile.ZipFile(io.BytesIO(data)).namelist() == [f"sheets-{n}.svg" for n in (1, 2, 3)]
    for do in ("lay out", "write"):
        assert ask(do, thickness=3, krf=1)[0]["error"]["field"] == "sheets.krf"
