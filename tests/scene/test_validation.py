import json
import math
import random

import pytest

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.scene import Runner, run
from scene_cases import REMOVE, SCENE, changed, paths

PROFILE = "surfaces.tube.profile"
TEXT = json.dumps(SCENE, indent=1, ensure_ascii=False)


def refusal(scene):
    with pytest.raises(QuadricaError) as caught:
        run(scene)
    assert str(caught.value).isprintable()
    assert len(str(caught.value)) < 400
    return caught.value


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("version", REMOVE, "is missing"),
        ("version", 2, "newer"),
        ("version", 0, "must be 1"),
        ("version", "1", "must be the number 1"),
        ("version", True, "not true"),
        ("tolerence", 0.1, "unknown key"),
        ("title", 3, "must be text"),
        ("units", None, "not null"),
        ("tolerance", 0, "positive"),
        ("tolerance", 5e-9, "1e-9 of the size"),
        ("tolerance", math.nan, "NaN"),
        ("tolerance", "0,1", "decimal point"),
        ("parameters", [], "must be an object"),
        ("parameters", {f"p{n}": 1 for n in range(1001)}, "the limit is 1,000"),
        ("parameters.t", 1, "the variable"),
        ("parameters.h", "2a", 'unknown name "a"'),
        ("parameters.a.value", REMOVE, "is missing"),
        ("parameters.a.maximum", 4, "unknown key"),
        ("parameters.a.max", 0, "less than min"),
        ("parameters.a.step", 0, "greater than 0"),
        ("surfaces", REMOVE, "is missing"),
        ("surfaces", {}, "at least one"),
        ("surfaces", [], "must be an object"),
        ("surfaces.tube", "vase", "must be an object"),
        ("surfaces.tube.type", REMOVE, "is missing"),
        ("surfaces.tube.type", "revolutoin", 'did you mean "revolution"'),
        ("surfaces.tube.type", "patch", "patches"),
        ("surfaces.tube.axes", [0, 0, 1], "unknown key"),
        ("surfaces.tube.axis", [0, 0, 0], "zero"),
        ("surfaces.tube.origin[1]", math.inf, "infinity"),
        ("surfaces.tube.method", "splines", "spline"),
        ("surfaces.tube.method", None, "not null"),
        (PROFILE, REMOVE, "is missing"),
        (PROFILE, {}, "needs one of"),
        (PROFILE, {"r": "1", "points": []}, "only one of"),
        (f"{PROFILE}.z", REMOVE, "is missing"),
        (f"{PROFILE}.z", None, "null"),
        (f"{PROFILE}.z", {1, 2}, "as JSON does"),
        (f"{PROFILE}.smooth", True, "unknown key"),
        (f"{PROFILE}.r", "sin(1/t)", "division by zero"),
        (f"{PROFILE}.r", "9^9^9^9", "overflows"),
        (f"{PROFILE}.r", "1" * 2001, "2,000"),
        (f"{PROFILE}.t", [1, 1], "empty"),
        (f"{PROFILE}.t[1]", "b", 'unknown name "b"'),
        ("queries", {}, "must be a list"),
        ("queries", [0] * 10_001, "the limit is 10,000"),
        ("queries[1]", None, "must be an object"),
        ("queries[1].type", "intersektion", "did you mean"),
        ("queries[1].type", ["section"], "not a list"),
        ("queries[1].plane", {}, "unknown key"),
        ("queries[1].surface", "tub", 'no surface is named "tub"; did you mean "tube"'),
        ("queries[1].surface", "x", 'the scene has "tube"'),
        ("queries[1].surface", ["tube"], "the name of a surface"),
        ("queries[0].plane", REMOVE, "is missing"),
        ("queries[0].plane.normal", [0, 0, 0], "zero"),
        ("queries[0].plane.normal", [1, 0], "a list of 3"),
        ("queries[0].plane.point[2]", 10**400, "too large"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_names_the_field_and_the_cause(path, value, cause):
    error = refusal(changed(path, value))
    assert error.field == path
    assert cause in error.cause


@pytest.mark.parametrize(
    ("profile", "field"),
    [
        ({"points": [[1, 0], [1, "x"]]}, ".points[1][1]"),
        ({"points": [[1, 0]] * (limits.POINTS + 1)}, ".points"),
        ({"points": [[1, 0], [1, 1]], "smooth": "yes"}, ".smooth"),
        ({"points": [[1, 0], [2, 1], [1, 2]], "smooth": True, "corners": [7]}, ".corners"),
        ({"arcs": [{"points": [[1, 0], [1, 1]], "wieghts": [1, 1]}]}, ".arcs[0].wieghts"),
    ],
)
def test_fields_inside_a_profile(profile, field):
    assert refusal(changed(PROFILE, profile)).field.startswith(PROFILE + field)


@pytest.mark.parametrize("key", ["surfaces", "type", "profile", "value", "plane", "normal"])
def test_a_misspelt_key_is_reported_with_its_spelling(key):
    error = refusal(TEXT.replace(f'"{key}"', f'"{key}x"'))
    assert error.field.endswith(f"{key}x")
    assert f'did you mean "{key}"' in error.cause


def test_a_surface_lost_in_rounding_is_not_blamed_on_the_tolerance():
    assert refusal(changed("surfaces.tube.origin", [1e30] * 3)).field.startswith("surfaces")


def test_a_formulas_position_is_kept():
    assert refusal(changed(f"{PROFILE}.r", "2 + sni t")).position == 4


def test_a_newer_version_is_reported_before_its_new_keys():
    assert refusal({"lights": [], "version": 2}).field == "version"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "utf-32-be"])
