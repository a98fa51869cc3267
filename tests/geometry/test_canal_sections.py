"""Sections of canal surfaces, against closed forms, brute force and surfaces of revolution."""

import os
from math import pi, sqrt

import numpy as np
import pytest

import brute
import quadrica
import tubes
from quadrica import Canal, Plane
from shapes import surface
from tubes import REGULAR, SCHEMES, TUBES, canal

PLANES = int(os.environ.get("QUADRICA_PLANES", "8"))
ELBOW = [(0, 0, 0, 0.5), (2, 0, 0, 0.5), (2, 2, 0, 0.5)]


def generator(name, *more):
    return np.random.default_rng([list(TUBES).index(name), *more])


@pytest.mark.parametrize("name", TUBES)
def test_sections_are_sound_and_have_the_true_topology_at_any_tolerance(name):
    tube = TUBES[name]
    for case in range(PLANES):
        random = generator(name, case)
        method, tolerance = SCHEMES[case % 2], random.choice([1e-1, 1e-2, 1e-3])
        normal = np.eye(3)[random.integers(3)] + random.normal(size=3) * random.choice([0, 1e-6, 0.01, 10, 10])
        normal /= np.linalg.norm(normal)
        body, telling = canal(name, method), np.concatenate(tubes.heights(tube, normal))
        miss = 10 ** random.uniform(*random.choice([(-16, -9.5), (-8.5, -4), (-4, -1), (-2, -1)]))
        offset = random.choice(telling) + random.choice([-1, 1]) * body.size * miss
        plane = Plane(normal, offset * normal)
        cut = body.section(plane, tolerance)

        tubes.assert_sound(cut, tube, plane, tolerance, body.size)
        if name in REGULAR and abs(telling - offset).min() > 2e-9 * body.size:
            assert (brute.counts(cut), cut.points) == (tubes.topology(tube, normal, offset), ()), case
            assert method != "rq-sphere" or brute.worst_kink(cut) < 1e-5, case


@pytest.mark.parametrize("method", SCHEMES)
@pytest.mark.parametrize(
    ("normal", "offset"),
    [
        ((0, 0, 1), 0.3),
        ((0, 0, 1), 0.7),
        ((0, 1, 0), 0),
        ((1, 0, 0), 1.3),
        ((0, 1, 0), 1.3),
        ((1, 0, 0), 2.7),
        ((1, 1, 0), 2.7 - 1e-7),
        ((1, 2, 3), 0.4),
        ((-0.35, 0, sqrt(1 - 0.35**2)), 0),
    ],
)
def test_a_ring_is_cut_as_the_torus_of_revolution_is(normal, offset, method):
    plane = Plane(normal, offset * np.array(Plane(normal).normal))
    swept, turned = canal("ring", method).section(plane, 1e-4), surface("torus").section(plane, 1e-6)
    assert brute.counts(swept) == brute.counts(turned)
    assert [curve.touching for curve in swept.curves] == [curve.touching for curve in turned.curves]
    assert (swept.length, swept.area) == pytest.approx((turned.length, turned.area), rel=1e-3)
    assert len(swept.points) == len(turned.points)
    for point in turned.points:
        assert any(point.kind == p.kind and np.allclose(point.at, p.at, atol=1e-6) for p in swept.points)


def test_a_section_runs_across_quadrics_and_spheres():
    cut = canal("ring").section(Plane((0, 0, 1), (0, 0, 0.2)), 1e-2)
    for curve in cut.curves:
        kinds = [arc.kind for arc in curve.arcs]
        assert kinds.count("ellipse") == canal("ring").decompose(1e-2).count <= kinds.count("hyperbola")


def test_caps_close_a_tube():
    given = {"points": [(0, 0, 0, 1), (0, 0, 3, 1)]}
    lengthwise = Plane((1, 0, 0))
    assert brute.counts(Canal(**given).section(lengthwise)) == (0, 2)
    capsule = Canal(**given, caps=True)
    assert (capsule.section(lengthwise).length, capsule.section(lengthwise).area) == pytest.approx((6 + 2 * pi, 6 + pi))
    assert capsule.tangent_offsets((0, 0, 1)) == pytest.approx([-1, 4])
    assert capsule.section(Plane((0, 0, 1), (0, 0, 4))).points == (quadrica.SingularPoint((0, 0, 4), "isolated"),)
    side = capsule.section(Plane((1, 0, 0), (1, 0, 0)))
    assert (side.length, side.curves[0].touching, side.points) == (pytest.approx(3), True, ())


