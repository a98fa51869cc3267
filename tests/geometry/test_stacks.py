"""Many parallel planes in one batch give what each plane gives alone."""

import sys
import zlib

import numpy as np
import pytest

import quadrica
from quadrica.algorithms.level_curves.stack import Spacing
from quadrica.surfaces.surface import model_of
from shapes import METHODS, SHAPES, surface
from tubes import SCHEMES, TUBES, canal


def unit(vector):
    return tuple((np.array(vector) / np.linalg.norm(vector)).tolist())


def seeded(name):
    return np.random.default_rng(zlib.crc32(name.encode()))


def heights_for(shape, normal, rng, count):
    """Heights in no order: ordinary ones, one twice, one beyond the surface, and one at and one near a tangency."""
    tangent = shape.tangent_offsets(normal)
    ordinary = rng.uniform(tangent[0], tangent[-1], count)
    delicate = rng.choice(tangent, 2) + np.array([0, 1e-5 * shape.size])
    return rng.permutation(np.concatenate((ordinary, ordinary[:1], [tangent[-1] + shape.size], delicate)))


def stack(shape, normal, heights, tolerance=None):
    return model_of(shape).stack(normal, Spacing(tuple(heights)), tolerance).sections


def single(shape, normal, height, tolerance=None):
    return model_of(shape).section(quadrica.Plane(normal, height * np.array(normal)), tolerance)


def check(shape, normal, heights, tolerance=None):
    near = 1e-7 * shape.size
    for height, trace in zip(heights, stack(shape, normal, heights, tolerance), strict=True):
        alone = single(shape, normal, height, tolerance)
        where = f"normal {normal}, height {height!r}"
        assert (list(trace.curves), len(trace.filling)) == (list(alone.curves), len(alone.filling)), where
        assert [point.kind for point in trace.points] == [point.kind for point in alone.points], where
        for one, other in zip(trace.points, alone.points, strict=True):
            assert one.at == pytest.approx(other.at, abs=1e-12 * shape.size), where
        assert trace.warnings == alone.warnings, where
        assert abs(trace.area - alone.area) <= near * shape.size, where
        assert abs(np.subtract(trace.frame, alone.frame)).max() <= near, where
        assert trace.arcs.kind.tolist() == alone.arcs.kind.tolist(), where
        assert abs(trace.arcs.points - alone.arcs.points).max(initial=0) <= near, where
        assert abs(trace.arcs.weight - alone.arcs.weight).max(initial=0) <= 1e-6, where


@pytest.mark.parametrize("name", SHAPES)
def test_a_stack_through_a_surface_of_revolution_is_its_sections(name):
    shape, rng = surface(name), seeded(name)
    for normal in map(unit, [rng.normal(size=3), (0, 0, 1), (0, 1, 0), (0.03, 0, -1)]):
        check(shape, normal, heights_for(shape, normal, rng, 6))


@pytest.mark.parametrize("method", METHODS)
def test_a_stack_follows_the_axis_and_the_method(method):
    shape = quadrica.Revolution(**SHAPES["torus"].given, origin=(5, -2, 1), axis=(1, 2, -2), method=method)
    for normal in map(unit, [(1, 0, 0.2), (-1, -2, 2), (1, 2, -1.7)]):
        check(shape, normal, heights_for(shape, normal, seeded(method), 8), 1e-2)


@pytest.mark.parametrize("name", TUBES)
def test_a_stack_through_a_tube_is_its_sections(name):
    shape, rng = canal(name), seeded(name)
    for normal in map(unit, [rng.normal(size=3), (0, 0, 1)]):
        check(shape, normal, heights_for(shape, normal, rng, 5), 1e-3 * shape.size)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_tall_stack_through_a_tube_is_cut_in_several_batches(scheme):
    shape, normal = canal("spring", scheme), unit((0.2, 0.1, 1))
    heights = heights_for(shape, normal, seeded(scheme), 600)
    whole = stack(shape, normal, heights)
    for height, trace in list(zip(heights, whole, strict=True))[::40]:
        alone = single(shape, normal, height)
        assert (trace.curves, trace.area) == (alone.curves, pytest.approx(alone.area))


def test_a_profile_that_meets_itself_warns_in_every_layer_with_a_loop():
    shape, normal = quadrica.Revolution(points=[(1, 0), (2, 2), (2, 0), (1, 2), (1, 0)]), unit((0.2, 0, 1))
    check(shape, normal, np.linspace(-1, 3, 12))
    assert stack(shape, normal, [0.7])[0].warnings


@pytest.mark.parametrize("normal", [(0, 0, 1), (1, 0, 0.3)])
@pytest.mark.parametrize(("make", "name"), [(surface, "wave"), (surface, "torus"), (canal, "snake"), (canal, "spring")])
def test_only_a_few_planes_are_refitted(make, name, normal, monkeypatch):
    shape, normal, alone = make(name), unit(normal), []
    cut = sys.modules[f"quadrica.surfaces.{'canal' if make is canal else 'revolution'}.section.cut"]
    monkeypatch.setattr(cut, "refit", lambda *given, refit=cut.refit: alone.append(given) or refit(*given))
    tangent = shape.tangent_offsets(normal)
    stack(shape, normal, np.linspace(tangent[0], tangent[-1], 102)[1:-1], 1e-4)
    assert len(alone) <= 5


@pytest.mark.parametrize("normal", [(0.0, 0.0, 1.0), (0.6, 0.0, 0.8)])
@pytest.mark.parametrize(("make", "name"), [(surface, "wave"), (canal, "spring")])
def test_a_stack_may_be_empty_or_miss_the_surface(make, name, normal):
    for heights in ([], [-100.0, 100.0]):
        check(make(name), normal, np.array(heights))
