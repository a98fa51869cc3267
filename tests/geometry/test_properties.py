"""Seeded random planes, weighted toward tangency, against brute force."""

import os
from itertools import pairwise

import numpy as np
import pytest

import brute
from quadrica import Plane, Revolution
from shapes import METHODS, SHAPES, SMOOTH, surface

#: Planes for each shape. Set the variable for a longer search.
PLANES = int(os.environ.get("QUADRICA_PLANES", "8"))


def random_normal(random):
    tilts = [*random.uniform(0, np.pi, 2), np.pi / 2, np.pi / 4, 10 ** random.uniform(-8, -1)]
    tilt, turn = random.choice([*tilts, np.pi / 2 - 10 ** random.uniform(-9, -1)]), random.uniform(0, 7)
    return np.array([np.sin(tilt) * np.cos(turn), np.sin(tilt) * np.sin(turn), np.cos(tilt)])


def generator(name, *more):
    return np.random.default_rng([list(SHAPES).index(name), *more])


@pytest.mark.parametrize("name", SHAPES)
def test_sections_have_the_true_topology_at_any_tolerance(name):
    shape = SHAPES[name]
    for case in range(PLANES):
        random = generator(name, case)
        method, tolerance = str(random.choice([*METHODS, "spline"])), random.choice([1e-1, 1e-2, 1e-4])
        body, normal = surface(name, method), random_normal(random)
        telling = np.concatenate(brute.heights(shape, normal, brute.telling_parameters(shape, normal)))
        miss = (
            random.choice([-1, 1]) * body.size * 10 ** random.uniform(*random.choice([(-16, -9), (-9, -5), (-5, -1)]))
        )
        offset = random.choice(telling) + miss
        plane = Plane(normal, offset * normal)
        cut = body.section(plane, tolerance)

        brute.assert_sound(cut, shape, plane, tolerance, body.size)
        if abs(telling - offset).min() > 1.1e-9 * body.size:
            assert (brute.counts(cut), cut.points) == (brute.topology(shape, normal, offset), ()), case
            if name in SMOOTH and method in ("spline", "biconic"):
                assert brute.worst_kink(cut) < 1e-5, case


@pytest.mark.parametrize("name", SHAPES)
def test_lengths_agree_with_a_fine_polyline(name):
    plane = Plane((1, 0.3, generator(name).uniform(-1, 1)), (0.43, 0.1, 0.37))
    expected = brute.section_length(SHAPES[name], plane.normal, plane.offset)
    assert surface(name).section(plane, 1e-6).length == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("name", SHAPES)
def test_the_topology_changes_at_the_tangent_offsets_and_nowhere_else(name):
    normal = np.array(Plane(generator(name).normal(size=3)).normal)
    offsets = surface(name).tangent_offsets(normal)
    edges = [offsets[0] - 1, *offsets, offsets[-1] + 1]
    states = []
    for low, high in pairwise(edges):
        inside = {brute.topology(SHAPES[name], normal, low + (high - low) * share) for share in (1e-5, 0.5, 1 - 1e-5)}
        assert len(inside) == 1
        states += inside
    for offset, before, after in zip(offsets, states, states[1:], strict=False):
        assert before != after or surface(name).section(Plane(normal, offset * normal)).points


def scaled(given, factor):
    if "r" in given:
        return given | {key: f"{factor!r} * ({given[key]})" for key in "rz"}
    if "points" in given:
        return {"points": factor * np.array(given["points"])}
    return {"arcs": [arc | {"points": factor * np.array(arc["points"])} for arc in given["arcs"]]}


@pytest.mark.parametrize("name", SHAPES)
def test_moving_turning_and_scaling_change_nothing(name):
    random = generator(name)
    factor = float(10 ** random.uniform(-6, 6))
    turn, shift = np.linalg.qr(random.normal(size=(3, 3)))[0], random.normal(size=3) * 1e3 * factor
    here = surface(name)
    there = Revolution(**scaled(SHAPES[name].given, factor), origin=shift, axis=turn[:, 2])
    normal = np.array(Plane(random.normal(size=3)).normal)
    offsets = here.tangent_offsets(normal)
    for offset in (offsets[:2].mean(), *offsets[:3]):
        before = here.section(Plane(normal, offset * normal), 1e-5)
        after = there.section(Plane(turn @ normal, factor * turn @ (offset * normal) + shift), 1e-5 * factor)
        assert brute.counts(after) == brute.counts(before)
        assert (after.length / factor, after.area / factor**2) == pytest.approx((before.length, before.area), rel=1e-3)
        assert [point.kind for point in after.points] == [point.kind for point in before.points]
        for moved, point in zip(after.points, before.points, strict=True):
            assert turn.T @ (moved.at - shift) / factor == pytest.approx(point.at, abs=1e-6)


@pytest.mark.parametrize("name", ["wave", "torus", "cup", "apple"])
def test_bounds_are_those_of_a_fine_mesh(name):
    turn = np.linalg.qr(generator(name).normal(size=(3, 3)))[0]
    body = Revolution(**SHAPES[name].given, origin=(1, 2, 3), axis=turn[:, 2])
    t = np.linspace(*SHAPES[name].t, 100_001)
    extremes = [(low.min(), high.max()) for low, high in (brute.heights(SHAPES[name], row, t) for row in turn)]
    assert body.bounds == pytest.approx(np.transpose(extremes) + np.array([1, 2, 3]), abs=1e-7)
