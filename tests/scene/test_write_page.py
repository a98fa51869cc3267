"""The page's downloads. These tests need no reader, so they also run in Pyodide."""

import io
import json
import zipfile
from importlib.util import find_spec

import pytest

from quadrica import QuadricaError
from quadrica.bridge import writing
from quadrica.scene import Runner

SCENE = {
    "version": 1,
    "title": "A tin/can\n",
    "tolerance": 0.01,
    "parameters": {"a": 3},
    "surfaces": {
        "can": {"type": "revolution", "profile": {"points": [[0, 0], [5, 0], [5, 9], [0, 9]]}},
        "pipe": {"type": "canal", "spine": {"points": [[0, 0, 0, 1], [4, 0, 0, 1], [4, 5, 1, 0.6]]}, "caps": True},
        "tile": {"type": "patches", "patches": [{"points": [[[0, 0, 0], [0, 1, 1]], [[1, 0, 1], [1, 1, 0]]]}]},
        "hill": {"type": "parametric", "z": "20 - x^2", "x": [-1, 1], "y": [-1, 1]},
    },
    "queries": [
        {"type": "section", "surface": "can", "plane": {"normal": [1, 0, 0]}},
        {"type": "slices", "surface": "can", "normal": [0, 0, 1], "count": 3},
        {"type": "decompose", "surface": "can"},
        {"type": "contour", "surface": "can", "direction": [1, 0, 1], "hidden_by": []},
        {"type": "isophote", "surface": "can", "light": [1, 0, 1], "angles": [60, 72.5]},
        {"type": "drawing", "surfaces": ["can"], "projection": "front"},
        {"type": "slices", "surface": "can", "normal": [1, 0, 0.4], "count": 3},
        {"type": "intersection", "surfaces": ["can", "pipe"]},
    ],
}
TARGETS = [
    {},
    *({"surface": name} for name in ("pipe", "tile", "hill")),
    {"query": 6, "sheets": {"thickness": "a", "kerf": 0.2, "holes": 2}},
    *({"query": n} for n in range(8)),
]


@pytest.mark.parametrize("target", TARGETS, ids=str)
def test_the_page_gets_every_format_that_it_is_offered(target):
    scene = Runner().load(text := json.dumps(SCENE))
    for offer in writing.formats(scene, target):
        if not all(map(find_spec, offer["packages"])):
            continue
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
