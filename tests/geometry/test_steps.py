"""The lessons show what the algorithms really do, and the comparison gives the library's own counts."""

import re

import numpy as np
import pytest

import quadrica
from lessons import Pupil, in_space, plotted

WAVE = {"r": "2 + sin t", "z": "t", "t": [0, 12]}
RING = {"x": "3 cos t", "y": "3 sin t", "z": 0, "r": 1, "t": [0, "2pi"]}
TORUS = {"r": "3 + cos t", "z": "sin t", "t": [0, "2pi"]}


def turned(profile=WAVE, **options):
    return {"type": "revolution", "profile": profile, **options}


def swept(spine=RING, **options):
    return {"type": "canal", "spine": spine, **options}


def cut(surface, normal=(1, 0, 0), point=(2.5, 0, 0), tolerance=1e-3):
    query = {"type": "section", "surface": "a", "plane": {"normal": normal, "point": point}}
    return {"surfaces": {"a": surface}, "queries": [query], "tolerance": tolerance}


def asking(surface, kind, **query):
    return {"surfaces": {"a": surface}, "queries": [{"type": kind, "surface": "a", **query}], "tolerance": 1e-3}


def numbers(text, pattern):
    return [int(found.replace(",", "")) for found in re.search(pattern.replace("#", r"([\d,]*\d)"), text).groups()]


def test_the_spline_s_last_round_is_the_fit():
    pupil, chain = Pupil(cut(turned())), quadrica.Revolution(**WAVE).decompose(1e-3)
    assert "4 patches on the curved spans, with 4 over" in pupil.step("fit", 2)["text"]
    last = pupil.step("fit", 2, Round=99)
    assert f"{chain.count} patches on the curved spans, with none over" in last["text"]
    assert plotted(last["figures"][0], "joint")[:, 1] == pytest.approx(chain.z.ravel(), abs=1e-5)


@pytest.mark.parametrize("method", ["spline", "biconic", "conic", "cone"])
def test_the_error_plot_has_each_patch_s_measured_error(method):
    chain = quadrica.Revolution(**WAVE, method=method).decompose(1e-2)
    place, error = plotted(Pupil(cut(turned(method=method), tolerance=1e-2)).step("fit", 3)["figures"][0], "error").T
    peaks = [error[abs(place - patch - 0.5) <= 0.501].max() for patch in range(chain.count)]
    assert peaks == pytest.approx(chain.errors, rel=0.05)


@pytest.mark.parametrize("method", ["biconic", "cone"])
def test_a_marching_piece_ends_where_its_error_meets_the_tolerance(method):
    chart = Pupil(cut(turned(method=method), tolerance=1e-2)).step("fit", 2, Piece=1)["figures"][1]
    ((length, error),), others = plotted(chart, "this piece"), plotted(chart, "other lengths")
    assert 0.9e-2 < error <= 1e-2 < others[others[:, 0] > 1.2 * length, 1].min()


def test_shells_are_dropped_and_accepted_where_the_radius_says():
    pupil = Pupil(cut(turned(), tolerance=1e-6))  # the plane cuts where r > 2.5
    assert "Of 1 shell: 0 dropped, 0 accepted, 1 potential" in pupil.step("shells", 1, Level=0)["text"]
    top, bottom = (pupil.step("shells", 1, Level=level) for level in (5, 6))
    tested, dropped, accepted, opened = numbers(top["text"], "Of # shells: # dropped, # accepted, # potential")
    assert tested == dropped + accepted + opened and opened < numbers(bottom["text"], "Of # shells")[0] <= 2 * opened
    figure = bottom["figures"][0]
    assert abs(plotted(figure, "dropped")[:, 0]).max() < 2.5 < abs(plotted(figure, "accepted")[:, 0]).min()
    last = pupil.step("shells", 2)
    assert "makes 2 intervals" in last["text"]
    ends = np.sort(plotted(last["figures"][0], "end of an interval")[:, 1])
    assert ends == pytest.approx(np.pi / 6 * np.array([1, 5, 13, 17]), abs=0.12)


@pytest.mark.parametrize("lesson_scene", [cut(turned(TORUS), point=(1, 0, 0)), cut(swept(), point=(1, 0, 0))])
def test_the_arcs_lie_on_the_surface_and_are_followed_into_its_loops(lesson_scene):
    pupil = Pupil(lesson_scene)
    x, y, z = in_space(pupil.step("arcs", 1), "arc, drawn short to show its ends").T
    assert x == pytest.approx(1, abs=1e-5) and np.hypot(np.hypot(x, y) - 3, z) == pytest.approx(1, abs=1.1e-3)
    assert "in curve 2, which is back at its start" in pupil.step("arcs", 2, **{"Arcs followed": 10**6})["text"]
    last, area = pupil.step("arcs", 3), quadrica.run(pupil.text)["results"][0]["area"]
    assert "has 2 loops" in last["text"] and last["formula"][0].endswith(f"{area:.6g}")


