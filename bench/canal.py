"""Canal surfaces: the paper's Table 1 on the examples, a cut against trimesh, and growth with the spine's length."""

import json
import math
import tracemalloc
from pathlib import Path

import numpy as np
import trimesh
from _measure import best_time, milliseconds, print_table

import quadrica
from quadrica.scene import Runner, Scene

NAMES = ("spring", "trefoil", "shell", "bezier-tube", "horn")
TOLERANCE = 1e-4

#: As in section.py, the mesh may spend this share of the tolerance along the tube and as much again around it.
MESH_SHARE = 0.71


def load(name: str, method: str = "rq-sphere") -> tuple[quadrica.Canal, Scene]:
    document = json.loads((Path(__file__).parents[1] / "examples" / f"{name}.json").read_text(encoding="utf-8"))
    (surface,) = document["surfaces"].values()
    surface["method"] = method
    scene = Runner().load(document)
    return scene.surfaces[scene.queries[0].surface], scene


def table() -> None:
    rows = []
    for name in NAMES:
        cones, quadrics = (load(name, method)[0] for method in ("cone-sphere", "rq-sphere"))
        cells = []
        for tolerance in (5e-4, 5e-5):
            one, other = cones.decompose(tolerance), quadrics.decompose(tolerance)
            cells += [
                f"{one.count:,} ({one.overlaps:,})",
                f"{other.count:,} ({other.overlaps})",
                f"{other.count / one.count:.2f}",
            ]
        rows.append((name, *cells))
    header = [f"{column} {tolerance}" for tolerance in ("5e-4", "5e-5") for column in ("cones", "RQs", "ratio")]
    print_table("Table 1. Pieces, with the overlapping joints in brackets.", ("", *header), rows)


def mesh_of(tube: quadrica.Canal) -> trimesh.Trimesh:
    """True circles of a closed tube, spaced by its curvature, with as few sides as the tolerance allows."""
    spine = tube._spine
    # The outside of a bend is longer than the spine, and its chords sag more.
    bend = spine.cells.turns() / spine.cells.chords()
    demand = spine.cells.chords() * np.sqrt(
        bend * (1 + bend * spine.cells.ball[:, 0, 3]) / (8 * MESH_SHARE * TOLERANCE)
    )
    edges = np.append(0, demand.cumsum())
    t = np.interp(
        np.linspace(0, edges[-1], math.ceil(edges[-1]), endpoint=False),
        edges,
        np.append(spine.cells.t[:, 0], spine.cells.t[-1, 1]),
    )
    ball, heading = spine.at(t)
    axis, lean, r = heading[:, :3], -heading[:, 3:], ball[:, 3:]
    first = np.cross(axis, (0, 0, 1))
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    sides = math.ceil(math.pi / math.acos(1 - MESH_SHARE * TOLERANCE / r.max()))
    angle = np.arange(sides)[:, None, None] * 2 * math.pi / sides
    around = np.cos(angle) * first + np.sin(angle) * np.cross(axis, first)
    points = ball[:, :3] + r * (lean * axis + np.sqrt(1 - lean**2) * around)
    here = np.arange(sides * len(t)).reshape(sides, -1)
    ahead, beside = np.roll(here, -1, 1), np.roll(here, -1, 0)
    faces = np.stack((here, ahead, beside, beside, ahead, np.roll(ahead, -1, 0)), axis=-1).reshape(-1, 3)
    return trimesh.Trimesh(points.reshape(-1, 3), faces, process=False)


def against_trimesh() -> None:
    tube, scene = load("trefoil")
    plane, mesh = scene.queries[0].plane, mesh_of(tube)
    path, cut = mesh.section(plane_normal=plane.normal, plane_origin=plane.point), tube.section(plane, TOLERANCE)
    mesh_error = tube.distance(np.concatenate([(line[1:] + line[:-1]) / 2 for line in path.discrete])).max()
    error = tube.distance(np.concatenate([curve.polyline(1e-6) for curve in cut.curves])).max()
    assert error <= TOLERANCE <= mesh_error
    assert abs(cut.length - path.length) < 1e-3 * cut.length
    peer = best_time(lambda: mesh.section(plane_normal=plane.normal, plane_origin=plane.point), 3)
    cones = load("trefoil", "cone-sphere")[0]
    rows = [
        (f"trimesh, {len(mesh.faces):,} triangles", peer, f"{mesh_error:.1e}"),
        (
            f"section, {tube.decompose(TOLERANCE).count:,} RQs",
            best_time(lambda: tube.section(plane, TOLERANCE)),
            f"{error:.1e}",
        ),
        (
            f"section, {cones.decompose(TOLERANCE).count:,} cones",
            best_time(lambda: cones.section(plane, TOLERANCE)),
            "",
        ),
        ("parsing, analysis and fit", best_time(lambda: load("trefoil")[0].decompose(TOLERANCE)), ""),
    ]
    print_table(
        "The trefoil's section at 1e-4.",
        ("work", "time", "times faster", "error"),
        [(name, milliseconds(time), f"{peer / time:.1f}", error) for name, time, error in rows],
    )


def growth() -> None:
    rows, before = [], None
    for turns in (2, 20, 200):

        def work(turns: int = turns) -> quadrica.Canal:
            spring = quadrica.Canal(x="2cos t", y="2sin t", z="0.3t", r=0.5, t=(0, 2 * math.pi * turns))
            spring.section(quadrica.Plane((1, 0.3, 0), (0.1, 0, 0)), TOLERANCE)
            return spring

        time = best_time(work)
        tracemalloc.start()
        count = work().decompose(TOLERANCE).count
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        factors = (f"{time / before[0]:.1f}", f"{peak / before[1]:.1f}") if before else ("", "")
        rows.append((turns, f"{count:,}", milliseconds(time), factors[0], f"{peak / 1e6:.1f} MB", factors[1]))
        before = time, peak
    print_table(
        "A spring fitted at 1e-4 and cut lengthwise.",
        ("turns", "pieces", "time", "factor", "peak memory", "factor"),
        rows,
    )


if __name__ == "__main__":
    table()
    against_trimesh()
    growth()
