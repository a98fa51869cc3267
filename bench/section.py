"""One oblique section of r = 2 + sin z at 1e-4, against trimesh on a mesh of the same accuracy."""

import math

import numpy as np
import trimesh
from _measure import best_time, milliseconds, print_table

import quadrica

TOLERANCE = 1e-4
#: The two errors add only on the crests, so the mesh gets the benefit of the doubt.
MESH_SHARE = 0.71
NORMAL, POINT = (1, 0, 0.3), (2.5, 0, 0)
WAVE = {"r": "2 + sin(t)", "z": "t", "t": (0, "4*pi")}


def error_of(points: np.ndarray) -> float:
    """The greatest distance from the true surface, to first order."""
    z = points[:, 2]
    return float((abs(np.hypot(points[:, 0], points[:, 1]) - 2 - np.sin(z)) / np.hypot(1, np.cos(z))).max())


def lean_mesh() -> trimesh.Trimesh:
    """A mesh with rings placed by curvature, and `MESH_SHARE` of the tolerance both along and around."""
    rings = quadrica.Revolution(**WAVE, method="cone").decompose(MESH_SHARE * TOLERANCE)
    z = np.append(rings.z[:, 0], rings.z[-1, 1])
    sides = math.ceil(math.pi / math.acos(1 - MESH_SHARE * TOLERANCE / 3))
    return trimesh.creation.revolve(np.column_stack((2 + np.sin(z), z)), sections=sides)


def main() -> None:
    mesh, vase, plane = lean_mesh(), quadrica.Revolution(**WAVE), quadrica.Plane(NORMAL, POINT)
    path, cut = mesh.section(plane_normal=NORMAL, plane_origin=POINT), vase.section(plane, TOLERANCE)
    mesh_error = error_of(np.concatenate([(line[1:] + line[:-1]) / 2 for line in path.discrete] + [path.vertices]))
    error = error_of(np.concatenate([curve.polyline(1e-7) for curve in cut.curves]))
    assert error <= TOLERANCE <= mesh_error <= 2 * MESH_SHARE * TOLERANCE
    assert abs(cut.length - path.length) < 1e-3 * cut.length

    peer = best_time(lambda: mesh.section(plane_normal=NORMAL, plane_origin=POINT), 3)
    section = best_time(lambda: vase.section(quadrica.Plane(NORMAL, POINT), TOLERANCE))
    fit = best_time(lambda: quadrica.Revolution(**WAVE).decompose(TOLERANCE))
    touching = quadrica.Plane(NORMAL, np.multiply(plane.normal, vase.tangent_offsets(NORMAL)[-3]))
    tangent = best_time(lambda: vase.section(touching, TOLERANCE))
    arcs = sum(len(curve.arcs) for curve in cut.curves)
    rows = [
        (f"trimesh, {len(mesh.faces):,} triangles", peer, f"{len(path.vertices):,} segments", f"{mesh_error:.1e}"),
        (f"section, {vase.decompose(TOLERANCE).count} patches", section, f"{arcs} arcs", f"{error:.1e}"),
        ("section by a tangent plane", tangent, "", ""),
        ("parsing, analysis and fit", fit, "", ""),
    ]
    print_table(
        __doc__,
        ("work", "time", "times faster", "output", "error"),
        [(name, milliseconds(time), f"{peer / time:.1f}", *rest) for name, time, *rest in rows],
    )

    # The same small loop, on ever longer chains.
    rows = []
    for turns in (2, 20, 200):
        long = quadrica.Revolution(r="2 + sin(t)", z="t", t=(0, 2 * math.pi * turns))
        steep = quadrica.Plane((1, 0, 2), (0, 0, 6))
        count = long.decompose(TOLERANCE).count
        rows.append((f"{count:,}", best_time(lambda long=long, steep=steep: long.section(steep, TOLERANCE))))
    print_table(
        "One loop out of a longer and longer surface.",
        ("patches", "time", "against the first"),
        [(count, milliseconds(time), f"{time / rows[0][1]:.2f}") for count, time in rows],
    )


if __name__ == "__main__":
    main()
