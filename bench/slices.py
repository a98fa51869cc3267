"""Stacks of slices: against trimesh on a surface of revolution, against OpenCASCADE on a B-spline, and their growth."""

import itertools
import tracemalloc
from collections.abc import Callable

import numpy as np
from _measure import best_times, milliseconds, print_table
from OCP.BRepAlgoAPI import BRepAlgoAPI_Section
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.collections import Array1_double, Array1_int, Array2_gp_Pnt
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.Geom import Geom_BSplineSurface, Geom_Plane
from OCP.GeomAdaptor import GeomAdaptor_Curve
from OCP.GeomInt import GeomInt_IntSS
from OCP.gp import gp_Dir, gp_Pln, gp_Pnt
from section import TOLERANCE, WAVE, error_of, lean_mesh

import quadrica
from quadrica.api.surface import Surface

LAYERS = 200
TILTED = np.array([1, 0, 0.3]) / np.hypot(1, 0.3)
UPWARD = np.array([0.1, 0.05, 1]) / np.linalg.norm([0.1, 0.05, 1])

#: A bicubic B-spline over [0, 7]², with 8 by 8 control points on waves.
_X, _Y = np.meshgrid(np.arange(8.0), np.arange(8.0), indexing="ij")
NET = np.stack((_X, _Y, np.sin(1.3 * _X) * np.cos(1.1 * _Y) + 0.3 * np.sin(0.7 * _X * _Y)), axis=2)
KNOTS, REPEATS = np.arange(6.0), [4, 1, 1, 1, 1, 4]

_runs = itertools.count(1)


def wave() -> quadrica.Revolution:
    return quadrica.Revolution(**WAVE)


def spline() -> quadrica.Patches:
    knots = KNOTS.repeat(REPEATS).tolist()
    return quadrica.Patches([{"points": NET.tolist(), "knots_u": knots, "knots_v": knots}])


def slices(surface: Surface, normal: np.ndarray, **which: object) -> quadrica.Slices:
    # A surface keeps its last analysis and its last answer, so no two runs have quite the same normal.
    return surface.slices(np.add(normal, (0, 1e-11 * next(_runs), 0)), tolerance=TOLERANCE, **which)


def keeping(answers: dict[str, object], name: str, work: Callable[[], object]) -> Callable[[], None]:
    """The work, with its last answer left in `answers`: the peers are too slow to run once more for it."""
    return lambda: answers.update({name: work()})


def against_trimesh() -> None:
    mesh, surface, answers = lean_mesh(), wave(), {}
    heights = np.array([layer.height for layer in slices(surface, TILTED, count=LAYERS).layers])
    times = best_times(
        [
            keeping(answers, "peer", lambda: mesh.section_multiplane((0, 0, 0), TILTED, heights)),
            keeping(answers, "ours", lambda: slices(surface, TILTED, heights=heights)),
            lambda: slices(wave(), TILTED, heights=heights),
        ],
        0,
    )
    paths, layers = answers["peer"], answers["ours"].layers
    lines = [path.to_3D().discrete for path in paths[::10]]
    mesh_error = max(error_of(np.concatenate((line, (line[1:] + line[:-1]) / 2))) for line in itertools.chain(*lines))
    error = max(error_of(curve.polyline(1e-6)) for layer in layers for curve in layer.curves)
    lengths = [sum(cut.length for cut in cuts) for cuts in (paths, layers, layers)]
    assert error <= TOLERANCE
    assert np.ptp(lengths) < 1e-3 * lengths[0]
    names = (f"trimesh, {len(mesh.faces):,} triangles", "slices", "parsing, fit and slices")
    print_table(
        f"{LAYERS} tilted slices of r = 2 + sin z at 1e-4.",
        ("work", "time", "times faster", "length", "error"),
        [
            (name, milliseconds(time), f"{times[0] / time:.1f}", f"{length:.2f}", f"{off:.1e}")
            for name, time, length, off in zip(names, times, lengths, (mesh_error, error, error), strict=True)
        ],
    )