@pytest.mark.parametrize("caps", [False, True])
@pytest.mark.parametrize("height", [0, 1, 3])
def test_a_plane_square_to_a_straight_tube_gives_one_circle(height, caps):
    cut = Canal(points=[(0, 0, 0, 1), (0, 0, 3, 1)], caps=caps).section(Plane((0, 0, 1), (0, 0, height)))
    assert (brute.counts(cut), cut.length, cut.points) == ((1, 0), pytest.approx(2 * pi), ())


def test_a_corner_is_mitred_inside_and_round_outside():
    elbow = Canal(points=ELBOW, caps=True)
    flat = elbow.section(Plane((0, 0, 1)))
    assert (brute.counts(flat), flat.length) == ((1, 0), pytest.approx(7 + 1.25 * pi))
    assert flat.area == pytest.approx(3.75 + 1.25 * pi / 4)
    mitre = elbow.section(Plane((1, 1, 0), (2, 0, 0)))
    assert (brute.counts(mitre), mitre.area) == ((1, 0), pytest.approx(pi / 8 * (1 + sqrt(2))))
    through = elbow.section(Plane((1, 0, 0), (2, 0, 0)))
    assert (brute.counts(through), through.length) == ((1, 0), pytest.approx(4 + pi))
    resting = elbow.section(Plane((0, 0, 1), (0, 0, 0.5)))
    assert (brute.counts(resting), resting.length, resting.points) == ((0, 1), pytest.approx(4), ())


def test_a_line_of_contact_ends_in_a_crossing_at_a_crease():
    cut = Canal(points=ELBOW).section(Plane((0, 1, 0), (0, 0.5, 0)))
    assert sorted(curve.length for curve in cut.curves) == pytest.approx([1.5, pi], abs=1e-5)
    assert [(point.kind, point.at) for point in cut.points] == [("crossing", pytest.approx((1.5, 0.5, 0), abs=1e-5))]


@pytest.mark.parametrize("method", SCHEMES)
def test_a_fold_leaves_the_outline_of_the_solid(method):
    cut = canal("folded", method).section(Plane((0, 0, 1)), 1e-4)
    x, y = np.meshgrid(np.linspace(-2.4, 2.4, 241), np.linspace(-0.9, 3.1, 201))
    t = np.linspace(-1.5, 1.5, 151)
    inside = (np.hypot(x[..., None] - t, y[..., None] - t * t) < 0.8).any(axis=-1)
    assert (brute.counts(cut), cut.area) == ((1, 0), pytest.approx(inside.sum() * 4e-4, rel=2e-3))


@pytest.mark.parametrize("method", SCHEMES)
def test_sheets_that_pass_through_each_other_are_neither_joined_nor_marked(method):
    tube = Canal(x="2(t^2 - 1)", y="2t(t^2 - 1)", z=0, r=0.2, t=(-1.4, 1.4), method=method)
    cut = tube.section(Plane((0, 0, 1), (0, 0, 0.05)), 1e-3)
    assert (brute.counts(cut), cut.points, cut.warnings) == ((0, 2), (), ())


@pytest.mark.parametrize("method", SCHEMES)
def test_a_tube_thinner_than_the_tolerance_keeps_its_loops(method):
    wire = Canal(x="200cos t", y="200sin t", z="3t", r=0.01, t=(0, 12), method=method)
    assert brute.counts(wire.section(Plane((1, 0, 0), (0.1, 0, 0)), 0.1)) == (4, 0)


def test_a_ring_parallel_to_a_near_tangent_plane_needs_few_arcs():
    cut = canal("ring").section(Plane((0, 0, 1), (0, 0, 0.7 - 1e-6)), 1e-4)
    assert brute.counts(cut) == (2, 0)
    assert sum(len(curve.arcs) for curve in cut.curves) <= 32


@pytest.mark.parametrize("method", SCHEMES)
@pytest.mark.parametrize("tolerance", [1e-2, 1e-4])
def test_folds_of_the_whole_girth_and_at_an_open_end_keep_the_tolerance(method, tolerance):
    tube = tubes.formula(
        "t;.1sin t;0;.9 + .3sin 3t", (0.5, 6), lambda t: (t, np.sin(t) / 10, 0, 0.9 + 0.3 * np.sin(3 * t))
    )
    body = Canal(**tube.given, method=method)
    cut = body.section(Plane((0, 0, 1), (0, 0, 0.2)), tolerance)
    assert (len(body.folds), brute.counts(cut), len(cut.warnings)) == (3, (0, 2), 1)
    assert abs(tubes.signed_distance(tube, brute.samples(cut))).max() <= tolerance


