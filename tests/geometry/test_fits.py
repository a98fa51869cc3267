"""The four decompositions, against brute-force distances and closed forms."""

import numpy as np
import pytest

import brute
import quadrica
from shapes import METHODS, SHAPES, SMOOTH, Shape, formula, surface


def meridian_points(chain, count):
    u = ((1 - np.cos(np.linspace(0, np.pi, count))) / 2)[:, None]
    squared = (1 - u) ** 2 * chain.w[:, 0] + 2 * u * (1 - u) * chain.w[:, 1] + u * u * chain.w[:, 2]
    assert squared.min() > -1e-14
    return np.sqrt(abs(squared)), (1 - u) * chain.z[:, 0] + u * chain.z[:, 1]


def chain_to_profile(chain, shape):
    r, z = meridian_points(chain, 13)
    return brute.distance_to_curve(shape.curve, shape.t, r.ravel(), z.ravel()).max()


def profile_to_chain(chain, shape):
    def curve(t):
        patch = np.minimum(t.astype(int), chain.count - 1)
        u, w, z = (1 - np.cos(np.pi * (t - patch))) / 2, chain.w[patch], chain.z[patch]
        squared = (1 - u) ** 2 * w[..., 0] + 2 * u * (1 - u) * w[..., 1] + u * u * w[..., 2]
        return np.sqrt(abs(squared)), (1 - u) * z[..., 0] + u * z[..., 1]

    r, z = shape.curve(np.linspace(*shape.t, 301))
    return brute.distance_to_curve(curve, (0, chain.count), abs(r), z, 40 * chain.count + 1).max()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", SHAPES)
def test_the_reported_error_is_the_true_distance_both_ways(name, method):
    chain = surface(name, method).decompose(2e-3)
    measured = max(chain_to_profile(chain, SHAPES[name]), profile_to_chain(chain, SHAPES[name]))
    assert chain.max_error <= 2e-3
    assert measured <= 1.01 * chain.max_error + 1e-9
    assert measured >= 0.75 * chain.max_error - 1e-9


@pytest.mark.parametrize("method", ["spline", "biconic"])
@pytest.mark.parametrize("name", SMOOTH)
def test_smooth_profiles_get_tangent_patches(name, method):
    chain = surface(name, method).decompose(1e-4)
    heights = chain.z[:, 1] - chain.z[:, 0]
    leaving, arriving = (chain.w[:, 1] - chain.w[:, 0]) / heights, (chain.w[:, 2] - chain.w[:, 1]) / heights
    assert chain.z[1:, 0] == pytest.approx(chain.z[:-1, 1], abs=1e-14)
    assert chain.w[1:, 0] == pytest.approx(chain.w[:-1, 2], abs=1e-14)
    assert leaving[1:] == pytest.approx(arriving[:-1], abs=1e-8)


def test_a_closed_profile_is_tangent_across_its_seam():
    chain = surface("leaning ring").decompose(1e-4)
    (first, last), (z_first, z_last) = chain.w[[0, -1]], chain.z[[0, -1]]
    assert (first[1] - first[0]) / np.diff(z_first) == pytest.approx((last[2] - last[1]) / np.diff(z_last), rel=1e-8)


@pytest.mark.parametrize("method", ["spline", "biconic", "conic"])
@pytest.mark.parametrize(
    ("r", "z", "t", "kind"),
    [
        ("3sin t", "5 - 3cos t", (0, "pi"), "sphere"),
        ("sqrt(2 - t^2)", "t", ("-sqrt 2", "sqrt 2"), "sphere"),
        ("cos t", "sin t", (0, "2pi"), "sphere"),
        ("2cos t", "sin t", ("-pi/2", 1), "ellipsoid"),
        ("t", "t^2", (0, 2), "paraboloid"),
        ("t", "t^2", (-1, 2), "paraboloid"),
        ("cosh t", "sinh t", (-1, 2), "hyperboloid of one sheet"),
        ("sqrt(1 + t^2)", "t", (-50, 50), "hyperboloid of one sheet"),
        ("sinh t", "cosh t", (0, 2), "hyperboloid of two sheets"),
        ("t^3", "2t^3 + 1", (0, 2), "cone"),
        ("2", "e^t", (0, 2), "cylinder"),
        ("t", "1", (1, 2), "flat ring"),
        ("1e-3 sin t", "1e4 + 1e-3 cos t", (0, "pi"), None),
    ],
)
def test_a_quadric_is_one_exact_patch(r, z, t, kind, method):
    chain = quadrica.Revolution(r=r, z=z, t=t, method=method).decompose()
    assert chain.count == 1
    assert chain.max_error < 1e-10
    assert kind is None or chain.kinds == (kind,)


