"""Parametric surfaces and patches: how they are read and joined, and all but slices on them."""

from math import pi

import numpy as np
import pytest

import quadrica
from charts import (
    CIRCLE,
    CIRCLE_WEIGHTS,
    box,
    build,
    euler,
    graph,
    kinds,
    level_length,
    nurbs_ring,
    points_of,
    quad,
    seeded,
    triangles,
)
from quadrica import Parametric, Patches, Plane, QuadricaError

UP = (0, 0, 1)
SQUARE = quad((0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0))
BALL = nurbs_ring([(0, -1), (1, -1), (1, 0), (1, 1), (0, 1)], CIRCLE_WEIGHTS[:5])
RING = nurbs_ring(CIRCLE + np.array((2, 0)), CIRCLE_WEIGHTS)


def basis(knots, degree, x):
    """The B-spline basis at x, by the Cox-de Boor recurrence."""
    knots, x = np.array(knots, float), x[:, None]
    values = 1.0 * ((knots[:-1] <= x) & (x < knots[1:]))
    for k in range(1, degree + 1):
        width = knots[k:] - knots[:-k]
        fraction = (x - knots[:-k]) / np.where(width > 0, width, np.inf)
        values = fraction[:, :-1] * values[:, :-1] + (1 - fraction[:, 1:]) * values[:, 1:]
    return values


@pytest.mark.parametrize(
    ("knots", "degree"),
    [([0] * 6 + [1] * 6, 5), ([0, 0, 0, 0, 1, 2.5, 3, 3, 3, 3], 3), (range(10), 3), ([0, 0, 0, 1, 1, 2, 3, 3, 3], 2)],
    ids=["Bézier", "clamped", "uniform", "double knot"],
)
@pytest.mark.parametrize("rational", [False, True])
def test_patches_agree_with_their_definition(knots, degree, rational):
    rng = seeded(f"{degree} {rational}")
    net = np.dstack((*np.meshgrid(range(6), range(6), indexing="ij"), rng.normal(size=(6, 6))))
    weights = rng.uniform(0.5, 2, (6, 6)) if rational else np.ones((6, 6))
    given = {} if degree == 5 else {"knots_u": list(knots), "knots_v": list(knots)}
    patches = Patches([{"points": net, "weights": weights, **given}])
    along = basis(knots, degree, np.linspace(knots[degree], knots[6] - 1e-12, 151))
    p = np.einsum("ai,bj,ijc->abc", along, along, np.dstack((net * weights[..., None], weights)), optimize=True)
    p = p[..., :3] / p[..., 3:]
    halves = (p[:-1, :-1], p[1:, :-1], p[1:, 1:]), (p[:-1, :-1], p[1:, 1:], p[:-1, 1:])
    corners = np.concatenate([np.stack(half, axis=2).reshape(-1, 3, 3) for half in halves])
    assert patches.distance(p[::30, ::30].reshape(-1, 3)).max() < 1e-7
    stack = patches.slices(UP, count=4)
    assert euler(stack) == 1
    for layer in stack.layers:
        assert layer.length == pytest.approx(level_length(corners, corners[..., 2] - layer.height), rel=5e-3)


@pytest.mark.parametrize("normal", [UP, (1, 0, 0), (1, 1, 0), (0.3, -0.5, 0.8)])
@pytest.mark.parametrize("make", [lambda: Patches([BALL]), lambda: build("sphere")], ids=["NURBS", "formulas"])
def test_curves_go_on_across_seams_and_poles(make, normal):
    stack = make().slices(normal, heights=[1, 0.6, 0, -1], tolerance=1e-6)
    assert [own.kind for own in stack.transitions] == ["IMAX", "IMIN"]
    assert [[curve.closed for curve in layer.curves] for layer in stack.layers] == [[], [True], [True], []]
    assert [[point.kind for point in layer.points] for layer in stack.layers] == [["isolated"], [], [], ["isolated"]]
    assert [layer.area for layer in stack.layers] == pytest.approx([0, 0.64 * pi, pi, 0], abs=1e-5)


@pytest.mark.parametrize("make", [lambda: Patches([RING]), lambda: build("torus")], ids=["NURBS", "formulas"])
def test_tangent_planes_of_a_torus(make):
    torus = make()
    assert torus.tangent_offsets((1, 0, 0)) == pytest.approx([-3, -1, 1, 3])
    eight = torus.section(Plane((1, 0, 0), (1, 0, 0)), 1e-6)
    assert ([point.kind for point in eight.points], eight.area) == (["crossing"], pytest.approx(8, abs=1e-4))
    circles = torus.section(Plane((0, 1, 3**0.5)), 1e-6)
    assert [(own.closed, own.length) for own in circles.curves] == [(True, pytest.approx(4 * pi, abs=1e-4))] * 2
    assert [point.kind for point in circles.points] == ["crossing"] * 2


