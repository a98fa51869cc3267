"""Smoothing keeps its stated deviation, and comes nearer to the truth than the noise is."""

import numpy as np
import pytest

from reading_cases import TABLE, along, path_of, read, refusal, said, surface_of


def table(header, points):
    return "\n".join([header, *(",".join(map(repr, row)) for row in points.tolist())])


def in_space(points):
    return np.insert(points, 1, 0, axis=1)


def noisy(points, size):
    return points + np.random.default_rng(7).uniform(-size, size, points.shape)


@pytest.mark.parametrize(("count", "noise", "deviation"), [(300, 0.01, 0.02), (3000, 0.03, 0.06), (60, 0.05, 1e-4)])
def test_every_point_is_within_the_deviation(count, noise, deviation):
    z = np.linspace(0, 10, count)
    points = noisy(np.column_stack((2 + np.sin(z), z)), noise)
    reading = read(table("r,z", points), deviation=deviation)
    assert surface_of(reading).distance(in_space(points)).max() <= deviation
    r, z = along(reading).T
    assert abs(r - 2 - np.sin(z)).max() < 3 * noise
    if deviation > noise:
        assert len(path_of(reading)["arcs"]) < 30
        assert np.std(r - 2 - np.sin(z)) < noise / 2


def test_corner_stays():
    side = np.linspace(0, 1, 150)[:, None]
    points = noisy(np.concatenate((side[:-1] * [3, 0], [3, 0] + side * [1, 5])), 0.004)
    reading = read(table("r,z", points), deviation=0.01)
    assert said(reading, "1 corner")
    assert surface_of(reading).distance([(3, 0, 0)])[0] < 0.015


def test_closed_curve_has_no_seam():
    angle = np.linspace(0, 2 * np.pi, 200)
    points = np.column_stack((3 + np.cos(angle), np.sin(angle))).round(2)
    arcs = np.array([arc["points"] for arc in path_of(read(table("r,z", points), deviation=0.012))["arcs"]])
    assert (arcs[0, 0] == arcs[-1, -1]).all()
    leave, arrive = complex(*arcs[0, 1] - arcs[0, 0]), complex(*arcs[-1, 3] - arcs[-1, 2])
    assert abs(np.angle(leave / arrive)) < 1e-9


def test_rounded_spine_no_longer_folds():
    t = np.linspace(0, 6, 500)
    text = table("x,y,z", np.column_stack((5 * np.cos(t), 5 * np.sin(t), t)).round(2))
    assert said(read(text, radius=1), "folds through itself")
    assert surface_of(read(text, radius=1, deviation=0.015)).folds == []


@pytest.mark.parametrize("options", [{"deviation": 0}, {"deviation": 1e-12}, {"deviation": 1, "smooth": False}])
def test_bad_deviation(options):
    assert refusal(TABLE, **options).field == "deviation"
