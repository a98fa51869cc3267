"""Batches give the same answers as the whole, and what is too large is refused early, with advice that works.

Limits are lowered here, so that small input stands for large.
"""

import json
import math

import numpy as np
import pytest

import quadrica
from quadrica import Canal, Plane, QuadricaError, Revolution, draw, limits
from quadrica.algorithms.hidden_line.drawing import Extras, drawing
from quadrica.algorithms.hidden_line.projection import read_projection
from quadrica.bridge.session import Session
from quadrica.cli import main
from quadrica.fabrication.outlines import windings
from quadrica.numerics.arrays import counted_off
from quadrica.numerics.boxes import near_pairs
from quadrica.numerics.budget import WorkLimit, in_sampled_batches, spend


def noisy(count, noise=0.01):
    z = np.linspace(0, 3, count)
    return np.column_stack((2 + np.sin(z) + noise * np.random.default_rng(1).normal(size=count), z))


def sign_changes_along(points, origins, way):
    """How often each ray passes through a polyline profile that rises, from its side at every vertex's height."""
    r, z = points.T
    steps = (z - origins[:, 2:]) / way[2]
    outside = np.hypot(origins[:, :1] + steps * way[0], origins[:, 1:2] + steps * way[1]) > r
    at_origin = np.hypot(*origins.T[:2]) > np.interp(origins[:, 2], z, r)
    return np.diff(np.where(steps > 0, outside, at_origin[:, None])).sum(axis=1)


def scene_of(points, query):
    surface = {"type": "revolution", "profile": {"points": points.tolist()}}
    return json.dumps({"version": 1, "surfaces": {"vase": surface}, "queries": [query]})


@pytest.mark.parametrize("count", [0, 1, 7, 8, 100, 1001])
def test_sampled_batches_cover_each_item_once(count):
    assert in_sampled_batches(lambda rows: 2 * rows, count, 7).tolist() == list(range(0, 2 * count, 2))


def test_a_sample_foretells_work_that_lies_only_at_the_end():
    def work(rows):
        spend(limits.WORK / 1000 * np.count_nonzero(rows > 90_000))
        return rows

    with pytest.raises(QuadricaError, match=r"at least (8|9|10|11)[.\d]* times"), WorkLimit("it") as limit:
        in_sampled_batches(work, 100_000, 100)
    assert limit.spent < limits.WORK / 20


def test_too_many_rows_are_refused_even_where_their_count_overflows():
    with pytest.raises(QuadricaError, match="4,294,967,296 parts"):
        counted_off(np.full(4, 2**30, np.int32))


def test_near_pairs_and_windings_agree_with_all_pairs():
    random = np.random.default_rng(0)
    one, other = random.random((2, 200, 3))
    wanted = np.argwhere(np.linalg.norm(one[:, None] - other, axis=2) <= 0.1).tolist()
    assert sorted(np.transpose(near_pairs(one, other, 0.1)).tolist()) == wanted
    start, points = random.random((2, 50, 2)) @ (1, 1j)
    turns = np.angle((np.roll(start, -1) - points[:, None]) / (start - points[:, None])).sum(axis=1) / math.tau
    assert windings(points, start, np.roll(start, -1)).tolist() == np.rint(turns).tolist()


def test_many_rays_meet_a_noisy_profile_where_it_is(monkeypatch):
    monkeypatch.setattr("quadrica.numerics.trees._DEEP_BATCH", 800)
    monkeypatch.setattr("quadrica.algorithms.rays.RAY_BATCH", 64)
    points, way = noisy(2000), np.array([0.6, 0, 0.8])
    origins, vase = np.random.default_rng(2).uniform((-3, -1, 0), (3, 1, 3), (300, 3)), Revolution(points=points)
    hits, first = vase.all_hits(origins, way), vase.first_hits(origins, way)
    assert np.bincount(hits.ray, minlength=300).tolist() == sign_changes_along(points, origins, way).tolist()
    assert (np.lexsort((hits.distance, hits.ray)) == np.arange(len(hits))).all()
    assert first.distance.tolist() == [hits.distance[hits.ray == ray].min() for ray in np.unique(hits.ray)]