@pytest.mark.parametrize("turn", [1e-5, 1e-4, 1e-2])
def test_curves_reach_a_saddle_on_a_crease_within_the_tolerance(turn):
    ring = nurbs_ring([(1.7, -1), (0.2, 0), (1.7, 0.1)], np.ones(3)) | {"knots_v": [0, 0, 1, 2, 2]}
    cut = Patches([ring]).section(Plane((turn, 1, 1), 0.2 * np.array((-turn, -1, 0)) / np.hypot(1, turn)), 1e-5)
    x, y, z = points_of(cut.curves).T
    across, slope = np.hypot(x, y) - 0.2, np.where(z < 0, -1 / 1.5, 0.1 / 1.5)
    assert [point.kind for point in cut.points] == ["crossing"]
    assert (abs(z - slope * across) / np.hypot(1, slope)).max() <= 1e-5


def test_a_box_of_faces_that_face_either_way():
    cube = Patches(box(1))
    stack = cube.slices((1, 1, 1), heights=[0])
    assert (kinds(stack), stack.layers[0].area) == ({"IMAX": 1, "IMIN": 1}, pytest.approx(3 * 3**0.5))
    assert kinds(cube.slices(UP, count=1)) == {"PLATEAU": 2}
    assert kinds(cube.slices((1, 1, 0), count=1)) == {"RIDGE": 1, "VALLEY": 1}
    lid = cube.section(Plane(UP, UP))
    assert (len(lid.regions), len(lid.curves), lid.area) == (1, 0, pytest.approx(4))


def test_separate_parts_are_nested():
    (layer,) = Patches([*box(2), *box(1), *box(0.5, (5, 0, 0))]).slices(UP, heights=[0.1]).layers
    assert (layer.areas, layer.parents) == (pytest.approx((16, -4, 1)), (None, 0, None))


@pytest.mark.parametrize(("gap", "count"), [(0, 1), (1e-8, 1), (1e-4, 2)])
def test_a_side_is_joined_to_two_shorter_ones(gap, count):
    beside = [quad((1 + gap, a, 0), (2, a, 1), (2, b, 1), (1 + gap, b, 0)) for a, b in ((0, 0.37), (1, 0.37))]
    stack = Patches([SQUARE, *beside]).slices((0.1, 1, 0), heights=[0.3, 0.8])
    assert euler(stack) == count
    assert [len(layer.curves) for layer in stack.layers] == [count, count]


def test_a_boundary_in_the_plane_is_a_whole_curve():
    (rim,) = build("tube").section(Plane(UP)).curves
    assert (rim.closed, rim.length) == (True, pytest.approx(2 * pi, abs=1e-3))
    (edge,) = graph("(x + 1) exp(-60(1 - y^2))^.1").section(Plane(UP)).curves
    assert edge.length == pytest.approx(2)


@pytest.mark.parametrize(
    ("given", "field", "cause"),
    [
        ({"z": "sqrt(1 - x^2 - y^2)"}, "z", "undefined at x = -1, y = -1: the square root"),
        ({"z": "1/((x - .3)^2 + (y - .2)^2)"}, "z", "x = 0.3, y = 0.2: division by zero"),
        ({"z": "ln((x - .3)^2 + (y - .2)^2 - 1e-10)"}, "z", r"x = 0.(3|299)\d*, y = 0.(2|199)\d*: the logarithm"),
        ({"z": "u"}, "z", 'unknown name "u"'),
        ({"z": "x", "y": (1, 1)}, "y", "empty"),
        ({"z": "x", "parameters": {"x": 1}}, "x", "parameter"),
        ({"x": "u", "y": "v", "z": "u", "u": (0, 1)}, "v", "is missing"),
        ({"x": "u", "y": "2u", "z": "u", "u": (0, 1), "v": (0, 1)}, "", "no area"),
    ],
)
def test_bad_formulas_say_where(given, field, cause):
    with pytest.raises(QuadricaError, match=cause) as caught:
        Parametric(**{"x": (-1, 1), "y": (-1, 1)} | given)
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("given", "field", "cause"),
    [
        ({"points": [[(0, 0, 0)] * 2, [(0, 0, 0)] * 3]}, "points[1]", "the first row has 2"),
        ({"points": [[(0, 0, 0)] * 2] * 17}, "points", "knots_u"),
        ({"weights": [[1, 1], [0, 1]]}, "weights[1][0]", "positive"),
        ({"weights": [[1, 1]] * 3}, "weights", "3 rows"),
        ({"knots_u": [0, 1]}, "knots_u", "2 knots"),
        ({"knots_v": [0, 1, 0.5, 2]}, "knots_v[2]", "less than"),
        ({"knots_v": [0, 1, 1, 2]}, "knots_v", "no range"),
    ],
)
def test_bad_patches_say_where(given, field, cause):
    with pytest.raises(QuadricaError, match=cause) as caught:
        Patches([SQUARE, SQUARE | given])
    assert caught.value.field == f"patches[1].{field}"