def test_only_cones_are_trimmed():
    texts = [
        Pupil(cut(swept(method=m), (0, 0, 1), (0, 0, 0.2))).step("arcs", 1)["text"]
        for m in ("cone-sphere", "rq-sphere")
    ]
    assert "is trimmed off" in texts[0] and "nothing has to be trimmed" in texts[1]


def test_cones_cross_on_a_bend_by_its_angle_and_quadrics_stay_clear():
    pupil = Pupil(cut(swept(), tolerance=0.02))
    count = quadrica.Canal(**RING, method="cone-sphere").decompose(0.02).count
    cones, quadrics = pupil.step("spheres", 1), pupil.step("spheres", 2)
    assert f"overlap at {count} of {count} joints" in cones["text"]
    assert float(re.search(r"cross by ([\d.]+)°", cones["text"])[1]) == pytest.approx(360 / count, rel=0.05)

    def gap(step, noun):
        before, after = (plotted(step["figures"][0], f"{noun} {side}")[:, 0] for side in ("before", "after"))
        return after.min() - before.max()

    assert gap(cones, "cone") < -0.1 and gap(quadrics, "quadric") >= 0


def test_the_cylinders_that_are_left_are_those_that_a_cut_takes():
    pupil, fit = Pupil(cut(swept(), point=(1, 0, 0))), quadrica.Canal(**RING)._model.fit(1e-3)
    leaves = fit.tree.cut_by(np.array([1.0, 0, 0]), np.array([1.0, 0, 0]))
    assert numbers(pupil.step("cylinders", 2)["text"], "# of # pieces remain") == [len(leaves), len(fit.pieces)]
    last = pupil.step("cylinders", 1, Level=99)["figures"][0]
    met, missed = (plotted(last, label).reshape(-1, 5, 2) for label in ("met", "missed"))
    assert met[:, 0, 0].round().tolist() == leaves.tolist()
    assert (met[:, 0, 1] * met[:, 2, 1] <= 0).all() and (missed[:, 0, 1] * missed[:, 2, 1] > 0).all()


def test_two_trees_close_in_on_the_pairs_that_are_intersected():
    surfaces = {"a": swept(), "b": turned({"r": 0.5, "z": "t", "t": [-2, 2]}, origin=[3, 0, 0])}
    pupil = Pupil({"surfaces": surfaces, "queries": [{"type": "intersection", "surfaces": ["a", "b"]}]})
    first, last = (pupil.step("meeting", 1, Round=index) for index in (0, 99))
    assert np.ptp(in_space(last, "around a")[:, 1]) < np.ptp(in_space(first, "around a")[:, 1])
    end = pupil.step("meeting", 2)
    left, every = numbers(end["text"], "leaves # of # pairs")
    assert left == numbers(last["text"], "keeps #")[0] < every / 4 and "2 loops" in end["text"]
    x, y, z = in_space(end, "end of a piece").T
    assert np.hypot(x - 3, y) == pytest.approx(0.5, abs=2e-3)
    assert np.hypot(np.hypot(x, y) - 3, z) == pytest.approx(1, abs=2e-3)


def test_the_sweep_meets_the_four_transitions_of_an_upright_torus_in_order():
    pupil = Pupil(asking(turned(TORUS), "slices", normal=[1, 0, 0], count=5))
    texts = [pupil.step("sweep", 1, Stop=stop)["text"] for stop in range(0, 37, 6)]
    expected = (
        "A peak",
        "4 down to 2 has 1 loop",
        "A saddle",
        "2 down to −2 has 2 loops",
        "A saddle",
        "1 loop",
        "A pit",
    )
    assert [words in text for words, text in zip(expected, texts, strict=True)] == [True] * 7
    assert in_space(pupil.step("sweep", 1, Stop=6), "slice")[:, 0] == pytest.approx(3, abs=1e-5)


@pytest.mark.parametrize("sight", [{"direction": [-1, 0, -0.5]}, {"eye": [15, 3, 9]}])
def test_the_touching_sphere_s_points_are_on_the_true_contour(sight):
    step = Pupil(asking(turned(), "contour", **sight)).step("contour", 2, Circle=119)
    points = in_space(step, "points so far")
    x, y, z = points.T
    r = np.hypot(x, y)
    normal, ray = np.array([x / r, y / r, -np.cos(z)]).T, sight.get("direction") or points - sight["eye"]
    assert len(points) > 100 and r == pytest.approx(2 + np.sin(z), abs=1e-5)
    assert (normal * ray).sum(axis=1) == pytest.approx(0, abs=1e-4)
    ball = in_space(step, "touching sphere")
    assert np.linalg.norm(in_space(step, "circle") - ball[:3], axis=1) == pytest.approx(ball[3], abs=1e-5)


def test_a_lesson_is_ready_or_needs_a_mode_or_says_why_not():
    pupil = Pupil(cut(swept()))
    reply = pupil.ask()
    offers = {offer["name"]: offer for offer in reply["offers"]}
    assert [name for name in offers if offers[name]["ready"]] == ["spheres", "cylinders", "arcs"]
    assert [name for name in offers if offers[name]["why"]] == ["fit", "shells", "meeting"]
    assert "needs a surface of revolution" in offers["fit"]["why"] and offers["sweep"]["mode"] == "slices"
    assert pupil.ask("fit")["step"] is None
    assert reply["lesson"] == pupil.ask("fit", insist=False)["lesson"] == "spheres"


