"""Each example shows what its name and caption promise."""

import itertools
import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import quadrica

EXAMPLES = Path(__file__).parent.parent / "examples"

# Branches, loops and crossings. Curves may be split at crossings, so Villarceau's are checked by their shape.
TOPOLOGY = {
    "bezier-tube": (2, 0, 0),
    "bottle": (0, 2, 0),
    "chalice": (1, 2, 0),
    "chess-piece": (0, 1, 0),
    "conic-sections": (0, 1, 0),
    "dumbbell": (2, 0, 0),
    "horn": (2, 0, 0),
    "shell": (0, 11, 0),
    "spring": (0, 8, 0),
    "trefoil": (0, 6, 0),
}
NAMES = [*TOPOLOGY, "villarceau"]
OUTLINES = {  # Visible curves, and hidden ones.
    "knot-outline": (6, 6),
    "paper-hyperboloid": (2, 0),
    "paper-paraboloid": (1, 0),
    "paper-wave": (2, 0),
    "torus-cusps": (3, 2),
}
DRAWN = [*OUTLINES, "vase-isophotes"]
CANALS = ["bezier-tube", "horn", "shell", "spring", "trefoil"]
SLICED = {  # The Euler characteristic.
    "cushion": 1,
    "hills": 1,
    "moebius": 0,
    "monkey-saddle": 1,
    "paper-saddle": 1,
    "paper-sphere": 1,
    "tilted-torus": 0,
}
MEETINGS = {  # Branches, loops and crossings.
    "pipe-tee": (0, 1, 0),
    "tube-through-itself": (0, 1, 0),
    "two-canals": (0, 1, 0),
    "two-tori": (0, 1, 0),
    "vase-handle": (0, 2, 0),
    "viviani": (0, 1, 1),
}
#: What each kind adds to the Euler characteristic of the part above a falling plane.
EULER_STEPS = {"IMAX": 1, "IMIN": 1, "ISAD": -1, "MULTISAD": -2, "BMAX": 1, "BMINSAD": -1}


def load(name, **values):
    scene = json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8"))
    for parameter, value in values.items():
        scene["parameters"][parameter]["value"] = value
    return scene


def cut(name, **values):
    return quadrica.run(load(name, **values))["results"][0]


def chain(scene, method):
    ((name, surface),) = scene["surfaces"].items()
    surface["method"] = method
    return quadrica.run({**scene, "queries": [{"type": "decompose", "surface": name}]})["results"][0]


def topology(section):
    closed = Counter(curve["closed"] for curve in section["curves"])
    return closed[False], closed[True], sum(point["kind"] == "crossing" for point in section["points"])


def arcs_of(section):
    return [arc for curve in section["curves"] for arc in curve["arcs"]]


def test_every_example_is_listed_here():
    assert sorted(path.stem for path in EXAMPLES.glob("*.json")) == sorted([*NAMES, *DRAWN, *SLICED, *MEETINGS])


@pytest.mark.parametrize("name", TOPOLOGY)
def test_topology(name):
    section = cut(name)
    assert topology(section) == TOPOLOGY[name]
    assert section["warnings"] == []


@pytest.mark.parametrize("name", ["dumbbell", "bottle", "chalice"])
def test_the_benchmark_shapes_share_a_tolerance(name):
    assert load(name)["tolerance"] == 1e-4


@pytest.mark.parametrize("name", NAMES)
def test_sliders_work_at_both_ends(name):
    for parameter, slider in load(name)["parameters"].items():
        for end in ("min", "max"):
            section = cut(name, **{parameter: slider[end]})
            assert section["curves"], (parameter, end)
            assert section["warnings"] == [], (parameter, end)


@pytest.mark.parametrize("name", CANALS)
def test_no_canal_folds_wherever_its_sliders_end(name):
    sliders = load(name)["parameters"]
    for ends in itertools.product(*((slider["min"], slider["max"]) for slider in sliders.values())):
        assert cut(name, **dict(zip(sliders, ends, strict=True)))["warnings"] == [], ends


@pytest.mark.parametrize("name", CANALS)
def test_a_canal_has_few_enough_pieces_to_see(name):
    assert 15 <= chain(load(name), "rq-sphere")["count"] <= 200


@pytest.mark.parametrize("changes", [{}, {"tolerance": 1e-4}])
def test_the_horn_takes_over_twice_as_many_cones(changes):
    scene = load("horn") | changes
    assert chain(scene, "cone-sphere")["count"] > 2 * chain(scene, "rq-sphere")["count"]


