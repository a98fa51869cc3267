"""Tubes with corners: their transitions and graphs, planes that touch their creases, retraced spines, and meshes."""

from collections import Counter
from math import pi, sqrt

import numpy as np
import pytest
from numpy.linalg import norm

import brute
import tubes
from quadrica import Canal, Plane, Revolution
from quadrica.surfaces.surface import model_of

UP, ASKEW = np.array([0.0, 0, 1]), brute.unit(np.array([0.01, 0.02, 1]))


def pipe(*points, r=0.5, **others):
    return tubes.polyline(*((*point, r) for point in points), **others)


def triangle(circumradius):
    corners = [(circumradius * np.cos(turn), circumradius * np.sin(turn), 0) for turn in 2 * pi / 3 * np.arange(3)]
    return pipe(*corners, corners[0])


def posed(tube, seed):
    """The tube turned, moved and scaled; and that scale, frame and shift."""
    random = np.random.default_rng(seed)
    scale, frame = 10.0 ** random.integers(-4, 5), np.linalg.qr(random.normal(size=(3, 3)))[0]
    frame, shift = frame * np.linalg.det(frame), 5 * scale * random.normal(size=3)
    given = tube.given | {"points": scale * np.array(tube.given["points"])}
    return Canal(**given, origin=shift, axis=frame[2], across=frame[0]), scale, frame, shift


def kinds(stack):
    return Counter(own.kind for own in stack.transitions)


def check_graph(surface, normal):
    """Between two nodes each layer has the curves of the graph, and knows their edges."""
    graph = surface.slices(normal, count=1).graph
    at = np.array([node.height for node in graph.nodes])
    gaps = (-np.diff(at) > 1e-5 * surface.size).nonzero()[0]
    stack = surface.slices(normal, heights=(at[gaps] + np.outer((0.02, 0.6), np.diff(at)[gaps])).ravel())
    assert not stack.warnings
    for layer in stack.layers:
        passing = [row for row, edge in enumerate(graph.edges) if at[edge.upper] > layer.height > at[edge.lower]]
        assert (sorted(layer.edges), layer.warnings) == (passing, ())
        assert [graph.edges[row].closed for row in layer.edges] == [curve.closed for curve in layer.curves]


CROWDED = {
    "a filled triangle": triangle(0.6),
    "a skew ring": pipe((0, 0, 0), (0.9, 0, 0.2), (0.8, 0.7, -0.1), (0, 0.8, 0.3), (0, 0, 0)),
    "a corner in the start": pipe((0, 0, 0), (0.3, 0, 0), (0.3, 2, 0)),
    "a corner in the end": pipe((0.3, 2, 0), (0.3, 0, 0), (0, 0, 0)),
    "close mitres": pipe((0.16, 0, 0.2), (0, 0, 0.45), (0, 0, 0), (1.5, 0, 0.4), caps=True),
    "a tight U": pipe((0, 2, 0), (0, 0, 0), (1.2, 0, 0), (0.7, 2, 0.1), caps=True),
}


@pytest.mark.parametrize("name", CROWDED)
def test_the_graph_is_right_where_creases_meet_wherever_the_tube_stands(name):
    tube = CROWDED[name]
    check_graph(upright := Canal(**tube.given), ASKEW)
    wanted = upright.slices(ASKEW, count=1)
    assert abs(tubes.signed_distance(tube, np.array([own.at for own in wanted.transitions]))).max() < 1e-5
    if not tube.has_rims:
        euler = kinds(wanted)["IMAX"] - kinds(wanted)["ISAD"] + kinds(wanted)["IMIN"]
        assert euler == 2 * (len(wanted.graph.nodes) - len(wanted.graph.edges)) == 2 * (name != "a tight U")

    surface, scale, frame, shift = posed(tube, list(name.encode()))
    found = surface.slices(ASKEW @ frame, count=1)
    assert (kinds(found), sorted(found.graph.edges)) == (kinds(wanted), sorted(wanted.graph.edges))
    heights = [(own.height - shift @ (ASKEW @ frame)) / scale for own in found.transitions]
    assert heights == pytest.approx([own.height for own in wanted.transitions], abs=1e-5)


def test_the_funnels_of_a_filled_ring_end_where_its_three_legs_meet():
    stack, depth = Canal(**triangle(0.6).given).slices(UP, count=1), sqrt(0.5**2 - 0.3**2)
    assert [own.kind for own in stack.transitions] == ["RIDGE", "IMIN", "IMAX", "VALLEY"]
    assert [own.height for own in stack.transitions] == pytest.approx([0.5, depth, -depth, -0.5], abs=1e-6)
    assert stack.transitions[1].at == pytest.approx((0, 0, depth), abs=1e-6)
    assert sorted(stack.graph.edges) == [(0, 1, True), (0, 3, True), (2, 3, True)]


