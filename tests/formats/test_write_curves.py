"""Sections, slices, drawings and space curves, as other programs read them."""

import csv
import json
from math import pi

import numpy as np
import pytest

from quadrica import Canal, Plane, QuadricaError, Revolution, draw
from quadrica.results.curve_sets import CurveSet
from written import PLACES, area, dxf_length, dxf_points, length, read_dxf, read_step, svg_paths

pytestmark = pytest.mark.native

VASE = Revolution(r="2 + sin t", z="t", t=(0, "4pi"))
BALL = Revolution(r="5sin t", z="5cos t", t=(0, "pi"))
TUBE = Revolution(points=[(1, 0), (1, 4)])
TORUS = Revolution(r="2 + cos t", z="sin t", t=(0, "2pi"))
CAPSULE = Canal(points=[(0, 0, 0, 1), (4, 0, 0, 1)], caps=True)
SPRING = Canal(x="2cos t", y="2sin t", z="0.3t", r=0.5, t=(0, "2pi"))

#: A surface, a plane, and the entities of the DXF.
CUTS = {
    "circle": (BALL, Plane((1, 2, 3), (1, 0, 0)), ["CIRCLE"]),
    "ellipse": (TUBE, Plane((1, 0, 1), (0, 0, 2)), ["ELLIPSE"]),
    "lines": (TUBE, Plane((1, 0, 0)), ["LINE", "LINE"]),
    "stadium": (CAPSULE, Plane((0, 0, 1), (0, 0, 0.3)), ["LWPOLYLINE"]),
    "ring": (TORUS, Plane((0, 0, -1), (0, 0, 0.5)), ["CIRCLE", "CIRCLE"]),
    "vase": (VASE, Plane((1, 0, 0.3), (2.5, 0, 0)), ["SPLINE", "SPLINE"]),
}


@pytest.mark.parametrize("name", CUTS)
def test_every_format_has_the_length_of_the_section_and_one_path_for_each_curve(name, tmp_path):
    surface, plane, kinds = CUTS[name]
    cut = surface.section(plane, 1e-4)
    for file in ("a.dxf", "a.svg", "a.step", "a.csv"):
        assert cut.save(tmp_path / file).paths == (str(tmp_path / file),)
    cut.save(tmp_path / "plain.dxf", format="dxf-polyline")
    entities, plain = (list(read_dxf(tmp_path / file).modelspace()) for file in ("a.dxf", "plain.dxf"))
    assert [entity.dxftype() for entity in entities] == kinds
    assert all(entity.dxf.extrusion == (0, 0, 1) for entity in entities + plain)
    assert [(entity.dxftype(), entity.is_closed) for entity in plain] == [("POLYLINE", c.closed) for c in cut.curves]
    lengths = [curve.length for curve in cut.curves]
    assert list(map(dxf_length, entities)) == pytest.approx(lengths, rel=2e-5)
    assert list(map(dxf_length, plain)) == pytest.approx(lengths, rel=1e-4)
    paths = svg_paths(tmp_path / "a.svg")[1]["section"]
    assert list(map(length, paths)) == pytest.approx(lengths, rel=1e-4)
    assert sum(area(path) for path, c in zip(paths, cut.curves, strict=True) if c.closed) == pytest.approx(
        cut.area, 1e-3
    )
    shape = read_step(tmp_path / "a.step")
    assert shape.valid
    assert shape.length == pytest.approx(cut.length, rel=1e-5)
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    points = np.array([[row[key] for key in "xyz"] for row in rows], float)
    assert points @ plane.normal == pytest.approx(plane.offset, abs=1e-12)
    assert surface.distance(points[::7]).max() <= 1e-4
    assert len({row["curve"] for row in rows}) == len(cut.curves)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("radius", [1, 1.5])
def test_arcs_and_ellipse_arcs_keep_their_side_when_seen_from_behind(place, side, radius, tmp_path):
    turn, shift = PLACES[place]
    bowl = Revolution(r=f"{radius}sin t", z="-cos t", t=(0, 2), origin=shift, axis=turn[:, 2])
    normal = side * turn @ (1, 0.3, 0.2)
    cut = bowl.section(Plane(normal, shift))
    cut.save(tmp_path / "a.dxf")
    (entity,) = read_dxf(tmp_path / "a.dxf").modelspace()
    assert entity.dxftype() == ("ARC" if radius == 1 else "ELLIPSE")
    normal /= np.linalg.norm(normal)
    right = np.cross((0, 0, 1), normal) / np.hypot(*normal[:2])
    points = dxf_points(entity, 1e-2)[:, :2] @ [right, np.cross(normal, right)] + (normal @ shift) * normal
    assert bowl.distance(points).max() < 1e-6
    assert dxf_length(entity) == pytest.approx(cut.length, rel=1e-4)
    cut.save(tmp_path / "a.stp")
    assert read_step(tmp_path / "a.stp").length == pytest.approx(cut.length, rel=1e-5)