@pytest.mark.parametrize("crowded", [False, True])
def test_the_creases_of_a_noisy_profile_are_seen_as_rays_say(crowded, monkeypatch):
    if crowded:
        monkeypatch.setattr("quadrica.algorithms.hidden_line.crossings._MOST_PAIRS", 100)
    monkeypatch.setattr("quadrica.algorithms.hidden_line.crossings._BATCH", 2000)
    points, way = noisy(40, 0.1), np.full(3, 3**-0.5)
    with np.errstate(all="ignore"):
        drawable = Revolution(points=points)._model.drawable
        network = drawing([drawable], read_projection("isometric", (0, 0, 0)), Extras(), 1e-4)
    assert bool(network.warnings) == crowded
    lines = [line for line in network.curves if line.kind == "crease"]
    places = np.concatenate([line.start + (line.stop - line.start) * np.linspace(0.1, 0.9, 5) for line in lines])
    seen = sign_changes_along(points, network.at(places) + 1e-6 * way, way) == 0
    # A line that is hidden by less than the margin may count as seen.
    assert np.mean(seen != np.repeat([line.visible for line in lines], 5)) < 0.02


def test_layers_in_batches_are_the_sections_in_the_order_asked(monkeypatch):
    monkeypatch.setattr("quadrica.surfaces.model._FIRST_PAIRS", 1)
    monkeypatch.setattr("quadrica.surfaces.model._MANY_PIECES", 0)
    monkeypatch.setattr("quadrica.results.slices._BATCH", 20)
    heights = np.random.default_rng(0).uniform(-0.99, 0.99, 40)
    stack = Revolution(r="sin t", z="cos t", t=(0, "pi")).slices((0.6, 0, 0.8), heights=heights)
    assert [layer.area for layer in stack.layers] == pytest.approx(np.pi * (1 - heights**2))
    assert [layer.curves[0].arcs[0].points[0] @ (0.6, 0, 0.8) for layer in stack.layers] == pytest.approx(heights)
    assert [layer["height"] for layer in stack.to_dict()["layers"]] == heights.tolist()


def test_curves_and_tables_in_batches_are_the_same(monkeypatch):
    def lengths():
        (found,) = Revolution(points=noisy(12, 0.2), smooth=True).isophotes((1, 0, 1), [50])
        return [curve.length for curve in found.curves]

    whole = lengths()
    monkeypatch.setattr("quadrica.curves.runs._BATCH", 5)
    monkeypatch.setattr("quadrica.curves.paths.bezier._BATCH", 100)
    assert len(whole) > 1
    assert lengths() == pytest.approx(whole)


RAYS = np.random.default_rng(0).normal(size=(100_000, 3))
TOO_LARGE = {
    "finding the hidden lines": draw,
    "finding the transitions": lambda vase: vase.slices((1, 0, 2), count=1),
    "cutting the layers": lambda vase: vase.slices((1, 0, 1), count=1000),
    "finding the isophotes": lambda vase: vase.isophotes((1, 0, 1), range(10, 170)),
    "finding the parallels and meridians": lambda vase: draw(vase, meridians=200),
    "casting 100,000 rays": lambda vase: vase.all_hits((0, 0, 1), RAYS),
    "measuring 100,000 points": lambda vase: vase.distance(RAYS),
    "laying out the parts": lambda vase: vase.sheets(thickness=0.03),
    "the result document": lambda vase: vase.slices((1, 0, 1), count=6).to_dict(),
    "writing the curves as svg": lambda vase: vase.slices((1, 0, 1), count=8).save("never.svg"),
    "writing the faces as step": lambda vase: vase.save("never.step"),
}