def test_a_ring_that_just_keeps_its_hole_has_no_funnels():
    stack = Canal(**triangle(1.002).given).slices(UP, count=1)
    assert (stack.graph.edges, stack.warnings) == (((0, 1, True),) * 2, ())


VEE = pipe((-4, 0, 4), (0, 0, 0), (4, 0, 4), r=1, caps=True)
WAIST = tubes.polyline((0, 0, -4, 2), (0, 0, 0, 1), (0, 0, 4, 2), caps=True)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("tube", "saddle"), [(VEE, (0, 0, sqrt(2))), (WAIST, (4 / sqrt(15), 0, 0))])
def test_a_plane_that_touches_the_saddle_of_a_mitre_has_a_crossing(tube, saddle, seed):
    surface, scale, frame, shift = posed(tube, seed)
    at, normal = scale * np.array(saddle) @ frame + shift, brute.unit(np.array(saddle)) @ frame
    assert abs(surface.tangent_offsets(normal) - at @ normal).min() < 1e-12 * scale
    below, through, above = (surface.section(Plane(normal, at + by * scale * normal)) for by in (-1e-6, 0, 1e-6))
    assert [(brute.counts(cut), len(cut.points)) for cut in (below, through, above)] == [
        ((1, 0), 0),
        ((2, 0), 1),
        ((2, 0), 0),
    ]
    assert (through.points[0].kind, through.warnings) == ("crossing", ())
    assert norm(through.points[0].at - at) < 1e-9 * scale
    assert through.area == pytest.approx(below.area, rel=1e-5)


def test_a_plane_that_holds_a_mitre_cuts_half_an_ellipse_and_half_a_circle():
    cut = Canal(**VEE.given).section(Plane((1, 0, 0)))
    assert (brute.counts(cut), cut.points, cut.warnings) == ((1, 0), (), ())
    assert cut.area == pytest.approx(pi * (1 + sqrt(2)) / 2)


@pytest.mark.parametrize("shift", [0, 1e-10, 2e-10, -1e-9])
def test_a_plane_that_all_but_holds_a_mitre_sheds_no_loop_of_no_length(shift):
    surface = Canal(**pipe((-1, 0.1, 0), (0, 0, 0), (1, 0.1, 0), r=0.25).given)
    assert brute.counts(surface.section(Plane((1, 0, 3e-9), (shift, 0, 0)))) == (1, 0)


@pytest.mark.parametrize("heights", [(0, 4, 1), (0, 4, 0), (0, 4, 0, 4), (0, 3, 1, 4)])
def test_a_spine_that_retraces_its_leg_gives_each_curve_once(heights):
    tube = Canal(points=[(0, 0, z, 1) for z in heights], caps=True)
    assert [curve.length for curve in tube.section(Plane(UP, (0, 0, 2))).curves] == pytest.approx([2 * pi])
    tangent = tube.section(Plane((1, 0, 0), (1, 0, 0)))
    assert (tangent.length, tangent.points) == (pytest.approx(4), ())
    ball = Revolution(r="1.5 sin t", z="1.5 cos t", t=(0, pi), origin=(1, 0, 2))
    met, once = (own.intersection(ball) for own in (tube, Canal(points=[(0, 0, 0, 1), (0, 0, 4, 1)], caps=True)))
    assert ([curve.closed for curve in met.curves], met.warnings) == ([True], ())
    assert met.length == pytest.approx(once.length, rel=1e-4)


@pytest.mark.parametrize(("angle", "t"), [("t", (0, 4 * pi)), ("t", (0, 7)), ("t", (1, 60)), ("t^2", (1, 4))])
def test_a_spine_that_goes_round_again_is_one_ring(angle, t):
    ring = Canal(x=f"2cos({angle})", y=f"2sin({angle})", z=0, r=0.5, t=t)
    lengths = sorted(curve.length for curve in ring.section(Plane(UP)).curves)
    assert lengths == pytest.approx([3 * pi, 5 * pi], rel=1e-3)
    assert brute.counts(ring.section(Plane((1, 0, 0), (0.3, 0, 0)))) == (2, 0)
    assert not ring.self_intersection().collides