def test_a_lesson_follows_an_edit():
    pupil = Pupil(cut(turned()))
    assert "has 2 loops" in pupil.step("arcs", 3)["text"]
    pupil.open(cut(turned(), point=(9, 0, 0)))
    assert "misses the surface" in pupil.step("arcs", 3)["text"]


DISC, ROD = {"points": [[0, 0], [1, 0]]}, {"points": [[0, 0, 0, 1], [4, 0, 0, 1]]}
ELBOW = {"points": [[0, 0, 0, 0.5], [3, 0, 0, 0.5], [3, 3, 0, 0]]}
AWKWARD = {
    "a plane that misses": cut(turned(), point=(9, 0, 0)),
    "a plane that misses a tube": cut(swept(), point=(9, 0, 0)),
    "a level plane": cut(turned(), (0, 0, 1), (0, 0, 3)),
    "a tangent plane": cut(turned(), point=(3, 0, 0)),
    "a plane on top of a torus": cut(swept(), (0, 0, 1), (0, 0, 1)),
    "a disc in its own plane": cut(turned(DISC), (0, 0, 1), (0, 0, 0)),
    "a disc cut across": cut(turned(DISC), point=(0.5, 0, 0)),
    "a single cone": cut(swept(ROD)),
    "a corner and a tip": cut(swept(ELBOW, caps=True), (0, 0, 1), (0, 0, 0.1)),
    "a fold": cut(swept({"x": "t", "y": "t^2", "z": 0, "r": 0.8, "t": [-1, 1]}), (0, 0, 1), (0, 0, 0), 0.01),
    "a view along the axis": asking(turned(), "contour", direction=[0, 0, -1]),
    "an eye inside": asking(turned(), "contour", eye=[0, 0, 6]),
    "a disc's contour": asking(turned(DISC), "contour", direction=[1, 0, -1]),
    "a flat stack": asking(turned(DISC), "slices", normal=[0, 0, 1], count=3),
    "no layers": asking(turned(), "slices", normal=[0, 0, 1], heights=[]),
    "a tube clear of itself": asking(swept(ROD), "self-intersection"),
    "surfaces apart": {
        "surfaces": {"a": swept(ROD), "b": turned(DISC, origin=[0, 0, 9])},
        "queries": [{"type": "intersection", "surfaces": ["a", "b"]}],
    },
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_scenes_get_whole_steps(name):
    assert len(Pupil(AWKWARD[name]).take_all()) >= 2


def test_the_comparison_grows_by_one_fit_a_call_and_has_the_library_s_counts():
    profile = {"r": "2 + sin t", "z": "t", "t": [0, 1]}
    pupil = Pupil(cut(turned(profile)))
    replies = pupil.compare()
    assert [sum(bool(card["fit"]) for card in reply["cards"]) for reply in replies[:4]] == [1, 2, 3, 4]
    assert len(replies) == 4 * (1 + len(replies[-1]["rungs"]))
    for card in replies[-1]["cards"]:
        surface = quadrica.Revolution(**profile, method=card["method"])
        assert card["fit"]["count"] == surface.decompose(1e-3).count
        assert card["counts"][-1] == surface.decompose(replies[-1]["rungs"][-1]).count
        assert plotted(replies[-1]["plot"], card["title"], "dots")[0, 1] == pytest.approx(card["counts"][-1])

    pupil.open(cut(turned(profile, method="cone")))
    assert len(pupil.compare()) == 1
    pupil.open(cut(turned(profile), tolerance=2e-3))
    assert len(pupil.compare()) == 4
    pupil.open(cut(turned(profile | {"r": "3 + sin t"})))
    assert pupil.session.compare(pupil.text, "a")[0].count('"counts": [null') == 4


def test_a_fit_that_would_take_too_long_is_foreseen_and_not_made():
    pupil = Pupil(cut(turned({"r": "sin t", "z": "cos t", "t": [0, "pi"]}), tolerance=1e-8))
    cones, *others = pupil.compare()[-1]["cards"]
    assert cones["fit"] is None and numbers(cones["why"], "about # patches")[0] == pytest.approx(11_000, rel=0.15)
    assert [(card["fit"]["count"], card["fit"]["joints"]) for card in others] == [(1, "exact")] * 3


def test_tubes_are_compared_by_scheme_and_sheets_not_at_all():
    cones, quadrics = Pupil(cut(swept(), tolerance=0.02)).compare()[-1]["cards"]
    assert (cones["fit"]["joints"], quadrics["fit"]["joints"]) == (f"{cones['fit']['count']} overlaps", "0 overlaps")
    sheet = Pupil(cut({"type": "parametric", "z": "x y", "x": [0, 1], "y": [0, 1]}))
    assert "Only surfaces of revolution" in sheet.session.compare(sheet.text, "a")[0]