def test_sliding_the_plane_outwards_joins_the_springs_loops():
    scene = load("spring")
    scene["queries"][0]["plane"]["point"][0] += 0.6
    assert topology(quadrica.run(scene)["results"][0])[1] < TOPOLOGY["spring"][1]


def test_a_wide_waist_joins_the_bottles_loops():
    assert topology(cut("bottle", waist=3)) == (0, 1, 0)


@pytest.mark.parametrize(
    ("tilt", "kind", "expected"),
    [(30, "ellipse", (0, 1, 0)), (55, "parabola", (1, 0, 0)), (85, "hyperbola", (2, 0, 0))],
)
def test_tilting_goes_through_the_three_conics(tilt, kind, expected):
    section = cut("conic-sections", tilt=tilt, slope=55)
    assert topology(section) == expected
    assert {arc["kind"] for arc in arcs_of(section)} == {kind}


@pytest.mark.parametrize(("ring", "tube"), [(4, 1.7), (3, 2.5), (5, 0.5), (3.37, 1.21)])
def test_villarceau_circles_for_any_radii(ring, tube):
    section = cut("villarceau", ring=ring, tube=tube)
    assert topology(section)[2] == 2
    ends = np.array([arc["points"][0] for arc in arcs_of(section)])
    centres = np.array([[tube, 0, 0], [-tube, 0, 0]])
    off_circle = np.abs(np.linalg.norm(ends[:, None] - centres, axis=2) - ring)
    # Near the two points of contact the plane grazes the torus, which magnifies the fit's error.
    assert off_circle.min(axis=1).max() < 0.02
    assert set(off_circle.argmin(axis=1)) == {0, 1}


def outline(contour):
    seen = Counter(curve["visible"] for curve in contour["curves"])
    return seen[True], seen[False]


@pytest.mark.parametrize("name", OUTLINES)
def test_outlines(name):
    assert outline(cut(name)) == OUTLINES[name]


@pytest.mark.parametrize("name", DRAWN)
def test_drawn_examples_work_at_both_ends_of_their_sliders(name):
    for parameter, slider in load(name)["parameters"].items():
        for end in ("min", "value", "max"):
            results = quadrica.run(load(name, **{parameter: slider[end]}))["results"]
            assert results[-1]["visible"], (parameter, end)
            assert not any(result.get("warnings") for result in results), (parameter, end)


@pytest.mark.parametrize("name", ["paper-wave", "paper-paraboloid", "paper-hyperboloid"])
def test_the_papers_figures_open_along_their_projecting_rays(name):
    contour, drawing = load(name)["queries"]
    shortening, angle = drawing["projection"]["lambda"], np.radians(drawing["projection"]["phi"])
    rays = [-1, -shortening * np.cos(angle), -shortening * np.sin(angle)]
    assert contour["direction"] == pytest.approx(rays, abs=1e-3)


def test_a_deeper_wave_hides_itself():
    assert outline(cut("paper-wave", a=2.2))[1] > 0


def test_the_paraboloids_contour_lies_in_an_upright_plane():
    ends = np.array([arc["points"][0] for arc in arcs_of(cut("paper-paraboloid"))])
    assert np.ptp(ends[:, :2] @ load("paper-paraboloid")["queries"][0]["direction"][:2]) < 1e-3


def test_looking_into_the_hyperboloid_closes_its_contour():
    scene = load("paper-hyperboloid")
    scene["queries"][0]["direction"] = [-0.2, 0, -1]
    assert topology(quadrica.run(scene)["results"][0]) == (0, 1, 0)


@pytest.mark.parametrize(("tilt", "expected"), [(0, (2, 0)), (59, (2, 0)), (61, (3, 2))])
def test_cusps_split_the_toruss_outline_past_sixty_degrees(tilt, expected):
    assert outline(cut("torus-cusps", tilt=tilt)) == expected


def test_each_angle_has_an_isophote_on_the_vase():
    assert [bool(one["curves"]) for one in cut("vase-isophotes")["isophotes"]] == [True] * 6


def transitions(slices):
    """The heights of each kind, highest first."""
    kinds = {transition["kind"] for transition in slices["transitions"]}
    return {kind: [own["height"] for own in slices["transitions"] if own["kind"] == kind] for kind in kinds}