def test_a_spine_that_only_passes_its_start_goes_on():
    eight = Canal(x="3sin t", y="sin(2t)", z=0, r=0.1, t=(0, 2 * pi))
    assert eight.bounds[:, 0] == pytest.approx([-3.1, 3.1])


def test_a_plane_that_grazes_a_folded_tube_beside_its_fold_has_the_true_outline():
    y = "0.0884 sin(2t + 2.38) + 0.1221 sin(3t + 2.218) + 0.3247 sin(3t + 0.085)"
    tube = Canal(x="t", y=y, z=0, r=0.35969, t=(-2, 2), caps=True)
    normal = brute.unit(np.array([-2.4395487e-2, -2.19639743e-4, 0.999702362]))
    assert brute.counts(tube.section(Plane(normal, 0.32058582 * normal), 0.00469138)) == (1, 0)


def meshed(surface, tolerance):
    """The corners (n, 3, 3) of a mesh that must be watertight, and its notes."""
    with np.errstate(all="ignore"):
        mesh, notes = model_of(surface).mesh(tolerance)
    assert mesh.faults() == (0, 0)
    return mesh.points[mesh.faces], notes


def volume(corners):
    return np.linalg.det(corners - corners.mean(axis=(0, 1))).sum() / 6


def frame_volume(points, r):
    """Of a ring whose mitres are clear of each other: each corner gains a wedge of its ball, and loses the overlap."""
    legs = np.diff(points, axis=0)
    turns = np.arccos((brute.unit(legs) * brute.unit(np.roll(legs, 1, axis=0))).sum(axis=1))
    return pi * r * r * norm(legs, axis=1).sum() + r**3 * (2 * turns / 3 - 4 * np.tan(turns / 2) / 3).sum()


def skew_ring(seed):
    random = np.random.default_rng(seed)
    turns = 2 * pi * (np.arange(count := 4 + seed) + random.uniform(-0.2, 0.2, count)) / count
    points = np.column_stack((20 * np.cos(turns), 20 * np.sin(turns), random.uniform(-8, 8, count)))
    return np.vstack((points, points[:1]))


SKEW_FRAME = np.array([(0, 0, 0), (40, 0, 0), (40, 30, 0), (10, 30, 5), (0, 0, 0)], float)


@pytest.mark.parametrize("seed", range(4))
def test_a_closed_skew_frame_is_watertight_and_has_its_volume(seed):
    assert frame_volume(SKEW_FRAME, 2) == pytest.approx(1653.787, abs=1e-3)
    points = skew_ring(seed) if seed else SKEW_FRAME
    surface, scale, *_ = posed(pipe(*map(tuple, points.tolist()), r=2), seed)
    corners, notes = meshed(surface, 0.02 * scale)
    assert not notes
    assert 0.99 < volume(corners) / scale**3 / frame_volume(points, 2) < 1


def test_a_pipe_that_crosses_itself_has_a_mesh_and_a_note():
    points = (0, 0, 0), (20, 20, 0), (20, 0, 0), (0, 20, 0), (0, 0, 0)
    corners, notes = meshed(Canal(**pipe(*points, r=1).given), 0.01)
    assert notes == ("The surface passes through itself, and so does the mesh.",)
    assert volume(corners) == pytest.approx(frame_volume(np.array(points, float), 1), rel=0.01)


@pytest.mark.parametrize(
    "tube",
    [
        pipe((-2.8, 4.1, 7.2), (2.8, 1, 5.2), (4.3, -0.7, 1.4), (4.9, -8.7, 2.9), (-2.8, 4.1, 7.2), r=2.4),
        tubes.polyline((6.15, 0.72, 0, 0.85), (8.5, 1.04, 0, 0.71), (5.6, 0.83, 0, 0.59), caps=True),
    ],
)
def test_creases_that_cannot_be_trimmed_leave_a_closed_mesh_with_the_whole_surface(tube):
    corners, notes = meshed(Canal(**tube.given), 0.05)
    assert ["faces inside the tube" in note for note in notes] == [True]
    assert tubes.signed_distance(tube, corners[::20].mean(axis=1)).max() <= 0.05
    random = np.random.default_rng(0)
    balls = tube.balls(random.uniform(*tube.t, 20))
    for point in balls[:, :3] + (balls[:, 3:] - 0.06) * brute.unit(random.normal(size=(20, 3))):
        a, b, c = brute.unit(corners - point).transpose(1, 0, 2)
        angles = np.arctan2((a * np.cross(b, c)).sum(axis=1), 1 + (a * b + b * c + c * a).sum(axis=1))
        assert angles.sum() / (2 * pi) > 0.99  # the winding number
