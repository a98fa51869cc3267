"""Meshes as trimesh reads them, and faces as OpenCASCADE does."""

import json
from itertools import pairwise
from math import pi, sqrt

import numpy as np
import pytest
import trimesh

from quadrica import Canal, Parametric, Patches, QuadricaError, Revolution
from written import PLACES, read_step

pytestmark = pytest.mark.native

TOLERANCE = 4e-3
HALF = sqrt(0.5)


def revolved(place, **profile):
    turn, shift = PLACES[place]
    return Revolution(**profile, origin=shift, axis=turn[:, 2])


def piped(place, rows, **options):
    turn, shift = PLACES[place]
    return Canal(points=[(*(turn @ row[:3] + shift), row[3]) for row in rows], **options)


def formulas(place, *texts):
    turn, shift = PLACES[place]
    rows = [" + ".join(f"({a})({text})" for a, text in zip(row, texts, strict=True)) for row in turn.tolist()]
    return {name: f"{row} + ({offset})" for name, row, offset in zip("xyz", rows, shift.tolist(), strict=True)}


def patched(place, nets, **keys):
    turn, shift = PLACES[place]
    return Patches([{"points": np.array(net, float) @ turn.T + shift, **keys} for net in nets])


def cube(place, split=False):
    """Six faces that do not agree on their side. If `split`, two half faces meet the others in T-junctions."""
    squares = [np.roll([[(side, a, b) for b in (0, 2)] for a in (0, 2)], k, 2) for k in range(3) for side in (0, 2)]
    if split:
        low, high = squares.pop()
        squares += [[low, (low + high) / 2], [(low + high) / 2, high]]
    return patched(place, squares)


def nurbs_net():
    ring = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    net = [[(r * x, r * y, z) for x, y in ring] for r, z in [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1)]]
    weights = np.outer([1, HALF, 1, HALF, 1], [1, HALF] * 4 + [1])
    knots = {"knots_u": [0, 0, 0, 1, 1, 2, 2, 2], "knots_v": [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]}
    return {"points": np.array(net, float), "weights": weights, **knots}


def nurbs_ball(place):
    keys = nurbs_net()
    return patched(place, [keys.pop("points")], **keys)


ELBOW = [(0, 0, 0, 1), (4, 0, 0, 1), (4, 5, 0, 1)]
FRAME = [(0, 0, 0, 1), (6, 0, 0, 1), (6, 6, 0, 1), (0, 6, 0, 1), (0, 0, 0, 1)]
COIL = 2 * pi * sqrt(4.09)

#: Closed shapes, with their areas and volumes. A right-angled corner gains a quarter ball and loses two wedges.
SOLIDS = {
    "ball": (lambda p: revolved(p, r="sin t", z="cos t", t=(0, "pi")), 4 * pi, 4 * pi / 3),
    "pencil": (lambda p: revolved(p, points=[(0, 0), (1, 0), (1, 2), (0, 3)]), pi * (5 + sqrt(2)), 7 * pi / 3),
    "washer": (lambda p: revolved(p, points=[(1, 0), (1, 1), (2, 1), (2, 0), (1, 0)]), 12 * pi, 3 * pi),
    "torus": (lambda p: revolved(p, r="2 + cos t", z="sin t", t=(0, "2pi")), 8 * pi**2, 4 * pi**2),
    "elbow": (lambda p: piped(p, ELBOW, caps=True), 23 * pi - 4, 9 * pi + 5 * pi / 3 - 4 / 3),
    "frame": (lambda p: piped(p, FRAME), 52 * pi - 16, 24 * pi + 4 * (pi - 4) / 3),
    "coil": (
        lambda p: Canal(**formulas(p, "2cos t", "2sin t", "0.3t"), r=0.5, t=(0, "2pi"), caps=True),
        pi * (COIL + 1),
        pi * (COIL / 4 + 1 / 6),
    ),
    "ring of cones": (
        lambda p: Canal(**formulas(p, "2cos t", "2sin t", "0"), r=0.5, t=(0, "2pi"), method="cone-sphere"),
        4 * pi**2,
        pi**2,
    ),
    "cube": (cube, 24, 8),
    "patched ball": (nurbs_ball, 4 * pi, 4 * pi / 3),
}
FITTED = ("torus", "coil", "ring of cones")
MESHED_ONLY = {
    "split cube": (lambda p: cube(p, True), 24, 8),
    "hollow": (
        lambda p: revolved(p, points=[(0, 0), (2, 0), (2, 4), (0, 4), (0, 3), (1, 3), (1, 1), (0, 1)]),
        30 * pi,
        14 * pi,
    ),
    "twisted torus": (
        lambda p: Parametric(
            **formulas(p, "(2 + cos(v + u/3)) cos u", "(2 + cos(v + u/3)) sin u", "sin(v + u/3)"),
            u=(0, "2pi"),
            v=(0, "2pi"),
        ),
        8 * pi**2,
        4 * pi**2,
    ),
    "formula ball": (
        lambda p: Parametric(**formulas(p, "cos u sin v", "sin u sin v", "cos v"), u=(0, "2pi"), v=(0, "pi")),
        4 * pi,
        4 * pi / 3,
    ),
}


