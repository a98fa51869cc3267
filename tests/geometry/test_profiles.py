"""The three ways to give a profile, and what each refuses."""

import tracemalloc

import numpy as np
import pytest

import brute
from quadrica import Plane, QuadricaError, Revolution
from shapes import Shape

WAVE = {"r": "2 + sin t", "z": "t", "t": (0, 12)}
LENGTHWISE = Plane((0, 1, 0))


def test_parameters_serve_formulas_and_numbers():
    ring = Revolution(r="R + a cos t", z="a sin t", t=(0, "2pi"), parameters={"R": 3, "a": "1/2"}, origin=(0, 0, "2a"))
    assert ring.bounds == pytest.approx(np.array([[-3.5, -3.5, 0.5], [3.5, 3.5, 1.5]]))


def test_a_smooth_table_passes_through_its_points_and_turns_only_at_corners():
    points = np.array([(1, 0), (2, 1), (1.5, 2), (1, 2.5), (1.8, 3.5), (2, 5)], float)
    for corners, kinked in (((), False), ((3,), True)):
        cut = Revolution(points=points, smooth=True, corners=corners).section(LENGTHWISE, 1e-6)
        line = abs(cut.curves[0].polyline(1e-7))
        line = line[line[:, 2].argsort()]
        assert np.interp(points[:, 1], line[:, 2], line[:, 0]) == pytest.approx(points[:, 0], abs=3e-6)
        assert (brute.worst_kink(cut) > 0.5) if kinked else (brute.worst_kink(cut) < 1e-7)


def test_between_two_corners_a_smooth_table_is_straight():
    body = Revolution(points=[(0, 0), (1, 0), (1, 1), (0, 2)], smooth=True, corners=[1, 2])
    assert body.decompose().kinds == ("flat ring", "cylinder", "cone")


@pytest.mark.native
def test_a_closed_table_is_the_periodic_spline_of_scipy():
    from scipy.interpolate import CubicSpline

    points = np.array([(2, 0), (3, 0.2), (3.5, 1.5), (2.4, 2), (1.7, 1), (2, 0)])
    knots = np.concatenate(([0], np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()))
    spline = CubicSpline(knots, points, bc_type="periodic")
    shape = Shape({}, lambda t: np.moveaxis(spline(t), -1, 0), (0, knots[-1]))
    cut = Revolution(points=points, smooth=True).section(LENGTHWISE, 1e-6)
    assert brute.counts(cut) == (2, 0)
    assert brute.distance_to_surface(shape, brute.samples(cut)).max() <= 1e-6


def test_arcs_of_mixed_degree_and_any_weights():
    arcs = [
        {"points": [(1, 0), (2, 0)], "weights": (5, 1)},
        {"points": [(2, 0), (3, 0), (3, 1)], "weights": (1, 1, 2)},  # a quarter circle
        {"points": [(3, 1), (3, 2), (1, 2), (1, 3)]},
    ]

    def curve(t):
        angle, u = np.clip(t - 1, 0, 1) * np.pi / 2, np.clip(t - 2, 0, 1)
        r = 1 + np.minimum(t, 1) + np.sin(angle) - 6 * u**2 + 4 * u**3
        return r, 1 - np.cos(angle) + 3 * u - 3 * u**2 + 2 * u**3

    cut = Revolution(arcs=arcs).section(LENGTHWISE, 1e-5)
    assert brute.counts(cut) == (0, 2)
    assert brute.distance_to_surface(Shape({}, curve, (0, 3)), brute.samples(cut)).max() <= 1e-5


def test_an_end_that_rounding_holds_off_the_axis_is_a_pole():
    cut = Revolution(r="sqrt(cos t)", z="t", t=("-pi/2", "pi/2")).section(LENGTHWISE)
    assert brute.counts(cut) == (1, 0)


def test_parts_joined_only_along_the_axis_are_separate():
    cut = Revolution(points=[(0, 0), (1, 1), (0, 2), (0, 3), (1, 4), (0, 5)]).section(LENGTHWISE)
    assert (brute.counts(cut), cut.points, cut.area) == ((2, 0), (), pytest.approx(4))


