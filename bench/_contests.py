"""The works of the comparison, each with what Quadrica and the peers do for it."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import _kernel as kernel
import _meshes as meshes
import _truth as truth
import numpy as np
from _truth import CANALS, TOLERANCE, TORI, unit

import quadrica

LAYERS = 200
CONTENDERS = OURS, MESH, KERNEL, BARE = "Quadrica", "trimesh", "OpenCASCADE", "its bare intersector"

#: The kernel gets every tenth plane of a stack, and its figures are scaled up.
SAMPLED = 10


class Entry(NamedTuple):
    """`query` takes what `set_up` gives. `read` turns its answer into polylines and a count of numbers."""

    who: str
    how: str
    set_up: Callable[[], Any]
    query: Callable[[Any], Any]
    read: Callable[[Any], tuple[list[np.ndarray], int]]
    times: int = 1


class Contest(NamedTuple):
    name: str
    distance: Callable[[np.ndarray], np.ndarray]
    entries: list[Entry]


_runs = itertools.count(1)


def _nudged(direction):
    """A surface keeps its last analysis and its last answer, so no two runs get quite the same direction."""
    return np.add(direction, (0, 1e-12 * next(_runs), 0))


def _ours(set_up, query, curves=lambda answer: answer.curves):
    def read(answer):
        arcs = [arc for curve in curves(answer) for arc in curve.arcs]
        return [curve.polyline(1e-6) for curve in curves(answer)], sum(arc.points[1:].size + 1 for arc in arcs)

    return Entry(OURS, "", set_up, query, read)


def _fitted(kind, tolerance=TOLERANCE, **given):
    surface = kind(**given)
    surface.decompose(tolerance)
    return surface


def _kernel_cuts(build, planes, times=1):
    """The planes are made beforehand."""
    planes = [kernel.plane(*plane) for plane in planes]
    faces = [kernel.face(plane) for plane in planes]

    def as_face():
        return kernel.face(build())

    ways = (
        (KERNEL, "`BRepAlgoAPI_Section`", as_face, lambda face: [kernel.section(face, plane) for plane in faces]),
        (BARE, "`GeomInt_IntSS`, splines", build, lambda surface: [kernel.bare(surface, plane) for plane in planes]),
        (
            BARE,
            "`GeomInt_IntSS`, polylines",
            build,
            lambda surface: [kernel.bare(surface, plane, False) for plane in planes],
        ),
    )
    return [Entry(*way, kernel.read, times) for way in ways]


def _section(name, distance, plane, ours, mesh, surface):
    entries = [
        _ours(ours, lambda own: own.section(quadrica.Plane(*plane), TOLERANCE)),
        Entry(MESH, "", mesh, lambda own: [own.section(*plane)], meshes.read),
    ]
    return Contest(name, distance, entries + (_kernel_cuts(surface, [plane]) if surface else []))


def _tube_section(name, tube, plane, surface):
    ours, mesh = partial(_fitted, quadrica.Canal, **tube.given), partial(meshes.canal, tube, *meshes.canal_grid(tube))
    return _section(f"{name}, one section", partial(truth.from_canal, tube), plane, ours, mesh, surface)


def _slices(name, distance, normal, ours, mesh, surface):
    heights = np.array([layer.height for layer in ours().slices(normal, count=LAYERS, tolerance=TOLERANCE).layers])
    entries = [
        _ours(
            ours,
            lambda own: own.slices(_nudged(normal), heights=heights, tolerance=TOLERANCE),
            lambda stack: [curve for layer in stack.layers for curve in layer.curves],
        )
    ]
    if mesh:
        entries.append(
            Entry(MESH, "", mesh, lambda own: own.section_multiplane((0, 0, 0), normal, heights), meshes.read)
        )
    planes = [(normal, height * normal) for height in heights[SAMPLED // 2 :: SAMPLED]]
    return Contest(name, distance, entries + _kernel_cuts(surface, planes, SAMPLED))


def _drawing(direction, surface):
    def ours():
        wave = quadrica.Revolution(**truth.WAVE)
        wave.contour(direction=(1, 0, 0), tolerance=TOLERANCE)  # fits the chain that the rays meet
        return wave

    def draw(wave):
        return quadrica.draw(wave, {"type": "orthographic", "direction": _nudged(direction)}, tolerance=TOLERANCE)

    peer = lambda: kernel.revolved(surface()), lambda face: kernel.drawing(face, direction), kernel.read
    entries = [_ours(ours, draw, lambda sheet: sheet.visible + sheet.hidden), Entry(KERNEL, "`HLRBRep_Algo`", *peer)]
    return Contest("wave, hidden-line drawing", lambda p: truth.from_wave_outline(direction, p[:, :2]), entries)


def _intersection(name, distances, ours, surfaces):
    def set_up():
        """Each is fitted for its first intersection, which finds nothing at once."""
        pair, speck = ours(), quadrica.Revolution(points=[(1, 0), (1, 1)], origin=(9, 0, 0))
        for surface in pair:
            surface.intersection(speck, TOLERANCE)
        return pair

    ways = (
        (
            KERNEL,
            "`BRepAlgoAPI_Section`",
            lambda: list(map(kernel.face, surfaces())),
            lambda pair: kernel.section(*pair),
        ),
        (BARE, "`GeomInt_IntSS`, splines", surfaces, lambda pair: kernel.bare(*pair)),
        (BARE, "`GeomInt_IntSS`, polylines", surfaces, lambda pair: kernel.bare(*pair, False)),
    )
    entries = [_ours(set_up, lambda pair: pair[0].intersection(pair[1], TOLERANCE))]
    entries += [Entry(*way, kernel.read) for way in ways]
    return Contest(name, lambda points: np.maximum(*(distance(points) for distance in distances)), entries)


def torus(big, small, origin, axis):
    return quadrica.Revolution(r=f"{big} + {small} cos t", z=f"{small} sin t", t=(0, "2pi"), origin=origin, axis=axis)


def contests():
    """The search for each peer's leanest surface happens here, and is not timed."""
    canals = [truth.bezier(own) for own in CANALS]
    circles = [kernel.canal_circles(own) for own in canals]
    wave = partial(_fitted, quadrica.Revolution, **truth.WAVE), meshes.wave, partial(kernel.wave, kernel.wave_spans())
    patch = {"points": truth.NET.tolist(), "knots_u": truth.KNOTS.tolist(), "knots_v": truth.KNOTS.tolist()}
    return [
        _section("wave, one section", truth.from_wave, ((1, 0, 0.3), (2.5, 0, 0)), *wave),
        _section("wave, a section near a saddle", truth.from_wave, ((1, 0, 0), (1 + 1e-6, 0, 0)), *wave),
        _slices(f"wave, {LAYERS} slices", truth.from_wave, unit((1, 0, 0.3)), *wave),
        _drawing((-1, 0.3, -1.4), wave[2]),
        _tube_section("canal", canals[0], ((0.05, 0.1, 1), (0, 0, 0.2)), partial(kernel.canal, canals[0], circles[0])),
        _tube_section("trefoil", truth.TREFOIL, ((0, 0, 1), (0, 0, 0.3)), None),
        _intersection(
            "canal with canal",
            [partial(truth.from_canal, own) for own in canals],
            lambda: [quadrica.Canal(**own.given) for own in canals],
            lambda: list(map(kernel.canal, canals, circles)),
        ),
        _intersection(
            "torus with torus",
            [partial(truth.from_torus, own) for own in TORI],
            lambda: [torus(*own) for own in TORI],
            lambda: [kernel.torus(*own) for own in TORI],
        ),
        _slices(
            f"B-spline, {LAYERS} slices",
            kernel.from_patch,
            unit((0.1, 0.05, 1)),
            lambda: quadrica.Patches([patch]),
            None,
            kernel.patch,
        ),
        _section(
            "cylinder, one section",
            truth.from_cylinder,
            ((0.3, 0, 1), (0, 0, 0)),
            partial(_fitted, quadrica.Revolution, points=[(2, -2), (2, 2)]),
            partial(meshes.cylinder, 2, -2, 2),
            partial(kernel.cylinder, 2, -2, 2),
        ),
    ]