@pytest.mark.parametrize("task", TOO_LARGE)
def test_what_is_too_large_is_refused_by_name(task, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    vase = Revolution(points=noisy(2500))
    vase.slices((1, 0, 1), count=1)  # the transitions are kept, so that the tasks after them are reached
    monkeypatch.setattr(limits, "WORK", 120_000)
    with pytest.raises(QuadricaError, match=rf"^{task} would take .*deviation="):
        TOO_LARGE[task](vase)
    assert not list(tmp_path.iterdir())


def test_corners_alone_are_not_blamed_on_the_tolerance(monkeypatch, tmp_path):
    vase = Revolution(points=noisy(20_000))
    monkeypatch.setattr(limits, "PATCHES", 1000)
    for work in (vase.decompose, lambda: vase.save(tmp_path / "vase.stl"), lambda: draw(vase)):
        with pytest.raises(QuadricaError, match="deviation=") as refusal:
            work()
        assert "tolerance" not in str(refusal.value)


def test_the_advice_is_in_each_user_s_words_and_it_works(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(limits, "WORK", 200_000)
    query = {"type": "drawing", "surfaces": ["vase"], "projection": "isometric"}
    assert "Smooth to within" in json.loads(Session().run(scene_of(noisy(2500), query), "[]")[0])["error"]["cause"]
    np.savetxt(table := tmp_path / "vase.csv", noisy(2500), delimiter=",", header="r,z", comments="")
    command = ["drawing", str(table), "-o", str(tmp_path / "vase.svg")]
    assert main(command) == 2
    assert "--deviation" in capsys.readouterr().err
    pytest.importorskip("scipy")
    assert main([*command, "--deviation", "0.05"]) == 0
    assert len(draw(quadrica.read(table, deviation=0.05).surfaces["vase"]).visible) < 20


def test_running_out_of_memory_is_a_refusal_at_every_entry(monkeypatch, capsys):
    def full(*_):
        raise MemoryError

    vase, query = Revolution(points=noisy(5)), {"type": "decompose", "surface": "vase"}
    monkeypatch.setattr("quadrica.surfaces.revolution.model.RevolutionFit", full)
    monkeypatch.setattr("quadrica.surfaces.canal.public.Spine", full)
    for work in (
        lambda: vase.section(Plane((1, 0, 0))),
        lambda: draw(vase),
        lambda: Canal(x="t", y=0, z=0, r=1, t=(0, 1)),
        lambda: quadrica.run(scene_of(noisy(5), query)),
    ):
        with pytest.raises(QuadricaError, match="out of memory") as refusal:
            work()
        assert refusal.value.__context__ is None
    assert "out of memory" in json.loads(Session().run(scene_of(noisy(5), query), "[]")[0])["error"]["cause"]
    assert main(["section", "--r", "1", "--z", "t", "--t", "0,1", "--plane", "x=0"]) == 1
    assert "out of memory" in capsys.readouterr().err


@pytest.mark.parametrize(
    "middle",
    [
        [(1, 2), (1, 1)],
        [(1, 2), (1, 1), (1, 1.5), (1, 0.5), (1, 2), (1, 1.7)],
        [(1, z / 3) for z in noisy(40, 1)[:, 0] + 2],
    ],
)
def test_a_profile_that_goes_back_and_forth_is_swept_once(middle):
    can = Revolution(points=[(0, 0), (0.8, 0), (0.3, 0), (1, 0), *middle, (1, 3), (0, 3)])
    lengthwise, across = can.section(Plane((1, 0, 0))), can.section(Plane((0, 0, 1), (0, 0, 1.2)))
    assert (lengthwise.length, lengthwise.area, across.length) == pytest.approx((10, 6, math.tau))
    assert not lengthwise.warnings


def test_a_formula_that_goes_back_and_forth_is_swept_once():
    ball = Revolution(r="sin(t + 2sin t)", z="cos(t + 2sin t)", t=(0, 4))
    assert ball.section(Plane((1, 0, 0))).length == pytest.approx(math.tau)
    wave = Revolution(r="2 + sin(t + 2sin t)", z="t + 2sin t", t=(0, "2pi"))
    assert wave.section(Plane((1, 0, 0)), 1e-6).length == pytest.approx(2 * 7.640395578, abs=1e-4)


def test_a_spur_is_warned_of_and_a_cusp_is_not():
    finned = Revolution(points=[(0, 0), (1, 0), (1, 1), (2, 1.5), (1, 1), (1, 3), (0, 3)]).section(Plane((1, 0, 0)))
    assert finned.area == pytest.approx(6)
    assert "given twice" in finned.warnings[0]
    assert not Revolution(r="1 + t^2", z="t^5", t=(-1, 1.1)).section(Plane((1, 0, 0))).warnings


@pytest.mark.parametrize("height", [1e-3, 1e-4, 1e-5, 3e-6])
def test_a_circle_beside_a_cusp_on_the_axis_has_its_radius(height):
    cut = Revolution(r="t^2", z="t", t=(0, 1)).section(Plane((0, 0, 1), (0, 0, height)))
    assert (len(cut.points), cut.length / height**2) == (0, pytest.approx(math.tau))