def expect_transitions(slices, **expected):
    assert transitions(slices) == {kind: pytest.approx(heights, abs=1e-7) for kind, heights in expected.items()}


@pytest.mark.parametrize("name", SLICED)
def test_sliced_examples_keep_the_euler_relation_at_both_ends_of_their_sliders(name):
    for parameter, slider in load(name)["parameters"].items():
        for end in ("min", "max"):
            slices = cut(name, **{parameter: slider[end]})
            assert sum(EULER_STEPS.get(own["kind"], 0) for own in slices["transitions"]) == SLICED[name]
            assert not any(part["warnings"] for part in (slices, *slices["layers"])), (parameter, end)


def test_the_papers_sphere_has_its_nine_transitions_and_an_isolated_point():
    slices = cut("paper-sphere")
    edges, corner = np.sqrt([25 - 2.5**2] * 2 + [25 - 3**2] * 2), np.sqrt(25 - 3**2 - 2.5**2)
    expect_transitions(slices, IMAX=[5], BMAXSAD=edges, BMIN=[corner] * 4)
    assert [point["kind"] for point in slices["layers"][0]["points"]] == ["isolated"]
    assert slices["layers"][1]["area"] == pytest.approx(np.pi * (25 - 4.9**2), rel=1e-3)


def test_the_papers_saddle_has_no_transition_at_a_corner():
    slices = cut("paper-saddle")
    expect_transitions(slices, BMAX=[1.2, 1.2], ISAD=[0], BMIN=[-1.2, -1.2])
    assert all(min(map(abs, own["at"][:2])) < 1e-6 for own in slices["transitions"])
    assert topology(slices["layers"][7])[2] == 1


def test_the_tilted_torus_has_a_ring_in_its_graph_until_it_lies_flat():
    rise, tube = 3 * np.sin(np.radians(50)), 1.1
    slices = cut("tilted-torus")
    expect_transitions(slices, IMAX=[rise + tube], ISAD=[rise - tube, tube - rise], IMIN=[-rise - tube])
    assert [(edge["upper"], edge["lower"]) for edge in slices["graph"]["edges"]] == [(0, 1), (1, 2), (1, 2), (2, 3)]
    expect_transitions(cut("tilted-torus", tilt=0), RIDGE=[tube], VALLEY=[-tube])


def test_the_hills_have_all_seven_kinds_and_the_peaks_of_a_fine_grid():
    found = transitions(cut("hills"))
    assert set(found) == {"IMAX", "IMIN", "ISAD", "BMAX", "BMIN", "BMAXSAD", "BMINSAD"}
    x, y = np.meshgrid(np.linspace(-3, 3, 601), np.linspace(-2.5, 2.5, 501))
    bumps = [(2.2, -1.4, 0), (1.5, 1.2, 0.8), (-1.2, 1, -1.4)]
    z = sum(height * np.exp(-((x - a) ** 2) - (y - b) ** 2) for height, a, b in bumps) + 0.15 * (x + y)
    assert found["IMAX"] == pytest.approx([z[x < 0].max(), z[x > 0].max()], abs=1e-3)
    assert found["IMIN"] == pytest.approx([z.min()], abs=1e-3)


def test_leaning_parts_the_monkey_saddle_in_two():
    expect_transitions(cut("monkey-saddle"), BMAX=[0.4] * 3, MULTISAD=[0], BMIN=[-0.4] * 3)
    depth = 2 / 3 * 0.3 * np.sqrt(0.3 / 1.2)  # 0.4 x^3 - 0.3 x, where it is level
    assert transitions(cut("monkey-saddle", lean=0.3))["ISAD"] == pytest.approx([depth, -depth])


def test_the_moebius_bands_saddle_turns_one_curve_into_one():
    slices = cut("moebius")
    expect_transitions(slices, BMAX=[1.2], ISAD=[0], BMIN=[-1.2])
    assert [topology(layer) for layer in slices["layers"][:7] + slices["layers"][8:]] == [(1, 0, 0)] * 14
    assert slices["layers"][7]["length"] == pytest.approx(2 * np.pi * 3 + 2 * 1.2, rel=1e-3)  # the middle, and a ruling