@pytest.mark.parametrize(
    ("given", "field", "cause"),
    [
        ({}, "", "exactly one profile"),
        (WAVE | {"points": [(1, 0), (1, 1)]}, "", "exactly one profile"),
        ({"r": "t", "t": (0, 1)}, "z", "missing"),
        (WAVE | {"t": (1, 1)}, "t", "empty"),
        (WAVE | {"t": (2, 1)}, "t", "empty"),
        (WAVE | {"t": (0, "2 +")}, "t[1]", ""),
        (WAVE | {"t": (1e12, 1e12 + 1)}, "t", "floating point"),
        (WAVE | {"r": "sqrt(t - 1)"}, "r", "undefined"),
        (WAVE | {"z": "tan t"}, "z", "unbounded"),
        (WAVE | {"r": "sin(1/t)", "t": (-1, 1)}, "r", "t = 0"),
        (WAVE | {"r": "2 + 1/(1 + exp(-100t))", "t": (-10, 10)}, "r", "overflows"),
        (WAVE | {"r": "9^9^9^9"}, "r", ""),
        (WAVE | {"r": "e^(10t)"}, "", "must stay below"),
        (WAVE | {"r": "2 + sin(1e9 t)"}, "", "turns too often"),
        (WAVE | {"r": "0"}, "", "on the axis"),
        (WAVE | {"r": "1", "z": "2"}, "", "single point"),
        (WAVE | {"axis": (0, 0, 0)}, "axis", "zero vector"),
        (WAVE | {"origin": (0, 0)}, "origin", "3 numbers"),
        (WAVE | {"method": "splin"}, "method", "spline"),
        (WAVE | {"smooth": True}, "smooth", "only with points"),
        (WAVE | {"corners": [1]}, "corners", "only with points"),
        ({"points": [(1, 0)]}, "points", "two points"),
        ({"points": [(1, 0), (1, 0)]}, "points", "single point"),
        ({"points": [(1, 0), (1, float("nan"))]}, "points[1][1]", "finite"),
        ({"points": np.ones((200_001, 2))}, "points", "200,000"),
        ({"points": [(1, 0), (1, 1)], "smooth": "yes"}, "smooth", "true or false"),
        ({"points": [(1, 0), (1, 1)], "smooth": True, "corners": [2]}, "corners[0]", "from 0 to 1"),
        ({"arcs": []}, "arcs", "at least one"),
        ({"arcs": [{"point": []}]}, "arcs[0].point", "points"),
        ({"arcs": [{"points": [(1, 0), (1, 1)], "weights": (1, -1)}]}, "arcs[0].weights", "positive"),
        ({"arcs": [{"points": [(1, 0), (1, 1)]}, {"points": [(1, 2), (1, 3)]}]}, "arcs[1].points[0]", "begins 1 away"),
    ],
)
def test_bad_surfaces_name_the_field_and_the_cause(given, field, cause):
    with pytest.raises(QuadricaError, match=cause or None) as caught:
        Revolution(**given)
    assert caught.value.field == field


@pytest.mark.parametrize(("tolerance", "cause"), [(0, "positive"), (-1, "positive"), (1e-9, "1e-9 of the size")])
def test_bad_tolerances(tolerance, cause):
    with pytest.raises(QuadricaError, match=f"^tolerance: .*{cause}"):
        Revolution(**WAVE).decompose(tolerance)


def test_a_tolerance_that_rounding_would_swamp_is_refused():
    with pytest.raises(QuadricaError, match="floating point"):
        Revolution(**WAVE, origin=(1e12, 0, 0)).decompose(1e-4)


@pytest.mark.parametrize("method", ["spline", "biconic", "conic", "cone"])
def test_too_many_patches_are_refused_before_they_are_made(method):
    body = Revolution(r="2 + sin(6t)", z="t/8", t=(0, 6000), method=method)
    tracemalloc.start()
    with pytest.raises(QuadricaError, match=r"^tolerance: would need about .* the limit is 200,000"):
        body.decompose(8e-7)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6


def test_bad_planes():
    with pytest.raises(QuadricaError, match=r"^normal: is the zero vector"):
        Plane((0, 0, 0))
    with pytest.raises(QuadricaError, match=r"^plane: must be a quadrica\.Plane"):
        Revolution(**WAVE).section((0, 0, 1))
    assert Plane((3e-200, 0, 4e-200), (5, 0, 0)).offset == pytest.approx(3)
