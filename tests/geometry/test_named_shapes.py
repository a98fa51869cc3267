"""Famous surfaces and everyday parts in symmetric positions, against closed forms."""

from math import gamma, pi, sqrt

import numpy as np
import pytest

import brute
import charts
from quadrica import Canal, Parametric, Patches, Plane, Revolution, draw

TURN, ARCH, LATITUDE = (0, "2pi"), (0, "pi"), ("-pi/2", "pi/2")
X, Z = (1, 0, 0), (0, 0, 1)
SHAFT = [(0, 0), (10, 0), (10, 30), (15, 30), (15, 60), (0, 60)]
GROOVED = [(0, 0), (10, 0), (10, 10), (8, 10), (8, 13), (10, 13), (10, 20), (0, 20)]
#: Of the curve x^6 + y^6 = 1. The perimeter is by quadrature.
SQUIRCLE_AREA, SQUIRCLE_PERIMETER = 4 * gamma(7 / 6) ** 2 / gamma(4 / 3), 7.317726


def formulas(text, u, v):
    return Parametric(**dict(zip("xyz", text.split(", "), strict=True)), u=u, v=v)


def lathed(points, form):
    if form == "revolution":
        return Revolution(points=points)
    net = charts.nurbs_ring(points, np.ones(len(points)))
    return Patches([net | {"knots_v": [0, *range(len(points)), len(points) - 1]}])


def superellipsoid():
    return formulas("cbrt(cos v) cbrt(cos u), cbrt(cos v) cbrt(sin u), cbrt(sin v)", ("-pi", "pi"), LATITUDE)


def length(curves):
    return sum(curve.length for curve in curves)


@pytest.mark.parametrize("form", ["revolution", "nurbs"])
class TestTurnedParts:
    def test_a_plane_tangent_to_a_step_has_the_line_and_the_area(self, form):
        stack = lathed(SHAFT, form).slices(X, heights=[10])
        (layer,) = stack.layers
        assert (layer.area, layer.length) == pytest.approx((60 * sqrt(125), 90 + 4 * sqrt(125)))
        assert (max(layer.areas), layer.warnings) == (pytest.approx(layer.area), ())
        assert charts.kinds(stack) == {"RIDGE": 1, "PASS": 2, "VALLEY": 1}

    def test_a_plane_tangent_to_a_groove_has_the_area_of_both_sides(self, form):
        assert lathed(GROOVED, form).section(Plane(X, (8, 0, 0))).area == pytest.approx(204)

    def test_a_cut_that_holds_a_step_is_hatched_right_across(self, form):
        shaft, plane = lathed(SHAFT, form), Plane(Z, (0, 0, 30))
        assert shaft.section(plane).area == pytest.approx(225 * pi, rel=1e-4)
        hatching = [curve for curve in draw(shaft, "top", cut=plane).visible if curve.kind == "hatch"]
        assert max(curve.length for curve in hatching) == pytest.approx(30, rel=1e-2)


def test_a_loop_that_touches_both_rims_keeps_its_area():
    cut = formulas("cos u, sin u, v", TURN, (-1, 1)).section(Plane((1, 0, 1)))
    assert cut.area == pytest.approx(pi * sqrt(2), rel=1e-4)


@pytest.mark.parametrize(("u", "v"), [(ARCH, TURN), (TURN, TURN), ((0, "4pi"), ARCH), ((0, 7), ARCH)])
def test_a_sphere_is_one_sphere_over_any_range_that_covers_it(u, v):
    stack = formulas("sin v cos u, sin v sin u, cos v", u, v).slices(X, heights=[0, 0.6])
    assert charts.kinds(stack) == {"IMAX": 1, "IMIN": 1}
    assert [(brute.counts(layer), layer.points) for layer in stack.layers] == [((1, 0), ())] * 2
    assert [layer.area for layer in stack.layers] == pytest.approx([pi, 0.64 * pi], rel=1e-3)


def test_the_apex_of_a_double_cone_is_a_point_or_a_crossing():
    cone = formulas("v cos u, v sin u, v", TURN, (-1, 1))
    across, along = cone.section(Plane(Z)), cone.section(Plane(X))
    assert (across.curves, [point.kind for point in across.points]) == ((), ["isolated"])
    assert (along.length, [point.kind for point in along.points]) == (pytest.approx(4 * sqrt(2)), ["crossing"])


def test_two_lobes_that_share_a_pole_cross_there():
    lobes = formulas("|sin v cos u| sin v cos u, |sin v cos u| sin v sin u, |sin v cos u| cos v", TURN, ARCH)
    cut = lobes.section(Plane((0, 1, 0)))
    assert (cut.length, len(cut.points), cut.warnings) == (pytest.approx(2 * pi, rel=1e-4), 1, ())
    assert length(draw(lobes, "side").visible) == pytest.approx(2 * pi, rel=1e-3)


def test_the_roman_surface_has_three_transitions():
    roman = formulas("sin(2u) cos(v)^2/2, sin(u) sin(2v)/2, cos(u) sin(2v)/2", ARCH, LATITUDE)
    stack = roman.slices(Z, heights=[0.2, -0.3])
    assert charts.kinds(stack) == {"IMAX": 1, "ISAD": 1, "IMIN": 1}
    assert [brute.counts(layer) for layer in stack.layers] == [(1, 0)] * 2


