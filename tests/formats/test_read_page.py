"""The scene that the page opens for a file."""

import json

import pytest

import quadrica
from quadrica.bridge.files import Files
from quadrica.scene import Runner


def read(text, name="data.csv", into=None, **options):
    task = {"do": "read", "name": name, "options": options, **({} if into is None else {"into": into})}
    return json.loads(Files(Runner(), lambda *_: None).answer(json.dumps(task), text.encode())[0])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("r,z\n0,1e-5\n2e-6,1e-5\n0,3e-5", {}),
        ("x,y,z\n1,2,0\n1,2,9", {"radius": 1, "close": True}),
        ("x,y,z\n0,0,0\n3,4,5", {"radius": 1, "close": True}),
        ("x,y,z\n1e5,0,7\n100005,0,7\n100005,5,7", {"radius": 0.1, "close": True}),
        ("1 1 4 5 6 2 -1", {"name": "soma.swc"}),
    ],
)
def test_the_first_section_runs_along_the_whole_surface(text, options):
    (section,) = quadrica.run(read(text, **options)["text"])["results"]
    assert [curve["closed"] for curve in section["curves"]] == [True]


def test_a_file_that_joins_a_scene_takes_its_units_or_says_that_it_cannot():
    table = "r (cm),z (cm)\n1,0\n1,3"
    assert read(table, into="millimetres")["summary"] == "A surface of revolution, 20 × 20 × 30 mm"
    assert "stay in cm" in read(table, into="cubits")["notes"][-1]


def test_a_brace_begins_a_scene_only_before_a_key():
    assert read("{1, 0}\n{2, 1}\n{1, 3}", "points.txt")["format"] == "table"
    assert "not valid JSON" in read("{version: 1}", "scene.txt")["error"]["cause"]
