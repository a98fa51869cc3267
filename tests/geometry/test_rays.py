"""Rays and distances, on both kinds of surface, against brute force."""

import numpy as np
import pytest

import brute
import tubes
from quadrica import Canal, QuadricaError, Revolution
from shapes import SHAPES, surface
from tubes import SCHEMES, TUBES, canal


def rays(subject, count, seed):
    """From around the surface toward its box."""
    random = np.random.default_rng(seed)
    directions = random.normal(size=(count, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return random.uniform(*subject.bounds, (count, 3)) - subject.size * directions, directions


def implicit_of(name):
    """Negative inside, for the closed test surfaces of revolution."""
    return {
        "torus": lambda r, z: np.hypot(r - 2, z) - 0.7,
        "sphere": lambda r, z: np.hypot(r, z) - 1,
        "capsule": lambda r, z: np.hypot(r, z - np.clip(z, 0, 2)) - 1,
        "washer": lambda r, z: np.maximum(abs(r - 1.5) - 0.5, abs(z - 0.25) - 0.25),
    }[name]


def assert_as_sampled(hits, gaps, steps):
    """Each ray has a hit wherever its samples (rays, steps) change sign, and no other unless it grazes."""
    compared = 0
    for ray, gap in enumerate(gaps):
        turning = (np.diff(gap)[1:] * np.diff(gap)[:-1] <= 0) & (abs(gap[1:-1]) < 2 * steps[1])
        if not turning.any():
            expected = steps[1:][gap[1:] * gap[:-1] < 0]
            assert hits.distance[hits.ray == ray] == pytest.approx(expected, abs=steps[1] + 0.02)
            compared += len(expected)
    assert compared > 5


@pytest.mark.parametrize("name", ["torus", "sphere", "capsule", "washer"])
def test_all_hits_on_a_surface_of_revolution(name):
    subject = surface(name)
    origins, directions = rays(subject, 150, 0)
    hits, steps = subject.all_hits(origins, directions, 1e-5), np.linspace(0, 2 * subject.size, 3000)
    x, y, z = np.moveaxis(origins[:, None] + steps[:, None] * directions[:, None], -1, 0)
    assert_as_sampled(hits, implicit_of(name)(np.hypot(x, y), z), steps)
    assert brute.distance_to_surface(SHAPES[name], hits.points).max() <= 1e-5


@pytest.mark.parametrize("method", SCHEMES)
@pytest.mark.parametrize("name", ["knot", "snake", "tusk", "zigzag", "crumpled", "folded"])
def test_all_hits_on_a_canal_surface(name, method):
    subject = canal(name, method)
    origins, directions = rays(subject, 40, 1)
    hits, steps = subject.all_hits(origins, directions, 1e-4), np.linspace(0, 2 * subject.size, 1000)
    balls = TUBES[name].balls(np.linspace(*TUBES[name].t, 481))
    gaps = []
    for origin, direction in zip(origins, directions, strict=True):
        offset = balls[:, :3] - origin
        squared = (offset**2).sum(axis=1) - 2 * steps[:, None] * (offset @ direction) + steps[:, None] ** 2
        gaps.append((np.sqrt(abs(squared)) - balls[:, 3]).min(axis=1))
    assert_as_sampled(hits, gaps, steps)
    assert abs(tubes.signed_distance(TUBES[name], hits.points)).max() <= 1e-4


def test_first_hits_with_normals():
    ball = Revolution(r="sin t", z="cos t", t=(0, "pi"), origin=(5, 0, 0), axis=(1, 2, 3))
    hits = ball.first_hits([(0, 0, 0), (0, 2, 0), (5, 0, 0), (0, 0.6, 0), (7, 0, 0)], (2, 0, 0))
    assert (hits.ray.tolist(), hits.distance) == ([0, 2, 3], pytest.approx([4, 1, 4.2]))
    assert hits.normals == pytest.approx(np.array([(-1, 0, 0), (-1, 0, 0), (-0.8, 0.6, 0)]))
    assert len(ball.first_hits(np.empty((0, 3)), (1, 0, 0))) == 0


def test_rays_along_the_axis_and_through_joints_hit_once():
    can = Revolution(points=[(0, 0), (1, 0), (1, 1), (2, 2), (0, 2)])
    assert can.all_hits((0, 0, -1), (0, 0, 1)).distance == pytest.approx([1, 3])
    assert can.all_hits((-5, 0, 1), (1, 0, 0)).distance == pytest.approx([4, 6])
    pipe = {"points": [(0, 0, 0, 1), (0, 0, 3, 1)]}
    assert len(Canal(**pipe).all_hits((0.5, 0, -9), (0, 0, 1))) == 0
    assert Canal(**pipe, caps=True).all_hits(
        [(0, 0, -9), (-4, 0, 3)], [(0, 0, 1), (1, 0, 0)]
    ).distance == pytest.approx([8, 13, 3, 5])


@pytest.mark.parametrize("name", SHAPES)
def test_distances_to_a_surface_of_revolution(name):
    subject = surface(name)
    points = np.random.default_rng(2).uniform(subject.bounds[0] - 1, subject.bounds[1] + 1, (40, 3))
    assert subject.distance(points) == pytest.approx(brute.distance_to_surface(SHAPES[name], points), abs=1e-7)


@pytest.mark.parametrize("name", [name for name, tube in TUBES.items() if not tube.has_rims])
def test_distances_to_a_canal_surface(name):
    subject = canal(name)
    points = np.random.default_rng(3).uniform(*subject.bounds, (80, 3))
    expected, found = tubes.signed_distance(TUBES[name], points), subject.distance(points)
    exact = (expected > 0) | (name in tubes.REGULAR)
    assert found[exact] == pytest.approx(abs(expected[exact]), abs=1e-7)
    assert (found >= abs(expected) - 1e-3).all()


def test_beyond_an_open_end_the_rim_is_nearest():
    pipe = Canal(points=[(0, 0, 0, 1), (0, 0, 3, 1)])
    assert pipe.distance([(0, 0, 4), (4, 0, -4), (0.25, 0, 1)]) == pytest.approx([2**0.5, 5, 0.75])


@pytest.mark.parametrize(
    ("origins", "directions", "field"),
    [
        ((0, 0, 0), [(1, 0, 0), (0, 0, 0)], "directions[1]"),
        (np.zeros((2, 3)), np.ones((3, 3)), "directions"),
        (np.array([[0, 0, 0], [0, np.nan, 0]]), (1, 0, 0), "origins[1]"),
        ((0, 0), (1, 0, 0), "origins[0]"),
    ],
)
def test_bad_rays(origins, directions, field):
    with pytest.raises(QuadricaError) as caught:
        surface("sphere").all_hits(origins, directions)
    assert caught.value.field == field


@pytest.mark.parametrize(
    "subject",
    [
        Revolution(points=[(0, 0), (1, 0)]),
        Revolution(points=[(0, 0), (1, 3)]),
        Canal(points=[(0, 0, 0, 0), (0, 0, 5, 3)]),
    ],
)
def test_rays_aimed_at_an_apex_or_a_centre_hit_it(subject):
    origins = np.random.default_rng(4).uniform((-0.3, -0.3, -3), (0.3, 0.3, -1), (200, 3))
    assert subject.first_hits(origins, -origins).distance == pytest.approx(np.linalg.norm(origins, axis=1), abs=1e-6)


def test_rays_from_far_away_enter_and_leave_a_mitred_tube():
    origins, directions = rays(canal("zigzag"), 300, 5)
    near, far = (canal("zigzag").all_hits(origins - back * directions, directions) for back in (0, 1e6))
    assert (far.ray.tolist(), far.distance - 1e6) == (near.ray.tolist(), pytest.approx(near.distance, abs=1e-6))


def test_rays_in_the_plane_of_a_rim_hit_only_the_surface():
    tube = Canal(points=[(1e6, 0, 0, 1), (1e6 + 3, 4, 0, 1)], caps=True)
    angle = np.linspace(0, 6, 40)[:, None]
    directions = np.cos(angle) * (0.8, -0.6, 0) + np.sin(angle) * (0, 0, 1)
    assert tube.all_hits((1e6, 0, 0) - 4 * directions, directions).distance == pytest.approx([3, 5] * 40, abs=1e-6)