def test_a_wide_patch_is_not_overlooked_beside_narrow_ones():
    floor = quad((0, 0, 0), (40, 0, 0), (40, 40, 0), (0, 40, 0))
    assert Patches([floor, *box(0.1, (13, 11, 0.5))]).distance((13, 11, 0.05)) == pytest.approx([0.05])


def test_there_is_no_chain_of_quadrics():
    with pytest.raises(QuadricaError, match="only surfaces of revolution"):
        build("sphere").decompose()


@pytest.mark.parametrize("sight", [{"direction": d} for d in ((1, 0.3, 0.2), UP, (0, 1, 0))] + [{"eye": (2, 0, 0)}])
@pytest.mark.parametrize("make", [lambda: Patches([BALL]), lambda: build("sphere")], ids=["NURBS", "formulas"])
def test_a_sphere_has_one_visible_contour(make, sight):
    contour = make().contour(**sight)
    (circle,) = contour.curves
    radius = 0.75**0.5 if "eye" in sight else 1
    assert (circle.closed, circle.visible, circle.length) == (True, True, pytest.approx(2 * pi * radius, abs=1e-3))
    assert (len(circle.arcs) < 30, contour.points) == (True, ())


@pytest.mark.parametrize("direction", [(-1, 0, -0.3), (0.4, 1, -0.5), (1, 1, 2)])
def test_a_torus_has_the_contour_of_its_twin_of_revolution(direction):
    def pieces(torus):
        return sorted((own.visible, own.length) for own in torus.contour(direction=direction).curves)

    twin = quadrica.Revolution(r="2 + cos t", z="sin t", t=(0, "2pi"))
    assert pieces(build("torus")) == [(seen, pytest.approx(length, abs=0.03)) for seen, length in pieces(twin)]


def test_special_views():
    along = build("tube").contour(direction=UP)
    assert ([len(region.boundary) for region in along.regions], along.curves) == ([2], ())
    side = build("torus").contour(direction=(1, 0, 0))
    assert (side.length, [point.kind for point in side.points]) == (pytest.approx(12 * pi, abs=1e-3), ["crossing"] * 4)
    assert not build("gutter").contour(direction=(1, 0, 0.2)).curves  # a crease is no silhouette


@pytest.mark.parametrize("direction", [(0, 1, 1), (1, 0, 1)])
def test_a_cone_seen_along_a_ruling(direction):
    assert build("cone").contour(direction=direction).length == pytest.approx(2**0.5, abs=1e-3)


def test_isophotes_of_a_sphere():
    outward = Parametric(x="cos u cos v", y="sin u cos v", z="sin v", u=(0, "2pi"), v=("-pi/2", "pi/2"))
    light, angles = np.array((2, 1, 2)) / 3, (30, 90, 140)
    for found, angle in zip(outward.isophotes(light, angles), np.radians(angles), strict=True):
        assert [(own.closed, own.length) for own in found.curves] == [
            (True, pytest.approx(2 * pi * np.sin(angle), 1e-4))
        ]
        assert points_of(found.curves) @ light == pytest.approx(np.cos(angle), abs=1e-3)


def test_an_isophote_too_short_to_draw_is_a_point():
    light, slope = np.array((1, 1, 0)) / 2**0.5, 2 - 2e-5  # in the corner the slopes are 2 and 2
    (found,) = graph("x^2 + y^2").isophotes(
        light, [np.degrees(np.arccos(slope * 2**0.5 / np.hypot(1, slope * 2**0.5)))]
    )
    assert (found.curves, [own.at for own in found.points]) == ((), [pytest.approx((-1, -1, 2), abs=1e-4)])


def test_a_long_cell_among_short_ones_is_fitted_within_the_tolerance():
    profile = [(0, 0), (1.548, 0.8686), (1.3332, 2.2663), (1.5381, 2.8977), (1.6792, 3)]
    weights, knots = np.array([1.0132, 1.9173, 1.6485, 0.5776, 1.2602]), [0, 0, 0, 0.579, 0.9318, 1, 1, 1]
    light = np.array((0.6, 0.8, 0))
    vase = Patches([nurbs_ring(profile, weights) | {"knots_v": knots}])
    (found,) = vase.isophotes(light, [60], 1e-4)
    weighted = basis(knots, 2, np.linspace(0, 1 - 1e-12, 20_001)) * weights
    r, z = (weighted @ profile / weighted.sum(axis=1, keepdims=True)).T
    points = points_of(found.curves)
    flare = np.interp(points[:, 2], z, 1 / np.hypot(1, np.gradient(r, z)))
    cosines = flare * (points @ light) / np.hypot(*points.T[:2])
    assert abs(cosines - 0.5)[abs(points[:, 2] - 2.1) < 0.4].max() < 1e-4


