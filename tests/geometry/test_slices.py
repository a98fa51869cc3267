"""Stacks of slices, their transitions and their graph."""

from itertools import pairwise
from math import pi

import numpy as np
import pytest

import quadrica
from charts import FORMS, build, euler, graph, kinds, level_length, points_of, seeded, triangles
from quadrica import Parametric, Plane, QuadricaError
from shapes import surface
from tubes import CREASED, canal

UP = (0, 0, 1)
REVOLUTIONS = {"wave": 0, "leaning ring": 0, "apple": 2, "ripples": 1, "overhang": 0, "kink": 0, "cup": 2, "washer": 0}
CANALS = {"spring": 0, "knot": 0, "snake": 2, "beads": 0, "tusk": 2, "frame": 0}
CANALS |= dict.fromkeys(CREASED.keys() - {"frame"}, 2)
CASES = [
    *((build, name, form.euler) for name, form in FORMS.items()),
    *((surface, name, number) for name, number in REVOLUTIONS.items()),
    *((canal, name, number) for name, number in sorted(CANALS.items())),
]


def check_graph(shape, normal, fractions=(0.01, 0.5, 0.99)):
    """Between two transitions every slice has the loops and the branches that the graph has there."""
    reeb = shape.slices(normal, count=1).graph
    at = np.array([node.height for node in reeb.nodes])
    gaps = (-np.diff(at) > 1e-5 * shape.size).nonzero()[0]
    for layer in shape.slices(normal, heights=(at[gaps] + np.outer(fractions, np.diff(at)[gaps])).ravel()).layers:
        expected = [edge.closed for edge in reeb.edges if at[edge.upper] > layer.height > at[edge.lower]]
        assert sorted(curve.closed for curve in layer.curves) == sorted(expected), (normal, layer.height)


@pytest.mark.parametrize(("make", "name", "number"), CASES, ids=[f"{case[0].__name__} {case[1]}" for case in CASES])
def test_transitions_satisfy_euler_and_curves_change_only_there(make, name, number):
    for normal in seeded(name).normal(size=(2, 3)):
        stack = make(name).slices(normal, count=1)
        assert euler(stack) == number
        heights = [transition.height for transition in stack.transitions]
        assert heights == sorted(heights, reverse=True)
        places = np.array([transition.at for transition in stack.transitions])
        assert places @ normal / np.linalg.norm(normal) == pytest.approx(heights, abs=1e-7)
        assert not stack.warnings or name in ("crumpled", "folded")
        if "Creases of the tube run into each other" in " ".join(stack.warnings):
            assert name == "crumpled"
            continue
        assert make(name).distance(places).max() < 1e-5
        check_graph(make(name), normal)


@pytest.mark.parametrize("name", FORMS)
def test_lengths_agree_with_a_fine_mesh(name):
    normal, corners = seeded(name).normal(size=3), triangles(name)
    heights = corners @ (normal / np.linalg.norm(normal))
    for layer in build(name).slices(normal, count=5).layers:
        assert layer.length == pytest.approx(level_length(corners, heights - layer.height), rel=4e-3)
        assert not layer.warnings


@pytest.mark.parametrize("tolerance", [1e-3, 1e-7])
def test_arcs_are_within_the_tolerance_and_smooth(tolerance):
    for layer in build("hills").slices((0.2, 0.1, 1), count=4, tolerance=tolerance).layers:
        x, y, z = (points := points_of(layer.curves)).T
        slope = np.hypot(np.cos(2 * x) * np.cos(3 * y), 1.5 * np.sin(2 * x) * np.sin(3 * y))
        assert (abs(z - np.sin(2 * x) * np.cos(3 * y) / 2) / np.hypot(1, slope)).max() <= tolerance
        assert points @ (0.2, 0.1, 1) / 1.05**0.5 == pytest.approx(layer.height, abs=1e-13)
        for curve in layer.curves:
            legs = np.array([np.diff(arc.points, axis=0)[[0, -1]] for arc in curve.arcs])
            legs /= np.linalg.norm(legs, axis=2, keepdims=True)
            assert abs(legs[1:, 0] - legs[:-1, 1]).max(initial=0) < 1e-5