def test_raising_the_cushions_button_leaves_one_peak():
    counts = Counter(own["kind"] for own in cut("cushion")["transitions"])
    assert counts == {"IMAX": 4, "ISAD": 4, "IMIN": 1, "EDGEMIN": 1}
    raised = transitions(cut("cushion", button=2.5))
    assert set(raised) == {"IMAX", "EDGEMIN"}
    # In the middle of a uniform quadratic span the weights are 1/8, 3/4 and 1/8, and the peak is near there.
    weights = np.array([1, 6, 1]) / 8
    middle = weights @ [[1.7, 1.1, 2.4], [0.9, 2.5, 1.3], [1.4, 1, 2]] @ weights
    assert raised["IMAX"] == pytest.approx([middle], abs=0.02)


def joints_of(meeting):
    return np.array([arc["points"][0] for arc in arcs_of(meeting)])


def length_of(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def depths(points, balls):
    """How far each point is outside each of the balls, which are rows of x, y, z and r."""
    return np.linalg.norm(points[:, None] - balls[:, :3], axis=2) - balls[:, 3]


@pytest.mark.parametrize("name", MEETINGS)
def test_intersections_are_decided_at_both_ends_of_their_sliders(name):
    assert topology(cut(name)) == MEETINGS[name]
    for parameter, slider in load(name)["parameters"].items():
        for end in ("min", "value", "max"):
            assert cut(name, **{parameter: slider[end]})["warnings"] == [], (parameter, end)


def test_the_tees_seam_is_as_long_as_its_formula_and_plane_between_equal_pipes():
    angle = np.linspace(0, 2 * np.pi, 4001)
    x, y = 14 * np.cos(angle), 14 * np.sin(angle)
    assert cut("pipe-tee")["length"] == pytest.approx(length_of(np.c_[x, y, np.sqrt(20**2 - x**2)]), rel=1e-3)
    _, y, z = joints_of(cut("pipe-tee", radius=20)).T
    assert z == pytest.approx(abs(y), abs=0.02)


def test_vivianis_curve_has_its_length_and_its_crossing():
    meeting, t = cut("viviani"), np.linspace(0, 4 * np.pi, 4001)
    curve = np.c_[1 + np.cos(t), np.sin(t), 2 * np.sin(t / 2)]
    assert meeting["length"] == pytest.approx(length_of(curve), rel=1e-3)
    assert meeting["points"][0]["at"] == pytest.approx([2, 0, 0], abs=1e-6)
    assert [topology(cut("viviani", shift=shift)) for shift in (0.95, 1.05)] == [(0, 2, 0), (0, 1, 0)]


def test_the_tori_touch_where_their_circles_are_as_far_apart_as_their_tubes_are_thick():
    touching = cut("two-tori", apart=4.25)
    assert touching["curves"] == []
    assert touching["points"] == [{"at": pytest.approx([0, 2, 0], abs=1e-6), "kind": "isolated"}]
    assert cut("two-tori", apart=3.5)["distance"] == pytest.approx(4.25 - 3.5, abs=1e-6)


def test_the_handles_loops_lie_on_the_vase_and_on_the_handle():
    joints, t = joints_of(cut("vase-handle")), np.linspace(-np.pi / 2, np.pi / 2, 2001)
    balls = np.c_[1.6 - 0.6 * np.sin(t) + 3.2 * np.cos(t), 0 * t, 5.8 + 2.4 * np.sin(t), 0.4 + 0 * t]
    assert np.hypot(*joints[:, :2].T) == pytest.approx(2.2 + np.sin(0.6 * joints[:, 2]), abs=3e-3)
    assert depths(joints, balls).min(axis=1) == pytest.approx(0, abs=3e-3)


def test_the_tubes_loop_lies_on_both_its_strands_until_it_is_lifted_clear():
    joints = joints_of(cut("tube-through-itself"))
    for t in np.linspace(0.5, 1.35, 2001) * [[-1], [1]]:
        balls = np.c_[0.25 * t, 3 * t * (1 - t**2), 3 * (1 - t**2), 0.5 + 0.1 * t]
        assert depths(joints, balls).min(axis=1) == pytest.approx(0, abs=2e-3)
    assert not cut("tube-through-itself", lift=1.6)["collides"]


def test_the_lifted_hook_is_as_far_from_the_arch_as_their_nearest_spheres():
    t = np.linspace(0, 1, 801)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    arch, hook = (weights @ own["spine"]["arcs"][0]["points"] for own in load("two-canals")["surfaces"].values())
    gap = (depths(hook[:, :3] + [0, 0, 2.5], arch) - hook[:, 3:]).min()
    assert cut("two-canals", lift=2.5)["distance"] == pytest.approx(gap, abs=1e-4)
