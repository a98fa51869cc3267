"""The two schemes for canal surfaces, against brute-force distances and the paper's conditions."""

import numpy as np
import pytest

import tubes
from quadrica import Canal, Plane, QuadricaError
from tubes import REGULAR, SCHEMES, TUBES, canal

HELIX = {"x": "cos t", "y": "sin t", "z": ".3t", "r": 0.3, "t": (0, 6)}


def on_patches(chain, fractions, count=8):
    """Points (fractions, angles, patches, 3) of the quadrics."""
    u, angle = np.array(fractions)[:, None, None], np.arange(count)[:, None, None] * 2 * np.pi / count
    first = np.cross(chain.axes, (0.01, 0.02, 1))
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    radius = np.sqrt((1 - u) ** 2 * chain.w[:, 0] + 2 * u * (1 - u) * chain.w[:, 1] + u * u * chain.w[:, 2])
    height = (1 - u) * chain.z[:, 0] + u * chain.z[:, 1]
    outward = np.cos(angle) * first + np.sin(angle) * np.cross(chain.axes, first)
    return chain.origins + height[..., None] * chain.axes + radius[..., None] * outward


@pytest.mark.parametrize("name", REGULAR)
def test_the_reported_error_is_the_true_distance(name):
    chain = canal(name).decompose(5e-3)
    points = on_patches(chain, [0, 0.25, 0.5, 1])[:, :, :: max(chain.count // 12, 1)].reshape(-1, 3)
    assert chain.max_error <= 5e-3
    assert 0.6 * chain.max_error <= abs(tubes.signed_distance(TUBES[name], points)).max() <= 1.01 * chain.max_error


@pytest.mark.parametrize("tolerance", [1e-1, 1e-3])
@pytest.mark.parametrize("name", REGULAR)
def test_on_a_regular_tube_quadrics_touch_their_spheres_and_clear_each_other(name, tolerance):
    chain = canal(name).decompose(tolerance)
    assert (chain.overlaps, chain.warnings) == (0, ())
    rims = on_patches(chain, [0, 1], 24)
    for end, spheres in enumerate((chain.spheres[: chain.count], np.roll(chain.spheres, -1, axis=0)[: chain.count])):
        assert abs(np.linalg.norm(rims[end] - spheres[:, :3], axis=-1) - spheres[:, 3]).max() < 1e-8
        # Tangent: half of dw/dz is minus the height above the sphere's centre.
        slope = (chain.w[:, end + 1] - chain.w[:, end]) / (chain.z[:, 1] - chain.z[:, 0])
        centre = ((spheres[:, :3] - chain.origins) * chain.axes).sum(axis=1)
        assert slope == pytest.approx(centre - chain.z[:, end], abs=1e-8)
    beyond = ((rims[1, :, :-1] - chain.origins[1:]) * chain.axes[1:]).sum(axis=-1) - chain.z[1:, 0]
    assert beyond.max(initial=-1) < 0


def test_cones_overlap_at_every_joint_of_a_bend():
    chain = canal("ring", "cone-sphere").decompose(1e-3)
    assert (chain.overlaps, len(chain.spheres), set(chain.kinds)) == (chain.count, chain.count, {"cylinder"})
    assert chain.count == pytest.approx(2 * np.pi / np.sqrt(8e-3 / 2), rel=0.05)


def test_quadrics_save_pieces_where_the_radius_varies_and_cost_few_on_a_bend():
    def ratio(name):
        return canal(name).decompose(1e-4).count / canal(name, "cone-sphere").decompose(1e-4).count

    assert ratio("beads") < 0.35
    assert ratio("ring") < 1.05


@pytest.mark.parametrize(
    ("r", "t", "kind"),
    [
        ("sqrt(1 - t^2/3)", (-1.2, 1.2), "ellipsoid"),
        ("sqrt(1 - t^2/3)", (-1.5, 1.5), "ellipsoid"),
        ("sqrt(1 + t)", (0, 3), "paraboloid"),
        ("sqrt(1 + t^2/3)", (-2, 3), "hyperboloid of one sheet"),
        ("sqrt(t^2/3 - 1)", (3, 6), "hyperboloid of two sheets"),
        ("t/2", (0, 3), "cone"),
        ("2", (0, 3), "cylinder"),
    ],
)
def test_a_quadric_is_one_exact_piece(r, t, kind):
    chain = Canal(x="t/3", y="2t/3", z="1 - 2t/3", r=r, t=t).decompose(1e-6)
    assert chain.kinds == (kind,)
    assert chain.max_error < 1e-9


@pytest.mark.parametrize("method", SCHEMES)
def test_a_narrow_bulge_is_found(method):
    tube = Canal(x="t", y=0, z=0, r=".01 + .002exp(-4000(t - 31.37)^2)", t=(0, 100), method=method)
    assert np.sqrt(on_patches(tube.decompose(1e-5), np.linspace(0, 1, 9))[..., 1:] ** 2).max() > 0.0119


def test_a_fold_is_warned_of_with_its_range():
    limit = np.sqrt(1.6 ** (2 / 3) - 1) / 2  # where the parabola's radius of curvature is 0.8
    assert canal("folded").folds == [pytest.approx((-limit, limit), abs=1e-6)]
    for answer in (canal("folded").decompose(), canal("folded").section(Plane((0, 0, 1)))):
        assert f"folds through itself for t from {-limit:.5g} to {limit:.5g}" in answer.warnings[0]
    assert canal("fat ring").folds == []


def test_a_smooth_table_is_a_regular_tube_through_its_points():
    points = [(0, 0, 0, 0.3), (2, 1, 0, 0.5), (4, 0, 1, 0.2), (5, -2, 0, 0.3), (2, -3, 0, 0.4), (0, 0, 0, 0.3)]
    tube = Canal(points=points, smooth=True)
    assert (tube.decompose().overlaps, len(tube.decompose().spheres)) == (0, tube.decompose().count)
    assert tube.distance(np.array(points)[:, :3]) == pytest.approx(np.array(points)[:, 3], rel=0.05)


@pytest.mark.parametrize(
    ("given", "field", "cause"),
    [
        (HELIX | {"r": "(2 - t)/4"}, "r", "radius is negative for t from 2 to 6$"),
        (HELIX | {"r": ".3 - .31exp(-(t - 3)^2)"}, "r", "radius is negative for t from 2.8189 to 3.1811$"),
        (HELIX | {"r": ".1sin 3t", "t": (0, 5)}, "r", "negative for t from 1.0472 to 2.0944, and in 1 more place$"),
        (HELIX | {"r": 0}, "r", "radius is zero"),
        ({"x": "t", "y": 0, "z": 0, "r": "t^2/4", "t": (0, 3)}, "r", "faster than the spine moves for t from 2 to 3$"),
        ({"x": "t", "y": 0, "z": 0, "r": "t", "t": (0, 3)}, "r", "as fast as the spine moves"),
        ({"x": "t^3", "y": "t^2", "z": 0, "r": 1, "t": (-1, 1.1)}, "", "spine stops at t = 0$"),
        ({"x": "max(t, 0)", "y": 0, "z": 0, "r": 1, "t": (-1, 1)}, "", "spine stops for t from -1 to 0$"),
        ({"x": 1, "y": 2, "z": 3, "r": 1, "t": (0, 1)}, "", "spine stops for t from 0 to 1$"),
        ({"points": [(0, 0, 0, 1), (1, 0, 0, 1), (2, 0, 0, 3)]}, "", "faster than the spine moves for t from 1 to 2$"),
        ({"points": [(0, 0, 0, 1), (1, 0, 0, 1), (1, 0, 0, 2)]}, "", "spine stops for t from 1 to 2$"),
        ({"points": [(0, 0, 0), (1, 0, 0)]}, "points[0]", "4 numbers"),
        ({"x": "t", "y": 0, "r": 1, "t": (0, 1)}, "z", "missing"),
        (HELIX | {"y": "1/t"}, "y", "unbounded"),
        (HELIX | {"caps": 1}, "caps", "true or false"),
        (HELIX | {"method": "spline"}, "method", "rq-sphere"),
    ],
)
def test_bad_spines_name_the_cause_and_the_range(given, field, cause):
    with pytest.raises(QuadricaError, match=cause) as caught:
        Canal(**given)
    assert caught.value.field == field


def test_a_radius_that_only_fades_is_not_zero():
    assert Canal(x="t", y=0, z=0, r=".5e^(-t^2)", t=(-8, 8)).decompose().count < 200


def test_ranges_are_named_to_the_scale_of_t():
    with pytest.raises(QuadricaError, match=r"for t from 0 to 3e-07$"):
        Canal(x="1e7t", y=0, z=0, r="(t - 3e-7) 1e6", t=(0, 1e-6))


def test_too_many_pieces_are_refused():
    with pytest.raises(QuadricaError, match=r"^tolerance: would need about .* the limit is 200,000"):
        Canal(**HELIX | {"z": "t/1000", "t": (0, 1000)}).decompose(1e-8)
