import gc
import json
import math
import weakref

import numpy as np
import pytest

from quadrica.errors import QuadricaError
from quadrica.scene import DecomposeQuery, Parameter, Runner, in_query, run
from quadrica.scene.surfaces import SPARE_SURFACES
from scene_cases import REMOVE, SCENE, changed

PROFILE = "surfaces.tube.profile"
TABLE = changed(PROFILE, {"points": [["a", 0], *([2 + math.sin(n / 50), n / 100] for n in range(1, 600))]})


def test_the_result_is_plain_json_with_an_entry_for_each_query():
    result = run(SCENE)
    assert result == json.loads(json.dumps(result, allow_nan=False)) == run(json.dumps(SCENE))
    assert result["version"] == 1
    section, chain = result["results"]
    assert (section["type"], chain["type"]) == ("section", "decompose")
    assert chain["count"] == len(chain["patches"]) == 1
    (circle,) = section["curves"]
    assert circle["closed"]
    for x, y, z in (arc["points"][0] for arc in circle["arcs"]):
        assert (math.hypot(x, y), z) == pytest.approx((2, 0.5))


def test_a_loaded_scene_has_numbers_for_formulas():
    scene = Runner().load(SCENE)
    assert (scene.title, scene.units, scene.tolerance) == ("Tube Ø 4", "mm", 0.001)
    assert scene.parameters == {"a": Parameter(2, 1, 3, 0.5), "h": Parameter(0.5)}
    assert list(scene.queries[0].plane.normal) == [0, 0, 1]
    assert scene.queries[0].plane.offset == 0.5
    assert scene.queries[1] == DecomposeQuery("tube")


def test_size_and_default_tolerance_cover_all_surfaces():
    second = {**SCENE["surfaces"]["tube"], "origin": [0, 0, 5]}
    scene = Runner().load(changed("tolerance", REMOVE, changed("surfaces.second", second)))
    np.testing.assert_allclose(scene.bounds, [[-2, -2, 0], [2, 2, 7]], atol=1e-9)
    assert (scene.size, scene.tolerance) == pytest.approx((9, 9e-4))


def test_python_callers_may_use_arrays_and_tuples():
    profile = {"points": np.array([[1, 0], [1, 1]]), "smooth": False}
    scene = changed("queries[0].plane.normal", (np.int64(0), 0, 1.0), changed(PROFILE, profile))
    assert Runner().load(scene).size == pytest.approx(3)


@pytest.mark.parametrize("form", [dict, json.dumps], ids=["mapping", "text"])
@pytest.mark.parametrize("base", [SCENE, TABLE], ids=["formula", "table"])
@pytest.mark.parametrize(
    ("path", "value", "same_shape", "same_object"),
    [
        ("queries[0].plane.point", [1, 1, 1], True, True),
        ("parameters.h", 0.7, True, True),
        ("parameters.unused", 1, True, True),
        ("parameters.a.max", 9, True, True),
        ("tolerance", 0.01, True, True),
        ("surfaces.tube.method", REMOVE, True, True),
        ("surfaces.tube.origin", [0, 0, "h"], True, False),
        ("surfaces.tube.axis", [1, 0, 0], True, False),
        ("parameters.a.value", 2.5, False, False),
        ("surfaces.tube.method", "cone", False, False),
        (PROFILE, {"points": [[1, 0], [1, 1]]}, False, False),
    ],
)
def test_a_surface_is_rebuilt_only_when_it_changes(form, base, path, value, same_shape, same_object):
    runner = Runner()
    first, second = runner.load(form(base)), runner.load(form(changed(path, value, base)))
    assert (first.shape_keys == second.shape_keys) == same_shape
    assert (first.surfaces["tube"] is second.surfaces["tube"]) == same_object
    assert second.shape_keys == Runner().load(changed(path, value, base)).shape_keys


def test_a_mapping_edited_in_place_is_read_again():
    runner, scene = Runner(), changed(f"{PROFILE}.r", "1")
    runner.load(scene)
    scene["surfaces"]["tube"]["profile"]["r"] = "3"
    assert runner.load(scene).bounds[1, 0] == pytest.approx(3)


def test_a_new_parameter_can_change_how_a_word_splits():
    runner, scene = Runner(), changed(f"{PROFILE}.r", "ah")
    assert runner.load(scene).bounds[1, 0] == pytest.approx(1)
    assert runner.load(changed("parameters.ah", 5, scene)).bounds[1, 0] == pytest.approx(5)


def test_a_kept_surface_does_not_hide_an_error():
    runner, scene = Runner(), changed(f"{PROFILE}.t", [0, 1])
    runner.load(scene)
    with pytest.raises(QuadricaError, match='unknown name "a"'):
        runner.load(changed("parameters.a", REMOVE, scene))
    with pytest.raises(QuadricaError, match="not true"):
        runner.load(changed(f"{PROFILE}.t", [0, True]))


def test_a_long_table_is_decoded_once_while_the_plane_moves(monkeypatch):
    runner, lengths, loads = Runner(), [], json.loads
    runner.load(json.dumps(TABLE))
    monkeypatch.setattr(json, "loads", lambda text, **options: lengths.append(len(text)) or loads(text, **options))
    assert runner.load(json.dumps(changed("parameters.h", 0.9, TABLE))).queries[0].plane.offset == 0.9
    assert 0 < max(lengths) < 1000


@pytest.mark.parametrize(
    ("old", "new"),
    [('"queries"', "queries"), ('"surfaces"', '"surfaces": NaN, "x"'), ('"surfaces"', '"surfaces": {}, "x"')],
)
def test_a_remembered_table_does_not_change_an_error(old, new):
    runner, text, errors = Runner(), json.dumps(TABLE, indent=1), []
    runner.load(text)
    for reader in (runner, Runner()):
        with pytest.raises(QuadricaError) as caught:
            reader.load(text.replace(old, new))
        errors.append(str(caught.value))
    assert errors[0] == errors[1]


def test_only_a_few_old_surfaces_are_kept():
    runner = Runner()
    built = [weakref.ref(runner.load(changed("parameters.a", n)).surfaces["tube"]) for n in range(1, 12)]
    gc.collect()
    assert sum(surface() is not None for surface in built) == 1 + SPARE_SURFACES
    assert runner.load(changed("parameters.a", 10)).surfaces["tube"] is built[-2]()


@pytest.mark.parametrize(("inner", "outer"), [("tolerance",) * 2, ("", "queries[3]"), ("plane", "queries[3].plane")])
def test_errors_while_answering_get_a_field_of_the_scene(inner, outer):
    with pytest.raises(QuadricaError) as caught, in_query(3):
        raise QuadricaError("cause", inner)
    assert caught.value.field == outer