@pytest.mark.parametrize(
    ("z", "expected"),
    [
        ("sqrt(4 - x^2 - y^2)", {"IMAX": 1, "BMAXSAD": 4, "BMIN": 4}),
        ("x^2 - y^2", {"BMAX": 2, "ISAD": 1, "BMIN": 2}),
        ("x^4 + y^4", {"BMAX": 4, "BMINSAD": 4, "IMIN": 1}),
        ("-|x| - |y|", {"IMAX": 1, "BMAXSAD": 4, "BMIN": 4}),
        ("|x + .3y| + y^2", {"BMAX": 4, "BMINSAD": 4, "IMIN": 1}),
        ("x^3 - 3x y^2", {"BMAX": 3, "MULTISAD": 1, "BMIN": 3}),
        ("x", {"EDGEMAX": 1, "EDGEMIN": 1}),
        ("x^3", {"EDGEMAX": 1, "EDGEMIN": 1}),
        ("x^2", {"EDGEMAX": 2, "VALLEY": 1}),
        ("-(x - .3y)^6", {"RIDGE": 1, "BMIN": 2}),
        ("x^2 y", {"BMAX": 2, "PASS": 1, "BMIN": 2}),
        ("0", {"PLATEAU": 1}),
        ("min(x, 0)", {"PLATEAU": 1, "EDGEMIN": 1}),
    ],
)
def test_kinds(z, expected):
    stack = graph(z).slices(UP, count=1)
    assert kinds(stack) == expected
    assert all(transition.words for transition in stack.transitions)
    check_graph(graph(z), UP, (0.5,))


@pytest.mark.parametrize("torus", [lambda: build("torus"), lambda: surface("torus")])
def test_a_lying_torus_has_two_rings(torus):
    stack = torus().slices(UP, count=1)
    assert [transition.kind for transition in stack.transitions] == ["RIDGE", "VALLEY"]
    assert stack.graph.edges == ((0, 1, True), (0, 1, True))
    (ring,) = torus().section(Plane(UP, stack.transitions[0].at)).curves
    assert (ring.closed, ring.touching, ring.length) == (True, True, pytest.approx(4 * pi, rel=1e-4))
    assert len(ring.arcs) < 40


def test_a_pinch_on_the_axis_is_a_transition():
    assert kinds(surface("touching the axis").slices((0.6, 0.16, 0.5), count=1))["PINCH"] == 1


@pytest.mark.parametrize(
    ("z", "curves", "length", "point"),
    [
        ("x y", 2, 4, "crossing"),
        ("x^3 - 3x y^2", 3, 2 + 8 / 3**0.5, "crossing"),
        ("x y (x^2 - y^2)", 4, 4 + 4 * 2**0.5, "crossing"),
        ("x^2 y^2", 2, 4, "crossing"),
        ("x^2 y", 2, 4, "crossing"),
        ("y^2 - x^4", 2, 5.915771, "crossing"),
        ("x^4 + y^4", 0, 0, "isolated"),
        ("sqrt(x^2 + y^2)", 0, 0, "isolated"),
        ("x^3", 1, 2, None),
        ("-(x - .3y)^6", 1, 2 * 1.09**0.5, None),
        ("(y - x^2)^2", 1, 2.957886, None),
    ],
)
def test_a_plane_through_a_transition(z, curves, length, point):
    (layer,) = graph(z).slices(UP, heights=[0]).layers
    assert (len(layer.curves), layer.length) == (curves, pytest.approx(length, abs=1e-4))
    assert [(own.kind, own.at) for own in layer.points] == [(point, pytest.approx((0, 0, 0), abs=1e-6))] * bool(point)
    assert sum(len(curve.arcs) for curve in layer.curves) <= 30
    assert not layer.warnings


@pytest.mark.parametrize("name", ["hills", "torus", "sphere", "mobius"])
def test_planes_at_the_transitions_of_any_direction(name):
    normal = seeded(name).normal(size=3)
    transitions = build(name).slices(normal, count=1).transitions
    layers = build(name).slices(normal, heights=[own.height for own in transitions]).layers
    for own, layer in zip(transitions, layers, strict=True):
        if own.kind in ("IMAX", "IMIN", "BMAX", "BMIN", "ISAD"):
            expected = "crossing" if own.kind == "ISAD" else "isolated", pytest.approx(own.at, abs=1e-6)
            assert [(point.kind, point.at) for point in layer.points] == [expected]