def test_a_klein_bottle_is_closed_with_the_euler_number_zero():
    across = "(2 + cos(u/2) sin v - sin(u/2) sin 2v)"
    klein = formulas(f"{across} cos u, {across} sin u, sin(u/2) sin v + cos(u/2) sin 2v", TURN, TURN)
    stack = klein.slices(X, heights=[0.1])
    assert (charts.euler(stack), brute.counts(stack.layers[0])[1]) == (0, 0)


class TestSuperellipsoid:
    @pytest.mark.parametrize("normal", [X, Z])
    def test_it_is_closed(self, normal):
        cut = superellipsoid().section(Plane(normal))
        assert (brute.counts(cut), cut.area) == ((1, 0), pytest.approx(SQUIRCLE_AREA, rel=1e-4))

    @pytest.mark.parametrize(
        ("direction", "perimeter"), [(X, SQUIRCLE_PERIMETER), (Z, SQUIRCLE_PERIMETER), ((1, 2, 0), None)]
    )
    def test_its_contour_is_one_loop_through_the_flat_poles(self, direction, perimeter):
        (loop,) = superellipsoid().contour(direction=direction).curves
        assert loop.closed and loop.visible
        assert perimeter is None or loop.length == pytest.approx(perimeter, rel=1e-4)

    def test_its_mesh_is_small_and_watertight(self, tmp_path):
        assert superellipsoid().save(tmp_path / "mesh.stl").notes == ()
        rows = np.frombuffer((tmp_path / "mesh.stl").read_bytes(), "(4,3)<f4,<u2", offset=84)["f0"].astype(float)
        assert len(rows) < 150_000
        assert np.linalg.det(rows[:, 1:]).sum() / 6 == pytest.approx(8 * gamma(7 / 6) ** 3 / gamma(1.5), rel=1e-3)


def test_a_ring_with_roots_in_its_profile_faces_outward(tmp_path):
    Revolution(r="2 + cbrt(cos t)", z="cbrt(sin t)", t=TURN).save(tmp_path / "mesh.stl", tolerance=2e-3)
    rows = np.frombuffer((tmp_path / "mesh.stl").read_bytes(), "(4,3)<f4,<u2", offset=84)["f0"].astype(float)
    assert np.linalg.det(rows[:, 1:]).sum() / 6 == pytest.approx(4 * pi * SQUIRCLE_AREA, rel=3e-3)


@pytest.mark.parametrize("form", ["revolution", "formulas"])
def test_the_equator_of_a_pseudosphere_is_seen_from_the_front(form):
    surface = (
        Revolution(r="sech t", z="t - tanh t", t=(-3, 3))
        if form == "revolution"
        else formulas("sech v cos u, sech v sin u, v - tanh v", TURN, (-3, 3))
    )
    lines = [curve.polyline(1e-4) for curve in draw(surface, "front").visible]
    assert max(np.ptp(line[:, 0]) for line in lines if abs(line[:, 1]).max() < 1e-6) == pytest.approx(2, rel=1e-3)


def test_the_cuspidal_edges_of_an_astroidal_ellipsoid_are_seen():
    drawn = draw(formulas("(cos v cos u)^3, (cos v sin u)^3, sin(v)^3", TURN, LATITUDE), "top")
    assert length(drawn.visible) == pytest.approx(6 + 4, rel=2e-2)  # an astroid and its two diagonals


def test_a_line_that_is_seen_end_on_is_left_out():
    drawn = draw(Patches(charts.box(1)), "front", hidden="dashed")
    assert min(curve.length for curve in (*drawn.visible, *drawn.hidden)) > 1


@pytest.mark.parametrize("seed", range(8))
def test_the_outer_outline_of_a_tube_is_visible(seed):
    """A long leg that ends in short ones, as in measured vessels. Each direction's farthest point is on the outline."""
    random = np.random.default_rng(seed)
    centres = np.cumsum([(0, -60, 0), (-1, 72, 0), *random.normal((0, 0.7, 0), 0.2, (3, 3))], axis=0)
    radii = np.append(5, 6 + random.normal(0, 0.05, 4))
    way = brute.unit(random.normal(size=3)) if seed % 2 else -np.ones(3) / sqrt(3)
    right = brute.unit(np.cross(way, Z))
    view = {"type": "orthographic", "direction": way, "up": np.cross(right, way)}
    drawn = draw(Canal(points=np.column_stack((centres, radii)), caps=True), view, hidden="none")
    lines = np.concatenate([curve.polyline(1e-3) for curve in drawn.visible])
    toward = np.exp(1j * np.linspace(0, 2 * pi, 200))[:, None].view(float)
    reach = (toward @ np.array((right, view["up"])) @ centres.T + radii).max(axis=1)
    assert (lines @ toward.T).max(axis=0) == pytest.approx(reach, abs=0.02)


def test_a_small_picture_in_perspective_keeps_its_lines():
    view = {"type": "perspective", "eye": (3e4, 1e4, 1e4), "target": (3e4 - 3, 1e4 - 1, 1e4 - 1)}
    drawn = draw(Patches(charts.box(1)), view)
    assert 0 < length(drawn.hidden) < length(drawn.visible) < 1e-2
