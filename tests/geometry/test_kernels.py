"""The small numerical parts, against direct computation."""

import numpy as np
import pytest

from quadrica import Plane
from quadrica.curves.arcs import Arcs
from quadrica.curves.fitting import fit_arcs
from quadrica.numerics.boxes import meeting_boxes
from quadrica.numerics.quadratics import blossom, positive_parts
from quadrica.numerics.roots import bracketed
from quadrica.numerics.tridiagonal import solve_tridiagonal
from quadrica.recent import Recent
from quadrica.surfaces.revolution.section import cut
from shapes import surface


def test_positive_parts_agree_with_sampling():
    q = np.random.default_rng(0).integers(-4, 5, (400, 3)).astype(float)
    with np.errstate(all="ignore"):
        row, ends = positive_parts(q)
    for u in np.linspace(0.0013, 0.9987, 57):
        value, covered = blossom(q, u, u), np.bincount(row[(ends[:, 0] < u) & (u < ends[:, 1])], minlength=len(q))
        assert (covered == (value > 0))[abs(value) > 1e-12].all()


def test_roots_of_smooth_flat_and_broken_functions():
    power, root = np.array([1, 3, 0.2, 0]), np.array([0.3, -0.7, 0.123, 0.9])

    def function(x, rows):
        return np.sign(x - root[rows]) * abs(x - root[rows]) ** power[rows]

    a, b = np.full(4, -1.0), np.full(4, 2.0)
    with np.errstate(all="ignore"):
        found = bracketed(function, a, b, function(a, slice(None)), function(b, slice(None)))
    assert found == pytest.approx(root, abs=1e-14)


def test_tridiagonal_systems():
    below, diagonal, above, right = np.random.default_rng(1).uniform(size=(4, 30)) + np.array([[0], [2], [0], [0]])
    matrix = np.diag(diagonal) + np.diag(below[1:], -1) + np.diag(above[:-1], 1)
    assert solve_tridiagonal(below, diagonal, above, right) == pytest.approx(np.linalg.solve(matrix, right))


@pytest.mark.parametrize(("count", "dimension"), [(0, 2), (1, 2), (64, 3), (77, 2), (1031, 3)])
def test_meeting_boxes_agree_with_all_pairs(count, dimension, monkeypatch):
    monkeypatch.setattr("quadrica.numerics.trees._BATCH", 100)
    low = np.random.default_rng(2).normal(size=(count, dimension)).cumsum(axis=0)
    high = low + 1.5
    expected = np.argwhere(np.triu(((low[:, None] <= high) & (low <= high[:, None])).all(axis=2), 1)).tolist()
    assert sorted(meeting_boxes(low, high, 100_000).tolist()) == expected
    assert not expected or meeting_boxes(low, high, len(expected) - 1) is None


def test_the_least_recently_used_value_makes_room():
    recent, made = Recent(2), []
    for key in "abacab":
        assert recent.get(key, lambda key=key: made.append(key) or key.upper()) == key.upper()
    assert made == list("abcb")


def test_lengths_and_areas_of_arcs_agree_with_a_fine_polyline():
    weight = np.array([0.05, 0.7, 1 - 1e-5, 1, 1.001, 3, 200])
    arcs = Arcs(np.random.default_rng(3).normal(size=(7, 3, 2)), weight, np.ones(7, int))
    u = (1 - np.cos(np.linspace(0, np.pi, 20_001))) / 2
    for index in range(7):
        x, y = arcs.at(np.full(len(u), index), u).T
        assert arcs.lengths[index] == pytest.approx(np.hypot(np.diff(x), np.diff(y)).sum(), rel=1e-7)
        assert arcs.swept_areas()[index] == pytest.approx((x[1:] + x[:-1]) @ np.diff(y) / 2, abs=1e-7)


def test_shells_keep_every_patch_that_is_cut_and_few_others():
    fit = surface("wave", "cone")._model.fit(1e-6)
    random = np.random.default_rng(4)
    for tilt, offset in zip(random.uniform(0, np.pi / 2, 40), random.uniform(-1, 8, 40), strict=True):
        definite, potential = fit.shells.clip(np.sin(tilt), np.cos(tilt), offset)
        clearance = np.sin(tilt) * np.sqrt(fit.patches.w[:, ::2]) - abs(np.cos(tilt) * fit.patches.z - offset)
        assert (clearance[definite] > 0).all()
        assert set(np.flatnonzero(clearance.max(axis=1) >= 0)) <= {*definite, *potential}
        assert len(potential) < 0.02 * len(fit.patches)


def test_only_patches_near_the_plane_are_cut(monkeypatch):
    seen = []
    original = cut.cut_patches
    monkeypatch.setattr(cut, "cut_patches", lambda *given: seen.append(len(given[2])) or original(*given))
    section = surface("wave", "cone").section(Plane((1, 0, 0), (2.99, 0, 0)), 1e-6)
    assert seen[0] <= 0.55 * sum(len(curve.arcs) for curve in section.curves)


def test_a_fitted_curve_stays_whole_where_a_tangent_is_lost():
    def evaluate(_, share):
        points = np.stack((np.cos(share), np.sin(share)), axis=-1)
        tangents = np.where(share[..., None] == 0.5, np.nan, points[..., ::-1] * (-1, 1))
        return points * (1 + share[..., None] ** 8 / 1e3), tangents, np.full(share.shape, 1e-6)

    with np.errstate(all="ignore"):
        arcs, *_ = fit_arcs(evaluate, np.array([1e-3]), 6)
    assert arcs.lengths.sum() == pytest.approx(1, abs=1e-3)