def test_a_flat_part_is_a_region():
    cut = graph("min(x, 0)").section(Plane(UP))
    assert (len(cut.regions), len(cut.curves), cut.area) == (1, 0, pytest.approx(2))


@pytest.mark.parametrize("width", [1e-2, 1e-4, 1e-6])
def test_a_needle_is_not_missed(width):
    stack = graph(f"exp(-((x - .3137)^2 + (y - .21)^2)/{width}^2) + .1x").slices(UP, heights=[0.53137])
    assert (stack.transitions[0].kind, stack.transitions[0].height) == ("IMAX", pytest.approx(1.03137, abs=1e-6))
    assert stack.layers[0].area == pytest.approx(pi * np.log(2) * width**2, rel=0.01)


@pytest.mark.parametrize("gap", [1e-4, 1e-7, -1e-7])
def test_close_branches_stay_apart(gap):
    (layer,) = graph("x y").slices(UP, heights=[gap]).layers
    sides = [np.unique(np.sign(points_of([curve]) @ (1, np.sign(gap), 0))).tolist() for curve in layer.curves]
    assert sorted(sides) == [[-1], [1]]


def test_an_oblique_kink_is_followed_into_its_corner():
    (layer,) = graph("|x + .3y| + y^2").slices(UP, heights=[0.25], tolerance=1e-5).layers
    x, y, z = points_of(layer.curves).T
    assert abs(abs(x + 0.3 * y) + y * y - z).max() < 2e-5
    assert layer.area == pytest.approx(1 / 3, abs=2e-5)


@pytest.mark.parametrize("normal", [UP, (0, 0, -1)])
@pytest.mark.parametrize(
    "make",
    [
        lambda: Parametric(x="v cos u", y="v sin u", z="cos(pi v)", u=(0, "2pi"), v=(0, 2.6)),
        lambda: quadrica.Revolution(r="t", z="cos(pi t)", t=(0, 2.6)),
    ],
)
def test_loops_are_nested_and_oriented(make, normal):
    (layer,) = make().slices(normal, heights=[0], tolerance=1e-6).layers
    outer, hole, island = np.argsort(-np.abs(layer.areas))
    assert [layer.parents[row] for row in (outer, hole, island)] == [None, outer, hole]
    assert sorted(layer.areas) == pytest.approx(pi * np.array([-2.25, 0.25, 6.25]), abs=1e-4)
    assert layer.area == pytest.approx(4.25 * pi, abs=1e-4)
    for curve, area in zip(layer.curves, layer.areas, strict=True):
        line = curve.polyline(1e-5)
        assert np.cross(line[:-1], line[1:]).sum(axis=0) @ normal / 2 == pytest.approx(area, abs=1e-3)


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-6, 0), (1e6, 3e6), (1, 1e4)])
def test_moving_turning_and_scaling_change_nothing(scale, shift):
    turn, _ = np.linalg.qr(seeded("turn").normal(size=(3, 3)))
    form, normal = FORMS["mobius"], np.array([0.3, 0.5, 0.8])
    parts = form.formulas.split(", ")
    x, y, z = (
        " + ".join([str(shift), *(f"({a})*({b})" for a, b in zip(row * scale, parts, strict=True))]) for row in turn
    )
    here = build("mobius").slices(normal, count=5)
    there = Parametric(x=x, y=y, z=z, u=form.u, v=form.v).slices(turn @ normal, count=5)
    assert [own.kind for own in there.transitions] == [own.kind for own in here.transitions]
    assert there.graph.edges == here.graph.edges
    places = (np.array([own.at for own in there.transitions]) - shift) @ turn / scale
    assert places == pytest.approx(np.array([own.at for own in here.transitions]), abs=1e-4)
    assert [own.length / scale for own in there.layers] == pytest.approx([own.length for own in here.layers], rel=2e-4)