@pytest.mark.parametrize(
    ("units", "code", "millimetres"), [("", 4, 1), ("cm", 5, 10), ("Inches", 1, 25.4), ("yd", 10, 914.4)]
)
def test_units_are_declared_or_converted(units, code, millimetres, tmp_path):
    cut = BALL.section(Plane((0, 0, 1)))
    for name in ("dxf", "dxf-polyline"):
        cut.save(tmp_path / "a.dxf", units=units, format=name)
        document = read_dxf(tmp_path / "a.dxf")
        assert (document.header["$INSUNITS"], document.header["$MEASUREMENT"]) == (code, code in (4, 5))
        assert dxf_length(document.modelspace()[0]) == pytest.approx(10 * pi, rel=1e-3)
    cut.save(tmp_path / "a.svg", units=units)
    root, groups = svg_paths(tmp_path / "a.svg")
    assert [root.get("width"), root.get("height")] == [side + "mm" for side in root.get("viewBox").split()[2:]]
    assert np.ptp(groups["section"][0], axis=0) == pytest.approx(10 * millimetres, rel=1e-4)
    cut.save(tmp_path / "a.step", units=units)
    assert read_step(tmp_path / "a.step").length == pytest.approx(10 * pi * millimetres)


def test_an_svg_is_upright_and_holds_all_of_its_curves(tmp_path):
    Revolution(points=[(0, 0), (2, 0), (0, 5)]).section(Plane((1, 0, 0), (0.3, 0, 0))).save(tmp_path / "a.svg")
    root, groups = svg_paths(tmp_path / "a.svg")
    (points,), page = groups["section"], np.array(root.get("viewBox").split()[2:], float)
    assert points[points[:, 0].argmin(), 1] == points[:, 1].min()
    assert points.min(axis=0) == pytest.approx(page - points.max(axis=0), abs=2e-3)


def test_slices_have_a_layer_each_at_its_height(tmp_path):
    slices = BALL.slices((0, 0, 1), heights=[-3, 0, 4, 5, 9])
    slices.save(tmp_path / "a.dxf")
    *circles, top = read_dxf(tmp_path / "a.dxf").modelspace()
    assert [circle.dxf.layer for circle in circles] == ["layer-1", "layer-2", "layer-3"]
    found = [(*circle.dxf.center, circle.dxf.radius) for circle in circles]
    assert np.array(found) == pytest.approx(np.array([(0, 0, -3, 4), (0, 0, 0, 5), (0, 0, 4, 3)]))
    assert top.dxf.location.isclose((0, 0, 5))
    slices.save(tmp_path / "a.step")
    assert read_step(tmp_path / "a.step").length == pytest.approx(24 * pi)
    slices.save(tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_text()) == slices.to_dict()
    for shown in (slices, slices.layers[0], slices.layers[-1]):
        assert 'width="480"' in shown._repr_svg_()


def test_a_drawing_keeps_its_kinds_of_line(tmp_path):
    sheet = draw(TUBE, "isometric", axis=True)
    sheet.save(tmp_path / "a.dxf")
    document = read_dxf(tmp_path / "a.dxf")
    assert document.layers.get("hidden-rim").dxf.linetype == "HIDDEN"
    assert {entity.dxftype() for entity in document.modelspace()} == {"LINE", "ELLIPSE"}
    for state, curves in (("visible", sheet.visible), ("hidden", sheet.hidden)):
        read = sum(dxf_length(entity) for entity in document.modelspace() if entity.dxf.layer.startswith(state))
        assert read == pytest.approx(sum(curve.length for curve in curves), rel=1e-4)


def test_space_curves_stay_in_space(tmp_path):
    outline = SPRING.contour(direction=(1, 0.2, -0.5), tolerance=1e-3)
    for name in ("dxf", "dxf-polyline"):
        outline.save(tmp_path / "a.dxf", format=name)
        curves = [dxf_points(entity, 1e-3) for entity in read_dxf(tmp_path / "a.dxf").modelspace()]
        assert sum(map(length, curves)) == pytest.approx(outline.length, rel=1e-3)
        assert SPRING.distance(np.concatenate(curves)[::9]).max() <= 1e-3
    outline.save(tmp_path / "a.step")
    assert read_step(tmp_path / "a.step").length == pytest.approx(outline.length, rel=1e-5)
    with pytest.raises(QuadricaError, match="lie in no plane"):
        outline.save(tmp_path / "a.svg")


def test_a_curve_set_made_by_hand_is_laid_in_its_own_plane(tmp_path):
    CurveSet(BALL.contour(direction=(1, 2, 3)).curves, (), (), ()).save(tmp_path / "a.svg")
    assert sum(map(length, svg_paths(tmp_path / "a.svg")[1]["curves"])) == pytest.approx(10 * pi, rel=1e-4)


def test_a_face_in_the_plane_is_written_and_a_miss_is_told(tmp_path):
    can = Revolution(points=[(0, 0), (2, 0), (2, 1), (0, 1)])
    can.section(Plane((0, 0, 1))).save(tmp_path / "a.dxf")
    assert read_dxf(tmp_path / "a.dxf").modelspace()[0].dxf.radius == pytest.approx(2)
    for suffix in ("svg", "dxf", "step", "csv"):
        assert "no curves" in can.section(Plane((0, 0, 1), (0, 0, 9))).save(tmp_path / f"b.{suffix}").notes[0]
    assert not len(read_dxf(tmp_path / "b.dxf").modelspace())