def test_a_pinch_is_a_crossing():
    tube = Canal(x="t", y=".1t^2", z=0, r=".3|t|", t=(-1, 1.2))
    cut = tube.section(Plane((0, 0, 1)), 1e-4)
    assert (brute.counts(cut), [point.kind for point in cut.points]) == ((0, 2), ["crossing"])
    assert [point.kind for point in tube.section(Plane((1, 0, 0))).points] == ["isolated"]


@pytest.mark.parametrize("name", REGULAR)
def test_the_topology_changes_only_at_the_tangent_offsets(name):
    normal = np.array(Plane(generator(name).normal(size=3)).normal)
    offsets = canal(name).tangent_offsets(normal)
    telling = np.concatenate(tubes.heights(TUBES[name], normal))
    assert abs(offsets[:, None] - telling).min(axis=1).max() < 1e-7
    for offset in telling:
        if tubes.topology(TUBES[name], normal, offset - 1e-6) != tubes.topology(TUBES[name], normal, offset + 1e-6):
            assert abs(offsets - offset).min() < 1e-7


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_moving_turning_and_scaling_change_nothing(seed, smooth):
    random = np.random.default_rng(seed)
    points = np.c_[random.normal((2, 0, 0), 0.6, (5, 3)).cumsum(axis=0), random.uniform(0.2, 0.4, 5)]
    factor = float(10 ** random.uniform(-6, 6))
    turn, shift = np.linalg.qr(random.normal(size=(3, 3)))[0], random.normal(size=3) * 1e3 * factor
    moved = np.c_[factor * points[:, :3] @ turn.T + shift, factor * points[:, 3]]
    here, there = (Canal(points=rows, smooth=smooth, caps=seed % 2 == 0) for rows in (points, moved))
    normal = np.array(Plane((0.1, *random.normal(size=2))).normal)
    offsets = here.tangent_offsets(normal)
    for offset in (offsets.mean(), *offsets[:3]):
        before = here.section(Plane(normal, offset * normal), 1e-4)
        after = there.section(Plane(turn @ normal, factor * turn @ (offset * normal) + shift), 1e-4 * factor)
        assert (brute.counts(after), after.warnings) == (brute.counts(before), before.warnings)
        assert (after.length / factor, after.area / factor**2) == pytest.approx((before.length, before.area), rel=2e-3)
        assert [point.kind for point in after.points] == [point.kind for point in before.points]


def test_the_tree_keeps_every_piece_that_is_cut_and_few_others():
    fit = canal("knot")._model.fit(1e-5)
    for normal in np.random.default_rng(0).normal(size=(10, 3)):
        normal /= np.linalg.norm(normal)
        found = fit.tree.cut_by(normal, 0.3 * normal)
        centre = fit.quadrics.origin + fit.quadrics.z[:, :1] * fit.quadrics.axis
        reach = np.sqrt(fit.quadrics.w[:, 0]) * np.linalg.norm(np.cross(fit.quadrics.axis, normal), axis=1)
        cut = np.flatnonzero(abs(centre @ normal - 0.3) <= reach)
        assert set(cut) <= set(found)
        assert len(found) <= 1.1 * len(cut) + 20


def test_a_scene_holds_a_canal():
    scene = {
        "version": 1,
        "parameters": {"a": 0.5},
        "surfaces": {"pipe": {"type": "canal", "spine": {"points": [[0, 0, 0, "a"], [0, 0, 3, "a"]]}, "caps": True}},
        "queries": [
            {"type": "section", "surface": "pipe", "plane": {"normal": [1, 0, 0]}},
            {"type": "decompose", "surface": "pipe"},
        ],
    }
    cut, chain = quadrica.run(scene)["results"]
    assert (cut["length"], chain["count"], len(chain["spheres"])) == (pytest.approx(6 + pi), 1, 2)
    scene["parameters"]["a"] = -1
    with pytest.raises(quadrica.QuadricaError, match=r"^surfaces\.pipe\.spine: the radius is negative"):
        quadrica.run(scene)


def swept(texts, t, **others):
    return Canal(**dict(zip("xyzr", texts.split(";"), strict=True)), t=t, **others)