@pytest.mark.parametrize(
    ("spine", "height"),
    [
        ({"points": [(-3, 0, 4, 0.6), (0, 0, 0, 0.6), (3, 0, 4, 0.6)]}, 1),
        ({"x": "t", "y": 0, "z": "t^2", "r": 0.8, "t": (-1.5, 1.5)}, 0.89),
    ],
    ids=["corner", "fold"],
)
@pytest.mark.parametrize("caps", [True, False])
def test_a_saddle_of_a_tube_may_lie_on_a_crease(spine, height, caps):
    tube = quadrica.Canal(**spine, caps=caps)
    (saddle,) = (own for own in tube.slices(UP, count=1).transitions if own.kind == "ISAD")
    assert saddle.at == pytest.approx((0, 0, height), abs=1e-6)
    assert [len(own.curves) for own in tube.slices(UP, heights=[height + 0.01, height - 0.01]).layers] == [2, 1]


@pytest.mark.parametrize(
    ("points", "caps"),
    [
        ([(0, 0, 0), (0.6, 0, 0), (0.3, 0.5, 0), (0, 0, 0)], False),
        ([(0, 0, 0), (3, 0, 0), (1.5, 2.5, 0), (0, 0, 0)], False),
        ([(0, 0, 0), (0.3, 0, 0), (0.3, 2, 0)], False),
        ([(0.3, 2, 0), (0.3, 0, 0), (0, 0, 0)], False),
        ([(0, 0, 0), (0.6, 0, 0), (0.6, 2, 0)], False),
        ([(0, 0, 0), (0.3, 0, 0), (0.3, 2, 0)], True),
        ([(0.16, 0, 0.2), (0, 0, 0.45), (0, 0, 0), (1.5, 0, 0.4)], True),
    ],
)
def test_the_graph_is_right_where_parts_of_a_tube_hide_each_other(points, caps):
    tube = quadrica.Canal(points=[(*point, 0.5) for point in points], caps=caps)
    normal = (0.01, 0.02, 1)
    assert not tube.slices(normal, count=1).warnings
    check_graph(tube, normal)


@pytest.mark.parametrize("cuts", [(-1, 0, 1), (-1, 0, 0.4, 1)])
@pytest.mark.parametrize("rows", [(-1, 1), (-1, 0, 1)])
def test_a_saddle_on_a_level_seam_is_a_point(cuts, rows):
    nets = [[[(x, y, x * y) for y in ys] for x in xs] for xs in pairwise(cuts) for ys in pairwise(rows)]
    stack = quadrica.Patches([{"points": net} for net in nets]).slices(UP, count=1)
    assert kinds(stack) == {"BMAX": 2, "ISAD": 1, "BMIN": 2}
    assert stack.transitions[2].at == pytest.approx((0, 0, 0), abs=1e-7)


@pytest.mark.parametrize("make", [build, surface])
def test_where_the_layers_go(make):
    def heights(**given):
        return [layer.height for layer in make("sphere").slices((0, 0, 3), **given).layers]

    assert heights(count=4) == pytest.approx([-0.75, -0.25, 0.25, 0.75])
    assert heights(spacing=0.7) == pytest.approx([-0.65, 0.05, 0.75])
    assert heights(spacing=9) == pytest.approx([0])
    assert heights(heights=[]) == []
    areas = [layer.area for layer in make("sphere").slices(UP, heights=[0.5, 7, 0, 0.5]).layers]
    assert areas == pytest.approx([0.75 * pi, 0, pi, 0.75 * pi], abs=1e-3)


@pytest.mark.parametrize(
    ("given", "field", "cause"),
    [
        ({"count": 10_001}, "count", "10,000"),
        ({"count": 0}, "count", "at least 1"),
        ({"spacing": 0}, "spacing", "positive"),
        ({"spacing": 1e-4}, "spacing", "20,000 layers from -1 to 1"),
        ({"heights": [0] * 10_001}, "heights", "10,000"),
        ({"heights": [0, np.nan]}, "heights[1]", "NaN"),
        ({"heights": 1}, "heights", "list"),
        ({"count": 3, "spacing": 1}, "", "exactly one"),
        ({}, "", "exactly one"),
    ],
)
def test_bad_layers_are_refused(given, field, cause):
    with pytest.raises(QuadricaError, match=cause) as caught:
        build("sphere").slices(UP, **given)
    assert caught.value.field == field