def kernel_spline() -> Geom_BSplineSurface:
    poles = Array2_gp_Pnt(1, len(NET), 1, len(NET))
    for i, j in np.ndindex(NET.shape[:2]):
        poles.SetValue(i + 1, j + 1, gp_Pnt(*NET[i, j]))
    knots, repeats = Array1_double(1, len(KNOTS)), Array1_int(1, len(KNOTS))
    for index, (knot, repeat) in enumerate(zip(KNOTS, REPEATS, strict=True), 1):
        knots.SetValue(index, knot)
        repeats.SetValue(index, repeat)
    return Geom_BSplineSurface(poles, knots, knots, repeats, repeats, 3, 3)


def kernel_planes(heights: np.ndarray) -> list[gp_Pln]:
    return [gp_Pln(gp_Pnt(*height * UPWARD), gp_Dir(*UPWARD)) for height in heights]


def kernel_slices(surface: Geom_BSplineSurface, planes: list[gp_Pln]) -> list[GeomInt_IntSS]:
    """The kernel's quickest way: its bare intersector, which builds no edges, asked for polylines and not curves."""
    return [GeomInt_IntSS(surface, Geom_Plane(plane), TOLERANCE, False) for plane in planes]


def kernel_length(cut: GeomInt_IntSS) -> float:
    return sum(GCPnts_AbscissaPoint.Length_s(GeomAdaptor_Curve(cut.Line(line + 1))) for line in range(cut.NbLines()))


def against_kernel() -> None:
    peer, surface, answers = kernel_spline(), spline(), {}
    heights = np.array([layer.height for layer in slices(surface, UPWARD, count=LAYERS).layers])
    planes, face = kernel_planes(heights), BRepBuilderAPI_MakeFace(peer, 1e-7).Face()
    times = best_times(
        [
            keeping(answers, "peer", lambda: kernel_slices(peer, planes)),
            lambda: [BRepAlgoAPI_Section(face, plane).Shape() for plane in planes[20::40]],
            keeping(answers, "ours", lambda: slices(surface, UPWARD, heights=heights)),
            lambda: slices(spline(), UPWARD, heights=heights),
        ],
        0,
    )
    times[1] *= 40
    polylines = np.array([kernel_length(cut) for cut in answers["peer"]])
    ours = np.array([layer.length for layer in answers["ours"].layers])
    assert abs(polylines.sum() - ours.sum()) < 1e-3 * ours.sum()
    rows = {
        "OpenCASCADE, GeomInt_IntSS": f"{polylines.sum():.2f}",
        "OpenCASCADE, BRepAlgoAPI_Section, from every 40th plane": "",
        "slices": f"{ours.sum():.2f}",
        "reading and slices": f"{ours.sum():.2f}",
    }
    print_table(
        f"{LAYERS} slices of a wavy bicubic B-spline at 1e-4. "
        f"The lengths of a layer differ by at most {abs(polylines - ours).max():.1e}.",
        ("work", "time", "times faster than the first", "than the second", "length"),
        [
            (name, milliseconds(time), f"{times[0] / time:.2f}", f"{times[1] / time:.1f}", length)
            for (name, length), time in zip(rows.items(), times, strict=True)
        ],
    )


def peak_memory(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(name: str, surface: Surface, normal: np.ndarray) -> list[tuple[str, ...]]:
    counts = (20, 200, 2000)
    works = [lambda count=count: slices(surface, normal, count=count) for count in counts]
    return [
        (name, f"{count:,}", milliseconds(time), milliseconds(time / count), f"{peak_memory(work) / 1e6:.1f} MB")
        for count, time, work in zip(counts, best_times(works, 0), works, strict=True)
    ]


if __name__ == "__main__":
    against_trimesh()
    against_kernel()
    snake = quadrica.Canal(x="t", y=".5sin t", z=0, r=0.3, t=(-4, 4), caps=True)
    print_table(
        "More and more layers, with the analysis of the direction.",
        ("surface", "layers", "time", "for each layer", "peak memory"),
        growth("wave", wave(), TILTED) + growth("tube", snake, TILTED) + growth("B-spline", spline(), UPWARD),
    )