def test_an_extremum_at_the_joint_of_two_arcs_is_found():
    corners = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    net = [(3 * x, 3 * y, 0, 1) for x, y in corners]
    ring = Canal(arcs=[{"points": net[i : i + 3], "weights": (1, 0.5**0.5, 1)} for i in range(0, 8, 2)])
    assert ring.bounds == pytest.approx(np.array([(-4, -4, -1), (4, 4, 1)]))
    assert ring.tangent_offsets((0, 1, 0)) == pytest.approx([-4, -2, 2, 4])
    assert [brute.counts(ring.section(Plane((0, 1, 0), (0, y, 0)), 0.01)) for y in (1.99, 2.01, 3.99)] == [
        (2, 0),
        (1, 0),
        (1, 0),
    ]


@pytest.mark.parametrize("method", SCHEMES)
def test_an_elbow_as_tight_as_its_radius(method):
    elbow = swept("cos t;sin t;0;1", (0, "pi/2"), method=method)
    cut = elbow.section(Plane((1, -1, 0)))
    assert (cut.length, cut.area) == pytest.approx((2 * pi, pi), rel=1e-3)
    assert ([curve.closed for curve in cut.curves], cut.points, len(elbow.folds)) == ([True], (), 0)


@pytest.mark.parametrize("x", [1e-7, 1e-5, 1e-3])
def test_a_plane_by_a_needle_tip_gives_a_point_or_a_loop(x):
    cut = swept("t;t;0;.2t^2", (0, 1), caps=True).section(Plane((1, 0, 0), (x, 0, 0)))
    assert (len(cut.points) + brute.counts(cut)[0], brute.counts(cut)[1]) == (1, 0)


@pytest.mark.parametrize("tilt", [1e-8, 1e-7, 1e-5])
def test_a_barely_tilted_plane_on_a_ring_gives_one_crescent(tilt):
    assert brute.counts(swept("3cos t;3sin t;0;1", (0, "2pi")).section(Plane((tilt, 0, 1), (0, 0, 1)))) == (1, 0)


@pytest.mark.parametrize(
    ("points", "plane"),
    [
        ([(0, 0, 0, 1), (3, 0, 0, 1), (2, -1, 0, 1)], Plane((0, 0, 1))),
        ([(0, 0, 0, 1), (0, 0, 3, 1), (1, 1, 3, 1)], Plane((1, 0, 0), (1, 0, 0))),
        ([(0, 0, 0, 1), (4, 0, 0, 1), (1, 0, 0, 1)], Plane((1, 0, 0), (4, 0, 0))),
    ],
)
def test_round_coordinates_that_make_curves_coincide(points, plane):
    cut = Canal(points=points, caps=True).section(plane)
    assert (brute.counts(cut)[0], cut.warnings) == (1, ())
    tubes.assert_sound(cut, tubes.polyline(*points, caps=True), plane, 1e-3, 10)


def test_a_loop_too_small_to_draw_is_a_point_with_a_warning():
    cut = canal("tusk").section(Plane((1, 0, 0), (5e-8, 0, 0)))
    assert (cut.curves, [point.kind for point in cut.points]) == ((), ["isolated"])
    assert "too small to draw" in cut.warnings[0]


@pytest.mark.parametrize("start", range(3))
def test_a_plane_may_hold_a_rim_at_any_corner_of_a_closed_spine(start):
    corners = np.roll([(0, 0, 0, 0.5), (4, 3, 0, 0.5), (5, 0, 0, 0.5)], start, axis=0)
    cut = Canal(points=[*corners, corners[0]]).section(Plane((1, 0, 0)))
    # Half of the rim shows, and half of an ellipse on the other leg, with the half axes 0.5 and 0.5 / 0.8.
    assert (brute.counts(cut), cut.warnings, cut.area) == ((1, 0), (), pytest.approx(pi / 8 * (1 + 1 / 0.8)))


@pytest.mark.parametrize("tilt", [3e-4, 2e-3, 0.3])
@pytest.mark.parametrize("beyond", [-2e-9, 0, 2e-9, 4e-9])
def test_a_plane_that_cuts_a_cap_and_grazes_its_rim_has_no_point_there(tilt, beyond):
    tube = Canal(points=[(0, 0, -4, 1), (0, 0, 0, 1)], caps=True)
    cut = tube.section(Plane((1, 0, tilt), (1 + beyond, 0, 0)))
    depth = 1 - (1 + beyond) / np.hypot(1, tilt)
    assert (brute.counts(cut), cut.points, cut.warnings) == ((1, 0), (), ())
    assert cut.area == pytest.approx(pi * depth * (2 - depth), rel=1e-2)
