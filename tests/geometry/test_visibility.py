"""Contours and drawings from seeded random views, against brute-force ray casting."""

import os

import numpy as np
import pytest

import brute
import tubes
from quadrica import Canal, Plane, Revolution
from quadrica.algorithms.hidden_line.drawing import Extras, drawing, section_lines
from quadrica.algorithms.hidden_line.projection import read_projection
from shapes import SHAPES, surface
from sights import ends_of_arcs, share_wrong, stopped_by_balls, stopped_by_profile
from tubes import TUBES, canal

VIEWS = int(os.environ.get("QUADRICA_PLANES", "8")) // 4
CLOSED_TUBES = [name for name, tube in TUBES.items() if not tube.has_rims and name != "crumpled"]


def random_view(random, subject):
    direction = np.array(Plane(random.normal(size=3)).normal)
    if random.integers(2):
        return {"direction": direction}
    return {"eye": subject.bounds.mean(axis=0) - direction * subject.size * random.uniform(0.6, 3)}


@pytest.mark.parametrize("name", [name for name in SHAPES if name != "spike"])
def test_contours_of_revolution_lie_on_the_surface_and_are_seen_as_rays_say(name):
    subject, shape = surface(name), SHAPES[name]
    for case in range(VIEWS):
        view = random_view(np.random.default_rng([list(SHAPES).index(name), case]), subject)
        found = subject.contour(**view, tolerance=1e-6)
        assert not found.warnings
        assert brute.distance_to_surface(shape, brute.samples(found, most=100)).max(initial=0) <= 1e-6
        assert all(
            (a.points[-1] == b.points[0]).all() or np.allclose(a.points[-1], b.points[0], atol=1e-12)
            for c in found.curves
            for a, b in brute.joints(c)
        )
        curves = [(ends_of_arcs(curve), curve.closed, curve.visible) for curve in found.curves]
        assert share_wrong(curves, view, subject.size, lambda *ray: stopped_by_profile(shape, *ray))[0] == 0, case


@pytest.mark.parametrize("name", CLOSED_TUBES)
def test_contours_of_tubes_lie_on_the_surface_and_are_seen_as_rays_say(name):
    subject, tube = canal(name), TUBES[name]
    for case in range(VIEWS):
        view = random_view(np.random.default_rng([list(TUBES).index(name), case]), subject)
        found = subject.contour(**view, tolerance=1e-6)
        limit = 1e-6 if name in tubes.REGULAR else 4e-5 * subject.size  # a buried part is cut off by the chain
        assert abs(tubes.signed_distance(tube, brute.samples(found, most=100))).max() <= limit
        curves = [(ends_of_arcs(curve), curve.closed, curve.visible) for curve in found.curves]
        wrong, tried = share_wrong(curves, view, subject.size, lambda *ray: stopped_by_balls(tube, *ray))
        assert (wrong, tried > 5) == (0, True), case


@pytest.mark.parametrize("case", range(2 * VIEWS))
def test_every_line_of_a_drawing_of_two_surfaces_is_seen_as_rays_say(case):
    random = np.random.default_rng(case)
    name = ["cup", "wave", "torus", "overhang"][case % 4]
    revolution, tube = surface(name), canal("snake")  # the tube runs through the other
    view = random_view(random, tube)
    kind = "perspective" if "eye" in view else "orthographic"
    projection = read_projection({"type": kind, **view}, (0, 0, 0))
    with np.errstate(all="ignore"):
        extras = Extras(
            parallels=3,
            meridians=2,
            curves=[section_lines(revolution._model.section(Plane((1, 2, 3), (0, 0, 0.4)), 1e-6))],
        )
        network = drawing([revolution._model.drawable, tube._model.drawable], projection, extras, 1e-6)
    curves = [
        (network.at(np.linspace(line.start, line.stop - 1e-9, 200)), line.closed, line.visible)
        for line in network.curves
    ]

    def stopped(start, way, near, far):
        return stopped_by_profile(SHAPES[name], start, way, 3e-3, far) or stopped_by_balls(
            TUBES["snake"], start, way, 3e-3, far
        )

    def beside(start, way, near, far):
        """A silhouette's ray grazes its own surface, which therefore only counts from a little way off."""
        on_tube = abs(tubes.signed_distance(TUBES["snake"], start[None])[0]) < 1e-5
        return stopped_by_profile(SHAPES[name], start, way, 3e-3 if on_tube else near, far) or stopped_by_balls(
            TUBES["snake"], start, way, 3e-3, far
        )

    for silhouettes, judge in ((False, stopped), (True, beside)):
        chosen = [
            curve
            for curve, line in zip(curves, network.curves, strict=True)
            if (line.kind == "silhouette") == silhouettes
        ]
        wrong, tried = share_wrong(chosen, view, tube.size, judge)
        assert (wrong, tried > 5) == (0, True)


@pytest.mark.parametrize("seed", range(4))
def test_moving_turning_and_scaling_change_nothing(seed):
    random = np.random.default_rng(seed)
    factor = float(10 ** random.uniform(-6, 6))
    turn, shift = np.linalg.qr(random.normal(size=(3, 3)))[0], random.normal(size=3) * 1e3 * factor
    there = Revolution(r=f"{factor!r}(2 + sin t)", z=f"{factor!r} t", t=(0, "4pi"), origin=shift, axis=turn[:, 2])
    view = random_view(random, surface("wave"))
    moved = {key: turn @ value * factor + (shift if key == "eye" else 0) for key, value in view.items()}
    before, after = surface("wave").contour(**view), there.contour(**moved)
    for visible in (False, True):
        lengths = [
            sorted(curve.length for curve in found.curves if curve.visible == visible) for found in (before, after)
        ]
        assert np.divide(lengths[1], factor) == pytest.approx(lengths[0], abs=5e-3)


def test_a_silhouette_is_hidden_beyond_a_glancing_crossing():
    def spine(t):
        y = 0.0679 * np.sin(t + 5.588) + 0.0741 * np.sin(2 * t + 2.821) + 0.1168 * np.sin(t + 5.89)
        z = 0.2757 * np.sin(2 * t + 2.014) + 0.3223 * np.sin(3 * t + 2.79) + 0.0115 * np.sin(2 * t + 2.628)
        return t, y, z, 0.1384 + 0.0037 * np.sin(t + 0.489) + 0.0261 * np.sin(2 * t + 3.976)

    tube, view = tubes.Tube({}, spine, (-2, 3)), {"eye": np.array([189.0, 0, 0])}
    subject = Canal(points=tube.balls(np.linspace(-2, 3, 300)), smooth=True, caps=True)
    seen = [ends_of_arcs(curve) for curve in subject.contour(**view, tolerance=5e-5).curves if curve.visible]
    curves = [(points, False, True) for points in seen]
    assert share_wrong(curves, view, subject.size, lambda *ray: stopped_by_balls(tube, *ray))[0] == 0
