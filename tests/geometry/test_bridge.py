"""What the page is sent."""

import json

import numpy as np
import pytest

import quadrica
import tubes
from quadrica.bridge import Session


def scene(profile=None, point=(2.5, 0, 0), **others):
    surface = {"type": "revolution", "profile": profile or {"r": "2 + sin t", "z": "t", "t": [0, 12]}}
    query = {"type": "section", "surface": "a", "plane": {"normal": [1, 0, 0.3], "point": point}}
    return json.dumps({"version": 1, "surfaces": {"a": surface}, "queries": [query], **others})


def unpack(reply):
    types = {"f32": np.float32, "u32": np.uint32, "u8": np.uint8}

    def revive(item):
        return (
            np.frombuffer(reply[1], types[item["$array"]], item["length"], item["offset"]) if "$array" in item else item
        )

    return json.loads(reply[0], object_hook=revive)


def test_the_samples_and_the_facts_are_those_of_the_library():
    reply = unpack(Session().run(scene(), "[]"))
    drawn, computed = reply["results"][0], quadrica.run(scene())["results"][0]
    assert (drawn["length"], drawn["area"]) == pytest.approx((computed["length"], computed["area"]), rel=1e-13)
    assert [curve["arcs"] for curve in drawn["curves"]] == [len(curve["arcs"]) for curve in computed["curves"]]
    space, plane = drawn["space"].reshape(-1, 3) + reply["centre"], drawn["plane"]
    assert np.hypot(space[:, 0], space[:, 1]) == pytest.approx(2 + np.sin(space[:, 2]), abs=3e-3)
    assert drawn["flat"].reshape(-1, 2) @ [plane["u"], plane["v"]] + plane["origin"] == pytest.approx(space, abs=1e-5)


def test_a_shape_is_sent_once():
    session = Session()
    first = unpack(session.run(scene(), "[]"))["surfaces"]["a"]
    have = json.dumps([first["key"]])
    assert "shape" not in unpack(session.run(scene(point=(1, 0, 0)), have))["surfaces"]["a"]
    assert "shape" in unpack(session.run(scene(tolerance=0.01), have))["surfaces"]["a"]


@pytest.mark.parametrize("count", [9, 9000])
def test_the_drawn_meridian_follows_the_profile(count):
    z = np.linspace(0, 12, count)
    shape = unpack(Session().run(scene({"points": np.c_[2 + np.sin(z), z].tolist()}), "[]"))["surfaces"]["a"]["shape"]
    rows = shape["meridian"].reshape(-1, 5)
    assert rows[:, 0] == pytest.approx(np.interp(rows[:, 1], z, 2 + np.sin(z)), abs=1e-5)
    assert np.hypot(rows[:, 2], rows[:, 3]) == pytest.approx(1, abs=1e-6)
    assert (int(rows[0, 4]), int(rows[-1, 4])) == (0, len(shape["kinds"]) - 1)


def test_the_handles_of_a_formula_make_a_like_surface():
    handles = unpack(Session().run(scene(), "[]"))["surfaces"]["a"]["shape"]["handles"]
    lengths = [quadrica.run(text)["results"][0]["length"] for text in (scene(), scene(handles))]
    assert len(handles["points"]) < 20
    assert lengths[1] == pytest.approx(lengths[0], rel=0.03)


def test_snapping_gives_a_tangent_plane():
    point = unpack(Session().snap(scene(point=(3.3, 0, 0)), 0))["point"]
    assert len(quadrica.run(scene(point=point))["results"][0]["points"]) == 1


def test_an_error_is_a_reply():
    error = unpack(Session().run(scene({"r": "2 + sinn t", "z": "t", "t": [0, 1]}), "[]"))["error"]
    assert (error["field"], error["position"]) == ("surfaces.a.profile.r", 4)


