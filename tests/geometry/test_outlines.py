"""Contours, isophotes and drawings whose answers are known exactly."""

from math import cos, pi, radians, sin, sqrt
from xml.etree import ElementTree

import numpy as np
import pytest

import brute
import quadrica
import tubes
from quadrica import Canal, Plane, QuadricaError, Revolution, draw
from shapes import surface
from tubes import canal

CAN = Revolution(points=[(0, 0), (1, 0), (1, 2), (0, 2)])
PIPE = Revolution(points=[(1, 0), (1, 2)])
CONE = Revolution(points=[(0, 0), (1, 1)])


def lengths(curves, **wanted):
    return sum(c.length for c in curves if all(getattr(c, key) == value for key, value in wanted.items()))


def ellipse(a, b):
    angle = np.linspace(0, 2 * pi, 2000, endpoint=False)
    return 2 * pi * np.hypot(a * np.sin(angle), b * np.cos(angle)).mean()


@pytest.mark.parametrize("direction", [(0, 0, 1), (1, 0, 0), (1, 2, 3), (1, 0, 1e-7), (1e-8, 0, 1), (1e-4, 0, 1)])
@pytest.mark.parametrize("subject", [surface("sphere"), Canal(points=[(0, 0, 0, 1), (1e-7, 0, 0, 1)], caps=True)])
def test_a_sphere_has_one_great_circle(subject, direction):
    found = subject.contour(direction=direction, tolerance=1e-6)
    loops = [*found.curves, *(region.boundary[0] for region in found.regions)]
    assert [(curve.closed, curve.visible) for curve in loops] == [(True, True)]
    assert (loops[0].length, found.points) == (pytest.approx(2 * pi, rel=1e-5), ())
    assert abs(brute.samples(found) @ Plane(direction).normal).max() < 2e-5


def test_the_contour_of_a_wave_satisfies_the_papers_equation():
    direction = np.array(Plane((-1, -0.35, -0.9)).normal)
    x, y, z = brute.samples(surface("wave").contour(direction=direction, tolerance=1e-7)).T
    assert direction[0] * x + direction[1] * y == pytest.approx(direction[2] * (2 + np.sin(z)) * np.cos(z), abs=1e-6)


@pytest.mark.parametrize("subject", [surface("torus"), canal("ring")])
def test_a_torus_seen_edge_on_has_four_circles_that_cross(subject):
    found = subject.contour(direction=(1, 0, 0))
    assert found.length == pytest.approx(2 * 4 * pi + 2 * 1.4 * pi, rel=1e-5)
    assert lengths(found.curves, visible=False) == pytest.approx(1.4 * pi, rel=1e-2)
    assert sorted(tuple(np.round(point.at, 4)) for point in found.points) == [
        (0, y, z) for y in (-2, 2) for z in (-0.7, 0.7)
    ]


@pytest.mark.parametrize("subject", [surface("torus"), canal("ring")])
def test_a_torus_gets_its_cusps_at_the_right_tilt(subject):
    limit = np.arccos(sqrt(0.7 / 2))  # between the view and the axis
    for tilt, hidden in ((limit - 0.05, 0), (limit + 0.05, 2)):
        found = subject.contour(direction=(sin(tilt), 0, -cos(tilt)))
        assert sum(not curve.visible for curve in found.curves) == hidden


def test_views_of_a_cone():
    assert CONE.contour(direction=(0, 0, 1)).curves == ()
    side = CONE.contour(direction=(1, 0, 0))
    assert (brute.counts(side), side.length) == ((0, 1), pytest.approx(2 * sqrt(2)))
    ruling = CONE.contour(direction=(1, 0, 1))
    assert (brute.counts(ruling), ruling.length) == ((0, 1), pytest.approx(sqrt(2)))


def test_a_cylinder_seen_edge_on_is_a_region():
    found = surface("capsule").contour(direction=(0, 0, 1))
    assert (found.curves, [curve.length for curve in found.regions[0].boundary]) == ((), pytest.approx([2 * pi] * 2))