def lengths(curves, kind):
    return sum(curve.length for curve in curves if curve.kind == kind)


def test_drawings_have_rims_and_creases_but_no_seams():
    cube, edge = quadrica.draw(Patches(box(1))), 2 * (2 / 3) ** 0.5
    assert [lengths(own, "crease") / edge for own in (cube.visible, cube.hidden)] == pytest.approx([9, 3], abs=0.01)
    assert {curve.kind for curve in quadrica.draw(Patches([BALL])).visible} == {"silhouette"}
    assert {curve.kind for curve in quadrica.draw(build("tube")).visible} == {"silhouette", "rim"}


@pytest.mark.parametrize(("z", "length"), [("|x| + y^2", 2), ("max(x, y) + |x - y|", 8**0.5), ("x |x|", 0)])
def test_kinks_of_a_formula_are_drawn_once(z, length):
    top = quadrica.draw(graph(z), "top")
    assert (lengths(top.visible, "crease"), lengths(top.visible, "rim")) == pytest.approx((length, 8), abs=1e-3)


@pytest.mark.parametrize("name", ["hills", "mobius"])
def test_visibility_agrees_with_rays_through_a_mesh(name):
    view, corners = np.array((0.3, 1, -0.5)), triangles(name, 80)
    across = np.linalg.svd(view[None])[2][1:]
    flat, depth = (corners @ across.T) @ (1, 1j), corners @ view
    for curve in build(name).contour(direction=view).curves:
        line = curve.polyline(1e-5)
        point, seen = line[len(line) // 2], []
        for nudge in 0.01 * np.array((1, -1, 1j, -1j)):  # a silhouette's own ray grazes
            offset = flat - across @ point @ (1, 1j) - nudge
            turns = (offset.conj() * np.roll(offset, 1, axis=1)).imag
            covers = (turns > 0).all(axis=1) | (turns < 0).all(axis=1)
            seen.append(not (covers & (depth.min(axis=1) < point @ view)).any())
        assert curve.length < 0.5 or curve.visible == any(seen)


@pytest.mark.parametrize("make", [lambda: Patches([BALL]), lambda: build("sphere")], ids=["NURBS", "formulas"])
def test_rays_and_distances_also_at_poles_and_seams(make):
    sphere, ways = make(), np.vstack((np.eye(3), -np.eye(3), seeded("rays").normal(size=(20, 3))))
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    hits = sphere.all_hits(-3 * ways, ways, 1e-3)
    assert hits.ray.tolist() == np.arange(len(ways)).repeat(2).tolist()
    assert hits.distance == pytest.approx(np.tile((2, 4), len(ways)), abs=1e-3)
    assert hits.normals == pytest.approx(-ways.repeat(2, axis=0), abs=0.06)
    points = np.vstack((1.5 * ways, 0.8 * ways, [(1e-3, -1e-3, 1.01), (2, -1e-3, 0), (-0.01, -0.01, -1.1)]))
    assert sphere.distance(points) == pytest.approx(abs(np.linalg.norm(points, axis=1) - 1), abs=1e-6)


def test_a_seam_that_winds_in_hairpins_is_joined():
    r = "(1 + .32sin(2v) + .4sin(4v + 3.3))"
    vase = Parametric(x=f"{r} cos u", y=f"{r} sin u", z=".19v", u=(0, "2pi"), v=(-2, 3))
    twin = quadrica.Revolution(r=r.replace("v", "t"), z=".19t", t=(-2, 3))
    mine, true = (own.slices((0.92, 0.32, -0.24), count=40, tolerance=1e-5).layers for own in (vase, twin))
    assert [len(layer.curves) for layer in mine] == [len(layer.curves) for layer in true]
    assert [layer.length for layer in mine] == pytest.approx([layer.length for layer in true], rel=1e-3)


def test_a_small_ring_of_corners_in_the_plane_is_a_loop():
    bowl = Parametric(x="v cos u", y="v sin u", z="v^2", u=(0, "2pi"), v=(0, 1))
    bowl.tangent_offsets((0, 0, 1))
    heights = np.unique(bowl._model.grid((0.0, 0.0, 1.0)).cell_complex.points[:, 2] + bowl._model.surface.centre[2])
    heights = heights[(heights > 1e-7) & (heights < 1e-4)]
    layers = bowl.slices((0, 0, 1), heights=heights).layers
    assert {(len(layer.curves), layer.points) for layer in layers} == {(1, ())}
    assert [layer.length for layer in layers] == pytest.approx(2 * pi * np.sqrt(heights), rel=1e-2)
