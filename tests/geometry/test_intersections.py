"""Intersections against closed forms and brute force, wherever the scene is and whatever its scale."""

import os
from math import pi, sqrt

import numpy as np
import pytest
from numpy.linalg import norm

import quadrica
from contacts import (
    CASES,
    CONE,
    Shape,
    X,
    Y,
    Z,
    check_case,
    check_curves,
    coil,
    cylinder,
    disc,
    meet,
    sphere,
    torus,
)
from quadrica import Canal, QuadricaError
from quadrica.surfaces.intersecting import intersect
from quadrica.surfaces.surface import model_of
from solids import by_grid, random_pair

#: How many random pairs are compared with brute force. The full campaign has 200.
PAIRS = int(os.environ.get("QUADRICA_PAIRS", "6"))


@pytest.mark.parametrize("name", CASES)
def test_closed_forms(name):
    assert not check_case(name, 1.0, np.eye(3), 0.0, 1e-4).warnings


@pytest.mark.parametrize("name", CASES)
def test_closed_forms_turned_moved_and_scaled(name):
    random = np.random.default_rng(list(name.encode()))
    scale, frame = 10.0 ** random.integers(-6, 7), np.linalg.qr(random.normal(size=(3, 3)))[0]
    frame, shift = frame * np.linalg.det(frame), 30 * scale * random.normal(size=3)
    assert not check_case(name, scale, frame, shift, 1e-3, -1).warnings


@pytest.mark.parametrize("seed", range(PAIRS))
def test_random_pairs_agree_with_brute_force(seed):
    one, other = random_pair(seed)
    found = meet([one.surface, other.surface][:: -1 if seed % 2 else 1], 1e-4)
    loops = sum(curve.closed for curve in found.curves)
    got = loops, len(found.curves) - loops, pytest.approx(found.length, rel=3e-3)
    assert by_grid(one, other, 200) == got or by_grid(one, other, 1000) == got  # a coarse grid can miss a neck
    assert not found.warnings
    check_curves(found, [one.surface, other.surface], 1e-4)


def test_a_thin_drill_through_a_torus():
    found = torus().build().intersection(cylinder(1e-3).at(2, 0, 0).build())
    assert [curve.length for curve in found.curves] == pytest.approx([2e-3 * pi] * 2, rel=1e-3)


def test_a_loop_within_one_pair_of_quadrics():
    found = sphere().build().intersection(sphere().at(1.999 * 0.6, 1.999 * 0.8, 0, axis=(1, 1, 1)).build())
    assert [curve.closed for curve in found.curves] == [True]
    assert found.length == pytest.approx(2 * pi * sqrt(1 - 0.9995**2), rel=1e-6)


@pytest.mark.parametrize(("gap", "loops"), [(1e-7, 0), (-1e-7, 1)])
def test_the_topology_does_not_depend_on_the_tolerance(gap, loops):
    found = coil().build().intersection(torus().at(5 + gap, 0, 0, axis=Y).build(), 0.05)
    assert (len(found.curves), found.points, found.warnings) == (loops, (), ())
    assert found.distance == pytest.approx(max(gap, 0), abs=1e-12)


def test_what_stays_undecided_is_named_with_its_place():
    surfaces = [torus().build(), torus().at(5 + 1e-6, 0, 0).build()]
    (warning,) = intersect([model_of(own) for own in surfaces], None, draft=True).curves.warnings
    assert "could not be decided" in warning
    assert norm(np.array(warning.partition("(")[2].partition(")")[0].split(", "), float) - 2.5 * X) < 0.2


def test_a_piece_that_bends_back_past_its_chord_keeps_its_direction():
    thin, wide = cylinder(1, -9, 9).build(), Shape([(0, -40), (40, 0.01)]).at(0.2, 0, 40, axis=(0.3, 0, 1)).build()
    lengths = [meet(pair, 1e-6).length for pair in ([thin, wide], [wide, thin])]
    assert lengths[0] == pytest.approx(lengths[1], rel=1e-6)