def test_an_eye_inside_a_torus_sees_the_near_side_of_its_core():
    found = surface("torus").contour(eye=(2, 0, 0))
    points = brute.samples(found)
    normals = points - 2 * points * (1, 1, 0) / np.hypot(points[:, :1], points[:, 1:2])
    assert abs(((points - (2, 0, 0)) * normals).sum(axis=1)).max() < 1e-3
    assert lengths(found.curves, visible=True) > 1
    assert surface("sphere").contour(eye=(0.2, 0, 0)).curves == ()


def test_one_surface_hides_another():
    wall = Revolution(points=[(0, 0), (5, 0)], origin=(3, 5, 0), axis=(1, 0, 0))  # its rim passes through y = 0
    found = surface("sphere").contour(direction=(-1, 0, 0), hidden_by=[wall])
    assert lengths(found.curves, visible=False) == pytest.approx(2 * np.arccos(0.1), rel=1e-5)


@pytest.mark.parametrize("subject", [surface("sphere"), canal("snake"), surface("torus")])
def test_isophotes_have_their_angle(subject):
    light = np.array(Plane((1, 2, 2)).normal)
    for angle, found in zip((30, 90, 140), subject.isophotes(light, [30, 90, 140], 1e-7), strict=True):
        assert all(curve.closed for curve in found.curves)
        points = brute.samples(found, most=20)
        assert subject.distance(points).max() <= 1e-7
        # A step toward the light gains the cosine in distance.
        assert subject.distance(points + 1e-4 * light) == pytest.approx(1e-4 * abs(cos(radians(angle))), abs=3e-7)


def test_isophotes_of_a_sphere_and_of_a_cone():
    bright, ring, dark = surface("sphere").isophotes((0, 3, 4), [0, 60, 180])
    assert (bright.points[0].at, dark.points[0].at) == (pytest.approx((0, 0.6, 0.8)), pytest.approx((0, -0.6, -0.8)))
    assert (ring.length, bright.curves) == (pytest.approx(2 * pi * sin(pi / 3), rel=1e-6), ())
    assert [len(found.regions) for found in CONE.isophotes((0, 0, -1), [44, 45])] == [0, 1]


def test_a_can_from_above_shows_rims_and_no_seam():
    found = draw(CAN, {"type": "orthographic", "direction": (-sqrt(3), 0, -1)})
    assert lengths(found.visible, kind="silhouette") == pytest.approx(2 * sqrt(3))
    assert lengths(found.visible, kind="crease") == pytest.approx(1.5 * ellipse(1, 0.5), rel=1e-4)
    assert lengths(found.hidden) == pytest.approx(ellipse(1, 0.5) / 2, rel=1e-3)
    assert found.bounds == pytest.approx(np.array([(-1, -0.5), (1, sqrt(3) + 0.5)]), abs=1e-4)
    assert draw(CAN, "isometric", hidden="none").hidden == ()


def test_the_inside_of_a_pipe_is_seen_through_its_mouth():
    view = {"type": "orthographic", "direction": (-1, 0, -2)}  # the rims are one radius apart, seen along the axis
    assert len(draw(CAN, view).visible) + 1 == len(draw(PIPE, view).visible)
    assert [curve.kind for curve in draw(PIPE, view).hidden] == ["rim", "rim"]


def test_the_oblique_projection_is_the_papers():
    disc = Revolution(points=[(0, 0), (0.5, 0)], origin=(4, 1, 2), axis=(1, 0, 0))
    found = draw(disc, {"type": "oblique", "lambda": 0.75, "phi": 30})
    assert found.bounds.mean(axis=0) == pytest.approx((1 - 3 * cos(pi / 6), 2 - 1.5))
    assert lengths(found.visible) == pytest.approx(pi)  # a frontal circle keeps its shape
    assert draw(surface("sphere"), "cavalier").visible[0].length == pytest.approx(ellipse(1, sqrt(2)), rel=1e-5)