def mesh_of(surface, tmp_path, tolerance=TOLERANCE, **options):
    notes = surface.save(tmp_path / "a.stl", tolerance=tolerance, **options).notes
    return trimesh.load(tmp_path / "a.stl"), notes


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("name", SOLIDS | MESHED_ONLY)
def test_an_stl_is_watertight_with_the_right_volume(name, place, tmp_path):
    make, area, volume = (SOLIDS | MESHED_ONLY)[name]
    mesh, notes = mesh_of(make(place), tmp_path)
    assert mesh.is_volume
    assert notes == ()
    assert mesh.volume == pytest.approx(volume, abs=area * TOLERANCE * 0.7)
    assert mesh.area == pytest.approx(area, rel=TOLERANCE)


@pytest.mark.parametrize(
    ("name", "place"), [(n, p) for n in SOLIDS for p in PLACES if n not in FITTED or p == "turned"]
)
def test_a_step_file_is_a_valid_solid_with_the_right_area(name, place, tmp_path):
    make, area, volume = SOLIDS[name]
    assert make(place).save(tmp_path / "a.step", tolerance=TOLERANCE).notes == ()
    shape, exact = read_step(tmp_path / "a.step"), name not in FITTED
    assert (shape.valid, shape.solids) == (True, 1)
    assert shape.slack < 1e-4
    assert shape.area == pytest.approx(area, rel=1e-5 if exact else 2 * TOLERANCE)
    assert shape.volume == pytest.approx(volume, abs=area * (1e-5 if exact else TOLERANCE))


@pytest.mark.parametrize("radius", [0.01, 1000])
def test_poles_hold_at_any_scale(radius, tmp_path):
    egg = Revolution(r=f"{radius}sin t", z=f"{2 * radius}cos t", t=(0, "pi"))
    net = nurbs_net()
    for surface, volume in ((egg, 8 * pi / 3), (Patches([net | {"points": radius * net["points"]}]), 4 * pi / 3)):
        surface.save(tmp_path / "a.step")
        shape = read_step(tmp_path / "a.step")
        assert (shape.valid, shape.volume) == (True, pytest.approx(volume * radius**3, rel=1e-4))


def off_torus(points):
    return abs(np.hypot(np.hypot(*points.T[:2]) - 2, points[:, 2]) - 1)


def off_balls(balls):
    """The distance from the boundary of a union of balls, where that is small."""
    return lambda points: abs((np.linalg.norm(points[:, None] - balls[:, :3], axis=2) - balls[:, 3]).min(axis=1))


def between(rows):
    return np.concatenate([np.linspace(a, b, 150) for a, b in pairwise(rows)])


T = np.linspace(-2, 2, 500)
TAPERED = [(0, 0, 0, 1), (4, 0, 0, 1), (4, 5, 0, 0.5), (4, 5, 4, 0.8)]
CRAMPED = [(0, 0, 0, 1), (4, 0, 0, 1), (4.3, 0.3, 0, 1), (4.3, 5, 1, 1)]
HAIRPIN = [(6.15, 0.72, 0, 0.85), (8.5, 1.04, 0, 0.71), (5.6, 0.83, 0, 0.59)]
TRUE = {
    "revolution": (lambda: SOLIDS["torus"][0]("home"), off_torus),
    "canal": (lambda: Canal(x="2cos t", y="2sin t", z=0, r=1, t=(0, "2pi")), off_torus),
    "formulas": (lambda: MESHED_ONLY["twisted torus"][0]("home"), off_torus),
    "patches": (lambda: nurbs_ball("home"), off_balls(np.array([[0, 0, 0, 1]]))),
    "unlike cones": (lambda: Canal(points=TAPERED, caps=True), off_balls(between(TAPERED))),
    "close corners": (lambda: Canal(points=CRAMPED, caps=True), off_balls(between(CRAMPED))),
    "fold": (
        lambda: Canal(x="t", y="t^2", z="0.2t^3", r="0.8 + 0.1t", t=(-2, 2), caps=True),
        off_balls(np.array([T, T**2, 0.2 * T**3, 0.8 + 0.1 * T]).T),
    ),
}


@pytest.mark.parametrize("name", TRUE)
def test_triangles_are_within_the_tolerance(name, tmp_path):
    make, distance = TRUE[name]
    mesh, _ = mesh_of(make(), tmp_path, 0.01)
    points = np.concatenate((mesh.triangles_center, mesh.vertices[mesh.edges_unique].mean(axis=1)))
    assert mesh.is_volume
    assert 0.002 < distance(points).max() <= 0.01