def test_the_crease_of_a_fold():
    found = Canal(x="t", y="t^2", z=0, r=0.8, t=(-1, 1)).self_intersection(1e-3)
    (crease,), (warning,) = found.curves, found.warnings
    x, y, z = crease.polyline(1e-4).T
    assert "folds" in warning
    assert not crease.closed
    assert np.ptp(z) == pytest.approx(2 * sqrt(0.39), rel=0.03)
    assert abs(x).max() < 1e-3
    assert abs(y - 0.25 + z * z - 0.64).max() < 2e-3  # its squared distance from the parabola is y - 1/4 + z²


@pytest.mark.parametrize("tolerance", [1e-3, 5e-4])
def test_a_curve_is_followed_over_the_slivers_that_show_in_a_fold(tolerance):
    y = ".3816 sin(3t + 3.757) + .3746 sin(t + 5.195) + .1049 sin(3t + 3.325)"
    tube = Canal(x="t", y=y, z=0, r=0.31039, t=(-2, 2), caps=True)
    found = meet([sphere(0.75).at(1.8, 1, 0).build(), tube], tolerance)
    assert [(curve.closed, curve.length) for curve in found.curves] == [(True, pytest.approx(3.534, abs=0.002))]
    assert all("folds" in warning for warning in found.warnings)


def test_pieces_are_exact_and_follow_one_another():
    surfaces = coil().build(), Shape("2 + sin t, t", (-2, 2)).at(0.3, 0, 0, axis=(1, 0, 2)).build()
    found = meet(surfaces, 2e-3)
    assert len(found.pieces) == len(found.curves) > 0
    for curve, pieces in zip(found.curves, found.pieces, strict=True):
        points = np.array([piece.at([0, 0.3, 0.71, 1]) for piece in pieces[:40]])
        assert norm(points[1:, 0] - points[:-1, -1], axis=1).max() < 1e-6
        assert norm(points[0, 0] - curve.arcs[0].points[0]) < 0.05
        assert max(surface.distance(points.reshape(-1, 3)).max() for surface in surfaces) <= 1e-3
        homogeneous, quadrics = np.insert(points, 3, 1, axis=2), np.array([piece.quadrics for piece in pieces[:40]])
        gradient = np.einsum("nqij,nkj->nqki", quadrics, homogeneous)
        assert abs(np.einsum("nqki,nki->nqk", gradient, homogeneous) / norm(gradient[..., :3], axis=-1)).max() < 1e-10
    assert found.pieces[0][0].at(0.5).shape == (3,)
    with pytest.raises(QuadricaError, match="from 0 to 1"):
        found.pieces[0][0].at(1.5)


def test_clipping_leaves_few_pairs():
    pairs = meet([coil().build(), coil().at(0.3, 2, 0.1, axis=Y).build()], 1e-4)._solution.pairs
    assert 0 < len(pairs.one) < 0.01 * np.diff(pairs.chains.first).prod()