def test_perspective_is_true_to_scale_at_the_target():
    found = draw(surface("sphere"), {"type": "perspective", "eye": (3, 0, 4)})
    assert lengths(found.visible) == pytest.approx(2 * pi * 5 / sqrt(24), rel=1e-5)
    inside = draw(surface("wave"), {"type": "perspective", "eye": (0.3, 0, 5), "target": (5, 0, 7)}, parallels=20)
    assert 0 < abs(inside.bounds).max() <= np.hypot(4.7, 2) * np.tan(radians(70)) * 1.001


def test_a_mitre_is_half_an_ellipse():
    elbow = Canal(points=[(0, 0, 0, 1), (4, 0, 0, 1), (4, 4, 0, 1)])
    found = draw(elbow, {"type": "orthographic", "direction": (1, 1, 0)})
    assert lengths([*found.visible, *found.hidden], kind="crease") == pytest.approx(ellipse(1, sqrt(2)) / 2, rel=1e-5)
    assert "creases" in draw(canal("folded")).warnings[-1]


def test_the_mitre_of_two_cones_lies_on_both():
    network = canal("zigzag")._model.drawable.edges
    assert len(network.curves) == 2
    points = network.at(np.linspace(0, len(network.arcs), 50))
    assert abs(tubes.signed_distance(tubes.TUBES["zigzag"], points)).max() < 1e-9


def test_a_cut_is_hatched_and_hides_what_is_behind_it():
    found = draw(surface("washer"), "front", cut=Plane((1, 0, 0)))
    hatch = [curve for curve in found.visible if curve.kind == "hatch"]
    spacing = 0.008 * surface("washer").size
    assert lengths(hatch) * spacing == pytest.approx(1, rel=0.03)
    assert lengths(found.visible, kind="section") == pytest.approx(6)
    sectioned = draw(surface("sphere"), "front", cut=Plane((1, 0, 0), (0.6, 0, 0)), parallels=1)
    assert lengths(sectioned.visible, kind="parallel") == pytest.approx(0.4, abs=1e-3)


def test_axis_parallels_and_meridians():
    found = draw(PIPE, "front", axis=True, parallels=2, meridians=6)
    every = [*found.visible, *found.hidden]
    assert [lengths(every, kind=kind) for kind in ("parallel", "meridian")] == pytest.approx([8, 12], rel=1e-3)
    assert lengths(found.visible, kind="axis") > 2


@pytest.mark.native
def test_svg_is_clean_true_to_size_and_keeps_text_as_text(tmp_path):
    title = '</title><script>alert("x")</script>\x00 & more'
    draw(CAN, "isometric").save(tmp_path / "can.svg", title, "mm")
    root = ElementTree.parse(tmp_path / "can.svg").getroot()
    assert {element.tag.split("}")[1] for element in root.iter()} == {"svg", "title", "g", "path"}
    assert root[0].text == title.replace("\x00", "")
    assert float(root.get("width").removesuffix("mm")) == pytest.approx(float(root.get("viewBox").split()[2]), rel=1e-4)
    groups = {group.get("id"): group.attrib for group in root[1:]}
    assert [name for name, style in groups.items() if "stroke-dasharray" in style] == ["hidden-crease"]
    assert float(groups["visible-silhouette"]["stroke-width"]) > float(groups["hidden-crease"]["stroke-width"])
    assert [path.name for path in tmp_path.iterdir()] == ["can.svg"]


def test_the_cubics_of_an_svg_keep_the_tolerance():
    text = draw(PIPE, "top", tolerance=1e-6).to_svg()
    numbers = np.array(text.split(' d="M')[1].split("Z")[0].replace("C", " ").split(), float).reshape(-1, 2)
    u = np.linspace(0, 1, 11)[:, None, None]
    a, b, c, d = (numbers[i : len(numbers) - 3 + i : 3] for i in range(4))
    points = (1 - u) ** 3 * a + 3 * u * (1 - u) ** 2 * b + 3 * u * u * (1 - u) * c + u**3 * d
    assert np.linalg.norm(points - 1.06, axis=-1) == pytest.approx(1, abs=1e-6)