def test_encodings(encoding):
    assert Runner().load(TEXT.replace("\n", "\r\n").encode(encoding)).title == "Tube Ø 4"


def test_text_may_start_with_a_byte_order_mark():
    assert Runner().load("\ufeff" + TEXT).units == "mm"


def test_brackets_and_escapes_in_text_are_not_structure():
    title = '\\"' + "[{" * 100 + "\\"
    assert Runner().load(json.dumps(changed("title", title))).title == title


@pytest.mark.parametrize(
    ("source", "field", "cause"),
    [
        (" \n", "scene", "is empty"),
        ("[]", "scene", "must be an object"),
        ("null", "scene", "not null"),
        (7, "scene", "not a number"),
        ('{\n "version": 1\n "a": 2}', "scene", "line 3, column 2"),
        ('{"version": 1,}', "scene", "must not have a comma"),
        ("{'version': 1}", "scene", "straight double quotation marks"),
        ('{"version": 1 // one\n}', "scene", "no comments"),
        ('{"title": "a\n}', "scene", "closing mark"),
        ("```json\n{}\n```", "scene", "remove the ``` lines"),
        ('{"version": ', "scene", "ends too soon"),
        ('{"version": ' + "1" * 5000 + "}", "scene", "too many digits"),
        ("[" * 100_000, "scene", "levels deep"),
        ('{"a":' * 100_000, "scene", "levels deep"),
        (TEXT.encode("cp1252"), "scene", "is not UTF-8 text: line 3 has the byte 0xD8"),
        (TEXT.encode("utf-16")[:-1], "scene", "is not UTF-16 text"),
        (TEXT.replace('"units"', '"title"'), "title", "given twice"),
        (TEXT.replace('"point"', '"normal"'), "queries[0].plane.normal", "given twice"),
        ('{"a": {"b": 1, "b": 2}, "a": 3}', "a", "given twice"),
        (TEXT.replace("0.001", "NaN"), "tolerance", "NaN"),
        (TEXT.replace("0.001", "1e999"), "tolerance", "infinity"),
    ],
    ids=lambda value: "",
)
def test_damaged_documents(source, field, cause):
    error = refusal(source)
    assert error.field == field
    assert cause in error.cause