@pytest.mark.parametrize(
    ("shapes", "distance", "nearest"),
    [
        ([torus(), sphere().at(8, 0, 8)], 10 - 1.5, [(2.3, 0, 0.4), (7.4, 0, 7.2)]),
        ([coil(), sphere().at(8, 0, 8)], 10 - 1.5, [(2.3, 0, 0.4), (7.4, 0, 7.2)]),
        ([cylinder(1, -2, 0), sphere().at(4, 0, 4)], 4, [X, (3.4, 0, 3.2)]),
        ([CONE.at(0, 0, 2), disc(1).at(4, 0, -2)], 5, [2 * Z, (3, 0, -2)]),
        ([cylinder(), cylinder(0.5).at(0, 3, 0.2, axis=(1, 0, 5))], 1.5, [(0, 1, 0.2), (0, 2.5, 0.2)]),
        ([torus(), torus().at(2, 0, 0, axis=Y)], 1, None),
        ([sphere(), sphere(3).at(axis=X)], 2, None),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_least_distance(shapes, distance, nearest, order):
    surfaces = [shape.build() for shape in shapes[::order]]
    found = meet(surfaces)
    assert (found.collides, found.curves) == (False, ())
    assert found.distance == pytest.approx(distance, abs=1e-8)
    assert all(surface.distance(at)[0] < 1e-9 for surface, at in zip(surfaces, found.nearest, strict=True))
    assert nearest is None or norm(np.subtract(found.nearest, nearest[::order])) < 1e-3


def test_a_placed_canal_is_the_canal_of_the_placed_spine():
    placed = Canal(x="t", y="t^2/4", z=0, r=0.3, t=(0, 2), origin=(1, 2, 3), axis=(0, 1, 0), across=(0, 5, 2))
    direct = Canal(x="1 + t^2/4", y=2, z="3 + t", r=0.3, t=(0, 2))
    plane = quadrica.Plane((1, 0.2, 0.1), (1.3, 2, 4))
    assert placed.bounds == pytest.approx(direct.bounds)
    assert placed.section(plane, 1e-5).length == pytest.approx(direct.section(plane, 1e-5).length, rel=1e-4)
    with pytest.raises(QuadricaError, match="across: must not be parallel"):
        Canal(points=[(0, 0, 0, 1), (1, 0, 0, 1)], across=(0, 0, 2))


SCENE = {
    "version": 1,
    "surfaces": {
        "pipe": {"type": "canal", "spine": {"points": [[0, 0, -2, 1], [0, 0, 2, 1]]}, "origin": [5, 0, 0]},
        "ball": {"type": "revolution", "profile": {"r": "sin t", "z": "cos t", "t": [0, "pi"]}},
        "sheet": {"type": "parametric", "z": "x y", "x": [0, 1], "y": [0, 1]},
    },
}


def test_queries():
    queries = [{"type": "intersection", "surfaces": ["pipe", "ball"]}, {"type": "self-intersection", "surface": "pipe"}]
    apart, alone = quadrica.run(SCENE | {"queries": queries})["results"]
    assert (apart["curves"], apart["collides"], apart["distance"]) == ([], False, pytest.approx(3))
    assert np.array(apart["nearest"]) == pytest.approx(np.array([4 * X, X]), abs=1e-5)
    assert alone == {"type": "self-intersection", "collides": False, "length": 0} | {
        key: [] for key in ("curves", "points", "regions", "warnings")
    }


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["pipe"], "surfaces: must be the names of two surfaces"),
        (["pipe", "pipe"], "self-intersection"),
        (["pipe", "sheet"], r"surfaces\[1\]: must be a surface of revolution or a canal surface"),
        (["pipe", "bal"], 'did you mean "ball"'),
    ],
)
def test_bad_queries(names, message):
    with pytest.raises(QuadricaError, match=message):
        quadrica.run(SCENE | {"queries": [{"type": "intersection", "surfaces": names}]})


def test_bad_arguments():
    with pytest.raises(QuadricaError, match="other: must be a surface"):
        sphere().build().intersection("ball")
    with pytest.raises(QuadricaError, match="tolerance: must be a positive"):
        sphere().build().self_intersection(0)


def test_a_drawing_shows_the_seam_of_a_tee():
    """From the side, the near half of the seam is seen and the far half lies hidden behind it."""
    surfaces = [cylinder().at(axis=Y).build(), cylinder(0.6, 0, 3).build()]
    y = np.linspace(-0.6, 0.6, 2001)
    half = np.hypot(np.diff(y), np.diff(np.sqrt(0.64 + y * y))).sum()
    plain, drawn = (quadrica.draw(surfaces, "front", intersections=asked) for asked in (False, True))
    assert not [curve for curve in plain.visible if curve.kind == "crease"]
    for curves in (drawn.visible, drawn.hidden):
        assert sum(curve.length for curve in curves if curve.kind == "crease") == pytest.approx(half, rel=0.02)