def test_a_spike_between_samples_is_not_lost(tmp_path):
    mesh, _ = mesh_of(Revolution(r="1 + exp(-((t - 0.3137)/0.001)^2)", z="t", t=(0, 1)), tmp_path, 0.01)
    assert mesh.bounds[1, 0] == pytest.approx(2, abs=0.01)


def test_what_is_no_solid_is_told(tmp_path):
    vase = Revolution(r="2 + sin t", z="t", t=(0, "4pi"))
    assert "not watertight" in mesh_of(vase, tmp_path)[1][0]
    band = Parametric(x="(2 + v cos(u/2)) cos u", y="(2 + v cos(u/2)) sin u", z="v sin(u/2)", u=(0, "2pi"), v=(-1, 1))
    assert "only one side" in mesh_of(band, tmp_path)[1][0]
    assert "is open" in vase.save(tmp_path / "a.step").notes[0]
    shape = read_step(tmp_path / "a.step")
    assert (shape.valid, shape.solids, shape.faces) == (True, 0, vase.decompose().count)
    t = np.linspace(0, 4 * pi, 10_001)
    assert shape.area == pytest.approx(np.trapezoid(2 * pi * (2 + np.sin(t)) * np.hypot(1, np.cos(t)), t), rel=3e-4)
    tight = Canal(x="2cos t", y="2sin t", z="0.1t", r=0.5, t=(0, 8), caps=True)
    assert "passes through itself" in mesh_of(tight, tmp_path)[1][0]
    assert "not as a solid" in tight.save(tmp_path / "a.step", tolerance=0.01).notes[0]
    assert "cavity" in MESHED_ONLY["hollow"][0]("home").save(tmp_path / "a.step").notes[0]


@pytest.mark.parametrize(("radius", "method"), [("0.4|sin t|", "rq-sphere"), ("0.3 + 0.1sin(2t)", "cone-sphere")])
def test_tubes_with_tips_and_open_ends_agree_with_their_meshes(radius, method, tmp_path):
    tube = Canal(x="t", y="0.1t^2", z=0, r=radius, t=(0, "2pi"), method=method)
    tube.save(tmp_path / "a.step", tolerance=1e-3)
    shape = read_step(tmp_path / "a.step")
    assert shape.valid
    assert shape.slack < 1e-4
    assert shape.area == pytest.approx(mesh_of(tube, tmp_path, 1e-3)[0].area, rel=4e-3)


@pytest.mark.parametrize(
    ("make", "file", "tolerance", "message"),
    [
        (TRUE["formulas"][0], "a.step", None, "Parametric surface cannot be written as step"),
        (TRUE["fold"][0], "a.step", None, "folds through itself.*write STL"),
        (TRUE["close corners"][0], "a.step", None, "mitres run into each other"),
        (TRUE["revolution"][0], "a.svg", None, "only as step, stl"),
        (TRUE["revolution"][0], "a.stl", 1e-8, "triangles; the limit is"),
        (lambda: Revolution(points=[(1, 0), (1, 1)], origin=(1e6, 0, 0)), "a.stl", None, "single precision"),
        (lambda: Canal(points=HAIRPIN, caps=True), "a.step", 0.01, "too sharply"),
        (lambda: Canal(x="1.1cos t", y="sin t", z=0, r=1.5, t=(0, "2pi")), "a.stl", 0.01, "all the way round"),
    ],
)
def test_what_cannot_be_written_right_is_refused(make, file, tolerance, message, tmp_path):
    with pytest.raises(QuadricaError, match=message):
        make().save(tmp_path / file, tolerance=tolerance)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", ["glb", "gltf"])
def test_gltf_is_in_metres_with_y_up(suffix, tmp_path):
    pencil = Revolution(points=[(0, 0), (1, 0), (1, 2), (0, 3)], origin=(1e6, 20, 0))
    pencil.save(tmp_path / f"a.{suffix}", units="cm")
    mesh = trimesh.load_scene(tmp_path / f"a.{suffix}").to_mesh()
    assert mesh.is_volume
    assert mesh.bounds * 100 == pytest.approx(np.array([(1e6 - 1, 0, -21), (1e6 + 1, 3, -19)]), abs=1e-5)


def test_stl_and_step_are_in_millimetres_and_csv_and_json_are_not(tmp_path):
    pencil = SOLIDS["pencil"][0]("home")
    assert mesh_of(pencil, tmp_path, units="in")[0].extents == pytest.approx([50.8, 50.8, 76.2])
    for suffix in ("step", "csv", "json"):
        pencil.save(tmp_path / f"a.{suffix}", units="in")
    assert read_step(tmp_path / "a.step").volume == pytest.approx(7 * pi / 3 * 25.4**3)
    assert np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1).max(axis=0) == pytest.approx([1, 1, 3])
    assert json.loads((tmp_path / "a.json").read_text()) == {"units": "in", **pencil.decompose().to_dict()}
