"""Sections whose answers are known exactly."""

from math import acos, asinh, cos, hypot, pi, sin, sqrt

import numpy as np
import pytest

import brute
from quadrica import Plane, Revolution
from shapes import METHODS, SHAPES, surface

CONE = Revolution(points=[(-2, -2), (2, 2)])
CYLINDER = Revolution(r=1, z="t", t=(-2, 2))
CAN = Revolution(points=[(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])


def x_is(x):
    return Plane((1, 0, 0), (x, 0, 0))


def z_is(z):
    return Plane((0, 0, 1), (0, 0, z))


def kinds(section):
    return {arc.kind for curve in section.curves for arc in curve.arcs}


def marks(section):
    return sorted((point.kind, *np.round(point.at, 6).tolist()) for point in section.points)


def ellipse_length(a, b):
    angle = np.linspace(0, 2 * pi, 4000, endpoint=False)
    return 2 * pi * np.hypot(a * np.sin(angle), b * np.cos(angle)).mean()


@pytest.mark.parametrize("tilt", [0, 1e-12, 1e-8, 1e-5, 0.01, 0.7, pi / 2, 2.5, pi])
@pytest.mark.parametrize("offset", [0, 0.3, -0.999])
def test_a_sphere_gives_a_circle(tilt, offset):
    normal = np.array([sin(tilt) * 0.6, sin(tilt) * 0.8, cos(tilt)])
    cut = surface("sphere").section(Plane(normal, offset * normal))
    radius = sqrt(1 - offset**2)
    assert brute.counts(cut) == (1, 0)
    assert len(cut.curves[0].arcs) <= 4
    assert cut.length == pytest.approx(2 * pi * radius, rel=1e-9)
    assert cut.area == pytest.approx(pi * radius**2, rel=1e-9)
    assert np.linalg.norm(brute.samples(cut), axis=1) == pytest.approx(1, abs=1e-11)


def test_a_cylinder_gives_an_ellipse_two_lines_or_one():
    slanted = CYLINDER.section(Plane((1, 0, 1)))
    assert kinds(slanted) == {"ellipse"}
    assert (slanted.length, slanted.area) == pytest.approx((ellipse_length(1, sqrt(2)), pi * sqrt(2)), rel=1e-11)
    lines = CYLINDER.section(x_is(0.5))
    assert (brute.counts(lines), kinds(lines), lines.length) == ((0, 2), {"line"}, pytest.approx(8))
    touching = CYLINDER.section(x_is(1))
    assert (brute.counts(touching), touching.length, touching.points) == ((0, 1), pytest.approx(4), ())
    assert touching.curves[0].touching


def test_a_cone_gives_every_conic():
    assert kinds(CONE.section(Plane((0.3, 0, 1), (0, 0, 1)))) == {"ellipse"}
    hyperbola = CONE.section(x_is(0.5))
    assert (brute.counts(hyperbola), kinds(hyperbola)) == ((0, 2), {"hyperbola"})
    parabola = CONE.section(Plane((1, 0, -1), (0, 0, 1)))  # y² = sqrt(2) s, out to y² = 3
    assert (brute.counts(parabola), kinds(parabola)) == ((0, 1), {"parabola"})
    slope = sqrt(6)
    assert parabola.length == pytest.approx((slope * hypot(1, slope) + asinh(slope)) / sqrt(2), rel=1e-11)


def test_a_cone_gives_every_degenerate_conic():
    crossed = CONE.section(x_is(0))
    assert (brute.counts(crossed), kinds(crossed), marks(crossed)) == ((0, 2), {"line"}, [("crossing", 0, 0, 0)])
    assert brute.worst_kink(crossed) < 1e-12
    ruling = CONE.section(Plane((1, 0, -1)))
    assert (brute.counts(ruling), ruling.length, ruling.points) == ((0, 1), pytest.approx(4 * sqrt(2)), ())
    for plane in (z_is(0), Plane((0.3, 0, 1))):
        assert (CONE.section(plane).curves, marks(CONE.section(plane))) == ((), [("isolated", 0, 0, 0)])


@pytest.mark.parametrize("offset", [1e-8, 1e-6, 1e-4])
def test_a_tiny_ellipse_by_the_apex_keeps_its_digits(offset):
    small, large = (CONE.section(Plane((0.3, 0, 1), (0, 0, height))) for height in (offset, 1))
    assert small.area == pytest.approx(large.area * offset**2, rel=1e-6)


def test_a_hyperboloid_gives_its_rulings():
    cut = surface("hyperboloid").section(Plane((cos(1), sin(1), 0), (cos(1), sin(1), 0)))
    assert (kinds(cut), cut.length) == ({"line"}, pytest.approx(7 * sqrt(2)))
    assert marks(cut) == [("crossing", round(cos(1), 6), round(sin(1), 6), 0)]


@pytest.mark.parametrize("method", METHODS)
def test_villarceau_circles(method):
    cut = surface("torus", method).section(Plane((-0.35, 0, sqrt(1 - 0.35**2))), 1e-5)
    assert brute.counts(cut) == (2, 0)
    assert [point.kind for point in cut.points] == ["crossing"] * 2
    for curve in cut.curves:
        points = curve.polyline(1e-3)
        centre = (0, 0.7 * np.sign(points[:, 1].max() + points[:, 1].min()), 0)
        assert np.linalg.norm(points - centre, axis=1) == pytest.approx(2, abs=2e-3)
    lens = 8 * acos(0.35) - 1.4 * sqrt(4 - 0.49)
    assert (cut.length, cut.area) == pytest.approx((8 * pi, 8 * pi - 2 * lens), rel=2e-4)


def test_a_torus_with_the_radii_of_bernoulli_gives_his_lemniscate():
    cut = Revolution(r="2 + cos t", z="sin t", t=(0, "2pi")).section(x_is(1), 1e-6)
    assert (brute.counts(cut), marks(cut)) == ((1, 0), [("crossing", 1, 0, 0)])
    assert (cut.length, cut.area) == pytest.approx((5.2441151086 * sqrt(8), 8), rel=1e-5)


def test_level_sections_of_a_torus():
    ring = surface("torus").section(z_is(0.42))
    assert brute.counts(ring) == (2, 0)
    assert ring.area == pytest.approx(pi * (2.56**2 - 1.44**2), rel=1e-12)
    resting = surface("torus").section(z_is(-0.7))
    assert (brute.counts(resting), resting.area, resting.points) == ((1, 0), 0, ())
    assert resting.curves[0].touching
    assert resting.length == pytest.approx(4 * pi)


def test_a_hole_is_taken_off_and_runs_clockwise():
    for normal in ((0.05, 0, 1), (-0.05, 0, -1), (0, 0, 1), (0, 0, -1)):
        plane = Plane(normal, (0, 0, 0.25))
        cut = surface("washer").section(plane)
        assert cut.area == pytest.approx(3 * pi / abs(plane.normal[2]), rel=1e-11)
        loops = [curve.polyline(1e-5) for curve in cut.curves]
        signed = sorted(np.cross(loop[:-1], loop[1:]).sum(axis=0) @ plane.normal / 2 for loop in loops)
        assert np.multiply(signed, abs(plane.normal[2])) == pytest.approx([-pi, 4 * pi], rel=1e-4)


def test_flat_faces_in_the_plane_are_regions():
    cut = surface("washer").section(z_is(0.5))
    assert (cut.curves, cut.points, cut.area) == ((), (), pytest.approx(3 * pi))
    assert [curve.length for curve in cut.regions[0].boundary] == pytest.approx([4 * pi, 2 * pi])
    tray = Revolution(points=[(0, 1), (1, 1), (1, 0), (3, 0), (3, 2)]).section(z_is(1))
    assert (brute.counts(tray), len(tray.regions[0].boundary), tray.area) == ((1, 0), 1, pytest.approx(9 * pi))


def test_a_flat_bottom_of_high_order_is_touched_and_not_a_region():
    cut = surface("flat bottom").section(z_is(0))
    assert (cut.regions, cut.length) == ((), pytest.approx(4 * pi, rel=1e-3))


def test_a_can():
    lengthwise = CAN.section(x_is(0.6))
    assert (len(lengthwise.curves[0].arcs), lengthwise.length, lengthwise.area) == pytest.approx((4, 5.2, 1.6))
    assert marks(CAN.section(Plane((1, 0, 1), (1, 0, 1)))) == [("isolated", 1, 0, 1)]
    side = CAN.section(x_is(1))
    assert (brute.counts(side), side.length, side.points) == ((0, 1), pytest.approx(1), ())


def test_a_plane_touches_a_capsule_along_one_line():
    cut = surface("capsule").section(x_is(1))
    assert (brute.counts(cut), cut.length, cut.points) == ((0, 1), pytest.approx(2), ())


@pytest.mark.parametrize(
    ("r", "expected"),
    [("1 - t^4", ["isolated"]), ("1 + t^4", ["crossing"]), ("1 + t^3", []), ("1 + |t|", ["crossing"])],
)
def test_contacts_of_high_order(r, expected):
    cut = Revolution(r=r, z="t", t=(-0.9, 0.8)).section(x_is(1))
    assert [point.kind for point in cut.points] == expected
    assert all(point.at == pytest.approx((1, 0, 0), abs=1e-4) for point in cut.points)


def test_a_loop_far_below_the_tolerance_has_its_true_shape():
    cut = surface("wave").section(x_is(3 - 1e-7), tolerance=0.1)
    assert cut.length == pytest.approx(2 * ellipse_length(sqrt(2e-7), sqrt(6e-7)), rel=1e-3)


def test_ripples_far_below_the_tolerance_are_all_cut():
    cut = Revolution(r="2 + 1e-6 sin(200t)", z="t", t=("-pi/400", "pi - pi/400")).section(x_is(2), 1e-2)
    assert brute.counts(cut) == (100, 0)


@pytest.mark.parametrize(
    "given",
    [
        {"r": "2 + cos t", "z": "sin t", "t": (0, 14)},
        {"r": "2 + cos(t^2)", "z": "sin(t^2)", "t": (-2, 3)},
        {"r": "-2 - cos t", "z": "sin t", "t": (0, "2pi")},
    ],
)
def test_a_surface_swept_twice_is_cut_once(given):
    cut = Revolution(**given).section(x_is(0), 1e-6)
    assert (brute.counts(cut), cut.length) == ((2, 0), pytest.approx(4 * pi, rel=1e-5))


def test_a_whole_outline_about_the_axis_is_one_surface():
    cut = Revolution(points=[(1, 0), (1, 1), (-1, 1), (-1, 0), (1, 0)]).section(x_is(0))
    assert (brute.counts(cut), cut.length, cut.area) == ((1, 0), pytest.approx(6), pytest.approx(2))


def test_sheets_that_pass_through_each_other_are_neither_joined_nor_marked():
    cut = Revolution(r="3 + sin 2t", z="sin t", t=(0, "2pi")).section(x_is(0))
    assert (brute.counts(cut), cut.points) == ((2, 0), ())


def test_the_area_of_loops_that_may_overlap_comes_with_a_warning():
    cut = Revolution(points=[(0, 0), (2, 0), (1, 2), (1, 1), (2, 2), (0, 3)]).section(x_is(0.2))
    assert "meets itself" in cut.warnings[0]


def test_tangent_offsets():
    assert surface("torus").tangent_offsets((1, 0, 0)) == pytest.approx([-2.7, -1.3, 1.3, 2.7])
    assert surface("torus").tangent_offsets((0, 0, -5)) == pytest.approx([-0.7, 0.7])
    assert surface("sphere").tangent_offsets((1, 2, 3)) == pytest.approx([-1, 1])
    assert CAN.tangent_offsets((1, 0, 1)) * sqrt(2) == pytest.approx([-1, 2])
    assert CONE.tangent_offsets((0.5, 0, 1)) * sqrt(1.25) == pytest.approx([-3, -1, 0, 1, 3])
    moved = Revolution(**SHAPES["sphere"].given, origin=(5, 0, 0), axis=(1, 1, 0))
    assert moved.tangent_offsets((-2, 0, 0)) == pytest.approx([-6, -4])


def test_a_face_in_the_plane_leaves_the_area_of_the_cut_solid():
    bored = Revolution(points=[(1, 0), (3, 0), (3, 1), (2, 1), (2, 2), (1, 2), (1, 0)]).section(z_is(1))
    bore = bored.curves[0].polyline(1e-4)
    assert (bored.area, np.cross(bore[:-1], bore[1:]).sum() / 2) == pytest.approx((8 * pi, -pi), rel=1e-3)
    stepped = Revolution(points=[(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)])
    assert stepped.section(z_is(1)).area == pytest.approx(4 * pi)


@pytest.mark.parametrize(("radius", "area"), [("|sin 2t|", pi / 2), ("|3cos(t)^2 - 1|", 11 * pi / 8)])
def test_petals_that_meet_on_the_axis(radius, area):
    cut = Revolution(r=f"{radius} sin t", z=f"{radius} cos t", t=(0, "pi")).section(x_is(0), 1e-6)
    assert (cut.area, marks(cut), cut.warnings) == (pytest.approx(area, rel=1e-5), [("crossing", 0, 0, 0)], ())


@pytest.mark.parametrize("x", [0, 0.5])
def test_sheets_from_the_axis_that_cross_are_warned_of(x):
    assert "meets itself" in Revolution(points=[(0, 0), (2, 2), (2, 0), (0, 2)]).section(x_is(x)).warnings[0]


@pytest.mark.parametrize("tilt", [2e-9, 4e-9, 1e-8, 1e-7])
@pytest.mark.parametrize("x", [-0.5, 0.5])
def test_a_barely_tilted_plane_on_a_face_gives_no_line_of_contact(tilt, x):
    cut = CAN.section(Plane((tilt, 0, 1), (x, 0, 1)))
    assert len(cut.regions) + brute.counts(cut)[0] == 1
    assert (brute.counts(cut)[1], cut.points) == (0, ())


@pytest.mark.parametrize("end", [6.28318532, 6.2831854, 6.29])
def test_a_slight_overshoot_closes_a_profile(end):
    assert brute.counts(Revolution(r="2 + cos t", z="sin t", t=(0, end)).section(x_is(0))) == (2, 0)


def test_a_tiny_fillet_is_tangent_at_both_ends():
    corner = [[(1, 0), (3.9991, 0.9997)], [(3.9991, 0.9997), (4, 1), (4, 1.001)], [(4, 1.001), (4, 3)]]
    assert brute.worst_kink(Revolution(arcs=[{"points": points} for points in corner]).section(x_is(0.5))) < 1e-7
