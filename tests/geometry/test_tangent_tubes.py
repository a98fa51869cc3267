"""Tubes that touch each other or themselves, against closed forms, wherever they stand and whatever their scale."""

from math import cos, pi, radians, sin, sqrt

import numpy as np
import pytest

import brute
from contacts import Shape, X, Y, Z, check_answer, cylinder, ellipse, sphere, torus
from quadrica import Canal, Plane
from quadrica.surfaces.intersecting import intersect
from quadrica.surfaces.surface import model_of


def ring(big, small, end=2 * pi):
    return Shape(f"{big} cos t, {big} sin t, 0, {small}", (0, end))


def pipe(*points, caps=False):
    return Shape([(*point, 1) for point in points], caps=caps)


def mitre(turn):
    """The length of half the ellipse in which unit pipes meet at a turn of so many degrees."""
    return ellipse(1, 1 / cos(radians(turn) / 2)) / 2


def branch(turn, caps, start=0):
    way = np.array([0, sin(radians(turn)), cos(radians(turn))])
    return pipe(start * way, 5 * way, caps=caps)


STEM, MAIN = pipe(-4 * Z, 0 * Z, caps=True), pipe(-6 * Z, 6 * Z, caps=True)

#: As `contacts.CASES`.
CASES = {
    "snug links": ([torus(2, 1), torus(2, 1).at(2, 0, 0, axis=Y)], "OtOt", 4 * pi, [X]),
    "unlike snug links": ([torus(2, 1.3), ring(2, 0.7).at(2, 0, 0, axis=Y)], "OtOt", 4 * pi, [0.7 * X]),
    "taut links": ([ring(3, 1), torus(3, 1).at(4, 0, 0, axis=Y)], "", 0, [], [2 * X]),
    "a capped Y": ([STEM, branch(45, True)], "-", mitre(45), [], [], [2 * pi]),
    "a capped L": ([STEM, branch(90, True)], "-", mitre(90), [], [], [2 * pi]),
    "a capped V": ([STEM, branch(150, True)], "-", mitre(150), [], [], [2 * pi]),
    "a capped tee": ([MAIN, branch(90, True)], "-tO", 2 * mitre(90) + pi, [X, -X]),
    "a lateral": ([MAIN, branch(30, False)], "O", mitre(30) + mitre(150), [X, -X]),
    "a capped X": ([MAIN, branch(60, True, -5)], "OO", 2 * mitre(60) + 2 * mitre(120), [X, -X]),
    "caps in each other": ([STEM, branch(0, True)], "Ot", 2 * pi),
    "a ball in a pipe": ([MAIN, sphere().at(axis=X)], "Ot", 2 * pi),
    "a ball in a corner": ([pipe(-3 * Z, 0 * Z, 3 * X), sphere().at(axis=(1, 2, 3))], "", 0, [], [], [2 * pi]),
    "a ring with no hole": ([ring(1, 1)], "", 0, [], [0 * X]),
    "a ring that fills its hole": ([ring(1, 1.25)], "", 0, [], [0.75 * Z, -0.75 * Z]),
    "a ring with a small hole": ([ring(1, 0.99)], "", 0),
}


def pose(name):
    random = np.random.default_rng(list(name.encode()))
    scale, frame = 10.0 ** random.integers(-4, 5), np.linalg.qr(random.normal(size=(3, 3)))[0]
    return scale, frame * np.linalg.det(frame), 5 * scale * random.normal(size=3)


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("order", [1, -1])
def test_tangent_tubes_upright_and_then_swapped_turned_moved_and_scaled(name, order):
    place = (1.0, np.eye(3), 0.0) if order > 0 else pose(name)
    found = check_answer(name, CASES[name], *place, 1e-3, order, near=1e-3)
    assert all("folds through itself" in warning for warning in found.warnings)


@pytest.mark.parametrize("elbow", [ring(3, 1, pi / 2), torus(3, 1)], ids=["elbow", "torus"])
def test_an_elbow_in_its_tangent_pipe_touches_along_a_circle_and_crosses_that_twice(elbow):
    scale, frame, shift = pose("elbow")
    one, other = (own.build(scale, frame, shift) for own in (cylinder(1, -6, 6).at(3, 0, 0, axis=Y), elbow))
    found, whole = one.intersection(other), elbow.span[1] > pi
    # On the pipe at (3 + c, y, s), the torus has y² = -12 c.
    c = -np.cos(angle := np.linspace(-pi / 2, pi / 2, 20001))
    half = np.linalg.norm(np.diff([c, np.sqrt(abs(12 * c)), np.sin(angle)]), axis=0).sum()
    assert [(curve.closed, curve.touching) for curve in found.curves] == [(whole, False), (True, True)]
    assert [curve.length / scale for curve in found.curves] == pytest.approx([half * (1 + whole), 2 * pi], rel=2e-3)
    assert ([point.kind for point in found.points], found.regions, found.warnings) == (["crossing"] * 2, (), ())