def scene(*queries):
    ball = {"type": "revolution", "profile": {"r": "sin t", "z": "cos t", "t": [0, "pi"]}}
    return {"version": 1, "surfaces": {"a": ball, "b": ball | {"origin": [3, 1, 0]}}, "queries": list(queries)}


def test_scenes_hold_contours_isophotes_and_drawings():
    contour = {"type": "contour", "surface": "a", "direction": [-1, 0, 0]}
    hidden, alone, light, _, picture = quadrica.run(
        scene(
            contour,
            contour | {"hidden_by": []},
            {"type": "isophote", "surface": "b", "light": [1, 0, 0], "angles": [30]},
            {"type": "section", "surface": "b", "plane": {"normal": [0, 0, 1]}},
            {"type": "drawing", "surfaces": ["a", "b"], "projection": "front"},
        )
    )["results"]
    assert sum(c["length"] for c in hidden["curves"] if not c["visible"]) == pytest.approx(2 * pi / 3, rel=1e-4)
    assert [curve["visible"] for curve in alone["curves"]] == [True]
    assert (light["isophotes"][0]["angle"], light["isophotes"][0]["length"]) == pytest.approx((30, pi), rel=1e-5)
    assert {curve["kind"] for curve in picture["visible"]} == {"silhouette", "isophote", "section"}
    assert len(picture["visible"][0]["arcs"][0]["points"][0]) == 2


DRAWING = {"type": "drawing", "surfaces": ["a"], "projection": "top"}


@pytest.mark.parametrize(
    ("query", "field", "cause"),
    [
        ({"type": "contour", "surface": "a"}, "", "exactly one"),
        ({"type": "contour", "surface": "a", "direction": [0, 0, 0]}, ".direction", "zero vector"),
        ({"type": "contour", "surface": "a", "eye": [0.6, 0.8, 0]}, ".eye", "lies on a surface"),
        ({"type": "contour", "surface": "a", "eye": [9, 0, 0], "hidden_by": ["c"]}, ".hidden_by[0]", "no surface"),
        ({"type": "isophote", "surface": "a", "light": [0, 0, 0], "angles": [1]}, ".light", "zero vector"),
        ({"type": "isophote", "surface": "a", "light": [0, 0, 1], "angles": [1, 200]}, ".angles[1]", "0 to 180"),
        (DRAWING | {"projection": "isometrc"}, ".projection", "isometric"),
        (DRAWING | {"projection": {"type": "perspective", "eye": [0, 0, 1]}}, ".projection.eye", "lies on"),
        (DRAWING | {"projection": {"type": "oblique", "lambda": 1}}, ".projection.phi", "missing"),
        (
            DRAWING | {"projection": {"type": "orthographic", "direction": [1, 0, 0], "up": [2, 0, 0]}},
            ".projection.up",
            "parallel",
        ),
        (DRAWING | {"parallels": 1e9}, ".parallels", "0 to 200"),
        (DRAWING | {"surfaces": []}, ".surfaces", "at least one"),
        (DRAWING | {"cut": {"normal": [0, 0, 0]}}, ".cut.normal", "zero vector"),
    ],
)
def test_bad_queries_name_the_field_and_the_cause(query, field, cause):
    with pytest.raises(QuadricaError, match=cause) as caught:
        quadrica.run(scene(query))
    assert caught.value.field == "queries[0]" + field


def test_an_axis_seen_end_on_is_a_centre_cross():
    cone = Revolution(points=[(2, 0), (1, 1)], origin=(5, 1, 0))
    arms = [curve for curve in quadrica.draw(cone, "top", axis=True).visible if curve.kind == "axis"]
    ends = np.array([curve.arcs[0].points[[0, -1]] for curve in arms])
    assert ends.mean(axis=1) == pytest.approx(np.array([(1, -5), (1, -5)]))  # from above, y points right
    assert sorted(np.ptp(ends, axis=1).argmax(axis=1)) == [0, 1]
    assert min(curve.length for curve in arms) > 4