def test_arcs_and_polylines_give_their_own_quadrics():
    assert surface("capsule").decompose(1e-7).kinds == ("sphere", "cylinder", "sphere")
    assert surface("washer").decompose(1e-7).kinds == ("flat ring", "cylinder") * 2
    collinear = quadrica.Revolution(points=[(1, 0), (1.5, 1), (2, 2), (2, 2), (2, 3)])
    assert collinear.decompose().kinds == ("cone", "cylinder")


@pytest.mark.parametrize(
    ("method", "most", "order"), [("cone", 325, 2), ("conic", 45, 3), ("biconic", 68, 3), ("spline", 52, 3)]
)
def test_counts_are_low_and_grow_with_the_order_of_the_method(method, most, order):
    coarse, fine = (surface("wave", method).decompose(tolerance).count for tolerance in (1e-4, 1e-6))
    assert coarse <= most
    assert fine / coarse == pytest.approx(100 ** (1 / order), rel=0.12)


def test_the_spline_needs_fewer_patches_than_biconics_on_level_profiles():
    for name in ("torus", "ripples", "overhang"):
        assert surface(name).decompose(1e-5).count < 0.8 * surface(name, "biconic").decompose(1e-5).count


def test_a_root_at_a_pole_costs_no_extra_patches():
    by_angle = quadrica.Revolution(r="sin t (1 - .2cos t)", z="-1.5cos t", t=(0, "pi"))
    assert surface("egg").decompose(1e-4).count <= by_angle.decompose(1e-4).count + 1


HARD = {
    "step": formula("2 + tanh(1e3 t)", "t", (-1, 1), lambda t: (2 + np.tanh(1e3 * t), t)),
    "superellipse": Shape(
        {"r": "(1 - t^8)^(1/8)", "z": "t", "t": (-1, 1)},
        lambda t: (np.sin(t), -np.cos(t)) / (np.sin(t) ** 8 + np.cos(t) ** 8) ** (1 / 8),
        (0, np.pi),
    ),
    "cube root": Shape({"r": "2 + cbrt t", "z": "t", "t": (-1, 1)}, lambda t: (2 + t, t**3), (-1, 1)),
    "astroid": formula("cos(t)^3", "sin(t)^3", (0, 2 * np.pi), lambda t: (np.cos(t) ** 3, np.sin(t) ** 3)),
}


@pytest.mark.parametrize("name", HARD)
def test_steep_and_singular_profiles_keep_the_tolerance(name):
    chain = quadrica.Revolution(**HARD[name].given).decompose(1e-3)
    assert chain.count < 60
    assert max(chain_to_profile(chain, HARD[name]), profile_to_chain(chain, HARD[name])) <= 1e-3


@pytest.mark.parametrize("method", METHODS)
def test_a_needle_between_all_samples_is_found(method):
    needle = quadrica.Revolution(r="1 + exp(-1e12(t - .3137)^2)", z="t", t=(0, 1), method=method)
    assert meridian_points(needle.decompose(1e-4), 99)[0].max() == pytest.approx(2, abs=2e-4)


@pytest.mark.parametrize("method", METHODS)
def test_a_noisy_table_is_within_the_tolerance_at_its_points(method):
    z = np.linspace(0, 6, 300)
    r = 2 + np.sin(z) + np.random.default_rng(1).normal(0, 4e-4, len(z))
    chain = quadrica.Revolution(points=np.c_[r, z], smooth=True, method=method).decompose(1e-3)
    table = Shape({}, lambda t: (np.interp(t, z, r), t), (0, 6))
    assert 5e-4 < profile_to_chain(chain, table) <= 1e-3


@pytest.mark.parametrize("method", METHODS[:3])
@pytest.mark.parametrize(("r", "z", "t"), [("2 + tanh t", "t", (-20, 20)), ("t + 3", "2.5 + .7sin(t)^21", (-3, 3))])
def test_a_profile_that_settles_to_rounding_needs_few_patches(r, z, t, method):
    assert quadrica.Revolution(r=r, z=z, t=t, method=method).decompose(1e-5).count < 350


def test_a_chain_cannot_be_changed_from_outside():
    chain = surface("wave").decompose(1e-3)
    with pytest.raises(ValueError, match="read-only"):
        chain.w[0, 0] = 0