@pytest.mark.parametrize(("name", "tolerance"), [("knot", 1e-2), ("knot", 4e-6), ("zigzag", 1e-2), ("tusk", 1e-3)])
def test_the_drawn_rings_lie_on_the_tube_and_do_not_twist(name, tolerance):
    given = dict(tubes.TUBES[name].given)
    surface = {"type": "canal", "caps": given.pop("caps", False), "spine": given}
    text = json.dumps({"version": 1, "tolerance": tolerance, "surfaces": {"a": surface}, "queries": []})
    entry = unpack(Session().run(text, "[]"))["surfaces"]["a"]
    rings = entry["shape"]["rings"].reshape(-1, 12)
    points = (rings[:, :3] + rings[:, 9:10] * rings[:, 6:9] + entry["origin"])[:: len(rings) // 100 + 1]
    gaps = tubes.signed_distance(tubes.TUBES[name], points)
    assert gaps.max() <= tolerance + 1e-6
    assert entry["overlaps"] or gaps.min() >= -tolerance - 1e-6
    assert abs((rings[1:, 3:6] * rings[:-1, 6:9]).sum(axis=1)).max() < 0.05


def test_a_contour_and_a_drawing_are_those_of_the_library():
    document = json.loads(scene())
    document["queries"] = [
        {"type": "contour", "surface": "a", "direction": [-1, 0, -0.9], "frozen": True},
        {"type": "drawing", "surfaces": ["a"], "projection": "cabinet"},
    ]
    session, text = Session(), json.dumps(document)
    (contour, drawing), computed = unpack(session.run(text, "[]"))["results"], quadrica.run(text)["results"]
    seen = sum(curve["length"] for curve in computed[0]["curves"] if curve["visible"])
    assert 0 < contour["visibleLength"] == pytest.approx(seen)
    flat = drawing["flat"].reshape(-1, 2)
    assert np.array([flat.min(axis=0), flat.max(axis=0)]) == pytest.approx(np.array(computed[1]["bounds"]), abs=3e-3)


def sliced(surface, height=0.5, **layers):
    queries = [
        {"type": "slices", "surface": "a", "normal": [0, 0, 2], **(layers or {"count": 8})},
        {"type": "section", "surface": "a", "plane": {"normal": [0, 0, 2], "point": [0, 0, height]}},
    ]
    return json.dumps({"version": 1, "surfaces": {"a": surface}, "queries": queries})


BOWL = {"type": "parametric", "x": [-1, 1], "y": [-1, 1], "z": "x^2 + y^2"}


def test_a_stack_is_sliced_and_sent_once():
    session, reports = Session(), []
    session.on_progress = lambda *report: reports.append(report)
    reply = unpack(session.run(sliced(BOWL), "[]"))
    key, stack = reply["results"][0]["key"], reply["results"][0]["stack"]
    x, y, z = (stack["space"].reshape(-1, 3) + reply["centre"]).T
    assert z == pytest.approx(x**2 + y**2, abs=2e-3)
    assert stack["heights"] == pytest.approx(np.arange(0.125, 2, 0.25))
    assert (stack["loops"], stack["branches"], stack["middle"]["plane"]["offset"]) == (4, 16, pytest.approx(1.125))
    assert "stack" not in unpack(session.run(sliced(BOWL, 0.7), json.dumps([key])))["results"][0]
    assert reports == [(0, 8)]
    assert "stack" in unpack(session.run(sliced(BOWL, count=9), json.dumps([key])))["results"][0]


@pytest.mark.parametrize(("count", "drawn"), [(0, 0), (300, 300), (700, 234)])
def test_a_dense_stack_is_thinned(count, drawn):
    cone = {"type": "revolution", "profile": {"points": [[0, 0], [1, 1]]}}
    reply = unpack(Session().run(sliced(cone, heights=np.linspace(0.9, 0.1, count).tolist()), "[]"))
    stack = reply["results"][0]["stack"]
    assert (len(stack["heights"]), stack["loops"], stack["drawn"], len(stack["curves"])) == (count, count, drawn, drawn)


def test_idle_queries_are_not_answered():
    results = unpack(Session().run(sliced(BOWL), "[]", "[0]"))["results"]
    assert [result["type"] for result in results] == ["idle", "section"]


def test_patches_are_shaded_like_a_chequerboard_and_know_their_rims():
    corners = [(i, j) for i in range(3) for j in range(2)]
    patches = [{"points": [[[x, y, x * y] for y in (j, j + 1)] for x in (i, i + 1)]} for i, j in corners]
    entry = unpack(Session().run(sliced({"type": "patches", "patches": patches}), "[]"))["surfaces"]["a"]
    shape = entry["shape"]
    assert shape["shades"].tolist() == [(i + j) % 2 for i, j in corners]
    assert dict(shape["places"].reshape(-1, 4)[:, 2:].tolist()) == dict(enumerate([5, 9, 4, 8, 6, 10]))
    x, y, z = (shape["positions"].reshape(-1, 3) + entry["origin"]).T
    assert z == pytest.approx(x * y, abs=1e-5)


BALL = {"type": "revolution", "profile": {"r": "2 cos t", "z": "2 sin t", "t": ["-pi/2", "pi/2"]}}
ROD = {"type": "revolution", "profile": {"r": "1", "z": "t", "t": [-3, 3]}}
BEND = {"type": "canal", "spine": {"x": "3 + t^2/4", "y": "t", "z": "1", "r": "0.5", "t": [-3, 3]}}


def pair(other, **placement):
    query = {"type": "intersection", "surfaces": ["a", "b"]}
    return json.dumps({"version": 1, "surfaces": {"a": BALL, "b": other | placement}, "queries": [query]})


def meeting(text, draft=False, session=None):
    reply = unpack((session or Session()).run(text, "[]", "[]", draft))
    return reply["results"][0] | {"samples": reply["results"][0]["space"].reshape(-1, 3) + reply["centre"]}


@pytest.mark.parametrize(("draft", "error"), [(False, 2e-3), (True, 2e-2)])
def test_an_intersections_samples_lie_on_both_surfaces(draft, error):
    found = meeting(pair(ROD, origin=[1.5, 0, 0]), draft)
    x, y, z = found["samples"].T
    assert np.sqrt(x**2 + y**2 + z**2) == pytest.approx(2, abs=error)
    assert np.hypot(x - 1.5, y) == pytest.approx(1, abs=error)
    assert (found["draft"], found["gap"], found["spread"]["plane"]) == (draft, None, None)
    assert 0 < found["candidates"] <= found["pairs"]


def test_a_plane_curve_comes_with_its_plane():
    found = meeting(pair(BALL, origin=[1, 2, 2]))
    flat = (found["samples"] - [0.5, 1, 1]) @ np.transpose(found["spread"]["plane"])
    assert np.hypot(*flat.T) == pytest.approx(np.sqrt(4 - 1.5**2), abs=2e-3)


def test_touching_curves_and_common_regions_are_told_apart():
    sleeve = ROD | {"profile": ROD["profile"] | {"r": "2"}}
    assert [(curve["touching"], curve["region"]) for curve in meeting(pair(sleeve))["curves"]] == [(True, None)]
    cap = meeting(pair(BALL | {"profile": BALL["profile"] | {"t": [0.5, "pi/2"]}}))
    assert (cap["regions"], cap["length"], {curve["region"] for curve in cap["curves"]}) == (1, 0, {0})


def test_surfaces_that_are_apart_have_a_gap():
    found = meeting(pair(ROD, origin=[5, 0, 0]))
    assert (found["curves"], found["spread"], found["gap"]["distance"]) == ([], None, pytest.approx(2))
    assert np.array(found["gap"]["ends"]) == pytest.approx(np.array([[2, 0, 0], [4, 0, 0]]), abs=1e-5)


def test_an_exact_intersection_is_kept_and_a_draft_is_not():
    session, text = Session(), pair(ROD, origin=[1.5, 0, 0])
    assert [meeting(text, draft, session)["draft"] for draft in (True, False, True)] == [True, False, False]


@pytest.mark.parametrize("surface", [ROD, BEND])
def test_moving_a_surface_sends_no_shape(surface):
    session = Session()
    have = json.dumps([own["key"] for own in unpack(session.run(pair(surface), "[]"))["surfaces"].values()])
    moved = unpack(session.run(pair(surface, origin=[9, 0, 0], axis=[1, 2, 3]), have))
    assert not any("shape" in own for own in moved["surfaces"].values())


def test_a_placed_canal_is_drawn_where_it_stands_and_edited_where_it_is_written():
    sent = unpack(Session().run(pair(BEND, origin=[0, 0, 7], axis=[1, 0, 0], across=[0, 1, 0]), "[]"))["surfaces"]["b"]
    spine = sent["shape"]["spine"].reshape(-1, 4)[:, :3]
    t = spine[:, 1] + sent["middle"][1]
    assert spine + sent["middle"] == pytest.approx(np.c_[3 + t**2 / 4, t, 1 + 0 * t], abs=1e-5)
    assert spine @ sent["frame"] + sent["origin"] == pytest.approx(np.c_[1 + 0 * t, 3 + t**2 / 4, 7 + t], abs=1e-5)