def test_size_limits_count_bytes():
    assert "20 MB" in refusal(b" " * (limits.SCENE_BYTES + 1)).cause
    assert "20 MB" in refusal("é" * (limits.SCENE_BYTES // 2 + 1)).cause
    assert "200,000 points" in refusal("[" + "[0,0]," * 2_000_000 + "0]").cause


ODD_VALUES = [REMOVE, None, True, -1, 0, 1e308, 1e-320, math.nan, "", "t", "\n\ud800", [], [[]], [0, 0], {}, {"": 0}]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "profile",
    [
        SCENE["surfaces"]["tube"]["profile"],
        {"points": [[1, 0], [2, 1], [1, 2]], "smooth": True, "corners": [1]},
        {"arcs": [{"points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 0.7, 1]}]},
    ],
    ids=["formula", "points", "arcs"],
)
def test_any_odd_value_in_any_field_loads_or_is_refused_by_field(profile):
    scene, runner, errors = changed(PROFILE, profile), Runner(), []
    for path in paths(scene):
        for value in ODD_VALUES:
            try:
                runner.load(json.dumps(changed(path, value, scene)))
            except QuadricaError as error:
                errors.append(error)
    assert len(errors) > 400
    assert all(error.field and str(error).isprintable() for error in errors)


SHEETS = {
    "version": 1,
    "parameters": {"a": 2},
    "surfaces": {
        "band": {"type": "parametric", "x": "u", "y": "v", "z": "a u", "u": [0, 1], "v": [0, "a"]},
        "tile": {
            "type": "patches",
            "patches": [
                {
                    "points": [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, "a"]]],
                    "weights": [[1, 1], [1, 2]],
                    "knots_u": [0, 0, 1, 1],
                }
            ],
        },
    },
    "queries": [
        {"type": "slices", "surface": "band", "normal": [0, 0, 1], "count": 2},
        {"type": "slices", "surface": "tile", "normal": [1, 0, 0], "spacing": "1/a"},
        {"type": "slices", "surface": "tile", "normal": [1, 0, 0], "heights": [0.5]},
    ],
}
PATCH = "surfaces.tile.patches[0]"


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("surfaces.band.z", REMOVE, "is missing"),
        ("surfaces.band.z", "1/(u - v)", "division by zero"),
        ("surfaces.band.x", None, "null"),
        ("surfaces.band.u", REMOVE, "is missing"),
        ("surfaces.band.v", [1, 1], "empty"),
        ("surfaces.band.method", "spline", "unknown key"),
        ("surfaces.tile.patches", [], "needs from 1"),
        (f"{PATCH}.points[1][0][2]", "b", 'unknown name "b"'),
        (f"{PATCH}.weights[0][1]", -1, "positive"),
        (f"{PATCH}.weights", None, "null"),
        (f"{PATCH}.knots_u", [0, 1], "2 knots"),
        (f"{PATCH}.knots", [0, 1], "did you mean"),
        ("queries[0].normal", [0, 0, 0], "zero"),
        ("queries[0].count", 10_001, "10,000"),
        ("queries[0].count", 1.5, "whole"),
        ("queries[0]", {"type": "slices", "surface": "band", "normal": [0, 0, 1]}, "exactly one"),
        ("queries[1].spacing", 0, "positive"),
        ("queries[1].spacing", 1e-5, "100,000 layers"),
        ("queries[2].heights", 0.5, "list"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_fields_of_sheets_and_slices(path, value, cause):
    error = refusal(changed(path, value, SHEETS))
    assert (error.field, cause in error.cause) == (path, True)


def test_a_kept_sheet_follows_the_parameters_that_it_uses():
    runner = Runner()
    for z, name in (("a u", "a"), ("ua", "a"), ("2uv_0", "v_0"), ("tau_1 u", "tau_1")):
        for value in (1, 2):
            scene = changed("surfaces.band.z", z, changed("parameters", {"a": 1, name: value}, SHEETS))
            assert runner.load(scene).surfaces["band"].bounds[1, 2] == pytest.approx(value * (1 + z.startswith("2")))


@pytest.mark.filterwarnings("error")
def test_any_odd_value_in_a_sheet_loads_or_is_refused_by_field():
    runner, chance, errors = Runner(), random.Random(5), []
    for path in paths(SHEETS):
        for value in chance.sample(ODD_VALUES, 5):
            try:
                runner.load(json.dumps(changed(path, value, SHEETS)))
            except QuadricaError as error:
                errors.append(error)
    assert len(errors) > 200
    assert all(error.field and str(error).isprintable() for error in errors)


def test_randomly_damaged_files_load_or_are_refused_in_one_line():
    chance, runner, errors = random.Random(4), Runner(), []
    for _ in range(1000):
        data = bytearray(json.dumps(SCENE).encode(chance.choice(["utf-8", "utf-8", "utf-16"])))
        at = chance.randrange(len(data))
        data[at : at + chance.randrange(3)] = chance.choices(b'{}[]",:\\-e09 \x00\xff', k=chance.randrange(3))
        try:
            runner.load(bytes(data))
        except QuadricaError as error:
            errors.append(error)
    assert len(errors) > 600
    assert all(error.field and str(error).isprintable() for error in errors)