def spring(gap):
    """A little over one coil of radius 3, whose wire of radius 1 is this far from itself; and the contact's length."""
    low, high = 0.3, 0.4
    for _ in range(60):
        rise, apart = (low + high) / 2, 2 * pi
        for _ in range(8):
            apart -= (9 * sin(apart) + rise**2 * apart) / (9 * cos(apart) + rise**2)
        low, high = (low, rise) if sqrt(18 * (1 - cos(apart)) + (rise * apart) ** 2) > 2 + gap else (rise, high)
    surface = Canal(x="3cos t", y="3sin t", z=f"{rise!r} t", r=1, t=(0, 7))
    return surface, (7 - apart) * np.hypot(3 * cos(apart / 2), rise)


@pytest.mark.parametrize(("gap", "touching"), [(1e-3, []), (0, [True]), (-1e-3, [False, False])])
def test_a_spring_that_clears_touches_or_overlaps_itself(gap, touching):
    surface, length = spring(gap)
    found = surface.self_intersection(0.01)
    assert ([curve.touching for curve in found.curves], found.warnings) == (touching, ())
    assert found.length == pytest.approx(length * len(touching), rel=0.01)
    assert found.collides == found.to_dict()["collides"] == bool(touching)


def test_an_undecided_contact_is_not_reported_as_clear():
    found = intersect([model_of(spring(-1e-6)[0])], None, draft=True)
    assert (found.undecided, found.collides) == (True, True)
    assert ["could not be decided" in warning for warning in found.curves.warnings] == [True]


def test_a_fold_too_slight_for_a_curve_collides():
    assert intersect([model_of(Canal(x="t", y="t^2", z=0, r=0.50001, t=(-1, 1)))], None, draft=True).collides


@pytest.mark.parametrize("name", ["upright", "turned"])
def test_sections_of_a_ring_with_no_hole(name):
    scale, frame, shift = pose(name) if name == "turned" else (1.0, np.eye(3), np.zeros(3))
    horn = ring(1, 1).build(scale, frame, shift)
    for normal, height, length, area, points in (
        (Z, 1, 2 * pi, 0, []),
        (Z, 0, 4 * pi, 4 * pi, ["isolated"]),
        (X, 0, 4 * pi, 2 * pi, ["crossing"]),
    ):
        cut = horn.section(Plane(normal @ frame, scale * height * normal @ frame + shift), 1e-3 * scale)
        assert (brute.counts(cut), [point.kind for point in cut.points], cut.warnings) == ((1, 0), points, ())
        assert (cut.length / scale, cut.area / scale**2) == pytest.approx((length, area), rel=2e-3)


@pytest.mark.parametrize(
    ("r", "kinds", "heights"),
    [
        (0.99, ["RIDGE", "VALLEY"], [0.99, -0.99]),
        (1, ["RIDGE", "PINCH", "VALLEY"], [1, 0, -1]),
        (1.25, ["RIDGE", "IMIN", "IMAX", "VALLEY"], [1.25, 0.75, -0.75, -1.25]),
    ],
)
def test_transitions_and_mesh_of_a_ring_whose_hole_closes(r, kinds, heights):
    surface = ring(1, r).build()
    found = surface.slices(Z, count=1, tolerance=0.01).transitions
    assert ([own.kind for own in found], [own.height for own in found]) == (kinds, pytest.approx(heights, abs=1e-9))
    with np.errstate(all="ignore"):
        mesh, _ = model_of(surface).mesh(0.004)
    z = r * np.linspace(-1, 1, 20001)
    width = np.sqrt(r * r - z * z)
    volume = pi * ((1 + width) ** 2 - np.maximum(1 - width, 0) ** 2).mean() * 2 * r
    assert (mesh.faults(), np.linalg.det(mesh.points[mesh.faces]).sum() / 6) == (
        (0, 0),
        pytest.approx(volume, rel=5e-3),
    )
